//! The sampling oracle against a filter.

use crate::simulate::sampled;
use ptree::{PrecisionTree, Shape, Sods, TreeError};
use std::cell::Cell;
use std::cmp::Ordering;
use std::ops::Bound::{Excluded, Included, Unbounded};
use std::ops::RangeBounds;

fn block(leaf: u64) -> Vec<u64> {
    (0..leaf % 4).map(|slot| (leaf * 31 + slot * 17) % 101).collect()
}

#[test]
fn a_query_is_the_sample_filtered_by_value() {
    let shape = Shape::uniform(30_000, 200).unwrap();
    for seed in 0..40 {
        let tree = PrecisionTree::draw(&shape, 10 + 20 * seed, seed).unwrap();
        let sods = Sods::new(tree.root(), |leaf| Ok::<_, TreeError>(block(leaf))).unwrap();
        let most = tree.root().max_rate();
        for rate in [most, most / 2.0, most / 7.0, most / 1e6, 0.0] {
            for range in [
                (Unbounded, Unbounded),
                (Included(seed), Excluded(60)),
                (Excluded(seed), Included(60)),
                (Included(70), Excluded(seed)),
            ] {
                let values = |leaf| block(leaf).into_iter().map(move |value| (value, leaf));
                let mut wanted: Vec<(u64, u64)> =
                    sampled(tree.root(), rate).into_iter().flat_map(values).collect();
                wanted.retain(|(value, _)| range.contains(value));
                wanted.sort_unstable();
                assert!(sods.query(rate, range).unwrap().map(|(l, &v)| (v, l)).eq(wanted));
            }
        }
        assert!(sods.query(most * 1.01, ..).is_err());
    }
}

#[derive(Clone, PartialEq, Eq)]
struct Counted<'a>(u64, &'a Cell<u32>);

impl Ord for Counted<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.1.set(self.1.get() + 1);
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Counted<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[test]
fn a_query_makes_logarithmically_many_comparisons() {
    let shape = Shape::uniform(1 << 16, 1 << 16).unwrap();
    let tree = PrecisionTree::draw(&shape, shape.complete_precision(), 0).unwrap();
    let comparisons = Cell::new(0);
    let value = |leaf| Counted(leaf, &comparisons);
    let sods = Sods::new(tree.root(), |leaf| Ok::<_, TreeError>([value(leaf)])).unwrap();
    comparisons.set(0);
    assert_eq!(sods.query(1.0, value(30_000)..value(40_000)).unwrap().count(), 10_000);
    assert!(comparisons.get() <= 3 * 17);
}
