//! The exact answer, from one pass over a source in memory that follows the LIS.

use crate::{Error, Value, value};
use lis_exact::{BackStream, Order, Stream};
use ptree::{Plan, Source};
use std::iter::once;
use std::ops::Range;
use std::sync::Mutex;

/// The values read at once: enough to stay in the cache, or to keep a disk busy.
const CHUNK: u64 = 1 << 15;
const PAGED_CHUNK: u64 = 1 << 19;

/// One thread works from the front and one from the back, until they meet.
pub(crate) fn length<S>(source: &S, order: Order) -> Result<u64, Error>
where
    S: Source<Value: Value> + ?Sized,
{
    let (n, chunk) = (source.len(), if source.layout().is_some() { PAGED_CHUNK } else { CHUNK });
    let unread = Mutex::new(0..n.div_ceil(chunk));
    let unread = || unread.lock().expect("nothing panics while the lock is held");
    let pass = |next: fn(&mut Range<u64>) -> Option<u64>, take: &mut dyn FnMut(&[u64])| {
        while let Some(index) = { next(&mut unread()) } {
            let plan = Plan::from_spans(once(index * chunk..n.min((index + 1) * chunk)));
            let sample = plan.gather(source).inspect_err(|_| *unread() = 0..0)?;
            take(&value::keys(sample.values(), order));
        }
        Ok::<(), Error>(())
    };
    let mut front = Stream::new(value::key_order(order));
    let mut back = BackStream::new(value::key_order(order));
    let (forwards, backwards) = rayon::join(
        || pass(Range::next, &mut |keys| front.extend(keys)),
        || pass(Range::next_back, &mut |keys| back.prepend(keys)),
    );
    forwards.and(backwards)?;
    Ok(front.join(&back).expect("both halves have the same order") as u64)
}
