//! Partitions solved apart, against brute force.

use super::inputs::{Number, stretches};
use super::{is_chain, longest, quadratic_ranks};
use crate::partitions::{Answer, Coordinator, Error, Job, Part, RunError, Sink, Task};
use crate::{Order, Solver};
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;
use std::prelude::rust_2024::*;

/// `values` cut at random places into `count` partitions, some of them empty.
fn cut_up<'a, T>(values: &'a [T], count: usize, rng: &mut Rng) -> Vec<&'a [T]> {
    let mut ends: Vec<usize> = (1..count).map(|_| rng.random_range(0..=values.len())).collect();
    ends.extend([0, values.len()]);
    ends.sort_unstable();
    ends.array_windows().map(|&[start, end]| &values[start..end]).collect()
}

/// Runs a job through bytes, with values in random chunks and answers shuffled and repeated. The
/// bounds must hold `length` throughout. Returns the coordinator and its longest message.
fn run<T: Number>(
    job: Job,
    partitions: &[&[T]],
    length: u64,
    rng: &mut Rng,
) -> (Coordinator, usize) {
    let (mut coordinator, mut longest_message, mut earlier) = (Coordinator::new(job), 0, None);
    while !coordinator.is_done() {
        let before = coordinator.bounds();
        let mut tasks: Vec<Vec<u8>> = coordinator.tasks().map(Task::to_bytes).collect();
        tasks.shuffle(rng);
        for sent in tasks {
            let task = Task::from_bytes(&sent).unwrap();
            let values = partitions[task.partition()];
            let (at_once, chunks) = (task.clone().answer(values), cut_up(values, 3, rng));
            let mut reader = task.start();
            chunks.into_iter().for_each(|chunk| reader.extend(chunk));
            let reply = reader.finish().to_bytes();
            longest_message = longest_message.max(sent.len()).max(reply.len());
            let answer = Answer::from_bytes(&reply).unwrap();
            assert_eq!(answer, at_once);
            coordinator.accept(at_once).unwrap();
            if let Some(repeated) = earlier.replace(answer) {
                coordinator.accept(repeated).unwrap();
            }
        }
        let after = coordinator.bounds();
        assert!(after.contains(&length), "{after:?} lacks {length}");
        assert!(before.start() <= after.start() && after.end() <= before.end());
    }
    assert_eq!(coordinator.bounds(), length..=length);
    (coordinator, longest_message)
}

fn check<T: Number>(order: Order, values: &[T], length: usize, rng: &mut Rng) {
    let partitions = cut_up(values, rng.random_range(1..14), rng);
    // From no memory, which forces sweeps, through thinned summaries, to plenty.
    let job = Job::new(order, partitions.len()).max_memory((1 << rng.random_range(0..28)) - 1);
    let (coordinator, _) = run(job, &partitions, length as u64, rng);
    assert_eq!(coordinator.parts(), None);
    let present = values.iter().filter(|value| value.ordinal().is_some()).count();
    assert_eq!(coordinator.present(), present as u64);

    let (coordinator, _) = run(job.with_chain(), &partitions, length as u64, rng);
    let (mut chain, mut start) = (Vec::new(), 0);
    for part in coordinator.parts().unwrap() {
        let values = partitions[part.partition()];
        let indices = Part::from_bytes(&part.to_bytes()).unwrap().indices(values).unwrap();
        chain.extend(indices.into_iter().map(|index| start + index));
        start += values.len();
    }
    assert!(chain.len() == length && is_chain(order, values, &chain));
}

#[test]
fn bounds_length_and_chain_match_brute_force() {
    fn of_type<T: Number>() {
        for (seed, order) in (0..400).zip(Order::ALL.into_iter().cycle()) {
            let mut rng = Rng::seed_from_u64(seed);
            let values = stretches::<T>(seed, rng.random_range(0..400), order.is_rising());
            check(order, &values, longest(&quadratic_ranks(order, &values)), &mut rng);
        }
    }
    [of_type::<u8>, of_type::<u64>, of_type::<i64>, of_type::<f32>].iter().for_each(|test| test());
}

#[test]
fn cuts_at_the_ends_of_the_heights_lose_nothing() {
    for (seed, order) in (0..4000).zip(Order::ALL.into_iter().cycle()) {
        let mut rng = Rng::seed_from_u64(seed);
        let extreme = |_| rng.random_range(0..4u64).wrapping_sub(2);
        let values: Vec<u64> = (0..seed / 4 % 16).map(extreme).collect();
        check(order, &values, longest(&quadratic_ranks(order, &values)), &mut rng);
    }
}

