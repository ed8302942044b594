//! EstimateBlockLIS, with heavy-block trimming and the exact base case.

use super::candidates::{self, Part};
use super::decompose::Decomposition;
use super::input::Input;
use super::outcome::{Decider, Found, Run};
use super::point::Point;
use super::schedule::{Cut, Fineness, Stage};
use crate::error::Error;
use interval_order::Interval;
use lis_exact::Solver;
use ptree::{Sods, Tree};
use smallvec::SmallVec;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::{Range, RangeBounds};
use std::rc::Rc;

/// The share of λ|X| blocks that are trimmed as heavy.
const HEAVY_SHARE: f64 = 0.6;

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

/// The arguments of Block-LIS other than Y.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub(super) run: &'a Run<'a>,
    pub(super) stage: &'a Stage,
    pub(super) tree: Tree<'a>,
    pub(super) input: Input<'a>,
    pub(super) fineness: Fineness,
    /// The open calls of Block-LIS, this one included.
    pub(super) depth: u32,
}

/// A call's sample and its SODS, ready for any Y.
pub(super) struct Instance<'a> {
    pub(super) call: Call<'a>,
    /// The rate of the sample: that of the anchors, or 1 in the base case.
    rate: f64,
    sods: Sods<Point>,
    /// By the number of the part and the λ of the calls on it.
    parts: RefCell<BTreeMap<(u64, Fineness), Rc<Instance<'a>>>>,
}

impl<'a> Instance<'a> {
    pub(super) fn new(call: Call<'a>) -> Result<Self, Error> {
        let rate = call.stage.sample_rate(call.run.constants, call.fineness);
        let sample = call.tree.sample(rate)?;
        let points = call.input.points(sample.iter().map(|drawn| drawn.leaf..drawn.leaf + 1))?;
        let mut sample = sample.iter().peekable();
        let with_draw = |(leaf, point)| {
            while sample.next_if(|drawn| drawn.leaf < leaf).is_some() {}
            (point, **sample.peek().expect("only sampled leaves were read"))
        };
        let sods = Sods::of_sample(rate, points.map(with_draw).collect());
        Ok(Self { call, rate, sods, parts: RefCell::default() })
    }

    /// [`estimate`](Self::estimate) on all the points with a value in `range`.
    pub(super) fn estimate_within(
        &self,
        range: impl RangeBounds<u64>,
        risk: f64,
    ) -> Result<Found, Error> {
        Point::interval(range).map_or(Ok(Found::default()), |range| {
            self.estimate(Window { range, size_limits: Vec::new() }, 0.0, risk)
        })
    }

    /// EstimateBlockLIS. The answer is too large with probability at most `risk`. Work that cannot
    /// lead to more than `floor` is skipped.
    pub(super) fn estimate(
        &self,
        mut window: Window,
        floor: f64,
        risk: f64,
    ) -> Result<Found, Error> {
        let Call { run, stage, fineness, depth, .. } = self.call;
        let cut = stage.cut_at(fineness);
        run.count_block_lis(depth, cut.is_some());
        // No answer may pass the number of points that the sample suggests for the window, so a
        // window with too few is done with at once.
        let ceiling = self.sods.query(self.rate, window.bounds())?.count() as f64 / self.rate;
        if ceiling <= floor {
            return Ok(Found::default());
        }
        let Some(cut) = cut else { return self.base_case(&window) };
        let parts = self.sample_and_partition(cut, &mut window)?;
        let found = Decomposition::new(self, cut, &parts, window, floor).best_over_widths(risk)?;
        Ok(Found { length: found.length.min(ceiling), ..found })
    }

    /// Trims heavy blocks out of the window, and draws the pivots from what is left.
    pub(super) fn sample_and_partition(
        &self,
        cut: &Cut,
        window: &mut Window,
    ) -> Result<Vec<Part>, Error> {
        let Call { run, stage, tree, input, fineness, .. } = self.call;
        let len = tree.span().end - tree.span().start;
        if stage.trims {
            let heavy = HEAVY_SHARE * fineness.lambda() * self.rate * len as f64;
            let limit = candidates::size_limit(&self.points(window)?, heavy as usize);
            window.size_limits.push((window.range, limit));
        }
        let (points, blocks) = (self.points(window)?, input.first..input.first + len);
        Ok(candidates::partition(&points, blocks, cut.part_len(), run.constants.oversampling))
    }

    /// The instance of one part at one λ. It is kept, so that all its intervals share a SODS.
    pub(super) fn part(
        &self,
        (number, fineness): (u64, Fineness),
        call: impl FnOnce() -> Result<Call<'a>, Error>,
    ) -> Result<Rc<Self>, Error> {
        if let Some(part) = self.parts.borrow().get(&(number, fineness)) {
            return Ok(Rc::clone(part));
        }
        let part = Rc::new(Self::new(call()?)?);
        self.parts.borrow_mut().insert((number, fineness), Rc::clone(&part));
        Ok(part)
    }

    fn base_case(&self, window: &Window) -> Result<Found, Error> {
        let points = self.points(window)?;
        let values = |block: &[(u64, Point)]| -> SmallVec<[u64; 2]> {
            block.iter().map(|(_, point)| point.value).collect()
        };
        let blocks = points.chunk_by(|a, b| a.0 == b.0).map(values);
        let length = Solver::new(self.call.input.order).block_len(blocks, ..) as f64;
        Ok(Found { length, by: Some(Decider::BaseCase) })
    }

    /// The window's points in the sampled blocks, each after its block, in order of block.
    fn points(&self, window: &Window) -> Result<Vec<(u64, Point)>, Error> {
        let found = self.sods.query(self.rate, window.bounds())?;
        let mut points: Vec<(u64, Point)> = found.map(|(leaf, &point)| (leaf, point)).collect();
        points.sort_by_key(|&(leaf, _)| leaf);
        if window.size_limits.is_empty() {
            return Ok(points);
        }
        let leaves = points.iter().map(|&(leaf, _)| leaf..leaf + 1);
        let all: Vec<(u64, Point)> = self.call.input.points(leaves)?.collect();
        let is_heavy = |block: &&[(u64, Point)]| {
            let size =
                |range: Interval<Point>| block.iter().filter(|p| range.contains(p.1)).count();
            window.size_limits.iter().any(|&(range, limit)| size(range) > limit)
        };
        let heavy: Vec<u64> =
            all.chunk_by(|a, b| a.0 == b.0).filter(is_heavy).map(|block| block[0].0).collect();
        points.retain(|(leaf, _)| heavy.binary_search(leaf).is_err());
        Ok(points)
    }
}
