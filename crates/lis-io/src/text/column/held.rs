//! Cells that wait for their column's reading to be settled.

use crate::Strings;
use crate::text::notes::Place;
use crate::text::record::Cell;

#[derive(Default)]
pub(super) struct Held {
    texts: Strings,
    /// The line, the file, and whether the cell was quoted.
    sources: Vec<(u64, u32, bool)>,
    present: usize,
    bytes: usize,
}

impl Held {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.sources.is_empty()
    }

    /// How many cells are not missing.
    pub(super) fn present(&self) -> usize {
        self.present
    }

    /// The memory that the cells take.
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(super) fn push(&mut self, cell: &Cell, at: Place, is_present: bool) {
        self.texts.push(&cell.text);
        self.sources.push((at.line, at.file as u32, cell.is_quoted));
        self.present += usize::from(is_present);
        self.bytes += cell.text.len() + size_of::<usize>() + size_of_val(&self.sources[0]);
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = (Cell<'_>, Place)> {
        self.texts.iter().zip(&self.sources).map(|(text, &(line, file, is_quoted))| {
            (Cell { text: text.into(), is_quoted }, Place { file: file as usize, line })
        })
    }
}
