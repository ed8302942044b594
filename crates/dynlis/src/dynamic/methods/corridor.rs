//! The elements near a chain, which is where to look for another when it has lost members.
//!
//! An element is near if its value lies between those of the members `reach` places before and
//! after it in the chain. Finding them all costs a scan and no search.

use crate::compare::Compare;
use crate::dynamic::elements::Elements;

/// The reach is the chain's length over this. A chain that crosses the whole range of the values
/// then has about 2/32 of the elements near it, well within what a witness accepts.
const MEMBERS_PER_REACH: usize = 32;

/// A shorter reach leaves no way round a few neighbouring members that were all removed.
const MIN_REACH: usize = 4;

/// Good detours stay close to the chain, so a longer reach would mostly add elements to solve.
const MAX_REACH: usize = 128;

/// The indices of the elements near `chain`, its own among them, unless there are more than
/// `limit`.
pub(super) fn around<T, C: Compare<T>>(
    elements: &Elements<T, C>,
    chain: &[usize],
    limit: usize,
) -> Option<Vec<usize>> {
    let Elements { sequence, order, compare } = elements;
    let members: Vec<&T> =
        sequence.ids_at(chain).into_iter().map(|id| sequence.value(id)).collect();
    let reach = (chain.len() / MEMBERS_PER_REACH).clamp(MIN_REACH, MAX_REACH);
    let mut near = Vec::new();
    let (mut index, mut members_passed) = (0, 0);
    for leaf in sequence.leaves() {
        let mut rest = &leaf.ids[..];
        while !rest.is_empty() {
            // The elements up to the next member share their limits.
            members_passed += usize::from(chain.get(members_passed) == Some(&index));
            let until_member = chain.get(members_passed).map_or(usize::MAX, |next| next - index);
            let ids;
            (ids, rest) = rest.split_at(until_member.min(rest.len()));
            let earlier = members_passed.checked_sub(reach + 1).map(|member| members[member]);
            let later = members.get(members_passed + reach).copied();
            let (low, high) = if order.is_rising() { (earlier, later) } else { (later, earlier) };
            // Every index is written, so that there is no branch on whether it stays.
            let mut kept = near.len();
            near.resize(kept + ids.len(), 0);
            for &id in ids {
                let value = sequence.value(id);
                let is_near = !compare.skips(value)
                    && low.is_none_or(|low| compare.compare(low, value).is_le())
                        & high.is_none_or(|high| compare.compare(value, high).is_le());
                near[kept] = index;
                kept += usize::from(is_near);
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
