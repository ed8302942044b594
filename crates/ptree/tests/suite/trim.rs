//! TrimTree against direct composition.

use crate::assert_rate;
use crate::simulate::{assert_independent, sampled};
use ptree::{PrecisionTree, Shape, Tree, TreeError, from_fn};

fn top(tree: Tree<'_>, levels: usize, local_precision: u64) -> Tree<'_> {
    tree.trim(levels, local_precision, |_, _| (), |top, _| top).unwrap()
}

#[test]
fn trimming_equals_direct_composition() {
    let value = |position: u64| position * position % 1009;
    let shape = Shape::new(16_000, [16, 16, 8, 8]).unwrap();
    let whole_part = shape.cut(2).unwrap().1.complete_precision();
    for seed in 0..100 {
        let tree = PrecisionTree::draw(&shape, whole_part * (1 + seed % 16), seed).unwrap();
        let sample = tree.plan().gather(&from_fn(16_000, value)).unwrap();
        let part_sum = |_, part: Tree<'_>| -> u64 {
            part.leaves().iter().map(|leaf| sample.get(part.span().start + leaf).unwrap()).sum()
        };
        let (parts, largest) = tree
            .root()
            .trim(2, whole_part, part_sum, |top, sum_of| {
                let parts = top.leaves();
                for part in 0..300 {
                    assert_eq!(sum_of(part).is_ok(), parts.contains(&part));
                }
                let largest = parts.iter().map(|&part| sum_of(part).unwrap()).max();
                (parts, largest)
            })
            .unwrap();
        let direct = |&part: &u64| (part * 64..(part + 1) * 64).map(value).sum::<u64>();
        assert_eq!(largest, parts.iter().map(direct).max());
        assert!(seed % 16 < 15 || parts.len() == 250);
    }
}

#[test]
fn the_top_tree_is_a_precision_tree() {
    let shape = Shape::new(2000, [16, 16, 8]).unwrap();
    let draw = |seed| PrecisionTree::draw(&shape, 7, seed).unwrap();
    assert_independent(250, 3.0 / 256.0, |seed| sampled(top(draw(seed).root(), 2, 2), 3.0 / 256.0));

    // Of the 4 by 4 pairs of score factors, 5 have a product of at most ⌊7 / 2⌋.
    let held = (0..4000).filter(|&seed| top(draw(seed).root(), 2, 2).leaves().contains(&77));
    assert_rate(held.count() as u64, 4000, 5.0 / 16.0);

    let tree = draw(1);
    assert_eq!(top(top(tree.root(), 2, 2), 1, 3).leaves(), top(tree.root(), 1, 6).leaves());
    assert_eq!(
        top(tree.root(), 2, 1).coarsened(3).unwrap().leaves(),
        top(tree.root(), 2, 2).leaves()
    );
    assert!(matches!(tree.root().coarsened(8), Err(TreeError::Precision { .. })));
}

#[test]
fn a_subtree_is_a_precision_tree() {
    let shape = Shape::new(500, [8, 16, 4]).unwrap();
    let rate = shape.cut(1).unwrap().1.max_rate(2);
    assert_independent(52, rate, |seed| {
        let tree = PrecisionTree::draw(&shape, 4, seed).unwrap();
        let sample = tree.root().trim(1, 2, |_, part| sampled(part, rate), |_, local| local(7));
        sample.unwrap().unwrap()
    });
}

#[test]
fn a_trim_beyond_the_tree_is_an_error() {
    let tree = PrecisionTree::draw(&Shape::uniform(4096, 64).unwrap(), 10, 0).unwrap();
    let trim = |levels, precision| tree.root().trim(levels, precision, |_, _| (), |_, _| ());
    assert!(matches!(trim(1, 11), Err(TreeError::Precision { needed: 11, available: 10, .. })));
    assert_eq!(trim(1, 0), Err(TreeError::ZeroPrecision));
    assert!(matches!(trim(0, 1), Err(TreeError::Cut { .. })));
    assert!(matches!(trim(2, 1), Err(TreeError::Cut { .. })));
}
