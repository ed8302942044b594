//! The way from a driver to its workers, and the count of what they have read.

use super::message::{Reply, Request, Shard, Work, damaged};
use crate::error::Result;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Carries requests to workers.
pub trait Cluster: Send + Sync {
    /// Has each request [served](super::serve), and gives the replies in the same order. Each comes
    /// with the index of its shard, and those ascend. Several threads may call this at once.
    ///
    /// # Errors
    /// A worker failed for good.
    fn ask(&self, requests: Vec<(usize, Vec<u8>)>) -> Result<Vec<Vec<u8>>>;
}

/// A cluster, for one run.
pub(super) struct Link {
    cluster: Arc<dyn Cluster>,
    stamp: u64,
    bytes_read: AtomicU64,
    requests: AtomicU64,
}

impl Link {
    pub(super) fn new(cluster: Arc<dyn Cluster>, stamp: u64) -> Self {
        Self { cluster, stamp, bytes_read: 0.into(), requests: 0.into() }
    }

    pub(super) fn request(&self, shard: &Shard, work: Work) -> Vec<u8> {
        Request { stamp: self.stamp, shard: shard.clone(), work }.into_bytes()
    }

    /// One round, in which some of the `shards` each do their `work`.
    pub(super) fn round(
        &self,
        shards: &[Shard],
        work: impl IntoIterator<Item = (usize, Work)>,
    ) -> Result<Vec<Reply>> {
        let request = |(index, work)| (index, self.request(&shards[index], work));
        let requests: Vec<(usize, Vec<u8>)> = work.into_iter().map(request).collect();
        let count = requests.len();
        let replies = if count == 0 { Vec::new() } else { self.cluster.ask(requests)? };
        if replies.len() != count {
            return Err(damaged());
        }
        let take = |bytes: Vec<u8>| {
            let reply = Reply::from_bytes(&bytes)?;
            self.bytes_read.fetch_add(reply.bytes_read, Relaxed);
            self.requests.fetch_add(reply.requests, Relaxed);
            Ok(reply)
        };
        replies.into_iter().map(take).collect()
    }

    pub(super) fn survey(&self, shards: &[Shard]) -> Result<Vec<Reply>> {
        self.round(shards, (0..shards.len()).map(|index| (index, Work::Survey)))
    }

    /// The bytes that the workers have read from files.
    pub(super) fn bytes_read(&self) -> u64 {
        self.bytes_read.load(Relaxed)
    }

    /// The requests that the workers have made of a store.
    pub(super) fn requests(&self) -> u64 {
        self.requests.load(Relaxed)
    }
}
