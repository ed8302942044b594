//! From random draws to bounds that fail with a known probability, the `risk`.
//!
//! Logarithms come from `libm`, so that a bound is the same number on every machine.

mod betting;
mod catch;
mod tails;

pub(crate) use betting::{Draws, Part, least_mean};
pub(crate) use catch::{Catch, Caught, greatest_share};
pub(crate) use tails::{upper_from_rate, upper_from_strata};

use crate::error::Error;

pub(crate) fn check(confidence: f64) -> Result<(), Error> {
    if confidence > 0.0 && confidence < 1.0 { Ok(()) } else { Err(Error::Confidence(confidence)) }
}
