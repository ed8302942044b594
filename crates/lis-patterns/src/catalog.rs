//! The families by name.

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

pub(crate) fn names() -> String {
    FAMILIES.iter().map(|&(syntax, _)| syntax).collect::<Vec<&str>>().join(", ")
}
