//! Independent samples out of a tree whose leaves are not independent.
//!
//! The paper proves that such a coupling exists. This is one, built from the leaves up. A node of
//! precision b whose children draw their score factor Z from 1 to m does one of three things:
//!
//! 1. **Its children are leaves.** `(Z − 1 + coin) / m` is uniform, so the leaves for which it is at
//!    most p are a sample at rate p. They all survive if p ≤ b / m.
//! 2. **b ≥ m.** Every child survives with precision ⌊b / m⌋ or more, and samples itself.
//! 3. **b < m.** A child of w leaves survives with probability s = b / m, and then offers a sample at
//!    rate 1 / w. The node wants the rate p = b / (its own leaves). It accepts a non-empty offer with
//!    the offer's probability at rate p over s times its probability at rate 1 / w, a ratio that is
//!    at most e / 4. Every non-empty set then comes out with exactly its probability at rate p.

use crate::error::TreeError;
use crate::shape::{score_range, width};
use crate::tree::Tree;

/// A leaf of a simulated sample.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Drawn {
    /// The number of the leaf in its tree.
    pub leaf: u64,
    /// The least rate at which the leaf is in the sample.
    pub priority: f64,
}

impl Tree<'_> {
    /// A sample that holds each leaf of the full tree independently with probability `rate`, though
    /// it holds only leaves that survive. It is in ascending order.
    ///
    /// The probability is over the drawing of the tree. One tree's samples are nested: a higher rate
    /// only adds leaves. The time is at most linear in the tree.
    ///
    /// # Errors
    /// If `rate` is negative, NaN or above [`max_rate`](Self::max_rate).
    pub fn sample(self, rate: f64) -> Result<Vec<Drawn>, TreeError> {
        check_rate(rate, self.max_rate())?;
        let mut sample = Vec::new();
        self.collect(rate, &mut sample);
        let first = self.span().start;
        sample.iter_mut().for_each(|drawn| drawn.leaf -= first);
        Ok(sample)
    }

    /// Appends this node's sample, by whichever of the three cases above applies.
    fn collect(self, rate: f64, sample: &mut Vec<Drawn>) {
        let range = score_range(self.fan_outs()[0]);
        if self.fan_outs().len() == 1 {
            for (leaf, factor) in self.children((rate * range as f64) as u64 + 1) {
                let priority = ((factor - 1) as f64 + leaf.coin()) / range as f64;
                if priority <= rate {
                    sample.push(Drawn { leaf: leaf.index, priority });
                }
            }
        } else if self.precision >= range {
            self.children(range).for_each(|(child, _)| child.collect(rate, sample));
        } else {
            self.collect_offers(rate, self.precision as f64 / range as f64, sample);
        }
    }

    /// Case 3: rejection sampling on each surviving child's offer. The likelihood ratio of an offer
    /// is (p / q)^(leaves in it) · ((1 − p) / (1 − q))^(leaves not in it), for q = 1 / w.
    fn collect_offers(self, rate: f64, survival: f64, sample: &mut Vec<Drawn>) {
        let (wanted, offered) = (self.max_rate(), 1.0 / width(&self.fan_outs()[1..]) as f64);
        let log_in = libm::log(wanted / offered);
        let log_out = libm::log1p(-wanted) - libm::log1p(-offered);
        let mut offer = Vec::new();
        for (child, _) in self.children(u64::MAX) {
            offer.clear();
            child.collect(offered, &mut offer);
            let (span, taken) = (child.span(), offer.len() as f64);
            let left = (span.end - span.start) as f64 - taken;
            if child.coin() * survival < libm::exp(taken * log_in + left * log_out) {
                let rescale = |d: &Drawn| Drawn { priority: d.priority / offered * wanted, ..*d };
                sample.extend(offer.iter().map(rescale).filter(|drawn| drawn.priority <= rate));
            }
        }
    }

    fn coin(self) -> f64 {
        self.nodes.coin(self.level, self.index, self.leaf_level)
    }
}

pub(crate) fn check_rate(rate: f64, most: f64) -> Result<(), TreeError> {
    if (0.0..=most).contains(&rate) { Ok(()) } else { Err(TreeError::Rate { rate, most }) }
}
