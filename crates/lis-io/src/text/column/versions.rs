//! The watch for decimals that are really two whole numbers, as `3.10` and `2022.10` may be.

use crate::text::scanner::{Scanner, value};
use std::collections::BTreeMap;

/// A column with more different values than this is no list of versions or months.
const MOST_VALUES: usize = 512;

/// The numbers before and after the point.
type Pair = (u32, u32);

#[derive(Clone)]
pub(super) struct Versions {
    /// Each pair, and how many others came before it. `None` once a cell has ruled versions out.
    pairs: Option<BTreeMap<Pair, usize>>,
}

impl Versions {
    pub(super) fn new() -> Self {
        Self { pairs: Some(BTreeMap::new()) }
    }

    /// Whether [`Self::observe`] would learn nothing from this number, which has a decimal mark.
    #[inline]
    pub(super) fn is_familiar(&self, cell: &[u8]) -> bool {
        self.pairs
            .as_ref()
            .is_none_or(|pairs| pair(cell).is_some_and(|pair| pairs.contains_key(&pair)))
    }

    pub(super) fn observe(&mut self, cell: &[u8]) {
        match (&mut self.pairs, pair(cell)) {
            (Some(pairs), Some(pair)) if pairs.len() < MOST_VALUES || pairs.contains_key(&pair) => {
                let count = pairs.len();
                pairs.entry(pair).or_insert(count);
            }
            _ => self.pairs = None,
        }
    }

    /// The evidence is a step such as `3.9` to `3.10`, which falls as decimals. Since `3.9` and
    /// `3.11` meet by chance, it must come with a zero that no writer of `3.9` would put in a
    /// fraction, or in a column that is in order as pairs.
    pub(super) fn remark(&self) -> Option<String> {
        let pairs = self.pairs.as_ref()?;
        let firsts = || pairs.values();
        let is_in_order = pairs.len() > 2 && (firsts().is_sorted() || firsts().rev().is_sorted());
        let has_zero = pairs.keys().any(|&(_, minor)| minor >= 10 && minor % 10 == 0);
        let has_one_digit = pairs.keys().any(|&(_, minor)| minor < 10);
        let mut steps = pairs.keys().zip(pairs.keys().skip(1));
        let is_telling = |&(&(major, minor), &(next_major, next)): &(&Pair, &Pair)| {
            let is_short = major == next_major && next - minor <= 3;
            let gains_digit = minor < 10 && next >= 10;
            is_short
                && ((gains_digit && (has_zero || is_in_order)) || (has_one_digit && minor == 10))
        };
        let ((major, minor), (_, next)) = steps.find(is_telling)?;
        Some(format!(
            "values such as {major}.{minor} and {major}.{next} are read as decimals; if they are \
             versions, or years and months, give --as natural"
        ))
    }
}

/// The two numbers in `3.10`. A second one with a leading zero is a fraction.
fn pair(cell: &[u8]) -> Option<Pair> {
    let text = &mut Scanner(cell);
    let (major, _, minor) = (text.digits(), text.eat(b".")?, text.digits());
    let is_whole = matches!(minor, [_] | [b'1'..=b'9', _] | [b'1'..=b'9', _, _]);
    (text.0.is_empty() && is_whole && (1..=4).contains(&major.len()))
        .then(|| (value(major), value(minor)))
}

/// Whether all `cells` are like `01.2023`, and vary as months would and exchange rates would not.
pub(super) fn are_months_and_years(cells: &[&[u8]]) -> bool {
    let month = |cell: &&[u8]| match cell {
        [month @ .., b'.', b'1', b'9', b'0'..=b'9', b'0'..=b'9']
        | [month @ .., b'.', b'2', b'0', b'0'..=b'9', b'0'..=b'9'] => small_number(month, 12),
        _ => None,
    };
    let Some(months) = cells.iter().map(month).collect::<Option<Vec<u32>>>() else { return false };
    months.iter().any(|month| *month != months[0]) || cells.iter().any(|cell| cell[0] == b'0')
}

/// Whether all `cells` are like `31.01`, and some have the leading zero that a decimal would not.
pub(super) fn are_days_and_months(cells: &[&[u8]]) -> bool {
    let fits = |cell: &&[u8]| {
        cell.len() == 5
            && cell[2] == b'.'
            && small_number(&cell[..2], 31).and(small_number(&cell[3..], 12)).is_some()
    };
    cells.iter().all(fits) && cells.iter().any(|cell| cell[0] == b'0')
}

fn small_number(digits: &[u8], most: u32) -> Option<u32> {
    let is_number = digits.len() <= 2 && digits.iter().all(u8::is_ascii_digit);
    is_number.then(|| value(digits)).filter(|number| (1..=most).contains(number))
}
