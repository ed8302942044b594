//! Each refusal names its cause.

use crate::sources::Logged;
use lis_core::{Error, Estimator, Method, Source, SourceError, from_fn};
use std::ops::Range;

fn refusal(settings: Estimator, n: u64) -> Error {
    settings.estimate(&from_fn(n, |_| -> u64 { panic!("nothing may be read") })).unwrap_err()
}

#[test]
fn settings_out_of_range() {
    let new = Estimator::new;
    for bad in [0.0, -0.5, 1.5, f64::NAN, f64::INFINITY] {
        assert!(matches!(refusal(new().confidence(bad), 9), Error::Confidence(_)));
        assert!(matches!(refusal(new().lambda(bad), 9), Error::Lambda(_)));
        assert!(matches!(refusal(new().within(bad - 1.0), 9), Error::Ratio(_)));
    }
    assert!(matches!(refusal(new().confidence(1.0), 9), Error::Confidence(_)));
    assert!(matches!(refusal(new().budget(0), 9), Error::ZeroBudget));
    assert!(matches!(refusal(new(), (1 << 62) + 1), Error::TooLong(_)));
    assert!(matches!(refusal(new().within(2.0).method(Method::Paper), 9), Error::Adaptive(_)));
    assert!(matches!(new().within(2.0).plan(9), Err(Error::Adaptive(_))));
}

#[test]
fn plans_that_do_not_fit() {
    let new = Estimator::new;
    for settings in [new().budget(1 << 39), new().lambda(1e-300)] {
        assert!(matches!(refusal(settings, 1 << 40), Error::Memory { .. }));
    }
    assert!(matches!(new().budget(u64::MAX).plan(1 << 40), Err(Error::Memory { .. })));
    assert!(matches!(refusal(new().io_budget(4095), 1 << 40), Error::IoBudget { .. }));
    let paged = Logged::paged(&[0; 1000], 100);
    assert!(matches!(new().io_budget(99).estimate(&paged), Err(Error::IoBudget { .. })));
}

#[test]
fn a_sample_of_another_plan() {
    let settings = Estimator::new().budget(100);
    let (plan, other) =
        (settings.plan(9000).unwrap(), settings.clone().seed(1).plan(9000).unwrap());
    let sample = other.gather(&vec![0u8; 9000]).unwrap();
    assert!(matches!(settings.evaluate(&plan, &sample), Err(Error::Mismatch)));
    assert!(matches!(plan.gather(&vec![0u8; 9001]), Err(Error::Mismatch)));
    assert!(plan.sample(vec![0u8; 101]).is_err());
}

/// Falls throughout, and cannot serve a span of more than `longest` values.
struct Fragile {
    longest: u64,
}

impl Source for Fragile {
    type Value = u64;

    fn len(&self) -> u64 {
        1 << 23
    }

    fn read(&self, spans: &[Range<u64>], out: &mut Vec<u64>) -> Result<(), SourceError> {
        if spans.iter().any(|span| span.end - span.start > self.longest) {
            return Err("the disk is on fire".into());
        }
        out.extend(spans.iter().cloned().flatten().map(|index| !index));
        Ok(())
    }
}

#[test]
fn a_failing_source_in_a_sample_and_in_the_exact_pass() {
    for (settings, longest) in [(Estimator::new(), 0), (Estimator::new().within(1.0), 10_000)] {
        let error = settings.estimate(&Fragile { longest }).unwrap_err();
        assert_eq!(error.to_string(), "the disk is on fire");
    }
}
