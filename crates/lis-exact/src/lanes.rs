//! The passage from numbers to the kernels' lanes.
//!
//! A value's *height* is its code, inverted for a falling order, so that every chain rises.
//! Heights within 2³² of an *origin* fit narrow lanes, which halves their memory and doubles the
//! values per vector.

use crate::kernel::Engine;
use crate::key::Key;
use crate::order::Order;

/// The end of a slice that reading starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

/// How values are read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reading {
    pub(crate) engine: Engine,
    /// The order of a chain as it is read.
    pub(crate) order: Order,
    pub(crate) direction: Direction,
}

impl Reading {
    /// Writes the narrow lanes of `values` and returns whether they all fit.
    #[inline(always)]
    pub(crate) fn narrow<T: Key>(self, values: &[T], origin: u64, lanes: &mut [i32]) -> bool {
        self.engine.vectorised(
            #[inline(always)]
            move || {
                let mut offsets = 0;
                self.encode(
                    values,
                    lanes,
                    #[inline(always)]
                    |height| {
                        let offset = height.wrapping_sub(origin);
                        offsets |= if T::WIDE { offset } else { 0 };
                        offset as i32 ^ i32::MIN
                    },
                );
                offsets >> 32 == 0
            },
        )
    }

    #[inline(always)]
    pub(crate) fn wide<T: Key>(self, values: &[T], lanes: &mut [i64]) {
        self.engine.vectorised(
            #[inline(always)]
            move || self.encode(values, lanes, wide_lane),
        );
    }

    #[inline(always)]
    fn encode<T: Key, L>(self, values: &[T], lanes: &mut [L], mut lane_of: impl FnMut(u64) -> L) {
        let (lanes, flip) = (&mut lanes[..values.len()], self.order.flip());
        if self.direction == Direction::Forward {
            for (lane, value) in lanes.iter_mut().zip(values) {
                *lane = lane_of(value.to_code() ^ flip);
            }
        } else {
            for (lane, value) in lanes.iter_mut().zip(values.iter().rev()) {
                *lane = lane_of(value.to_code() ^ flip);
            }
        }
    }

    /// Whether any of `values` is missing.
    #[inline(always)]
    pub(crate) fn has_gaps<T: Key>(self, values: &[T]) -> bool {
        T::HAS_GAPS
            && self.engine.vectorised(
                #[inline(always)]
                || values.iter().fold(false, |any, value| any | value.lacks_code()),
            )
    }
}

/// The start of a range of 2³² heights around `height`. The codes of a type of at most 32 bits,
/// inverted or not, get the range that holds them all.
#[inline]
pub(crate) fn origin_around(height: u64) -> u64 {
    match (height >> 32) as u32 {
        0 | u32::MAX => height >> 32 << 32,
        _ => height - (1 << 31),
    }
}

#[inline(always)]
pub(crate) fn narrow_height(lane: i32, origin: u64) -> u64 {
    origin + u64::from((lane ^ i32::MIN) as u32)
}

#[inline(always)]
pub(crate) fn wide_height(lane: i64) -> u64 {
    (lane ^ i64::MIN) as u64
}

#[inline(always)]
pub(crate) fn wide_lane(height: u64) -> i64 {
    height as i64 ^ i64::MIN
}
