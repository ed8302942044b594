//! A tree on demand has the law of a stored one, and its seed fixes every leaf.

use crate::assert_rate;
use crate::simulate::{assert_independent, sampled};
use ptree::{PrecisionTree, Shape, Tree};

#[test]
fn score_factors_are_uniform_across_octaves() {
    // The factors run from 1 to 11, so the last octave is cut short.
    let shape = Shape::new(44, [44]).unwrap();
    for precision in 1..=11 {
        let leaves = |seed| PrecisionTree::on_demand(&shape, precision, seed).unwrap().plan();
        let survivors = (0..2000).map(|seed| leaves(seed).reads()).sum();
        assert_rate(survivors, 2000 * 44, precision as f64 / 11.0);
    }
}

#[test]
fn samples_on_demand_are_independent_draws() {
    for (len, fan_outs, precision) in
        [(64, vec![64], 5), (256, vec![16, 16], 3), (250, vec![16, 16], 9)]
    {
        let shape = Shape::new(len, fan_outs).unwrap();
        let rate = 0.8 * shape.max_rate(precision);
        assert_independent(len, rate, |seed| {
            sampled(PrecisionTree::on_demand(&shape, precision, seed).unwrap().root(), rate)
        });
    }
}

#[test]
fn every_way_in_finds_the_leaves_of_the_plan() {
    let shape = Shape::new(150_000, [40, 60, 64]).unwrap();
    for seed in 0..20 {
        let tree = PrecisionTree::on_demand(&shape, 100, seed).unwrap();
        let (root, plan) = (tree.root(), tree.plan());
        let leaves: Vec<u64> = plan.positions().collect();
        assert!(
            sampled(root, root.max_rate()).iter().all(|leaf| leaves.binary_search(leaf).is_ok())
        );

        let agrees = |_, part: Tree<'_>| {
            let found = part.leaves().into_iter().map(|leaf| part.span().start + leaf);
            found.eq(plan.spans_in(part.span()).flatten())
        };
        let held = root.trim(2, 10, agrees, |top, agrees| {
            let held = top.leaves();
            for part in 0..2400 {
                assert_eq!(agrees(part).ok(), held.contains(&part).then_some(true));
            }
            held
        });
        assert!(!held.unwrap().is_empty());
    }
}
