//! Damaged binary files give an error or values, never a panic or a hang.

use crate::fixtures::{Folder, little_endian, npy, open, parquet};
use lis_io::Selection;
use parquet::basic::Compression;
use parquet::data_type::{ByteArrayType, Int64Type};
use parquet::file::properties::{WriterProperties, WriterVersion};
use ptree::{Plan, Source};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::path::Path;

const ROUNDS: u64 = 1500;

fn read_every_way(path: &Path) -> Result<(), Box<dyn std::error::Error>> {
    let input = open(path)?;
    let streamed = input.stream(&Selection::All).and_then(|mut stream| {
        std::iter::from_fn(|| stream.next_chunk().transpose()).try_for_each(|next| next.map(drop))
    });
    for column in input.columns(&Selection::All)?.into_iter().flatten() {
        let n = column.len();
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
    let paged =
        || WriterProperties::builder().set_data_page_row_count_limit(20).set_write_batch_size(20);
    let numbers: Vec<_> = (0..100).map(|row| (row % 9 != 0).then_some(row % 13)).collect();
    let snappy = paged().set_compression(Compression::SNAPPY);
    survives_damage("a.parquet", &parquet::<Int64Type>("optional int64 v;", &numbers, 60, snappy));
    let words: Vec<_> =
        numbers.iter().map(|row| row.map(|n| format!("w{n}").as_str().into())).collect();
    let deltas =
        paged().set_writer_version(WriterVersion::PARQUET_2_0).set_dictionary_enabled(false);
    survives_damage(
        "a.parquet",
        &parquet::<ByteArrayType>("optional binary v;", &words, 60, deltas),
    );
}
