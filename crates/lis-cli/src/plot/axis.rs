//! Where each value falls on the vertical axis, whatever its type.

use super::{numbers, times};
use lis_io::{Strings, Values};

/// No float counts as larger than this, so that differences are finite.
const LARGEST: f64 = 1e300;

/// The share of the points at each end that may be left off the axis, if they are far from the rest.
const OUTLIERS: f64 = 0.01;

const TEXT_TICKS: usize = 6;

/// A place from 0 to 1, and its label.
pub(super) type Tick = (f64, String);

pub(super) struct Axis {
    /// One for each value. Those off the axis are below 0 or above 1.
    pub(super) places: Vec<f64>,
    pub(super) ticks: Vec<Tick>,
    /// What a reader needs to know of the scale.
    pub(super) remark: Option<&'static str>,
}

impl Axis {
    /// The values of the chain start at `chain_start`. `read_as` describes the column, and tells dates from other times.
    pub(super) fn new(values: &Values, chain_start: usize, read_as: &str) -> Self {
        let integers = |values| Self::of_integers(values, chain_start, numbers::integer_ticks);
        match values {
            none if none.is_empty() => Self { places: Vec::new(), ticks: Vec::new(), remark: None },
            Values::Signed(values) => integers(values.iter().map(|&v| v.into()).collect()),
            Values::Unsigned(values) => integers(values.iter().map(|&v| v.into()).collect()),
            Values::Floats(values) => Self::of_floats(values, chain_start),
            Values::Numbers(values) => {
                let texts = || values.iter().map(ToString::to_string);
                texts().map(|text| text.parse()).collect::<Result<_, _>>().map_or_else(
                    |_| {
                        let floats = texts().map(|text| text.parse().unwrap_or(f64::INFINITY));
                        Self::of_floats(&floats.collect::<Vec<f64>>(), chain_start)
                    },
                    integers,
                )
            }
            Values::Instants(values) => {
                let clock = times::Clock::of(read_as);
                let ticks = |low, high| clock.ticks(low, high);
                let axis = Self::of_integers(values.clone(), chain_start, ticks);
                Self { remark: clock.remark(), ..axis }
            }
            Values::Strings(strings) => Self::of_text(strings),
            _ => unreachable!("no reader yields another type"),
        }
    }

    /// Places are worked out from the median, so large values that differ little stay apart.
    fn of_integers(
        values: Vec<i128>,
        chain_start: usize,
        ticks: impl Fn(i128, i128) -> Vec<(i128, String)>,
    ) -> Self {
        let median = *values.clone().select_nth_unstable(values.len() / 2).1;
        let offset = |value: i128| value.saturating_sub(median) as f64;
        let offsets: Vec<f64> = values.into_iter().map(offset).collect();
        let (low, high) = extent(&offsets, chain_start);
        let [first, last] = [low, high].map(|end| median.saturating_add(end as i128));
        let ticks = ticks(first, last).into_iter().map(|(value, label)| (offset(value), label));
        Self::spanning((low, high), &offsets, ticks)
    }

    fn of_floats(values: &[f64], chain_start: usize) -> Self {
        let (low, high) = extent(values, chain_start);
        Self::spanning((low, high), values, numbers::float_ticks(low, high).into_iter())
    }

    fn of_text(strings: &Strings) -> Self {
        let mut distinct: Vec<&[u8]> = strings.iter().collect();
        distinct.sort_unstable();
        distinct.dedup();
        let rank = |string: &[u8]| distinct.partition_point(|&other| other < string) as f64;
        let ranks: Vec<f64> = strings.iter().map(rank).collect();
        let (last, gaps) = (distinct.len() - 1, (distinct.len().min(TEXT_TICKS) - 1).max(1));
        let ticks = (0..=gaps.min(last)).map(|tick| tick * last / gaps);
        let ticks = ticks.map(|at| (at as f64, String::from_utf8_lossy(distinct[at]).into_owned()));
        Self { remark: Some("by rank"), ..Self::spanning((0.0, last as f64), &ranks, ticks) }
    }

    fn spanning(
        (low, high): (f64, f64),
        values: &[f64],
        ticks: impl Iterator<Item = Tick>,
    ) -> Self {
        let place = |value: f64| {
            if low < high { (value - low) / (high - low) } else { 0.5 + (value - low) * LARGEST }
        };
        Self {
            places: values.iter().copied().map(place).collect(),
            ticks: ticks.map(|(value, label)| (place(value), label)).collect(),
            remark: None,
        }
    }
}

/// The least and the greatest value, but for a few that would squash all the rest into a line.
fn extent(values: &[f64], chain_start: usize) -> (f64, f64) {
    let within = |outliers: f64| {
        let ends = |part: &[f64]| {
            let mut sorted: Vec<f64> =
                part.iter().copied().filter(|v| v.abs() <= LARGEST).collect();
            sorted.sort_by(f64::total_cmp);
            let skipped = (outliers * sorted.len() as f64) as usize;
            Some((*sorted.get(skipped)?, sorted[sorted.len() - 1 - skipped]))
        };
        let parts = <[&[f64]; 2]>::from(values.split_at(chain_start)).into_iter().filter_map(ends);
        parts.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0.0, 0.0))
    };
    let (all, (low, high)) = (within(0.0), within(OUTLIERS));
    let span = high - low;
    if span > 0.0 && all.1 - all.0 > 4.0 * span {
        (all.0.max(low - span / 4.0), all.1.min(high + span / 4.0))
    } else {
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn axis(values: Values) -> Axis {
        Axis::new(&values, values.len(), "dates")
    }

    #[test]
    fn large_integers_that_differ_little_stay_apart() {
        let axis = axis(Values::Unsigned(vec![u64::MAX - 2, u64::MAX - 1, u64::MAX]));
        assert_eq!(axis.places, [0.0, 0.5, 1.0]);
        assert_eq!(axis.ticks[2], (1.0, "18,446,744,073,709,551,615".into()));
    }

    #[test]
    fn a_stray_value_is_left_off_the_axis() {
        let places = axis(Values::Signed((0..200).chain([i64::MAX]).collect())).places;
        assert!(places[0] == 0.0 && places[199] > 0.75 && places[200] > 1.0);
    }

    #[test]
    fn extreme_values_keep_their_order_and_the_ticks_stay_on_the_axis() {
        let floats = [f64::NEG_INFINITY, f64::MIN, -1e300, 0.0, 5e-324, 1.0, 1.0 + 3e-16, 1e300];
        let integers = [i128::MIN, -1, 0, 1 << 70, (1 << 70) + 1, i128::MAX];
        let mut cases = Vec::new();
        for (low, high) in (0..8).flat_map(|low| (low..8).map(move |high| (low, high))) {
            cases.push(Values::Floats(vec![floats[low], floats[high]]));
            if let Some(&high) = integers.get(high) {
                cases.push(Values::Instants(vec![integers[low], high]));
                let numbers = [integers[low], high].map(|value| lis_io::Number::new(value, 0));
                cases.push(Values::Numbers(numbers.into()));
            }
        }
        for values in cases {
            let Axis { places, ticks, .. } = axis(values.clone());
            assert!(places[0] <= places[1], "{values:?}: {places:?}");
            let on_axis = ticks.iter().all(|tick| (0.0..=1.0).contains(&tick.0));
            assert!(on_axis && ticks.len() <= 10, "{values:?}: {ticks:?}");
        }
    }
}
