//! Overrides for the guesses made about text.

/// What to take for granted about text files. Whatever is left at its default is detected.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextOptions {
    /// What stands between the fields of a row.
    pub separator: Option<Separator>,
    /// Read every field of every line, in reading order, as one column.
    pub flat: bool,
    /// Whether the first row that is neither skipped nor a comment names the columns.
    pub header: Option<bool>,
    /// Lines to pass over at the top of each file.
    pub skip_lines: u64,
    /// What a comment line begins with. If it is empty, no line is a comment.
    pub comment: Option<String>,
    /// Take `"` as an ordinary character.
    pub no_quotes: bool,
    /// A label of the WHATWG Encoding Standard, such as `latin1`. A byte-order mark overrules it.
    pub encoding: Option<String>,
    /// The mark before a number's fraction. The other mark may group thousands.
    pub decimal: Option<DecimalMark>,
    /// The order of the parts of a date such as `01/02/03`.
    pub date_order: Option<DateOrder>,
    /// What stands for a missing value, in place of the usual markers. An empty field always does.
    pub missing: Option<Vec<String>>,
    /// What the values are.
    pub read_as: Option<ReadAs>,
}

/// What stands between the fields of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Separator {
    /// This ASCII character.
    Byte(u8),
    /// Any run of spaces and tabs.
    Spaces,
    /// Nothing: each line is one value.
    None,
}

/// The mark before a number's fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// As in `1,234.5`.
    Point,
    /// As in `1.234,5`.
    Comma,
}

/// The order of the parts of a date that is written in numbers alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// Day, month, year.
    DayFirst,
    /// Month, day, year.
    MonthFirst,
    /// Year, month, day.
    YearFirst,
}

/// What the values of a column are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadAs {
    /// Integers and decimals, compared exactly.
    Numbers,
    /// Dates and times, compared as instants.
    Dates,
    /// Anything, compared by its bytes in UTF-8.
    Text,
}
