//! Splitting into chains.

use crate::reference::{epsilons, orders, quadratic_len, seeded, within};
use dynlis::Splitter;
use proptest::collection::vec;
use proptest::prelude::*;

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
    let (rest, short) = (longest(&left), min_len.saturating_sub(1));
    assert!(rest <= short || within(epsilon, short, rest), "a chain of {rest} is left");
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
