//! One suite, run on every back end.

use super::inputs::{Number, stretches};
use super::{config, is_chain, longest, quadratic_ranks};
use crate::kernel::{CHUNK, Engine, Kernel, SHORT};
use crate::lanes::Direction;
use crate::meet::meet;
use crate::piles::Piles;
use crate::{Backend, Order, Solver, short};
use proptest::prelude::*;
use std::io::Write;
use std::prelude::rust_2024::*;
use std::{format, vec};

#[test]
fn portable() {
    suite(Engine::Portable);
}

#[test]
fn avx2() {
    suite_if_present(Backend::Avx2);
}

#[test]
fn avx512() {
    suite_if_present(Backend::Avx512);
}

#[test]
fn arrays_as_wide_as_avx512() {
    suite(Engine::Arrays512);
}

fn suite_if_present(backend: Backend) {
    match Engine::new(backend) {
        Some(engine) => suite(engine),
        // Written past the harness, which hides what a passing test prints.
        None => {
            writeln!(std::io::stderr().lock(), "SKIPPED: this processor lacks {backend:?}").unwrap()
        }
    }
}

fn suite(engine: Engine) {
    macro_rules! each {
        ($($number:ty)*) => {$(matches_the_definition::<$number>(engine);)*};
    }
    each!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize f32 f64);
    long_inputs_match_the_comparator_form::<u32>(engine);
    long_inputs_match_the_comparator_form::<i64>(engine);
    trends_among_noise_match_the_comparator_form(engine);
    each_kernel_gets_its_kind_of_chunk(engine);
}

/// Lengths at and beside those where a vector, a frame, a chunk or the short path ends.
fn lengths() -> impl Strategy<Value = usize> {
    let edges = vec![2, 4, 8, short::TINY, 32, 48, 64, SHORT, CHUNK, 2 * CHUNK, 3 * CHUNK];
    let beside = (prop::sample::select(edges), 0..5usize).prop_map(|(edge, step)| edge + step - 2);
    prop_oneof![2 => beside, 1 => 0..5 * CHUNK]
}

fn matches_the_definition<T: Number>(engine: Engine) {
    for order in Order::ALL {
        proptest!(config(60), |(seed: u64, n in lengths(), cut: prop::sample::Index)| {
            let values = stretches::<T>(seed, n, order.is_rising());
            let ranks = quadratic_ranks(order, &values);
            let mut solver = Solver::with_engine(order, engine);
            prop_assert_eq!(&solver.ranks(&values), &ranks);
            prop_assert_eq!(solver.len(&values), longest(&ranks));
            let mut narrow = vec![7];
            prop_assert_eq!(solver.ranks_into(&values, &mut narrow), Some(longest(&ranks)));
            prop_assert!(narrow.iter().map(|&rank| rank as usize).eq(ranks.iter().copied()));
            let chain = solver.indices(&values);
            prop_assert!(chain.len() == longest(&ranks) && is_chain(order, &values, &chain));

            let (first, second) = values.split_at(cut.index(n + 1));
            let mut front = Piles::new(engine, order, Direction::Forward);
            let mut back = Piles::new(engine, order, Direction::Backward);
            front.feed(first, |_, _| ());
            back.feed(second, |_, _| ());
            let (from_first, from_second) = meet(&front, &back);
            prop_assert_eq!(from_first + from_second, longest(&ranks));
        });
    }
}

fn long_inputs_match_the_comparator_form<T: Number + Ord>(engine: Engine) {
    for order in Order::ALL {
        let mut solver = Solver::with_engine(order, engine);
        for seed in 0..12 {
            let values =
                stretches::<T>(seed, 3_000 + 1_500 * (seed * seed) as usize, order.is_rising());
            let context = format!("{order}, seed {seed}");
            assert!(solver.ranks(&values) == solver.ranks_by(&values, T::cmp), "{context}");
            let chain = solver.indices_by(&values, T::cmp);
            assert!(solver.indices(&values) == chain, "{context}");
            assert_eq!(solver.par_len(&values), chain.len(), "{context}");
            let joined = solver.par_indices(&values);
            assert!(joined.len() == chain.len() && is_chain(order, &values, &joined), "{context}");
        }
    }
}

/// Tails deep enough for three levels of the tree, with values that push each other across a split.
fn trends_among_noise_match_the_comparator_form(engine: Engine) {
    for seed in 0..24 {
        let (order, shift) = (Order::ALL[seed as usize % 2], [0, 20, 40][seed as usize % 3]);
        let value = |i: u32| {
            let draw = noise(i + (seed << 20));
            let level = match (draw % 4, seed / 6) {
                (0 | 1, _) => i,
                (_, 0) => draw / 4 % 50_000,
                (_, 1) => i.saturating_sub(draw / 64 % (1 << (draw / 4 % 16))),
                (2, _) => i.saturating_sub(500 + draw / 4 % 200),
                (_, 2) => draw / 4 % (i + 1),
                _ => i / 3,
            };
            u64::from(level / (1 + seed % 5 / 3)) << shift
        };
        let values: Vec<u64> = (0..50_000).map(value).collect();
        let mut solver = Solver::with_engine(order, engine);
        assert!(solver.ranks(&values) == solver.ranks_by(&values, u64::cmp), "seed {seed}");
    }
}

#[test]
fn more_tails_than_the_kernels_take() {
    let value = |i: u32| match noise(i) % 20 {
        0 => noise(i) / 20 % (i + 1),
        1 if i > 2_000_000 => u32::MAX,
        _ => i,
    };
    let values: Vec<u32> = (0..1 << 21).map(value).collect();
    for order in [Order::Increasing, Order::NonDecreasing] {
        let mut solver = Solver::new(order);
        assert!(solver.ranks(&values) == solver.ranks_by(&values, u32::cmp));
    }
}

fn each_kernel_gets_its_kind_of_chunk(engine: Engine) {
    let last_kernel = |value: fn(u32) -> u32| {
        let values: Vec<u32> = (0..1 << 20).map(value).collect();
        let mut last = None;
        Piles::new(engine, Order::NonDecreasing, Direction::Forward)
            .feed(&values, |_, kernel| last = Some(kernel));
        last.unwrap()
    };
    assert_eq!(last_kernel(|i| i), Kernel::Chain);
    assert_eq!(last_kernel(|i| (i % 65_536) * 16 + 15 - i / 65_536), Kernel::Chain);
    assert_eq!(last_kernel(|i| !i), Kernel::OneSlot);
    assert_eq!(last_kernel(|i| i ^ 3), Kernel::Follow);
    assert_eq!(last_kernel(|i| if i % 100 == 0 { i / 2 } else { i }), Kernel::Follow);
    assert_eq!(last_kernel(noise), Kernel::Scattered);
    assert_eq!(last_kernel(|i| if i % 2 == 0 { i } else { noise(i) % i }), Kernel::Split);
    assert_eq!(last_kernel(|i| if i % 2 == 0 { i } else { u32::MAX }), Kernel::OneByOne);
    // Four rising lanes that advance at different rates are far apart in the tails.
    assert_eq!(last_kernel(|i| (i % 10 + 1).ilog2() << 24 | i), Kernel::Crowded);
    if !matches!(engine, Engine::Portable) {
        let frames = [Kernel::FrameOf2, Kernel::FrameOf4, Kernel::FrameOf8];
        assert!(frames.contains(&last_kernel(|i| i + noise(i) % 30)));
    }
}

fn noise(index: u32) -> u32 {
    let mixed = u64::from(index).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 32).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 33) as u32
}
