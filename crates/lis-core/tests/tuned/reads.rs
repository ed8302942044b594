//! What is read, and what that depends on.

use crate::sources::{Logged, lis, pattern};
use lis_core::{Estimator, Order, Source};

const N: u64 = 300_007;

#[test]
fn reads_are_counted_truly_and_never_pass_the_budget() {
    let values = pattern("planted:0.5", N);
    let truth = lis(&values, Order::Increasing);
    for source in [Logged::new(&values), Logged::paged(&values, 100)] {
        for budget in (1..200).chain([1000, 4097, 50_000, N - 1]) {
            let settings = Estimator::new().budget(budget).seed(budget).confidence(0.999_999);
            let found = settings.estimate(&source).unwrap();
            let positions = source.take_positions();
            assert!(
                positions.windows(2).all(|pair| pair[0] < pair[1]),
                "a position was read twice"
            );
            assert_eq!(found.reads, positions.len() as u64);
            assert!(found.reads <= budget && (found.lower..=found.upper).contains(&truth));
        }
    }
}

#[test]
fn pages_never_pass_the_io_budget() {
    let values = pattern("jitter:100", N);
    let source = Logged::paged(&values, 100);
    let layout = source.layout().unwrap();
    for pages in (1..100).chain([500, 2000, layout.pages() - 1]) {
        let found =
            Estimator::new().io_budget(pages * 100 + 99).seed(pages).estimate(&source).unwrap();
        let mut touched = source.take_positions();
        assert_eq!(found.reads, touched.len() as u64);
        touched.dedup_by_key(|position| layout.page_of(*position));
        assert!(touched.len() as u64 <= pages);
    }
}

#[test]
fn two_inputs_are_read_at_the_same_positions() {
    let inputs = [pattern("sorted", N), pattern("decoys:8", N)];
    for settings in [Estimator::new().budget(20_000), Estimator::new().io_budget(40_000)] {
        let positions = |values: &[u64], seed: u64| {
            let source = Logged::paged(values, 100);
            settings.clone().seed(seed).estimate(&source).unwrap();
            source.take_positions()
        };
        assert_eq!(positions(&inputs[0], 1), positions(&inputs[1], 1));
        assert_ne!(positions(&inputs[0], 1), positions(&inputs[0], 2));
    }
}

#[test]
fn the_three_steps_give_the_same_answer_as_one() {
    let values = pattern("rough:0.1", N);
    let settings = Estimator::new().budget(30_000).seed(5);
    let plan = settings.plan(N).unwrap();
    let fetched = plan.spans().flatten().map(|at| values[at as usize]).collect();
    let stepwise = settings.evaluate(&plan, &plan.sample(fetched).unwrap()).unwrap();
    assert_eq!(stepwise, settings.estimate(&values).unwrap());
}

#[test]
fn the_thread_count_changes_nothing() {
    for spec in ["decoys:8", "walk:0.1", "burst:0.05"] {
        let values = pattern(spec, N);
        let on = |threads: usize| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let settings = Estimator::new().budget(100_000);
            let all = [settings.clone(), settings.within(1.02)];
            pool.install(|| all.map(|settings| settings.explain(&values).unwrap()))
        };
        assert!(on(1) == on(5), "{spec}");
    }
}

#[test]
fn without_a_budget_a_small_input_is_exact_and_a_large_one_sampled() {
    let values = pattern("jitter:100", N);
    let found = Estimator::new().estimate(&values).unwrap();
    let truth = lis(&values, Order::Increasing);
    assert_eq!((found.lower, found.upper, found.reads, found.exact), (truth, truth, N, true));
    let reads = Estimator::new().plan(1 << 62).unwrap().reads();
    assert!((4_000_000..=5_000_000).contains(&reads));
}
