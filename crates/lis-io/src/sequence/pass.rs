//! One pass over the selected columns of all the files, with the columns side by side.

use super::constant::repeat;
use super::files::Files;
use super::schema::Schema;
use super::selected::Part;
use crate::ahead::AT_ONCE;
use crate::disk::{Access, Handle};
use crate::table::{Chunks, Shard};
use crate::{Chunk, Error, Result, Selection, Stream};
use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

/// The most rows in a chunk: 256 KiB of numbers, which a core's cache holds.
const CHUNK_ROWS: u64 = 1 << 15;
/// What a column holds while it is read, at most, as most writers cut it: a page and a dictionary of
/// 1 MiB, each as stored and as decoded.
const COLUMN_BYTES: u64 = 4 << 20;
/// Each also holds a handle, so no more than this many are read side by side.
const MOST_SIDE_BY_SIDE: u64 = 64;

pub(super) struct Pass {
    files: Arc<Files>,
    schema: Arc<Schema>,
    names: Vec<String>,
    /// This many columns of a row group are read side by side, and then the next so many.
    width: usize,
    /// The next file to plan, and the planned work that has not begun.
    next_file: usize,
    planned: VecDeque<Work>,
    /// How many of those have been announced, and their bytes that are in flight.
    announced: usize,
    bytes_ahead: u64,
    current: Option<Running>,
}

/// Some rows of some columns of one file.
struct Work {
    file: usize,
    /// The column whose rows the file's constant columns keep up with.
    leader: usize,
    source: Source,
}

enum Source {
    Chunks(Chunks),
    /// Shards of the same rows, each with its column and, once announced, its handle.
    Shards(Vec<(usize, Arc<dyn Shard>, Option<Handle>)>),
}

struct Running {
    file: usize,
    leader: usize,
    chunks: Chunks,
    /// The columns still to be brought level with the leader if they are constant, and by how much.
    followers: Range<usize>,
    rows: usize,
}

impl Pass {
    pub(super) fn new(files: Arc<Files>, schema: Arc<Schema>, selection: &Selection) -> Self {
        // Columns that were asked for by name are put together again, so they have to keep in step.
        let memory = if *selection == Selection::All { files.limit.bytes() } else { u64::MAX };
        let width = (memory / COLUMN_BYTES).clamp(1, MOST_SIDE_BY_SIDE) as usize;
        let names = schema.columns.iter().map(|column| column.name.clone()).collect();
        let (planned, current) = Default::default();
        Self {
            files,
            schema,
            names,
            width,
            next_file: 0,
            planned,
            announced: 0,
            bytes_ahead: 0,
            current,
        }
    }

    fn plan(&mut self, file: usize) -> Result<()> {
        let table = self.schema.view(self.files.table(file)?);
        let parts = self.schema.columns.iter().map(|column| &column.parts[file]).enumerate();
        let stored = parts.filter_map(|(slot, part)| match *part {
            Part::Stored { column, .. } => Some((slot, column)),
            Part::Constant { .. } => None,
        });
        let (slots, columns): (Vec<usize>, Vec<usize>) = stored.unzip();
        let leader = slots.first().copied().unwrap_or(0);
        let mut add = |source| self.planned.push_back(Work { file, leader, source });
        if let Part::Constant { value, .. } = self.schema.columns[leader].parts[file].clone() {
            let why = "raw values in a pipe do not have this column";
            let rows = table.rows().ok_or_else(|| Error::Unsupported(why.into()))?;
            let chunk = move |rows: Range<u64>| Ok((leader, repeat(&value, rows.count())?));
            add(Source::Chunks(Box::new(pieces(rows, CHUNK_ROWS).map(chunk))));
        } else if let Some(chunks) = table.pass(&columns)? {
            let placed = move |(index, chunk): (usize, Chunk)| (slots[index], chunk);
            add(Source::Chunks(Box::new(chunks.map(move |next| next.map(&placed)))));
        } else {
            let shards = columns.iter().map(|&column| table.shards(column));
            let shards = shards.collect::<Result<Vec<_>>>()?;
            for group in 0..shards[0].len() {
                for (slots, shards) in slots.chunks(self.width).zip(shards.chunks(self.width)) {
                    let set =
                        slots.iter().zip(shards).map(|(&s, all)| (s, all[group].clone(), None));
                    add(Source::Shards(set.collect()));
                }
            }
        }
        Ok(())
    }

