//! A column held in memory, for the answers that name rows.

use crate::budget::Cap;
use crate::error::{Error, Result};
use crate::input::Keyed;
use crate::monitor::Unit;
use crate::pass::{self, GroupIndex};
use crate::ranks;
use crate::report::{Finding, Label};
use crate::run::Run;
use crate::whole;
use lis_core::Bounds;
use lis_io::Chunk;

pub(crate) struct Loaded {
    label: Label,
    /// One for each row that has a value. They compare as the values do.
    pub(crate) keys: Vec<u64>,
    pub(crate) numbering: Numbering,
    pub(crate) groups: Option<LoadedGroups>,
}

pub(crate) struct LoadedGroups {
    pub(crate) by: Vec<String>,
    pub(crate) index: GroupIndex,
    /// The number of each key's group.
    pub(crate) numbers: Vec<usize>,
}

/// From the index of a value among those present to its row.
#[derive(Clone, Debug)]
pub(crate) struct Numbering {
    /// For each row that has no value, how many values come before it.
    gaps: Vec<usize>,
}

impl Numbering {
    /// `missing` are the rows without a value, ascending.
    fn new(missing: Vec<usize>) -> Self {
        Self { gaps: missing.into_iter().enumerate().map(|(earlier, row)| row - earlier).collect() }
    }

    pub(crate) fn row(&self, index: usize) -> u64 {
        (index + self.gaps.partition_point(|&values_before| values_before <= index)) as u64
    }
}

impl Loaded {
    /// Reads the one column, for work that takes `bytes_per_row` in all.
    pub(crate) fn read(run: &mut Run, bytes_per_row: u64) -> Result<Self> {
        match whole::exact_column(run)? {
            Some(column) => Self::of_keys(run, &*column, bytes_per_row),
            None => Self::of_stream(run, bytes_per_row),
        }
    }

    fn of_keys(run: &mut Run, column: &dyn Keyed, bytes_per_row: u64) -> Result<Self> {
        let n = column.len();
        let needed = n.saturating_mul(bytes_per_row);
        let (mut keys, mut missing) = (Vec::new(), Vec::new());
        let reserve = |n| keys.try_reserve_exact(n).is_ok();
        if needed > run.max_memory || !usize::try_from(n).is_ok_and(reserve) {
            return Err(Error::TooManyRows { rows: n, needed, limit: run.max_memory });
        }
        let (mut read, mut row) = (column.reader(), 0);
        while row < n {
            run.monitor().count("reading", Unit::Values, row, Some(n))?;
            let (more, absent) = read(row)?;
            keys.extend(more);
            missing.extend(absent.into_iter().map(|offset| row as usize + offset));
            row = column.piece(row).end;
        }
        run.reads += n;
        run.notes.extend(column.notes());
        Ok(Self { label: column.label(), keys, numbering: Numbering::new(missing), groups: None })
    }

    fn of_stream(run: &mut Run, bytes_per_row: u64) -> Result<Self> {
        let (mut rows, limit) = (run.rows()?, run.max_memory);
        let start = |by: &[String]| LoadedGroups {
            by: by.to_vec(),
            index: GroupIndex::default(),
            numbers: Vec::new(),
        };
        let mut groups = rows.group_columns().map(start);
        let (mut whole, mut held) = (Chunk::default(), 0);
        pass::watch(run, &mut rows, &Cap::none(), |batch| {
            held += batch.chunk.bytes() as u64;
            if let (Some(groups), Some(names)) = (&mut groups, &batch.groups) {
                let number = |row| groups.index.number(&names[row]);
                groups.numbers.extend(batch.chunk.present_rows().map(number));
            }
            let model = batch.chunk.values.pick(0..0);
            if !whole.append(batch.chunk) {
                return Err(Error::mixed(&whole.values, &model));
            }
            // The values are given up for their keys before the work starts.
            let rows = whole.rows() as u64;
            let of_groups = groups.as_ref().map_or(0, |groups| {
                groups.index.memory() + 2 * size_of_val(&groups.numbers[..]) as u64
            });
            let needed = held.max(rows * bytes_per_row) + of_groups;
            if needed > limit { Err(Error::TooManyRows { rows, needed, limit }) } else { Ok(()) }
        })?;
        run.monitor().stage("ranking")?;
        let (keys, numbering) = (ranks::keys(whole.values), Numbering::new(whole.missing));
        Ok(Self { label: rows.label(0), keys, numbering, groups })
    }

    /// What is known of the column, given the length of its longest subsequence if that is.
    pub(crate) fn finding(&self, length: Option<u64>) -> Finding {
        let missing = self.numbering.gaps.len() as u64;
        let (n, lengths) = (self.keys.len() as u64 + missing, length.map(Bounds::exact));
        let counted = Finding::counted(self.label.clone(), n, missing, Vec::from_iter(lengths));
        // The start of a column is often unlike the rest.
        let tie_share = ranks::tie_share(&self.keys[self.keys.len() / 3..]);
        Finding { tie_share: if self.groups.is_some() { 0.0 } else { tie_share }, ..counted }
    }
}
