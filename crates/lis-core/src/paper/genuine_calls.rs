//! Genuine-LIS on the caller's own values and test.

use super::algorithm::Algorithm;
use super::extensions;
use super::genuine::GenuineLis;
use super::outcome::{Outcome, Run};
use super::pseudo_solutions::{Bucket, Element};
use super::schedule::{Fineness, Schedule};
use crate::error::Error;
use interval_order::Interval;
use ptree::PrecisionTree;
use std::cell::RefCell;

impl Algorithm {
    /// Genuine-LIS: the longest increasing subsequence among the values that are genuine, where
    /// looking at a value is free and `is_genuine(index)` is costly.
    ///
    /// ```
    /// let values: Vec<u32> = (0..100_000).collect();
    /// let algorithm = lis_core::paper::Algorithm::new(0.001);
    /// let outcome = algorithm.genuine_lis(&values, |index| index % 2 == 0)?;
    /// assert!((30_000..=50_000).contains(&outcome.length) && outcome.counters.tests < 2000);
    /// # Ok::<(), lis_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a setting is out of range, or there are more than 2^32 − 2 elements.
    pub fn genuine_lis<T: Ord>(
        &self,
        values: &[T],
        mut is_genuine: impl FnMut(usize) -> bool,
    ) -> Result<Outcome, Error> {
        let blocks: Vec<&[T]> = values.chunks(1).collect();
        self.genuine_lis_of_blocks(&blocks, |index, _| is_genuine(index))
    }

    /// Genuine-LIS with at most one value from each block. Blocks may differ in size or be empty.
    /// `is_genuine` gets the index of a block and an index in that block.
    ///
    /// # Errors
    /// If a setting is out of range, or there are more than 2^32 − 2 elements.
    pub fn genuine_lis_of_blocks<T: Ord>(
        &self,
        blocks: &[impl AsRef<[T]>],
        is_genuine: impl FnMut(usize, usize) -> bool,
    ) -> Result<Outcome, Error> {
        let schedule = self.genuine_schedule(blocks.len())?;
        let places = places(blocks)?;
        let value_of =
            |element: &Element| &blocks[places[element.id].0].as_ref()[places[element.id].1];
        let unranked = places.iter().enumerate();
        let mut elements: Vec<Element> =
            unranked.map(|(id, place)| Element { block: place.0 as u64, value: 0, id }).collect();
        let mut ascending = elements.clone();
        ascending.sort_by_key(value_of);
        for (equal, rank) in ascending.chunk_by(|a, b| value_of(a) == value_of(b)).zip(0..) {
            equal.iter().for_each(|element| elements[element.id].value = rank);
        }
        let error = schedule.fineness.lambda() * blocks.len() as f64;
        let buckets = extensions::of_integers(&elements, error, &schedule.constants);
        self.test_buckets(&schedule, schedule.fineness, &buckets, &places, is_genuine)
    }

    /// Genuine-LIS over blocks of intervals, in which each interval of a chain ends before the next
    /// starts. `is_genuine` gets the index of a block and an index in that block.
    ///
    /// # Errors
    /// If a setting is out of range, or there are more than 2^32 − 2 elements.
    pub fn genuine_lis_of_intervals<T: Ord + Copy>(
        &self,
        blocks: &[impl AsRef<[Interval<T>]>],
        is_genuine: impl FnMut(usize, usize) -> bool,
    ) -> Result<Outcome, Error> {
        let schedule = self.genuine_schedule(blocks.len())?;
        let places = places(blocks)?;
        let intervals: Vec<(u64, Interval<T>)> = places
            .iter()
            .map(|&(block, slot)| (block as u64, blocks[block].as_ref()[slot]))
            .collect();
        let fineness = schedule.fineness.halved();
        let error = fineness.lambda() * blocks.len() as f64;
        let buckets = extensions::of_intervals(&intervals, error, &schedule.constants);
        self.test_buckets(&schedule, fineness, &buckets, &places, is_genuine)
    }

    fn genuine_schedule(&self, blocks: usize) -> Result<Schedule, Error> {
        self.settings.check(blocks as u64)?;
        Schedule::for_genuine_lis(self.constants, blocks as u64, self.lambda)
    }

    fn test_buckets(
        &self,
        schedule: &Schedule,
        fineness: Fineness,
        buckets: &[Bucket],
        places: &[(usize, usize)],
        test: impl FnMut(usize, usize) -> bool,
    ) -> Result<Outcome, Error> {
        let stage = &schedule.root;
        let precision = stage.genuine_precision(&schedule.constants, fineness);
        let tree = PrecisionTree::draw(&stage.shape, precision, self.settings.seed)?;
        let run = Run::new(schedule, 0);
        let memo = RefCell::new((test, vec![None; places.len()]));
        let is_genuine = |id: usize| {
            let (test, flags) = &mut *memo.borrow_mut();
            Ok(*flags[id].get_or_insert_with(|| {
                run.counters.borrow_mut().tests += 1;
                test(places[id].0, places[id].1)
            }))
        };
        let (tree, is_genuine) = (tree.root(), &is_genuine);
        let call = GenuineLis { run: &run, stage, tree, fineness, depth: 0, is_genuine };
        Ok(run.outcome(call.estimate(buckets, 0.0, self.risk())?))
    }
}

/// The block and the index in it of every element.
fn places<T>(blocks: &[impl AsRef<[T]>]) -> Result<Vec<(usize, usize)>, Error> {
    let sizes = blocks.iter().map(|block| block.as_ref().len());
    let count = sizes.clone().fold(0, usize::saturating_add);
    if count > dynlis::MAX_LEN {
        return Err(Error::TooManyElements(count));
    }
    Ok(sizes
        .enumerate()
        .flat_map(|(block, size)| (0..size).map(move |slot| (block, slot)))
        .collect())
}
