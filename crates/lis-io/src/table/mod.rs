//! What the binary formats have in common: a file is a table, and a column is a list of shards.

mod cuts;
mod dictionary;
mod limit;

pub(crate) use cuts::{Cuts, Precedents};
pub(crate) use dictionary::look_up;
pub(crate) use limit::Limit;

use crate::disk::{DiskFile, Handle};
use crate::kind::Kind;
use crate::{Chunk, Result, Strings, Values};
use ptree::Layout;
use std::ops::Range;
use std::sync::Arc;

/// A stretch has this many pieces unless a shard says otherwise: 4 MiB of an array, which is enough
/// for a request to a store to spend most of its time on the bytes.
const STRETCH_PIECES: u64 = 16;

/// Stored values, each chunk with the place of its column among those asked for.
pub(crate) type Chunks = Box<dyn Iterator<Item = Result<(usize, Chunk)>> + Send>;

/// One binary file whose header has been read.
pub(crate) trait Table: Send + Sync {
    /// `None` for a pipe.
    fn file(&self) -> Option<&Arc<DiskFile>>;

    fn names(&self) -> Vec<String>;

    /// Unknown for raw values in a pipe.
    fn rows(&self) -> Option<u64>;

    /// Roughly the memory that the header takes.
    fn memory(&self) -> u64;

    /// The type of a column, or why it has no order.
    fn kind(&self, column: usize) -> Result<Kind, String>;

    /// The parts of a column that has a kind, in order. All columns are cut at the same rows. It is
    /// not asked of a pipe.
    fn shards(&self, column: usize) -> Result<Vec<Arc<dyn Shard>>>;

    /// One pass over `columns`, where to read their shards would be slower or, in a pipe, impossible.
    fn pass(&self, _columns: &[usize]) -> Result<Option<Chunks>> {
        Ok(None)
    }

    /// For a column of [ordered categories](Kind::is_ordered): each list of them that the file has,
    /// from the least to the greatest, or `None` if it does not record their order.
    fn categories(&self, _column: usize) -> Result<Option<Vec<Strings>>> {
        Ok(None)
    }

    /// If this sequence may as well be a table of one row, or of none: that table.
    fn as_row(&self) -> Option<Arc<dyn Table>> {
        None
    }
}

/// Consecutive rows of one column in one file. Rows count from the start of the shard.
pub(crate) trait Shard: Send + Sync {
    fn file(&self) -> &Arc<DiskFile>;

    fn rows(&self) -> u64;

    /// The bytes of the indices that [`survey`](Self::survey) would read.
    fn index_extents(&self) -> Vec<Range<u64>> {
        Vec::new()
    }

    /// Learns where the pages are, before the first [`lay_out`](Self::lay_out). Shards are surveyed
    /// in order. Returns the bytes that this took, other than those of the indices.
    fn survey(&self, _handle: &mut Handle, _precedents: &mut Precedents) -> Result<u64> {
        Ok(0)
    }

    /// What makes samples of the surveyed shard poor or dear, and how to write it better.
    fn advice(&self) -> Option<String> {
        None
    }

    /// Adds the shard's rows to the end of `layout`.
    fn lay_out(&self, layout: &mut Layout);

    /// The bytes that reading the sorted `spans` touches.
    fn extents(&self, spans: &[Range<u64>]) -> Vec<Range<u64>>;

    /// How many rows a pass does best to read at a time.
    fn piece_rows(&self) -> u64;

    /// How many rows a pass over a remote file does best to ask for at a time: whole pieces.
    fn stretch_rows(&self) -> u64 {
        STRETCH_PIECES * self.piece_rows()
    }

    /// The least and greatest stored values by the file's own account, if it gives one.
    fn extremes(&self) -> Values {
        Values::default()
    }

    /// Stretches of rows, in order, each with the two values that the file claims it lies between.
    fn claims(&self) -> Vec<(Range<u64>, Values)> {
        Vec::new()
    }

    /// The most rows that start at one position, if its positions are not rows.
    fn most_rows_per_position(&self) -> Option<u64> {
        None
    }

    /// Whether [`extents`](Self::extents) of the sorted `spans` is as narrow as it need be.
    fn is_located(&self, _spans: &[Range<u64>]) -> bool {
        true
    }

    /// Reads what it takes to make that so.
    fn locate(&self, _spans: &[Range<u64>]) -> Result<()> {
        Ok(())
    }

    /// A reader for a pass.
    fn cursor(self: Arc<Self>, handle: Handle) -> Result<Box<dyn Cursor>>;

    /// A reader for a sample. Unlike a pass, it may rely on an index.
    fn sampler(self: Arc<Self>, handle: Handle) -> Result<Box<dyn Cursor>> {
        self.cursor(handle)
    }
}

/// Reads a shard. It is quickest going forwards.
pub(crate) trait Cursor: Send {
    /// The stored values of the sorted `spans`.
    fn read(&mut self, spans: &[Range<u64>]) -> Result<Chunk>;

    /// If positions are not rows: the position of each row in the latest read, ascending.
    fn row_starts(&mut self) -> Vec<u64> {
        Vec::new()
    }
}
