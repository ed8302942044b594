//! Damaged binary files give an error or values, never a panic or a hang.

use crate::fixtures::{Folder, ipc, little_endian, npy, open, paged, parquet, unindexed};
use arrow_array::types::Int8Type;
use arrow_array::{
    ArrayRef, DictionaryArray, Int32Array, RecordBatch, StringArray, StringViewArray,
};
use arrow_ipc::writer::IpcWriteOptions;
use arrow_ipc::{CompressionType, MetadataVersion};
use lis_io::Selection;
use parquet::basic::Compression;
use parquet::data_type::{ByteArrayType, Int64Type};
use parquet::file::properties::WriterVersion;
use ptree::{Plan, Source};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::path::Path;
use std::sync::Arc;

const ROUNDS: u64 = 1000;

fn read_every_way(path: &Path) -> Result<(), Box<dyn std::error::Error>> {
    let input = open(path)?;
    let streamed = input.stream(&Selection::All).and_then(|mut stream| {
        // A column of nulls takes no bytes, so damage may make it very long.
        let chunks = std::iter::from_fn(|| stream.next_chunk().transpose());
        chunks.take(100).try_for_each(|next| next.map(drop))
    });
    for column in input.columns(&Selection::All)?.into_iter().flatten() {
        let n = column.layout().map_or(0, ptree::Layout::len);
        Plan::from_spans((0..n).step_by(1 + n as usize / 5).map(|row| row..row + 1))
            .gather(&column)?;
        n.checked_sub(1).map(|last| column.scanner().read(last)).transpose()?;
    }
    Ok(streamed?)
}

fn survives_damage(name: &str, whole: &[u8]) {
    let folder = Folder::new();
    read_every_way(&folder.file(name, whole)).unwrap();
    let is_refused = |&seed: &u64| {
        let (mut random, mut bytes) = (Xoshiro256PlusPlus::seed_from_u64(seed), whole.to_vec());
        for _ in 0..random.random_range(1..4) {
            let at = random.random_range(0..bytes.len());
            match random.random_range(0..8) {
                0 => drop(bytes.remove(at)),
                1 => bytes.insert(at, bytes[random.random_range(0..bytes.len())]),
                2 => bytes[at..].iter_mut().take(4).for_each(|byte| *byte = 0xff),
                3 | 4 => bytes[at] ^= 1 << random.random_range(0..8),
                _ => bytes[at] = random.random(),
            }
        }
        read_every_way(&folder.file(&format!("{seed}{name}"), bytes)).is_err()
    };
    let refused = (0..ROUNDS).filter(is_refused).count() as u64;
    assert!((ROUNDS / 10..ROUNDS).contains(&refused), "{refused} of {ROUNDS} were refused");
}

#[test]
fn damaged_arrays() {
    let data = little_endian(0..12);
    survives_damage("a.npy", &npy("'>M8[10ms]'", true, "(4, 3)", &data));
    let record = "[('a', '<U1'), ('', '|V4'), ('b', [('c', '<f4'), ('d', '<i2', (2,))])]";
    survives_damage("a.npy", &npy(record, false, "(6,)", &data));
}

#[test]
fn damaged_parquet() {
    let numbers: Vec<_> = (0..100).map(|row| (row % 9 != 0).then_some(row % 13)).collect();
    let snappy = paged(20).set_compression(Compression::SNAPPY);
    survives_damage("a.parquet", &parquet::<Int64Type>("optional int64 v;", &numbers, 60, snappy));
    let words: Vec<_> =
        numbers.iter().map(|row| row.map(|n| format!("w{n}").as_str().into())).collect();
    let deltas =
        unindexed(20).set_writer_version(WriterVersion::PARQUET_2_0).set_dictionary_enabled(false);
    survives_damage(
        "a.parquet",
        &parquet::<ByteArrayType>("optional binary v;", &words, 60, deltas),
    );
}

#[test]
fn damaged_arrow() {
    let words =
        || (0..20).map(|row| (row % 6 != 0).then(|| ["a", "a string of some length"][row % 2]));
    let columns: [(&str, ArrayRef); 4] = [
        ("n", Arc::new(Int32Array::from_iter((0..20).map(|n| (n % 3 > 0).then_some(n))))),
        ("view", Arc::new(StringViewArray::from_iter(words()))),
        ("text", Arc::new(StringArray::from_iter(words()))),
        ("coded", Arc::new(DictionaryArray::<Int8Type>::from_iter(words()))),
    ];
    let batches = [RecordBatch::try_from_iter(columns).unwrap()];
    let options = || IpcWriteOptions::try_new(8, false, MetadataVersion::V5).unwrap();
    survives_damage("a.arrow", &ipc(&batches, true, options()));
    let packed = options().try_with_compression(Some(CompressionType::LZ4_FRAME)).unwrap();
    survives_damage("a.arrows", &ipc(&batches, false, packed));
}
