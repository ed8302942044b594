//! What Arrow's types mean for order.

use super::cells::{Cells, Fixed};
use crate::array::{Class, Dtype};
use crate::kind::{Clock, Kind, NANOS_PER_DAY, Scale, Storage, Zone};
use arrow_schema::{DataType, TimeUnit};

pub(super) const LISTS: &str = "each row holds a list or a map, not one value";
pub(super) const INTERVALS: &str = "calendar intervals have no order";
pub(super) const UNIONS: &str = "the rows hold values of several types";
pub(super) const RUNS: &str = "run-end encoding cannot be read; decode the column first";
pub(super) const STRUCTS: &str = "each row holds a struct; choose one of its fields";

/// How the values of a type are laid out, and what they stand for.
#[derive(Clone, Debug)]
pub(crate) struct ValueType {
    pub(crate) cells: Cells,
    pub(crate) kind: Kind,
}

impl ValueType {
    /// The type, or why it has no order. A dictionary's is not one; that of its entries is.
    pub(super) fn of(data_type: &DataType) -> Result<Self, String> {
        use DataType::*;
        let number = |class| {
            let dtype = Dtype::little_endian(class, data_type.primitive_width().unwrap_or(1));
            (Cells::Fixed(Fixed::Number(dtype.clone())), dtype.kind())
        };
        let ticks = |kind| (number(Class::Signed).0, kind);
        let time = |clock, unit: &TimeUnit, zone| {
            let digits = match unit {
                TimeUnit::Second => 0,
                TimeUnit::Millisecond => 3,
                TimeUnit::Microsecond => 6,
                TimeUnit::Nanosecond => 9,
            };
            ticks(Kind::times(clock, digits, zone))
        };
        let (cells, kind) = match data_type {
            Null => (Cells::Null, Kind::nulls()),
            Boolean => (Cells::Bits, number(Class::Boolean).1),
            Int8 | Int16 | Int32 | Int64 => number(Class::Signed),
            UInt8 | UInt16 | UInt32 | UInt64 => number(Class::Unsigned),
            Float16 | Float32 | Float64 => number(Class::Float),
            Timestamp(unit, zone) => {
                let is_local = zone.as_deref().is_none_or(str::is_empty);
                time(Clock::Epoch, unit, if is_local { Zone::Local } else { Zone::Utc })
            }
            Date32 => ticks(Kind::dates(NANOS_PER_DAY)),
            Date64 => ticks(Kind::dates(1_000_000)),
            Time32(unit) | Time64(unit) => time(Clock::Midnight, unit, Zone::Unstated),
            Duration(unit) => time(Clock::Elapsed, unit, Zone::Unstated),
            &(Decimal32(digits, scale)
            | Decimal64(digits, scale)
            | Decimal128(digits, scale)
            | Decimal256(digits, scale)) => {
                let kind = Kind::decimals(digits.into(), scale.into());
                let width = data_type.primitive_width().unwrap_or(16);
                (Cells::Fixed(Fixed::Integer(width, kind.storage)), kind)
            }
            Utf8 | Binary => (Cells::Offsets(4), Kind::text()),
            LargeUtf8 | LargeBinary => (Cells::Offsets(8), Kind::text()),
            Utf8View | BinaryView => (Cells::Views, Kind::text()),
            &FixedSizeBinary(width @ 1..) => {
                (Cells::Fixed(Fixed::Bytes(width as usize)), Kind::text())
            }
            FixedSizeBinary(_) => return Err("its values have no bytes".into()),
            Interval(_) => return Err(INTERVALS.into()),
            Union(..) => return Err(UNIONS.into()),
            RunEndEncoded(..) => return Err(RUNS.into()),
            Struct(_) => return Err(STRUCTS.into()),
            Dictionary(..) => return Err("a dictionary of dictionaries cannot be read".into()),
            _ => return Err(LISTS.into()),
        };
        Ok(Self { cells, kind })
    }

    /// The 128-bit integers that polars adds to Arrow.
    pub(super) fn integers_128(is_signed: bool) -> Self {
        let (fixed, kind) = if is_signed {
            let kind = Kind::new(Storage::Wide, Scale::Decimal(0), "128-bit integers");
            (Fixed::Integer(16, Storage::Wide), kind)
        } else {
            let words = "128-bit unsigned integers";
            (Fixed::Unsigned128, Kind::new(Storage::Strings, Scale::Own(words.into()), words))
        };
        Self { cells: Cells::Fixed(fixed), kind }
    }
}