#[test]
fn longer_inputs_match_one_pass() {
    for (seed, order) in (0..120).zip(Order::ALL.into_iter().cycle()) {
        let values = stretches::<i64>(seed, 8000, order.is_rising());
        check(order, &values, Solver::new(order).len(&values), &mut Rng::seed_from_u64(seed));
    }
}

/// The rounds and the longest message of a job on `values` in 32 equal partitions.
fn cost(values: &[u64], max_memory: u64) -> (u64, usize) {
    let partitions: Vec<&[u64]> = values.chunks(values.len().div_ceil(32)).collect();
    let job = Job::new(Order::Increasing, partitions.len()).max_memory(max_memory);
    let (coordinator, longest_message) =
        run(job, &partitions, crate::len(values) as u64, &mut Rng::seed_from_u64(0));
    (coordinator.rounds(), longest_message)
}

#[test]
fn long_chains_take_few_rounds() {
    let (n, mut rng) = (1 << 17, Rng::seed_from_u64(1));
    let mut rounds = |is_noise: fn(u64) -> bool| {
        let value = |i| if is_noise(i) { rng.random_range(0..n) } else { i };
        cost(&(0..n).map(value).collect::<Vec<_>>(), 1 << 30).0
    };
    assert_eq!(rounds(|_| false), 1);
    assert_eq!(rounds(|i| i % 3 == 0), 2);
    // Only the noisy partitions are relayed, and not all 32.
    assert!(rounds(|i| (40_000..52_000).contains(&i)) <= 10);
    assert_eq!(rounds(|_| true), 2 + 16);
}

/// The gap between the bounds after two rounds on 32 partitions, as a share of the length.
fn gap_after_two_rounds(values: &[u64]) -> f64 {
    let partitions: Vec<&[u64]> = values.chunks(values.len() / 32).collect();
    let mut coordinator = Coordinator::new(Job::new(Order::Increasing, 32));
    while coordinator.rounds() <= 2 && !coordinator.is_done() {
        let task = coordinator.tasks().next().unwrap().clone();
        let partition = partitions[task.partition()];
        coordinator.accept(task.answer(partition)).unwrap();
    }
    let (bounds, length) = (coordinator.bounds(), crate::len(values) as u64);
    assert!(bounds.contains(&length));
    (bounds.end() - bounds.start()) as f64 / length as f64
}

#[test]
fn restarts_and_noise_within_partitions_keep_the_bounds_close() {
    let (n, mut rng) = (1 << 17, Rng::seed_from_u64(3));
    let runs: Vec<u64> = (0..n).map(|i| (i - i / 5000 * 2500) * 3).collect();
    assert!(gap_after_two_rounds(&runs) < 0.01);
    let value = |i| if (n / 8 * 3..n / 8 * 5).contains(&i) { i } else { rng.random_range(0..n) };
    let gap = gap_after_two_rounds(&(0..n).map(value).collect::<Vec<_>>());
    assert!(gap < 0.025, "{gap}");
}

#[test]
fn tails_that_never_fit_are_never_sent() {
    // Every cut is as good as any other, so the bands stay wide.
    let run = |offset: u64| (0..20_000).map(move |i| (i << 20) + offset);
    let values: Vec<u64> = run(2).chain(run(1)).chain(run(0)).collect();
    let (roomy, tight) = (cost(&values, 1 << 30), cost(&values, 1 << 16));
    assert!(roomy.1 > 50_000 && tight.1 < 10_000, "{roomy:?} {tight:?}");
}

#[test]
fn a_sweep_steps_around_large_piles() {
    // Whichever pile is the first ceiling, some `start` makes that pile and the next few large.
    for start in (80..140).step_by(5) {
        let pile = |rank: u64| {
            let size = if (start..start + 5).contains(&rank) { 100 } else { 1 };
            (0..size).rev().map(move |offset| rank * 1000 + offset)
        };
        let values: Vec<u64> = (0..3).flat_map(|_| (0..400).flat_map(pile)).collect();
        assert!(cost(&values, 0).1 < 2000);
    }
}

#[test]
fn no_partitions_have_no_chain() {
    let coordinator = Coordinator::new(Job::new(Order::Decreasing, 0).with_chain());
    assert!(coordinator.is_done());
    assert_eq!((coordinator.bounds(), coordinator.parts()), (0..=0, Some(Vec::new())));
}

