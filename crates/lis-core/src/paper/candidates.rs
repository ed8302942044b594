//! From sampled points to candidate intervals: SampleAndPartition, and the size of a heavy block.

use super::point::Point;
use interval_order::{Dyadic, Interval};
use lis_exact::{Order, Solver};
use std::num::NonZeroUsize;
use std::ops::Range;

/// A part of the input and the pivots that were sampled in it: the paper's X_i and 𝒮_i.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub(super) number: u64,
    blocks: Range<u64>,
    pivots: Vec<Point>,
}

impl Part {
    /// The blocks in the part.
    pub fn blocks(&self) -> Range<u64> {
        self.blocks.clone()
    }

    /// The pivots, in ascending order.
    pub fn pivots(&self) -> &[Point] {
        &self.pivots
    }

    /// The candidate intervals of every width Δ: the paper's 𝒴_i.
    pub fn candidates(&self) -> Dyadic<'_, Point> {
        Dyadic::new(&self.pivots).expect("pivots are sorted and distinct")
    }
}

/// SampleAndPartition, given the sampled points after their blocks, in order of block.
///
/// `blocks` is cut into parts of `part_len`; the points count their blocks from its start. Parts
/// that get no pivot are left out.
pub(super) fn partition(
    points: &[(u64, Point)],
    blocks: Range<u64>,
    part_len: u64,
    oversampling: usize,
) -> Vec<Part> {
    let mut heaviest: Vec<u64> =
        heaviest_blocks(points, oversampling).iter().map(|b| b.1).collect();
    heaviest.sort_unstable();
    let part = |sampled: &[(u64, Point)]| {
        let light = sampled.iter().filter(|(block, _)| heaviest.binary_search(block).is_err());
        let mut values: Vec<Point> = light.map(|&(_, point)| point).collect();
        values.sort_unstable();
        let mut pivots: Vec<Point> =
            values.into_iter().skip(oversampling - 1).step_by(oversampling).collect();
        pivots.dedup();
        let number = sampled[0].0 / part_len;
        let start = blocks.start + number * part_len;
        let blocks = start..start.saturating_add(part_len).min(blocks.end);
        (!pivots.is_empty()).then_some(Part { number, blocks, pivots })
    };
    points.chunk_by(|a, b| a.0 / part_len == b.0 / part_len).filter_map(part).collect()
}

/// The values of Δ that some part has.
pub(super) fn widths(parts: &[Part]) -> Vec<NonZeroUsize> {
    let richest = parts.iter().max_by_key(|part| part.pivots.len());
    richest.map_or(Vec::new(), |part| part.candidates().widths().collect())
}

/// The candidate intervals of one Δ, each after the number of its part.
pub(super) fn family(parts: &[Part], width: NonZeroUsize) -> Vec<(u64, Interval<Point>)> {
    let of_part = parts.iter().map(|part| (part.number, part.candidates().family(width)));
    of_part.flat_map(|(number, family)| family.map(move |interval| (number, interval))).collect()
}

/// The exact LIS within every candidate interval of a part, by log₂ Δ and then in ascending order.
/// `points` are all those of the part, one to a block, in order of block.
pub(super) fn exact_lengths(
    part: &Part,
    points: impl Iterator<Item = (u64, Point)>,
    order: Order,
) -> Vec<Vec<u64>> {
    // Gap g runs from pivot g up to pivot g + 1, and lies in interval g / Δ of the family of width Δ.
    let gaps = part.pivots.len() - 1;
    let with_gap = |(_, point): (u64, Point)| {
        let gap = part.pivots.partition_point(|&pivot| pivot <= point).checked_sub(1)?;
        (gap < gaps).then_some((gap, point.value))
    };
    let inside: Vec<(usize, u64)> = points.filter_map(with_gap).collect();
    let mut sizes = vec![0; gaps];
    inside.iter().for_each(|&(gap, _)| sizes[gap] += 1);
    let (mut solver, mut grouped) = (Solver::new(order), vec![0; inside.len()]);
    let family = |width: NonZeroUsize| {
        // A counting sort by interval, which keeps each one's points in order of block.
        let sizes = sizes.chunks(width.get()).map(|gaps| gaps.iter().sum::<usize>());
        let starts: Vec<usize> =
            sizes.scan(0, |total, size| Some(std::mem::replace(total, *total + size))).collect();
        let mut ends = starts.clone();
        for &(gap, value) in &inside {
            let end = &mut ends[gap >> width.ilog2()];
            grouped[*end] = value;
            *end += 1;
        }
        starts
            .iter()
            .zip(ends)
            .map(|(&start, end)| solver.len(&grouped[start..end]) as u64)
            .collect()
    };
    part.candidates().widths().map(family).collect()
}

/// The paper's Υ: the size that at most `heavy` of the sampled blocks exceed.
pub(super) fn size_limit(points: &[(u64, Point)], heavy: usize) -> usize {
    let heaviest = heaviest_blocks(points, heavy + 1);
    heaviest.iter().map(|block| block.0).min().filter(|_| heaviest.len() > heavy).unwrap_or(0)
}

/// The sizes and the numbers of the `count` blocks that hold the most points, in any order.
fn heaviest_blocks(points: &[(u64, Point)], count: usize) -> Vec<(usize, u64)> {
    let mut sizes: Vec<(usize, u64)> =
        points.chunk_by(|a, b| a.0 == b.0).map(|block| (block.len(), block[0].0)).collect();
    if count < sizes.len() {
        sizes.select_nth_unstable_by(count, |a, b| b.cmp(a));
        sizes.truncate(count);
    }
    sizes
}
