//! What Parquet's physical and logical types mean for order.

use crate::array::{Class, Dtype};
use crate::arrow::{Cells, Fixed, ValueType, integers};
use crate::kind::{Clock, Kind, NANOS_PER_DAY, Scale, Storage, Zone};
use crate::{Error, Result, Values};
use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::schema::types::ColumnDescriptor;

/// The Julian day of 1970-01-01.
const EPOCH_DAY: i128 = 2_440_588;

/// How the bytes of a value, as the plain encoding has them, become a stored value.
#[derive(Clone)]
pub(super) struct Decoding {
    pub(super) physical: Type,
    /// The bytes in a value, if all have the same whole number of them.
    pub(super) width: Option<usize>,
    meaning: Meaning,
}

#[derive(Clone)]
enum Meaning {
    /// The bytes are laid out as Arrow's are.
    Fixed(Fixed),
    /// A big-endian integer, to be stored in this way.
    Decimal(Storage),
    Int96,
    Bytes,
}

/// How to read a column and what it then holds, or why it has no order. `stated` is its type in the
/// Arrow schema that the writer left in the footer.
pub(super) fn classify(
    column: &ColumnDescriptor,
    stated: Option<&ValueType>,
) -> Result<(Decoding, Kind), String> {
    if column.max_rep_level() > 0 {
        return Err("each row holds a list or a map, not one value".into());
    }
    let physical = column.physical_type();
    let width = match physical {
        Type::BOOLEAN | Type::BYTE_ARRAY => None,
        Type::INT32 | Type::FLOAT => Some(4),
        Type::INT64 | Type::DOUBLE => Some(8),
        Type::INT96 => Some(12),
        Type::FIXED_LEN_BYTE_ARRAY if column.type_length() > 0 => {
            Some(column.type_length() as usize)
        }
        Type::FIXED_LEN_BYTE_ARRAY => return Err("its values have no bytes".into()),
    };
    let (mut meaning, mut kind) = own_type(column, width.unwrap_or(0))?;
    if let Some(ValueType { cells, kind: stated }) = stated {
        let is_bare =
            column.logical_type_ref().is_none() && column.converted_type() == ConvertedType::NONE;
        let is_instant = |kind: &Kind| matches!(kind.scale, Scale::Time(Clock::Epoch, _));
        match cells {
            // Parquet has no durations, seconds or 128-bit integers, so it holds their bare bits.
            Cells::Fixed(fixed)
                if is_bare
                    && Some(fixed.width()) == width
                    && match physical {
                        Type::INT32 | Type::INT64 => matches!(stated.scale, Scale::Time(..)),
                        Type::FIXED_LEN_BYTE_ARRAY => true,
                        _ => false,
                    } =>
            {
                (meaning, kind) = (Meaning::Fixed(fixed.clone()), stated.clone());
            }
            _ if is_instant(&kind) && is_instant(stated) => kind.zone = stated.zone,
            _ => {}
        }
    }
    Ok((Decoding { physical, width, meaning }, kind))
}

