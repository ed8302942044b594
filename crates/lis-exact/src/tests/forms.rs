//! Streams, comparators, weights and blocks against brute force.

use super::inputs::{Number, stretches};
use super::{config, follows, is_chain, longest, quadratic_ranks};
use crate::{BackStream, OrdStream, Order, Solver, Stream};
use core::cmp::Ordering;
use proptest::collection::vec;
use proptest::prelude::*;
use std::prelude::rust_2024::*;

fn orders() -> impl Strategy<Value = Order> {
    prop::sample::select(&Order::ALL[..])
}

fn check_streams<T: Number>(order: Order, seed: u64, n: usize, step: usize) {
    let values = stretches::<T>(seed, n, order.is_rising());
    let length = longest(&quadratic_ranks(order, &values));
    let (first, second) = values.split_at(n / 3);
    let (mut front, mut back) = (Stream::new(order), BackStream::new(order));
    first.chunks(step).for_each(|chunk| front.extend(chunk));
    second.rchunks(step).for_each(|chunk| back.prepend(chunk));
    assert_eq!(front.join(&back), Some(length));
    assert_eq!(back.len(), longest(&quadratic_ranks(order, second)));
    assert!(front.tails().iter().all(|tail| first.contains(tail)));
    assert_eq!(front.tails(), front.clone().into_tails());
    let mut rebuilt = Stream::new(order);
    rebuilt.extend(&front.tails());
    rebuilt.extend(second);
    assert_eq!((rebuilt.len(), rebuilt.is_empty()), (length, length == 0));
}

fn check_ordinals<T: Number>(seed: u64) {
    let values = [&stretches::<T>(seed, 10, true), T::EDGES].concat();
    for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
        assert_eq!(a.ordinal().zip(b.ordinal()).map(|(a, b)| a.cmp(&b)), a.partial_cmp(b));
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn streams_do_not_depend_on_the_chunks(order in orders(), seed: u64, n in 0..900usize, step in 1..400usize) {
        check_streams::<i16>(order, seed, n, step);
        check_streams::<u64>(order, seed, n, step);
        check_streams::<i64>(order, seed, n, step);
        check_streams::<f32>(order, seed, n, step);
        check_streams::<f64>(order, seed, n, step);
    }

    #[test]
    fn ordinals_compare_as_their_values(seed: u64) {
        check_ordinals::<i8>(seed);
        check_ordinals::<u64>(seed);
        check_ordinals::<i64>(seed);
        check_ordinals::<f32>(seed);
        check_ordinals::<f64>(seed);
    }

    #[test]
    fn any_type_matches_the_definition(order in orders(), numbers in vec(0..30u8, 0..80)) {
        let words: Vec<String> = numbers.iter().map(u8::to_string).collect();
        let (ranks, mut solver) = (quadratic_ranks(order, &words), Solver::new(order));
        prop_assert_eq!(&solver.ranks_by(&words, Ord::cmp), &ranks);
        prop_assert_eq!(solver.len_by(&words, Ord::cmp), longest(&ranks));
        prop_assert_eq!(solver.len_by_key(&numbers, u8::to_string), longest(&ranks));
        let chain = solver.indices_by(&words, Ord::cmp);
        prop_assert!(chain.len() == longest(&ranks) && is_chain(order, &words, &chain));
        prop_assert_eq!(solver.indices_by_key(&words, String::as_str), chain);

        let (mut stream, mut rebuilt) = (OrdStream::new(order), OrdStream::new(order));
        prop_assert_eq!(words.into_iter().map(|word| stream.push(word)).collect::<Vec<_>>(), ranks);
        rebuilt.extend(stream.tails().to_vec());
        prop_assert_eq!(rebuilt.into_tails(), stream.tails());
    }

    #[test]
    fn a_random_comparator_still_gives_ascending_indices(order in orders(), n in 0..200usize, answers in vec(-1..=1i8, 1..50)) {
        let mut answers = answers.iter().cycle().map(|answer| answer.cmp(&0));
        let compare = |_: &u8, _: &u8| answers.next().unwrap_or(Ordering::Equal);
        let chain = Solver::new(order).indices_by(&[0; 200][..n], compare);
        prop_assert!(chain.is_sorted_by(|a, b| a < b) && chain.iter().all(|&index| index < n));
        prop_assert_eq!(chain.is_empty(), n == 0);
    }

    #[test]
    fn no_subset_outweighs_the_heaviest_chain(order in orders(), seed: u64, weights in vec(-3..9i64, 0..11)) {
        let (n, mut solver) = (weights.len(), Solver::new(order));
        let values = stretches::<f32>(seed, n, true);
        let total = |chain: &[usize]| chain.iter().map(|&index| weights[index]).sum::<i64>();
        let subsets = (0..1 << n).map(|set| (0..n).filter(|i| set >> i & 1 == 1).collect::<Vec<_>>());
        let best = subsets.filter(|set| is_chain(order, &values, set)).map(|set| total(&set)).max();
        let chain = solver.heaviest(&values, |index| weights[index]);
        prop_assert!(is_chain(order, &values, &chain));
        prop_assert_eq!(Some(total(&chain)), best);
        prop_assert_eq!(solver.heaviest(&values, |index| weights[index] as f64 / 4.0), chain);
    }

    #[test]
    fn blocks_give_one_value_each_from_the_range(order in orders(), blocks in vec(vec(0..12i32, 0..5), 0..14), low in 0..6i32, high in 4..14i32) {
        let (range, mut solver) = (low..high, Solver::new(order));
        let mut ends: Vec<(i32, usize)> = Vec::new();
        for block in &blocks {
            let earlier = ends.clone();
            ends.extend(block.iter().filter(|&value| range.contains(value)).map(|value| {
                let before = earlier.iter().filter(|(end, _)| follows(order, end, value));
                (*value, 1 + before.map(|&(_, length)| length).max().unwrap_or(0))
            }));
        }
        let length = ends.iter().map(|&(_, length)| length).max().unwrap_or(0);
        prop_assert_eq!(solver.block_len(&blocks, range.clone()), length);
        let places = solver.block_indices(&blocks, range.clone());
        let chain: Vec<i32> = places.iter().map(|&(block, index)| blocks[block][index]).collect();
        prop_assert!(places.len() == length && places.is_sorted_by(|a, b| a.0 < b.0));
        prop_assert!(chain.is_sorted_by(|a, b| follows(order, a, b)));
        prop_assert!(chain.iter().all(|value| range.contains(value)));
    }
}

#[test]
fn streams_of_different_orders_do_not_join() {
    let front = Stream::<u8>::new(Order::Increasing);
    assert_eq!(
        Order::ALL.map(|order| front.join(&BackStream::new(order))),
        [Some(0), None, None, None]
    );
}

#[test]
fn the_largest_weights_do_not_overflow() {
    assert_eq!(Solver::default().heaviest(&[5, 1, 2, 3], |_| u64::MAX), [1, 2, 3]);
}
