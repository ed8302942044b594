//! An IPC file or stream as a table.

use super::batch::{Array, Batch};
use super::cells::damaged;
use super::dictionary::Dictionaries;
use super::message;
use super::schema::{Leaf, Position, Schema};
use super::shard::BatchShard;
use super::types::ValueType;
use crate::disk::{Access, DiskFile};
use crate::kind::Kind;
use crate::origin::Origin;
use crate::table::{Limit, Shard, Table};
use crate::{Error, Result, Strings, Values};
use std::sync::Arc;

/// A file is a stream between two of these, with a footer that lists its messages before the second.
pub(crate) const FILE_MAGIC: &[u8] = b"ARROW1";

/// Entries for a dictionary.
struct Entries {
    id: i64,
    /// Whether they are added to those before, or replace them.
    is_addition: bool,
    /// How many batches of rows come before them.
    after: usize,
    batch: Batch,
}

pub(crate) struct ArrowFile {
    file: Arc<DiskFile>,
    leaves: Vec<Leaf>,
    batches: Vec<Batch>,
    entries: Vec<Entries>,
    memory: u64,
    limit: Limit,
}

impl ArrowFile {
    /// Reads the metadata of every batch, which alone tells its rows. A pipe is first copied to a
    /// temporary file.
    pub(crate) fn open(origin: &Origin, limit: Limit) -> Result<Self> {
        let file = DiskFile::new(origin.spooled()?)?;
        let start =
            file.open(Access::Scattered)?.slice(0..file.len.min(FILE_MAGIC.len() as u64))?;
        if start == FILE_MAGIC {
            Self::from_footer(file, limit)
        } else {
            Self::from_stream(file, limit)
        }
    }

    fn new(file: Arc<DiskFile>, Schema { leaves, memory, .. }: Schema, limit: Limit) -> Self {
        Self { file, leaves, batches: Vec::new(), entries: Vec::new(), memory, limit }
    }

    fn from_footer(file: Arc<DiskFile>, limit: Limit) -> Result<Self> {
        let mut handle = file.open(Access::Scattered)?;
        let end = file.len.saturating_sub(4 + FILE_MAGIC.len() as u64);
        let tail = handle.slice(end..file.len)?;
        let length = tail.strip_suffix(FILE_MAGIC).and_then(<[u8]>::first_chunk);
        let length = length.map(|&length| u32::from_le_bytes(length).into()).filter(|&n| n <= end);
        let length = length.ok_or_else(|| damaged("it is cut off: the footer is missing"))?;
        limit.check("the footer", length)?;
        let footer = handle.slice(end - length..end)?;
        let footer =
            arrow_ipc::root_as_footer(&footer).map_err(|_| damaged("its footer is invalid"))?;
        let mut table = Self::new(file.clone(), Schema::new(footer.schema(), limit)?, limit);
        // In a file, the dictionaries hold for all the rows wherever they lie.
        for blocks in [footer.dictionaries(), footer.recordBatches()].into_iter().flatten() {
            let extent = |block: &arrow_ipc::Block| {
                let start = u64::try_from(block.offset()).ok()?;
                Some(start..start + u64::try_from(block.metaDataLength()).ok()?)
                    .filter(|e| e.end <= end)
            };
            let extents = blocks.iter().map(extent).collect::<Option<Vec<_>>>();
            let extents =
                extents.ok_or_else(|| damaged("a batch lies past the end of the file"))?;
            let mut handle = file.announce(extents.clone())?;
            for extent in extents {
                let (framed, body) = message::read(&mut handle, extent.start, limit)?;
                table.add(&framed.unwrap_or_default(), body)?;
            }
        }
        Ok(table)
    }

    fn from_stream(file: Arc<DiskFile>, limit: Limit) -> Result<Self> {
        // Each message tells where the next is. In a store, reading on beats a round trip for each.
        let access = if file.origin.is_remote() { Access::Sequential } else { Access::Scattered };
        let mut handle = file.open(access)?;
        let (framed, mut next) = message::read(&mut handle, 0, limit)?;
        let schema = Schema::from_message(&framed.unwrap_or_default(), limit)?;
        let mut table = Self::new(file, schema, limit);
        while next < table.file.len {
            next = match message::read(&mut handle, next, limit)? {
                (Some(framed), body) => table.add(&framed, body)?,
                (None, end) if end == table.file.len => end,
                (None, _) => return Err(damaged("more data follows the end of the stream")),
            };
        }
        Ok(table)
    }

