//! `Estimator::within`.

use crate::sources::{Logged, lis, pattern};
use lis_core::{Estimator, Layout, Order, Source, SourceError, from_fn};
use lis_patterns::Pattern;
use std::ops::Range;

#[test]
fn rounds_stop_at_the_ratio_and_read_little() {
    let n = 1 << 27;
    for spec in ["planted:0.1", "burst:0.05", "runs:16"] {
        let pattern = Pattern::new(spec, n, 0).unwrap();
        let source = from_fn(n, |index| pattern.value(index));
        for seed in 0..3 {
            let found = Estimator::new().within(1.1).seed(seed).estimate(&source).unwrap();
            assert!(found.ratio() <= 1.1 && found.reads < n / 100, "{spec}: {found:?}");
        }
    }
}

#[test]
fn a_ratio_that_sampling_cannot_reach_turns_exact() {
    let values = pattern("random", 5_000_011);
    let sources = [Logged::new(&values), Logged::paged(&values, 600)];
    for (source, order) in sources.iter().zip([Order::Increasing, Order::NonIncreasing]) {
        let found = Estimator::new().within(1.1).order(order).estimate(source).unwrap();
        let truth = lis(&values, order);
        assert_eq!((found.lower, found.upper, found.exact), (truth, truth, true));
        assert_eq!(found.reads, source.take_positions().len() as u64);
        assert!(found.reads < source.len() + source.len() / 40);
    }
}

#[test]
fn a_budget_ends_the_rounds_and_the_ratio_reached_is_told() {
    let values = pattern("random", 400_009);
    let source = Logged::paged(&values, 50);
    for budget in [1, 70, 9000, 60_000, 400_008] {
        let found = Estimator::new().within(1.0).budget(budget).estimate(&source).unwrap();
        assert_eq!(found.reads, source.take_positions().len() as u64);
        assert!(found.reads <= budget && found.ratio() > 1.0 && !found.exact);

        Estimator::new().within(1.0).io_budget(50 + budget / 2).estimate(&source).unwrap();
        let mut touched = source.take_positions();
        touched.dedup_by_key(|position| source.layout().unwrap().page_of(*position));
        assert!(touched.len() as u64 * 50 <= 50 + budget / 2);
    }
}

#[test]
fn a_budget_just_over_the_input_is_not_passed_on_the_way_to_exact() {
    let values = pattern("reversed", 4_200_000);
    for budget in [4_200_000, 4_205_000, 4_210_000, 4_300_000] {
        let found = Estimator::new().within(1.1).budget(budget).estimate(&values).unwrap();
        assert!(found.exact && found.upper == 1 && found.reads <= budget);
    }
}

#[test]
fn the_memory_limit_ends_the_rounds_on_an_endless_input() {
    let source = from_fn(1 << 50, |index: u64| !index);
    let found = Estimator::new().within(1.1).max_memory(32 << 20).estimate(&source).unwrap();
    assert!(!found.exact && found.lower == 1 && found.ratio() > 1.1);
}

#[test]
fn rounds_on_a_single_page_keep_their_confidence() {
    struct OnePage(Vec<Option<u32>>, Layout);
    impl Source for OnePage {
        type Value = Option<u32>;
        fn len(&self) -> u64 {
            self.1.len()
        }
        fn read(
            &self,
            spans: &[Range<u64>],
            out: &mut Vec<Self::Value>,
        ) -> Result<(), SourceError> {
            self.0.read(spans, out)
        }
        fn layout(&self) -> Option<&Layout> {
            Some(&self.1)
        }
    }
    let mut layout = Layout::new();
    layout.push_blocks(0, [(5_000_000, 1 << 20)]);
    let source = OnePage((0..5_000_000).map(|i| (i < 500_000).then_some(i)).collect(), layout);
    for seed in 0..3 {
        let found = Estimator::new().within(1.1).seed(seed).estimate(&source).unwrap();
        assert_eq!((found.lower, found.upper), (500_000, 500_000));
    }
}

#[test]
fn a_caller_may_keep_the_exact_pass_for_itself() {
    let source = from_fn(1 << 27, |index: u64| !index);
    let found = Estimator::new().within(1.1).stop_before_exact().estimate(&source).unwrap();
    assert!(!found.exact && found.ratio() > 1.1 && found.reads < 1 << 20);
}
