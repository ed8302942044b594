//! What a run may read, and what its reads cost.

mod allowance;
mod bill;

pub(crate) use allowance::{Allowance, SMALL_INPUT, least_io_budget, request_limit};
pub(crate) use bill::{Bill, Cost, bytes, requests};
