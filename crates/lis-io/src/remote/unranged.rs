//! Downloading an object from a server that ignores ranges.

use super::bucket::Bucket;
use super::failure::Failure;
use super::session::{InFlight, Retries};
use super::version::Pinned;
use bytes::{Buf, Bytes};
use futures_util::StreamExt;
use std::io::{self, Read};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

/// How many chunks may wait for the reader. The HTTP library's are at most 400 KiB.
const CHUNKS_AHEAD: usize = 16;

/// Some bytes with their place in the queue, or `None` at the end.
type Chunk = Option<(Bytes, OwnedSemaphorePermit)>;

/// The whole object as one reply, which can be read once.
pub(super) struct Unranged {
    bucket: Bucket,
    /// `None` after the end.
    chunks: Option<InFlight<Chunk>>,
    chunk: Bytes,
}

impl Unranged {
    pub(super) fn start(bucket: Bucket, pinned: Arc<Pinned>) -> Result<Self, Failure> {
        bucket.session.count()?;
        let ((sender, receiver), retries) = (mpsc::channel(), bucket.session.retries());
        let chunks = bucket.session.spawn(receiver, async move {
            let outcome = download(&pinned, retries, &sender).await;
            // Nobody listens to an abandoned download.
            let _ = sender.send(outcome.map(|()| None));
        });
        Ok(Self { bucket, chunks: Some(chunks), chunk: Bytes::new() })
    }
}

impl Read for Unranged {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.chunk.is_empty()
            && let Some(chunks) = &self.chunks
        {
            match chunks.wait().map_err(|failure| self.bucket.explain(failure).into_io())? {
                Some((chunk, _place)) => self.chunk = chunk,
                None => self.chunks = None,
            }
        }
        let count = out.len().min(self.chunk.len());
        self.chunk.copy_to_slice(&mut out[..count]);
        Ok(count)
    }
}

/// After a cut the object is asked for again, and the bytes already passed on are skipped. That is
/// safe only if the server identifies the version.
async fn download(
    pinned: &Pinned,
    mut retries: Retries,
    sender: &Sender<Result<Chunk, Failure>>,
) -> Result<(), Failure> {
    let (places, mut passed_on) = (Arc::new(Semaphore::new(CHUNKS_AHEAD)), 0);
    loop {
        let before = passed_on;
        let attempt = async {
            let (mut body, mut received) = (pinned.get(None).await?.1, 0);
            while let Some(mut chunk) = body.next().await.transpose()? {
                received += chunk.len() as u64;
                let new =
                    chunk.split_off(chunk.len() - received.saturating_sub(passed_on) as usize);
                passed_on += new.len() as u64;
                let place = places.clone().acquire_owned().await.map_err(|_| Failure::Cancelled)?;
                sender.send(Ok(Some((new, place)))).map_err(|_| Failure::Cancelled)?;
            }
            if received < passed_on { Err(Failure::Changed) } else { Ok(()) }
        };
        let Err(failure) = attempt.await else { return Ok(()) };
        if passed_on > 0 && !pinned.version().is_some_and(|version| version.is_identified()) {
            return Err(failure);
        }
        retries.credit(passed_on - before);
        retries.after(failure).await?;
    }
}