#[test]
fn changed_data_and_foreign_answers_are_refused() {
    let partitions: [&[i32]; 2] = [&[1, 9, 2], &[8, 3, 4]];
    let job = Job::new(Order::Increasing, 2).with_chain();
    let mut coordinator = Coordinator::new(job);
    let first: Vec<Task> = coordinator.tasks().cloned().collect();
    for task in &first {
        coordinator.accept(task.clone().answer(partitions[task.partition()])).unwrap();
    }
    let second = coordinator.tasks().next().unwrap().clone();
    for changed in [&[1, 2, 9][..], &[1, 9, 3], &[1, 9], &[1, 9, 2, 0]] {
        for task in [&first[0], &second] {
            assert_eq!(
                coordinator.accept(task.clone().answer(changed)),
                Err(Error::DataChanged(0))
            );
        }
    }
    let answer = second.answer(partitions[0]);
    assert_eq!(Coordinator::new(job).accept(answer.clone()), Err(Error::Unasked));
    let other_order = Coordinator::new(Job::new(Order::Decreasing, 2));
    let foreign = other_order.tasks().next().unwrap().clone().answer(partitions[0]);
    assert_eq!(coordinator.accept(foreign), Err(Error::Unasked));
    assert_eq!(coordinator.accept(answer), Ok(()));

    let (done, _) = run(job, &partitions, 4, &mut Rng::seed_from_u64(0));
    assert_eq!(done.parts().unwrap()[1].indices(&[8, 3, 5]), Err(Error::DataChanged(1)));
}

#[test]
fn damaged_bytes_are_refused() {
    let task = Coordinator::new(Job::new(Order::Increasing, 1)).tasks().next().unwrap().clone();
    assert_eq!(Answer::from_bytes(&task.to_bytes()), Err(Error::Malformed));
    let bytes = task.answer(&[3, 1, 4, 1, 5, 9, 2, 6]).to_bytes();
    for (index, bit) in (0..bytes.len()).flat_map(|index| (0..8).map(move |bit| (index, bit))) {
        let mut damaged = bytes.clone();
        damaged[index] ^= 1 << bit;
        let expected = if index == 3 { Error::Version(damaged[3]) } else { Error::Malformed };
        assert_eq!(Answer::from_bytes(&damaged), Err(expected));
        assert_eq!(Answer::from_bytes(&bytes[..index]), Err(Error::Malformed));
    }
}

#[test]
fn a_local_run_gives_way_early_on_noise() {
    let (n, mut rng) = (1 << 16, Rng::seed_from_u64(2));
    let noise: Vec<u64> = (0..n).map(|_| rng.random_range(0..n)).collect();
    let planted: Vec<u64> =
        (0..n).map(|i| if i % 2 == 0 { i } else { noise[i as usize] }).collect();
    let sorted: Vec<u64> = (0..n).collect();
    let job = Job::new(Order::Increasing, 64);
    let attempt = |values: &[u64], threads| {
        let reads = AtomicUsize::new(0);
        let read = |partition: usize, sink: Sink<u64>| {
            reads.fetch_add(1, Relaxed);
            values[partition * 1024..][..1024].chunks(300).for_each(sink);
            Ok::<(), ()>(())
        };
        let found = job.run_if_faster(threads, read, |count, work| (0..count).rev().for_each(work));
        let cost = reads.load(Relaxed);
        let length = job.run(read, |count, work| (0..count).for_each(work)).unwrap();
        assert!(
            length == crate::len(values) as u64
                && found.clone().unwrap().is_none_or(|l| l == length)
        );
        (found.unwrap().is_some(), cost)
    };
    assert_eq!([2, 3].map(|threads| attempt(&sorted, threads)), [(false, 0), (true, 64)]);
    assert_eq!([4, 8].map(|threads| attempt(&planted, threads)), [(false, 4), (true, 128)]);
    assert_eq!(attempt(&noise, 8), (false, 8));
}

#[test]
fn a_local_run_reports_failed_and_changed_reads() {
    let (job, reads) = (Job::new(Order::Increasing, 4), AtomicUsize::new(0));
    let failing = |_, _: Sink<u8>| Err(reads.fetch_add(1, Relaxed));
    assert_eq!(job.run(failing, |count, work| (0..count).for_each(work)), Err(RunError::Read(0)));
    assert_eq!(reads.load(Relaxed), 1);
    let changing = |partition, sink: Sink<usize>| {
        sink(&[1000 + reads.fetch_add(1, Relaxed), 2 * partition, 2 * partition + 1]);
        Ok::<(), ()>(())
    };
    let outcome = job.run(changing, |count, work| (0..count).for_each(work));
    assert_eq!(outcome, Err(RunError::Answer(Error::DataChanged(0))));
}
