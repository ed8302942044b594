//! A column in Arrow's format, shared through the PyCapsule interface and read without the GIL.

use arrow_array::cast::AsArray;
use arrow_array::ffi_stream::RecordBatchStreamReader;
use arrow_array::{Array, ArrayRef, RecordBatchReader, make_array, new_null_array};
use arrow_data::ArrayData;
use arrow_pyarrow::FromPyArrow;
use arrow_schema::{ArrowError, DataType, Field};
use lis_table::{Chunk, Values};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use std::ops::Range;

pub(super) struct ArrowColumn {
    pieces: Vec<Piece>,
    /// The first row of each piece.
    starts: Vec<u64>,
    /// No values, of the type that every read gives.
    model: Values,
    /// `dates` or `timestamps`, if it holds such. Times print as durations unless a column's
    /// description has one of these words.
    pub(super) calendar: Option<&'static str>,
}

enum Piece {
    Plain(ArrayRef),
    /// The entries of a dictionary are decoded once, and not for each span of a sample.
    Coded {
        keys: ArrayRef,
        entries: Values,
        /// For each key, its place among the entries unless it stands for a null.
        places: Vec<Option<usize>>,
    },
}

impl ArrowColumn {
    pub(super) fn import(data: &Bound<'_, PyAny>, as_labels: bool) -> PyResult<Self> {
        let (field, mut arrays) = arrays_of(data)?;
        arrays.retain(|array| !array.is_empty());
        let by_rank = field.dict_is_ordered() == Some(true) && !as_labels;
        let dictionary = |array: &ArrayRef| array.as_any_dictionary().values().to_data();
        if by_rank && arrays.windows(2).any(|pair| dictionary(&pair[0]) != dictionary(&pair[1])) {
            let why = "the chunks of an ordered dictionary list different categories";
            return Err(PyValueError::new_err(why));
        }
        let stored = match field.data_type() {
            DataType::Dictionary(keys, _) if by_rank => keys,
            DataType::Dictionary(_, entries) => entries,
            plain => plain,
        };
        // This fails for a type that has no order.
        let probe = Chunk::from_arrow(&new_null_array(stored, 1)).map_err(type_error)?;
        let as_ticks = stored.is_temporal() && !as_labels;
        let model = if as_ticks { Values::Signed(Vec::new()) } else { model(stored, probe) };
        let calendar = match stored {
            DataType::Date32 | DataType::Date64 => Some("dates"),
            DataType::Timestamp(..) => Some("timestamps"),
            _ => None,
        };
        let mut column = Self { pieces: Vec::new(), starts: Vec::new(), model, calendar };
        let simplified = |array: &ArrayRef| if as_ticks { ticks(array) } else { Ok(array.clone()) };
        let mut start = 0;
        for array in arrays {
            column.starts.push(start);
            start += array.len() as u64;
            column.pieces.push(match array.as_any_dictionary_opt() {
                None => Piece::Plain(simplified(&array)?),
                Some(coded) if by_rank => Piece::Plain(make_array(coded.keys().to_data())),
                Some(coded) => Piece::coded(coded.keys(), &simplified(coded.values())?)?,
            });
        }
        Ok(column)
    }

    pub(super) fn read(&self, spans: &[Range<u64>]) -> lis_io::Result<Chunk> {
        let changed = || lis_io::Error::Malformed("an Arrow column changed its type".into());
        let mut all = Chunk::default();
        for span in spans {
            let mut row = span.start;
            while row < span.end {
                let index = self.starts.partition_point(|&start| start <= row);
                let end = self.starts.get(index).map_or(span.end, |&next| next.min(span.end));
                let offset = (row - self.starts[index - 1]) as usize;
                if !all.append(self.pieces[index - 1].read(offset, (end - row) as usize)?) {
                    return Err(changed());
                }
                row = end;
            }
        }
        if all.values.is_empty() {
            all.values = self.model.clone();
        } else if !all.values.same_type(&self.model) {
            all.values = all.values.cast_like(&self.model).ok_or_else(changed)?;
        }
        Ok(all)
    }
}

impl Piece {
    fn coded(keys: &dyn Array, entries: &dyn Array) -> PyResult<Self> {
        let entries = Chunk::from_arrow(entries).map_err(type_error)?;
        let mut places = vec![None; entries.rows()];
        entries.present_rows().enumerate().for_each(|(place, key)| places[key] = Some(place));
        Ok(Self::Coded { keys: make_array(keys.to_data()), entries: entries.values, places })
    }

    fn read(&self, offset: usize, len: usize) -> lis_io::Result<Chunk> {
        let (Self::Plain(array) | Self::Coded { keys: array, .. }) = self;
        if offset + len > array.len() {
            return Err(lis_io::Error::Malformed("an Arrow column is shorter than it says".into()));
        }
        let chunk = Chunk::from_arrow(&array.slice(offset, len))?;
        let Self::Coded { entries, places, .. } = self else { return Ok(chunk) };
        let Some(Values::Unsigned(keys)) = chunk.values.cast_like(&Values::Unsigned(Vec::new()))
        else {
            return Err(lis_io::Error::Malformed("a dictionary has a negative key".into()));
        };
        let mut rows = vec![None; len];
        for (row, key) in chunk.present_rows().zip(keys) {
            let past = || lis_io::Error::Malformed("a key lies past its dictionary".into());
            rows[row] = *places.get(key as usize).ok_or_else(past)?;
        }
        Ok(Chunk::from_rows(rows, |picked: Vec<usize>| entries.pick(picked.into_iter())))
    }
}

/// The type and the chunks of an array, or of the first column of a stream of tables.
fn arrays_of(data: &Bound<'_, PyAny>) -> PyResult<(Field, Vec<ArrayRef>)> {
    if !data.hasattr("__arrow_c_stream__")? {
        let array = make_array(ArrayData::from_pyarrow_bound(data)?);
        return Ok((Field::new("", array.data_type().clone(), true), vec![array]));
    }
    let batches = RecordBatchStreamReader::from_pyarrow_bound(data).map_err(type_error)?;
    let schema = batches.schema();
    let field = schema.fields().first().ok_or_else(|| type_error("there are no columns"))?;
    let arrays = batches.map(|batch| Ok(batch?.column(0).clone()));
    Ok(((**field).clone(), arrays.collect::<Result<_, ArrowError>>().map_err(type_error)?))
}

/// No values, of the type that arrays of `stored` are read as. `probe` is one null of it.
fn model(stored: &DataType, probe: Chunk) -> Values {
    use DataType::{Decimal32, Decimal64, Decimal128, Decimal256};
    match stored {
        Decimal32(..) | Decimal64(..) | Decimal128(..) | Decimal256(..) => {
            Values::Numbers(Vec::new())
        }
        _ => probe.values,
    }
}

/// Times as the integers that they are stored as. Those have exact 64-bit keys in any unit.
fn ticks(times: &ArrayRef) -> PyResult<ArrayRef> {
    let is_wide = times.data_type().primitive_width() == Some(8);
    let integers = if is_wide { DataType::Int64 } else { DataType::Int32 };
    let data = times.to_data().into_builder().data_type(integers).build();
    Ok(make_array(data.map_err(type_error)?))
}

fn type_error(why: impl ToString) -> PyErr {
    PyTypeError::new_err(why.to_string())
}
