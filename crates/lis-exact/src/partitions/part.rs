//! One partition's part of a longest chain.

use super::cut::{self, Band, height_of};
use super::error::Error;
use super::fingerprint::Fingerprint;
use crate::key::Key;
use crate::order::Order;
use crate::solver::Solver;
use alloc::vec::Vec;

/// Lets a partition name its values in one longest chain of the whole sequence. The values that it
/// does not name are the outliers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub(super) order: Order,
    pub(super) partition: usize,
    pub(super) band: Band,
    pub(super) fingerprint: Fingerprint,
}

impl Part {
    /// The index of its partition.
    pub fn partition(&self) -> usize {
        self.partition
    }

    /// The indices, ascending, of the chain's values among all the partition's `values`.
    ///
    /// # Errors
    /// [`Error::DataChanged`] if these are not the values that answered the partition's tasks.
    pub fn indices<T: Key>(&self, values: &[T]) -> Result<Vec<usize>, Error> {
        let open = self.band.heights(self.order);
        let (mut fingerprint, mut heights, mut indices) =
            (Fingerprint::default(), Vec::new(), Vec::new());
        for (index, value) in values.iter().enumerate() {
            if value.lacks_code() {
                continue;
            }
            let height = height_of(self.order, *value);
            fingerprint.extend(&[height]);
            if open.as_ref().is_some_and(|open| open.contains(&height)) {
                heights.push(height);
                indices.push(index);
            }
        }
        if fingerprint != self.fingerprint {
            return Err(Error::DataChanged(self.partition));
        }
        let mut chain = Solver::new(cut::rising(self.order)).indices(&heights);
        chain.iter_mut().for_each(|link| *link = indices[*link]);
        Ok(chain)
    }
}
