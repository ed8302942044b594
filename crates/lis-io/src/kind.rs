//! What the stored values of a binary column stand for.

use crate::error::quoted;
use crate::{Chunk, Error, Number, Result, Values};
use std::collections::HashMap;
use std::sync::Arc;

pub(crate) const NANOS_PER_DAY: i64 = 86_400_000_000_000;

/// The variant of [`Values`] that a column is decoded to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    Signed,
    Unsigned,
    Floats,
    /// 128-bit integers. They travel as [`Values::Instants`] until [`Kind::interpret`].
    Wide,
    Strings,
}

/// What a time is counted from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clock {
    Epoch,
    Midnight,
    Elapsed,
}

/// Which clock timestamps were read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Zone {
    Unstated,
    /// They are instants, counted in UTC.
    Utc,
    /// A wall clock somewhere.
    Local,
}

/// How a stored value maps to the value meant. Every scale keeps the order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Scale {
    Plain,
    /// An integer with this many digits after the decimal point.
    Decimal(i32),
    /// A count of ticks of this many nanoseconds.
    Time(Clock, i64),
    /// A count of steps of this many calendar months since 1970.
    Months(u16),
    /// Comparable only with values of the same named scale, such as picoseconds.
    Own(String),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Kind {
    pub(crate) storage: Storage,
    pub(crate) scale: Scale,
    /// In words, such as `64-bit integers`.
    pub(crate) description: String,
    pub(crate) zone: Zone,
    /// Whether the file says that the values are categories with an order of their own.
    pub(crate) is_ordered: bool,
    /// The rank of each such category, if the strings that are read are to be replaced by that.
    pub(crate) ranks: Option<Arc<HashMap<Vec<u8>, i64>>>,
}

impl Kind {
    pub(crate) fn new(storage: Storage, scale: Scale, description: impl Into<String>) -> Self {
        let description = description.into();
        Self { storage, scale, description, zone: Zone::Unstated, is_ordered: false, ranks: None }
    }

    pub(crate) fn text() -> Self {
        Self::new(Storage::Strings, Scale::Plain, "text, compared by bytes")
    }

    /// The kind of a column whose type allows no values.
    pub(crate) fn nulls() -> Self {
        Self::new(Storage::Signed, Scale::Plain, "no values")
    }

    /// Decimals of up to 18 digits fit in 64 bits.
    pub(crate) fn decimals(digits: i32, scale: i32) -> Self {
        let storage = if digits > 18 { Storage::Wide } else { Storage::Signed };
        let words = format!("decimals of {digits} digits, {scale} after the point");
        Self::new(storage, Scale::Decimal(scale), words)
    }

    /// Days that are counted in ticks of `nanos`.
    pub(crate) fn dates(nanos: i64) -> Self {
        let kind = Self::new(Storage::Signed, Scale::Time(Clock::Epoch, nanos), "dates");
        Self { zone: Zone::Local, ..kind }
    }

    /// Ticks of a second, or of 10 to the power of minus 3, 6 or 9 `digits` of one.
    pub(crate) fn times(clock: Clock, digits: u32, zone: Zone) -> Self {
        let what = match clock {
            Clock::Epoch => "timestamps",
            Clock::Midnight => "times of day",
            Clock::Elapsed => "durations",
        };
        let words =
            format!("{what} in {}seconds", ["", "milli", "micro", "nano"][digits as usize / 3]);
        Self {
            zone,
            ..Self::new(Storage::Signed, Scale::Time(clock, 10i64.pow(9 - digits)), words)
        }
    }

    /// Whether the stored values of the two kinds compare as they are.
    pub(crate) fn stored_like(&self, other: &Self) -> bool {
        self.storage == other.storage && self.scale == other.scale
    }

    /// Whether the values of the two kinds compare once interpreted.
    pub(crate) fn compares_with(&self, other: &Self) -> bool {
        let is_number = |kind: &Self| {
            kind.storage != Storage::Strings
                && matches!(kind.scale, Scale::Plain | Scale::Decimal(_))
        };
        let clock = |kind: &Self| match kind.scale {
            Scale::Time(clock, _) => Some(clock),
            Scale::Months(_) => Some(Clock::Epoch),
            _ => None,
        };
        match (clock(self), clock(other)) {
            (Some(ours), Some(theirs)) => ours == theirs,
            _ => self.stored_like(other) || (is_number(self) && is_number(other)),
        }
    }

    /// The stored values of a chunk that a cursor has read: ordered categories become their ranks.
    pub(crate) fn rank(&self, chunk: Chunk) -> Result<Chunk> {
        let (Some(ranks), Values::Strings(strings)) = (&self.ranks, &chunk.values) else {
            return Ok(chunk);
        };
        let rank = |string: &[u8]| {
            ranks.get(string).copied().ok_or_else(|| {
                let shown = quoted(&String::from_utf8_lossy(string), 40);
                Error::Unsupported(format!("{shown} is not among the column's ordered categories"))
            })
        };
        let values = Values::Signed(strings.iter().map(rank).collect::<Result<_>>()?);
        Ok(Chunk { values, missing: chunk.missing })
    }

    /// Turns stored values into those they stand for.
    pub(crate) fn interpret(&self, chunk: Chunk) -> Chunk {
        let exponent =
            if let Scale::Decimal(digits) = self.scale { digits.saturating_neg() } else { 0 };
        let number = |value: i128| Number::new(value, exponent);
        let values = match (chunk.values, &self.scale) {
            (Values::Signed(ticks), &Scale::Time(_, nanos)) => {
                Values::Instants(ticks.iter().map(|&t| i128::from(t) * i128::from(nanos)).collect())
            }
            (Values::Signed(steps), &Scale::Months(months)) => {
                let start = |&step: &i64| first_day(i128::from(step) * i128::from(months));
                Values::Instants(
                    steps.iter().map(|s| start(s) * i128::from(NANOS_PER_DAY)).collect(),
                )
            }
            (Values::Signed(values), Scale::Decimal(_)) => {
                Values::Numbers(values.into_iter().map(|value| number(value.into())).collect())
            }
            (Values::Instants(values), Scale::Decimal(_) | Scale::Own(_)) => {
                Values::Numbers(values.into_iter().map(number).collect())
            }
            (values, _) => values,
        };
        Chunk { values, missing: chunk.missing }
    }
}

/// The days from 1970 to the start of the month that is `months` after its January.
fn first_day(months: i128) -> i128 {
    /// The Gregorian calendar repeats after 400 years.
    const CYCLE_MONTHS: i128 = 4800;
    const CYCLE_DAYS: i128 = 146_097;
    let within = chrono::Months::new(months.rem_euclid(CYCLE_MONTHS) as u32);
    let epoch = chrono::NaiveDate::default();
    months.div_euclid(CYCLE_MONTHS) * CYCLE_DAYS + i128::from((epoch + within - epoch).num_days())
}
