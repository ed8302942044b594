//! The three steps of an estimate, on 2^40 values.

use criterion::Criterion;
use lis_core::{Estimator, from_fn};
use lis_patterns::Pattern;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let (n, estimator) = (1 << 40, Estimator::new().budget(500_000));
    criterion.bench_function("plan", |bencher| bencher.iter(|| estimator.plan(n)));
    let plan = estimator.plan(n)?;
    for spec in ["planted:0.1", "decoys:8"] {
        let pattern = Pattern::new(spec, n, 0)?;
        let source = from_fn(n, |index: u64| pattern.value(index));
        let sample = plan.gather(&source)?;
        criterion.bench_function(&format!("gather {spec}"), |b| b.iter(|| plan.gather(&source)));
        criterion.bench_function(&format!("evaluate {spec}"), |bencher| {
            bencher.iter(|| estimator.evaluate(&plan, &sample));
        });
    }
    criterion.final_summary();
    Ok(())
}
