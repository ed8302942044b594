//! The header of a NumPy `.npy` file, versions 1 to 3.

use super::dtype::{Dtype, WIDEST};
use super::literal::{self, Literal};
use super::shape::{Field, Shape};
use crate::{Error, Result, escape};
use std::io::{ErrorKind, Read};

pub(crate) const MAGIC: &[u8] = b"\x93NUMPY";
const LONGEST_HEADER: usize = 1 << 20;
const MOST_COLUMNS: u64 = 1 << 16;

/// What a header says.
pub(super) struct Header {
    pub(super) shape: Shape,
    /// The same bytes as a table, if the array has two dimensions and at most one row.
    pub(super) as_row: Option<Shape>,
}

/// Reads the header, and no further.
pub(super) fn read(reader: &mut dyn Read) -> Result<Header> {
    let mut take = |count: usize| {
        let mut bytes = vec![0; count];
        reader.read_exact(&mut bytes).map(|()| bytes).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => malformed("is cut off"),
            _ => error.into(),
        })
    };
    if take(MAGIC.len())? != MAGIC {
        return Err(Error::Malformed("this is not a .npy file: its signature is missing".into()));
    }
    let version = take(2)?[0];
    let length_bytes = match version {
        1 => 2,
        2 | 3 => 4,
        _ => return Err(Error::Unsupported(format!(".npy version {version} is unknown"))),
    };
    let length = take(length_bytes)?.iter().rev().fold(0, |sum, &b| sum << 8 | usize::from(b));
    if length > LONGEST_HEADER {
        return Err(malformed(&format!("claims {length} bytes; the limit is {LONGEST_HEADER}")));
    }
    let header = take(length)?;
    let header = match version {
        3 => String::from_utf8_lossy(&header).into_owned(),
        _ => header.into_iter().map(char::from).collect(),
    };
    parse(&header, (MAGIC.len() + 2 + length_bytes + length) as u64)
}

/// The header of a one-dimensional array.
pub(crate) fn header(dtype: &Dtype, rows: u64) -> Vec<u8> {
    let text = format!("{{'descr': '{dtype}', 'fortran_order': False, 'shape': ({rows},), }}");
    // The data starts at a multiple of 64 bytes, after ten fixed ones and a line end.
    let width = (text.len() + 11).next_multiple_of(64) - 11;
    let length = (width as u16 + 1).to_le_bytes();
    [MAGIC, &[1, 0], &length, format!("{text:width$}\n").as_bytes()].concat()
}

fn parse(header: &str, start: u64) -> Result<Header> {
    let Some(Literal::Dictionary(entries)) = literal::parse(header) else {
        return Err(malformed("is not a Python dictionary"));
    };
    let get = |key: &str| entries.iter().find(|e| e.0 == Literal::Text(key.into())).map(|e| &e.1);
    let (Some(descr), Some(&Literal::Boolean(fortran)), Some(sizes)) =
        (get("descr"), get("fortran_order"), get("shape").and_then(integers))
    else {
        return Err(malformed("lacks a valid descr, fortran_order or shape"));
    };
    let empty = sizes.contains(&0);
    let (rows, columns) = match sizes.iter().filter(|&&size| size != 1).collect::<Vec<_>>()[..] {
        [] => (1, 1),
        [&rows] => (rows, 1),
        _ if empty => (0, 1),
        [&rows, &columns] if sizes.len() == 2 && matches!(descr, Literal::Text(_)) => {
            (rows, columns)
        }
        _ => {
            return Err(Error::Unsupported(format!(
                "an array of shape {sizes:?} is neither a sequence nor a table; flatten it first"
            )));
        }
    };
    let as_row = match (&sizes[..], descr) {
        (&[rows @ (0 | 1), columns], Literal::Text(_)) if columns > 1 => {
            shape(descr, false, rows, columns, start).ok()
        }
        _ => None,
    };
    Ok(Header { shape: shape(descr, fortran, rows, columns, start)?, as_row })
}

