//! Exact optimal chains: subsequences in which each interval precedes the next.

use crate::Interval;
use std::collections::BTreeMap;

/// Marks the first interval of a chain in a table of predecessors.
const NO_PREDECESSOR: usize = usize::MAX;

/// The ascending indices of a longest subsequence in which each interval precedes the next.
///
/// To allow at most one interval from a group, list the group by descending start.
/// Takes O(m log m) time for m intervals.
pub fn longest_chain<T: Ord + Copy>(intervals: &[Interval<T>]) -> Vec<usize> {
    // `ends[j]` is the least end of a chain of j + 1 intervals, and `lasts[j]` has that end.
    let mut ends: Vec<T> = Vec::new();
    let mut lasts: Vec<usize> = Vec::new();
    let mut predecessors = vec![NO_PREDECESSOR; intervals.len()];
    for (index, interval) in intervals.iter().enumerate() {
        let below = ends.partition_point(|&end| end <= interval.start());
        if below == ends.len() {
            ends.push(interval.end());
            lasts.push(index);
        } else if interval.end() < ends[below] {
            ends[below] = interval.end();
            lasts[below] = index;
        } else {
            continue;
        }
        if below > 0 {
            predecessors[index] = lasts[below - 1];
        }
    }
    trace_back(lasts.last().copied(), &predecessors)
}

/// The ascending indices of a subsequence of greatest total weight in which each interval
/// precedes the next. Intervals of weight 0 are left out.
///
/// To allow at most one interval from a group, list the group by descending start.
/// Takes O(m log m) time for m intervals. Totals cannot overflow.
pub fn heaviest_chain<T: Ord + Copy>(weighted: &[(Interval<T>, u64)]) -> Vec<usize> {
    // By end, the total and the last index of each chain that no lower-ending one outweighs.
    let mut frontier: BTreeMap<T, (u128, usize)> = BTreeMap::new();
    let mut predecessors = vec![NO_PREDECESSOR; weighted.len()];
    for (index, &(interval, weight)) in weighted.iter().enumerate() {
        let best_up_to =
            |end: T| frontier.range(..=end).next_back().map_or((0, NO_PREDECESSOR), |best| *best.1);
        let (before, predecessor) = best_up_to(interval.start());
        let total = before + u128::from(weight);
        if total <= best_up_to(interval.end()).0 {
            continue;
        }
        while let Some((&end, &(rival, _))) = frontier.range(interval.end()..).next()
            && rival <= total
        {
            frontier.remove(&end);
        }
        frontier.insert(interval.end(), (total, index));
        predecessors[index] = predecessor;
    }
    trace_back(frontier.values().next_back().map(|&(_, last)| last), &predecessors)
}

fn trace_back(last: Option<usize>, predecessors: &[usize]) -> Vec<usize> {
    let previous = |&index: &usize| Some(predecessors[index]).filter(|&p| p != NO_PREDECESSOR);
    let mut chain: Vec<usize> = std::iter::successors(last, previous).collect();
    chain.reverse();
    chain
}
