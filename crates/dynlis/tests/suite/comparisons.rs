//! Floats, keys and comparators.

use crate::reference::{epsilons, orders, seeded, within};
use dynlis::{Builder, DynLis};
use lis_exact::Solver;
use proptest::collection::vec;
use proptest::prelude::*;

fn floats() -> impl Strategy<Value = f64> {
    let special = vec![f64::NAN, -f64::NAN, 0.0, -0.0, f64::INFINITY, f64::NEG_INFINITY, 5e-324];
    prop_oneof![3 => -9.0..9.0, 1 => prop::sample::select(special)]
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn floats_agree_with_the_exact_solver(
        mut values in vec(floats(), 1..60), edits in vec((0..999usize, floats()), 0..40),
        epsilon in epsilons(), order in orders(), bounded in any::<bool>(),
    ) {
        let settings = Builder::new(epsilon).order(order).bounded(bounded);
        let mut list = settings.build_floats(values.clone()).unwrap();
        let pairs = values.iter().map(|&value| ((), value)).collect();
        let mut keyed = settings.build_by_float_key(pairs, |pair| pair.1).unwrap();
        for (place, value) in edits {
            let index = place % values.len();
            values[index] = value;
            list.replace(index, value);
            keyed.replace(index, ((), value));
            let (chain, height) = (list.longest(), Solver::new(order).len(&values));
            prop_assert!(within(epsilon, chain.len(), height) && list.lis_bounds().contains(&height));
            let follows = |a: f64, b: f64| a.partial_cmp(&b).is_some_and(|c| order.allows(c));
            prop_assert!(chain.is_sorted_by(|&a, &b| a < b && follows(values[a], values[b])));
            prop_assert_eq!(chain, keyed.longest());
        }
    }

    #[test]
    fn keys_and_comparators_answer_as_the_bare_keys_do(
        keys in vec(0..30u8, 0..300), epsilon in epsilons(), order in orders(),
        bounded in any::<bool>(),
    ) {
        let settings = Builder::new(epsilon).order(order).bounded(bounded);
        let mut bare = settings.build(Vec::new()).unwrap();
        let mut keyed = settings.build_by_key(Vec::new(), |pair: &(usize, u8)| pair.1).unwrap();
        let mut compared = settings.build_by(Vec::new(), |a: &u8, b: &u8| b.cmp(a)).unwrap();
        for (number, key) in keys.into_iter().enumerate() {
            let index = number * 2 / 3;
            bare.insert(index, key);
            keyed.insert(index, (number, key));
            compared.insert(index, !key);
            prop_assert_eq!(bare.lis_bounds(), keyed.lis_bounds());
            prop_assert_eq!(bare.lis_bounds(), compared.lis_bounds());
        }
        prop_assert_eq!(bare.longest_in(..), compared.longest_in(..));
    }
}

#[test]
fn a_list_of_nan_has_no_chain() {
    let mut list = DynLis::from_floats(vec![f32::NAN; 3], 0.1).unwrap();
    assert_eq!((list.lis_bounds(), list.extract(), list.len()), (0..=0, vec![], 3));
    list.insert(2, 1.0);
    assert_eq!((list.longest(), list.longest_in(..2)), (vec![2], vec![]));
}
