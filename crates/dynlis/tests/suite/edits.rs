//! Every state of a list under edits, held to a plain vector.

use crate::reference::{SHAPES, epsilons, orders, seeded, shaped_value};
use crate::twins::{Edit, MISSING, Twins};
use dynlis::{Builder, Order};
use proptest::collection::vec;
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

fn values(spread: i64) -> impl Strategy<Value = i64> {
    prop_oneof![19 => -spread..spread, 1 => Just(MISSING)]
}

fn edits(spread: i64) -> impl Strategy<Value = Edit> {
    let (place, value) = (|| 0..1000usize, move || values(spread));
    prop_oneof![
        12 => (place(), value()).prop_map(|(place, value)| Edit::Insert(place, value)),
        4 => place().prop_map(Edit::Remove),
        4 => (place(), value()).prop_map(|(place, value)| Edit::Replace(place, value)),
        4 => (any::<bool>(), value()).prop_map(|(back, value)| Edit::Slide(back, value)),
        6 => place().prop_map(Edit::RemoveFromWitness),
        4 => place().prop_map(Edit::OutgrowWitness),
        2 => vec(value(), 0..12).prop_map(Edit::Extend),
        1 => prop_oneof![Just(Edit::Extract), Just(Edit::MakeExact)],
        1 => prop_oneof![(0..9usize).prop_map(Edit::Truncate), (5..20i64).prop_map(Edit::RemoveMultiples)],
    ]
}

fn histories() -> impl Strategy<Value = (Vec<i64>, Vec<Edit>)> {
    prop::sample::select(vec![2i64, 10, 1000])
        .prop_flat_map(|spread| (vec(values(spread), 0..120), vec(edits(spread), 0..120)))
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn every_state_keeps_the_contract(
        (values, history) in histories(), epsilon in epsilons(), order in orders(),
        bounded in any::<bool>(),
    ) {
        let mut twins = Twins::new(values, Builder::new(epsilon).order(order).bounded(bounded));
        twins.check_by_patience();
        for edit in history {
            twins.apply(edit);
            twins.check(twins.quadratic_height(0..twins.plain.len()));
        }
    }

    #[test]
    fn every_range_has_its_exact_answer(
        (values, history) in histories(), order in orders(), ends in vec((0..999usize, 0..999usize), 4),
    ) {
        let mut twins = Twins::new(values, Builder::new(1.0).order(order));
        history.into_iter().for_each(|edit| twins.apply(edit));
        for (a, b) in ends {
            let (a, b) = (a % (twins.plain.len() + 1), b % (twins.plain.len() + 1));
            twins.check_range(a.min(b)..a.max(b));
        }
    }
}

/// Long enough to split and merge every kind of chunk, in bursts that favour either method.
#[test]
fn long_lists_keep_the_contract() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
    for (shape, epsilon) in (0..SHAPES).flat_map(|shape| [0.0, 0.1].map(|e| (shape, e))) {
        let order = Order::ALL[rng.random_range(0..2)];
        let values = (0..5200).map(|index| shaped_value(shape, index, &mut rng)).collect();
        let mut twins = Twins::new(values, Builder::new(epsilon).order(order));
        for step in 0..2400 {
            let (place, other) = (rng.random_range(0..5000), rng.random_range(0..5000));
            let value = shaped_value(shape, other, &mut rng);
            twins.apply(match step / 200 % 6 {
                0 => Edit::Replace(place, value),
                1 => Edit::RemoveFromWitness(place),
                2 => Edit::Insert(place, value),
                3 => Edit::Slide(step < 1200, value),
                4 => Edit::OutgrowWitness(place),
                _ if step % 2 == 0 => Edit::Insert(place, value),
                _ => Edit::RemoveFromWitness(place),
            });
            twins.check_by_patience();
        }
        twins.check_range(rng.random_range(0..1000)..rng.random_range(1000..2000));
    }
}

/// A witness that is mended keeps its upper bound, where one that is rebuilt meets it.
#[test]
fn a_mended_witness_keeps_the_contract() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(5);
    for order in Order::ALL {
        let values = (0..30_000).map(|_| rng.random_range(0..3000)).collect();
        let mut twins = Twins::new(values, Builder::new(0.3).order(order));
        let mut mends = 0;
        for step in 0..400 {
            let before = twins.list.lis_len();
            twins.apply(Edit::RemoveFromWitness(rng.random_range(0..1000)));
            twins.apply(Edit::Insert(rng.random_range(0..30_000), rng.random_range(0..3000)));
            let (lower, upper) = twins.list.lis_bounds().into_inner();
            mends += usize::from(before < lower && lower + 1 < upper);
            if before < lower || step % 16 == 0 {
                twins.check_by_patience();
            }
        }
        assert!(mends > 0, "{order}");
    }
}

#[test]
fn a_list_grows_from_nothing_and_shrinks_to_nothing() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(3);
    for (shape, epsilon) in (0..SHAPES).flat_map(|shape| [0.0, 0.5].map(|e| (shape, e))) {
        let mut twins = Twins::new(Vec::new(), Builder::new(epsilon).bounded(shape % 2 == 0));
        for step in 0..8000 {
            let len = twins.plain.len();
            let place = [0, len / 2, len, rng.random_range(0..=len)][step / 1000 % 4];
            twins.apply(match step {
                ..4000 => Edit::Insert(place, shaped_value(shape, place, &mut rng)),
                _ => Edit::Remove(place.min(len - 1)),
            });
            if step % 7 == 0 {
                twins.check_by_patience();
            }
        }
        twins.check(0);
    }
}
