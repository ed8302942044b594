//! What a file's first rows tell of all of them.

use crate::text::column::Locale;
use crate::text::log::Locator;
use crate::text::table::Table;

#[derive(Clone, Debug)]
pub(in crate::text) enum Grammar {
    Table(Table),
    Log(Locator),
    JsonLines,
}

#[derive(Clone, Debug)]
pub(in crate::text) struct Layout {
    pub(in crate::text) grammar: Grammar,
    /// One per column. A column without a name goes by its index.
    pub(in crate::text) names: Vec<String>,
    /// Whether the file gives the names.
    pub(in crate::text) has_names: bool,
    /// The line of the header as it is written, or nothing.
    pub(in crate::text) header_line: Vec<u8>,
    pub(in crate::text) locale: Locale,
    /// The rows above the data.
    pub(super) top_rows: usize,
}

impl Layout {
    /// That of a file in which each line stands alone.
    pub(super) fn of_lines(grammar: Grammar, names: Vec<String>) -> Self {
        let (header_line, locale) = Default::default();
        Self { grammar, names, has_names: true, header_line, locale, top_rows: 0 }
    }

    pub(in crate::text) fn table(&self) -> Option<&Table> {
        if let Grammar::Table(table) = &self.grammar { Some(table) } else { None }
    }
}
