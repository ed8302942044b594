//! Splitting into chains.

use crate::reference::{
    SHAPES, epsilons, orders, patience_len, quadratic_len, seeded, shaped_value, within,
};
use dynlis::{Error, Order, Splitter};
use proptest::collection::vec;
use proptest::prelude::*;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

fn sequences() -> impl Strategy<Value = Vec<i64>> {
    prop_oneof![vec(-2..3i64, 0..60), vec(-40..40i64, 0..120), vec(any::<i64>(), 0..120)]
}

/// Checks each chain against the longest one among the `len` elements that were left before it.
fn check_split(
    chains: impl Iterator<Item = Vec<usize>>,
    (epsilon, min_len): (f64, usize),
    len: usize,
    precedes: impl Fn(usize, usize) -> bool,
) {
    let longest = |left: &[usize]| quadratic_len(left.len(), |a, b| precedes(left[a], left[b]));
    let mut left: Vec<usize> = (0..len).collect();
    for chain in chains {
        assert!(chain.len() >= min_len.max(1));
        assert!(chain.is_sorted_by(|&a, &b| a < b && precedes(a, b)), "{chain:?}");
        assert!(within(epsilon, chain.len(), longest(&left)), "{chain:?}");
        assert!(chain.iter().all(|index| left.contains(index)), "{chain:?} reuses an element");
        left.retain(|index| !chain.contains(index));
    }
    let rest = longest(&left);
    assert!(rest < min_len.max(1), "a chain of {rest} is left");
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn every_chain_is_nearly_longest(
        values in sequences(), epsilon in epsilons(), order in orders(), min_len in 0..6usize,
    ) {
        let chains = Splitter::new(epsilon).order(order).min_len(min_len).chains(&values).unwrap();
        check_split(chains, (epsilon, min_len), values.len(), |a, b| {
            order.allows(values[a].cmp(&values[b]))
        });
    }

    #[test]
    fn other_types_split_as_integers_do(
        values in sequences(), epsilon in epsilons(), order in orders(),
    ) {
        let wrapped: Vec<(i64,)> = values.iter().map(|&value| (value,)).collect();
        let splitter = Splitter::new(epsilon).order(order);
        prop_assert!(splitter.chains(&values).unwrap().eq(splitter.chains(&wrapped).unwrap()));
    }

    #[test]
    fn a_chain_takes_one_element_of_a_block(
        blocks in vec(vec(0..12u8, 0..6), 0..30), epsilon in epsilons(), order in orders(),
    ) {
        let values = blocks.concat();
        let block_of: Vec<usize> =
            blocks.iter().enumerate().flat_map(|(i, block)| vec![i; block.len()]).collect();
        let splitter = Splitter::new(epsilon).order(order);
        let chains = splitter.block_chains(&values, blocks.iter().map(Vec::len)).unwrap();
        check_split(chains, (epsilon, 1), values.len(), |a, b| {
            block_of[a] < block_of[b] && order.allows(values[a].cmp(&values[b]))
        });
    }
}

#[test]
fn long_sequences_keep_the_contract() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for (shape, epsilon) in (0..SHAPES).flat_map(|shape| [0.0, 0.2, 1.0].map(|e| (shape, e))) {
        let order = if epsilon == 0.2 { Order::NonDecreasing } else { Order::Increasing };
        let values: Vec<i64> = (0..6000).map(|i| shaped_value(shape, i, &mut rng)).collect();
        let mut left: Vec<Option<i64>> = values.iter().copied().map(Some).collect();
        for chain in Splitter::new(epsilon).order(order).chains(&values).unwrap() {
            let longest = patience_len(left.iter().flatten().copied(), order);
            assert!(within(epsilon, chain.len(), longest), "shape {shape}, ε {epsilon}");
            assert!(chain.is_sorted_by(|&a, &b| a < b && order.allows(values[a].cmp(&values[b]))));
            assert!(chain.iter().all(|&index| left[index].take().is_some()));
        }
        assert!(left.iter().all(Option::is_none));
    }
}

#[test]
fn bad_arguments_are_refused() {
    assert_eq!(dynlis::chains(&[1], -1.0).unwrap_err(), Error::Epsilon(-1.0));
    assert!(matches!(dynlis::chains(&[1], f64::NAN), Err(Error::Epsilon(_))));
    let error = Splitter::new(1.0).block_chains(&[1, 2, 3], [2, usize::MAX]).unwrap_err();
    assert!(matches!(error, Error::BlockLengths { total: usize::MAX, len: 3, .. }));
}
