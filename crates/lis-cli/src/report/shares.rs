//! Shares and ranges as a person reads them.

/// Which way a share is rounded. Bounds are rounded outwards.
#[derive(Clone, Copy)]
pub(super) enum Round {
    Down,
    Nearest,
    Up,
}

/// `part` as a share of `whole`, with enough digits that only all is 100% and only none is 0%.
pub(super) fn percent(part: u64, whole: u64, round: Round) -> String {
    let nearer_end = u128::from(part.min(whole.abs_diff(part)));
    let (part, whole) = (u128::from(part), u128::from(whole.max(1)));
    let shows_two_digits = |&places: &u32| nearer_end * 10u128.pow(places + 1) >= whole;
    let places = (1..17).find(shows_two_digits).unwrap_or(17);
    let bias = match round {
        Round::Down => 0,
        Round::Nearest => whole / 2,
        Round::Up => whole - 1,
    };
    let (scaled, unit) = ((part * 10u128.pow(places + 2) + bias) / whole, 10u128.pow(places));
    let digits = format!("{}.{:02$}", scaled / unit, scaled % unit, places as usize);
    format!("{}%", digits.trim_end_matches('0').trim_end_matches('.'))
}

/// `5 to 7`, or `5` if the two are the same.
pub(super) fn span(from: String, to: String) -> String {
    if from == to { from } else { format!("{from} to {to}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_near_the_ends_keep_their_digits() {
        assert_eq!(percent(999_999_999, 1_000_000_000, Round::Up), "99.9999999%");
        assert_eq!(percent(1, 3_000_000, Round::Nearest), "0.000033%");
        assert_eq!(percent((1 << 62) - 1, 1 << 62, Round::Up), "99.99999999999999998%");
        assert_eq!([Round::Down, Round::Up].map(|way| percent(1, 3, way)), ["33.3%", "33.4%"]);
        assert_eq!([0, 7].map(|part| percent(part, 7, Round::Nearest)), ["0%", "100%"]);
    }
}
