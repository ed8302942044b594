//! The algorithms of Andoni, Shekel Nosatzki, Sinha and Stein, *Estimating the Longest Increasing
//! Subsequence in Nearly Optimal Time*, with their mutual recursion.
//!
//! ```text
//! EstimateLISMain ── draws one precision tree, the only access to the input
//!   └─ Block-LIS ── cuts the input into parts, and each part's values into candidate intervals
//!        └─ Genuine-LIS ── looks for a long chain of intervals that are genuine
//!             ├─ a test of genuineness is Block-LIS on one part and one interval
//!             └─ the sparse estimator is Block-LIS on the intervals that pass
//! ```
//!
//! [`Algorithm`] runs each of them, and [`Constants`] holds every constant. The default constants
//! make one cut and never reach the sparse estimator; [`Constants::recursive`] runs all of it.
//! [`Method::Paper`](crate::Method::Paper) is the main algorithm with an upper bound added.
//! The default [`Method::Tuned`](crate::Method::Tuned) is far more accurate for the same reads.
//!
//! ```
//! use lis_core::{from_fn, paper::Algorithm};
//!
//! let n = 1 << 22;
//! let algorithm = Algorithm::new(1.0 / 32.0).seed(7);
//! assert!(algorithm.forecast(n)?.expected_reads < n / 5);
//!
//! let outcome = algorithm.lis(&from_fn(n, |i| i ^ 1))?; // the LIS is n / 2
//! assert!((n / 20..=n / 2).contains(&outcome.length));
//! # Ok::<(), lis_core::Error>(())
//! ```

mod algorithm;
mod block;
mod candidates;
mod constants;
mod decompose;
mod design;
mod extensions;
mod forecast;
mod genuine;
mod genuine_calls;
mod input;
mod method;
mod outcome;
mod outline;
mod point;
mod pseudo_solutions;
mod schedule;

pub use algorithm::Algorithm;
pub use candidates::Part;
pub use constants::{Constants, FanOut};
pub(crate) use design::{Design, Fetch};
pub use forecast::Forecast;
pub(crate) use method::Request;
pub use outcome::{Counters, Decider, Outcome};
pub use point::Point;
