//! The exact pass.

use crate::sweep::answer::Answer;
use anyhow::{Result, ensure};
use lis_exact::{Order, Stream};

/// The tails of a sorted input this long take 2 GiB.
const LONGEST: u64 = 1 << 28;

const CHUNK: u64 = 1 << 15;

pub(crate) fn run(n: u64, value: impl Fn(u64) -> u64) -> Result<Answer> {
    check(n)?;
    let length = length(n, value);
    Ok(Answer { reads: n, estimate: length, bounds: Some((length, length)) })
}

pub(crate) fn check(n: u64) -> Result<()> {
    ensure!(
        n <= LONGEST,
        "a sweep makes no exact pass over more than 2^{} values",
        LONGEST.ilog2()
    );
    Ok(())
}

pub(crate) fn length(n: u64, value: impl Fn(u64) -> u64) -> u64 {
    let mut stream = Stream::new(Order::Increasing);
    for start in (0..n).step_by(CHUNK as usize) {
        stream.extend(&(start..n.min(start + CHUNK)).map(&value).collect::<Vec<u64>>());
    }
    stream.len() as u64
}