fn shape(descr: &Literal, fortran: bool, rows: u64, columns: u64, start: u64) -> Result<Shape> {
    if columns > MOST_COLUMNS {
        let why = format!("the array has {columns} columns; the limit is {MOST_COLUMNS}");
        return Err(Error::Unsupported(why));
    }
    let mut fields = Vec::new();
    let mut row_bytes = 0;
    if let Literal::Text(code) = descr {
        let dtype = Dtype::from_code(code).ok_or_else(|| Error::Unsupported(unordered(code)))?;
        for column in 0..columns {
            let offset = if fortran { 0 } else { row_bytes };
            fields.push(Field { name: column.to_string(), dtype: Ok(dtype.clone()), offset });
            row_bytes = offset + dtype.size;
        }
    } else {
        record(descr, "", &mut fields, &mut row_bytes)?;
    }
    if !(1..=WIDEST).contains(&row_bytes) {
        let why = format!("a row takes {row_bytes} bytes; it must take from 1 to {WIDEST}");
        return Err(Error::Unsupported(why));
    }
    let by_column = fortran && columns > 1;
    let stretches = if by_column { columns } else { 1 };
    let data = rows.checked_mul(row_bytes as u64 * stretches);
    let too_large = || malformed("describes more data than a file can hold");
    data.and_then(|data| data.checked_add(start)).ok_or_else(too_large)?;
    Ok(Shape { start, rows: Some(rows), row_bytes, by_column, fields })
}

/// Adds the fields of a structured type, nested ones by dotted name.
fn record(descr: &Literal, prefix: &str, fields: &mut Vec<Field>, end: &mut usize) -> Result<()> {
    let invalid = || malformed("has an invalid descr");
    let Literal::Items(entries) = descr else { return Err(invalid()) };
    for entry in entries {
        let Literal::Items(entry) = entry else { return Err(invalid()) };
        let (name, inner, count) = match &entry[..] {
            [name, inner] => (name, inner, None),
            [name, inner, shape] => (name, inner, Some(integers(shape).ok_or_else(invalid)?)),
            _ => return Err(invalid()),
        };
        // A name may come as a pair of a title and the name.
        let name = if let Literal::Items(pair) = name { pair.last() } else { Some(name) };
        let Some(Literal::Text(name)) = name else { return Err(invalid()) };
        let (path, offset, first) = (format!("{prefix}{name}"), *end, fields.len());
        if path.len() > 1024 {
            return Err(malformed("has a field name of more than 1024 bytes"));
        }
        if let Literal::Text(code) = inner {
            let dtype = Dtype::from_code(code).ok_or_else(|| unordered(code));
            let size = dtype.as_ref().ok().map(|dtype| dtype.size).or_else(|| opaque_size(code));
            *end = end.saturating_add(size.ok_or_else(|| Error::Unsupported(unordered(code)))?);
            // Padding has no name.
            fields.extend((!name.is_empty()).then_some(Field { name: path, dtype, offset }));
        } else {
            record(inner, &format!("{path}."), fields, end)?;
        }
        if let Some(count) = count {
            let size = count.iter().fold(*end - offset, |size, &n| size.saturating_mul(n as usize));
            *end = offset.saturating_add(size);
            for field in &mut fields[first..] {
                field.dtype = Err("each row holds an array, not one value".into());
            }
        }
    }
    Ok(())
}

/// The size of a type that can be stepped over although it has no order.
fn opaque_size(code: &str) -> Option<usize> {
    code.trim_start_matches(['<', '>', '|']).strip_prefix(['V', 'c', 'S', 'U'])?.parse().ok()
}

fn unordered(code: &str) -> String {
    let shown = escape(&code.chars().take(40).collect::<String>());
    match code.trim_start_matches(['<', '>', '|']).chars().next() {
        Some('c') => format!("complex numbers (type \"{shown}\") have no order"),
        Some('O') => format!("Python objects (type \"{shown}\") cannot be read; use astype first"),
        _ => format!("unknown type \"{shown}\""),
    }
}

fn integers(literal: &Literal) -> Option<Vec<u64>> {
    let Literal::Items(items) = literal else { return None };
    items.iter().map(|item| if let Literal::Integer(n) = *item { Some(n) } else { None }).collect()
}

fn malformed(fault: &str) -> Error {
    Error::Malformed(format!("the .npy header {fault}"))
}
