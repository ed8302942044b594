//! The elements near a chain, which is where to look for another when it has lost members.
//!
//! An element is near if its value lies between those of the chain's members some steps before and
//! after it. Finding them all costs a scan and no search.

use super::view::View;

/// The corridor reaches this share of the chain's length to either side, within limits.
const MEMBERS_PER_REACH: usize = 32;
const MIN_REACH: usize = 4;
const MAX_REACH: usize = 128;

/// The indices of the elements near `chain`, its own among them, unless there are more than `limit`.
pub(super) fn around<T: Ord>(
    view: &View<'_, T>,
    chain: &[usize],
    limit: usize,
) -> Option<Vec<usize>> {
    let sequence = view.sequence;
    let members: Vec<&T> =
        sequence.ids_at(chain).into_iter().map(|id| sequence.value(id)).collect();
    let reach = (chain.len() / MEMBERS_PER_REACH).clamp(MIN_REACH, MAX_REACH);
    let mut near = Vec::new();
    let (mut index, mut passed) = (0, 0);
    for leaf in sequence.leaves() {
        let mut rest = &leaf.ids[..];
        while !rest.is_empty() {
            passed += usize::from(chain.get(passed) == Some(&index));
            let until_member = chain.get(passed).map_or(usize::MAX, |next| next - index);
            let stretch;
            (stretch, rest) = rest.split_at(until_member.min(rest.len()));
            let earlier = passed.checked_sub(reach + 1).map(|member| members[member]);
            let later = members.get(passed + reach).copied();
            let (low, high) =
                if view.order.is_rising() { (earlier, later) } else { (later, earlier) };
            // Every index is written, so that there is no branch on whether it stays.
            let mut kept = near.len();
            near.resize(kept + stretch.len(), 0);
            for &id in stretch {
                let value = sequence.value(id);
                near[kept] = index;
                kept += usize::from(
                    low.is_none_or(|low| low <= value) & high.is_none_or(|high| value <= high),
                );
                index += 1;
            }
            near.truncate(kept);
        }
        if near.len() > limit {
            return None;
        }
    }
    Some(near)
}
