//! Reading the indices of all the shards of a column, with the reads in flight together.

use crate::table::{Precedents, Shard};
use crate::{Result, ahead};
use std::ops::Range;
use std::sync::Arc;

/// Surveys the `shards` in order, and returns the bytes that this takes.
pub(super) fn survey(shards: &[Arc<dyn Shard>]) -> Result<u64> {
    let files = shards.chunk_by(|a, b| Arc::ptr_eq(a.file(), b.file()));
    let parts = files.map(|shards| {
        let file = shards[0].file();
        let runs = file.runs(shards.iter().flat_map(|shard| shard.index_extents()).collect());
        let bytes: u64 = runs.iter().map(|run: &Range<u64>| run.end - run.start).sum();
        ((shards, bytes), file.clone(), runs)
    });
    let (mut precedents, mut total) = (Precedents::new(), 0);
    for ((shards, index_bytes), handle) in ahead::announced(parts) {
        let mut handle = handle?;
        total += index_bytes;
        for shard in shards {
            let walked = shard.survey(&mut handle, &mut precedents);
            total += walked.map_err(|error| shard.file().origin.blame(error))?;
        }
    }
    Ok(total)
}
