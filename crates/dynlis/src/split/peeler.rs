//! The split itself, on `u64` keys.
//!
//! It works in phases. A phase makes one patience pass over what is left, which gives every element
//! its level and bounds every chain by the number of levels. It then takes all the chains of that
//! full length that it can, and after them chains that the tolerance accepts, while those come
//! cheaply. Every phase shortens the longest chain, so there are at most √(2n) of them.

use super::free_set::FreeSet;
use super::layers::Layers;
use super::tight::TightSearch;
use super::walks::Walks;
use crate::Order;
use crate::tolerance::Tolerance;
use lis_exact::Solver;
use std::collections::VecDeque;

/// However large ε is, a walk must take one level in this many, or it costs more than it yields.
const MOST_LEVELS_PER_ELEMENT: usize = 4;

enum Stage {
    /// Nothing is taken yet. One chain needs no layers, and may be all that the caller wants.
    First,
    /// The next phase is due.
    Spent,
    Tight(TightSearch, FreeSet),
    Walking(Walks, FreeSet),
    /// No two elements form a chain.
    Singles,
    Done,
}

pub(super) struct Peeler {
    /// The keys that were left when the phase began.
    keys: Vec<u64>,
    /// Their indices.
    indices: Vec<u32>,
    /// A bit for each index, set once it is in a chain.
    taken: Vec<u64>,
    solver: Solver,
    tolerance: Tolerance,
    min_len: usize,
    layers: Layers,
    stage: Stage,
    ready: VecDeque<Vec<usize>>,
}

impl Peeler {
    pub(super) fn new(keys: Vec<u64>, strict: bool, tolerance: Tolerance, min_len: usize) -> Self {
        Self {
            indices: (0..keys.len() as u32).collect(),
            taken: vec![0; keys.len().div_ceil(64)],
            keys,
            solver: Solver::new(if strict { Order::Increasing } else { Order::NonDecreasing }),
            tolerance,
            min_len,
            layers: Layers::default(),
            stage: Stage::First,
            ready: VecDeque::new(),
        }
    }

    #[inline]
    pub(super) fn next_chain(&mut self) -> Option<Vec<usize>> {
        if let Stage::Singles = self.stage {
            return self.indices.pop().map(|index| vec![index as usize]);
        }
        self.search()
    }

    fn search(&mut self) -> Option<Vec<usize>> {
        let chain = loop {
            if let Some(chain) = self.ready.pop_front() {
                break chain;
            }
            match &mut self.stage {
                Stage::First => self.stage = self.ending().unwrap_or_else(|| self.take_first()),
                Stage::Spent => self.stage = self.begin_phase(),
                Stage::Tight(search, free) => match search.next_chain(&self.layers, free) {
                    Some(chain) => break chain,
                    None => {
                        let free = std::mem::replace(free, FreeSet::full(0));
                        self.stage = self.begin_walks(free);
                    }
                },
                Stage::Walking(walks, _) if walks.is_spent() => self.stage = Stage::Spent,
                Stage::Walking(walks, free) => {
                    self.ready = walks.run_batch(&self.layers, free).into();
                }
                Stage::Singles => return self.next_chain(),
                Stage::Done => return None,
            }
        };
        chain.iter().for_each(|index| self.taken[index / 64] |= 1 << (index % 64));
        Some(chain)
    }

    /// The last stage, if no chain of two is left.
    fn ending(&mut self) -> Option<Stage> {
        let order = self.solver.order();
        if !self.keys.is_sorted_by(|a, b| !order.allows(a.cmp(b))) {
            return None;
        }
        self.indices.reverse();
        Some(if self.min_len == 1 { Stage::Singles } else { Stage::Done })
    }

    fn take_first(&mut self) -> Stage {
        let chain = self.solver.indices(&self.keys);
        if chain.len() < self.min_len {
            return Stage::Done;
        }
        self.ready.push_back(chain);
        Stage::Spent
    }

    fn begin_phase(&mut self) -> Stage {
        self.drop_taken();
        if let Some(stage) = self.ending() {
            return stage;
        }
        let levels = self.solver.ranks(&self.keys);
        self.layers.fill(&self.keys, &self.indices, &levels, self.solver.order().is_strict());
        if self.layers.top() < self.min_len {
            return Stage::Done;
        }
        Stage::Tight(TightSearch::new(&self.layers), FreeSet::full(self.keys.len()))
    }

    fn begin_walks(&self, free: FreeSet) -> Stage {
        let upper = self.layers.top() - 1;
        let needed = (self.tolerance.least_accepted(upper))
            .max(upper.div_ceil(MOST_LEVELS_PER_ELEMENT))
            .max(self.min_len)
            .max(2);
        if needed > upper {
            return Stage::Spent;
        }
        Stage::Walking(Walks::new(&self.layers, needed), free)
    }

    fn drop_taken(&mut self) {
        let mut kept = 0;
        for place in 0..self.keys.len() {
            let index = self.indices[place];
            (self.keys[kept], self.indices[kept]) = (self.keys[place], index);
            kept += (!self.taken[index as usize / 64] >> (index % 64) & 1) as usize;
        }
        self.keys.truncate(kept);
        self.indices.truncate(kept);
    }
}
