//! Plans, samples and layouts against plain sets of positions.

use ptree::{GatherError, Layout, PAGE_BYTES, Plan, Sample, from_fn};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::collections::BTreeSet;

#[test]
fn queries_match_a_set_of_positions() {
    for seed in 0..200 {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let base = [0, (1 << 62) - 300][seed as usize % 2];
        let mut span = |longest: u64| {
            let start = base + rng.random_range(0..200);
            start..start + rng.random_range(0..longest)
        };
        let spans: Vec<_> = (0..seed % 20).map(|_| span(12)).collect();
        let set: BTreeSet<u64> = spans.iter().cloned().flatten().collect();
        let plan = Plan::from_spans(spans);
        assert!(plan.positions().eq(set.iter().copied()));
        assert_eq!(plan.reads(), set.len() as u64);

        let sample = plan.gather(&from_fn(1 << 62, |i| !i)).unwrap();
        for query in (0..50).map(|_| span(90)) {
            let expected: Vec<_> = set.range(query.clone()).map(|&i| (i, !i)).collect();
            assert!(sample.range(query.clone()).map(|(i, &v)| (i, v)).eq(expected.clone()));
            assert!(sample.values_in(query.clone()).iter().eq(expected.iter().map(|p| &p.1)));
            assert_eq!(sample.get(query.start).copied(), set.get(&query.start).map(|i| !i));
        }
    }
}

#[test]
fn spans_longer_than_a_batch_arrive_in_order() {
    let plan = Plan::from_spans([5..100_000, 200_000..1_500_000, 1_600_000..1_600_001]);
    let sample = plan.gather(&from_fn(2_000_000, |i| i)).unwrap();
    assert!(sample.values().iter().copied().eq(plan.positions()));
}

#[test]
fn mismatches_are_errors() {
    let plan = Plan::from_spans([0..1, 2..4]);
    assert!(matches!(plan.gather(&[1, 2, 3]), Err(GatherError::OutOfRange { position: 3, .. })));
    assert!(matches!(Sample::new(&plan, vec![1]), Err(GatherError::WrongCount { found: 1, .. })));
    let huge = Plan::from_spans([0..1, 2..1 << 62]);
    assert!(matches!(huge.gather(&from_fn(1 << 62, |i| i)), Err(GatherError::OutOfMemory(_))));
}

#[test]
fn pages_partition_the_positions() {
    for (offset, item_bytes) in [(0, 8), (128, 4), (4090, 8), (5000, 12), (1, 1)] {
        let mut tail = Layout::new();
        tail.push_blocks(10, [(7, 100), (0, 5), (9, 50)]);
        tail.push_fixed(9000, offset, item_bytes);
        let mut layout = Layout::new();
        layout.push_fixed(9000, offset, item_bytes);
        layout.append(&tail);

        assert!((0..layout.pages()).flat_map(|page| layout.page(page)).eq(0..18_016));
        for page in 0..layout.pages() {
            let span = layout.page(page);
            assert!((1..=layout.most_page_values()).contains(&(span.end - span.start)));
            assert!(span.clone().all(|position| layout.page_of(position) == page));
            if span.end <= 9000 {
                let first = (offset + span.start * item_bytes) / PAGE_BYTES;
                let end = (offset + span.end * item_bytes).div_ceil(PAGE_BYTES);
                assert!(((end - first) * PAGE_BYTES).min(layout.bytes()) <= layout.most_bytes(1));
            }
        }
    }
}

#[test]
fn a_dictionary_is_paid_for_once() {
    let mut layout = Layout::new();
    layout.push_blocks(500_000, [(1000, 41_808); 100]);
    assert_eq!([1, 10].map(|pages| layout.most_bytes(pages)), [541_808, 1_000_000]);
    assert_eq!([541_807, 541_808, 1_000_000].map(|bytes| layout.pages_within(bytes)), [0, 1, 10]);
}
