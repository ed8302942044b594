//! What a pass has seen of one column.

use super::piles::Allowance;
use super::tails::Tails;
use crate::error::Result;
use crate::ranks;
use crate::report::{Finding, Label};
use lis_core::Bounds;
use lis_exact::Order;
use lis_io::{Chunk, Values};

#[derive(Default)]
pub(super) struct Tally {
    rows: u64,
    missing: u64,
    /// That of the first chunk that has values.
    tie_share: f64,
    /// `None` until there is a value.
    tails: Option<Tails>,
    /// The latest value, for as long as all are in order.
    last: Option<Box<Values>>,
    first_out_of_order: Option<u64>,
}

impl Tally {
    pub(super) fn rows(&self) -> u64 {
        self.rows
    }

    pub(super) fn memory(&self) -> u64 {
        self.tails.as_ref().map_or(0, Tails::memory)
    }

    /// Takes the next rows. The tails of each of the `orders` get the `allowance`.
    pub(super) fn add(
        &mut self,
        chunk: Chunk,
        orders: &[Order],
        allowance: Allowance,
    ) -> Result<()> {
        if !chunk.values.is_empty() && self.first_out_of_order.is_none() {
            self.look_for_disorder(&chunk, orders[0]);
        }
        self.rows += chunk.rows() as u64;
        self.missing += chunk.missing.len() as u64;
        if chunk.values.is_empty() {
            return Ok(());
        }
        let tails = self.tails.get_or_insert_with(|| {
            self.tie_share = ranks::tie_share_of(&chunk.values);
            Tails::new(&chunk.values, orders, allowance)
        });
        tails.extend(chunk.values)
    }

    /// `orders` is how many were measured.
    pub(super) fn finding(self, label: Label, orders: usize) -> Finding {
        let present = self.rows - self.missing;
        let capped = |length: Bounds| {
            let upper = length.upper.min(present);
            Bounds::new(length.lower, length.lower.midpoint(upper), upper)
        };
        let lengths = match &self.tails {
            Some(tails) => tails.lengths().map(capped).collect(),
            None => vec![Bounds::exact(0); orders],
        };
        let Self { tie_share, first_out_of_order, .. } = self;
        let counted = Finding::counted(label, self.rows, self.missing, lengths);
        Finding { tie_share, first_out_of_order, ..counted }
    }

    fn look_for_disorder(&mut self, chunk: &Chunk, order: Order) {
        let values = &chunk.values;
        let at_the_seam = self.last.take().is_some_and(|mut seam| {
            seam.append(values.pick(0..1)) && first_disorder(&seam, order).is_some()
        });
        let index = if at_the_seam { Some(0) } else { first_disorder(values, order) };
        let row = index.and_then(|index| chunk.present_rows().nth(index));
        self.first_out_of_order = row.map(|row| self.rows + row as u64);
        if row.is_none() {
            self.last = Some(Box::new(values.pick(values.len() - 1..values.len())));
        }
    }
}

/// The index of the first value that may not follow the one before it.
fn first_disorder(values: &Values, order: Order) -> Option<usize> {
    fn among<T: PartialOrd>(mut values: impl Iterator<Item = T>, order: Order) -> Option<usize> {
        let mut last = values.next()?;
        let is_out = |value: T| {
            let follows =
                last.partial_cmp(&value).is_some_and(|comparison| order.allows(comparison));
            last = value;
            !follows
        };
        values.position(is_out).map(|index| index + 1)
    }
    match values {
        Values::Signed(all) => among(all.iter(), order),
        Values::Unsigned(all) => among(all.iter(), order),
        Values::Floats(all) => among(all.iter(), order),
        Values::Numbers(all) => among(all.iter(), order),
        Values::Instants(all) => among(all.iter(), order),
        Values::Strings(all) => among(all.iter(), order),
        _ => unreachable!("no reader yields another type"),
    }
}
