//! The families made of event times, in microseconds since 1970.

use crate::noise::Noise;

/// The time of the first event: November 2023.
const START: u64 = 1_700_000_000_000_000;

/// The mean gap between events is about a millisecond, or less where the times would pass 2^63.
const GAP: u64 = 1 << 10;

/// The rate drifts over periods of 2 to each of these powers: from 16 ms to half a year.
const DRIFT_PERIODS: [u32; 7] = [14, 19, 24, 29, 34, 39, 44];

/// A delay is uniform below 2 to one of these powers: from 2 ms to 72 minutes.
const DELAYS: std::ops::Range<u64> = 11..33;

/// The time of the event with this `index`, of fewer than `count`. It rises strictly.
///
/// Evenly spaced times are jittered, and then warped once for each period by a piecewise linear
/// map whose slopes are random from 1/2 to 3/2.
#[inline]
fn clock(count: u64, noise: Noise, index: u64) -> u64 {
    let gap = ((1 << 62) / count).min(GAP);
    let mut time = index * gap + noise.below(index, gap);
    for power in DRIFT_PERIODS {
        let shift = |period: u64| noise.bits(!(period << 6 | u64::from(power))) >> (65 - power);
        let (period, past) = (time >> power, u128::from(time & ((1 << power) - 1)));
        let [from, to] = [period, period + 1].map(|period| u128::from(shift(period)));
        time += ((from * ((1 << power) - past) + to * past) >> power) as u64;
    }
    START + time + index
}

#[inline]
pub(crate) fn event(n: u64, noise: Noise, is_late: bool, i: u64) -> u64 {
    let delay = || {
        let noise = noise.other().other();
        noise.below(i, 1 << (DELAYS.start + noise.below(!i, DELAYS.end - DELAYS.start)))
    };
    clock(n, noise, i) - if is_late { delay() } else { 0 }
}

/// The first event of an export of `len` events: a quarter to three quarters into the one before.
fn export_start(noise: Noise, len: u64, export: u64) -> u64 {
    export * (len / 2) + noise.other().below(export, len / 4)
}

#[inline]
pub(crate) fn overlap(n: u64, noise: Noise, exports: u64, i: u64) -> u64 {
    let len = n.div_ceil(exports);
    clock(2 * n, noise, export_start(noise, len, i / len) + i % len)
}

/// The number of distinct events in all the exports, which is their LIS.
pub(crate) fn exported(n: u64, noise: Noise, exports: u64) -> u64 {
    let len = n.div_ceil(exports);
    let last = (n - 1) / len;
    let end = |export: u64| export_start(noise, len, export) + len.min(n - export * len);
    end(last).max(end(last.saturating_sub(1))) - export_start(noise, len, 0)
}

/// There is one jump at a random place in each stretch of `n / stretches` positions but the first.
/// After it, the events are ahead of their index by up to two such stretches.
#[inline]
pub(crate) fn jumps(n: u64, noise: Noise, stretches: u64, i: u64) -> u64 {
    let (len, draws) = (n.div_ceil(stretches), noise.other());
    let stretch = (i / len).saturating_sub(u64::from(i % len < draws.below(i / len, len)));
    clock(2 * n, noise, i + draws.below(!stretch, n.min(2 * len)))
}
