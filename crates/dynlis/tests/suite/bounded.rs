//! The mode with a bound on every edit.

use crate::reference::{SHAPES, shaped_value};
use crate::streams::{BURSTS, Editor, FALLING_PIECES, Input, SCATTERED};
use crate::twins::{Edit, MISSING, Twins};
use dynlis::{Builder, Order};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::cell::Cell;

/// Rebuilds are under way most of the time here, and meet edits ahead, behind and at their tails.
#[test]
fn spread_rebuilds_keep_the_contract() {
    const LEN: usize = 2000;
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(8);
    for (shape, order) in (0..SHAPES).flat_map(|shape| Order::ALL.map(|order| (shape, order))) {
        let sign = if order.is_rising() { 1 } else { -1 };
        let value = |index, rng: &mut Xoshiro256PlusPlus| match rng.random_range(0..30) {
            0 => MISSING,
            _ => shaped_value(shape, index, rng) * sign,
        };
        let values = (0..LEN).map(|index| value(index, &mut rng)).collect();
        let epsilon = [0.1, 0.5, 3.0][rng.random_range(0..3)];
        let mut twins = Twins::new(values, Builder::new(epsilon).order(order).bounded(true));
        for step in 0..1500 {
            let place = rng.random_range(0..LEN);
            let value = value(rng.random_range(0..LEN), &mut rng);
            twins.apply(match step / 125 % 6 {
                0 => Edit::Replace(place, value),
                1 | 2 => Edit::RemoveFromWitness(place),
                3 => Edit::Insert(place, value),
                4 => Edit::Slide(step < 750, value),
                _ => Edit::OutgrowWitness(place),
            });
            twins.check_by_patience();
        }
    }
}

/// The families have a short LIS, a long one, and lengths between. On `reversed`, the stream
/// *sorting* takes the list from level lists to a witness.
#[test]
fn no_edit_of_a_benchmark_stream_does_a_fiftieth_of_a_pass() {
    const LEN: usize = 1 << 20;
    let families = ["random", "reversed", "few-values:6", "planted:0.01", "sorted"];
    let cases = families.map(|family| (family, &SCATTERED[..]));
    for (family, streams) in cases.into_iter().chain([(FALLING_PIECES, &BURSTS[..])]) {
        let input = Input::new(family, LEN).unwrap();
        for &(name, stream) in streams {
            let mut editor = Editor::new(&input, stream, Builder::new(0.1).bounded(true)).unwrap();
            // Long enough for several rebuilds, unless that takes too many edits.
            let end = editor.list.work() + 12 * LEN as u64;
            for _ in 0..40_000 {
                let before = editor.list.work();
                editor.aim();
                editor.edit();
                let work = editor.list.work() - before;
                assert!(work <= LEN as u64 / 50, "{family}, {name}: {work} steps");
                if editor.list.work() > end {
                    break;
                }
            }
            assert!(editor.is_right(), "{family}, {name}");
        }
    }
}

/// A check of the bound that does not rely on the list's own counter. The chain grows until it
/// needs a witness, is removed from its top, and so takes the list back to level lists.
#[test]
fn no_edit_makes_an_eighth_of_the_comparisons_of_a_pass() {
    const LEN: usize = 60_000;
    const CHAIN: usize = 3000;
    let comparisons = Cell::new(0u64);
    let counting = |a: &usize, b: &usize| {
        comparisons.set(comparisons.get() + 1);
        a.cmp(b)
    };
    let values = (0..LEN).map(|index| (LEN - 1 - index) / 16 * 16 + index % 16).collect();
    let mut list = Builder::new(1.0).bounded(true).build_by(values, counting).unwrap();
    let pass = comparisons.take();
    let mut most = 0;
    for step in 0..2 * CHAIN {
        if step < CHAIN {
            list.push_back(2 * LEN + step);
        } else {
            list.pop_back();
        }
        most = most.max(comparisons.take());
    }
    assert!(list.lis_bounds().contains(&16) && list.lis_len() >= 8);
    assert!(most <= pass / 8, "{most} of {pass}");
}
