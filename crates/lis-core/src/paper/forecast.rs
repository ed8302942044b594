//! The reads and the memory of a run, from its schedule alone.

use super::schedule::{Fineness, Schedule};
use crate::error::Error;
use std::collections::BTreeMap;

/// The memory that a stored tree, its plan and the sample take for each read.
const BYTES_PER_READ: u64 = 40;

/// The memory that an anchor takes at the peak: in the SODS, as a pivot, and in the candidate
/// intervals and pseudo-solutions of every width.
const BYTES_PER_ANCHOR: u64 = 384;

/// The memory that a value of a part takes while the part is held: in a SODS, or in the buffers of
/// the exact base case.
const BYTES_PER_PART_VALUE: u64 = 64;

/// What a run of Block-LIS or of the main algorithm will cost. It is known before any draw.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Forecast {
    /// The precision c that the recursion asks of the tree.
    pub precision: u64,
    /// The fan-out of each level of the tree, from the root down.
    pub fan_outs: Vec<u64>,
    /// The mean number of positions read.
    pub expected_reads: u64,
    /// Whether the constants ask for so much that the root is the exact base case.
    pub whole_input: bool,
    /// About the most memory taken, for blocks of one value.
    pub bytes: u64,
}

impl Forecast {
    /// The cost of storing the tree and reading all its leaves.
    pub(super) fn of_whole_plan(schedule: &Schedule) -> Self {
        let (root, fineness) = (&schedule.root, schedule.fineness);
        let (shape, precision) = (&root.shape, root.block_precision(fineness));
        let whole_input = root.is_base_case(fineness);
        let reads = if whole_input { shape.len() } else { shape.expected_leaves(precision) as u64 };
        // The largest sample that the tree affords has 4 leaves for each level and unit of precision.
        let anchors = shape.fan_outs().iter().fold(precision, |most, _| most.saturating_mul(4));
        let bytes = reads.min(anchors).saturating_mul(BYTES_PER_ANCHOR);
        Self {
            precision,
            fan_outs: shape.fan_outs().to_vec(),
            expected_reads: reads,
            whole_input,
            bytes: reads.saturating_mul(BYTES_PER_READ).saturating_add(bytes),
        }
    }

    /// The cost of reading only the anchors and the parts that are tested, if every part that the
    /// top trees hold is tested.
    pub(super) fn on_demand(schedule: &Schedule) -> Self {
        let (mut reads, mut bytes) = (0.0, 0.0);
        // The mean number of instances at the present depth, by their λ.
        let mut instances = BTreeMap::from([(schedule.fineness, 1.0)]);
        let stages = std::iter::successors(Some(&schedule.root), |stage| {
            stage.cut.as_deref().map(|cut| &cut.local)
        });
        for (depth, stage) in (1..).zip(stages) {
            let mut below: BTreeMap<Fineness, f64> = BTreeMap::new();
            let mut most_anchors = 0.0f64;
            for (fineness, count) in instances {
                let sample = stage.sample_rate(&schedule.constants, fineness);
                let sample = sample * stage.shape.len() as f64;
                let one_at_a_time = depth == 2 && schedule.root.solves_parts_at_once(1, fineness);
                let held = if depth == 1 {
                    0.0
                } else if one_at_a_time {
                    1.0
                } else {
                    count
                };
                reads += count * sample;
                bytes += held * sample * BYTES_PER_PART_VALUE as f64;
                let Some(cut) = stage.cut_at(fineness) else { continue };
                most_anchors = most_anchors.max(sample);
                for same in cut.local_finenesses(fineness).chunk_by(Fineness::eq) {
                    let top = stage.block_precision(fineness) / cut.local.block_precision(same[0]);
                    *below.entry(same[0]).or_default() +=
                        count * cut.top.shape.expected_leaves(top);
                }
            }
            bytes += most_anchors * BYTES_PER_ANCHOR as f64;
            instances = below;
        }
        Self { expected_reads: reads as u64, bytes: bytes as u64, ..Self::of_whole_plan(schedule) }
    }

    pub(super) fn check_memory(&self, limit: u64) -> Result<(), Error> {
        if self.bytes > limit {
            return Err(Error::Memory { reads: self.expected_reads, bytes: self.bytes, limit });
        }
        Ok(())
    }
}
