//! The exact chains on intervals scattered around a diagonal.
#![allow(missing_docs, reason = "criterion's macros define undocumented functions")]

use criterion::{Criterion, criterion_group, criterion_main};
use interval_order::{Interval, heaviest_chain, longest_chain};
use std::time::Duration;

fn chains(criterion: &mut Criterion) {
    let weighted: Vec<(Interval, u64)> = (0..100_000u64)
        .filter_map(|i| {
            let noise = i.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 54;
            Some((Interval::new(i + noise, i + noise + 1 + noise % 7)?, 1 + noise % 5))
        })
        .collect();
    let intervals: Vec<Interval> = weighted.iter().map(|&(interval, _)| interval).collect();
    criterion.bench_function("longest_chain", |b| b.iter(|| longest_chain(&intervals)));
    criterion.bench_function("heaviest_chain", |b| b.iter(|| heaviest_chain(&weighted)));
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1));
    targets = chains
}
criterion_main!(benches);
