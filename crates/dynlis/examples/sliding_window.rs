//! Watches how much of the last 10,000 events of a stream is in order.
//!
//! The events arrive almost in order, but for a spell in which a third of them are badly late.

use dynlis::{DynLis, Error, Order};

const WINDOW: usize = 10_000;

fn timestamp(event: u64) -> u64 {
    let noise = event.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
    let late_share = if (40_000..60_000).contains(&event) { 33 } else { 1 };
    let delay = if noise % 100 < late_share { noise % 5_000 } else { 0 };
    5_000 + event - delay
}

fn main() -> Result<(), Error> {
    let mut window = DynLis::with_order(Vec::new(), 0.02, Order::NonDecreasing)?;
    for event in 1..=100_000 {
        window.push_back(timestamp(event));
        if window.len() > WINDOW {
            window.pop_front();
        }
        if event % 10_000 == 0 {
            let (lower, upper) = window.lis_bounds().into_inner();
            println!("after {event:>6} events: {lower:>5} to {upper:>5} of {WINDOW} are in order");
        }
    }
    Ok(())
}
