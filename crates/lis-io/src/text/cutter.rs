//! From the bytes of a file to the cells of the selected columns, whatever its grammar.

use super::cell::unbracketed;
use super::json::Paths;
use super::log::Locator;
use super::options::Separator;
use super::record::{Cell, Field, Quoting, Record, Stop, Verdict};
use super::skim::Skim;
use super::split::Comments;
use super::table::Table;

pub(super) enum Rules {
    Table(Table),
    Log(Locator),
    JsonLines(Paths),
}

/// Where a selected column is in a file.
pub(super) enum Source {
    Field(usize),
    /// The value of a partition key, or nothing if the file lacks the column.
    Constant(Vec<u8>),
}

pub(super) struct Cutter {
    pub(super) rules: Rules,
    /// One per selected column.
    pub(super) sources: Vec<Source>,
    /// The fields up to the last selected one.
    needed: usize,
}

impl Cutter {
    pub(super) fn new(rules: Rules, sources: Vec<Source>) -> Self {
        let needs = |source: &Source| if let Source::Field(index) = source { index + 1 } else { 0 };
        Self { needed: sources.iter().map(needs).max().unwrap_or(0), rules, sources }
    }

    pub(super) fn table(&self) -> Option<&Table> {
        if let Rules::Table(table) = &self.rules { Some(table) } else { None }
    }

    /// Cuts the first record of `bytes`. `at_end` says that the file ends with them.
    #[inline]
    pub(super) fn cut(
        &self,
        bytes: &[u8],
        at_end: bool,
        record: &mut Record,
    ) -> Result<Verdict, Stop> {
        match &self.rules {
            Rules::Log(locator) => locator.cut(bytes, at_end, record),
            Rules::JsonLines(paths) => paths.cut(bytes, at_end, record),
            Rules::Table(table) => {
                table.cut(bytes, at_end, record)?;
                Ok(match table.judge(record, bytes, self.needed) {
                    Verdict::Row(_) if table.dialect.flat => list_item(record, bytes),
                    verdict => verdict,
                })
            }
        }
    }

    /// The cell of selected column `slot`, in a row whose fields `field` gives.
    #[inline(always)]
    pub(super) fn cell<'a>(
        &'a self,
        slot: usize,
        field: impl FnOnce(usize) -> Cell<'a>,
    ) -> Cell<'a> {
        match &self.sources[slot] {
            Source::Field(index) => field(*index),
            Source::Constant(text) => Cell::bare(text),
        }
    }

    /// Skims the first record of `bytes`, and tells whether it is surely a plain row.
    #[inline(always)]
    pub(super) fn skim(&self, bytes: &[u8], skim: &mut Skim) -> bool {
        let Some(table) = self.table().filter(|table| !(table.is_framed || table.dialect.flat))
        else {
            return false;
        };
        let separator = match table.dialect.separator {
            Separator::Byte(byte) if byte != b'"' => byte,
            Separator::None => b'\n',
            _ => return false,
        };
        // A line end in place of a byte turns that byte's part off.
        let quote = if table.dialect.quotes { b'"' } else { b'\n' };
        skim.row(bytes, separator, quote).is_some()
            && skim.width == table.width
            && table.is_plain(&bytes[..skim.length], skim.field(bytes, 0).cell(bytes).trimmed())
    }

    /// If an integer and a line end make a plain row: what else may end one, or else a line end.
    pub(super) fn end_of_integer(&self) -> Option<u8> {
        let (table, [Source::Field(_)]) = (self.table()?, &self.sources[..]) else { return None };
        let dialect = &table.dialect;
        let hides_integers = matches!(&dialect.comments, Comments::Stated(prefix)
            if prefix.starts_with(|c: char| c == '-' || c.is_ascii_digit()));
        match dialect.separator {
            _ if table.width > 1 || hides_integers => None,
            Separator::Byte(b'-' | b'0'..=b'9') => None,
            Separator::Byte(byte) if dialect.flat => Some(byte),
            Separator::Spaces if dialect.flat => Some(b' '),
            _ => Some(b'\n'),
        }
    }
}

/// Takes the brackets of `[1, 2]` off an item. Nothing between two separators is a missing value,
/// but nothing before a line end is no item.
fn list_item(record: &mut Record, bytes: &[u8]) -> Verdict {
    let is_last_gap = record.is_blank(bytes) && record.lines > 0;
    let field = &mut record.fields[0];
    if field.quoting != Quoting::Bare {
        return Verdict::Row(None);
    }
    let written = bytes[field.start..field.end].trim_ascii();
    let item = unbracketed(written);
    if is_last_gap || (item.is_empty() && !written.is_empty()) {
        return Verdict::Blank;
    }
    let start = item.as_ptr().addr() - bytes.as_ptr().addr();
    *field = Field::bare(start, start + item.len());
    Verdict::Row(None)
}
