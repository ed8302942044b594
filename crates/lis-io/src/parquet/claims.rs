//! The least and greatest values that a file claims for its pages or row groups.

use super::guarded;
use super::types::Decoding;
use crate::Values;
use parquet::basic::Type;
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::file::page_index::column_index::ColumnIndexMetaData as Index;
use parquet::file::page_index::index_reader::decode_column_index;

/// The least and the greatest stored value of a row group's column.
pub(super) fn of_chunk(metadata: &ColumnChunkMetaData, decoding: Decoding) -> Option<Values> {
    let statistics = metadata.statistics()?;
    stored(
        metadata.column_type(),
        decoding,
        [statistics.min_bytes_opt()?, statistics.max_bytes_opt()?],
    )
}

/// The same for each page that has values, from the bytes of a column index. Claims only guide an
/// estimate, so an index that cannot be read makes none.
pub(super) fn of_pages(index: &[u8], physical: Type, decoding: Decoding) -> Vec<Option<Values>> {
    let Ok(index) = guarded(|| decode_column_index(index, physical)) else { return Vec::new() };
    macro_rules! claims {
        ($index:ident, $bytes:expr) => {{
            let pages = $index.min_values_iter().zip($index.max_values_iter());
            let claim = |(least, most): (Option<_>, Option<_>)| {
                let [least, most] = [least?, most?].map($bytes);
                stored(physical, decoding, [&least, &most])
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

/// Two values from their plain encoding.
fn stored(physical: Type, decoding: Decoding, plain: [&[u8]; 2]) -> Option<Values> {
    fn both<const N: usize, T>(plain: [&[u8]; 2], read: fn([u8; N]) -> T) -> Option<Vec<T>> {
        plain.iter().map(|&bytes| bytes.try_into().ok().map(read)).collect()
    }
    match (physical, decoding == Decoding::Unsigned) {
        (Type::INT32, true) => both(plain, |b| u32::from_le_bytes(b).into()).map(Values::Signed),
        (Type::INT32, false) => both(plain, |b| i32::from_le_bytes(b).into()).map(Values::Signed),
        (Type::INT64, true) => both(plain, u64::from_le_bytes).map(Values::Unsigned),
        (Type::INT64, false) => both(plain, i64::from_le_bytes).map(Values::Signed),
        (Type::FLOAT, _) => both(plain, |b| f32::from_le_bytes(b).into()).map(Values::Floats),
        (Type::DOUBLE, _) => both(plain, f64::from_le_bytes).map(Values::Floats),
        (Type::BYTE_ARRAY | Type::FIXED_LEN_BYTE_ARRAY, _) => {
            decoding.byte_arrays(plain.into_iter()).ok()
        }
        (Type::BOOLEAN | Type::INT96, _) => None,
    }
}
