//! The families and how they are written.

use crate::PatternError;

/// Each family as it is written, with a description. "Noise" is a fresh uniform value.
pub const FAMILIES: &[(&str, &str)] = &[
    ("sorted", "0, 1, 2, ..."),
    ("reversed", "n - 1, n - 2, ..."),
    ("constant", "one value throughout"),
    ("few-values:K", "a uniform choice of K values"),
    ("random", "noise; the LIS is about 2 sqrt(n)"),
    ("planted:SHARE", "the index at this share of the positions, noise elsewhere"),
    ("curved:SHARE", "as planted, on a parabola"),
    ("rough:SHARE", "as planted, on a curve that is uneven at every scale"),
    ("stairs:B", "rising blocks of B falling values"),
    ("xor:MASK", "the index xor MASK (decimal, 0x or 0b)"),
    ("jitter:W", "the index plus a uniform real below W"),
    ("runs:K", "K sorted runs over one range, each just below the last"),
    ("burst:SHARE", "noise, but for one sorted stretch over the whole range"),
    ("lanes:K", "K interleaved sorted streams in separate bands"),
    ("decoys:K", "K lanes; one is planted:0.5, the others stairs:64"),
    ("walk:DRIFT", "a random walk whose steps have this mean and variance 1"),
    ("handover:K", "decoys whose true lane moves up one band K - 1 times"),
    ("island:SHARE", "noise, but for one stretch that holds its own indices"),
    ("pocket:SHARE", "stairs:128, but for one sorted stretch"),
    ("patchy:SHARE", "as planted, with the share swinging from 0 to double along the input"),
    ("batches:B", "batches of B equal values that rise by uneven steps"),
    ("late:SHARE", "sorted, but this share of the values is late by up to 2^20"),
    ("events:SHARE", "microsecond times at a drifting rate; this share is up to an hour late"),
    ("overlap:K", "K sorted exports of such times, each repeating about half of the last"),
    ("jumps:K", "K sorted stretches of such times, with a jump up or down between them"),
];

/// The settings that tests and benchmarks run: at least one for each family.
pub const EXAMPLES: &[&str] = &[
    "sorted",
    "reversed",
    "constant",
    "few-values:6",
    "random",
    "planted:0.5",
    "planted:0.1",
    "planted:0.01",
    "curved:0.1",
    "rough:0.1",
    "stairs:16",
    "xor:0x208204",
    "jitter:100",
    "runs:16",
    "burst:0.05",
    "lanes:16",
    "decoys:8",
    "walk:0.1",
    "handover:8",
    "island:0.05",
    "pocket:0.02",
    "patchy:0.1",
    "batches:20",
    "late:0.3",
    "events:0.05",
    "overlap:40",
    "jumps:12",
];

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

pub(crate) fn names() -> String {
    FAMILIES.iter().map(|&(syntax, _)| syntax).collect::<Vec<&str>>().join(", ")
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
        let count = mask.filter(|count| (1..=crate::MAX_LEN).contains(count));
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