    /// Takes in a message whose body begins at `start`, and returns where that ends.
    fn add(&mut self, framed: &[u8], start: u64) -> Result<u64> {
        let message = message::parse_framed(framed)?;
        let length = u64::try_from(message.bodyLength()).ok();
        let body = length.map(|length| start..start + length).filter(|b| b.end <= self.file.len);
        let body = body.ok_or_else(|| damaged("it is cut off within a batch"))?;
        let entries = message.header_as_dictionary_batch();
        let stated = entries.map_or_else(|| message.header_as_record_batch(), |e| e.data());
        let batch = Batch::new(stated.ok_or_else(|| damaged("a message holds no rows"))?, &body)?;
        // A footer may list one message many times, so all its bytes count each time.
        self.memory += batch.memory().max(framed.len() as u64);
        self.limit.check("the list of batches", self.memory)?;
        match entries {
            Some(entries) => {
                let (id, is_addition, after) =
                    (entries.id(), entries.isDelta(), self.batches.len());
                self.entries.push(Entries { id, is_addition, after, batch });
            }
            None => self.batches.push(batch),
        }
        Ok(body.end)
    }

    fn value_type(&self, column: usize) -> Result<&ValueType> {
        self.leaves[column].value_type.as_ref().map_err(|why| Error::Unsupported(why.clone()))
    }

    /// A column's dictionaries, and the first batch of rows that each is for.
    fn dictionaries(&self, column: usize, id: i64) -> Result<(Dictionaries, Vec<usize>)> {
        let (mut versions, mut firsts): (Vec<Vec<Array>>, _) = (Vec::new(), Vec::new());
        for entries in self.entries.iter().filter(|entries| entries.id == id) {
            let array =
                entries.batch.array(&self.value_type(column)?.cells, &[Position::default()])?;
            match versions.last_mut().filter(|_| entries.is_addition) {
                Some(last) => last.push(array),
                None => {
                    versions.push(vec![array]);
                    firsts.push(entries.after);
                }
            }
        }
        Ok((Dictionaries::new(self.file.clone(), versions, self.limit), firsts))
    }
}

impl Table for ArrowFile {
    fn file(&self) -> Option<&Arc<DiskFile>> {
        Some(&self.file)
    }

    fn names(&self) -> Vec<String> {
        self.leaves.iter().map(|leaf| leaf.name.clone()).collect()
    }

    fn rows(&self) -> Option<u64> {
        Some(self.batches.iter().fold(0, |rows, batch| batch.rows.saturating_add(rows)))
    }

    fn memory(&self) -> u64 {
        self.memory
    }

    fn kind(&self, column: usize) -> Result<Kind, String> {
        let leaf = &self.leaves[column];
        Ok(Kind { is_ordered: leaf.is_ordered(), ..leaf.value_type.clone()?.kind })
    }

    fn shards(&self, column: usize) -> Result<Vec<Arc<dyn Shard>>> {
        let leaf = &self.leaves[column];
        let (mut cells, mut coded) = (&self.value_type(column)?.cells, None);
        if let Some(coding) = &leaf.coding {
            let (dictionaries, firsts) = self.dictionaries(column, coding.id)?;
            (cells, coded) = (&coding.indices, Some((Arc::new(dictionaries), firsts)));
        }
        let shard = |(index, batch): (usize, &Batch)| {
            let dictionary = coded.as_ref().map(|(all, firsts)| {
                (all.clone(), firsts.partition_point(|&first| first <= index).wrapping_sub(1))
            });
            let (file, array) = (self.file.clone(), batch.array(cells, &leaf.path)?);
            Ok(Arc::new(BatchShard { file, array, dictionary, limit: self.limit }) as _)
        };
        self.batches.iter().enumerate().filter(|(_, batch)| batch.rows > 0).map(shard).collect()
    }

    fn categories(&self, column: usize) -> Result<Option<Vec<Strings>>> {
        let leaf = &self.leaves[column];
        let Some(coding) = leaf.coding.as_ref().filter(|_| leaf.categories.is_none()) else {
            return Ok(leaf.categories.clone().map(|listed| vec![listed]));
        };
        let (dictionaries, firsts) = self.dictionaries(column, coding.id)?;
        let mut lists: Vec<Strings> = Vec::new();
        for version in 0..firsts.len() {
            if let Values::Strings(list) = &dictionaries.entries(version)?.values
                && lists.last() != Some(list)
            {
                lists.push(list.clone());
            }
        }
        Ok(Some(lists))
    }
}
