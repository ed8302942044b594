//! The unit of a column of numbers, into which amounts in other units are converted.

use super::step::Problem;
use crate::text::dressed::Dressed;
use crate::text::notes::quote;
use crate::text::numeral::Numeral;
use crate::text::units::Quantity;

#[derive(Clone, Default)]
pub(super) struct Amounts {
    /// That of the first number, but for a bare zero, which suits any.
    unit: Option<Vec<u8>>,
    /// What the units measure, once there are two.
    quantity: Option<Quantity>,
    /// Whether `K`, `M` and `B` are thousands, millions and billions, and not bytes.
    are_counts: bool,
}

impl Amounts {
    /// For a column that begins with the `first` numbers. `1.5B` is no number of bytes.
    pub(super) fn new<'a>(mut first: impl Iterator<Item = Dressed<'a>>) -> Self {
        let is_count = |number: Dressed| match number.unit {
            b"k" | b"bn" => true,
            b"B" => number.first_mark().is_some(),
            _ => false,
        };
        Self { are_counts: first.any(is_count), ..Self::default() }
    }

    /// Whether the column is known to have no unit.
    #[inline]
    pub(super) fn are_bare(&self) -> bool {
        self.unit.as_ref().is_some_and(Vec::is_empty)
    }

    /// An amount in the column's unit, if it is known how to get there.
    pub(super) fn convert(&self, value: Numeral, unit: &[u8]) -> Option<Numeral> {
        if self.unit.as_deref() == Some(unit) || (unit.is_empty() && value.is_zero()) {
            return Some(value);
        }
        let quantity = self.quantity?;
        value.scaled(quantity.factor(unit)?, quantity.factor(self.unit.as_ref()?)?)
    }

    /// As [`Self::convert`], but it settles the unit, and what the units measure.
    pub(super) fn take(&mut self, value: Numeral, unit: &[u8]) -> Result<Numeral, Problem> {
        if unit.is_empty() && value.is_zero() {
            return Ok(value);
        }
        let first = self.unit.get_or_insert_with(|| unit.to_vec());
        if first != unit && self.quantity.is_none() {
            let fits =
                |quantity: &Quantity| quantity.factor(first).and(quantity.factor(unit)).is_some();
            let preferred = self.are_counts.then_some(Quantity::Count);
            self.quantity = preferred.into_iter().chain(Quantity::ALL).find(fits);
        }
        self.convert(value, unit).ok_or_else(|| {
            let first = self.unit.as_deref().filter(|unit| !unit.is_empty());
            Problem::Conflict(format!(
                "differs in its unit from the numbers before it, which have {}; \
                 --as text compares the column by bytes",
                first.map_or("none".into(), quote)
            ))
        })
    }

    /// What follows the word for the numbers, such as ` in kg`.
    pub(super) fn describe(&self) -> String {
        let unit = String::from_utf8_lossy(self.unit.as_deref().unwrap_or_default());
        match (&*unit, self.quantity) {
            ("", None) => String::new(),
            ("", Some(_)) => " in mixed units".into(),
            (unit, None) => format!(" in {unit}"),
            (unit, Some(_)) => format!(" in mixed units, converted to {unit}"),
        }
    }

    pub(super) fn remark(&self) -> Option<&'static str> {
        match self.quantity? {
            Quantity::Bytes => Some(
                "the units are read as bytes: K, M, KiB and MiB as powers of 1024, and kB and MB \
                 as powers of 1000",
            ),
            Quantity::Count => Some("K, M and B are read as thousands, millions and billions"),
            _ => None,
        }
    }
}
