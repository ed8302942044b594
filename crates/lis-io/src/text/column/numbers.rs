//! A column of numbers, and which mark is its decimal one.

use super::amounts::Amounts;
use super::builder::Builder;
use super::context::Locale;
use super::step::{Problem, Step, Value};
use super::versions::Versions;
use crate::Number;
use crate::text::cell::plain;
use crate::text::dressed::Dressed;
use crate::text::duration;
use crate::text::numeral::Numeral;
use crate::text::options::DecimalMark::{self, Comma, Point};
use crate::text::options::{Separator, TextOptions};

#[derive(Clone)]
pub(super) struct Numbers {
    mark: Option<DecimalMark>,
    amounts: Amounts,
    versions: Versions,
    /// The stated missing markers that are numbers, which match in any spelling.
    markers: Vec<Number>,
    has_fractions: bool,
    seen: Seen,
    /// Whether the mark was chosen without evidence, and is not the usual one of a CSV file.
    is_guess: bool,
}

/// What was seen while the mark was open.
#[derive(Clone, Default)]
struct Seen {
    /// A number without a point or a comma, then or later.
    unmarked: bool,
    /// One like `1.234`, which may be either.
    point: bool,
    /// One like `1,234`.
    comma: bool,
    /// One like `1,230`. Whoever writes a fraction so does not write a whole number without one.
    last_zero: bool,
}

impl Seen {
    /// If every number has the same mark before its last three digits, both readings agree.
    fn mark_matters(&self) -> bool {
        self.unmarked || (self.point && self.comma)
    }
}

impl Numbers {
    /// For a column that begins with the `first` cells.
    pub(super) fn new(options: &TextOptions, first: &[&[u8]]) -> Self {
        let marker = |text: &String| {
            let number = Dressed::new(text.as_bytes()).filter(|number| number.unit.is_empty())?;
            number.value(options.decimal.or(number.evidence()).unwrap_or(Point))
        };
        Self {
            mark: options.decimal,
            amounts: Amounts::new(first.iter().filter_map(|cell| Dressed::new(cell))),
            versions: Versions::new(),
            markers: options
                .missing
                .iter()
                .flatten()
                .filter_map(marker)
                .map(Numeral::into_number)
                .collect(),
            has_fractions: false,
            seen: Seen::default(),
            is_guess: false,
        }
    }

    /// Whether plain integers are [familiar](Self::familiar), and stand for themselves.
    #[inline]
    pub(super) fn expects_integers(&self) -> bool {
        self.amounts.are_bare() && self.seen.unmarked && self.markers.is_empty()
    }

    /// The value of a cell that teaches the column nothing.
    #[inline(always)]
    pub(super) fn familiar(&self, cell: &[u8]) -> Option<Value> {
        match Numeral::parse_plain(cell) {
            Some((value, false)) if self.expects_integers() => Some(Value::Number(value)),
            Some((value, true)) if self.mark == Some(Point) && self.amounts.are_bare() => {
                (self.has_fractions && self.versions.is_familiar(cell))
                    .then(|| self.unless_marker(value))
            }
            _ => self.familiar_in_any_spelling(&plain(cell)),
        }
    }

    fn familiar_in_any_spelling(&self, cell: &[u8]) -> Option<Value> {
        let Some(number) = Dressed::new(cell) else {
            return self.amounts.convert(seconds(cell)?, b"s").map(Value::Number);
        };
        let value = number.value(self.mark.unwrap_or(Point))?;
        let is_familiar = match number.first_mark() {
            Some(_) => self.mark.is_some() && self.versions.is_familiar(cell),
            None => self.seen.unmarked,
        };
        if !is_familiar || (!self.has_fractions && is_fraction(&number, &value)) {
            return None;
        }
        match self.unless_marker(value) {
            Value::Number(value) => self.amounts.convert(value, number.unit).map(Value::Number),
            missing => Some(missing),
        }
    }

    #[inline]
    fn unless_marker(&self, value: Numeral) -> Value {
        let is_marker =
            !self.markers.is_empty() && self.markers.contains(&value.clone().into_number());
        if is_marker { Value::Missing } else { Value::Number(value) }
    }

