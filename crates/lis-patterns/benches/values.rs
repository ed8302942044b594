//! The cost of one value of a few families.

use criterion::Criterion;
use lis_patterns::{Pattern, PatternError};

fn main() -> Result<(), PatternError> {
    let mut criterion = Criterion::default().configure_from_args();
    for spec in ["planted:0.1", "jitter:100", "walk:0.1"] {
        let pattern = Pattern::new(spec, 1 << 40, 0)?;
        let mut index = 0;
        criterion.bench_function(spec, |bencher| {
            bencher.iter(|| {
                index += 1;
                pattern.value(index)
            });
        });
    }
    criterion.final_summary();
    Ok(())
}
