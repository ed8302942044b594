//! Exact answers from partitions that are solved apart: on threads, or on other machines.
//!
//! A sequence is cut into consecutive partitions. A [`Coordinator`] hands out one round of
//! [`Task`]s at a time. Whoever holds a partition answers its task from that partition's values
//! alone. After each round the coordinator has certain bounds, and the rounds always end in the
//! exact length: after one or two for most sequences with a long chain. Tasks and answers turn
//! into bytes, so any transport will do, and the values themselves never travel.
//!
//! ```
//! use lis_exact::Order;
//! use lis_exact::partitions::{Answer, Coordinator, Job, Task};
//!
//! let partitions: [&[i64]; 3] = [&[1, 9, 2], &[], &[8, 3, 4]];
//! let mut coordinator = Coordinator::new(Job::new(Order::Increasing, 3).with_chain());
//! while !coordinator.is_done() {
//!     let sent: Vec<Vec<u8>> = coordinator.tasks().map(Task::to_bytes).collect();
//!     for bytes in sent {
//!         // This much runs where the partition is.
//!         let task = Task::from_bytes(&bytes)?;
//!         let values = partitions[task.partition()];
//!         let reply = task.answer(values).to_bytes();
//!
//!         coordinator.accept(Answer::from_bytes(&reply)?)?;
//!     }
//! }
//! assert_eq!(coordinator.bounds(), 4..=4);
//!
//! // Each partition can now name its part of one longest chain.
//! let parts = coordinator.parts().unwrap();
//! assert_eq!(parts[0].indices(partitions[0])?, [0, 2]);
//! assert_eq!(parts[2].indices(partitions[2])?, [1, 2]);
//! # Ok::<(), lis_exact::partitions::Error>(())
//! ```
//!
//! Within one process, [`Job::run`] does all of this. The repository's `docs/partitions.md` has the
//! method and its argument.

mod coordinator;
mod cut;
mod error;
mod fingerprint;
mod job;
#[cfg(feature = "std")]
mod local;
mod merge;
mod message;
mod noise;
mod part;
mod reader;
mod relay;
mod restarts;
mod segments;
mod staircase;
mod summary;
mod sweep;
mod wire;

pub use coordinator::Coordinator;
pub use error::Error;
pub use job::Job;
#[cfg(feature = "std")]
pub use local::{RunError, Sink, Spread};
pub use message::{Answer, Task};
pub use part::Part;
pub use reader::Reader;
