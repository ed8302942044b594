//! Some rows of a stream, written as CSV.

use super::cells::Cells;
use super::zip::Zip;
use crate::error::{Error, Result};
use lis_io::Stream;
use std::io::Write;

/// Writes the names of the columns, then the `rows`, which ascend.
pub(crate) fn write_csv(
    mut stream: Box<dyn Stream>,
    rows: impl Iterator<Item = u64>,
    out: &mut dyn Write,
) -> Result<()> {
    let (mut rows, mut zip) = (rows.peekable(), Zip::new(stream.columns().len()));
    let (mut line, mut cell) = (Vec::new(), Vec::new());
    stream.columns().iter().for_each(|name| push_field(name.as_bytes(), &mut line));
    end_line(&mut line, out)?;
    let mut next = 0;
    while rows.peek().is_some() {
        let shrank = || Error::Column("the input has lost rows since it was measured".into());
        let chunks = zip.next(&mut *stream)?.ok_or_else(shrank)?;
        let cells = |(column, chunk)| Cells::new(chunk, &stream.describe(column));
        let mut columns: Vec<Cells> = chunks.iter().enumerate().map(cells).collect();
        let end = next + chunks[0].rows() as u64;
        while let Some(row) = rows.next_if(|&row| row < end) {
            for cells in &mut columns {
                cells.skip((row - next) as usize);
                cell.clear();
                if cells.write_next(&mut cell) {
                    push_field(&cell, &mut line)
                } else {
                    line.push(b',')
                }
            }
            end_line(&mut line, out)?;
            next = row + 1;
        }
        next = end;
    }
    Ok(())
}

/// Appends a field and a comma. Empty text is quoted, which tells it from a missing value.
fn push_field(text: &[u8], line: &mut Vec<u8>) {
    if !text.is_empty() && !text.iter().any(|byte| b",\"\r\n".contains(byte)) {
        line.extend_from_slice(text);
    } else {
        line.push(b'"');
        text.iter().for_each(|&byte| {
            line.extend(std::iter::repeat_n(byte, 1 + usize::from(byte == b'"')))
        });
        line.push(b'"');
    }
    line.push(b',');
}

fn end_line(line: &mut Vec<u8>, out: &mut dyn Write) -> Result<()> {
    line.pop();
    line.push(b'\n');
    out.write_all(line)?;
    line.clear();
    Ok(())
}
