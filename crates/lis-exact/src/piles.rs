//! The tails of a sequence of numbers.
//!
//! They start as narrow lanes. The first value that does not fit widens them for good.

use crate::kernel::{CHUNK, Chunk, Engine, Entry, Kernel, Ladder, Tails};
use crate::key::Key;
use crate::lanes::{Direction, Reading, narrow_height, origin_around, wide_height, wide_lane};
use crate::order::Order;
use alloc::vec::Vec;

/// The state of patience sorting: the top value of each pile.
#[derive(Clone, Debug)]
pub(crate) struct Piles {
    reading: Reading,
    ladders: [Ladder; 2],
    /// The height that the least narrow lane stands for; `None` once the tails are wide.
    origin: Option<u64>,
    narrow: Tails<i32>,
    wide: Tails<i64>,
}

impl Piles {
    /// No piles yet, for chains that follow `order` from the first value to the last.
    #[inline]
    pub(crate) fn new(engine: Engine, order: Order, direction: Direction) -> Self {
        let order = if direction == Direction::Forward { order } else { order.reversed() };
        Self {
            reading: Reading { engine, order, direction },
            ladders: Default::default(),
            origin: None,
            narrow: Tails::EMPTY,
            wide: Tails::EMPTY,
        }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.ladders = Default::default();
        self.narrow.clear();
        self.wide.clear();
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.narrow.len + self.wide.len
    }

    #[inline]
    pub(crate) fn order(&self) -> Order {
        self.reading.order
    }

    /// The code of the tail in `slot`.
    #[inline]
    pub(crate) fn code(&self, slot: usize) -> u64 {
        let height = match self.origin {
            Some(origin) => narrow_height(self.narrow.slots[slot], origin),
            None => wide_height(self.wide.slots[slot]),
        };
        height ^ self.reading.order.flip()
    }

    /// The tails as values. Collecting reuses the allocation if `T` is as wide as a lane.
    pub(crate) fn into_tails<T: Key>(self) -> Vec<T> {
        let value = |height| T::from_code(height ^ self.reading.order.flip());
        match self.origin {
            Some(origin) => self
                .narrow
                .slots
                .into_vec(self.narrow.len)
                .into_iter()
                .map(|lane| value(narrow_height(lane, origin)))
                .collect(),
            None => self
                .wide
                .slots
                .into_vec(self.wide.len)
                .into_iter()
                .map(|lane| value(wide_height(lane)))
                .collect(),
        }
    }

    /// Reads `values` chunk by chunk. `ranked` gets each chunk's ranks in reading order: modulo
    /// 2³², and 0 for a missing value.
    pub(crate) fn feed<T: Key>(
        &mut self,
        mut values: &[T],
        mut ranked: impl FnMut(&[u32], Kernel),
    ) {
        let (mut narrow, mut wide, mut ranks) = (None, None, [0; CHUNK]);
        while !values.is_empty() {
            let (chunk, count);
            count = values.len().min(CHUNK);
            match self.reading.direction {
                Direction::Forward => (chunk, values) = values.split_at(count),
                Direction::Backward => (values, chunk) = values.split_at(values.len() - count),
            }
            let ahead = values.len().min(CHUNK);
            Engine::prefetch(match self.reading.direction {
                Direction::Forward => &values[..ahead],
                Direction::Backward => &values[values.len() - ahead..],
            });
            let mut place = |piles: &mut Self, present: &[T], ranks: &mut _| {
                piles.place(present, &mut narrow, &mut wide, ranks)
            };
            let kernel = if self.reading.has_gaps(chunk) {
                self.around_gaps(chunk, &mut ranks, place)
            } else {
                place(self, chunk, &mut ranks)
            };
            ranked(&ranks[..count], kernel);
        }
    }

    /// Has `place` place the values of `chunk` that are present, then spreads out their ranks.
    fn around_gaps<T: Key>(
        &mut self,
        chunk: &[T],
        ranks: &mut [u32; CHUNK],
        mut place: impl FnMut(&mut Self, &[T], &mut [u32; CHUNK]) -> Kernel,
    ) -> Kernel {
        let (mut present, mut count) = ([chunk[0]; CHUNK], 0);
        for &value in chunk {
            present[count % CHUNK] = value;
            count += usize::from(!value.lacks_code());
        }
        if count > 0 {
            place(self, &present[..count], ranks);
        }
        for read in (0..chunk.len()).rev() {
            let index = if self.reading.direction == Direction::Forward {
                read
            } else {
                chunk.len() - 1 - read
            };
            let is_present = !chunk[index].lacks_code();
            count -= usize::from(is_present);
            ranks[read] = ranks[count % CHUNK] * u32::from(is_present);
        }
        Kernel::OneByOne
    }

    /// Places a chunk that is not empty and has no missing value. The two buffers for its lanes
    /// are filled on first use, because clearing both would be much of a short call.
    fn place<T: Key>(
        &mut self,
        values: &[T],
        narrow: &mut Option<[i32; CHUNK]>,
        wide: &mut Option<[i64; CHUNK]>,
        ranks: &mut [u32; CHUNK],
    ) -> Kernel {
        let (reading @ Reading { engine, order, .. }, count) = (self.reading, values.len());
        if self.len() == 0 {
            self.origin = Some(origin_around(values[0].to_code() ^ order.flip()));
        }
        if let Some(origin) = self.origin {
            let lanes = &mut narrow.get_or_insert_with(|| [0; CHUNK])[..count];
            if reading.narrow(values, origin, lanes) {
                let chunk = Chunk::new(&mut self.narrow, order.is_strict(), lanes, ranks);
                return Entry::place(engine, chunk, &mut self.ladders);
            }
            self.widen(origin);
        }
        let lanes = &mut wide.get_or_insert_with(|| [0; CHUNK])[..count];
        reading.wide(values, lanes);
        let chunk = Chunk::new(&mut self.wide, order.is_strict(), lanes, ranks);
        Entry::place(engine, chunk, &mut self.ladders)
    }

    fn widen(&mut self, origin: u64) {
        let narrow = &self.narrow.slots[..self.narrow.len];
        if !narrow.is_empty() {
            self.wide = Tails::from_sorted(
                narrow.iter().map(|&lane| wide_lane(narrow_height(lane, origin))),
            );
        }
        self.narrow.release();
        self.origin = None;
    }
}
