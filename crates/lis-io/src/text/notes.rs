//! Guesses and skipped lines, gathered so that each is told once.

use crate::error::quoted;
use crate::escape;
use crate::origin::Origin;

/// A line of one of the input's files.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place {
    /// The file's index in the input.
    pub(super) file: usize,
    /// Counted from 1.
    pub(super) line: u64,
}

struct Note {
    remark: String,
    first: Place,
    count: u64,
}

#[derive(Default)]
pub(super) struct Notes(Vec<Note>);

impl Notes {
    /// Records that `remark` holds for a line. Remarks come from a small fixed set.
    pub(super) fn add(&mut self, place: Place, remark: &str) {
        self.add_several(place, remark, 1);
    }

    /// Records that `remark` holds for `count` lines, of which this is the first.
    pub(super) fn add_several(&mut self, place: Place, remark: &str, count: u64) {
        match self.0.iter_mut().find(|note| note.remark == remark) {
            Some(note) => note.count += count,
            None => self.0.push(Note { remark: remark.to_owned(), first: place, count }),
        }
    }

    /// Adds the remarks of `later` lines.
    pub(super) fn append(&mut self, later: Self) {
        later.0.into_iter().for_each(|note| self.add_several(note.first, &note.remark, note.count));
    }

    /// One sentence per remark. Files are named where there are several.
    pub(super) fn sentences(&self, origins: &[Origin]) -> impl Iterator<Item = String> {
        self.0.iter().map(move |Note { remark, first, count }| {
            let file = match origins {
                [_] => String::new(),
                _ => format!(" of {}", escape(&origins[first.file].to_string())),
            };
            let more = if *count > 1 { format!(" and {} more", count - 1) } else { String::new() };
            format!("line {}{file}{more}: {remark}", first.line)
        })
    }
}

/// Text from a file in quotes, escaped and cut to a length that suits a message.
pub(super) fn quote(text: &[u8]) -> String {
    const MOST_CHARACTERS: usize = 60;
    quoted(&super::decode::to_utf8(text), MOST_CHARACTERS)
}
