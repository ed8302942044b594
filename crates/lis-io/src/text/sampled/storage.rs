//! The 64-bit type in which a sample holds the values of a column of text.

use crate::kind::{Clock, Kind, Scale, Storage};
use crate::{Error, Result, Values};

/// Microseconds reach the year 9999, which tables use for "never", and nanoseconds only 2262.
const MICROSECOND: i64 = 1000;

/// The kind that holds the `first` values of a column. Its instants are dates if it `has_dates`.
pub(super) fn kind_for(first: &Values, has_dates: bool, description: String) -> Result<Kind> {
    let (storage, scale) = match first {
        Values::Signed(_) => (Storage::Signed, Scale::Plain),
        Values::Unsigned(_) => (Storage::Unsigned, Scale::Plain),
        Values::Floats(_) => (Storage::Floats, Scale::Plain),
        Values::Strings(_) => (Storage::Strings, Scale::Plain),
        Values::Instants(nanos) => {
            let is_coarse = nanos.iter().all(|nanos| nanos % i128::from(MICROSECOND) == 0);
            let clock = if has_dates { Clock::Epoch } else { Clock::Elapsed };
            (Storage::Signed, Scale::Time(clock, if is_coarse { MICROSECOND } else { 1 }))
        }
        Values::Numbers(numbers) => {
            let places = numbers.iter().map(|number| number.decimal_places()).max().unwrap_or(0);
            (Storage::Signed, Scale::Decimal(places.min(i32::MAX.into()) as i32))
        }
    };
    let kind = Kind::new(storage, scale, description);
    let why = "the values have more digits than the 64 bits of a sample's keys hold";
    store(&kind, first.clone()).map_err(|_| Error::NeedsPass(why.into()))?;
    Ok(kind)
}

/// The `values` as `kind` stores them.
///
/// # Errors
/// [`Error::NeedsPass`], if it does not hold them exactly.
pub(super) fn store(kind: &Kind, values: Values) -> Result<Values> {
    let empty = match kind.storage {
        Storage::Unsigned => Values::Unsigned(Vec::new()),
        Storage::Floats => Values::Floats(Vec::new()),
        Storage::Strings => Values::Strings(Default::default()),
        _ => Values::Signed(Vec::new()),
    };
    let stored = match (&values, &kind.scale) {
        _ if values.is_empty() => Some(empty),
        (Values::Instants(nanos), &Scale::Time(_, tick)) => {
            let tick = i128::from(tick);
            let ticks =
                |nanos: &i128| (nanos % tick == 0).then(|| (nanos / tick).try_into().ok())?;
            nanos.iter().map(ticks).collect::<Option<_>>().map(Values::Signed)
        }
        (_, &Scale::Decimal(places)) => match values.cast_like(&Values::Numbers(Vec::new())) {
            Some(Values::Numbers(numbers)) => numbers
                .iter()
                .map(|number| number.scaled(places))
                .collect::<Option<_>>()
                .map(Values::Signed),
            _ => None,
        },
        _ => values.cast_like(&empty),
    };
    stored.ok_or_else(|| {
        let first = &kind.description;
        Error::NeedsPass(format!(
            "a value is wider or finer than the first ones, which are {first}"
        ))
    })
}
