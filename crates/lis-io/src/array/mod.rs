//! Files of fixed-width rows: NumPy's `.npy`, and raw binary.

mod decode;
mod dtype;
mod literal;
mod npy;
mod pass;
mod shard;

pub(crate) use dtype::Class;
pub use dtype::Dtype;
pub(crate) use npy::{MAGIC as NPY_MAGIC, header as npy_header};

use crate::disk::{Access, DiskFile};
use crate::kind::Kind;
use crate::origin::Origin;
use crate::table::{Chunks, Shard, Table};
use crate::{Error, Result};
use std::io::Read;
use std::sync::Arc;

/// A pass reads about this many bytes at a time, which a core's cache holds.
const PIECE_BYTES: usize = 1 << 18;

struct Field {
    name: String,
    /// The type, or why the field has no order.
    dtype: Result<Dtype, String>,
    /// Where it starts in a row.
    offset: usize,
}

/// Where the values are.
struct Shape {
    /// The bytes before the first value.
    start: u64,
    /// Unknown for raw values in a pipe.
    rows: Option<u64>,
    row_bytes: usize,
    /// Whether each field's values follow all those of the field before (Fortran order). A row is
    /// then one value.
    by_column: bool,
    fields: Vec<Field>,
}

impl Shape {
    /// How many stretches of rows follow one another.
    fn stretches(&self) -> usize {
        if self.by_column { self.fields.len() } else { 1 }
    }

    fn piece_rows(&self) -> u64 {
        (PIECE_BYTES / self.row_bytes.max(8)).max(1) as u64
    }

    /// Checks that `found` bytes of values are what the header promises, or whole raw values.
    fn check_length(&self, found: u64) -> Result<()> {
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

    fn dtype(&self, column: usize) -> &Dtype {
        self.fields[column].dtype.as_ref().expect("only columns with a kind are read")
    }
}

enum Body {
    File(Arc<DiskFile>),
    /// Read up to the first value.
    Pipe(Box<dyn Read + Send>),
}

impl Body {
    fn open(origin: &Origin) -> Result<Self> {
        if origin.is_pipe() {
            origin.open().map(Self::Pipe)
        } else {
            DiskFile::new(origin.clone()).map(Self::File)
        }
    }
}

pub(crate) struct Array {
    shape: Shape,
    body: Body,
}

impl Array {
    pub(crate) fn npy(origin: &Origin, stated: Option<&Dtype>) -> Result<Self> {
        let mut body = Body::open(origin)?;
        let shape = match &mut body {
            Body::File(file) => npy::read(&mut file.open(Access::Scattered)?)?,
            Body::Pipe(reader) => npy::read(reader)?,
        };
        if stated.is_some() && shape.fields.iter().any(|f| f.dtype.as_ref().ok() != stated) {
            let why = "--dtype differs from the type in the .npy header; leave it out";
            return Err(Error::Unsupported(why.into()));
        }
        Self::new(shape, body)
    }

    pub(crate) fn raw(origin: &Origin, dtype: &Dtype) -> Result<Self> {
        let fields = vec![Field { name: "0".into(), dtype: Ok(dtype.clone()), offset: 0 }];
        let shape = Shape { start: 0, rows: None, row_bytes: dtype.size, by_column: false, fields };
        Self::new(shape, Body::open(origin)?)
    }

    fn new(mut shape: Shape, body: Body) -> Result<Self> {
        if let Body::File(file) = &body {
            shape.check_length(file.len - shape.start)?;
            shape.rows.get_or_insert(file.len / shape.row_bytes as u64);
        }
        Ok(Self { shape, body })
    }
}

impl Table for Array {
    fn names(&self) -> Vec<String> {
        self.shape.fields.iter().map(|field| field.name.clone()).collect()
    }

    fn kind(&self, column: usize) -> Result<Kind, String> {
        self.shape.fields[column].dtype.as_ref().map(Dtype::kind).map_err(String::clone)
    }

    fn into_chunks(self: Box<Self>, columns: &[usize]) -> Result<Chunks> {
        let reader = match self.body {
            Body::Pipe(reader) => reader,
            Body::File(file) => {
                let mut handle = file.open(Access::Sequential)?;
                handle.seek(self.shape.start);
                Box::new(handle)
            }
        };
        let mut pass = pass::Pass::new(self.shape, reader, columns.to_vec());
        Ok(Box::new(std::iter::from_fn(move || pass.next_chunk().transpose())))
    }

    fn shards(&self, column: usize) -> Result<Option<Vec<Arc<dyn Shard>>>> {
        let (Body::File(file), Some(rows)) = (&self.body, self.shape.rows) else { return Ok(None) };
        let stride = self.shape.row_bytes as u64;
        let stretch = if self.shape.by_column { column as u64 } else { 0 };
        Ok(Some(vec![Arc::new(shard::Strided {
            file: file.clone(),
            dtype: self.shape.dtype(column).clone(),
            start: self.shape.start
                + stretch * rows * stride
                + self.shape.fields[column].offset as u64,
            stride,
            rows,
            piece_rows: self.shape.piece_rows(),
        })]))
    }
}
