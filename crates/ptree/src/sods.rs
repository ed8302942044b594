//! The sampling oracle: simulated samples restricted to a range of values.

use crate::error::TreeError;
use crate::simulate::{Drawn, check_rate};
use crate::tree::Tree;
use std::ops::{Bound, RangeBounds};

/// The paper's SODS: the values of a tree's simulated samples, indexed by value.
///
/// A leaf may hold any number of values. They are kept sorted, once for each halving of the tree's
/// highest rate, which takes twice the memory of the largest sample.
///
/// ```
/// use ptree::{PrecisionTree, Shape, Sods, TreeError};
///
/// let tree = PrecisionTree::draw(&Shape::uniform(1_000_000, 1000)?, 10_000, 7)?;
/// let sods = Sods::new(tree.root(), |leaf| Ok::<_, TreeError>([leaf % 100]))?;
/// assert!(sods.query(0.01, 20..30)?.all(|(leaf, &value)| value == leaf % 100 && value < 30));
/// # Ok::<(), TreeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sods<T> {
    /// Falling rates, each with its sample's values in ascending order.
    layers: Vec<(f64, Vec<(T, Drawn)>)>,
}

impl<T: Ord + Clone> Sods<T> {
    /// Indexes the sample at the tree's highest rate. `values` is asked once for each leaf in it.
    ///
    /// # Errors
    /// The first error of `values`.
    pub fn new<I: IntoIterator<Item = T>, E: From<TreeError>>(
        tree: Tree<'_>,
        mut values: impl FnMut(u64) -> Result<I, E>,
    ) -> Result<Self, E> {
        let sample = tree.sample(tree.max_rate())?;
        let mut entries = Vec::with_capacity(sample.len());
        for drawn in sample {
            entries.extend(values(drawn.leaf)?.into_iter().map(|value| (value, drawn)));
        }
        let highest = Self::of_sample(tree.max_rate(), entries).layers.pop();
        let halve = |(rate, entries): &(f64, Vec<(T, Drawn)>)| {
            let kept = entries.iter().filter(|(_, drawn)| drawn.priority <= rate / 2.0);
            (!entries.is_empty() && *rate > 0.0).then(|| (rate / 2.0, kept.cloned().collect()))
        };
        Ok(Self { layers: std::iter::successors(highest, halve).collect() })
    }

    /// Indexes the values of one sample that was drawn at `rate`, each given with its leaf. It keeps
    /// no halvings, so a query at a lower rate takes as long as one at `rate`.
    pub fn of_sample(rate: f64, mut entries: Vec<(T, Drawn)>) -> Self {
        entries.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.leaf.cmp(&b.1.leaf)));
        Self { layers: vec![(rate, entries)] }
    }

    /// The values in `range` at the leaves of [`Tree::sample`]`(rate)`, in ascending order and each
    /// after its leaf.
    ///
    /// It takes two binary searches and then looks at two values for each that it gives, on average.
    ///
    /// # Errors
    /// If `rate` is negative, NaN or above the rate that was indexed.
    pub fn query(
        &self,
        rate: f64,
        range: impl RangeBounds<T>,
    ) -> Result<impl Iterator<Item = (u64, &T)>, TreeError> {
        check_rate(rate, self.layers[0].0)?;
        let entries = &self.layers[self.layers.partition_point(|layer| layer.0 >= rate) - 1].1;
        let from_start = (range.start_bound(), Bound::Unbounded);
        let entries = &entries[entries.partition_point(|entry| !from_start.contains(&entry.0))..];
        let entries = &entries[..entries.partition_point(|entry| range.contains(&entry.0))];
        let sampled = entries.iter().filter(move |(_, drawn)| drawn.priority <= rate);
        Ok(sampled.map(|(value, drawn)| (drawn.leaf, value)))
    }
}
