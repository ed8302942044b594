//! What Parquet's physical and logical types mean for order.

use crate::kind::{Clock, Kind, Scale, Storage};
use crate::{Error, Result, Values};
use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::schema::types::ColumnDescriptor;

pub(super) const NANOS_PER_DAY: i64 = 86_400_000_000_000;

/// How to read a physical type that can stand for several things.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Decoding {
    /// Signed integers, floats, or bytes as they are.
    Plain,
    Unsigned,
    Half,
    /// Bytes that hold a big-endian integer of up to 64 bits.
    NarrowDecimal,
    /// Bytes that hold a larger one.
    WideDecimal,
}

/// How to read a column and what it then holds, or why it has no order.
pub(super) fn classify(column: &ColumnDescriptor) -> Result<(Decoding, Kind), String> {
    use {ConvertedType as Converted, Decoding::*, LogicalType as Logical};
    if column.max_rep_level() > 0 {
        return Err("each row holds a list or a map, not one value".into());
    }
    let plain = |storage, words: &str| Kind::new(storage, Scale::Plain, words);
    let time = |clock, unit: &TimeUnit| {
        let what = if clock == Clock::Epoch { "timestamps" } else { "times of day" };
        let (nanos, name) = match unit {
            TimeUnit::MILLIS => (1_000_000, "milliseconds"),
            TimeUnit::MICROS => (1_000, "microseconds"),
            TimeUnit::NANOS => (1, "nanoseconds"),
        };
        (Plain, Kind::new(Storage::Signed, Scale::Time(clock, nanos), format!("{what} in {name}")))
    };
    let physical = column.physical_type();
    let in_bytes = matches!(physical, Type::BYTE_ARRAY | Type::FIXED_LEN_BYTE_ARRAY);
    // The crate fills in the converted type from the logical one wherever there is a match.
    Ok(match (physical, column.logical_type_ref(), column.converted_type()) {
        (Type::BOOLEAN, ..) => (Plain, plain(Storage::Signed, "booleans")),
        (Type::FLOAT, ..) => (Plain, plain(Storage::Floats, "32-bit floats")),
        (Type::DOUBLE, ..) => (Plain, plain(Storage::Floats, "64-bit floats")),
        (Type::INT96, ..) => {
            (Plain, Kind::new(Storage::Wide, Scale::Time(Clock::Epoch, 1), "96-bit timestamps"))
        }
        (_, _, Converted::DECIMAL) => {
            let (digits, scale) = (column.type_precision(), column.type_scale());
            let (decoding, storage) = match in_bytes {
                true if digits > 18 => (WideDecimal, Storage::Wide),
                true => (NarrowDecimal, Storage::Signed),
                false => (Plain, Storage::Signed),
            };
            let words = format!("decimals of {digits} digits, {scale} after the point");
            (decoding, Kind::new(storage, Scale::Decimal(scale), words))
        }
        (_, Some(Logical::Float16), _) => (Half, plain(Storage::Floats, "16-bit floats")),
        (_, Some(Logical::Geometry(_) | Logical::Geography(_)), _) => {
            return Err("shapes have no order".into());
        }
        (_, _, Converted::INTERVAL) => return Err("calendar intervals have no order".into()),
        _ if in_bytes => (Plain, plain(Storage::Strings, "text, compared by bytes")),
        (_, Some(Logical::Timestamp(stamp)), _) => time(Clock::Epoch, &stamp.unit),
        (_, Some(Logical::Time(of_day)), _) => time(Clock::Midnight, &of_day.unit),
        (_, _, Converted::TIMESTAMP_MILLIS) => time(Clock::Epoch, &TimeUnit::MILLIS),
        (_, _, Converted::TIMESTAMP_MICROS) => time(Clock::Epoch, &TimeUnit::MICROS),
        (_, _, Converted::TIME_MILLIS) => time(Clock::Midnight, &TimeUnit::MILLIS),
        (_, _, Converted::TIME_MICROS) => time(Clock::Midnight, &TimeUnit::MICROS),
        (_, _, Converted::DATE) => {
            (Plain, Kind::new(Storage::Signed, Scale::Time(Clock::Epoch, NANOS_PER_DAY), "dates"))
        }
        (Type::INT32, _, Converted::UINT_8 | Converted::UINT_16 | Converted::UINT_32) => {
            (Unsigned, plain(Storage::Signed, "32-bit unsigned integers"))
        }
        (Type::INT32, ..) => (Plain, plain(Storage::Signed, "32-bit integers")),
        (_, _, Converted::UINT_64) => {
            (Unsigned, plain(Storage::Unsigned, "64-bit unsigned integers"))
        }
        _ => (Plain, plain(Storage::Signed, "64-bit integers")),
    })
}

impl Decoding {
    /// The stored values of byte arrays.
    pub(super) fn byte_arrays<'a>(self, arrays: impl Iterator<Item = &'a [u8]>) -> Result<Values> {
        let values = match self {
            Self::Half => {
                let half = |bytes: &[u8]| Some(half::f16::from_le_bytes(bytes.try_into().ok()?));
                arrays
                    .map(|bytes| half(bytes).map(f64::from))
                    .collect::<Option<_>>()
                    .map(Values::Floats)
            }
            Self::NarrowDecimal => {
                let narrow = arrays.map(|bytes| integer(bytes)?.try_into().ok());
                narrow.collect::<Option<_>>().map(Values::Signed)
            }
            Self::WideDecimal => arrays.map(integer).collect::<Option<_>>().map(Values::Instants),
            Self::Plain | Self::Unsigned => Some(Values::Strings(arrays.collect())),
        };
        let why = "a value has more digits than its type allows, or more than 38";
        values.ok_or_else(|| Error::Unsupported(why.into()))
    }
}

/// A big-endian two's complement integer of any length, if it fits.
fn integer(bytes: &[u8]) -> Option<i128> {
    let sign = -i128::from(bytes.first().is_some_and(|&byte| byte >= 0x80));
    bytes.iter().try_fold(sign, |sum, &byte| Some(sum.checked_mul(256)? | i128::from(byte)))
}
