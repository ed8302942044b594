//! Tables to test on, and the answers by brute force.

use lis_table::{Chunk, Order, Series, Table, Values};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;
use tempfile::TempDir;

pub(crate) fn rng(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

/// The quadratic method.
pub(crate) fn brute_force<T>(
    items: &[T],
    order: Order,
    compare: impl Fn(&T, &T) -> Ordering,
) -> u64 {
    let mut best: Vec<u64> = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let before = (0..index).filter(|&earlier| order.allows(compare(&items[earlier], item)));
        best.push(1 + before.map(|earlier| best[earlier]).max().unwrap_or(0));
    }
    best.into_iter().max().unwrap_or(0)
}

pub(crate) struct Integers(pub(crate) &'static str, pub(crate) Vec<Option<i64>>);

impl Series for Integers {
    fn name(&self) -> String {
        self.0.into()
    }

    fn describe(&self) -> String {
        "integers".into()
    }

    fn rows(&self) -> u64 {
        self.1.len() as u64
    }

    fn read(&self, spans: &[Range<u64>]) -> Result<Chunk, lis_io::Error> {
        let rows = spans.iter().cloned().flatten().map(|row| self.1[row as usize]);
        Ok(Chunk::from_rows(rows, Values::Signed))
    }
}

pub(crate) fn in_memory(values: impl IntoIterator<Item = Option<i64>>) -> Table {
    Table::from_series(vec![Arc::new(Integers("0", values.into_iter().collect()))]).unwrap()
}

/// A table of one file, which lasts as long as the folder.
pub(crate) fn file(name: &str, bytes: impl AsRef<[u8]>) -> (Table, TempDir) {
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join(name), bytes).unwrap();
    (Table::open([folder.path().join(name)]).unwrap(), folder)
}

pub(crate) fn npy(
    dtype: &str,
    rows: usize,
    data: impl IntoIterator<Item = u8>,
) -> (Table, TempDir) {
    let header = format!("{{'descr': '{dtype}', 'fortran_order': False, 'shape': ({rows},)}}");
    let mut bytes = [b"\x93NUMPY\x01\x00\x76\x00", format!("{header:117}\n").as_bytes()].concat();
    bytes.extend(data);
    file("a.npy", bytes)
}

pub(crate) fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}
