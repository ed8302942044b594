//! Plans of pages are tight, and keep to their budgets.

use crate::sources::{Computed, Stored, lis, pattern};
use lis_core::{Estimate, Estimator, Layout, Order, Source, Value};

fn shares(found: &Estimate, truth: f64) -> [f64; 2] {
    [found.lower, found.upper].map(|bound| bound as f64 / truth)
}

#[test]
fn three_rounds_on_a_hundredth_of_a_file_bound_every_kind_of_chain() {
    for spec in ["planted:0.1", "rough:0.1", "runs:16", "burst:0.05", "batches:20", "overlap:40"] {
        let file = Computed::new(spec, 1 << 27);
        let found = Estimator::new().rounds(3).estimate(&file).unwrap();
        let [lower, upper] = shares(&found, file.known_lis());
        assert!(lower > 0.78 && upper < 1.65, "{spec}: {lower} to {upper}");
        assert!(found.reads <= file.len() / 100 && file.take_calls().len() <= 3);
    }
}

#[test]
fn wider_windows_show_the_disorder_between_pages() {
    let file = Computed::new("xor:0x208204", 1 << 27);
    let found = Estimator::new().rounds(3).estimate(&file).unwrap();
    assert!(shares(&found, file.known_lis())[1] < 3.0, "{found:?}");
}

#[test]
fn remote_storage_is_read_in_few_requests() {
    let mut object = Computed::new("events:0", 1 << 37);
    object.layout.set_request_bytes(64 << 10);
    for rounds in 1..=3 {
        let found = Estimator::new().rounds(rounds).request_budget(1500).budget(2_000_000);
        let found = found.estimate(&object).unwrap();
        let calls = object.take_calls();
        assert!(calls.len() <= rounds as usize && calls.iter().sum::<usize>() <= 1500);
        assert!(found.ratio() < 1.4 && found.reads > 1500 * 512, "{found:?}");
    }
    assert!(Estimator::new().plan_for(&object).unwrap().spans().len() <= 9000);
}

#[test]
fn pages_are_drawn_by_their_rows() {
    let mut file = Computed::new("sorted", 250 * 1024 + 4000);
    file.layout = Layout::new();
    file.layout.push_blocks(0, [(1024, 8192); 250].into_iter().chain([(1, 30); 4000]));
    let settings = Estimator::new().io_budget(file.layout.bytes() / 8);
    for settings in [settings.clone(), settings.rounds(3)] {
        assert!(settings.estimate(&file).unwrap().lower > file.len() * 2 / 3);
    }
}

#[test]
fn the_least_budget_shows_most_of_a_sorted_file_and_a_tenth_of_it_does_not() {
    let file = Computed::new("sorted", 1 << 24);
    let least = Estimator::new().least_io_budget(&file).unwrap();
    let lower = |bytes| Estimator::new().rounds(3).io_budget(bytes).estimate(&file).unwrap().lower;
    assert!(lower(least) > file.len() * 2 / 3 && lower(least / 10) < file.len() / 3);
}

#[test]
fn floats_around_zero_do_as_well_as_integers() {
    fn lower<V: Value>(value: impl Fn(i32) -> V, order: Order) -> f64 {
        let mut values: Vec<V> = (-(1 << 21)..1 << 21).map(value).collect();
        if !order.is_rising() {
            values.reverse();
        }
        let file = Stored::fixed(values, size_of::<V>() as u64);
        let settings = Estimator::new().io_budget(file.layout.bytes() / 100).rounds(3).order(order);
        settings.estimate(&file).unwrap().lower as f64 / file.len() as f64
    }
    for order in [Order::Increasing, Order::Decreasing] {
        let (wide, narrow) = (lower(i64::from, order), lower(|x| x, order));
        assert!(wide > 0.85 && lower(|x| f64::from(x) * 0.37, order) > 0.95 * wide);
        assert!(narrow > 0.75 && lower(|x| x as f32 * 0.37, order) > 0.95 * narrow);
    }
}

#[test]
fn text_is_bounded_in_values_and_its_rows_are_counted() {
    let values = pattern("events:0.1", 300_000);
    let (text, truth) = (Stored::text(&values), lis(&values, Order::Increasing));
    let settings = Estimator::new().io_budget(text.layout.bytes() / 10);
    for settings in [settings.clone(), settings.rounds(3), Estimator::new().budget(100_000)] {
        let found = settings.estimate(&text).unwrap();
        let [lower, upper] = shares(&found, truth as f64);
        assert!((0.4..=1.0).contains(&lower) && (1.0..1.3).contains(&upper), "{found:?}");
        for (bounds, count) in [(found.present, 300_000), (found.rows, 360_000)] {
            let bounds = bounds.unwrap();
            assert!((bounds.lower..=bounds.upper).contains(&count) && bounds.ratio() < 1.6);
        }
    }
}

#[test]
fn a_clear_share_is_decided_from_little_and_a_close_one_exactly() {
    let file = Computed::new("planted:0.7", 1 << 26);
    for (share, is_reached) in [(0.5, true), (0.95, false)] {
        let found = Estimator::new().decide(share).estimate(&file).unwrap();
        let present = found.present.unwrap();
        assert_eq!(found.lower as f64 >= share * present.upper as f64, is_reached);
        assert_eq!((found.upper as f64) < share * present.lower as f64, !is_reached);
        assert!(found.reads < file.len() / 100);
    }
    let found = Estimator::new().decide(0.7).estimate(&Computed::new("planted:0.7", 5_000_000));
    assert!(found.unwrap().exact);
}

#[test]
fn a_share_is_of_the_values_present() {
    let values = (0..1u32 << 23).map(|index| (index % 4 == 0).then_some(index)).collect();
    let found = Estimator::new().decide(0.6).estimate(&Stored::fixed(values, 4)).unwrap();
    assert!(!found.exact && found.lower as f64 >= 0.6 * found.present.unwrap().upper as f64);
}

#[test]
fn any_small_budget_gives_true_bounds() {
    let values = pattern("jumps:5", 9000);
    let (file, truth) = (Stored::uneven(values.clone()), lis(&values, Order::Increasing));
    for bytes in (200..3000).step_by(37) {
        let settings = Estimator::new().io_budget(bytes).confidence(0.999_999).seed(bytes);
        let few_requests = settings.clone().request_budget(1 + bytes % 20);
        for settings in [
            settings.clone().rounds(3),
            settings.within(1.0),
            few_requests.clone().rounds(2),
            few_requests,
        ] {
            let found = settings.estimate(&file).unwrap();
            assert!((found.lower..=found.upper).contains(&truth), "{settings:?}");
        }
    }
}
