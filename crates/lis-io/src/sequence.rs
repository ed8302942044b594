//! Several binary files as one stream.

use crate::format::Format;
use crate::kind::Kind;
use crate::origin::Origin;
use crate::table::{Chunks, Schema, Table};
use crate::{Chunk, Column, Meter, Result, Selection, Stream};

/// The binary files of an input.
pub(crate) struct Tables {
    files: Vec<(Origin, Format)>,
    meter: Meter,
}

impl Tables {
    /// There is at least one file. None is opened yet.
    pub(crate) fn new(
        files: Vec<(Origin, Format)>,
        _max_memory: Option<u64>,
        meter: Meter,
    ) -> Self {
        Self { files, meter }
    }

    /// One pass over the selected columns.
    pub(crate) fn stream(&self, selection: &Selection) -> Result<Box<dyn Stream>> {
        Ok(Box::new(Sequence::open(self.files.clone(), selection)?))
    }

    /// The selected columns, or `None` if only a stream can read them.
    pub(crate) fn columns(&self, selection: &Selection) -> Result<Option<Vec<Column>>> {
        if self.files.iter().any(|file| file.0.is_pipe()) {
            return Ok(None);
        }
        Column::open_all(self.files.iter().map(|file| (&file.0, &file.1)), selection, &self.meter)
    }
}

/// Only the file being read is open.
pub(crate) struct Sequence {
    schema: Schema,
    current: Current,
    rest: std::vec::IntoIter<(Origin, Format)>,
}

struct Current {
    origin: Origin,
    kinds: Vec<Kind>,
    chunks: Chunks,
}

impl Sequence {
    /// There is at least one file.
    pub(crate) fn open(files: Vec<(Origin, Format)>, selection: &Selection) -> Result<Self> {
        let mut rest = files.into_iter();
        let (origin, format) = rest.next().expect("an input has a file");
        let table = format.open(&origin)?;
        let schema = Schema::new(&*table, selection).map_err(|error| origin.blame(error))?;
        Ok(Self { current: Current::start(origin, table, &schema)?, schema, rest })
    }
}

impl Current {
    fn start(origin: Origin, table: Box<dyn Table>, schema: &Schema) -> Result<Self> {
        let located = schema.locate(&*table).map_err(|error| origin.blame(error))?;
        let (columns, kinds): (Vec<_>, _) = located.into_iter().unzip();
        let chunks = table.into_chunks(&columns).map_err(|error| origin.blame(error))?;
        Ok(Self { origin, kinds, chunks })
    }
}

impl Stream for Sequence {
    fn columns(&self) -> &[String] {
        &self.schema.names
    }

    fn next_chunk(&mut self) -> Result<Option<(usize, Chunk)>> {
        loop {
            if let Some(next) = self.current.chunks.next() {
                let (column, chunk) = next.map_err(|error| self.current.origin.blame(error))?;
                return Ok(Some((column, self.current.kinds[column].interpret(chunk))));
            }
            let Some((origin, format)) = self.rest.next() else { return Ok(None) };
            let table = format.open(&origin)?;
            self.current = Current::start(origin, table, &self.schema)?;
        }
    }

    fn describe(&self, column: usize) -> String {
        self.schema.kinds[column].description.clone()
    }
}