/// What Parquet's own schema says of a column whose values take `width` bytes.
fn own_type(column: &ColumnDescriptor, width: usize) -> Result<(Meaning, Kind), String> {
    use {ConvertedType as Converted, LogicalType as Logical};
    let number = |class| {
        let dtype = Dtype::little_endian(class, width);
        (Meaning::Fixed(Fixed::Number(dtype.clone())), dtype.kind())
    };
    let ticks = |kind| (number(Class::Signed).0, kind);
    let time = |clock, unit: &TimeUnit, zone| {
        let digits = match unit {
            TimeUnit::MILLIS => 3,
            TimeUnit::MICROS => 6,
            TimeUnit::NANOS => 9,
        };
        ticks(Kind::times(clock, digits, zone))
    };
    let physical = column.physical_type();
    let in_bytes = matches!(physical, Type::BYTE_ARRAY | Type::FIXED_LEN_BYTE_ARRAY);
    // The crate fills in the converted type from the logical one wherever there is a match.
    Ok(match (physical, column.logical_type_ref(), column.converted_type()) {
        (_, Some(Logical::Unknown), _) => (Meaning::Bytes, Kind::nulls()),
        (Type::BOOLEAN, ..) => number(Class::Boolean),
        (Type::FLOAT | Type::DOUBLE, ..) => number(Class::Float),
        (Type::INT96, ..) => {
            let scale = Scale::Time(Clock::Epoch, 1);
            (Meaning::Int96, Kind::new(Storage::Wide, scale, "96-bit timestamps"))
        }
        (_, _, Converted::DECIMAL) => {
            let kind = Kind::decimals(column.type_precision(), column.type_scale());
            match in_bytes {
                true => (Meaning::Decimal(kind.storage), kind),
                false => ticks(Kind { storage: Storage::Signed, ..kind }),
            }
        }
        (_, Some(Logical::Float16), _) if width == 2 => number(Class::Float),
        (_, Some(Logical::Geometry(_) | Logical::Geography(_)), _) => {
            return Err("shapes have no order".into());
        }
        (_, _, Converted::INTERVAL) => return Err("calendar intervals have no order".into()),
        _ if in_bytes => (Meaning::Bytes, Kind::text()),
        (_, Some(Logical::Timestamp(stamp)), _) => {
            let zone = if stamp.is_adjusted_to_u_t_c { Zone::Utc } else { Zone::Local };
            time(Clock::Epoch, &stamp.unit, zone)
        }
        (_, Some(Logical::Time(of_day)), _) => time(Clock::Midnight, &of_day.unit, Zone::Unstated),
        (_, _, Converted::TIMESTAMP_MILLIS) => {
            time(Clock::Epoch, &TimeUnit::MILLIS, Zone::Unstated)
        }
        (_, _, Converted::TIMESTAMP_MICROS) => {
            time(Clock::Epoch, &TimeUnit::MICROS, Zone::Unstated)
        }
        (_, _, Converted::TIME_MILLIS) => time(Clock::Midnight, &TimeUnit::MILLIS, Zone::Unstated),
        (_, _, Converted::TIME_MICROS) => time(Clock::Midnight, &TimeUnit::MICROS, Zone::Unstated),
        (_, _, Converted::DATE) => ticks(Kind::dates(NANOS_PER_DAY)),
        (
            _,
            _,
            Converted::UINT_8 | Converted::UINT_16 | Converted::UINT_32 | Converted::UINT_64,
        ) => number(Class::Unsigned),
        _ => number(Class::Signed),
    })
}

impl Decoding {
    /// The stored values that lie end to end in `bytes`. They have a width.
    pub(super) fn packed(&self, bytes: &[u8]) -> Result<Values> {
        match &self.meaning {
            Meaning::Fixed(fixed) => fixed.decode(bytes),
            _ => self.arrays(bytes.chunks_exact(self.width.unwrap_or(1))),
        }
    }

    /// The stored value of each of `arrays`.
    pub(super) fn arrays<'a>(&self, arrays: impl Iterator<Item = &'a [u8]>) -> Result<Values> {
        let wrong_length = || Error::Malformed("a value has the wrong length for its type".into());
        match &self.meaning {
            Meaning::Bytes => Ok(Values::Strings(arrays.collect())),
            &Meaning::Decimal(storage) => integers(arrays.map(|a| a.iter().copied()), storage),
            Meaning::Int96 => {
                let instants = arrays.map(|array| array.try_into().ok().map(nanoseconds));
                instants.collect::<Option<_>>().map(Values::Instants).ok_or_else(wrong_length)
            }
            Meaning::Fixed(fixed) => {
                let arrays = arrays.map(|array| (Some(array.len()) == self.width).then_some(array));
                fixed.decode(&arrays.collect::<Option<Vec<_>>>().ok_or_else(wrong_length)?.concat())
            }
        }
    }

    /// The stored values of integers whose low bits are those of the plain encoding.
    pub(super) fn integers(&self, bits: Vec<i64>) -> Values {
        let is_unsigned = matches!(&self.meaning,
            Meaning::Fixed(Fixed::Number(dtype)) if dtype.class == Class::Unsigned);
        match (self.physical == Type::INT32, is_unsigned) {
            (true, true) => Values::Signed(bits.into_iter().map(|v| (v as u32).into()).collect()),
            (true, false) => Values::Signed(bits.into_iter().map(|v| (v as i32).into()).collect()),
            (false, true) => Values::Unsigned(bits.into_iter().map(|v| v as u64).collect()),
            (false, false) => Values::Signed(bits),
        }
    }
}

/// An INT96 timestamp is the nanoseconds into a Julian day, then that day.
///
/// Spark adds the Julian epoch in 64-bit microseconds, which wraps round for years past 287,000
/// and leaves a time earlier than such microseconds can express. That wrap is undone.
fn nanoseconds([into_day @ .., a, b, c, d]: [u8; 12]) -> i128 {
    let day = i128::from(i32::from_le_bytes([a, b, c, d]));
    let nanos =
        (day - EPOCH_DAY) * i128::from(NANOS_PER_DAY) + i128::from(i64::from_le_bytes(into_day));
    if nanos < i128::from(i64::MIN) * 1000 { nanos + (1000 << 64) } else { nanos }
}
