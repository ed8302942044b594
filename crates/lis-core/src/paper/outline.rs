//! The levels of the precision tree, and where the recursion cuts them.

use super::constants::Resolved;
use libm::{log, pow};
use ptree::{Shape, TreeError};

/// The levels of a tree, and how Block-LIS cuts them into a top and a local tree.
pub(super) struct Outline {
    pub(super) fan_outs: Vec<u64>,
    pub(super) cut: Option<Box<(Self, Self)>>,
}

impl Outline {
    /// The outline of the root call of Block-LIS.
    pub(super) fn of_block_lis(constants: &Resolved, len: u64) -> Result<Self, TreeError> {
        match constants.given.first_cut {
            Some(parts) if len / 2 >= parts => {
                let top = Self::of_genuine_lis(constants, parts, constants.sparse_depth)?;
                top.above(len, |part_len| Self::even(constants, part_len, 0))
            }
            _ => Self::even(constants, len, constants.sparse_depth),
        }
    }

    /// Genuine-LIS has the outline of its sparse estimator, of which `sparse_depth` may nest.
    pub(super) fn of_genuine_lis(
        constants: &Resolved,
        len: u64,
        sparse_depth: u32,
    ) -> Result<Self, TreeError> {
        match sparse_depth.checked_sub(1) {
            Some(left) => Self::even(constants, len, left),
            None => Self::uncut(constants, len),
        }
    }

    /// Cuts into the same number τ of parts, ⌈1/ε⌉ − 1 times.
    fn even(constants: &Resolved, len: u64, sparse_depth: u32) -> Result<Self, TreeError> {
        let parts = constants.given.parts_factor * pow(len as f64, constants.epsilon);
        let parts = match constants.fan_out {
            Some(beta) => {
                beta.saturating_pow((log(parts) / log(beta as f64)).round().max(1.0) as u32)
            }
            None => (parts.round() as u64).max(2),
        };
        let cuts = (1.0 / constants.epsilon - 1e-9) as u32;
        Self::cut(constants, len, parts, cuts, sparse_depth)
    }

    fn cut(
        constants: &Resolved,
        len: u64,
        parts: u64,
        cuts: u32,
        sparse_depth: u32,
    ) -> Result<Self, TreeError> {
        if cuts == 0 || len / 2 < parts {
            return Self::uncut(constants, len);
        }
        let top = Self::of_genuine_lis(constants, parts, sparse_depth)?;
        top.above(len, |part_len| Self::cut(constants, part_len, parts, cuts - 1, sparse_depth))
    }

    /// The outline of `len` leaves with this one as its top, and `local` for each part.
    fn above(
        self,
        len: u64,
        local: impl FnOnce(u64) -> Result<Self, TreeError>,
    ) -> Result<Self, TreeError> {
        let local = local(self.fan_outs.iter().fold(len, |len, &fan_out| len.div_ceil(fan_out)))?;
        let fan_outs = [&*self.fan_outs, &local.fan_outs].concat();
        Ok(Self { fan_outs, cut: Some(Box::new((self, local))) })
    }

    fn uncut(constants: &Resolved, len: u64) -> Result<Self, TreeError> {
        let widest = if len <= Shape::MAX_FAN_OUT { len.max(2) } else { len.isqrt() + 1 };
        let shape = Shape::uniform(len, constants.fan_out.unwrap_or(widest))?;
        Ok(Self { fan_outs: shape.fan_outs().to_vec(), cut: None })
    }
}
