//! Copying chosen rows as they are written.

use super::opener::Turns;
use crate::{Error, Result};
use std::io::{self, Write};

/// Writes the header, then the rows with the ascending numbers `wanted`, counted from 0. A later
/// file's header is written too, before its first row, if it is another.
pub(super) fn copy_rows(mut files: Turns, mut wanted: &[u64], out: &mut dyn Write) -> Result<()> {
    if !wanted.is_sorted_by(|a, b| a < b) {
        return Err(Error::Unsupported("the numbers of the rows to copy do not ascend".into()));
    }
    let (mut count, mut header, mut found) = (0, None, Vec::new());
    while (header.is_none() || !wanted.is_empty())
        && let Some(mut rows) = files.next()?
    {
        if header.is_none() {
            write_header(&rows.header_line, &mut header, out)?;
        }
        let mut goes_on = true;
        while goes_on && !wanted.is_empty() {
            let step = rows.step(&mut files.notes, &mut |row| {
                if wanted.first() == Some(&count) {
                    found.extend(as_line(row.written()));
                    wanted = &wanted[1..];
                }
                count += 1;
            });
            goes_on = step.map_err(|error| files.opener.origins[rows.file].blame(error))?;
            if !found.is_empty() {
                write_header(&rows.header_line, &mut header, out)?;
                out.write_all(&found)?;
                found.clear();
            }
        }
    }
    match wanted.first() {
        Some(row) => {
            Err(Error::Malformed(format!("there is no row {row}: the input has {count} rows now")))
        }
        None => Ok(()),
    }
}

/// Writes a file's header `line`, if it has one that differs from the `last` that was written.
fn write_header(line: &[u8], last: &mut Option<Vec<u8>>, out: &mut dyn Write) -> io::Result<()> {
    let last = last.get_or_insert_default();
    if !line.is_empty() && line.trim_ascii() != last.trim_ascii() {
        *last = as_line(line).collect();
        out.write_all(last)?;
    }
    Ok(())
}

/// The last row of a file may lack its line end.
fn as_line(row: &[u8]) -> impl Iterator<Item = u8> {
    row.iter().copied().chain((!matches!(row, [.., b'\n' | b'\r'])).then_some(b'\n'))
}
