//! The least and greatest values that a file claims for its pages or row groups.

use super::fault::guarded;
use super::types::Decoding;
use crate::Values;
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::file::page_index::column_index::ColumnIndexMetaData as Index;
use parquet::file::page_index::index_reader::decode_column_index;

/// The least and the greatest stored value of a row group's column.
pub(super) fn of_chunk(metadata: &ColumnChunkMetaData, decoding: &Decoding) -> Option<Values> {
    let statistics = metadata.statistics()?;
    decoding.arrays([statistics.min_bytes_opt()?, statistics.max_bytes_opt()?].into_iter()).ok()
}

/// The same for each page that has values, from the bytes of a column index. Claims only guide an
/// estimate, so an index that cannot be read makes none.
pub(super) fn of_pages(index: &[u8], decoding: &Decoding) -> Vec<Option<Values>> {
    let Ok(index) = guarded(|| decode_column_index(index, decoding.physical)) else {
        return Vec::new();
    };
    macro_rules! claims {
        ($index:ident, $bytes:expr) => {{
            let pages = $index.min_values_iter().zip($index.max_values_iter());
            let claim = |(least, most): (Option<_>, Option<_>)| {
                let [least, most] = [least?, most?].map($bytes);
                decoding.arrays([&least[..], &most[..]].into_iter()).ok()
            };
            guarded(|| Ok(pages.map(claim).collect())).unwrap_or_default()
        }};
    }
    match index {
        Index::INT32(index) => claims!(index, |value: &i32| value.to_le_bytes()),
        Index::INT64(index) => claims!(index, |value: &i64| value.to_le_bytes()),
        Index::FLOAT(index) => claims!(index, |value: &f32| value.to_le_bytes()),
        Index::DOUBLE(index) => claims!(index, |value: &f64| value.to_le_bytes()),
        Index::BYTE_ARRAY(index) | Index::FIXED_LEN_BYTE_ARRAY(index) => {
            claims!(index, <[u8]>::to_vec)
        }
        _ => Vec::new(),
    }
}
