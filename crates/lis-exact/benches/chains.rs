//! Lengths and witnesses through a reused solver, on short and long inputs.

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use lis_exact::Solver;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Short inputs are slices of this many values, too many for their branches to be learnt.
const VALUES: u64 = 1 << 18;

fn chains(criterion: &mut Criterion) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let noise: Vec<u64> = (0..VALUES).map(|_| rng.random()).collect();
    let jitter: Vec<u64> = (0..VALUES).map(|index| index + rng.random_range(0..100)).collect();
    let mut solver = Solver::default();
    for (name, values) in [("noise", noise), ("jitter", jitter)] {
        let mut group = criterion.benchmark_group(name);
        group.throughput(Throughput::Elements(VALUES));
        for n in [64, 4096, values.len()] {
            group.bench_function(BenchmarkId::new("len", n), |bencher| {
                bencher.iter(|| values.chunks(n).map(|part| solver.len(part)).sum::<usize>());
            });
            group.bench_function(BenchmarkId::new("indices", n), |bencher| {
                bencher.iter(|| {
                    values.chunks(n).map(|part| solver.indices(part).len()).sum::<usize>()
                });
            });
        }
        group.finish();
    }
}

criterion_group!(benches, chains);
criterion_main!(benches);
