//! Passes over a column with exact keys, which read it in its own pieces.

use crate::error::{Error, Result};
use crate::excerpt::Excerpt;
use crate::input::{Keyed, Piece, Reader};
use crate::monitor::{Monitor, Unit};
use crate::ranks::tie_share;
use crate::report::Finding;
use crate::run::Run;
use lis_core::Bounds;
use lis_exact::{PassError, TwoEnded};
use lis_io::Chunk;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

/// Ties are looked for at this many evenly spread places.
const TIE_PLACES: u64 = 8;

/// A pass in progress, on any number of threads.
pub(crate) struct Scan<'a> {
    monitor: &'a Monitor,
    excerpt: Option<&'a Excerpt>,
    column: &'a dyn Keyed,
    seen: Mutex<Seen>,
}

#[derive(Default)]
struct Seen {
    rows: u64,
    missing: u64,
    /// By first row, so that their sum does not depend on the threads.
    tie_shares: BTreeMap<u64, f64>,
}

impl<'a> Scan<'a> {
    pub(crate) fn new(run: &'a Run, column: &'a dyn Keyed) -> Self {
        Self {
            monitor: run.monitor(),
            excerpt: run.excerpt.as_ref(),
            column,
            seen: Mutex::default(),
        }
    }

    /// The keys of the piece `rows`, and its missing rows. Each piece must be read this way once.
    pub(crate) fn read(&self, reader: &mut Reader, rows: Range<u64>) -> Result<Piece> {
        let (keys, missing) = reader(rows.start)?;
        let n = self.column.len();
        let has_place = rows.start.next_multiple_of(n.div_ceil(TIE_PLACES)) < rows.end;
        let ties = has_place.then(|| (rows.start, tie_share(&keys)));
        if let Some(excerpt) = self.excerpt {
            excerpt.add(rows.clone(), &missing, |present| self.column.values_of(&keys[present]));
        }
        let mut seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        seen.rows += rows.end - rows.start;
        seen.missing += missing.len() as u64;
        seen.tie_shares.extend(ties);
        self.monitor.count("reading", Unit::Values, seen.rows, Some(n))?;
        Ok((keys, missing))
    }

    /// The piece that holds `row`, which has been or will be counted by [`read`](Self::read).
    pub(crate) fn read_again(&self, reader: &mut Reader, row: u64) -> Result<Piece> {
        self.monitor.cancel.check()?;
        reader(row)
    }

    /// The column's finding, once all of it has been read.
    pub(crate) fn finding(self, length: u64) -> Finding {
        let Seen { rows, missing, tie_shares } =
            self.seen.into_inner().unwrap_or_else(PoisonError::into_inner);
        let tie_share = tie_shares.values().sum::<f64>() / tie_shares.len().max(1) as f64;
        let lengths = vec![Bounds::exact(length)];
        Finding { tie_share, ..Finding::counted(self.column.label(), rows, missing, lengths) }
    }
}

/// The longest subsequence, from two threads that start at the two ends, in memory that follows its
/// length.
pub(crate) fn from_both_ends(run: &Run, column: &dyn Keyed) -> Result<Finding> {
    let scan = Scan::new(run, column);
    let reader = || {
        let (scan, mut reader) = (&scan, column.reader());
        move |rows: Range<u64>, keys: &mut Vec<u64>| {
            scan.read(&mut reader, rows).map(|piece| *keys = piece.0)
        }
    };
    let pass = TwoEnded::new(run.order, column.len()).max_memory(run.max_memory);
    match pass.run(|row| column.piece(row), reader, |front, back| rayon::join(front, back)) {
        Ok(length) => Ok(scan.finding(length)),
        Err(PassError::Read(error)) => Err(error),
        Err(_) => Err(Error::Memory { limit: run.max_memory }),
    }
}

/// What reading a column from its start shows.
pub(crate) enum Front {
    /// Every value is in order.
    Sorted(Box<Finding>),
    /// The value in `row` may not follow the one before it.
    OutOfOrder { row: u64, rows_read: u64 },
}

/// Reads up to the first row that is out of order. It keeps no tails.
pub(crate) fn from_the_front(run: &Run, column: &dyn Keyed) -> Result<Front> {
    let (scan, mut reader) = (Scan::new(run, column), column.reader());
    let (mut start, mut present, mut last) = (0, 0, None);
    while start < column.len() {
        let rows = column.piece(start);
        let (keys, missing) = scan.read(&mut reader, rows.clone())?;
        let may_follow =
            |key: &u64| last.replace(*key).is_none_or(|last| run.order.allows(last.cmp(key)));
        let in_order = keys.iter().map(may_follow).take_while(|&follows| follows).count();
        if in_order < keys.len() {
            let chunk = Chunk::new(lis_io::Values::Unsigned(keys), missing);
            let row = start + chunk.present_rows().nth(in_order).unwrap_or_default() as u64;
            return Ok(Front::OutOfOrder { row, rows_read: rows.end });
        }
        (start, present) = (rows.end, present + keys.len() as u64);
    }
    Ok(Front::Sorted(Box::new(scan.finding(present))))
}
