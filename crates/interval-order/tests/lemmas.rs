//! Each statement the crate makes, against brute force.

use interval_order::{
    Dyadic, Interval, LengthClass, compress_ranks, heaviest_chain, longest_chain,
};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::cmp::Ordering;

fn interval(start: u64, end: u64) -> Interval {
    Interval::new(start, end).unwrap()
}

fn intervals() -> impl Strategy<Value = Interval> {
    (0..60u64, 1..12u64).prop_map(|(start, length)| interval(start, start + length))
}

fn heaviest_by_table(weighted: &[(Interval, u64)]) -> u64 {
    let mut best: Vec<u64> = Vec::new();
    for (next, weight) in weighted {
        let before = weighted.iter().zip(&best).filter(|(item, _)| item.0.end() <= next.start());
        best.push(weight + before.map(|(_, &total)| total).max().unwrap_or(0));
    }
    best.into_iter().max().unwrap_or(0)
}

fn is_chain(indices: &[usize], at: impl Fn(usize) -> Interval) -> bool {
    indices.is_sorted_by(|&a, &b| a < b && at(a) < at(b))
}

fn tiles(pieces: &[Interval], start: u64, end: u64) -> bool {
    pieces.iter().try_fold(start, |at, piece| (piece.start() == at).then(|| piece.end()))
        == Some(end)
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        cases: 1000,
        ..Config::default()
    })]

    #[test]
    fn the_order_compares_all_points(a in intervals(), b in intervals()) {
        let below = |a: Interval, b: Interval| {
            (0..80).all(|p| (0..=p).all(|q| !(a.contains(p) && b.contains(q))))
        };
        prop_assert_eq!(a < b, below(a, b));
        prop_assert_eq!(a > b, below(b, a));
        prop_assert_eq!(a.partial_cmp(&b) == Some(Ordering::Equal), a == b);
    }

    #[test]
    fn the_longest_chain_is_optimal(items in vec(intervals(), 0..50)) {
        let chain = longest_chain(&items);
        prop_assert!(is_chain(&chain, |i| items[i]));
        let units: Vec<_> = items.iter().map(|&item| (item, 1)).collect();
        prop_assert_eq!(chain.len() as u64, heaviest_by_table(&units));
    }

    #[test]
    fn the_heaviest_chain_is_optimal(items in vec((intervals(), 0..9u64), 0..50)) {
        let chain = heaviest_chain(&items);
        prop_assert!(is_chain(&chain, |i| items[i].0));
        prop_assert!(chain.iter().all(|&i| items[i].1 > 0));
        prop_assert_eq!(chain.iter().map(|&i| items[i].1).sum::<u64>(), heaviest_by_table(&items));
    }

    #[test]
    fn ranks_keep_every_comparison(items in vec(intervals(), 0..20)) {
        let ranked = compress_ranks(&items);
        prop_assert_eq!(ranked.len(), items.len());
        for (a, ranked_a) in items.iter().zip(&ranked) {
            prop_assert!(ranked_a.end() < 2 * items.len() as u64);
            for (b, ranked_b) in items.iter().zip(&ranked) {
                prop_assert_eq!(a.partial_cmp(b), ranked_a.partial_cmp(ranked_b));
            }
        }
    }

    #[test]
    fn increasing_images_hold_a_third_as_long_a_chain(
        steps in vec((1..3u64, 0..8u64, 8..16u64), 1..40),
    ) {
        let mut image = 0;
        let mut items = Vec::new();
        for (step, offset, length) in steps {
            image += step;
            let item = interval(8 * image + offset, 8 * image + offset + length);
            prop_assert_eq!(LengthClass::of(item).map(item), Some(image));
            items.push(item);
        }
        prop_assert!(longest_chain(&items).len() as u64 * LengthClass::LOSS >= items.len() as u64);
    }

    #[test]
    fn each_family_tiles_the_pivots(pivots in btree_set(0..500u64, 2..70)) {
        let pivots = Vec::from_iter(pivots);
        let dyadic = Dyadic::new(&pivots).unwrap();
        for width in dyadic.widths() {
            let family: Vec<_> = dyadic.family(width).collect();
            prop_assert!(tiles(&family, pivots[0], pivots[pivots.len() - 1]));
            prop_assert_eq!(family.len(), (pivots.len() - 1).div_ceil(width.get()));
            prop_assert_eq!(family.len() == 1, Some(width) == dyadic.widths().next_back());
            for piece in &family[..family.len() - 1] {
                prop_assert_eq!(pivots.iter().filter(|&&p| piece.contains(p)).count(), width.get());
            }
        }
    }
}

#[test]
fn the_map_keeps_the_order_within_a_class() {
    let all: Vec<_> = (0..40).flat_map(|s| (1..20).map(move |l| interval(s, s + l))).collect();
    for &a in &all {
        let class = LengthClass::of(a);
        assert!((class.least_length()..2 * class.least_length()).contains(&a.length()));
        let image = class.map(a).unwrap();
        for &b in &all {
            assert_eq!(class.map(b).is_some(), LengthClass::of(b) == class);
            let Some(other) = class.map(b) else { continue };
            assert!(!a.precedes(b) || image < other, "{a:?} {b:?}");
            assert!(image + LengthClass::LOSS > other || a < b, "{a:?} {b:?}");
        }
    }
}

#[test]
fn the_loss_of_three_is_reached() {
    let items = [interval(7, 22), interval(8, 23), interval(16, 31)];
    assert_eq!(items.map(|item| LengthClass::of(items[0]).map(item)), [0, 1, 2].map(Some));
    assert_eq!(longest_chain(&items).len(), 1);
}

#[test]
fn any_run_of_pivots_has_a_logarithmic_cover() {
    let pivots: Vec<u64> = (0..75).map(|i| i * i).collect();
    let dyadic = Dyadic::new(&pivots).unwrap();
    let members: Vec<_> = dyadic.widths().flat_map(|width| dyadic.family(width)).collect();
    for last in 0..pivots.len() {
        for first in 0..last {
            let cover = dyadic.cover(first..last);
            assert!(tiles(&cover, pivots[first], pivots[last]));
            assert!(cover.iter().all(|piece| members.contains(piece)));
            assert!(cover.len() <= 2 * ((last - first).ilog2() as usize + 1));
        }
    }
    assert_eq!(dyadic.cover(70..usize::MAX), dyadic.cover(70..74));
}

#[test]
fn degenerate_input_is_refused_or_empty() {
    assert_eq!(Interval::new(4, 4), None);
    assert!(Dyadic::new(&[1, 1]).is_none());
    assert_eq!(Dyadic::new(&[1]).unwrap().widths().count(), 0);
    let heavy = [(interval(0, 1), u64::MAX), (interval(1, u64::MAX), u64::MAX)];
    assert_eq!(heaviest_chain(&heavy), [0, 1]);
}
