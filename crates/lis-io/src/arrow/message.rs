//! The framing of IPC messages: a mark, a length, the metadata, and then the body.

use super::cells::damaged;
use crate::Result;
use crate::disk::Handle;
use crate::origin::Origin;
use crate::table::Limit;
use arrow_ipc::Message;
use bytes::Bytes;

/// What comes before each length, since Arrow 0.15.
const MARK: [u8; 4] = [0xff; 4];
/// A stream is told from other data by a schema of up to this size: some 100,000 columns.
const LONGEST_SCHEMA: u32 = 16 << 20;

/// Whether `origin`, whose first bytes are `start`, is a stream. Raw integers may begin with the mark.
pub(crate) fn begins_with_schema(origin: &Origin, start: &[u8]) -> Result<bool> {
    let length = start.strip_prefix(&MARK).and_then(<[u8]>::first_chunk);
    let Some(length @ 1..=LONGEST_SCHEMA) = length.copied().map(u32::from_le_bytes) else {
        return Ok(false);
    };
    let framed = origin.peek(8 + u64::from(length))?;
    Ok(parse_framed(&framed).is_ok_and(|message| message.header_as_schema().is_some()))
}

/// The metadata of the message at `start`, framing included. `None` stands for the end of a stream.
/// With it comes the byte that follows.
pub(super) fn read(handle: &mut Handle, start: u64, limit: Limit) -> Result<(Option<Bytes>, u64)> {
    let mut word = |at: u64| -> Result<[u8; 4]> {
        Ok(handle.slice(at..at + 4)?.first_chunk().copied().unwrap_or_default())
    };
    let at = if word(start)? == MARK { start + 4 } else { start };
    let length = u32::from_le_bytes(word(at)?).into();
    let end = at + 4 + limit.check("a message", length)? as u64;
    Ok(((length > 0).then(|| handle.slice(start..end)).transpose()?, end))
}

/// The message in `framed`, which begins with the mark or the length.
pub(super) fn parse_framed(framed: &[u8]) -> Result<Message<'_>> {
    let metadata = framed.strip_prefix(&MARK).unwrap_or(framed).get(4..).unwrap_or_default();
    arrow_ipc::root_as_message(metadata).map_err(|_| damaged("a message is invalid"))
}
