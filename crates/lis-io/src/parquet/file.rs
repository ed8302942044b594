//! A Parquet file as a table.

use super::chunk::ColumnChunk;
use super::fault::damaged;
use super::shard::ChunkShard;
use super::types::{self, Decoding};
use super::{footer, page};
use crate::arrow::{Leaf, Schema};
use crate::disk::DiskFile;
use crate::kind::Kind;
use crate::origin::Origin;
use crate::table::{Limit, Shard, Table};
use crate::{Error, Result, Strings, Values, ahead};
use base64::Engine;
use parquet::file::metadata::{ColumnChunkMetaData, ParquetMetaData};
use std::collections::HashMap;
use std::sync::Arc;

pub(crate) struct ParquetFile {
    file: Arc<DiskFile>,
    metadata: ParquetMetaData,
    rows: u64,
    /// The columns' Arrow types by name, if the writer left its schema in the footer.
    stated: HashMap<String, Leaf>,
    limit: Limit,
}

impl ParquetFile {
    /// The footer comes last, so a pipe is first copied to a temporary file.
    pub(crate) fn open(origin: &Origin, limit: Limit) -> Result<Self> {
        let file = DiskFile::new(origin.spooled()?)?;
        let metadata = footer::read(&file, limit)?;
        let rows = metadata
            .row_groups()
            .iter()
            .try_fold(0u64, |rows, group| rows.checked_add(group.num_rows().try_into().ok()?));
        let rows = rows.ok_or_else(|| damaged("a row group has an impossible length"))?;
        let leaves = arrow_schema(&metadata, limit).into_iter().flat_map(|schema| schema.leaves);
        let stated = leaves.map(|leaf| (leaf.name.clone(), leaf)).collect();
        Ok(Self { file, metadata, rows, stated, limit })
    }

    fn stated(&self, column: usize) -> Option<&Leaf> {
        self.stated
            .get(&self.metadata.file_metadata().schema_descr().column(column).path().string())
    }

    fn classify(&self, column: usize) -> Result<(Decoding, Kind), String> {
        let stated = self.stated(column);
        let column = self.metadata.file_metadata().schema_descr().column(column);
        let (decoding, kind) =
            types::classify(&column, stated.and_then(|leaf| leaf.value_type.as_ref().ok()))?;
        Ok((decoding, Kind { is_ordered: stated.is_some_and(Leaf::is_ordered), ..kind }))
    }

    fn writer(&self) -> &str {
        self.metadata.file_metadata().created_by().unwrap_or_default()
    }

    fn chunks(&self, column: usize) -> Result<Vec<(ColumnChunk, &ColumnChunkMetaData)>> {
        let (decoding, _) = self.classify(column).map_err(Error::Unsupported)?;
        let mut chunks = Vec::new();
        for group in self.metadata.row_groups().iter().filter(|group| group.num_rows() > 0) {
            let metadata =
                group.columns().get(column).ok_or_else(|| damaged("a column is missing"))?;
            let rows = group.num_rows() as u64;
            let chunk = ColumnChunk::new(&self.file, metadata, rows, decoding.clone(), self.limit)?;
            chunks.push((chunk, metadata));
        }
        Ok(chunks)
    }
}

impl Table for ParquetFile {
    fn file(&self) -> Option<&Arc<DiskFile>> {
        Some(&self.file)
    }

    fn names(&self) -> Vec<String> {
        let columns = self.metadata.file_metadata().schema_descr().columns();
        columns.iter().map(|column| column.path().string()).collect()
    }

    fn rows(&self) -> Option<u64> {
        Some(self.rows)
    }

    fn memory(&self) -> u64 {
        (self.metadata.memory_size() + self.stated.len() * size_of::<Leaf>()) as u64
    }

    fn kind(&self, column: usize) -> Result<Kind, String> {
        self.classify(column).map(|(_, kind)| kind)
    }

    fn shards(&self, column: usize) -> Result<Vec<Arc<dyn Shard>>> {
        let writer: Arc<str> = self.writer().into();
        let shard =
            |(chunk, metadata)| Arc::new(ChunkShard::new(chunk, metadata, writer.clone())) as _;
        Ok(self.chunks(column)?.into_iter().map(shard).collect())
    }

    fn categories(&self, column: usize) -> Result<Option<Vec<Strings>>> {
        if let Some(listed) = self.stated(column).and_then(|leaf| leaf.categories.clone()) {
            return Ok(Some(vec![listed]));
        }
        // Arrow's C++ writer keeps the categories, in order, as each chunk's dictionary. Others fill
        // that as the values come.
        if !self.writer().starts_with("parquet-cpp") {
            return Ok(None);
        }
        let parts = self.chunks(column)?.into_iter().map(|(chunk, metadata)| {
            let first_page =
                (metadata.data_page_offset() as u64).clamp(chunk.bytes.start, chunk.bytes.end);
            let dictionary = std::iter::once(chunk.bytes.start..first_page).collect();
            (chunk, self.file.clone(), dictionary)
        });
        let mut lists: Vec<Strings> = Vec::new();
        for (chunk, handle) in ahead::announced(parts) {
            let Some(Values::Strings(list)) = page::dictionary(&chunk, &mut handle?)? else {
                return Ok(None);
            };
            if lists.last() != Some(&list) {
                lists.push(list);
            }
        }
        Ok(Some(lists))
    }
}

/// The schema that writers of Arrow tables add. The file can be read without it, so one that is
/// damaged counts as none.
fn arrow_schema(metadata: &ParquetMetaData, limit: Limit) -> Option<Schema> {
    let pairs = metadata.file_metadata().key_value_metadata()?;
    let text = pairs.iter().find(|pair| pair.key == "ARROW:schema")?.value.as_ref()?;
    Schema::from_message(&base64::engine::general_purpose::STANDARD.decode(text).ok()?, limit).ok()
}
