//! Edits and splits of 100,000 random values, approximate and exact.
#![allow(missing_docs, reason = "criterion's macros define undocumented functions")]

use criterion::{Criterion, criterion_group, criterion_main};
use dynlis::DynLis;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::time::Duration;

const LEN: usize = 100_000;

fn edits_and_splits(criterion: &mut Criterion) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let values: Vec<u64> = (0..LEN).map(|_| rng.random()).collect();
    let mut group = criterion.benchmark_group("dynlis");
    group.sample_size(10).warm_up_time(Duration::from_millis(300));
    group.measurement_time(Duration::from_secs(1));
    for epsilon in [0.1, 0.0] {
        let mut list = DynLis::from_vec(values.clone(), epsilon).expect("epsilon is valid");
        group.bench_function(format!("replace/{epsilon}"), |b| {
            b.iter(|| list.replace(rng.random_range(0..LEN), rng.random()));
        });
        group.bench_function(format!("slide/{epsilon}"), |b| {
            b.iter(|| (list.push_back(rng.random()), list.pop_front()));
        });
    }
    let chains = || dynlis::chains(&values, 1.0).expect("epsilon is valid");
    group.bench_function("first_8_chains", |b| b.iter(|| chains().take(8).count()));
    group.bench_function("all_chains", |b| b.iter(|| chains().count()));
}

criterion_group!(benches, edits_and_splits);
criterion_main!(benches);
