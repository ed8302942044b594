//! The score law and the size of a tree.

use ptree::{PrecisionTree, Shape, TreeError};

/// The chance that a leaf survives, from every choice of score factors on its path.
fn survival(fan_outs: &[u64], precision: u64, score: u64) -> f64 {
    let Some((fan_out, below)) = fan_outs.split_first() else {
        return f64::from(score <= precision);
    };
    let range = (fan_out / 4).max(1);
    (1..=range).map(|z| survival(below, precision, score * z)).sum::<f64>() / range as f64
}

#[test]
fn the_size_follows_the_score_law_and_the_sample_bound() {
    for (len, fan_outs, precision) in [
        (32_768, vec![32, 32, 32], 20),
        (1 << 22, vec![4096, 1024], 300),
        (1 << 22, vec![4096, 1024], 1),
        (700_001, vec![12, 400, 160], 90),
    ] {
        let shape = Shape::new(len, fan_outs.clone()).unwrap();
        let exact = survival(&fan_outs, precision, 1) * len as f64;
        assert!((shape.expected_leaves(precision) / exact - 1.0).abs() < 0.01, "{shape:?}");

        let growth: f64 = fan_outs.iter().map(|&f| 4.0 * (1.0 + (f as f64 / 4.0).ln())).product();
        assert!(exact <= precision as f64 * growth);

        let reads = |seed| PrecisionTree::draw(&shape, precision, seed).unwrap().plan().reads();
        let sizes: Vec<f64> = (0..300).map(|seed| reads(seed) as f64).collect();
        let mean = sizes.iter().sum::<f64>() / 300.0;
        let error = sizes.iter().map(|size| (size - mean).powi(2)).sum::<f64>().sqrt() / 300.0;
        assert!((mean - exact).abs() < 5.0 * error, "{mean} against {exact}");
    }
}

#[test]
fn a_tree_over_the_longest_input_stores_only_survivors() {
    let shape = Shape::uniform(u64::MAX, 1 << 22).unwrap();
    let tree = PrecisionTree::draw(&shape, 50, 3).unwrap();
    let leaves = tree.root().leaves();
    assert!((1..200_000).contains(&leaves.len()));
    assert!(tree.plan().positions().eq(leaves.iter().copied()));
    assert_eq!(PrecisionTree::draw(&shape, 50, 3).unwrap().plan(), tree.plan());
    assert_ne!(PrecisionTree::draw(&shape, 50, 4).unwrap().plan(), tree.plan());
}

#[test]
fn the_complete_precision_keeps_every_leaf() {
    for len in [0, 1, 2, 16, 17, 1000] {
        let shape = Shape::uniform(len, 16).unwrap();
        let precision = shape.complete_precision();
        let tree = PrecisionTree::draw(&shape, precision, len).unwrap();
        assert!(tree.root().sample(1.0).unwrap().iter().map(|drawn| drawn.leaf).eq(0..len));
        assert_eq!(shape.precision_for_rate(1.0), precision);
    }
}

#[test]
fn impossible_trees_are_refused() {
    assert_eq!(Shape::uniform(9, 1), Err(TreeError::FanOut(1)));
    assert_eq!(Shape::new(17, [4, 4]), Err(TreeError::NoRoom(17)));
    assert_eq!(Shape::new(1, []), Err(TreeError::NoRoom(1)));
    let shape = Shape::uniform(1 << 62, 1 << 31).unwrap();
    assert_eq!(PrecisionTree::draw(&shape, 0, 0).unwrap_err(), TreeError::ZeroPrecision);
    assert!(matches!(PrecisionTree::draw(&shape, u64::MAX, 0), Err(TreeError::OutOfMemory(_))));
}
