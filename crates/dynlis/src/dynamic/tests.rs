//! Which method an amortised list runs on.

use super::list::DynLis;
use super::tracker::Tracker;

fn method(list: &DynLis<usize>) -> &'static str {
    match &list.tracker {
        Tracker::Amortised(policy) => policy.method_name(),
        Tracker::Bounded(_) => "bounded",
    }
}

#[test]
fn the_method_follows_the_length_of_the_longest_chain() {
    let start = |values: Vec<usize>, epsilon| method(&DynLis::from_vec(values, epsilon).unwrap());
    assert_eq!(start((0..20_000).rev().collect(), 0.1), "levels");
    assert_eq!(start((0..20_000).collect(), 0.1), "witness");
    assert_eq!(start((0..20_000).collect(), 0.0), "levels");
}

#[test]
fn dear_edits_at_one_place_bring_the_cursor_and_scattered_ones_end_it() {
    // Two equal runs. Each edit of the first decides anew which of them is ahead, on every level.
    let mut list: DynLis<usize> = (10_000..20_000).chain(0..10_000).collect();
    for _ in 0..20 {
        list.pop_front();
        list.push_front(10_000);
    }
    assert_eq!(method(&list), "cursor");
    for step in 0..200 {
        list.insert(step * 7919 % 20_000, 0);
    }
    assert_ne!(method(&list), "cursor");
}
