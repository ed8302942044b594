//! The longest chain of one column in one order.

use super::{Length, keys};
use anyhow::{Result, ensure};
use lis_exact::{Order, Solver};
use lis_io::Values;

pub(super) struct Tails(Order, Values);

impl Tails {
    pub(super) fn new(order: Order, _bytes: u64) -> Self {
        Self(order, Values::default())
    }

    pub(super) fn extend(&mut self, values: &Values) -> Result<()> {
        ensure!(self.1.append(values.clone()), "the column holds values of two kinds");
        Ok(())
    }

    pub(super) fn memory(&self) -> u64 {
        self.1.bytes() as u64
    }

    pub(super) fn length(&self) -> Length {
        let length = Solver::new(self.0).len(&keys(&self.1)) as u64;
        Length { lower: length, upper: length }
    }
}
