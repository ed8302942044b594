//! The exact answer, from one pass over a source in memory that follows the LIS.

use crate::{Error, Value, value};
use lis_exact::{BackStream, Order, Stream};
use ptree::{GatherError, Layout, Plan, Sample, Source};
use std::ops::Range;
use std::sync::Mutex;

/// The values read at once: enough to stay in the cache, or to keep a disk busy.
const CHUNK: u64 = 1 << 14;
const PAGED_CHUNK: u64 = 1 << 19;

/// A chunk grows to the edge of a page, so that no page is decoded twice, but not past this.
const LONGEST_CHUNK: u64 = 1 << 24;

/// The positions that neither thread has taken.
struct Unread<'a> {
    span: Range<u64>,
    layout: Option<&'a Layout>,
}

impl Unread<'_> {
    fn first_chunk(&mut self) -> Range<u64> {
        let Range { start, end } = self.span;
        let cut = self.layout.map_or(start + CHUNK, |layout| {
            layout.page(layout.page_of(start + PAGED_CHUNK)).end.min(start + LONGEST_CHUNK)
        });
        self.span.start = cut.min(end);
        start..self.span.start
    }

    fn last_chunk(&mut self) -> Range<u64> {
        let Range { start, end } = self.span;
        let back = |len: u64| end.saturating_sub(len);
        let cut = self.layout.map_or(back(CHUNK), |layout| {
            layout.page(layout.page_of(back(PAGED_CHUNK))).start.max(back(LONGEST_CHUNK))
        });
        self.span.end = cut.max(start);
        self.span.end..end
    }
}

/// One thread works from the front and one from the back, until they meet.
pub(crate) fn length<'a, S>(source: &'a S, order: Order) -> Result<u64, Error>
where
    S: Source<Value: Value> + ?Sized,
{
    let unread = Mutex::new(Unread { span: 0..source.len(), layout: source.layout() });
    let unread = || unread.lock().expect("nothing panics while the lock is held");
    let pass = |next: fn(&mut Unread<'a>) -> Range<u64>, take: &mut dyn FnMut(&[u64])| {
        let (mut values, mut keys) = (Vec::new(), Vec::new());
        loop {
            let chunk = next(&mut unread());
            if chunk.is_empty() {
                return Ok::<(), Error>(());
            }
            read(source, chunk, &mut values).inspect_err(|_| unread().span = 0..0)?;
            value::keys_into(&values, order, &mut keys);
            take(&keys);
        }
    };
    let mut front = Stream::new(value::key_order(order));
    let mut back = BackStream::new(value::key_order(order));
    let (forwards, backwards) = rayon::join(
        || pass(Unread::first_chunk, &mut |keys| front.extend(keys)),
        || pass(Unread::last_chunk, &mut |keys| back.prepend(keys)),
    );
    forwards.and(backwards)?;
    Ok(front.join(&back).expect("both halves have the same order") as u64)
}

/// Replaces `values` with those of `chunk`.
fn read<S: Source + ?Sized>(
    source: &S,
    chunk: Range<u64>,
    values: &mut Vec<S::Value>,
) -> Result<(), GatherError> {
    values.clear();
    source.read(std::slice::from_ref(&chunk), values)?;
    // A sample checks the count.
    Sample::new(&Plan::from_spans([chunk]), vec![(); values.len()]).map(drop)
}
