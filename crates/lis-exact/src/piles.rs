//! The tails of a sequence of numbers, and the passage from numbers to the kernels' lanes.
//!
//! A value's *height* is its code, inverted for a falling order, so that every chain rises. While
//! all heights lie within 2³² of `origin` the tails are 32-bit lanes, which halves their memory
//! and doubles the values per vector. The first height outside that range widens them for good.

use crate::kernel::{CHUNK, Engine, Lane, Outcome, PADDING, Pass};
use crate::{Key, Order};
use alloc::vec::Vec;

/// The end of a slice that reading starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

/// The state of patience sorting: the top value of each pile.
#[derive(Clone, Debug)]
pub(crate) struct Piles {
    engine: Engine,
    /// The order of a chain as it is read.
    order: Order,
    direction: Direction,
    len: usize,
    /// The height that the least narrow lane stands for; `None` once the tails are wide.
    origin: Option<u64>,
    narrow: Vec<i32>,
    wide: Vec<i64>,
}

impl Piles {
    /// No piles yet, for chains that follow `order` from the first value to the last.
    #[inline]
    pub(crate) fn new(engine: Engine, order: Order, direction: Direction) -> Self {
        let order = if direction == Direction::Forward { order } else { order.reversed() };
        Self {
            engine,
            order,
            direction,
            len: 0,
            origin: None,
            narrow: Vec::new(),
            wide: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.len = 0;
        self.narrow.clear();
        self.wide.clear();
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn order(&self) -> Order {
        self.order
    }

    /// The code of the tail in `slot`.
    #[inline]
    pub(crate) fn code(&self, slot: usize) -> u64 {
        let height = match self.origin {
            Some(origin) => narrow_height(self.narrow[slot], origin),
            None => wide_height(self.wide[slot]),
        };
        height ^ self.order.flip()
    }

    /// The tails as values. Collecting reuses the allocation if `T` is as wide as a lane.
    pub(crate) fn into_tails<T: Key>(self) -> Vec<T> {
        let value = |height| T::from_code(height ^ self.order.flip());
        match self.origin {
            Some(origin) => self
                .narrow
                .into_iter()
                .take(self.len)
                .map(|lane| value(narrow_height(lane, origin)))
                .collect(),
            None => {
                self.wide.into_iter().take(self.len).map(|lane| value(wide_height(lane))).collect()
            }
        }
    }

    /// Reads `values` chunk by chunk. `ranked` gets each chunk's ranks in reading order: modulo
    /// 2³², and 0 for a missing value.
    pub(crate) fn feed<T: Key>(
        &mut self,
        mut values: &[T],
        mut ranked: impl FnMut(&[u32], Outcome),
    ) {
        let (mut narrow, mut wide, mut ranks) = (None, None, [0; CHUNK]);
        while !values.is_empty() {
            let (chunk, count);
            count = values.len().min(CHUNK);
            match self.direction {
                Direction::Forward => (chunk, values) = values.split_at(count),
                Direction::Backward => (values, chunk) = values.split_at(values.len() - count),
            }
            let mut place = |piles: &mut Self, present: &[T], ranks: &mut _| {
                piles.place(present, &mut narrow, &mut wide, ranks)
            };
            let outcome = if chunk.iter().fold(false, |any, value| any | value.lacks_code()) {
                self.around_gaps(chunk, &mut ranks, place)
            } else {
                place(self, chunk, &mut ranks)
            };
            ranked(&ranks[..count], outcome);
        }
    }

    /// Has `place` place the values of `chunk` that are present, then spreads out their ranks.
    fn around_gaps<T: Key>(
        &mut self,
        chunk: &[T],
        ranks: &mut [u32; CHUNK],
        mut place: impl FnMut(&mut Self, &[T], &mut [u32; CHUNK]) -> Outcome,
    ) -> Outcome {
        let (mut present, mut count) = ([chunk[0]; CHUNK], 0);
        for &value in chunk {
            present[count % CHUNK] = value;
            count += usize::from(!value.lacks_code());
        }
        if count > 0 {
            place(self, &present[..count], ranks);
        }
        for read in (0..chunk.len()).rev() {
            let index =
                if self.direction == Direction::Forward { read } else { chunk.len() - 1 - read };
            let is_present = !chunk[index].lacks_code();
            count -= usize::from(is_present);
            ranks[read] = ranks[count % CHUNK] * u32::from(is_present);
        }
        Outcome::OneByOne
    }

    /// Places a chunk that is not empty and has no missing value. The two buffers for its lanes
    /// are filled on first use, because clearing both would be much of a short call.
    fn place<T: Key>(
        &mut self,
        values: &[T],
        narrow: &mut Option<[i32; CHUNK]>,
        wide: &mut Option<[i64; CHUNK]>,
        ranks: &mut [u32; CHUNK],
    ) -> Outcome {
        let (engine, direction, flip) = (self.engine, self.direction, self.order.flip());
        let (count, strict) = (values.len(), self.order.is_strict());
        if self.len == 0 {
            self.origin = Some(origin_around(values[0].to_code() ^ flip));
        }
        if let Some(origin) = self.origin {
            let chunk = narrow.get_or_insert_with(|| [0; CHUNK]);
            let offsets = engine.vectorised(
                #[inline(always)]
                || {
                    let mut offsets = 0;
                    encode(
                        values,
                        chunk,
                        direction,
                        #[inline(always)]
                        |code| {
                            let offset = (code ^ flip).wrapping_sub(origin);
                            offsets |= if T::WIDE { offset } else { 0 };
                            offset as i32 ^ i32::MIN
                        },
                    );
                    offsets
                },
            );
            if offsets >> 32 == 0 {
                let tails = padded(&mut self.narrow, self.len + count);
                let mut pass = Pass { tails, len: self.len, strict, chunk, count, ranks };
                let outcome = engine.run_narrow(&mut pass);
                self.len = pass.len;
                return outcome;
            }
            self.widen(origin);
        }
        let chunk = wide.get_or_insert_with(|| [0; CHUNK]);
        engine.vectorised(
            #[inline(always)]
            || {
                encode(
                    values,
                    chunk,
                    direction,
                    #[inline(always)]
                    |code| wide_lane(code ^ flip),
                )
            },
        );
        let tails = padded(&mut self.wide, self.len + count);
        let mut pass = Pass { tails, len: self.len, strict, chunk, count, ranks };
        let outcome = engine.run_wide(&mut pass);
        self.len = pass.len;
        outcome
    }

    fn widen(&mut self, origin: u64) {
        let narrow = &self.narrow[..self.len];
        self.wide.extend(narrow.iter().map(|&lane| wide_lane(narrow_height(lane, origin))));
        self.narrow = Vec::new();
        self.origin = None;
    }
}

/// The start of a range of 2³² heights around `height`. The codes of a type of at most 32 bits,
/// inverted or not, get the range that holds them all.
#[inline]
fn origin_around(height: u64) -> u64 {
    match (height >> 32) as u32 {
        0 | u32::MAX => height >> 32 << 32,
        _ => height - (1 << 31),
    }
}

#[inline(always)]
fn narrow_height(lane: i32, origin: u64) -> u64 {
    origin + u64::from((lane ^ i32::MIN) as u32)
}

#[inline(always)]
fn wide_height(lane: i64) -> u64 {
    (lane ^ i64::MIN) as u64
}

#[inline(always)]
fn wide_lane(height: u64) -> i64 {
    height as i64 ^ i64::MIN
}

/// Writes the lanes of `values` in reading order.
#[inline(always)]
fn encode<T: Key, L>(
    values: &[T],
    lanes: &mut [L],
    direction: Direction,
    mut lane_of: impl FnMut(u64) -> L,
) {
    if direction == Direction::Forward {
        for (lane, value) in lanes.iter_mut().zip(values) {
            *lane = lane_of(value.to_code());
        }
    } else {
        for (lane, value) in lanes[..values.len()].iter_mut().zip(values.iter().rev()) {
            *lane = lane_of(value.to_code());
        }
    }
}

/// `tails`, with the room that the kernels need if it may come to hold `len` tails.
#[inline]
fn padded<L: Lane>(tails: &mut Vec<L>, len: usize) -> &mut [L] {
    if tails.len() < len + PADDING {
        tails.resize(len + PADDING, L::MAX);
    }
    tails
}
