//! An array in a file or a pipe, as a table.

use super::dtype::Dtype;
use super::npy::{self, Header};
use super::pass::Pass;
use super::shape::{Field, Shape};
use super::shard::Strided;
use crate::disk::{Access, DiskFile};
use crate::kind::Kind;
use crate::origin::Origin;
use crate::table::{Chunks, Shard, Table};
use crate::{Error, Result};
use std::io::{self, Read};
use std::sync::Arc;

#[derive(Clone)]
enum Body {
    File(Arc<DiskFile>),
    Pipe(Origin),
}

pub(crate) struct Array {
    shape: Shape,
    as_row: Option<Shape>,
    body: Body,
}

impl Array {
    pub(crate) fn npy(origin: &Origin, stated: Option<&Dtype>) -> Result<Self> {
        let header = if origin.is_pipe() {
            npy::read(&mut Peeking { origin, position: 0 })?
        } else {
            npy::read(&mut DiskFile::new(origin.clone())?.open(Access::Scattered)?)?
        };
        if stated.is_some() && header.shape.fields.iter().any(|f| f.dtype.as_ref().ok() != stated) {
            let why = "--dtype differs from the type in the .npy header; leave it out";
            return Err(Error::Unsupported(why.into()));
        }
        // Columns that follow one another can be read side by side only from a file.
        let origin = if header.shape.by_column { origin.spooled()? } else { origin.clone() };
        Self::new(header, origin)
    }

    pub(crate) fn raw(origin: &Origin, dtype: &Dtype) -> Result<Self> {
        let fields = vec![Field { name: "0".into(), dtype: Ok(dtype.clone()), offset: 0 }];
        let shape = Shape { start: 0, rows: None, row_bytes: dtype.size, by_column: false, fields };
        Self::new(Header { shape, as_row: None }, origin.clone())
    }

    fn new(Header { mut shape, as_row }: Header, origin: Origin) -> Result<Self> {
        if origin.is_pipe() {
            return Ok(Self { shape, as_row, body: Body::Pipe(origin) });
        }
        let file = DiskFile::new(origin)?;
        shape.check_length(file.len.saturating_sub(shape.start))?;
        shape.rows.get_or_insert(file.len / shape.row_bytes as u64);
        Ok(Self { shape, as_row, body: Body::File(file) })
    }
}

impl Table for Array {
    fn file(&self) -> Option<&Arc<DiskFile>> {
        if let Body::File(file) = &self.body { Some(file) } else { None }
    }

    fn names(&self) -> Vec<String> {
        self.shape.fields.iter().map(|field| field.name.clone()).collect()
    }

    fn rows(&self) -> Option<u64> {
        self.shape.rows
    }

    fn memory(&self) -> u64 {
        let fields = [&self.shape].into_iter().chain(&self.as_row).flat_map(|shape| &shape.fields);
        fields.map(|field| (size_of_val(field) + field.name.len()) as u64).sum()
    }

    fn kind(&self, column: usize) -> Result<Kind, String> {
        self.shape.fields[column].dtype.as_ref().map(Dtype::kind).map_err(String::clone)
    }

    fn shards(&self, column: usize) -> Result<Vec<Arc<dyn Shard>>> {
        let (Some(file), Some(rows)) = (self.file(), self.shape.rows) else {
            return Err(Error::Unsupported("a pipe can be read only from its start".into()));
        };
        let stride = self.shape.row_bytes as u64;
        let before = if self.shape.by_column { column as u64 * rows * stride } else { 0 };
        Ok(vec![Arc::new(Strided {
            file: file.clone(),
            dtype: self.shape.dtype(column).clone(),
            start: self.shape.start + before + self.shape.fields[column].offset as u64,
            stride,
            rows,
            piece_rows: self.shape.piece_rows(),
        })])
    }

    fn pass(&self, columns: &[usize]) -> Result<Option<Chunks>> {
        let reader: Box<dyn Read + Send> = match &self.body {
            Body::File(_) if self.shape.by_column || columns.len() == 1 => return Ok(None),
            Body::File(file) => {
                let mut handle = file.open(Access::Sequential)?;
                handle.seek(self.shape.start);
                Box::new(handle)
            }
            Body::Pipe(origin) => {
                let mut reader = origin.open()?;
                io::copy(&mut reader.by_ref().take(self.shape.start), &mut io::sink())?;
                reader
            }
        };
        let mut pass = Pass::new(self.shape.clone(), reader, columns.to_vec());
        Ok(Some(Box::new(std::iter::from_fn(move || pass.next_chunk().transpose()))))
    }

    fn as_row(&self) -> Option<Arc<dyn Table>> {
        Some(Arc::new(Self { shape: self.as_row.clone()?, as_row: None, body: self.body.clone() }))
    }
}

/// Reads the start of a pipe and leaves it there.
struct Peeking<'a> {
    origin: &'a Origin,
    position: usize,
}

impl Read for Peeking<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let start = self.origin.peek((self.position + out.len()) as u64).map_err(Error::into_io)?;
        let count = start.get(self.position..).unwrap_or_default().read(out)?;
        self.position += count;
        Ok(count)
    }
}
