//! The one step that reads a source.

use crate::error::GatherError;
use crate::plan::Plan;
use crate::sample::Sample;
use crate::source::Source;
use rayon::prelude::*;
use std::ops::Range;

/// Values asked of a source in one call.
const BATCH: u64 = 1 << 15;

/// Batches in flight at once, which bounds the memory used beside the sample.
const WAVE: u64 = 32;

impl Plan {
    /// Reads every position once, in sorted batches, on the threads of rayon's current pool.
    ///
    /// # Errors
    /// If the source is too short, fails or gives the wrong number of values, or if the values do
    /// not fit in memory.
    pub fn gather<S: Source + ?Sized>(&self, source: &S) -> Result<Sample<S::Value>, GatherError> {
        if let Some(last) = self.spans().next_back().filter(|last| last.end > source.len()) {
            return Err(GatherError::OutOfRange { position: last.end - 1, len: source.len() });
        }
        let reads = self.reads();
        let mut values = Vec::new();
        usize::try_from(reads)
            .ok()
            .and_then(|count| values.try_reserve_exact(count).ok())
            .ok_or(GatherError::OutOfMemory(reads))?;
        if source.layout().is_some() && reads > 0 {
            self.read(source, 0..reads, &mut values)?;
            return Sample::new(self, values);
        }
        let batches = reads.div_ceil(BATCH);
        for first in (0..batches).step_by(WAVE as usize) {
            let wave = (first..batches.min(first + WAVE)).into_par_iter().map(|batch| {
                let mut part = Vec::with_capacity(BATCH.min(reads) as usize);
                self.read(source, batch * BATCH..reads.min((batch + 1) * BATCH), &mut part)?;
                Ok(part)
            });
            for part in wave.collect::<Vec<Result<Vec<S::Value>, GatherError>>>() {
                values.append(&mut part?);
            }
        }
        Sample::new(self, values)
    }

    /// Reads the positions with the given ranks into an empty vector.
    fn read<S: Source + ?Sized>(
        &self,
        source: &S,
        ranks: Range<u64>,
        out: &mut Vec<S::Value>,
    ) -> Result<(), GatherError> {
        let expected = ranks.end - ranks.start;
        source.read(&self.spans_of(ranks).collect::<Vec<Range<u64>>>(), out)?;
        let found = out.len() as u64;
        if found == expected { Ok(()) } else { Err(GatherError::WrongCount { expected, found }) }
    }
}
