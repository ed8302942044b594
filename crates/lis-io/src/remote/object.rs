//! Ranged reads of an object, whose two ends are kept.

use super::bucket::Bucket;
use super::failure::Failure;
use super::session::Retries;
use super::version::Pinned;
use crate::Result;
use crate::meter::Touched;
use crate::storage::{Pending, Ranged};
use bytes::Bytes;
use futures_util::StreamExt;
use ptree::PAGE_BYTES;
use std::ops::Range;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, OnceLock};

/// The head tells the format and holds a `.npy` header.
pub(super) const HEAD_BYTES: u64 = PAGE_BYTES;
/// Among very many objects, the head is only what tells the format.
const LEAST_HEAD_BYTES: u64 = 512;
/// The tail is this share of the object, within these limits. That holds the footer and page index of
/// most Parquet files, and takes little of a budget of 1%.
const BYTES_PER_TAIL_BYTE: u64 = 256;
const TAIL_BYTES: Range<u64> = 8 << 10..256 << 10;

pub(super) struct Object {
    /// A panic leaves nothing here half changed.
    remote: AssertUnwindSafe<(Bucket, Arc<Pinned>)>,
    len: u64,
    /// The head and the tail, each fetched whole when any of it is first read.
    ends: [(Range<u64>, OnceLock<Bytes>); 2],
    touched: Touched,
}

impl Object {
    /// The two ends take about `allowance` bytes at most. `head` is the start, if that has been read.
    pub(super) fn new(
        bucket: Bucket,
        pinned: Arc<Pinned>,
        allowance: u64,
        head: Option<Bytes>,
    ) -> Self {
        let len = pinned.version().map_or(0, |version| version.size);
        let tail = (len / BYTES_PER_TAIL_BYTE).clamp(TAIL_BYTES.start, TAIL_BYTES.end);
        let tail = tail.min(allowance.max(PAGE_BYTES));
        let tail = len.saturating_sub(tail) / PAGE_BYTES * PAGE_BYTES..len;
        let head_end = match &head {
            Some(head) => head.len() as u64,
            // One request does for a small object.
            None if tail.start <= HEAD_BYTES && len <= allowance => len,
            None => (allowance / 2).clamp(LEAST_HEAD_BYTES, HEAD_BYTES).min(len),
        };
        let ends = [
            (0..head_end, head.map_or_else(OnceLock::new, OnceLock::from)),
            (tail, OnceLock::new()),
        ];
        let object = Self {
            remote: AssertUnwindSafe((bucket, pinned)),
            len,
            ends,
            touched: Touched::default(),
        };
        if object.ends[0].1.get().is_some() {
            object.touch(0..head_end);
        }
        object
    }

    /// The bytes that have been fetched, which are on the meter already.
    pub(super) fn touched(&self) -> Touched {
        self.touched.clone()
    }

    fn touch(&self, range: Range<u64>) {
        self.remote.0.0.session.meter().add(self.touched.insert(range));
    }

    fn end_around(&self, range: &Range<u64>) -> Option<&(Range<u64>, OnceLock<Bytes>)> {
        self.ends.iter().find(|(end, _)| end.start <= range.start && range.end <= end.end)
    }

    fn request(&self, range: Range<u64>) -> Pending {
        let (bucket, pinned) = self.remote.0.clone();
        self.touch(range.clone());
        let reply = bucket.session.start(|retries| fetch(pinned, range, retries));
        Box::new(move || reply.wait().map_err(|failure| bucket.explain(failure)))
    }
}

impl Ranged for Object {
    fn len(&self) -> u64 {
        self.len
    }

    fn read(&self, range: Range<u64>, _: Bytes) -> Result<Bytes> {
        if range.is_empty() {
            return Ok(Bytes::new());
        }
        let Some((end, kept)) = self.end_around(&range) else { return self.request(range)() };
        if kept.get().is_none() {
            // Another thread may have been quicker, with the same bytes.
            let _ = kept.set(self.request(end.clone())()?);
        }
        let offset = |position| (position - end.start) as usize;
        Ok(kept.wait().slice(offset(range.start)..offset(range.end)))
    }

    fn start(&self, range: Range<u64>) -> Option<Pending> {
        let is_kept = self.end_around(&range).is_some_and(|(_, kept)| kept.get().is_some());
        (!is_kept && !range.is_empty()).then(|| self.request(range))
    }
}

/// The bytes of `range` that the object has. A body that is cut is taken up where it stopped.
pub(super) async fn fetch(
    pinned: Arc<Pinned>,
    mut range: Range<u64>,
    mut retries: Retries,
) -> Result<Bytes, Failure> {
    let mut bytes = Vec::new();
    loop {
        let resumed_at = range.start;
        let attempt = async {
            let (promised, mut body) = pinned.get(Some(range.clone())).await?;
            range.end = promised.end;
            while let Some(chunk) = body.next().await.transpose()? {
                if chunk.len() as u64 > range.end - range.start {
                    return Err(Failure::Protocol(
                        "the server sent more bytes than were asked for",
                    ));
                }
                // A length that a file claims is believed only as far as bytes arrive.
                if bytes.capacity() == 0 {
                    bytes.reserve_exact(
                        (range.end - range.start).min(crate::storage::READ_AHEAD) as usize
                    );
                }
                bytes.extend_from_slice(&chunk);
                range.start += chunk.len() as u64;
            }
            Ok(())
        };
        // A body that ends early without an error was cut all the same.
        let failure = attempt.await.err().unwrap_or(Failure::Cut);
        if range.is_empty() && !matches!(failure, Failure::Protocol(_)) {
            return Ok(bytes.into());
        }
        retries.credit(range.start - resumed_at);
        retries.after(failure).await?;
    }
}
