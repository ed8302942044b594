//! A wavelet matrix: it counts the numbers up to a bound in any range of a fixed list.
//!
//! Each level holds one bit of every number, highest bit first. Between levels the numbers are
//! partitioned stably by that bit, zeros first, so a range maps to one range on either side.

use crate::kernel::Engine;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

/// The bits of 32 numbers, and how many ones come before them on their level.
#[derive(Clone, Copy, Debug)]
struct Word {
    bits: u32,
    ones_before: u32,
}

const WORD: usize = u32::BITS as usize;

#[derive(Clone, Debug)]
struct Level {
    bit: u32,
    zeros: usize,
    words: Vec<Word>,
}

impl Level {
    fn new(bit: u32, numbers: &[u32]) -> Self {
        let mut ones = 0;
        // One more word than is filled, so that the end of the list has one too.
        let words = (0..=numbers.len() / WORD).map(|word| {
            let numbers = numbers[word * WORD..].iter().take(WORD);
            let bits = numbers.enumerate().map(|(i, number)| (number >> bit & 1) << i).sum::<u32>();
            ones += bits.count_ones();
            Word { bits, ones_before: ones - bits.count_ones() }
        });
        Self { bit, words: words.collect(), zeros: numbers.len() - ones as usize }
    }

    #[inline(always)]
    fn ones_before(&self, index: usize) -> usize {
        let word = self.words[index / WORD];
        (word.ones_before + (word.bits & !(u32::MAX << (index % WORD))).count_ones()) as usize
    }
}

#[derive(Clone, Debug)]
pub(super) struct Wavelet {
    levels: Vec<Level>,
    /// For its instruction that counts ones.
    engine: Engine,
}

impl Wavelet {
    /// No number may be more than the length of the list.
    pub(super) fn new(numbers: &[u32]) -> Self {
        let bits = usize::BITS - numbers.len().leading_zeros();
        let (mut numbers, mut partitioned) = (numbers.to_vec(), alloc::vec![0; numbers.len()]);
        let level = |bit| {
            let level = Level::new(bit, &numbers);
            let (mut zeros, mut ones) = (0, level.zeros);
            for &number in &numbers {
                let is_one = number >> bit & 1 == 1;
                partitioned[select_unpredictable(is_one, ones, zeros)] = number;
                (zeros, ones) = (zeros + usize::from(!is_one), ones + usize::from(is_one));
            }
            core::mem::swap(&mut numbers, &mut partitioned);
            level
        };
        Self { levels: (0..bits).rev().map(level).collect(), engine: Engine::widest() }
    }

    pub(super) fn heap_bytes(&self) -> usize {
        let words: usize = self.levels.iter().map(|level| level.words.capacity()).sum();
        words * size_of::<Word>() + self.levels.capacity() * size_of::<Level>()
    }

    /// How many of the numbers at the indices in `range` are at most `bound`, which is no more
    /// than the length of the list.
    pub(super) fn count_up_to(&self, range: Range<usize>, bound: u32) -> usize {
        self.engine.vectorised(
            #[inline(always)]
            || {
                // The range follows the numbers that agree with `bound` in all the bits so far.
                let (Range { mut start, mut end }, mut less) = (range, 0);
                for level in &self.levels {
                    let ones = level.ones_before(start)..level.ones_before(end);
                    let zeros = start - ones.start..end - ones.end;
                    (start, end, less) = select_unpredictable(
                        bound >> level.bit & 1 == 1,
                        (level.zeros + ones.start, level.zeros + ones.end, less + zeros.len()),
                        (zeros.start, zeros.end, less),
                    );
                }
                less + (end - start)
            },
        )
    }
}
