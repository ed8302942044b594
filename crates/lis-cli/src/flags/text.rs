//! The flags that override each guess about text.

use clap::ValueEnum;
use lis_io::{DateOrder, DecimalMark, ReadAs, Separator, TextOptions};

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Text (each is detected unless given)")]
pub(super) struct TextFlags {
    /// Between fields: one character, comma, semicolon, tab, space (any run of them) or none
    #[arg(long, visible_alias = "delimiter", value_name = "SEP", value_parser = separator)]
    separator: Option<Separator>,
    /// Read all the values of all lines as one sequence
    #[arg(long)]
    flat: bool,
    /// The first row names the columns
    #[arg(long, conflicts_with = "no_header")]
    header: bool,
    /// The first row is data
    #[arg(long)]
    no_header: bool,
    /// Pass over this many lines at the top of each file
    #[arg(long, value_name = "N")]
    skip_lines: Option<u64>,
    /// What comment lines begin with; '' for none
    #[arg(long, value_name = "PREFIX", allow_hyphen_values = true)]
    comment: Option<String>,
    /// Read " as an ordinary character
    #[arg(long)]
    no_quotes: bool,
    /// Such as utf-8, utf-16le, windows-1252 or shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The mark before a fraction; the other one may group thousands
    #[arg(long, value_name = "MARK")]
    decimal: Option<Mark>,
    /// How to read a date such as 01/02/03
    #[arg(long, value_name = "ORDER")]
    date_order: Option<Parts>,
    /// Text that stands for a missing value, in place of NA, null and the like; may be repeated
    #[arg(long, value_name = "TEXT", allow_negative_numbers = true)]
    missing: Vec<String>,
    /// What the values are
    #[arg(long = "as", value_name = "TYPE")]
    read_as: Option<Kind>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Mark {
    #[value(alias = ".")]
    Point,
    #[value(alias = ",")]
    Comma,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Parts {
    Dmy,
    Mdy,
    Ymd,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Kind {
    Number,
    Date,
    Text,
    /// Text in which each run of digits counts as a number, in any format
    Natural,
}

impl TextFlags {
    pub(super) fn options(&self) -> TextOptions {
        let mut options = TextOptions::default();
        options.separator = self.separator;
        options.flat = self.flat;
        options.header = (self.header || self.no_header).then_some(self.header);
        options.skip_lines = self.skip_lines.unwrap_or(0);
        options.comment = self.comment.clone();
        options.no_quotes = self.no_quotes;
        options.encoding = self.encoding.clone();
        options.missing = Some(self.missing.clone()).filter(|markers| !markers.is_empty());
        options.decimal = self.decimal.map(|mark| match mark {
            Mark::Point => DecimalMark::Point,
            Mark::Comma => DecimalMark::Comma,
        });
        options.date_order = self.date_order.map(|parts| match parts {
            Parts::Dmy => DateOrder::DayFirst,
            Parts::Mdy => DateOrder::MonthFirst,
            Parts::Ymd => DateOrder::YearFirst,
        });
        options.read_as = self.read_as.and_then(|kind| match kind {
            Kind::Number => Some(ReadAs::Numbers),
            Kind::Date => Some(ReadAs::Dates),
            Kind::Text => Some(ReadAs::Text),
            Kind::Natural => None,
        });
        options
    }

    pub(super) fn is_natural(&self) -> bool {
        matches!(self.read_as, Some(Kind::Natural))
    }
}

fn separator(text: &str) -> Result<Separator, &'static str> {
    Ok(match text.as_bytes() {
        b"comma" => Separator::Byte(b','),
        b"semicolon" => Separator::Byte(b';'),
        b"tab" | b"\\t" => Separator::Byte(b'\t'),
        b"space" | b" " => Separator::Spaces,
        b"none" => Separator::None,
        &[byte] if !b"\"\r\n".contains(&byte) => Separator::Byte(byte),
        _ => return Err("give comma, semicolon, tab, space, none or one ASCII character"),
    })
}
