//! Cells that wait for their column's reading to be settled.

use crate::Strings;
use crate::text::cell::Class;
use crate::text::notes::Place;
use crate::text::{ReadAs, TextOptions};
use std::collections::BTreeSet;

#[derive(Default)]
pub(super) struct Held {
    cells: Strings,
    places: Vec<Place>,
    present: usize,
    bytes: usize,
}

impl Held {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.places.is_empty()
    }

    /// How many cells are not missing.
    pub(super) fn present(&self) -> usize {
        self.present
    }

    /// The memory that the cells take.
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(super) fn push(&mut self, cell: &[u8], at: Place, is_present: bool) {
        self.cells.push(cell);
        self.places.push(at);
        self.present += usize::from(is_present);
        self.bytes += cell.len() + size_of::<usize>() + size_of::<Place>();
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = (&[u8], Place)> {
        self.cells.iter().zip(self.places.iter().copied())
    }

    /// Text takes a majority of the cells and of the distinct cells, so that a word for a missing
    /// value, however frequent, is reported and does not hide the numbers.
    pub(super) fn kind(&self, options: &TextOptions) -> ReadAs {
        let (mut numbers, mut dates, mut words) = (Vec::new(), Vec::new(), Vec::new());
        for cell in self.cells.iter() {
            match Class::of(cell, options) {
                Class::Number => numbers.push(cell),
                Class::Date => dates.push(cell),
                Class::Word => words.push(cell),
                Class::Empty | Class::Marker => {}
            }
        }
        let distinct = |cells: &[&[u8]]| BTreeSet::from_iter(cells).len();
        if words.len() > numbers.len() + dates.len()
            && distinct(&words) >= distinct(&numbers) + distinct(&dates)
        {
            ReadAs::Text
        } else if dates.len() > numbers.len() {
            ReadAs::Dates
        } else {
            ReadAs::Numbers
        }
    }
}
