//! A column of numbers, and which mark is its decimal one.

use super::builder::Builder;
use super::{Locale, Problem, Step};
use crate::text::DecimalMark::{self, Comma, Point};
use crate::text::Separator;
use crate::text::cell::plain;
use crate::text::notes::quote;
use crate::text::numeral::Dressed;

#[derive(Default)]
pub(super) struct Numbers {
    mark: Option<DecimalMark>,
    /// That of the first number, which all must share.
    unit: Option<Vec<u8>>,
    has_fractions: bool,
    /// What was seen while the mark was open.
    seen: Seen,
    is_guess: bool,
}

#[derive(Default)]
struct Seen {
    /// A number without a point or a comma.
    unmarked: bool,
    /// One like `1.234`, which may be either.
    point: bool,
    /// One like `1,234`.
    comma: bool,
    /// One like `1,230`. Whoever writes a fraction so does not write a whole number without one.
    last_zero: bool,
}

impl Numbers {
    pub(super) fn new(mark: Option<DecimalMark>) -> Self {
        Self { mark, ..Self::default() }
    }

    /// Whether plain integers can bypass [`Self::take`]: they would teach it nothing.
    pub(super) fn expects_integers(&self) -> bool {
        self.unit.as_ref().is_some_and(Vec::is_empty) && (self.mark.is_some() || self.seen.unmarked)
    }

    #[inline]
    pub(super) fn take(&mut self, cell: &[u8], out: &mut Builder) -> Result<Step, Problem> {
        let cell = plain(cell);
        let number = Dressed::new(&cell).ok_or(Problem::Stray)?;
        if self.mark.is_none() && !self.observe(&number) {
            return Ok(Step::Undecided);
        }
        let value = number.value(self.mark.unwrap_or(Point)).ok_or_else(|| misfit(&number))?;
        let unit = self.unit.get_or_insert_with(|| number.unit.to_vec());
        if !unit.iter().eq(number.unit) {
            let first = if unit.is_empty() { "none".into() } else { quote(unit) };
            return Err(Problem::Conflict(format!(
                "differs in its unit from the numbers before it, which have {first}; \
                 --as text compares the column by bytes"
            )));
        }
        self.has_fractions |= value.integer().is_none() && !number.is_digits();
        out.push_numeral(value);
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
        let Some(&mark) = number.figures.iter().find(|byte| matches!(byte, b'.' | b',')) else {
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

    /// Settles the mark although no number does. `is_whole` says that no more numbers follow.
    pub(super) fn guess(&mut self, locale: Locale, is_whole: bool) -> Result<(), Problem> {
        let Seen { unmarked, point, comma, last_zero } = self.seen;
        // If every number has the same mark before its last three digits, both readings agree.
        let matters = unmarked || (point && comma);
        let in_commas = locale.separator == Separator::Byte(b',');
        let mark = match locale.mark {
            Some(mark) => mark,
            None if in_commas || !matters => Point,
            None if locale.separator != Separator::Byte(b';') && comma == last_zero => Point,
            None => {
                return Err(Problem::Ambiguous(
                    "may have a fraction or a thousands separator, and no other number settles \
                     it; give --decimal point or --decimal comma"
                        .into(),
                ));
            }
        };
        let is_ordinary = mark == Point && !comma && (in_commas || !matters);
        self.is_guess = !is_ordinary && (matters || !is_whole);
        self.mark = Some(mark);
        Ok(())
    }

    pub(super) fn describe(&self) -> String {
        let kind = match (self.has_fractions, self.mark) {
            (false, _) => "integers",
            (true, Some(Comma)) => "numbers with a decimal comma",
            (true, _) => "decimal numbers",
        };
        match &self.unit {
            Some(unit) if !unit.is_empty() => {
                format!("{kind} in {}", String::from_utf8_lossy(unit))
            }
            _ => kind.into(),
        }
    }

    pub(super) fn remarks(&self) -> Vec<String> {
        let remark = match self.mark {
            Some(Comma) => "commas are read as decimal marks and points as thousands separators",
            _ => "points are read as decimal marks and commas as thousands separators",
        };
        Vec::from_iter(self.is_guess.then(|| format!("{remark}; --decimal overrides this")))
    }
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
