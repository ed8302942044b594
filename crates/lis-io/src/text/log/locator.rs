//! Finding the timestamp in each line of a log.

use super::spelling::{Class, Endings, Spelling};
use crate::text::record::{Field, Record, Stop, Verdict};
use std::ops::Range;

/// Where in a line its timestamp stands. Times that a message mentions are thus left alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Anchor {
    /// At one of this many first words.
    Words(usize),
    /// After this key, as in `time="…"`.
    Key(Vec<u8>),
}

#[derive(Clone, Debug)]
pub(in crate::text) struct Locator {
    /// All of one class, the commonest first. Never empty.
    pub(super) spellings: Vec<Spelling>,
    pub(super) endings: Endings,
    pub(super) anchor: Anchor,
}

impl Locator {
    /// Cuts the first line of `bytes` into one field: its timestamp, or nothing.
    #[inline]
    pub(in crate::text) fn cut(
        &self,
        bytes: &[u8],
        at_end: bool,
        record: &mut Record,
    ) -> Result<Verdict, Stop> {
        let line = record.take_line(bytes, at_end)?;
        let found = self.find(line).unwrap_or_default();
        record.push(Field::bare(found.start, found.end));
        Ok(if line.trim_ascii().is_empty() { Verdict::Blank } else { Verdict::Row(None) })
    }

    #[inline]
    pub(in crate::text) fn find(&self, line: &[u8]) -> Option<Range<usize>> {
        let at = |start: usize| {
            let mut spellings = self.spellings.iter();
            let found =
                spellings.find_map(|spelling| spelling.find(&line[start..], self.endings))?;
            Some(start + found.start..start + found.end)
        };
        match &self.anchor {
            Anchor::Words(count) => word_starts(line).take(*count).find_map(at),
            Anchor::Key(key) => {
                word_starts(line).filter(|&start| key_before(line, start) == Some(key)).find_map(at)
            }
        }
    }

    /// Whether the timestamps are counts of seconds, and so to be read as numbers.
    pub(in crate::text) fn finds_numbers(&self) -> bool {
        matches!(self.spellings[0].1, Class::Epoch | Class::Uptime)
    }

    /// Whether the timestamp is the first field.
    pub(in crate::text) fn is_leading(&self) -> bool {
        self.anchor == Anchor::Words(1)
    }

    /// Whether `name` is the key that the timestamps follow.
    pub(in crate::text) fn has_key(&self, name: &str) -> bool {
        matches!(&self.anchor, Anchor::Key(key) if key == name.as_bytes())
    }

    /// The fewest bytes in a timestamp.
    pub(in crate::text) fn least_bytes(&self) -> usize {
        self.spellings.iter().map(|spelling| spelling.least_bytes()).min().unwrap_or(1)
    }
}

/// Where the words of a line begin. A word goes on through `-./_+`, and through a colon after a
/// digit, so that no timestamp is seen inside a file name or another timestamp. The escape sequences
/// that colour a log count as spaces.
#[inline]
pub(super) fn word_starts(line: &[u8]) -> impl Iterator<Item = usize> {
    let (mut in_word, mut in_escape) = (false, false);
    (0..line.len()).filter(move |&at| {
        let (byte, was_in_word) = (line[at], in_word);
        if in_escape || byte == 0x1b {
            (in_word, in_escape) = (false, !byte.is_ascii_alphabetic());
            return false;
        }
        let joins = || b"-./_+".contains(&byte) || (byte == b':' && line[at - 1].is_ascii_digit());
        in_word = byte.is_ascii_alphanumeric() || (was_in_word && joins());
        in_word && !was_in_word
    })
}

/// The `time` of `time=` or `time="` before `start`.
pub(super) fn key_before(line: &[u8], start: usize) -> Option<&[u8]> {
    let before = line[..start].strip_suffix(b"=").or(line[..start].strip_suffix(b"=\""))?;
    before.rsplit(|byte| !(byte.is_ascii_alphanumeric() || b"_.@-".contains(byte))).next()
}
