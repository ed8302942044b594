//! What the binary formats have in common: a file is a table, and a column is a list of shards.

use crate::disk::{DiskFile, Handle};
use crate::kind::Kind;
use crate::{Chunk, Error, Result, Selection, Values, escape};
use ptree::Layout;
use std::ops::Range;
use std::sync::Arc;

/// Stored values, each chunk with the place of its column among those asked for.
pub(crate) type Chunks = Box<dyn Iterator<Item = Result<(usize, Chunk)>> + Send>;

/// One binary file whose header has been read.
pub(crate) trait Table {
    fn names(&self) -> Vec<String>;

    /// The type of a column, or why it has no order.
    fn kind(&self, column: usize) -> Result<Kind, String>;

    /// One pass over `columns`, all of which have a kind.
    fn into_chunks(self: Box<Self>, columns: &[usize]) -> Result<Chunks>;

    /// The parts of a column that has a kind, in order, or `None` for a pipe.
    fn shards(&self, column: usize) -> Result<Option<Vec<Arc<dyn Shard>>>>;
}

/// Consecutive rows of one column in one file. Rows count from the start of the shard.
pub(crate) trait Shard: Send + Sync {
    fn file(&self) -> &Arc<DiskFile>;

    fn rows(&self) -> u64;

    /// Adds the shard's rows to the end of `layout`.
    fn lay_out(&self, layout: &mut Layout);

    /// The bytes that reading the sorted `spans` touches.
    fn extents(&self, spans: &[Range<u64>]) -> Vec<Range<u64>>;

    /// How many rows a pass does best to read at a time.
    fn piece_rows(&self) -> u64;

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

/// The selected columns, as the first file of an input has them.
pub(crate) struct Schema {
    pub(crate) names: Vec<String>,
    pub(crate) kinds: Vec<Kind>,
    /// Where they are in the first file.
    indices: Vec<usize>,
    /// All the columns of the first file.
    all_names: Vec<String>,
    by_name: bool,
}

impl Schema {
    /// [`Selection::All`] leaves out the columns that have no order, unless that is all of them.
    pub(crate) fn new(first: &dyn Table, selection: &Selection) -> Result<Self> {
        let all_names = first.names();
        let mut indices = selection.resolve(&all_names)?;
        if indices.is_empty() {
            return Err(Error::Unsupported("there are no columns".into()));
        }
        if *selection == Selection::All && indices.iter().any(|&column| first.kind(column).is_ok())
        {
            indices.retain(|&column| first.kind(column).is_ok());
        }
        let names: Vec<String> = indices.iter().map(|&column| all_names[column].clone()).collect();
        let kinds = indices.iter().zip(&names).map(|(&column, name)| kind(first, column, name));
        let kinds = kinds.collect::<Result<_>>()?;
        let by_name = matches!(selection, Selection::Named(_) | Selection::FirstOf(_));
        Ok(Self { names, kinds, indices, all_names, by_name })
    }

    /// Where the selected columns are in any file of the input, and their kinds there.
    pub(crate) fn locate(&self, table: &dyn Table) -> Result<Vec<(usize, Kind)>> {
        let names = table.names();
        if !self.by_name && names.len() != self.all_names.len() {
            return Err(Error::Malformed(format!(
                "this file has {} columns and the first has {}; choose one with --column",
                names.len(),
                self.all_names.len()
            )));
        }
        let same_columns = names == self.all_names;
        let locate = |slot: usize| {
            let (name, first) = (&self.names[slot], &self.kinds[slot]);
            let column = if same_columns {
                self.indices[slot]
            } else {
                names.iter().position(|other| other == name).ok_or_else(|| {
                    Error::UnknownColumn { wanted: name.clone(), columns: names.clone() }
                })?
            };
            let kind = kind(table, column, name)?;
            if !kind.compares_with(first) {
                return Err(Error::Unsupported(format!(
                    "column \"{}\" holds {} here but {} in the first file",
                    escape(name),
                    kind.description,
                    first.description
                )));
            }
            Ok((column, kind))
        };
        (0..self.names.len()).map(locate).collect()
    }
}

fn kind(table: &dyn Table, column: usize, name: &str) -> Result<Kind> {
    table
        .kind(column)
        .map_err(|why| Error::Unsupported(escape(&format!("column \"{name}\": {why}"))))
}
