//! A precision tree seen from one node down to one level, and TrimTree.

use crate::error::TreeError;
use crate::plan::Plan;
use crate::preprocess::PrecisionTree;
use crate::shape::{self, check_cut, width};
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

impl PrecisionTree {
    /// The whole tree, to be sampled or trimmed.
    pub fn root(&self) -> Tree<'_> {
        let leaf_level = self.shape.fan_outs().len();
        Tree { nodes: self, level: 0, index: 0, leaf_level, precision: self.precision }
    }

    /// The positions of the leaves that survive. A tree on demand computes them all for this.
    pub fn plan(&self) -> Plan {
        match self.levels.last() {
            Some(leaves) => Plan::from_ascending(&leaves.indices),
            None => Plan::from_ascending(&self.root().leaves()),
        }
    }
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
    ///
    /// # Errors
    /// If `precision` is 0 or more than this tree has.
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
    ///
    /// # Errors
    /// If the cut leaves no level above or below it, or `local_precision` is 0 or more than this
    /// tree has. The function given to `global` fails on a part that is no leaf of the top tree.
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
        Ok(global(top, &|part| match self.descendant(levels, part, local_precision) {
            Some(subtree) => Ok(local(part, subtree)),
            None => Err(TreeError::PartNotHeld(part)),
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
        let children = self.nodes.children(self.level, self.index, most.min(self.precision));
        children.map(move |(index, factor)| (self.child(index, factor), factor))
    }

    fn child(self, index: u64, factor: u64) -> Self {
        Self { level: self.level + 1, index, precision: self.precision / factor, ..self }
    }

    /// Node number `part` among those `levels` levels down, if it has `precision` or more.
    fn descendant(self, levels: usize, part: u64, precision: u64) -> Option<Self> {
        let fan_outs = &self.fan_outs()[..levels];
        if part >= width(fan_outs) {
            return None;
        }
        let target = (self.index * width(fan_outs)).checked_add(part)?;
        (1..=levels).try_fold(self, |node, depth| {
            let ancestor = target / width(&fan_outs[depth..]);
            let factor = self.nodes.factor(node.level, ancestor, node.precision / precision)?;
            Some(node.child(ancestor, factor))
        })
    }
}
