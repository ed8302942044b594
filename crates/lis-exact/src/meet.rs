//! Joins the tails of a first part, read forwards, to the heads of a second, read backwards.
//!
//! A chain takes `i` values from the first part, ending at best in tail `i`, and then as many
//! from the second as there are heads that may follow that tail. The best `i` is found by
//! bisection: more from the first part never allows more from the second, which bounds a whole
//! range of `i` by its ends. That takes linear time at worst, and mostly far less.

use crate::piles::Piles;
use core::ops::RangeInclusive;

/// How many values a longest chain takes from each part.
pub(crate) fn meet(front: &Piles, back: &Piles) -> (usize, usize) {
    let mut meeting = Meeting { front, back, best: (0, back.len()) };
    meeting.explore(1..=front.len(), 0..=back.len());
    meeting.best
}

struct Meeting<'a> {
    front: &'a Piles,
    back: &'a Piles,
    best: (usize, usize),
}

impl Meeting<'_> {
    /// Tries the counts in `firsts`, each of which allows some count in `seconds`.
    fn explore(&mut self, firsts: RangeInclusive<usize>, seconds: RangeInclusive<usize>) {
        let ((low, high), (fewest, most)) = (firsts.into_inner(), seconds.into_inner());
        if low > high || high + most <= self.best.0 + self.best.1 {
            return;
        }
        let first = low.midpoint(high);
        let second = self.followers(first, fewest, most);
        if first + second > self.best.0 + self.best.1 {
            self.best = (first, second);
        }
        let mut halves = [(low..=first - 1, second..=most), (first + 1..=high, fewest..=second)];
        if high + second >= first + most {
            halves.reverse();
        }
        for (firsts, seconds) in halves {
            self.explore(firsts, seconds);
        }
    }

    /// How many heads may follow a chain of `first` values, known to be in `fewest..=most`.
    fn followers(&self, first: usize, mut fewest: usize, mut most: usize) -> usize {
        let tail = self.front.code(first - 1);
        while fewest < most {
            let middle = fewest.midpoint(most);
            if self.front.order().allows(tail.cmp(&self.back.code(middle))) {
                fewest = middle + 1;
            } else {
                most = middle;
            }
        }
        fewest
    }
}
