//! As much of a full pass as a picture needs, kept while it goes by.
//!
//! That is every row if they fit, and else evenly spaced runs of rows. Runs show the disorder
//! between neighbours that single rows would miss.

use crate::error::{Error, Result};
use crate::ranks;
use crate::scene::{Basis, Scene};
use lis_core::{Order, Picture, Sample};
use lis_io::{Chunk, Values};
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

/// A run is long enough to show disorder between neighbours, and short enough that thousands fit.
const RUN_ROWS: u64 = 1024;

/// The values that are kept take a sixteenth of the memory allowed, within these limits.
const BYTES: (u64, u64) = (4 << 20, 32 << 20);

/// This many runs may be kept however large their values are.
const FEWEST_RUNS: usize = 64;

pub(crate) struct Excerpt {
    /// Whether the values mean nothing to a reader, so that the scene has their ranks.
    pub(crate) shows_ranks: bool,
    most_bytes: u64,
    kept: Mutex<Kept>,
}

struct Kept {
    /// Every run whose number is a multiple of this is kept.
    spacing: u64,
    /// Runs and parts of runs, by first row.
    parts: BTreeMap<u64, Chunk>,
    bytes: u64,
}

impl Excerpt {
    pub(crate) fn new(max_memory: u64) -> Self {
        let kept = Mutex::new(Kept { spacing: 1, parts: BTreeMap::new(), bytes: 0 });
        Self { shows_ranks: false, most_bytes: (max_memory / 16).clamp(BYTES.0, BYTES.1), kept }
    }

    /// Takes the chunk that starts at row `first`.
    pub(crate) fn add_chunk(&self, first: u64, chunk: &Chunk) {
        let rows = first..first + chunk.rows() as u64;
        self.add(rows, &chunk.missing, |present| chunk.values.pick(present));
    }

    /// Takes `rows`, in whatever order they come. `missing` counts from their start, and `values`
    /// gives a range of the values that are present.
    pub(crate) fn add(
        &self,
        rows: Range<u64>,
        missing: &[usize],
        values: impl Fn(Range<usize>) -> Values,
    ) {
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        for run in rows.start / RUN_ROWS..rows.end.div_ceil(RUN_ROWS) {
            if !run.is_multiple_of(kept.spacing) {
                continue;
            }
            let offset =
                |run: u64| ((run * RUN_ROWS).clamp(rows.start, rows.end) - rows.start) as usize;
            let (start, end) = (offset(run), offset(run + 1));
            if start == end {
                continue;
            }
            let [before, through] = [start, end].map(|at| missing.partition_point(|&row| row < at));
            let gaps = missing[before..through].iter().map(|row| row - start).collect();
            let part = Chunk::new(values(start - before..end - through), gaps);
            kept.bytes += part.bytes() as u64;
            kept.parts.insert(rows.start + start as u64, part);
            while kept.bytes > self.most_bytes && kept.runs() > FEWEST_RUNS {
                kept.halve();
            }
        }
    }

    /// The scene of the longest chain among the rows kept, out of `n`.
    pub(crate) fn into_scene(self, n: u64, order: Order) -> Result<Scene> {
        let Kept { parts, .. } = self.kept.into_inner().unwrap_or_else(PoisonError::into_inner);
        let (mut all, mut spans) = (Chunk::default(), Vec::new());
        for (first, part) in parts {
            spans.push(first..first + part.rows() as u64);
            if !all.append(part) {
                return Err(Error::Column("--plot cannot draw values that do not compare".into()));
            }
        }
        let plan = ptree::Plan::from_spans(spans);
        let mut keys = vec![None; all.rows()];
        let present = ranks::keys(all.values.clone());
        all.present_rows().zip(&present).for_each(|(at, &key)| keys[at] = Some(key));
        if self.shows_ranks && matches!(all.values, Values::Strings(_)) {
            all.values = Values::Unsigned(present);
        }
        let sample = Sample::new(&plan, keys).map_err(lis_core::Error::from)?;
        let index = |&(row, _): &(u64, Option<u64>)| {
            let kept_before = sample.values_in(0..row).len();
            kept_before - all.missing.partition_point(|&gap| gap < kept_before)
        };
        let picture = Picture::of_sample(&sample, n, order);
        let scene = Scene::new(picture, |points| all.values.pick(points.iter().map(index)));
        let basis = if plan.reads() == n { Basis::Whole } else { Basis::Excerpt(plan.reads()) };
        Ok(Scene { basis, ..scene })
    }
}

impl Kept {
    /// How many runs there are, counted only until that is more than the fewest.
    fn runs(&self) -> usize {
        let next = |&first: &u64| self.parts.range((first / RUN_ROWS + 1) * RUN_ROWS..).next();
        let firsts = std::iter::successors(Some(0), |first| next(first).map(|part| *part.0));
        firsts.take(FEWEST_RUNS + 1).count()
    }

    fn halve(&mut self) {
        self.spacing *= 2;
        self.parts.retain(|first, _| (first / RUN_ROWS).is_multiple_of(self.spacing));
        self.bytes = self.parts.values().map(|part| part.bytes() as u64).sum();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_kept_fits_and_does_not_depend_on_the_order_of_arrival() {
        let (n, piece) = (3_000_000, 5000);
        let scene = |starts: &mut dyn Iterator<Item = u64>| {
            let excerpt = Excerpt::new(0);
            for start in starts.map(|index| index * piece) {
                let rows = (start..start + piece).map(|row| (row % 7 != 0).then_some(3 * row));
                excerpt.add_chunk(start, &Chunk::from_rows(rows, Values::Unsigned));
            }
            excerpt.into_scene(n, Order::Increasing).unwrap()
        };
        let (forwards, backwards) = (scene(&mut (0..n / piece)), scene(&mut (0..n / piece).rev()));
        assert_eq!(forwards.rows, backwards.rows);
        assert!(matches!(forwards.basis, Basis::Excerpt(250_000..=524_288)));
        assert_eq!(
            forwards.values,
            Values::Unsigned(forwards.rows.iter().map(|r| 3 * r).collect())
        );
        assert!(forwards.profile.len() == 64 && forwards.profile.iter().all(|part| part.1 == 1.0));
    }
}
