//! Several binary files as one sequence of rows.

mod categories;
mod choice;
mod constant;
mod files;
mod partition;
mod pass;
mod schema;
mod selected;

use crate::format::Format;
use crate::origin::Origin;
use crate::table::{Limit, Shard, Table};
use crate::{Column, Meter, Result, Selection, Stream};
use constant::Constant;
use files::Files;
use pass::Pass;
use schema::Schema;
use selected::{Part, Selected};
use std::sync::{Arc, Mutex, PoisonError};

/// The binary files of an input.
pub(crate) struct Tables {
    files: Arc<Files>,
    opened: Mutex<Opened>,
    meter: Meter,
}

struct Opened {
    /// The latest selection and its columns, so that a pass after a sample finds them at once.
    latest: Option<(Selection, Arc<Schema>)>,
    /// The bytes read to find columns. Leaving out all others keeps a plan from depending on what
    /// was read before it.
    header_bytes: u64,
}

impl Tables {
    /// There is at least one file. None is opened yet.
    pub(crate) fn new(files: Vec<(Origin, Format)>, max_memory: Option<u64>, meter: Meter) -> Self {
        let files = Arc::new(Files::new(files, Limit::new(max_memory)));
        Self {
            files,
            opened: Mutex::new(Opened { latest: None, header_bytes: meter.bytes() }),
            meter,
        }
    }

    /// One pass over the selected columns.
    pub(crate) fn stream(&self, selection: &Selection) -> Result<Box<dyn Stream>> {
        Ok(Box::new(Pass::new(self.files.clone(), self.schema(selection)?.0, selection)))
    }

    /// The selected columns, or `None` if only a stream can read them.
    pub(crate) fn columns(&self, selection: &Selection) -> Result<Option<Vec<Column>>> {
        if self.files.has_pipe() {
            return Ok(None);
        }
        let (schema, header_bytes) = self.schema(selection)?;
        if !schema.columns.iter().all(Selected::is_stored_alike) {
            return Ok(None);
        }
        let by_file = self.files.each(0..self.files.len(), |file, table| {
            let table = schema.view(table);
            schema
                .columns
                .iter()
                .map(|column| shards(column, file, &*table))
                .collect::<Result<Vec<_>>>()
        })?;
        let mut by_column = vec![Vec::new(); schema.columns.len()];
        for shards in by_file {
            by_column.iter_mut().zip(shards).for_each(|(all, more)| all.extend(more));
        }
        let column = |(selected, shards): (&Selected, _)| {
            let column =
                Column::new(selected.name.clone(), selected.kinds[0].clone(), shards, &self.meter)?;
            let notes = schema.notes.iter().chain(&selected.notes).cloned();
            Ok(Some(column.with_overhead(header_bytes).with_notes(notes)))
        };
        schema.columns.iter().zip(by_column).map(column).collect()
    }

    /// The selected columns, and the bytes of headers that have been read.
    fn schema(&self, selection: &Selection) -> Result<(Arc<Schema>, u64)> {
        let mut opened = self.opened.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, schema)) = opened.latest.as_ref().filter(|latest| latest.0 == *selection) {
            return Ok((schema.clone(), opened.header_bytes));
        }
        let before = self.meter.bytes();
        let schema = Schema::new(&self.files, selection).map(Arc::new);
        opened.header_bytes += self.meter.bytes() - before;
        let schema = schema?;
        opened.latest = Some((selection.clone(), schema.clone()));
        Ok((schema, opened.header_bytes))
    }
}

/// The shards that one file has of a column.
fn shards(column: &Selected, file: usize, table: &dyn Table) -> Result<Vec<Arc<dyn Shard>>> {
    match (&column.parts[file], table.file(), table.rows()) {
        (&Part::Stored { column, .. }, ..) => table.shards(column),
        (Part::Constant { value, .. }, Some(file), Some(rows)) => {
            Ok(vec![Arc::new(Constant { file: file.clone(), rows, value: value.clone() })])
        }
        (Part::Constant { .. }, ..) => unreachable!("only a pipe has no file or no known length"),
    }
}
