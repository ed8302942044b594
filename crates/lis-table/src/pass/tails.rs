//! The tails of one column in each order, in whatever type its values have needed so far.

use super::codes::Coder;
use super::piles::{Allowance, Piles, replace_kept};
use crate::error::Result;
use lis_core::{Bounds, OnePass};
use lis_exact::Order;
use lis_io::Values;

pub(super) struct Tails {
    allowance: Allowance,
    coder: Coder,
    /// All of one form: for codes, or for values of one type.
    piles: Vec<(Order, Piles)>,
}

impl Tails {
    /// No tails yet, for a column that starts with the values `first`.
    pub(super) fn new(first: &Values, orders: &[Order], allowance: Allowance) -> Self {
        let start = |&order: &Order| {
            let empty = OnePass::new(order, allowance.most());
            match first.pick(0..0).into_ordinals() {
                Ok(_) => (order, Piles::of_codes(empty, order, allowance)),
                Err(no_values) => (order, Piles::of_values(empty, no_values)),
            }
        };
        Self { allowance, coder: Coder::of_type(first), piles: orders.iter().map(start).collect() }
    }

    pub(super) fn extend(&mut self, values: Values) -> Result<()> {
        self.coder.check(&values)?;
        if !self.piles[0].1.is_for_codes() {
            let values = widest(values);
            self.piles.iter_mut().for_each(|(_, piles)| piles.extend(&values));
            return Ok(());
        }
        match self.coder.encode(values) {
            Ok(codes) => self.extend_codes(&codes),
            Err(values) => {
                self.widen(&values);
                self.extend(values)?;
            }
        }
        Ok(())
    }

    pub(super) fn lengths(&self) -> impl Iterator<Item = Bounds> {
        self.piles.iter().map(|(_, piles)| piles.size().0)
    }

    pub(super) fn memory(&self) -> u64 {
        self.piles.iter().map(|(_, piles)| piles.size().1).sum()
    }

    fn extend_codes(&mut self, codes: &[u64]) {
        let max_memory = self.allowance.most();
        let extend = |(order, mut piles): (Order, Piles)| {
            piles.extend_codes(codes);
            if matches!(piles, Piles::Fast(_)) && piles.size().1 > max_memory {
                piles = Piles::Thin(Box::new(piles.into_codes(order, max_memory)));
            }
            (order, piles)
        };
        self.piles = std::mem::take(&mut self.piles).into_iter().map(extend).collect();
    }

    /// Moves from codes to the machine type of `values` if that holds the tails too, and else to a
    /// type that holds everything.
    fn widen(&mut self, values: &Values) {
        let max_memory = self.allowance.most();
        let unpack = |(order, piles): (Order, Piles)| {
            let pass = piles.into_codes(order, max_memory);
            let kept = self.coder.decode(pass.kept().copied());
            (order, pass, kept)
        };
        let unpacked: Vec<_> = std::mem::take(&mut self.piles).into_iter().map(unpack).collect();
        let coder = Coder::of_type(values);
        // Times past the reach of their codes are of the same type, and have no other codes.
        let recode = |kept: &Values| {
            if kept.same_type(values) { None } else { coder.encode(kept.clone()).ok() }
        };
        let recoded: Option<Vec<Vec<u64>>> = unpacked.iter().map(|part| recode(&part.2)).collect();
        let mut recoded = recoded.map(Vec::into_iter);
        let repack = |(order, pass, kept)| match recoded.as_mut().and_then(Iterator::next) {
            Some(codes) => {
                (order, Piles::of_codes(replace_kept(pass, codes), order, self.allowance))
            }
            None => (order, Piles::of_values(pass, widest(kept))),
        };
        (self.piles, self.coder) = (unpacked.into_iter().map(repack).collect(), coder);
    }
}

/// The same values in the type that holds all of their family.
fn widest(values: Values) -> Values {
    match values {
        Values::Numbers(_) => values,
        _ => values.cast_like(&Values::Numbers(Vec::new())).unwrap_or(values),
    }
}
