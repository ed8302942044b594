//! The first rows of a file, cut in one dialect.

use crate::Strings;
use crate::text::cell::{Class, unbracketed};
use crate::text::frame;
use crate::text::options::{Separator, TextOptions};
use crate::text::record::{Record, Stop};
use crate::text::split::{Comments, Dialect};
use crate::text::window::Window;

/// The columns whose cells are looked at.
pub(super) const MOST_COLUMNS: usize = 256;
/// Once a sample has this many cells, it keeps no more than those that are looked at. The header,
/// which is needed whole, comes before that.
const MOST_CELLS: usize = 300_000;
/// How much is looked at of a line that does not fit in the window.
const ENDLESS_BYTES: usize = 64 << 10;

/// A point in the window.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Position {
    pub(super) offset: usize,
    /// The line ends before it.
    pub(super) lines: u64,
}

impl Position {
    fn after(self, record: &Record) -> Self {
        Self { offset: self.offset + record.length, lines: self.lines + record.lines }
    }
}

pub(super) struct Row {
    /// All of them, or at least those that have a class.
    pub(super) cells: Strings,
    /// Those of the first cells.
    pub(super) classes: Vec<Class>,
    width: usize,
    /// The fields up to the last that is not empty.
    pub(super) used: usize,
    pub(super) start: Position,
    pub(super) end: Position,
    pub(super) follows_blank: bool,
    /// Whether a border follows it.
    pub(super) is_underlined: bool,
}

impl Row {
    fn new(
        record: &Record,
        bytes: &[u8],
        start: Position,
        kept: usize,
        options: &TextOptions,
    ) -> Self {
        let (mut cells, width) = (Strings::default(), record.width());
        (0..width.min(kept)).for_each(|column| cells.push(record.cell(bytes, column).trimmed()));
        let last_used =
            (0..width).rfind(|&column| !record.cell(bytes, column).trimmed().is_empty());
        Self {
            width,
            used: last_used.map_or(0, |last| last + 1),
            ..Self::of(cells, start, start.after(record), options)
        }
    }

    fn of(cells: Strings, start: Position, end: Position, options: &TextOptions) -> Self {
        let class = |cell| Class::of(unbracketed(cell), options);
        let (classes, width) =
            (cells.iter().take(MOST_COLUMNS).map(class).collect(), cells.iter().len());
        Self {
            cells,
            classes,
            width,
            used: width,
            start,
            end,
            follows_blank: false,
            is_underlined: false,
        }
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    /// Whether two dates or times stand side by side, as when spaces cut a timestamp in two.
    pub(super) fn has_split_timestamp(&self) -> bool {
        self.classes.windows(2).any(|pair| pair == [Class::Date; 2])
    }

    pub(super) fn count(&self, wanted: impl Fn(Class) -> bool) -> usize {
        self.classes.iter().filter(|&&class| wanted(class)).count()
    }

    pub(super) fn filled(&self) -> usize {
        self.count(|class| class != Class::Empty)
    }

    pub(super) fn has(&self, class: Class) -> bool {
        self.classes.contains(&class)
    }

    pub(super) fn has_value(&self) -> bool {
        self.count(Class::is_value) > 0
    }

    /// The class of the first cell that is not empty.
    pub(super) fn lead(&self) -> Class {
        self.classes.iter().copied().find(|&class| class != Class::Empty).unwrap_or(Class::Empty)
    }
}

pub(super) struct Sample {
    pub(super) dialect: Dialect,
    /// Without blank lines, comments, borders and footers.
    pub(super) rows: Vec<Row>,
    /// The comment just above the first row, cut as if it were a row.
    pub(super) last_comment: Option<Row>,
    /// The names in a comment such as `#Fields: date time` above the first row.
    pub(super) listed_fields: Option<Row>,
    /// Whether there are borders.
    pub(super) is_framed: bool,
    /// Why there are no more rows, unless there were enough.
    pub(super) stop: Option<Stop>,
}

impl Sample {
    pub(super) fn new(
        window: &Window,
        dialect: Dialect,
        most: usize,
        options: &TextOptions,
    ) -> Self {
        let (rows, last_comment, listed_fields, is_framed, stop) = Default::default();
        let mut sample = Self { dialect, rows, last_comment, listed_fields, is_framed, stop };
        let mut cells = 0;
        let (mut record, mut at) = (Record::default(), Position::default());
        let (mut comment, mut follows_blank) = (None, false);
        while sample.rows.len() < most && sample.stop.is_none() {
            let bytes = &window.bytes()[at.offset..];
            if let Err(stop) = sample.dialect.cut(bytes, window.at_end(), &mut record) {
                sample.stop = Some(stop);
                // A line that fills the window may be a list of values, which has no limit.
                let start = bytes.get(..ENDLESS_BYTES).filter(|_| window.is_full());
                match start.filter(|start| !start.contains(&b'\n')) {
                    Some(start) if sample.dialect.cut(start, true, &mut record).is_ok() => {
                        sample.stop = Some(Stop::End);
                    }
                    _ => break,
                }
            }
            let line = &bytes[..record.length];
            if record.is_comment() {
                if sample.rows.is_empty() {
                    comment = Some(at);
                    let row =
                        |names| Row::of(Strings::from_iter(names), at, at.after(&record), options);
                    sample.listed_fields =
                        frame::listed_fields(line).map(row).or(sample.listed_fields);
                }
            } else if record.is_empty_from(bytes, 0) {
                follows_blank = true;
            } else if frame::is_border(line) && (sample.is_framed || sample.may_be_border(line)) {
                sample.is_framed = true;
                sample.rows.last_mut().into_iter().for_each(|row| row.is_underlined = true);
            } else if !frame::is_footer(line, sample.is_framed) {
                let kept = if cells < MOST_CELLS { usize::MAX } else { MOST_COLUMNS };
                let follows_blank = std::mem::take(&mut follows_blank);
                sample
                    .rows
                    .push(Row { follows_blank, ..Row::new(&record, bytes, at, kept, options) });
                cells += record.width();
            }
            at = at.after(&record);
        }
        sample.last_comment = comment.and_then(|at| sample.uncomment(window, at, options));
        sample
    }

