//! A schema as the list of its columns, and where each is among the arrays of a batch.
//!
//! A batch lists its arrays depth first, each with a fixed number of buffers for its type. The
//! `arrow-ipc` crate's own conversion is not used because it refuses polars' 128-bit integers.

use super::cells::{Cells, damaged};
use super::message;
use super::types::{self, ValueType};
use crate::table::Limit;
use crate::{Error, Result, Strings};
use arrow_ipc::{DateUnit, Endianness, Field, Int, Precision, Type, UnionMode};
use arrow_schema::{DataType, TimeUnit};

/// What comes before an array in a batch.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Position {
    pub(super) arrays: usize,
    /// Their buffers, without those of long strings, whose number each batch gives for each of the
    /// `view_arrays`.
    pub(super) buffers: usize,
    pub(super) view_arrays: usize,
}

/// How a column refers to a dictionary.
#[derive(Clone, Debug)]
pub(super) struct Coding {
    pub(super) id: i64,
    pub(super) indices: Cells,
    is_ordered: bool,
}

/// A field that is not a struct.
#[derive(Clone, Debug)]
pub(crate) struct Leaf {
    /// With those of the structs that it is in, joined by dots.
    pub(crate) name: String,
    /// The type of its values, or why they have no order.
    pub(crate) value_type: Result<ValueType, String>,
    /// The categories of a polars `Enum`, in order.
    pub(crate) categories: Option<Strings>,
    pub(super) coding: Option<Coding>,
    /// Where the structs that it is in are, and then itself. A null in any of them is a null in it.
    pub(super) path: Vec<Position>,
}

impl Leaf {
    pub(crate) fn is_ordered(&self) -> bool {
        self.categories.is_some() || self.coding.as_ref().is_some_and(|coding| coding.is_ordered)
    }
}

pub(crate) struct Schema {
    pub(crate) leaves: Vec<Leaf>,
    /// The memory that they take. Fields may share their bytes, so the message's size does not tell.
    pub(super) memory: u64,
    next: Position,
    limit: Limit,
}

impl Schema {
    /// The schema in a framed message.
    pub(crate) fn from_message(framed: &[u8], limit: Limit) -> Result<Self> {
        Self::new(message::parse_framed(framed)?.header_as_schema(), limit)
    }

    pub(super) fn new(stated: Option<arrow_ipc::Schema>, limit: Limit) -> Result<Self> {
        let stated = stated.ok_or_else(|| damaged("the schema is missing"))?;
        if stated.endianness() != Endianness::Little {
            return Err(Error::Unsupported("big-endian Arrow data cannot be read".into()));
        }
        let mut schema = Self { leaves: Vec::new(), memory: 0, next: Position::default(), limit };
        stated.fields().into_iter().flatten().try_for_each(|field| schema.add(field, "", &[]))?;
        Ok(schema)
    }

    /// The verifier has limited how deep fields nest.
    fn add(&mut self, field: Field, prefix: &str, parents: &[Position]) -> Result<()> {
        let name = format!("{prefix}{}", field.name().unwrap_or_default());
        let path = [parents, &[self.next]].concat();
        let categories = enum_categories(field);
        let listed = categories.iter().flat_map(Strings::iter).map(|category| 8 + category.len());
        self.memory +=
            (size_of::<Leaf>() + name.len() + size_of_val(&path[..]) + listed.sum::<usize>())
                as u64;
        self.limit.check("the schema", self.memory)?;
        if field.type_type() == Type::Struct_ && field.dictionary().is_none() {
            self.next.arrays += 1;
            self.next.buffers += 1;
            let prefix = name + ".";
            return field
                .children()
                .into_iter()
                .flatten()
                .try_for_each(|f| self.add(f, &prefix, &path));
        }
        self.pass(field)?;
        let coding = field.dictionary().map(|coding| {
            let indices =
                coding.indexType().map_or_else(|| ValueType::of(&DataType::Int32), integers);
            let indices = indices.map_err(damaged)?.cells;
            Ok::<_, Error>(Coding { id: coding.id(), indices, is_ordered: coding.isOrdered() })
        });
        let (value_type, coding) = (value_type(field), coding.transpose()?);
        self.leaves.push(Leaf { name, value_type, categories, coding, path });
        Ok(())
    }

