//! Cells that wait for their column's reading to be settled.

use crate::text::notes::Place;
use crate::text::record::Cell;

/// The bytes before a cell's text: its line, its file, its length, and whether it was quoted.
const FRONT: usize = 8 + 4 + 4 + 1;
/// What a cell takes as a value, once it is read.
const VALUE_BYTES: usize = size_of::<i128>();

/// All is in one allocation, since a table may have 100,000 columns.
#[derive(Default)]
pub(super) struct Held {
    packed: Vec<u8>,
    count: u32,
    present: u32,
}

impl Held {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// How many cells are not missing.
    pub(super) fn present(&self) -> usize {
        self.present as usize
    }

    /// The memory that the cells take, and will take while they are read.
    pub(super) fn bytes(&self) -> usize {
        self.packed.len() + VALUE_BYTES * self.count as usize
    }

    pub(super) fn push(&mut self, cell: &Cell, at: Place, is_present: bool) {
        self.packed.extend(at.line.to_le_bytes());
        self.packed.extend((at.file as u32).to_le_bytes());
        self.packed.extend((cell.text.len() as u32).to_le_bytes());
        self.packed.push(cell.is_quoted.into());
        self.packed.extend_from_slice(&cell.text);
        (self.count, self.present) = (self.count + 1, self.present + u32::from(is_present));
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = (Cell<'_>, Place)> {
        let mut rest = &self.packed[..];
        std::iter::from_fn(move || {
            let (front, after) = rest.split_first_chunk::<FRONT>()?;
            let number = |at: usize| Some(u32::from_le_bytes(*front[at..].first_chunk()?) as usize);
            let at = Place { line: u64::from_le_bytes(*front.first_chunk()?), file: number(8)? };
            let text;
            (text, rest) = after.split_at(number(12)?);
            Some((Cell { text: text.into(), is_quoted: front[16] != 0 }, at))
        })
    }
}