    /// Dashes are missing values too, unless they have a corner or lie under rows without values.
    fn may_be_border(&self, line: &[u8]) -> bool {
        let is_at_top = self.rows.len() < 8 && !self.rows.iter().any(Row::has_value);
        let is_long = line.trim_ascii().len() > 2 && !line.contains(&b',') && !line.contains(&b';');
        (is_at_top && is_long && !self.rows.is_empty())
            || line.starts_with(b"+-")
            || line.windows(3).any(|three| three == b"-+-")
    }

    fn uncomment(&self, window: &Window, at: Position, options: &TextOptions) -> Option<Row> {
        let line = &window.bytes()[at.offset..];
        let marks = line.iter().take_while(|byte| b"# ".contains(byte)).count();
        // In `#,name` the mark is the name of the first column.
        let is_name =
            line.get(1).is_some_and(|&next| self.dialect.separator == Separator::Byte(next));
        let (marks, mut record) = (if is_name { 0 } else { marks }, Record::default());
        let dialect = Dialect { comments: Comments::Stated(String::new()), ..self.dialect.clone() };
        dialect.cut(&line[marks..], window.at_end(), &mut record).ok()?;
        let start = Position { offset: at.offset + marks, ..at };
        (line[0] == b'#' && record.lines == 1)
            .then(|| Row::new(&record, &line[marks..], start, usize::MAX, options))
    }

    /// The later half of the rows, which lies past any titles and headers.
    pub(super) fn body(&self) -> &[Row] {
        &self.rows[self.rows.len() / 2..]
    }

    /// The commonest width in the body; of equally common ones, the widest.
    pub(super) fn width(&self) -> usize {
        let mut widths: Vec<usize> = self.body().iter().map(Row::width).collect();
        widths.sort_unstable();
        widths.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map_or(1, |run| run[0])
    }

    /// The share of the body's cells that are not words.
    pub(super) fn share_of_values(&self) -> f64 {
        let sum = |count: fn(&Row) -> usize| self.body().iter().map(count).sum::<usize>() as f64;
        sum(|row| row.count(|class| !matches!(class, Class::Word | Class::Empty)))
            / sum(Row::filled).max(1.0)
    }

    /// Whether the rows are all that the file has.
    pub(super) fn is_whole(&self) -> bool {
        self.stop == Some(Stop::End)
    }
}
