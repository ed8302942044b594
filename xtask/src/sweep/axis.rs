//! Axes whose ticks fall on round values.

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use std::ops::Range;

const MOST_TICKS: f64 = 7.0;

/// The room left at each end, as a share of the axis.
const PADDING: f64 = 0.03;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scale {
    /// Linear, from 0 to 1.
    Percent,
    /// Logarithmic, with ticks such as 10⁶.
    Tens,
    /// Logarithmic, with ticks such as 2⁴⁰.
    Twos,
    /// Logarithmic, with ticks such as 1/4 and 16.
    Factors,
}

#[derive(Clone)]
pub(super) struct Axis {
    scale: Scale,
    /// The two ends, as exponents if the scale is logarithmic.
    ends: (f64, f64),
}

impl Axis {
    /// The axis from `least` to `most`, or a little more if it would have fewer than two ticks.
    pub(super) fn new(scale: Scale, least: f64, most: f64) -> Self {
        let mut axis = Self { scale, ends: (0.0, 1.0) };
        if scale != Scale::Percent {
            let (low, high) = (axis.place(least), axis.place(most));
            let is_short = high.floor() - low.ceil() < 1.0;
            axis.ends = if is_short { (low.floor(), high.floor() + 1.0) } else { (low, high) };
        }
        let room = PADDING * (axis.ends.1 - axis.ends.0);
        Self { ends: (axis.ends.0 - room, axis.ends.1 + room), ..axis }
    }

    fn base(&self) -> f64 {
        if self.scale == Scale::Tens { 10.0 } else { 2.0 }
    }

    fn place(&self, value: f64) -> f64 {
        if self.scale == Scale::Percent { value } else { value.log(self.base()) }
    }

    /// The value `share` of the way along the axis.
    pub(super) fn at(&self, share: f64) -> f64 {
        let place = self.ends.0 + share * (self.ends.1 - self.ends.0);
        if self.scale == Scale::Percent { place } else { self.base().powf(place) }
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    /// A value past an end is drawn at that end.
    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        let share = (self.place(*value) - self.ends.0) / (self.ends.1 - self.ends.0);
        start + (share.clamp(0.0, 1.0) * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() {
            return Vec::new();
        }
        if self.scale == Scale::Percent {
            return vec![0.0, 0.25, 0.5, 0.75, 1.0];
        }
        let (low, high) = self.ends;
        let fits = |step: &i32| (high - low) / f64::from(*step) <= MOST_TICKS;
        let step = [1, 2, 4, 5].into_iter().find(fits).unwrap_or(10);
        let powers = (low.ceil() as i32..=high.floor() as i32).filter(|power| power % step == 0);
        powers.map(|power| self.base().powi(power)).collect()
    }

    fn range(&self) -> Range<f64> {
        self.at(0.0)..self.at(1.0)
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, &value: &f64) -> String {
        match self.scale {
            Scale::Percent => format!("{}%", 100.0 * value),
            Scale::Factors if value < 1.0 => format!("1/{}", value.recip()),
            Scale::Factors => value.to_string(),
            Scale::Tens | Scale::Twos => {
                let power = (self.place(value).round() as i32).to_string();
                let raised = |digit: char| {
                    digit.to_digit(10).and_then(|at| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(at as usize))
                };
                let power: String = power.chars().map(|c| raised(c).unwrap_or('⁻')).collect();
                format!("{}{power}", self.base())
            }
        }
    }
}
