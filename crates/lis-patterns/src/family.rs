//! A family with its parameter, and how one is parsed.

use crate::error::PatternError;

/// The longest pattern.
pub(crate) const MAX_LEN: u64 = 1 << 62;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Family {
    Sorted,
    Reversed,
    Constant,
    FewValues(u64),
    Random,
    Planted(f64),
    Curved(f64),
    Rough(f64),
    Stairs(u64),
    Xor(u64),
    Jitter(u64),
    Runs(u64),
    Burst(f64),
    Lanes(u64),
    Decoys(u64),
    Walk(f64),
    Handover(u64),
    Island(f64),
    Pocket(f64),
    Patchy(f64),
    Batches(u64),
    Late(f64),
    Events(f64),
    Overlap(u64),
    Jumps(u64),
}

impl Family {
    pub(crate) fn parse(spec: &str) -> Result<Self, PatternError> {
        let (name, text) = spec.split_once(':').map_or((spec, None), |(a, b)| (a, Some(b)));
        let bad =
            |expected: &'static str| PatternError::BadParameter { spec: spec.into(), expected };
        let plain = |family: Self| text.map_or(Ok(family), |_| Err(bad("no parameter")));
        let real = text.and_then(|text| text.parse::<f64>().ok());
        let share = real.filter(|share| (0.0..=1.0).contains(share));
        let share = share.ok_or_else(|| bad("a share from 0 to 1 after a colon"));
        let drift = real.filter(|drift| drift.abs() <= 1000.0);
        let drift = drift.ok_or_else(|| bad("a drift from -1000 to 1000 after a colon"));
        let mask = text.and_then(whole_number);
        let count = mask.filter(|count| (1..=MAX_LEN).contains(count));
        let count = count.ok_or_else(|| bad("a whole number from 1 to 2^62 after a colon"));
        match name {
            "sorted" => plain(Self::Sorted),
            "reversed" => plain(Self::Reversed),
            "constant" => plain(Self::Constant),
            "few-values" => count.map(Self::FewValues),
            "random" => plain(Self::Random),
            "planted" => share.map(Self::Planted),
            "curved" => share.map(Self::Curved),
            "rough" => share.map(Self::Rough),
            "stairs" => count.map(Self::Stairs),
            "xor" => mask.map(Self::Xor).ok_or_else(|| bad("a 64-bit mask after a colon")),
            "jitter" => count.map(Self::Jitter),
            "runs" => count.map(Self::Runs),
            "burst" => share.map(Self::Burst),
            "lanes" => count.map(Self::Lanes),
            "decoys" => count.map(Self::Decoys),
            "walk" => drift.map(Self::Walk),
            "handover" => count.map(Self::Handover),
            "island" => share.map(Self::Island),
            "pocket" => share.map(Self::Pocket),
            "patchy" => share.map(Self::Patchy),
            "batches" => count.map(Self::Batches),
            "late" => share.map(Self::Late),
            "events" => share.map(Self::Events),
            "overlap" => count.map(Self::Overlap),
            "jumps" => count.map(Self::Jumps),
            _ => Err(PatternError::UnknownFamily(name.into())),
        }
    }
}

fn whole_number(text: &str) -> Option<u64> {
    match text.split_at_checked(2) {
        Some(("0x", digits)) => u64::from_str_radix(digits, 16).ok(),
        Some(("0b", digits)) => u64::from_str_radix(digits, 2).ok(),
        Some(("2^", power)) => 1u64.checked_shl(power.parse().ok()?),
        _ => text.parse().ok(),
    }
}
