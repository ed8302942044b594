//! Writing one column as Parquet.

use super::Output;
use parquet::basic::Compression;
use parquet::data_type::Int64Type;
use parquet::errors::Result;
use parquet::file::properties::WriterProperties;
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::parser::parse_message_type;
use std::ops::Range;

const SCHEMA: &str = "message lis { required int64 value (integer(64, false)); }";
const GROUP_ROWS: u64 = 1 << 20;

/// Plain-encoded pages under Snappy, with a page index.
pub(super) fn write(
    output: &mut Output,
    rows: u64,
    page_rows: usize,
    mut values: impl FnMut(Range<u64>) -> Vec<u64>,
) -> Result<()> {
    let properties = WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        .set_dictionary_enabled(false)
        .set_data_page_row_count_limit(page_rows)
        .set_data_page_size_limit(8 * GROUP_ROWS as usize)
        .set_write_batch_size(page_rows)
        .build();
    let schema = parse_message_type(SCHEMA)?.into();
    let mut file = SerializedFileWriter::new(output, schema, properties.into())?;
    for group_rows in super::batches(rows, GROUP_ROWS) {
        let bits: Vec<i64> = values(group_rows).into_iter().map(|value| value as i64).collect();
        let mut group = file.next_row_group()?;
        while let Some(mut column) = group.next_column()? {
            column.typed::<Int64Type>().write_batch(&bits, None, None)?;
            column.close()?;
        }
        group.close()?;
    }
    file.close().map(drop)
}
