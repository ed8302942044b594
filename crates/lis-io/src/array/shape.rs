//! Where the values of an array are, and of which types.

use super::dtype::Dtype;
use crate::{Error, Result};

/// A pass reads about this many bytes at a time, which a core's cache holds.
const PIECE_BYTES: usize = 1 << 18;

#[derive(Clone)]
pub(super) struct Field {
    pub(super) name: String,
    /// The type, or why the field has no order.
    pub(super) dtype: Result<Dtype, String>,
    /// Where it starts in a row.
    pub(super) offset: usize,
}

/// Where the values are.
#[derive(Clone)]
pub(super) struct Shape {
    /// The bytes before the first value.
    pub(super) start: u64,
    /// Unknown for raw values in a pipe.
    pub(super) rows: Option<u64>,
    pub(super) row_bytes: usize,
    /// Whether each field's values follow all those of the field before (Fortran order). A row is
    /// then one value.
    pub(super) by_column: bool,
    pub(super) fields: Vec<Field>,
}

impl Shape {
    /// How many stretches of rows follow one another.
    fn stretches(&self) -> usize {
        if self.by_column { self.fields.len() } else { 1 }
    }

    pub(super) fn piece_rows(&self) -> u64 {
        (PIECE_BYTES / self.row_bytes.max(8)).max(1) as u64
    }

    /// Checks that `found` bytes of values are what the header promises, or whole raw values.
    pub(super) fn check_length(&self, found: u64) -> Result<()> {
        let size = (self.row_bytes * self.stretches()) as u64;
        let fault = match self.rows.map(|rows| rows * size) {
            Some(promised) if found < promised => format!(
                "the file is cut off: its header promises {promised} bytes of values and \
                 there are {found}"
            ),
            Some(promised) if found > promised => {
                format!("more data follows the {promised} bytes of values that the header promises")
            }
            None if !found.is_multiple_of(size) => format!(
                "{found} bytes are not a whole number of {size}-byte values: the file is cut \
                 off, or --dtype is wrong"
            ),
            _ => return Ok(()),
        };
        Err(Error::Malformed(fault))
    }

    pub(super) fn dtype(&self, column: usize) -> &Dtype {
        self.fields[column].dtype.as_ref().expect("only columns with a kind are read")
    }
}
