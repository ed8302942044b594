//! A run of rows of one column: what every format's stream yields.

use crate::number::Number;
use lis_exact::Key;

/// Integers up to this size are exact as floats.
pub(crate) const EXACT_IN_FLOAT: u64 = 1 << 53;

/// Byte strings stored end to end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Strings {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Strings {
    /// Adds a string at the end.
    #[inline]
    pub fn push(&mut self, string: &[u8]) {
        self.bytes.extend_from_slice(string);
        self.ends.push(self.bytes.len());
    }

    /// The strings in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        (0..self.ends.len()).map(|index| &self[index])
    }
}

impl std::ops::Index<usize> for Strings {
    type Output = [u8];

    #[inline]
    fn index(&self, index: usize) -> &[u8] {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.bytes[start..self.ends[index]]
    }
}

impl<S: AsRef<[u8]>> FromIterator<S> for Strings {
    fn from_iter<I: IntoIterator<Item = S>>(strings: I) -> Self {
        let mut all = Self::default();
        strings.into_iter().for_each(|string| all.push(string.as_ref()));
        all
    }
}

/// Values of one type. The chunks of a numeric column may differ in which numeric type they use;
/// [`Values::cast_like`] and [`Values::append`] bring them together without loss.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Values {
    /// Signed integers.
    Signed(Vec<i64>),
    /// Unsigned integers.
    Unsigned(Vec<u64>),
    /// Floats. Those of a [`Chunk`] are never NaN.
    Floats(Vec<f64>),
    /// Numbers that no machine type holds exactly.
    Numbers(Vec<Number>),
    /// Nanoseconds: since 1970 in UTC for dates and timestamps, since zero for times and durations.
    Instants(Vec<i128>),
    /// Text or binary values, compared by bytes.
    Strings(Strings),
}

impl Default for Values {
    fn default() -> Self {
        Self::Signed(Vec::new())
    }
}

impl Values {
    /// How many values there are.
    pub fn len(&self) -> usize {
        match self {
            Self::Signed(values) => values.len(),
            Self::Unsigned(values) => values.len(),
            Self::Floats(values) => values.len(),
            Self::Numbers(values) => values.len(),
            Self::Instants(values) => values.len(),
            Self::Strings(values) => values.ends.len(),
        }
    }

    /// Whether there are none. The type of an empty set of values means nothing.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// "numbers", "dates or times" or "text". Values compare only within one of these.
    pub fn family(&self) -> &'static str {
        match self {
            Self::Instants(_) => "dates or times",
            Self::Strings(_) => "text",
            _ => "numbers",
        }
    }

    /// The memory the values take, in bytes.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Numbers(values) => values.iter().map(|n| size_of_val(n) + n.heap_bytes()).sum(),
            Self::Instants(values) => size_of_val(&values[..]),
            Self::Strings(values) => values.bytes.len() + size_of_val(&values.ends[..]),
            _ => 8 * self.len(),
        }
    }

    /// The same values in the type of `model`, or `None` if that type does not hold them exactly.
    pub fn cast_like(&self, model: &Self) -> Option<Self> {
        fn all<A: Copy, B>(values: &[A], cast: impl Fn(A) -> Option<B>) -> Option<Vec<B>> {
            values.iter().map(|&value| cast(value)).collect()
        }
        match (self, model) {
            (Self::Signed(values), Self::Unsigned(_)) => {
                all(values, |v| v.try_into().ok()).map(Self::Unsigned)
            }
            (Self::Unsigned(values), Self::Signed(_)) => {
                all(values, |v| v.try_into().ok()).map(Self::Signed)
            }
            (Self::Signed(values), Self::Floats(_)) => {
                all(values, |v| (v.unsigned_abs() <= EXACT_IN_FLOAT).then_some(v as f64))
                    .map(Self::Floats)
            }
            (Self::Unsigned(values), Self::Floats(_)) => {
                all(values, |v| (v <= EXACT_IN_FLOAT).then_some(v as f64)).map(Self::Floats)
            }
            (Self::Signed(values), Self::Numbers(_)) => {
                all(values, |v| Some(Number::new(v.into(), 0))).map(Self::Numbers)
            }
            (Self::Unsigned(values), Self::Numbers(_)) => {
                all(values, |v| Some(Number::new(v.into(), 0))).map(Self::Numbers)
            }
            (Self::Floats(values), Self::Numbers(_)) => {
                all(values, Number::from_f64).map(Self::Numbers)
            }
            _ => self.same_type(model).then(|| self.clone()),
        }
    }

    /// For each value, a 64-bit number that compares with those of its type as the value does.
    ///
    /// # Errors
    /// Gives the values back if they have none: text, [`Number`]s, and times more than 292 years
    /// from 1970.
    pub fn into_ordinals(self) -> Result<Vec<u64>, Self> {
        fn all<T: Key>(values: impl Iterator<Item = T>) -> Vec<u64> {
            values.map(|value| value.ordinal().unwrap_or_default()).collect()
        }
        match self {
            Self::Unsigned(values) => Ok(values),
            Self::Signed(values) => Ok(all(values.into_iter())),
            Self::Floats(values) => Ok(all(values.into_iter())),
            Self::Instants(nanos) if nanos.iter().all(|&time| i64::try_from(time).is_ok()) => {
                Ok(all(nanos.iter().map(|&time| time as i64)))
            }
            others => Err(others),
        }
    }

    /// The values of this type that have these [ordinals](Self::into_ordinals). A type that has
    /// none gives the ordinals themselves.
    pub fn with_ordinals(&self, ordinals: impl Iterator<Item = u64>) -> Self {
        match self {
            Self::Signed(_) => Self::Signed(ordinals.map(i64::from_ordinal).collect()),
            Self::Floats(_) => Self::Floats(ordinals.map(f64::from_ordinal).collect()),
            Self::Instants(_) => {
                Self::Instants(ordinals.map(|ordinal| i64::from_ordinal(ordinal).into()).collect())
            }
            _ => Self::Unsigned(ordinals.collect()),
        }
    }

    /// The values at `indices`.
    ///
    /// # Panics
    /// If an index is not below the length.
    pub fn pick(&self, indices: impl Iterator<Item = usize>) -> Self {
        match self {
            Self::Signed(all) => Self::Signed(indices.map(|at| all[at]).collect()),
            Self::Unsigned(all) => Self::Unsigned(indices.map(|at| all[at]).collect()),
            Self::Floats(all) => Self::Floats(indices.map(|at| all[at]).collect()),
            Self::Numbers(all) => Self::Numbers(indices.map(|at| all[at].clone()).collect()),
            Self::Instants(all) => Self::Instants(indices.map(|at| all[at]).collect()),
            Self::Strings(all) => Self::Strings(indices.map(|at| &all[at]).collect()),
        }
    }

    /// Whether the two are the same variant.
    pub fn same_type(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
    }

    /// Adds `more` at the end, moving to a type that holds both if need be. Returns false, and
    /// changes nothing, if the two are of different [families](Self::family).
    #[must_use]
    pub fn append(&mut self, more: Self) -> bool {
        match (&mut *self, more) {
            (_, more) if more.is_empty() => {}
            (ours, more) if ours.is_empty() => *ours = more,
            (Self::Signed(ours), Self::Signed(more)) => ours.extend(more),
            (Self::Unsigned(ours), Self::Unsigned(more)) => ours.extend(more),
            (Self::Floats(ours), Self::Floats(more)) => ours.extend(more),
            (Self::Numbers(ours), Self::Numbers(more)) => ours.extend(more),
            (Self::Instants(ours), Self::Instants(more)) => ours.extend(more),
            (Self::Strings(ours), Self::Strings(more)) => more.iter().for_each(|s| ours.push(s)),
            (_, more) => {
                if let Some(more) = more.cast_like(self) {
                    return self.append(more);
                }
                if self.family() != more.family() {
                    return false;
                }
                let widest = Self::Numbers(Vec::new());
                let Some(wider) = self.cast_like(&more).or_else(|| self.cast_like(&widest)) else {
                    return false;
                };
                *self = wider;
                return self.append(more);
            }
        }
        true
    }
}

