//! Values of any type as 64-bit numbers that compare in the same way.

use lis_io::Values;

const SIGN: u64 = 1 << 63;

/// One key per value. Keys from different calls do not compare.
pub(crate) fn keys(values: &Values) -> Vec<u64> {
    match values {
        Values::Numbers(values) => ranks(values.iter()),
        Values::Instants(values) => ranks(values.iter()),
        Values::Strings(values) => ranks(values.iter()),
        _ => encode(values).expect("the other types are machine numbers"),
    }
}

fn ranks<T: Ord>(values: impl Iterator<Item = T>) -> Vec<u64> {
    let mut sorted: Vec<(T, usize)> = values.zip(0..).collect();
    sorted.sort_unstable();
    let mut ranks = vec![0; sorted.len()];
    for (equals, rank) in sorted.chunk_by(|a, b| a.0 == b.0).zip(0..) {
        equals.iter().for_each(|&(_, index)| ranks[index] = rank);
    }
    ranks
}

/// The codes of machine numbers, which compare among all values of one type.
pub(super) fn encode(values: &Values) -> Option<Vec<u64>> {
    // The magnitude is added to or taken from the middle code, where the two zeros meet.
    let float = |bits: u64| if bits < SIGN { bits | SIGN } else { bits.wrapping_neg() };
    match values {
        Values::Signed(values) => Some(values.iter().map(|&value| value as u64 ^ SIGN).collect()),
        Values::Unsigned(values) => Some(values.clone()),
        Values::Floats(values) => Some(values.iter().map(|value| float(value.to_bits())).collect()),
        _ => None,
    }
}

/// Undoes [`encode`] for values of the type of `model`.
pub(super) fn decode(codes: impl Iterator<Item = u64>, model: &Values) -> Values {
    let float = |code: u64| if code < SIGN { code.wrapping_neg() } else { code ^ SIGN };
    match model {
        Values::Signed(_) => Values::Signed(codes.map(|code| (code ^ SIGN) as i64).collect()),
        Values::Floats(_) => Values::Floats(codes.map(float).map(f64::from_bits).collect()),
        _ => Values::Unsigned(codes.collect()),
    }
}
