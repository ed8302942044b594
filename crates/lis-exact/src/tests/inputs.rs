//! Random inputs that reach every kernel and every edge of every type.

use crate::Key;
use core::fmt::Debug;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::prelude::rust_2024::*;

/// A number type with a rising map from levels into it.
pub(super) trait Number: Key + PartialOrd + Debug + 'static {
    /// Values that code tends to get wrong.
    const EDGES: &[Self];

    /// `placement` picks where in the type's range the levels go, and how far apart.
    fn from_level(level: i64, placement: u8) -> Self;
}

macro_rules! integers {
    ($($int:ty)*) => {$(
        impl Number for $int {
            const EDGES: &[Self] = &[Self::MIN, Self::MIN + 1, 0, Self::MAX - 1, Self::MAX];

            fn from_level(level: i64, placement: u8) -> Self {
                let (level, min, max) = (i128::from(level), Self::MIN as i128, Self::MAX as i128);
                let value = match placement % 5 {
                    0 => level,
                    1 => min + level,
                    2 => max - 500 + level,
                    // Starts within 32 bits of range and outgrows them.
                    3 => max / 3 + (level << (Self::BITS * 3 / 8)),
                    _ => min + level * (max >> 11).max(1),
                };
                value.clamp(min, max) as Self
            }
        }
    )*};
}
integers!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

macro_rules! floats {
    ($($float:ty)*) => {$(
        impl Number for $float {
            const EDGES: &[Self] =
                &[Self::NAN, -Self::NAN, 0.0, -0.0, Self::INFINITY, Self::NEG_INFINITY, Self::MAX];

            fn from_level(level: i64, placement: u8) -> Self {
                let step = [1.0, 0.1, Self::from_bits(1)][usize::from(placement % 3)];
                (level - 200) as Self * step
            }
        }
    )*};
}
floats!(f32 f64);

/// `n` values in stretches of differing shape, some with noise and edge values among them.
pub(super) fn stretches<T: Number>(seed: u64, n: usize, rising: bool) -> Vec<T> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let (placement, mut values, span) = (rng.random(), Vec::new(), n as i64 + 1);
    while values.len() < n {
        let (start, shape) = (values.len() as i64, rng.random_range(0..9));
        let width = 1 << rng.random_range(1..12);
        let noise = [0.0, 0.0, 0.02, 0.5][rng.random_range(0..4)];
        let edges = [0.0, 0.0, 0.0, 0.0, 0.01, 0.3, 1.0][rng.random_range(0..7)];
        for i in start..(start + rng.random_range(1..2 * span)).min(n as i64) {
            let level = match shape {
                _ if rng.random_bool(noise) => rng.random_range(0..span),
                0 | 1 => i,
                2 => span - i,
                3 => start,
                4 => i + rng.random_range(0..width),
                5 => i ^ (width - 1),
                6 => rng.random_range(0..width),
                7 => (i - start) % width * 3,
                _ => i % 3 * span / 3 + i / 3,
            };
            values.push(match rng.random_bool(edges) {
                true => T::EDGES[rng.random_range(0..T::EDGES.len())],
                false => T::from_level(if rising { level } else { span - level }, placement),
            });
        }
    }
    values
}
