//! A precision tree seen from one node down to one level, and TrimTree.

use crate::shape::{self, check_cut, width};
use crate::{PrecisionTree, TreeError};
use std::ops::Range;

/// A [`PrecisionTree`], one of its subtrees or the top of either. Each is a precision tree in its
/// own right, with leaves numbered from 0.
#[derive(Clone, Copy, Debug)]
pub struct Tree<'a> {
    pub(crate) nodes: &'a PrecisionTree,
    pub(crate) level: usize,
    pub(crate) index: u64,
    pub(crate) leaf_level: usize,
    pub(crate) precision: u64,
}

impl<'a> Tree<'a> {
    /// The precision of the root: the paper's 1/δ.
    pub fn precision(self) -> u64 {
        self.precision
    }

    /// The leaves of the full tree, numbered as in the tree that was drawn. For a subtree of that
    /// tree, these are the positions of the input under it.
    pub fn span(self) -> Range<u64> {
        let leaf_width = width(&self.nodes.shape.fan_outs()[self.leaf_level..]);
        let own_width = width(self.fan_outs());
        let start = self.index * own_width;
        start..start.saturating_add(own_width).min(self.nodes.shape.len().div_ceil(leaf_width))
    }

    /// The leaves that survive, in ascending order.
    pub fn leaves(self) -> Vec<u64> {
        let mut nodes = vec![self];
        for _ in self.fan_outs() {
            nodes =
                nodes.into_iter().flat_map(|node| node.children(u64::MAX)).map(|c| c.0).collect();
        }
        let first = self.span().start;
        nodes.into_iter().map(|leaf| leaf.index - first).collect()
    }

    /// The highest rate that [`sample`](Self::sample) accepts.
    pub fn max_rate(self) -> f64 {
        shape::max_rate(self.fan_outs(), self.precision)
    }

    /// The tree that the same scores give at a lower precision. Its leaves are among this one's.
    pub fn coarsened(self, precision: u64) -> Result<Self, TreeError> {
        self.check_precision(precision)?;
        Ok(Self { precision, ..self })
    }

    /// TrimTree: computes `global` over the results of `local` on the parts of the input.
    ///
    /// The parts are the nodes `levels` levels down. `global` gets the *top tree*, whose precision
    /// is this tree's over `local_precision` and whose surviving leaves are exactly the parts that
    /// have `local_precision` or more. It also gets a function that runs `local` on such a part's
    /// number and subtree, so `local` runs only on the parts that `global` asks for.
    pub fn trim<F, G>(
        self,
        levels: usize,
        local_precision: u64,
        local: impl Fn(u64, Tree<'a>) -> F,
        global: impl FnOnce(Tree<'a>, &dyn Fn(u64) -> Result<F, TreeError>) -> G,
    ) -> Result<G, TreeError> {
        check_cut(levels, self.fan_outs().len())?;
        self.check_precision(local_precision)?;
        let precision = self.precision / local_precision;
        let top = Self { leaf_level: self.level + levels, precision, ..self };
        Ok(global(top, &|part| match self.descendant(levels, part) {
            Some(subtree) if subtree.precision >= local_precision => Ok(local(part, subtree)),
            _ => Err(TreeError::PartNotHeld(part)),
        }))
    }

    fn check_precision(self, needed: u64) -> Result<(), TreeError> {
        match self.precision {
            _ if needed == 0 => Err(TreeError::ZeroPrecision),
            available if available < needed => Err(TreeError::Precision { needed, available }),
            _ => Ok(()),
        }
    }

    pub(crate) fn fan_outs(self) -> &'a [u64] {
        &self.nodes.shape.fan_outs()[self.level..self.leaf_level]
    }

    /// The surviving children whose score factor is at most `most`, each with that factor.
    pub(crate) fn children(self, most: u64) -> impl Iterator<Item = (Self, u64)> {
        let level = &self.nodes.levels[self.level];
        let fan_out = self.fan_outs()[0];
        let first = self.index * fan_out;
        let from = level.indices.partition_point(|&index| index < first);
        let count = level.indices[from..].partition_point(|&index| index - first < fan_out);
        let most = most.min(self.precision);
        (from..from + count)
            .filter(move |&slot| u64::from(level.factors[slot]) <= most)
            .map(move |slot| (self.child(slot), level.factors[slot].into()))
    }

    fn child(self, slot: usize) -> Self {
        let level = &self.nodes.levels[self.level];
        let precision = self.precision / u64::from(level.factors[slot]);
        Self { level: self.level + 1, index: level.indices[slot], precision, ..self }
    }

    /// Node number `part` among those `levels` levels down, if it is stored.
    fn descendant(self, levels: usize, part: u64) -> Option<Self> {
        let fan_outs = &self.fan_outs()[..levels];
        if part >= width(fan_outs) {
            return None;
        }
        let target = (self.index * width(fan_outs)).checked_add(part)?;
        (1..=levels).try_fold(self, |node, depth| {
            let ancestor = target / width(&fan_outs[depth..]);
            Some(node.child(self.nodes.levels[node.level].indices.binary_search(&ancestor).ok()?))
        })
    }
}
