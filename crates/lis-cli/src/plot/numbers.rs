//! Ticks at round numbers.

use lis_io::Number;
use lis_table::figures::grouped;

/// The most gaps between the ticks of an axis.
pub(super) const MOST_GAPS: u8 = 7;

/// Labels longer than this are written as powers of ten, if that is shorter.
const LONGEST_PLAIN: usize = 11;

pub(super) fn integer_ticks(low: i128, high: i128) -> Vec<(i128, String)> {
    let ticks: Vec<i128> = multiples(round(high.abs_diff(low)), low, high).collect();
    ticks.iter().copied().zip(labels(&ticks, 0)).collect()
}

/// A whole and round step for `span`.
pub(super) fn round(span: u128) -> i128 {
    let (digit, exponent) = round_step(span.max(MOST_GAPS.into()) as f64);
    digit * 10i128.pow(exponent as u32)
}

pub(super) fn float_ticks(low: f64, high: f64) -> Vec<(f64, String)> {
    // Too close for round numbers between them, the ends are ticks themselves.
    if high - low <= (1e-13 * high.abs()).max(1e-300) {
        let mut ends = vec![low, high];
        ends.dedup();
        return ends.into_iter().map(|end| (end, format!("{end:?}"))).collect();
    }
    let (digit, exponent) = round_step(high - low);
    let value = |units: i128| format!("{units}e{exponent}").parse().unwrap_or(f64::NAN);
    let [first, last] = [low, high].map(|end| (end / value(1)).round() as i128);
    let on_axis = |units: &i128| (low..=high).contains(&value(*units));
    let ticks: Vec<i128> = multiples(digit, first, last).filter(on_axis).collect();
    ticks.iter().map(|&units| value(units)).zip(labels(&ticks, exponent)).collect()
}

/// The multiples of `step` from `low` to `high`.
pub(super) fn multiples(step: i128, low: i128, high: i128) -> impl Iterator<Item = i128> {
    let first = low.div_euclid(step) + i128::from(low.rem_euclid(step) > 0);
    (first..=high.div_euclid(step)).map(move |count| count * step)
}

/// The least of 1, 2 or 5 times a power of ten that cuts `span` into few enough gaps.
pub(super) fn round_step(span: f64) -> (i128, i32) {
    // Decimal text is the same on every machine, where a logarithm is not.
    let least = format!("{:.3e}", span / f64::from(MOST_GAPS));
    let (lead, exponent) = least.split_once('e').unwrap_or(("1", "0"));
    let (lead, exponent) = (lead.parse().unwrap_or(1.0), exponent.parse().unwrap_or(0));
    let digit = [1u8, 2, 5].into_iter().find(|&digit| f64::from(digit) >= lead);
    digit.map_or((1, exponent + 1), |digit| (digit.into(), exponent))
}

/// Each of `ticks` × 10^`exponent`, all in one style.
fn labels(ticks: &[i128], exponent: i32) -> Vec<String> {
    let plain = |&units: &i128| {
        let text = Number::new(units, exponent).to_string();
        let sign = if units < 0 { "-" } else { "" };
        text[sign.len()..].parse().map_or(text.clone(), |size| format!("{sign}{}", grouped(size)))
    };
    let scientific = |&units: &i128| match format!("{units:e}").split_once('e') {
        Some((lead, power)) if units != 0 => {
            format!("{lead}e{}", power.parse().unwrap_or(0) + exponent)
        }
        _ => "0".to_owned(),
    };
    let plain: Vec<String> = ticks.iter().map(plain).collect();
    let scientific: Vec<String> = ticks.iter().map(scientific).collect();
    let longest = |labels: &[String]| labels.iter().map(String::len).max().unwrap_or(0);
    let saves_much = 2 * longest(&scientific) <= longest(&plain);
    let is_extreme = plain.iter().any(|label| label.contains('e'));
    if is_extreme || (longest(&plain) > LONGEST_PLAIN && saves_much) { scientific } else { plain }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text<T>(ticks: Vec<(T, String)>) -> String {
        ticks.into_iter().map(|tick| tick.1).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_and_short() {
        assert_eq!(text(integer_ticks(-2100, 2400)), "-2,000 -1,000 0 1,000 2,000");
        assert_eq!(text(integer_ticks(0, 1 << 40)), "0 2e11 4e11 6e11 8e11 1e12");
        assert_eq!(text(integer_ticks(7, 7)), "7");
        assert_eq!(text(float_ticks(0.1, 0.7)), "0.1 0.2 0.3 0.4 0.5 0.6 0.7");
        assert_eq!(text(float_ticks(-1e-30, 1.2e-30)), "-1e-30 -5e-31 0 5e-31 1e-30");
    }
}