    pub(super) fn take(&mut self, cell: &[u8], out: &mut Builder) -> Result<Step, Problem> {
        let cell = plain(cell);
        let Some(number) = Dressed::new(&cell) else {
            out.push_numeral(self.amounts.take(seconds(&cell).ok_or(Problem::Stray)?, b"s")?);
            return Ok(Step::Taken);
        };
        if self.mark.is_none() && !self.observe(&number) {
            return Ok(Step::Undecided);
        }
        let value = number.value(self.mark.unwrap_or(Point)).ok_or_else(|| misfit(&number))?;
        self.has_fractions |= is_fraction(&number, &value);
        match number.first_mark() {
            Some(_) => self.versions.observe(&cell),
            None => self.seen.unmarked = true,
        }
        match self.unless_marker(value) {
            Value::Number(value) => out.push_numeral(self.amounts.take(value, number.unit)?),
            _ => out.push_missing(),
        }
        Ok(Step::Taken)
    }

    /// Looks at a later cell, and tells whether that settles the mark.
    pub(super) fn learn(&mut self, cell: &[u8]) -> bool {
        if let Some(number) = Dressed::new(&plain(cell)) {
            self.observe(&number);
        }
        self.mark.is_some()
    }

    /// Returns false if the number has two readings.
    #[inline]
    fn observe(&mut self, number: &Dressed) -> bool {
        let Some(mark) = number.first_mark() else {
            self.seen.unmarked = true;
            return true;
        };
        self.mark = number.evidence();
        if self.mark.is_some() || number.value(Point).is_none() {
            return true;
        }
        self.seen.point |= mark == b'.';
        self.seen.comma |= mark == b',';
        self.seen.last_zero |= number.figures.ends_with(b"0");
        false
    }

    /// Settles the mark although no number does.
    pub(super) fn guess(&mut self, locale: Locale) -> Result<(), Problem> {
        let (Seen { comma, last_zero, .. }, matters) = (&self.seen, self.seen.mark_matters());
        let in_semicolons = locale.separator == Separator::Byte(b';');
        let in_commas = locale.separator == Separator::Byte(b',');
        let mark = match locale.mark {
            Some(mark) => mark,
            None if in_semicolons && *comma && !matters => Comma,
            None if in_commas || !matters => Point,
            None if !in_semicolons && comma == last_zero => Point,
            None => {
                return Err(Problem::Ambiguous(
                    "may have a fraction or a thousands separator, and no other number settles \
                     it; give --decimal point or --decimal comma"
                        .into(),
                ));
            }
        };
        self.is_guess = !(in_commas && mark == Point && !comma);
        self.mark = Some(mark);
        Ok(())
    }

    pub(super) fn describe(&self) -> String {
        let kind = match (self.has_fractions, self.mark) {
            (false, _) => "integers",
            (true, Some(Comma)) => "numbers with a decimal comma",
            (true, _) => "decimal numbers",
        };
        format!("{kind}{}", self.amounts.describe())
    }

    /// Whether the mark is a guess that could change the order.
    pub(super) fn is_doubtful(&self) -> bool {
        self.is_guess && self.seen.mark_matters()
    }

    pub(super) fn remarks(&self) -> Vec<String> {
        let marks = match self.mark {
            Some(Comma) => "commas are read as decimal marks and points as thousands separators",
            _ => "points are read as decimal marks and commas as thousands separators",
        };
        let marks = self.is_doubtful().then(|| format!("{marks}; --decimal overrides this"));
        [marks, self.amounts.remark().map(str::to_owned), self.versions.remark()]
            .into_iter()
            .flatten()
            .collect()
    }
}

fn is_fraction(number: &Dressed, value: &Numeral) -> bool {
    value.integer().is_none() && !number.is_digits()
}

/// The seconds in a duration of several units.
fn seconds(cell: &[u8]) -> Option<Numeral> {
    duration::parse(cell).map(|nanos| Numeral::new(nanos, -9))
}

/// Why a cell is no number under the column's decimal mark.
#[cold]
fn misfit(number: &Dressed) -> Problem {
    let Some(needed) = number.evidence() else { return Problem::Stray };
    let (needed, used) = if needed == Point { ("point", "comma") } else { ("comma", "point") };
    Problem::Conflict(format!(
        "is a number only if the decimal mark is a {needed}, but the column is read with a decimal \
         {used}; --decimal sets the mark, and --as text compares the column by bytes"
    ))
}
