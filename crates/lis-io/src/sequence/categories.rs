//! One order for the categories that several files, or row groups, each list in order.

use crate::Strings;
use crate::error::quoted;
use std::collections::HashMap;

/// A note names this many categories.
const SHOWN: usize = 6;

/// The rank of each category, and the order in words. It is `None` unless one list holds all the
/// others in their order, since the order of some categories would then be open or disputed.
pub(super) fn ranks(lists: &[Strings]) -> Option<(HashMap<Vec<u8>, i64>, String)> {
    let longest = lists.iter().max_by_key(|list| list.iter().len())?;
    let ranks: HashMap<_, _> = longest.iter().map(<[u8]>::to_vec).zip(0..).collect();
    let follows = |list: &Strings| {
        let ranks: Option<Vec<_>> = list.iter().map(|category| ranks.get(category)).collect();
        ranks.is_some_and(|ranks| ranks.is_sorted_by(|a, b| a < b))
    };
    let shown = longest.iter().take(SHOWN).map(|name| quoted(&String::from_utf8_lossy(name), 30));
    let words: Vec<_> = shown.chain((ranks.len() > SHOWN).then(|| "...".into())).collect();
    lists.iter().all(follows).then(|| (ranks, words.join(" < ")))
}
