use super::groups::GroupTails;
use super::piles::Allowance;
use super::tally::Tally;
use crate::ranks::keys;
use crate::report::Label;
use lis_exact::{Order, Solver};
use lis_io::{Chunk, Number, Values};

fn thinned_past(share: u64) -> Allowance {
    Allowance { share, thins: true }
}

fn label() -> Label {
    Label { column: None, read_as: String::new() }
}

/// Rising stretches that overlap in value, in types that hold only some of each other's values.
fn stretch(kind: usize, place: i64) -> Values {
    let steps = (0..300).map(|i| 100 * place + i - i % 3);
    match kind {
        0 => Values::Signed(steps.collect()),
        1 => Values::Signed(steps.map(|v| v - 200).chain([i64::MAX - place]).collect()),
        2 => Values::Unsigned(steps.map(|v| v as u64).chain([u64::MAX - place as u64]).collect()),
        3 => Values::Floats(steps.map(|v| (v - 150) as f64 / 2.0).chain([-0.0]).collect()),
        4 => Values::Numbers(steps.map(|v| Number::new(v.into(), -1)).collect()),
        5 => Values::Instants(steps.map(i128::from).collect()),
        _ => Values::Instants(steps.map(|v| i128::from(v - 150) << 60).collect()),
    }
}

/// Every succession of three types of one family.
fn successions() -> impl Iterator<Item = Vec<Values>> {
    let numbers = (0..125).map(|all| [all % 5, all / 5 % 5, all / 25]);
    let times = (0..8).map(|all| [5 + all % 2, 5 + all / 2 % 2, 5 + all / 4]);
    numbers.chain(times).map(|kinds| (0..3).map(|at| stretch(kinds[at], at as i64)).collect())
}

fn whole_keys(chunks: &[Values]) -> Vec<u64> {
    let mut whole = Values::default();
    chunks.iter().for_each(|values| assert!(whole.append(values.clone())));
    keys(whole)
}

#[test]
fn every_succession_of_types_is_measured_as_the_whole_column_is() {
    for chunks in successions() {
        let whole = whole_keys(&chunks);
        for max_memory in [u64::MAX, 1024] {
            let mut tally = Tally::default();
            for values in &chunks {
                tally.add(values.clone().into(), &Order::ALL, thinned_past(max_memory)).unwrap();
            }
            let finding = tally.finding(label(), 4);
            for (order, length) in Order::ALL.into_iter().zip(finding.bounds()) {
                let right = Solver::new(order).len(&whole) as u64;
                assert!((length.lower..=length.upper).contains(&right), "{chunks:?} {order}");
                assert!(max_memory == 1024 || length.lower == length.upper, "{order}");
            }
        }
    }
}

#[test]
fn groups_keep_their_tails_through_every_succession_of_types() {
    for (chunks, order) in successions().zip(Order::ALL.into_iter().cycle()) {
        let (mut tails, mut first) = (GroupTails::new(order), 0);
        for values in &chunks {
            let names = (first..first + values.len()).map(|row| [1, 0, 0, 0, (row % 7) as u8]);
            tails.add(values.clone().into(), &names.collect()).unwrap();
            first += values.len();
        }
        let whole = whole_keys(&chunks);
        let group = |first| whole.iter().copied().skip(first).step_by(7).collect::<Vec<u64>>();
        let right: usize = (0..7).map(|first| Solver::new(order).len(&group(first))).sum();
        assert_eq!(tails.finding(label(), Vec::new()).bounds()[0].lower, right as u64);
    }
}

#[test]
fn the_first_row_out_of_order_is_found_across_chunks_types_and_gaps() {
    let mut tally = Tally::default();
    let chunks = [
        Chunk::new(Values::Signed(vec![1, 2]), vec![0]),
        Chunk::new(Values::default(), vec![0]),
        Chunk::new(Values::Floats(vec![1.5, 0.5]), vec![0, 1]),
    ];
    chunks
        .into_iter()
        .for_each(|chunk| tally.add(chunk, &[Order::Increasing], thinned_past(1 << 20)).unwrap());
    assert_eq!(tally.finding(label(), 1).first_out_of_order, Some(6));
}

#[test]
fn numbers_and_times_do_not_mix() {
    let mut tally = Tally::default();
    tally.add(stretch(0, 0).into(), &[Order::Increasing], thinned_past(1 << 20)).unwrap();
    let error =
        tally.add(stretch(5, 0).into(), &[Order::Increasing], thinned_past(1 << 20)).unwrap_err();
    assert!(error.to_string().contains("both numbers and dates"), "{error}");
}
