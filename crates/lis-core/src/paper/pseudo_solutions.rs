//! The part of Genuine-LIS that tests nothing: pseudo-solutions and their length buckets.

use super::constants::Resolved;
use dynlis::Splitter;
use std::collections::BTreeMap;

/// An element of an instance of Genuine-LIS. Lists of them are in order of block.
#[derive(Clone, Copy, Debug)]
pub(super) struct Element {
    pub(super) block: u64,
    pub(super) value: u64,
    /// What the test of genuineness knows it by. Ids ascend with blocks.
    pub(super) id: usize,
}

pub(super) fn blocks(elements: &[Element]) -> impl Iterator<Item = &[Element]> {
    elements.chunk_by(|a, b| a.block == b.block)
}

/// Disjoint increasing sequences, found without regard to genuineness.
pub(super) struct PseudoSolutions {
    pub(super) chains: Vec<Vec<Element>>,
    /// The paper's nk: the blocks that are not empty, times the size of the largest.
    slots: f64,
    /// λn.
    error: f64,
}

impl PseudoSolutions {
    /// Extracts greedily while a sequence has a quarter of `error` elements.
    pub(super) fn extract(elements: &[Element], error: f64, constants: &Resolved) -> Self {
        let values: Vec<u64> = elements.iter().map(|element| element.value).collect();
        let sizes: Vec<usize> = blocks(elements).map(<[Element]>::len).collect();
        let slots = sizes.len() as f64 * sizes.iter().max().map_or(0.0, |&size| size as f64);
        let chains = Splitter::new(constants.given.chain_tolerance)
            .min_len((error / 4.0).ceil() as usize)
            .block_chains(&values, sizes)
            .expect("the tolerance and the length were checked, and the sizes add up");
        let chains = chains.map(|chain| chain.into_iter().map(|index| elements[index]).collect());
        Self { chains: chains.collect(), slots, error }
    }

    pub(super) fn single(chain: Vec<Element>, error: f64) -> Self {
        Self { slots: chain.len() as f64, chains: vec![chain], error }
    }

    /// Groups them by length, in octaves of λn. Each estimator's answer is divided by its loss.
    pub(super) fn into_buckets(self, losses: Losses, constants: &Resolved) -> Vec<Bucket> {
        let mut octaves: BTreeMap<i32, Vec<Vec<Element>>> = BTreeMap::new();
        for chain in self.chains {
            let octave = libm::log2(chain.len() as f64 / self.error).ceil() as i32;
            octaves.entry(octave).or_default().push(chain);
        }
        let bucket = |(octave, chains): (i32, Vec<Vec<Element>>)| {
            let mut elements = chains.concat();
            elements.sort_by_key(|element| element.id);
            let count = chains.len() as f64;
            let worst_count = self.slots / libm::ldexp(self.error, octave);
            Bucket {
                blocks: blocks(&elements).count() as f64,
                elements,
                chains: count,
                assumed_chains: if constants.given.measure_losses { count } else { worst_count },
                slots: self.slots,
                losses,
            }
        };
        octaves.into_iter().map(bucket).collect()
    }
}

/// The factors by which an increasing sequence may be longer than what it stands for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Losses {
    /// For a part of one pseudo-solution.
    pub(super) dense: f64,
    /// For any sequence.
    pub(super) sparse: f64,
}

impl Losses {
    pub(super) const NONE: Self = Self { dense: 1.0, sparse: 1.0 };
}

/// The union of pseudo-solutions of about one length: the paper's U_ℓ.
#[derive(Debug)]
pub(super) struct Bucket {
    pub(super) elements: Vec<Element>,
    /// How many blocks hold one of them.
    pub(super) blocks: f64,
    pub(super) chains: f64,
    /// What the dense estimator's formula takes `chains` to be: k / λℓ in the paper.
    pub(super) assumed_chains: f64,
    /// The paper's nk.
    pub(super) slots: f64,
    pub(super) losses: Losses,
}

impl Bucket {
    pub(super) fn block(&self, block: u64) -> &[Element] {
        let rest = &self.elements[self.elements.partition_point(|e| e.block < block)..];
        &rest[..rest.partition_point(|e| e.block == block)]
    }

    /// The most that the dense estimator can answer.
    pub(super) fn dense_ceiling(&self) -> f64 {
        self.elements.len() as f64 / self.chains / self.losses.dense
    }

    /// The most that the sparse estimator can answer.
    pub(super) fn sparse_ceiling(&self) -> f64 {
        self.blocks / self.losses.sparse
    }
}
