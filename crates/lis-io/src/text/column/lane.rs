//! Reading the cells of a column out of turn, on any thread.

use super::builder::Builder;
use super::context::Context;
use super::reading::Reading;
use super::step::Value;
use super::words::Words;
use crate::Values;
use crate::text::record::Cell;

/// A column as it stands, for the cells that would not change it.
#[derive(Clone, Copy)]
pub(in crate::text) struct Lane<'a> {
    pub(super) reading: &'a Reading,
    pub(super) context: &'a Context,
}

/// The values that a lane has read from consecutive rows.
#[derive(Default)]
pub(in crate::text) struct Gathered {
    pub(super) out: Builder,
    /// How many texts had each look.
    pub(super) looks: [u64; 3],
}

impl Lane<'_> {
    /// The value of a cell, or `None` if the column itself must see it.
    #[inline(always)]
    pub(in crate::text) fn read(&self, cell: &Cell) -> Option<Value> {
        self.reading.familiar(cell, self.context)
    }

    /// Adds the `value` that was read from `cell`.
    #[inline(always)]
    pub(in crate::text) fn keep(&self, value: Value, cell: &Cell, gathered: &mut Gathered) {
        if let Value::Text(look) = value {
            gathered.looks[look as usize] += 1;
        }
        gathered.out.push(value, || Words::text(cell, self.context));
    }

    /// Where plain integers may be put without being read one by one, if anywhere.
    #[inline]
    pub(in crate::text) fn integers<'a>(
        &self,
        gathered: &'a mut Gathered,
    ) -> Option<&'a mut Vec<i64>> {
        match (self.reading, &mut gathered.out.values) {
            (Reading::Numbers(numbers), Values::Signed(values)) => {
                numbers.expects_integers().then_some(values)
            }
            _ => None,
        }
    }
}
