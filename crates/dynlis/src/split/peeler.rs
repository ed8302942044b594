//! The split itself, on `u64` keys.
//!
//! It works in phases. A phase makes one patience pass over what is left, which gives every element
//! its level and bounds every chain by the number of levels. It then takes all the chains of that
//! full length that it can, by the [`TightSearch`]. After them it takes shorter chains that the
//! tolerance accepts, by the greedy walks of a [`Spread`], until too many of those fail.
//!
//! A phase with the tight search takes a longest chain and leaves none so long, so there are at
//! most √(2n) of those. One without comes only after a phase that took a fixed share of the
//! elements.

use super::free_set::FreeSet;
use super::layers::Layers;
use super::pool::{Pool, Taken};
use super::spread::{Spread, middle_levels};
use super::tight::TightSearch;
use crate::tolerance::Tolerance;
use lis_exact::{Order, Solver};
use std::collections::VecDeque;

/// However large ε is, a chain must take one level in this many. A walk pays for every level that
/// it passes, so this keeps its cost within a constant of the elements that it removes.
const MOST_LEVELS_PER_ELEMENT: usize = 4;

/// The next phase leaves out the tight search only if the walks took more than one element in this
/// many. The elements left then shrink geometrically, which bounds the number of such phases.
const ELEMENTS_PER_GOOD_YIELD: usize = 64;

enum Stage {
    /// Nothing is taken yet. One chain needs no layers, and may be all that the caller wants.
    First,
    /// The next phase is due.
    Spent,
    /// Chains with an element on every level are being taken.
    Tight(TightSearch),
    /// Shorter chains are being taken by walks.
    Spreading,
    /// No two elements form a chain. The pool lists those left, last first.
    Singles,
    Done,
}

pub(super) struct Peeler {
    /// What was left when the phase began.
    pool: Pool,
    taken: Taken,
    solver: Solver,
    tolerance: Tolerance,
    min_len: usize,
    layers: Layers,
    /// The places in `layers` that no chain or walk has used.
    free: FreeSet,
    spread: Spread,
    /// How many elements the walks of this phase have taken.
    spread_yield: usize,
    stage: Stage,
    ready: VecDeque<Vec<usize>>,
}

impl Peeler {
    pub(super) fn new(keys: Vec<u64>, strict: bool, tolerance: Tolerance, min_len: usize) -> Self {
        Self {
            taken: Taken::none_of(keys.len()),
            pool: Pool::new(keys),
            solver: Solver::new(if strict { Order::Increasing } else { Order::NonDecreasing }),
            tolerance,
            min_len,
            layers: Layers::default(),
            stage: Stage::First,
            free: FreeSet::default(),
            spread: Spread::default(),
            spread_yield: 0,
            ready: VecDeque::new(),
        }
    }

    #[inline]
    pub(super) fn next_chain(&mut self) -> Option<Vec<usize>> {
        if let Stage::Singles = self.stage {
            return self.pool.indices.pop().map(|index| vec![index as usize]);
        }
        self.search()
    }

    fn search(&mut self) -> Option<Vec<usize>> {
        while self.ready.is_empty() {
            match &mut self.stage {
                Stage::First => self.stage = self.ending().unwrap_or_else(|| self.take_first()),
                Stage::Spent => self.stage = self.begin_phase(),
                Stage::Tight(search) => match search.next_chain(&self.layers, &mut self.free) {
                    Some(chain) => self.ready.push_back(chain),
                    None => self.stage = self.begin_spread(self.layers.top() - 1),
                },
                Stage::Spreading if self.spread.is_spent() => self.stage = Stage::Spent,
                Stage::Spreading => {
                    self.ready.extend(self.spread.run_batch(&self.layers, &mut self.free));
                    self.spread_yield += self.ready.iter().map(Vec::len).sum::<usize>();
                }
                Stage::Singles => return self.next_chain(),
                Stage::Done => return None,
            }
        }
        self.ready.pop_front().inspect(|chain| self.taken.mark(chain))
    }

    /// The last stage, if no chain of two is left.
    fn ending(&mut self) -> Option<Stage> {
        let order = self.solver.order();
        if !self.pool.keys.is_sorted_by(|a, b| !order.allows(a.cmp(b))) {
            return None;
        }
        self.pool.indices.reverse();
        Some(if self.min_len == 1 { Stage::Singles } else { Stage::Done })
    }

    fn take_first(&mut self) -> Stage {
        let chain = self.solver.indices(&self.pool.keys);
        if chain.len() < self.min_len {
            return Stage::Done;
        }
        let is_all = chain.len() == self.pool.len();
        self.ready.push_back(chain);
        if is_all { Stage::Done } else { Stage::Spent }
    }

    fn begin_phase(&mut self) -> Stage {
        let before = self.pool.len();
        self.pool.drop_taken(&self.taken);
        // The tight search is left out while the walks do well without it.
        let tight = self.spread_yield <= before / ELEMENTS_PER_GOOD_YIELD
            || 2 * self.spread_yield < before - self.pool.len();
        self.spread_yield = 0;
        if let Some(stage) = self.ending() {
            return stage;
        }
        self.pool.find_levels(&mut self.solver);
        let top = self.pool.top;
        if top < self.min_len {
            return Stage::Done;
        }
        let highest = if tight { top } else { *middle_levels(top).end() };
        self.layers.fill(&self.pool, highest, self.solver.order());
        self.free = FreeSet::full(self.pool.len());
        if tight { Stage::Tight(TightSearch::new(&self.layers)) } else { self.begin_spread(top) }
    }

    /// Turns to the walks, when no chain is longer than `upper`.
    fn begin_spread(&mut self, upper: usize) -> Stage {
        let worthwhile = upper.div_ceil(MOST_LEVELS_PER_ELEMENT).max(2);
        let needed = self.tolerance.least_accepted(upper).max(self.min_len).max(worthwhile);
        if needed >= upper {
            return Stage::Spent;
        }
        self.spread.prepare(&self.pool, &self.layers, &self.taken, &mut self.solver, needed);
        Stage::Spreading
    }
}