/// A run of consecutive rows of one column: the values present, and which rows have none.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Chunk {
    /// The values of the rows that have one, in order.
    pub values: Values,
    /// The rows without a value, counted from the start of the chunk, ascending.
    pub missing: Vec<usize>,
}

impl Chunk {
    /// The memory that the values and the list of missing rows take.
    pub fn bytes(&self) -> usize {
        self.values.bytes() + size_of_val(&self.missing[..])
    }

    /// The rows in `missing` (ascending) have no value and the others have `values`, in order.
    /// NaN among floats becomes a missing row.
    pub fn new(values: Values, missing: Vec<usize>) -> Self {
        let mut chunk = Self { values, missing };
        if let Values::Floats(floats) = &chunk.values
            && floats.iter().fold(false, |any, value| any | value.is_nan())
        {
            let rows = chunk.present_rows().zip(floats);
            let nans: Vec<usize> = rows.filter(|row| row.1.is_nan()).map(|row| row.0).collect();
            chunk.values = Values::Floats(floats.iter().copied().filter(|v| !v.is_nan()).collect());
            chunk.missing.extend(nans);
            chunk.missing.sort();
        }
        chunk
    }

    /// One item per row; `wrap` names the type: `Chunk::from_rows(rows, Values::Signed)`.
    pub fn from_rows<T, C: FromIterator<T>>(
        rows: impl IntoIterator<Item = Option<T>>,
        wrap: impl FnOnce(C) -> Values,
    ) -> Self {
        let mut missing = Vec::new();
        let present = rows.into_iter().enumerate().filter_map(|(row, value)| {
            missing.extend(value.is_none().then_some(row));
            value
        });
        Self::new(wrap(present.collect()), missing)
    }

    /// How many rows there are, the missing ones included.
    pub fn rows(&self) -> usize {
        self.values.len() + self.missing.len()
    }

    /// The row of each value, counted from the start of the chunk.
    pub fn present_rows(&self) -> impl Iterator<Item = usize> {
        let mut missing = self.missing.iter().peekable();
        (0..self.rows()).filter(move |row| missing.next_if_eq(&row).is_none())
    }

    /// Adds the rows of `more` at the end. Returns false, and changes nothing, if the values are of
    /// different [families](Values::family).
    #[must_use]
    pub fn append(&mut self, more: Self) -> bool {
        let start = self.rows();
        let joined = self.values.append(more.values);
        if joined {
            self.missing.extend(more.missing.iter().map(|row| start + row));
        }
        joined
    }
}

impl From<Values> for Chunk {
    fn from(values: Values) -> Self {
        Self::new(values, Vec::new())
    }
}
