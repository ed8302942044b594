//! Every state of a list under edits, held to a plain vector.

use crate::reference::{
    SHAPES, epsilons, orders, patience_len, quadratic_len, seeded, shaped_value, within,
};
use dynlis::{DynLis, Order};
use proptest::collection::vec;
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Places are taken modulo whatever they choose from.
#[derive(Clone, Debug)]
enum Edit {
    Insert(usize, i64),
    Remove(usize),
    Replace(usize, i64),
    /// Pushes at the back and pops at the front, or the reverse.
    Slide(bool, i64),
    RemoveFromWitness(usize),
    /// Inserts a value just above a member of the witness, right after it.
    OutgrowWitness(usize),
    Extract,
    Extend(Vec<i64>),
    Truncate(usize),
    RemoveMultiples(i64),
    MakeExact,
}

struct Twins {
    list: DynLis<i64>,
    plain: Vec<i64>,
}

impl Twins {
    fn new(plain: Vec<i64>, epsilon: f64, order: Order) -> Self {
        Self { list: DynLis::with_order(plain.clone(), epsilon, order).unwrap(), plain }
    }

    fn apply(&mut self, edit: Edit) {
        let Self { list, plain } = self;
        let len = plain.len();
        match edit {
            Edit::Insert(place, value) => {
                list.insert(place % (len + 1), value);
                plain.insert(place % (len + 1), value);
            }
            Edit::Extend(values) => {
                list.extend(&values);
                plain.extend(values);
            }
            _ if len == 0 => assert_eq!((list.pop_back(), list.pop_front()), (None, None)),
            Edit::Remove(place) => assert_eq!(list.remove(place % len), plain.remove(place % len)),
            Edit::Replace(place, value) => {
                let old = std::mem::replace(&mut plain[place % len], value);
                assert_eq!(list.replace(place % len, value), old);
            }
            Edit::Slide(true, value) => {
                list.push_back(value);
                plain.push(value);
                assert_eq!(list.pop_front(), Some(plain.remove(0)));
            }
            Edit::Slide(false, value) => {
                list.push_front(value);
                plain.insert(0, value);
                assert_eq!(list.pop_back(), plain.pop());
            }
            Edit::RemoveFromWitness(place) => {
                let index = list.longest()[place % list.lis_len()];
                self.apply(Edit::Remove(index));
            }
            Edit::OutgrowWitness(place) => {
                let index = list.longest()[place % list.lis_len()];
                let value = plain[index].wrapping_add(1);
                self.apply(Edit::Insert(index + 1, value));
            }
            Edit::Extract => {
                let chain: Vec<i64> =
                    list.longest().iter().rev().map(|&i| plain.remove(i)).collect();
                assert!(list.extract().iter().rev().eq(&chain));
            }
            Edit::Truncate(fewer) => {
                list.truncate(len.saturating_sub(fewer));
                plain.truncate(len.saturating_sub(fewer));
            }
            Edit::RemoveMultiples(factor) => {
                list.retain(|value| value % factor != 0);
                plain.retain(|value| value % factor != 0);
            }
            Edit::MakeExact => {
                assert_eq!(list.make_exact(), patience_len(plain.iter().copied(), list.order()));
            }
        }
    }

    fn precedes(&self, a: usize, b: usize) -> bool {
        self.list.order().allows(self.plain[a].cmp(&self.plain[b]))
    }

    fn check(&self, longest: usize) {
        let (list, bounds) = (&self.list, self.list.lis_bounds());
        assert_eq!(*list, self.plain);
        assert!(bounds.contains(&longest), "{longest} is outside {bounds:?}");
        assert!(within(list.epsilon(), *bounds.start(), *bounds.end()), "{bounds:?} is too wide");
        let witness = list.longest();
        assert_eq!([witness.len(), *bounds.start()], [list.lis_len(); 2]);
        assert!(witness.is_sorted_by(|&a, &b| a < b && self.precedes(a, b)));
        assert!(witness.iter().all(|&index| list[index] == self.plain[index]));
    }

    fn check_by_patience(&self) {
        self.check(patience_len(self.plain.iter().copied(), self.list.order()));
    }
}

fn edits(spread: i64) -> impl Strategy<Value = Edit> {
    let (place, value) = (|| 0..1000usize, move || -spread..spread);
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
        .prop_flat_map(|spread| (vec(-spread..spread, 0..120), vec(edits(spread), 0..120)))
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn every_state_keeps_the_contract(
        (values, history) in histories(), epsilon in epsilons(), order in orders(),
    ) {
        let mut twins = Twins::new(values, epsilon, order);
        twins.check_by_patience();
        for edit in history {
            twins.apply(edit);
            twins.check(quadratic_len(twins.plain.len(), |a, b| twins.precedes(a, b)));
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
        let mut twins = Twins::new(values, epsilon, order);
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
    }
}

/// A witness that is mended keeps its upper bound, where one that is rebuilt meets it.
#[test]
fn a_mended_witness_keeps_the_contract() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(5);
    for order in Order::ALL {
        let values = (0..30_000).map(|_| rng.random_range(0..3000)).collect();
        let mut twins = Twins::new(values, 0.3, order);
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
        let mut twins = Twins::new(Vec::new(), epsilon, Order::Increasing);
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
