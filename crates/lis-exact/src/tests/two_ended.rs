//! The pass from both ends.

use super::inputs::stretches;
use super::{longest, quadratic_ranks};
use crate::{Order, PassError, TAIL_BYTES, TwoEnded, Worker};
use core::ops::Range;
use std::prelude::rust_2024::*;

fn on_two_threads(front: Worker<'_>, back: Worker<'_>) {
    std::thread::scope(|scope| {
        scope.spawn(back);
        front();
    });
}

fn pieces_of(len: u64) -> impl Fn(u64) -> Range<u64> {
    move |position| position / len * len..position / len * len + len
}

#[test]
fn any_schedule_gives_the_length() {
    let joins: [fn(Worker<'_>, Worker<'_>); 3] =
        [on_two_threads, |front, _| front(), |_, back| back()];
    for (seed, order) in (0..24).zip(Order::ALL.into_iter().cycle()) {
        let values = stretches::<f64>(seed, seed as usize * 30, order.is_rising());
        let expected = longest(&quadratic_ranks(order, &values)) as u64;
        let read = |piece: Range<u64>, keys: &mut Vec<f64>| {
            keys.extend(&values[piece.start as usize..piece.end as usize]);
            Ok::<(), ()>(())
        };
        for join in joins {
            let pass = TwoEnded::new(order, values.len() as u64);
            assert_eq!(pass.run(pieces_of(seed + 1), || read, join), Ok(expected));
        }
    }
}

#[test]
fn a_failed_read_or_the_memory_limit_stops_both_ends() {
    let run = |len, max_memory, bad_position| {
        let read = move |piece: Range<u64>, keys: &mut Vec<u64>| {
            keys.extend(piece.clone());
            if piece.contains(&bad_position) { Err("unreadable") } else { Ok(()) }
        };
        let pass = TwoEnded::new(Order::Increasing, len).max_memory(max_memory);
        pass.run(pieces_of(10), || read, |front, back| (front(), back()))
    };
    assert_eq!(run(1 << 60, u64::MAX, 25), Err(PassError::Read("unreadable")));
    assert_eq!(run(100, 100 * TAIL_BYTES - 1, 100), Err(PassError::Memory));
    assert_eq!(run(100, 100 * TAIL_BYTES, 100), Ok(100));
}
