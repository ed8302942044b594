//! Answers from shards that other machines read: a [`Driver`] asks, and workers [`serve`].
//!
//! Requests and replies are bytes, and a [`Cluster`] carries them. A reply depends only on its
//! request and the data, so a request may be served twice. For an exact answer no value travels, and
//! for an estimate only the sample does.
//!
//! The driver and the workers make the same [`Query`](crate::Query), on one of two kinds of table:
//!
//! | The driver's table | A worker's table | The shards |
//! |---|---|---|
//! | Files | The same files | The driver cuts them, and any worker can serve any shard |
//! | A series of the right type, with no rows | The series of one shard | Worker `i` holds shard `i` |

mod cluster;
mod cut;
mod driver;
mod message;
mod sampled;
mod worker;

pub use cluster::Cluster;
pub use driver::Driver;
pub use worker::{outliers, serve};
