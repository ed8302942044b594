//! Simulated samples have the law of independent ones.

use crate::assert_rate;
use ptree::{PrecisionTree, Shape, Tree, TreeError};

pub(crate) fn sampled(tree: Tree<'_>, rate: f64) -> Vec<u64> {
    tree.sample(rate).unwrap().iter().map(|drawn| drawn.leaf).collect()
}

/// Checks each leaf's rate, the rate of pairs at each distance, and the law of the sample's size.
pub(crate) fn assert_independent(len: u64, rate: f64, sample: impl Fn(u64) -> Vec<u64>) {
    const TREES: u64 = 20_000;
    let mut singles = vec![0; len as usize];
    let mut pairs = vec![0; len as usize];
    let mut sizes = vec![0; len as usize + 1];
    for leaves in (0..TREES).map(sample) {
        sizes[leaves.len()] += 1;
        for (rank, &leaf) in leaves.iter().enumerate() {
            singles[leaf as usize] += 1;
            leaves[..rank].iter().for_each(|earlier| pairs[(leaf - earlier) as usize] += 1);
        }
    }
    singles.iter().for_each(|&count| assert_rate(count, TREES, rate));
    for distance in 1..len {
        assert_rate(pairs[distance as usize], TREES * (len - distance), rate * rate);
    }
    let mut chance = (1.0 - rate).powi(len as i32);
    for (size, &count) in sizes.iter().enumerate() {
        assert_rate(count, TREES, chance);
        chance *= (len as f64 - size as f64) / (size + 1) as f64 * rate / (1.0 - rate);
    }
}

#[test]
fn single_and_pairwise_inclusion_rates_are_those_of_independent_draws() {
    for (len, fan_outs, precision, share) in [
        (64, vec![64], 1, 1.0),
        (256, vec![16, 16], 3, 1.0),
        (256, vec![16, 16], 5, 0.3),
        (400, vec![8, 8, 8], 1, 1.0),
        (500, vec![8, 16, 4], 5, 0.7),
        (61, vec![32, 2], 4, 1.0),
    ] {
        let shape = Shape::new(len, fan_outs).unwrap();
        let rate = share * shape.max_rate(precision);
        assert_independent(len, rate, |seed| {
            sampled(PrecisionTree::draw(&shape, precision, seed).unwrap().root(), rate)
        });
    }
}

#[test]
fn samples_are_nested_and_hold_only_survivors() {
    let shape = Shape::uniform(200_000, 64).unwrap();
    for (seed, precision) in (0..60).zip([5, 100, 900].into_iter().cycle()) {
        let tree = PrecisionTree::draw(&shape, precision, seed).unwrap();
        let (root, rate) = (tree.root(), shape.max_rate(precision));
        let (leaves, all) = (root.leaves(), root.sample(rate).unwrap());
        assert!(all.iter().all(|drawn| leaves.binary_search(&drawn.leaf).is_ok()));
        let third = all.iter().filter(|drawn| drawn.priority <= rate / 3.0);
        assert!(third.map(|drawn| drawn.leaf).eq(sampled(root, rate / 3.0)));
    }
}

#[test]
fn a_tree_keeps_the_papers_promise_and_refuses_more_than_it_has() {
    let shape = Shape::new(40 * 3 * 50, [40, 3, 50]).unwrap();
    for precision in 1..shape.complete_precision() {
        let rate = shape.max_rate(precision);
        assert!(rate * 6000.001 >= precision as f64 && rate <= shape.max_rate(precision + 1));
        assert!(shape.precision_for_rate(rate) <= precision);
        let tree = PrecisionTree::draw(&shape, precision, 0).unwrap();
        for bad in [rate * 1.001, -0.1, f64::NAN] {
            assert!(matches!(tree.root().sample(bad), Err(TreeError::Rate { .. })));
        }
    }
}
