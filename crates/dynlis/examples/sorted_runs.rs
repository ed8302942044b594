//! Splits a log into sorted runs, where three writers with skewed clocks have interleaved it.

use dynlis::{Error, Order, Splitter};

fn main() -> Result<(), Error> {
    let log: Vec<u64> = (0..100_000u64)
        .map(|line| {
            let skew = match (line.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) % 10 {
                0..6 => 0,
                6..9 => 50_000,
                _ => 200_000,
            };
            line + skew
        })
        .collect();

    let mut left = log.len();
    for run in Splitter::new(0.1).order(Order::NonDecreasing).min_len(100).chains(&log)? {
        let (first, last) = (log[run[0]], log[run[run.len() - 1]]);
        println!("{:>6} lines, with times from {first} to {last}", run.len());
        left -= run.len();
    }
    println!("{left:>6} lines are in no run of 100");
    Ok(())
}