    /// Plans files until there is work. In a store, also starts the reads of what follows it.
    fn look_ahead(&mut self) -> Result<()> {
        loop {
            if self.announced == self.planned.len() {
                let file = self.next_file;
                if file == self.files.len() {
                    return Ok(());
                }
                self.next_file += 1;
                self.plan(file).map_err(|error| self.files.origin(file).blame(error))?;
                continue;
            }
            let Work { file, source, .. } = &mut self.planned[self.announced];
            let origin = self.files.origin(*file);
            let is_far = self.announced >= AT_ONCE || self.bytes_ahead >= origin.read_ahead();
            let (Source::Shards(shards), true) = (source, origin.is_remote() && !is_far) else {
                return Ok(());
            };
            for (_, shard, handle) in shards {
                let extents = shard.extents(&[Range { start: 0, end: shard.rows() }]);
                let announced = shard.file().announce(extents).map_err(|e| origin.blame(e))?;
                self.bytes_ahead += handle.insert(announced).bytes_ahead();
            }
            self.announced += 1;
        }
    }

    fn start_next(&mut self) -> Result<Option<Running>> {
        self.look_ahead()?;
        let Some(Work { file, leader, source }) = self.planned.pop_front() else { return Ok(None) };
        self.announced = self.announced.saturating_sub(1);
        let chunks = match source {
            Source::Chunks(chunks) => chunks,
            Source::Shards(shards) => {
                self.bytes_ahead -=
                    shards.iter().flat_map(|s| &s.2).map(Handle::bytes_ahead).sum::<u64>();
                side_by_side(shards).map_err(|error| self.files.origin(file).blame(error))?
            }
        };
        Ok(Some(Running { file, leader, chunks, followers: 0..0, rows: 0 }))
    }
}

impl Running {
    fn next_chunk(&mut self, schema: &Schema) -> Result<Option<(usize, Chunk)>> {
        let part = |slot: usize| &schema.columns[slot].parts[self.file];
        let follower = self.followers.find_map(|slot| match part(slot) {
            Part::Constant { value, .. } if slot != self.leader => Some((slot, value)),
            _ => None,
        });
        let (slot, chunk) = match follower {
            Some((slot, value)) => (slot, repeat(value, self.rows)?),
            None => match self.chunks.next() {
                Some(next) => next?,
                None => return Ok(None),
            },
        };
        if slot == self.leader {
            (self.followers, self.rows) = (0..schema.columns.len(), chunk.rows());
        }
        let kind = &schema.columns[slot].kinds[part(slot).kind()];
        Ok(Some((slot, kind.interpret(kind.rank(chunk)?))))
    }
}

/// A piece of each of `shards` in turn, and then the next piece of each.
fn side_by_side(shards: Vec<(usize, Arc<dyn Shard>, Option<Handle>)>) -> Result<Chunks> {
    let size = shards.iter().map(|(_, shard, _)| shard.piece_rows()).fold(CHUNK_ROWS, u64::min);
    let (rows, count, mut cursors) = (shards[0].1.rows(), shards.len(), Vec::new());
    for (slot, shard, handle) in shards {
        let handle = handle.map_or_else(|| shard.file().open(Access::Sequential), Ok)?;
        cursors.push((slot, shard.cursor(handle)?));
    }
    let turns = pieces(rows, size).flat_map(move |rows| (0..count).map(move |i| (i, rows.clone())));
    Ok(Box::new(turns.map(move |(index, rows)| {
        let (slot, cursor) = &mut cursors[index];
        Ok((*slot, cursor.read(&[rows])?))
    })))
}

fn pieces(rows: u64, size: u64) -> impl Iterator<Item = Range<u64>> {
    (0..rows).step_by(size as usize).map(move |start| start..rows.min(start + size))
}

impl Stream for Pass {
    fn columns(&self) -> &[String] {
        &self.names
    }

    fn next_chunk(&mut self) -> Result<Option<(usize, Chunk)>> {
        loop {
            if let Some(current) = &mut self.current {
                let next = current.next_chunk(&self.schema);
                if !matches!(next, Ok(None)) {
                    return next.map_err(|error| self.files.origin(current.file).blame(error));
                }
            }
            // The pages of the finished work are freed before those of the next are read.
            self.current = None;
            self.current = self.start_next()?;
            if self.current.is_none() {
                return Ok(None);
            }
        }
    }

    fn describe(&self, column: usize) -> String {
        self.schema.columns[column].kinds[0].description.clone()
    }

    fn notes(&self) -> Vec<String> {
        let of_columns = self.schema.columns.iter().flat_map(|column| &column.notes);
        self.schema.notes.iter().chain(of_columns).cloned().collect()
    }
}
