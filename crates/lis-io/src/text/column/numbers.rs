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
    /// Whether the mark was chosen without evidence, and is not the usual one of a CSV file.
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

impl Seen {
    /// If every number has the same mark before its last three digits, both readings agree.
    fn mark_matters(&self) -> bool {
        self.unmarked || (self.point && self.comma)
    }
}

impl Numbers {
    pub(super) fn new(mark: Option<DecimalMark>) -> Self {
        Self { mark, ..Self::default() }
    }

    /// Whether plain integers can bypass [`Self::take`]: they would teach it nothing.
    pub(super) fn expects_integers(&self) -> bool {
        let is_settled = self.mark.is_some() && !self.is_guess;
        self.unit.as_ref().is_some_and(Vec::is_empty) && (is_settled || self.seen.unmarked)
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
        self.seen.unmarked |= self.is_guess && number.is_digits();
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
        let is_told = self.is_guess && self.seen.mark_matters();
        Vec::from_iter(is_told.then(|| format!("{remark}; --decimal overrides this")))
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
