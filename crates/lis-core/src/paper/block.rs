//! EstimateBlockLIS, with heavy-block trimming and the exact base case.

use super::candidates::{self, Part};
use super::decompose::Decomposition;
use super::outcome::{Decider, Found, Run};
use super::point::Point;
use super::schedule::{Cut, Fineness, Stage};
use interval_order::Interval;
use lis_exact::{Order, Solver};
use ptree::{Sods, Tree, TreeError};
use smallvec::SmallVec;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::{Range, RangeBounds};
use std::rc::Rc;

/// The share of λ|X| blocks that are trimmed as heavy.
const HEAVY_SHARE: f64 = 0.6;

pub(super) type Block = SmallVec<[u64; 2]>;

/// The paper's y(X). Only the leaves of the tree are ever asked for.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    /// One of the two rising orders.
    pub(super) order: Order,
    /// The number of the first block of X.
    pub(super) first: u64,
    pub(super) block: &'a dyn Fn(u64) -> Result<Block, TreeError>,
}

impl Input<'_> {
    fn points(self, leaf: u64) -> Result<impl Iterator<Item = Point>, TreeError> {
        let (block, order) = (self.first + leaf, self.order);
        Ok((self.block)(block)?.into_iter().map(move |value| Point::in_order(value, block, order)))
    }
}

/// The points that a call may use.
#[derive(Clone, Debug)]
pub(super) struct Window {
    /// The paper's Y.
    pub(super) range: Interval<Point>,
    /// A block with more than so many points in one of these ranges is taken as empty.
    pub(super) size_limits: Vec<(Interval<Point>, usize)>,
}

impl Window {
    fn bounds(&self) -> Range<Point> {
        self.range.start()..self.range.end()
    }
}

/// A tree with its SODS, ready for calls of Block-LIS with any Y.
pub(super) struct Instance<'a> {
    pub(super) run: &'a Run<'a>,
    pub(super) stage: &'a Stage,
    pub(super) tree: Tree<'a>,
    /// The open calls of Block-LIS, one on this instance included.
    pub(super) depth: u32,
    input: Input<'a>,
    sods: Sods<Point>,
    parts: RefCell<BTreeMap<u64, Rc<Instance<'a>>>>,
}

impl<'a> Instance<'a> {
    pub(super) fn new(
        run: &'a Run<'a>,
        stage: &'a Stage,
        tree: Tree<'a>,
        input: Input<'a>,
        depth: u32,
    ) -> Result<Self, TreeError> {
        let sods = Sods::new(tree, |leaf| input.points(leaf))?;
        Ok(Self { run, stage, tree, depth, input, sods, parts: RefCell::default() })
    }

    /// [`estimate`](Self::estimate) on all the points with a value in `range`.
    pub(super) fn estimate_within(
        &self,
        range: impl RangeBounds<u64>,
        fineness: Fineness,
        risk: f64,
    ) -> Result<Found, TreeError> {
        Point::interval(range).map_or(Ok(Found::default()), |range| {
            self.estimate(Window { range, size_limits: Vec::new() }, fineness, 0.0, risk)
        })
    }

    /// EstimateBlockLIS. The answer is too large with probability at most `risk`. Work that cannot
    /// lead to more than `floor` is skipped.
    pub(super) fn estimate(
        &self,
        mut window: Window,
        fineness: Fineness,
        floor: f64,
        risk: f64,
    ) -> Result<Found, TreeError> {
        let deepest = self.run.counters.borrow().depth.max(self.depth);
        self.run.counters.borrow_mut().depth = deepest;
        let Some(cut) = self.cut(fineness) else { return self.base_case(&window, floor) };
        let parts = self.sample_and_partition(cut, &mut window, fineness)?;
        let decomposition = Decomposition {
            instance: self,
            cut,
            window,
            precision: self.stage.block_precision(fineness),
            fineness: self.stage.after_trimming(fineness),
            floor,
        };
        decomposition.best_over_widths(&parts, risk)
    }

    /// How a call with this λ cuts the instance, unless it is the base case.
    pub(super) fn cut(&self, fineness: Fineness) -> Option<&'a Cut> {
        self.stage.cut.as_deref().filter(|_| !self.stage.is_base_case(fineness))
    }

    /// Trims heavy blocks out of the window, and draws the pivots from what is left.
    pub(super) fn sample_and_partition(
        &self,
        cut: &Cut,
        window: &mut Window,
        fineness: Fineness,
    ) -> Result<Vec<Part>, TreeError> {
        let constants = self.run.constants;
        let rate = cut.anchor_rate(constants, self.stage.after_trimming(fineness));
        let span = self.tree.span();
        let blocks = self.input.first..self.input.first + (span.end - span.start);
        if self.stage.trims {
            let heavy = HEAVY_SHARE * fineness.lambda() * rate * (span.end - span.start) as f64;
            let limit = candidates::size_limit(&self.points(rate, window)?, heavy as usize);
            window.size_limits.push((window.range, limit));
        }
        let points = self.points(rate, window)?;
        Ok(candidates::partition(&points, blocks, cut.local.shape.len(), constants.oversampling))
    }

    /// The instance of one part. It is kept, so that all intervals of the part share its SODS.
    pub(super) fn part(
        &self,
        cut: &'a Cut,
        number: u64,
        subtree: Tree<'a>,
    ) -> Result<Rc<Self>, TreeError> {
        if let Some(part) = self.parts.borrow().get(&number) {
            return Ok(Rc::clone(part));
        }
        let input =
            Input { first: self.input.first + number * cut.local.shape.len(), ..self.input };
        let part = Rc::new(Self::new(self.run, &cut.local, subtree, input, self.depth + 1)?);
        self.parts.borrow_mut().insert(number, Rc::clone(&part));
        Ok(part)
    }

    fn base_case(&self, window: &Window, floor: f64) -> Result<Found, TreeError> {
        self.run.counters.borrow_mut().base_cases += 1;
        if self.sods.query(1.0, window.bounds())?.nth(floor as usize).is_none() {
            return Ok(Found::default());
        }
        let points = self.points(1.0, window)?;
        let values = |block: &[(u64, Point)]| block.iter().map(|p| p.1.value).collect::<Block>();
        let blocks = points.chunk_by(|a, b| a.0 == b.0).map(values);
        let length = Solver::new(self.input.order).block_len(blocks, ..) as f64;
        Ok(Found { length, by: Some(Decider::BaseCase) })
    }

    /// The window's points in the blocks sampled at `rate`, each after its block, in order.
    fn points(&self, rate: f64, window: &Window) -> Result<Vec<(u64, Point)>, TreeError> {
        let found = self.sods.query(rate, window.bounds())?;
        let mut points: Vec<(u64, Point)> = found.map(|(leaf, &point)| (leaf, point)).collect();
        points.sort_by_key(|&(leaf, _)| leaf);
        if window.size_limits.is_empty() {
            return Ok(points);
        }
        let mut light = Vec::with_capacity(points.len());
        for block in points.chunk_by(|a, b| a.0 == b.0) {
            let all: SmallVec<[Point; 4]> = self.input.points(block[0].0)?.collect();
            let size = |range: Interval<Point>| all.iter().filter(|&&p| range.contains(p)).count();
            if window.size_limits.iter().all(|&(range, limit)| size(range) <= limit) {
                light.extend(block);
            }
        }
        Ok(light)
    }
}
