//! What a driver and its workers tell each other.

use crate::error::{Error, Result};
use borsh::{BorshDeserialize, BorshSerialize};
use lis_io::Values;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

/// Goes up when a message changes its form.
const VERSION: u8 = 1;

/// The types that the values of all shards may be brought to, the first that holds them all.
pub(super) const MODELS: [Values; 4] = [
    Values::Signed(Vec::new()),
    Values::Unsigned(Vec::new()),
    Values::Floats(Vec::new()),
    Values::Instants(Vec::new()),
];

/// Which part of a worker's table is the shard, and how its values become keys.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Shard {
    /// All of a column that has exact keys.
    Held,
    /// These rows of such a column.
    Rows(Range<u64>),
    /// These files, in the type at this place in [`MODELS`]. With none, the keys are ranks, which
    /// mean nothing in another shard.
    Files(Range<u64>, Option<u8>),
}

/// What a worker is to do with its shard. The bytes are those of `lis_exact::partitions`.
pub(super) enum Work {
    /// Count the rows, and for files tell their type. The payload is a [`Survey`].
    Survey,
    /// Answer a task.
    Solve(Vec<u8>),
    /// Read these spans, as `Vec<Option<u64>>`.
    Read(Vec<Range<u64>>),
    /// Name the rows outside a part of a chain, counting from this number.
    Outliers(Vec<u8>, u64),
}

/// For each of [`MODELS`] whether it holds the values, and how they were read.
pub(super) type Survey = ([bool; 4], Option<String>, String);

pub(super) struct Request {
    /// The driver's [`stamp`].
    pub(super) stamp: u64,
    pub(super) shard: Shard,
    pub(super) work: Work,
}

#[derive(Default)]
pub(super) struct Reply {
    pub(super) rows: u64,
    /// They are counted only if all the shard was read.
    pub(super) missing: u64,
    /// What the work cost, apart from opening the table.
    pub(super) bytes_read: u64,
    pub(super) requests: u64,
    pub(super) notes: Vec<String>,
    pub(super) payload: Vec<u8>,
}

type ShardFields = (u8, Range<u64>, Option<u8>);
type WorkFields = (u8, Vec<u8>, Vec<Range<u64>>, u64);

impl Request {
    pub(super) fn into_bytes(self) -> Vec<u8> {
        let shard: ShardFields = match self.shard {
            Shard::Held => (0, 0..0, None),
            Shard::Rows(rows) => (1, rows, None),
            Shard::Files(files, model) => (2, files, model),
        };
        let work: WorkFields = match self.work {
            Work::Survey => (0, Vec::new(), Vec::new(), 0),
            Work::Solve(task) => (1, task, Vec::new(), 0),
            Work::Read(spans) => (2, Vec::new(), spans, 0),
            Work::Outliers(part, first_row) => (3, part, Vec::new(), first_row),
        };
        encode(&(self.stamp, shard, work))
    }

    pub(super) fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let (stamp, shard, work): (u64, ShardFields, WorkFields) = decode(bytes)?;
        let shard = match shard {
            (0, ..) => Shard::Held,
            (1, rows, _) => Shard::Rows(rows),
            (2, files, model) => Shard::Files(files, model),
            _ => return Err(damaged()),
        };
        let work = match work {
            (0, ..) => Work::Survey,
            (1, task, ..) => Work::Solve(task),
            (2, _, spans, _) => Work::Read(spans),
            (3, part, _, first_row) => Work::Outliers(part, first_row),
            _ => return Err(damaged()),
        };
        Ok(Self { stamp, shard, work })
    }
}

impl Reply {
    pub(super) fn into_bytes(self) -> Vec<u8> {
        encode(&(self.rows, self.missing, self.bytes_read, self.requests, self.notes, self.payload))
    }

    pub(super) fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let (rows, missing, bytes_read, requests, notes, payload) = decode(bytes)?;
        Ok(Self { rows, missing, bytes_read, requests, notes, payload })
    }
}

pub(super) fn encode(value: &impl BorshSerialize) -> Vec<u8> {
    borsh::to_vec(&(VERSION, value)).expect("no list in a message has 2^32 items")
}

pub(super) fn decode<T: BorshDeserialize>(bytes: &[u8]) -> Result<T> {
    match bytes.split_first() {
        Some((&VERSION, rest)) => borsh::from_slice(rest).map_err(|_| damaged()),
        _ => Err(damaged()),
    }
}

pub(super) fn damaged() -> Error {
    let why =
        "a message between the driver and a worker is damaged, or they run different versions";
    Error::Input(lis_io::Error::Malformed(why.into()))
}

pub(super) fn changed() -> Error {
    Error::Column("the data changed between rounds, or differs between machines".into())
}

/// What `lis_exact::partitions` refused.
pub(super) fn refused(error: lis_exact::partitions::Error) -> Error {
    match error {
        lis_exact::partitions::Error::DataChanged(_) => changed(),
        _ => damaged(),
    }
}

/// A hash of the files' names and sizes, and of when local ones were written. A sample reads too
/// little to notice in any other way that they have changed.
pub(super) fn stamp(files: Option<&lis_io::Input>) -> u64 {
    let Some(files) = files else { return 0 };
    let mut hasher = DefaultHasher::new();
    for (path, size) in files.paths().zip(files.sizes()) {
        let written = path.and_then(|path| path.metadata().ok()?.modified().ok());
        (path, size, written).hash(&mut hasher);
    }
    hasher.finish()
}
