//! A list and a plain vector that get the same edits.

use crate::reference::{patience_len, quadratic_len, within};
use dynlis::{Builder, Compare, DynLis, Key};
use std::cmp::Ordering;
use std::ops::Range;

/// The value that joins no chain, as NaN does among floats.
pub(crate) const MISSING: i64 = i64::MIN;

/// The order of the integers, with a check that a skipped value is never compared.
pub(crate) struct SkipsMissing;

impl Compare<i64> for SkipsMissing {
    fn compare(&self, a: &i64, b: &i64) -> Ordering {
        assert!(*a != MISSING && *b != MISSING);
        a.cmp(b)
    }

    fn skips(&self, value: &i64) -> bool {
        *value == MISSING
    }

    fn ordinal(&self, value: &i64) -> Option<u64> {
        value.ordinal()
    }
}

/// Places are taken modulo whatever they choose from.
#[derive(Clone, Debug)]
pub(crate) enum Edit {
    Insert(usize, i64),
    Remove(usize),
    Replace(usize, i64),
    /// Pushes at the back and pops at the front, or the reverse.
    Slide(bool, i64),
    RemoveFromWitness(usize),
    /// Inserts a value just above a member of the witness, right after it.
    OutgrowWitness(usize),
    Extract,
    Extend(Vec<i64>),
    Truncate(usize),
    RemoveMultiples(i64),
    MakeExact,
}

pub(crate) struct Twins {
    pub(crate) list: DynLis<i64, SkipsMissing>,
    pub(crate) plain: Vec<i64>,
}

impl Twins {
    pub(crate) fn new(plain: Vec<i64>, settings: Builder) -> Self {
        Self { list: settings.build_by(plain.clone(), SkipsMissing).unwrap(), plain }
    }

    pub(crate) fn apply(&mut self, edit: Edit) {
        let Self { list, plain } = self;
        let len = plain.len();
        match edit {
            Edit::Insert(place, value) => {
                list.insert(place % (len + 1), value);
                plain.insert(place % (len + 1), value);
            }
            Edit::Extend(values) => {
                list.extend(&values);
                plain.extend(values);
            }
            _ if len == 0 => assert_eq!((list.pop_back(), list.pop_front()), (None, None)),
            Edit::Remove(place) => assert_eq!(list.remove(place % len), plain.remove(place % len)),
            Edit::Replace(place, value) => {
                let old = std::mem::replace(&mut plain[place % len], value);
                assert_eq!(list.replace(place % len, value), old);
            }
            Edit::Slide(true, value) => {
                list.push_back(value);
                plain.push(value);
                assert_eq!(list.pop_front(), Some(plain.remove(0)));
            }
            Edit::Slide(false, value) => {
                list.push_front(value);
                plain.insert(0, value);
                assert_eq!(list.pop_back(), plain.pop());
            }
            Edit::RemoveFromWitness(_) | Edit::OutgrowWitness(_) if list.lis_len() == 0 => {}
            Edit::RemoveFromWitness(place) => {
                let index = list.longest()[place % list.lis_len()];
                self.apply(Edit::Remove(index));
            }
            Edit::OutgrowWitness(place) => {
                let index = list.longest()[place % list.lis_len()];
                let value = plain[index].wrapping_add(1);
                self.apply(Edit::Insert(index + 1, value));
            }
            Edit::Extract => {
                let chain: Vec<i64> =
                    list.longest().iter().rev().map(|&i| plain.remove(i)).collect();
                assert!(list.extract().iter().rev().eq(&chain));
            }
            Edit::Truncate(fewer) => {
                list.truncate(len.saturating_sub(fewer));
                plain.truncate(len.saturating_sub(fewer));
            }
            Edit::RemoveMultiples(factor) => {
                list.retain(|value| value % factor != 0);
                plain.retain(|value| value % factor != 0);
            }
            Edit::MakeExact => {
                assert_eq!(self.list.make_exact(), self.height());
            }
        }
    }

    pub(crate) fn precedes(&self, a: usize, b: usize) -> bool {
        let (a, b) = (self.plain[a], self.plain[b]);
        a != MISSING && b != MISSING && self.list.order().allows(a.cmp(&b))
    }

    pub(crate) fn check(&self, longest: usize) {
        let (list, bounds) = (&self.list, self.list.lis_bounds());
        assert_eq!(*list, self.plain);
        assert!(bounds.contains(&longest), "{longest} is outside {bounds:?}");
        assert!(within(list.epsilon(), *bounds.start(), *bounds.end()), "{bounds:?} is too wide");
        let witness = list.longest();
        assert_eq!([witness.len(), *bounds.start()], [list.lis_len(); 2]);
        assert!(witness.is_sorted_by(|&a, &b| a < b && self.precedes(a, b)));
        assert!(witness.iter().all(|&index| list[index] == self.plain[index]));
        assert!(witness.iter().all(|&index| self.plain[index] != MISSING));
    }

    pub(crate) fn check_by_patience(&self) {
        self.check(self.height());
    }

    pub(crate) fn check_range(&self, range: Range<usize>) {
        let chain = self.list.longest_in(range.clone());
        let height = self.quadratic_height(range.clone());
        assert_eq!([chain.len(), self.list.lis_len_in(range.clone())], [height; 2], "{range:?}");
        assert!(chain.iter().all(|index| range.contains(index) && self.plain[*index] != MISSING));
        assert!(chain.is_sorted_by(|&a, &b| a < b && self.precedes(a, b)));
    }

    /// The longest chain in `range`, by trying every pair.
    pub(crate) fn quadratic_height(&self, range: Range<usize>) -> usize {
        let present: Vec<usize> = range.filter(|&index| self.plain[index] != MISSING).collect();
        quadratic_len(present.len(), |a, b| self.precedes(present[a], present[b]))
    }

    fn height(&self) -> usize {
        patience_len(self.plain.iter().copied().filter(|&v| v != MISSING), self.list.order())
    }
}
