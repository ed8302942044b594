//! Arrow arrays in memory as chunks.

use super::cells::{Buffers, damaged, entries};
use super::types::ValueType;
use crate::kind::Kind;
use crate::table::Limit;
use crate::{Chunk, Error, Result, Values};
use arrow_array::Array;
use arrow_array::cast::AsArray;
use arrow_buffer::Buffer;
use bytes::Bytes;
use std::ops::Range;

impl Chunk {
    /// The values of an Arrow array, as a file of that type would give them. Nulls and NaN are
    /// missing. A dictionary gives its entries: whether their order counts is said by the field, and
    /// if it does, the array to convert is that of the keys.
    ///
    /// ```
    /// use lis_io::{Chunk, Values};
    ///
    /// let chunk = Chunk::from_arrow(&arrow_array::Int32Array::from(vec![Some(7), None]))?;
    /// assert_eq!((chunk.values, chunk.missing), (Values::Signed(vec![7]), vec![1]));
    /// # Ok::<(), lis_io::Error>(())
    /// ```
    ///
    /// # Errors
    /// The type has no order, as lists and structs have none; a decimal has more than 38 digits; or
    /// the buffers do not hold what the array says they do.
    pub fn from_arrow(array: &dyn Array) -> Result<Self> {
        stored(array).map(|(chunk, kind)| kind.interpret(chunk))
    }
}

fn stored(array: &dyn Array) -> Result<(Chunk, Kind)> {
    if let Some(coded) = array.as_any_dictionary_opt() {
        let (dictionary, kind) = stored(coded.values())?;
        return Ok((entries(&dictionary, stored(coded.keys())?.0, Limit::NONE)?, kind));
    }
    let ValueType { cells, kind } = ValueType::of(array.data_type()).map_err(Error::Unsupported)?;
    if array.is_empty() {
        return Ok((Values::default().into(), kind));
    }
    let data = array.to_data();
    let nulls = data.nulls().into_iter().flat_map(|nulls| nulls.iter().enumerate());
    let missing = nulls.filter(|&(_, is_valid)| !is_valid).map(|(row, _)| row).collect();
    let rows = data.offset() as u64..(data.offset() + data.len()) as u64;
    Ok((cells.read(rows, missing, &mut data.buffers(), Limit::NONE)?, kind))
}

impl Buffers for &[Buffer] {
    fn slice(&mut self, buffer: usize, bytes: Range<u64>) -> Result<Bytes> {
        let buffer = self.get(buffer).filter(|buffer| bytes.end <= buffer.len() as u64);
        let buffer = buffer.ok_or_else(|| damaged("a buffer is too short"))?;
        Ok(buffer
            .slice_with_length(bytes.start as usize, (bytes.end - bytes.start) as usize)
            .into())
    }
}
