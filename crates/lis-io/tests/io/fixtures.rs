//! Making binary files, and reading them in every way there is.

use arrow_array::{ArrayRef, RecordBatch};
use arrow_ipc::writer::{FileWriter, IpcWriteOptions, StreamWriter};
use lis_io::{Chunk, Column, Input, Options, Result, Selection};
use parquet::data_type::DataType;
use parquet::file::properties::{EnabledStatistics, WriterProperties, WriterPropertiesBuilder};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::parser::parse_message_type;
use ptree::Source;
use std::path::{Path, PathBuf};
use tempfile::TempDir;

pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn file(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, bytes).unwrap();
        path
    }
}

/// A `.npy` file; `descr` and `shape` are Python literals.
pub(crate) fn npy(descr: &str, fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if fortran { "True" } else { "False" };
    let header = format!("{{'descr': {descr}, 'fortran_order': {order}, 'shape': {shape}, }}\n");
    let length = (header.len() as u16).to_le_bytes();
    [b"\x93NUMPY\x01\x00", &length[..], header.as_bytes(), data].concat()
}

pub(crate) fn little_endian(values: impl IntoIterator<Item = i64>) -> Vec<u8> {
    values.into_iter().flat_map(i64::to_le_bytes).collect()
}

/// A Parquet file with one leaf column, which `field` declares, in row groups of `group_rows`.
pub(crate) fn parquet<T: DataType>(
    field: &str,
    rows: &[Option<T::T>],
    group_rows: usize,
    properties: WriterPropertiesBuilder,
) -> Vec<u8> {
    let schema = parse_message_type(&format!("message test {{ {field} }}")).unwrap();
    let properties = properties.build().into();
    let mut file = SerializedFileWriter::new(Vec::new(), schema.into(), properties).unwrap();
    let defined = file.schema_descr().column(0).max_def_level();
    for rows in rows.chunks(group_rows) {
        let values: Vec<T::T> = rows.iter().flatten().cloned().collect();
        let levels: Vec<i16> = rows.iter().map(|row| defined - i16::from(row.is_none())).collect();
        let mut group = file.next_row_group().unwrap();
        let mut column = group.next_column().unwrap().unwrap();
        let starts = vec![0; rows.len()];
        column.typed::<T>().write_batch(&values, Some(&levels), Some(&starts)).unwrap();
        column.close().unwrap();
        group.close().unwrap();
    }
    file.into_inner().unwrap()
}

pub(crate) fn open(path: &Path) -> Result<Input> {
    Input::open(&[path], &Options::default())
}

pub(crate) fn named(name: &str) -> Selection {
    Selection::Named(name.into())
}

/// The one selected column, from a stream.
pub(crate) fn streamed(input: &Input, selection: &Selection) -> Result<Chunk> {
    let (mut stream, mut whole) = (input.stream(selection)?, Chunk::default());
    while let Some((_, chunk)) = stream.next_chunk()? {
        assert!(whole.append(chunk));
    }
    Ok(whole)
}

pub(crate) fn column(input: &Input, selection: &Selection) -> Column {
    input.columns(selection).unwrap().expect("the input can be sampled").remove(0)
}

pub(crate) fn keys(column: &Column) -> Vec<Option<u64>> {
    let plan = ptree::Plan::from_spans(std::iter::once(0..column.len()));
    plan.gather(column).unwrap().values().to_vec()
}

/// For each row, how many distinct keys are below its own.
pub(crate) fn ranks(input: &Input, selection: &Selection) -> Vec<Option<usize>> {
    let keys = keys(&column(input, selection));
    let distinct: std::collections::BTreeSet<u64> = keys.iter().flatten().copied().collect();
    keys.iter().map(|key| key.map(|key| distinct.range(..key).count())).collect()
}

/// The message with which reading the file's only column fails.
pub(crate) fn refusal(path: &Path) -> String {
    open(path).and_then(|input| streamed(&input, &Selection::Only)).unwrap_err().to_string()
}

/// An Arrow IPC file, or else a stream, with one message for each of `batches`.
pub(crate) fn ipc(batches: &[RecordBatch], is_file: bool, options: IpcWriteOptions) -> Vec<u8> {
    let schema = batches[0].schema();
    if is_file {
        let mut file = FileWriter::try_new_with_options(Vec::new(), &schema, options).unwrap();
        batches.iter().for_each(|batch| file.write(batch).unwrap());
        file.into_inner().unwrap()
    } else {
        let mut stream = StreamWriter::try_new_with_options(Vec::new(), &schema, options).unwrap();
        batches.iter().for_each(|batch| stream.write(batch).unwrap());
        stream.into_inner().unwrap()
    }
}

/// An Arrow stream of one batch.
pub(crate) fn arrow(columns: Vec<(&str, ArrayRef)>) -> Vec<u8> {
    ipc(&[RecordBatch::try_from_iter(columns).unwrap()], false, IpcWriteOptions::default())
}

/// Properties for pages of `rows` rows.
pub(crate) fn paged(rows: usize) -> WriterPropertiesBuilder {
    WriterProperties::builder().set_data_page_row_count_limit(rows).set_write_batch_size(rows)
}

/// The same with no page index, as pyarrow writes by default.
pub(crate) fn unindexed(rows: usize) -> WriterPropertiesBuilder {
    paged(rows).set_statistics_enabled(EnabledStatistics::Chunk).set_offset_index_disabled(true)
}

/// `bytes` with the first `old` in them replaced by `new`, which is as long.
pub(crate) fn patched(bytes: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    let at =
        bytes.windows(old.len()).position(|window| window == old).expect("the bytes are there");
    [&bytes[..at], new, &bytes[at + new.len()..]].concat()
}

/// What a stream of the selection has to tell, a note to a line.
pub(crate) fn notes(input: &Input, selection: &Selection) -> String {
    input.stream(selection).unwrap().notes().join("\n")
}

pub(crate) fn signed(rows: impl IntoIterator<Item = Option<i64>>) -> Chunk {
    Chunk::from_rows(rows, lis_io::Values::Signed)
}
