//! `Method::Paper` on inputs whose LIS is just λn, and under a budget too small for that.

use lis_core::paper::Algorithm;
use lis_core::{Error, Estimator, Method, from_fn};
use lis_patterns::Pattern;
use rayon::prelude::*;

#[test]
fn an_lis_of_just_lambda_n_keeps_a_hundredth() {
    let n = 1 << 17;
    let families = ["planted:0.125", "rough:0.125", "burst:0.125", "stairs:8", "lanes:8", "runs:8"];
    families.par_iter().for_each(|family| {
        let values = Pattern::new(family, n, 1).unwrap().to_vec();
        let truth = lis_exact::len(&values) as u64;
        let estimator = Estimator::new().method(Method::Paper).lambda(0.125).budget(n - 1);
        for seed in 0..8 {
            let found = estimator.clone().seed(seed).estimate(&values).unwrap();
            assert!((truth / 100..=truth).contains(&found.lower), "{family}: {found:?}");
            assert_eq!(found.counters.unwrap().inverse_additive_error, 64);
        }
    });
}

#[test]
fn a_smaller_budget_gets_a_coarser_error_up_to_lambda() {
    let (n, source) = (1 << 20, from_fn(1 << 20, |i| i));
    let reads =
        |inverse: u64| Algorithm::new(1.0 / inverse as f64).forecast(n).unwrap().expected_reads;
    let estimator = Estimator::new().method(Method::Paper).lambda(1.0 / 32.0);
    for inverse in [32, 64, 128] {
        let budget = reads(inverse) * 5 / 4;
        let found = estimator.clone().budget(budget).estimate(&source).unwrap();
        assert_eq!(found.counters.unwrap().inverse_additive_error, inverse);
        assert!(found.reads <= budget && found.lower > n / 4);
    }
    let refusal = estimator.budget(reads(32) / 2).estimate(&source);
    assert!(matches!(refusal, Err(Error::Budget { needed, .. }) if needed == reads(32)));
}

#[test]
fn an_input_too_short_to_sample_for_lambda_is_read_whole() {
    let source = from_fn(5_000_000, |i| i ^ 511);
    let estimator = Estimator::new().method(Method::Paper).lambda(1.0 / 512.0);
    assert!(estimator.reads_everything(&source).unwrap());
    let found = estimator.estimate(&source).unwrap();
    assert_eq!(
        (found.lower, found.exact, found.counters),
        (5_000_000u64.div_ceil(512), true, None)
    );
}