    /// Moves past the arrays of a field and of its children.
    fn pass(&mut self, field: Field) -> Result<()> {
        self.next.arrays += 1;
        if field.dictionary().is_some() {
            self.next.buffers += 2;
            return Ok(());
        }
        self.next.buffers += match field.type_type() {
            Type::Null | Type::RunEndEncoded => 0,
            Type::Struct_ | Type::FixedSizeList => 1,
            Type::Union => {
                1 + usize::from(field.type_as_union().is_some_and(|u| u.mode() == UnionMode::Dense))
            }
            Type::Utf8 | Type::LargeUtf8 | Type::Binary | Type::LargeBinary => 3,
            Type::ListView | Type::LargeListView => 3,
            known if known != Type::NONE && known.variant_name().is_some() => 2,
            Type(code) => {
                return Err(Error::Unsupported(format!("Arrow's type {code} is not known")));
            }
        };
        self.next.view_arrays +=
            usize::from(matches!(field.type_type(), Type::Utf8View | Type::BinaryView));
        field.children().into_iter().flatten().try_for_each(|child| self.pass(child))
    }
}

fn value_type(field: Field) -> Result<ValueType, String> {
    let data_type = match field.type_type() {
        Type::Int => return integers(field.type_as_int().ok_or("its type is incomplete")?),
        Type::Interval => return Err(types::INTERVALS.into()),
        Type::Union => return Err(types::UNIONS.into()),
        Type::RunEndEncoded => return Err(types::RUNS.into()),
        Type::Struct_ => return Err(types::STRUCTS.into()),
        _ if field.children().is_some_and(|children| !children.is_empty()) => {
            return Err(types::LISTS.into());
        }
        _ => data_type(field).ok_or("its type is not known")?,
    };
    ValueType::of(&data_type)
}

fn integers(stated: Int) -> Result<ValueType, String> {
    use DataType::*;
    let [signed, unsigned] = match stated.bitWidth() {
        8 => [Int8, UInt8],
        16 => [Int16, UInt16],
        32 => [Int32, UInt32],
        64 => [Int64, UInt64],
        128 => return Ok(ValueType::integers_128(stated.is_signed())),
        bits => return Err(format!("integers of {bits} bits are not known")),
    };
    ValueType::of(if stated.is_signed() { &signed } else { &unsigned })
}

fn data_type(field: Field) -> Option<DataType> {
    use DataType::*;
    let unit = |unit: arrow_ipc::TimeUnit| {
        use TimeUnit::*;
        [Second, Millisecond, Microsecond, Nanosecond].get(usize::try_from(unit.0).ok()?).copied()
    };
    Some(match field.type_type() {
        Type::Null => Null,
        Type::Bool => Boolean,
        Type::Utf8 | Type::Binary => Binary,
        Type::LargeUtf8 | Type::LargeBinary => LargeBinary,
        Type::Utf8View | Type::BinaryView => BinaryView,
        Type::FixedSizeBinary => FixedSizeBinary(field.type_as_fixed_size_binary()?.byteWidth()),
        Type::FloatingPoint => match field.type_as_floating_point()?.precision() {
            Precision::HALF => Float16,
            Precision::SINGLE => Float32,
            Precision::DOUBLE => Float64,
            _ => return None,
        },
        Type::Date if field.type_as_date()?.unit() == DateUnit::DAY => Date32,
        Type::Date => Date64,
        Type::Time => match field.type_as_time()? {
            time if time.bitWidth() == 32 => Time32(unit(time.unit())?),
            time => Time64(unit(time.unit())?),
        },
        Type::Timestamp => {
            let stamp = field.type_as_timestamp()?;
            Timestamp(unit(stamp.unit())?, stamp.timezone().map(Into::into))
        }
        Type::Duration => Duration(unit(field.type_as_duration()?.unit())?),
        Type::Decimal => {
            let decimal = field.type_as_decimal()?;
            let of_width = match decimal.bitWidth() {
                32 => Decimal32,
                64 => Decimal64,
                128 => Decimal128,
                256 => Decimal256,
                _ => return None,
            };
            of_width(decimal.precision().try_into().ok()?, decimal.scale().try_into().ok()?)
        }
        _ => return None,
    })
}

/// polars lists the categories of an `Enum` in the field's metadata, each as its length in bytes, a
/// semicolon and itself.
fn enum_categories(field: Field) -> Option<Strings> {
    let is_list = |key| matches!(key, Some("_PL_ENUM_VALUES" | "_PL_ENUM_VALUES2"));
    let mut rest = field.custom_metadata()?.iter().find(|pair| is_list(pair.key()))?.value()?;
    let mut categories = Strings::default();
    while !rest.is_empty() {
        let (length, after) = rest.split_once(';')?;
        let (category, after) = after.split_at_checked(length.parse().ok()?)?;
        categories.push(category.as_bytes());
        rest = after;
    }
    Some(categories)
}
