use super::OnePass;
use lis_exact::{Order, Solver};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// For each prefix, the length of its longest chain, by the quadratic recurrence.
fn brute_force(values: &[i64], order: Order) -> Vec<u64> {
    let (mut ending_at, mut longest) = (Vec::new(), vec![0]);
    for (index, value) in values.iter().enumerate() {
        let before = (0..index).filter(|&earlier| order.allows(values[earlier].cmp(value)));
        ending_at.push(1 + before.map(|earlier| ending_at[earlier]).max().unwrap_or(0));
        longest.push(longest[index].max(ending_at[index]));
    }
    longest.split_off(1)
}

/// Noisy stretches that start anywhere, so that chains go back into what has been thinned.
fn stretches(seed: u64, n: usize, order: Order) -> Vec<i64> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut values = Vec::new();
    while values.len() < n {
        let (start, len) = (random.random_range(0..n as i64), random.random_range(1..n as i64 / 3));
        let (slope, noise) = (random.random_range(0..8), random.random_range(1..4));
        values.extend((0..len).map(|i| start + i * slope / 4 + random.random_range(0..noise)));
    }
    values.iter().take(n).map(|&value| if order.is_rising() { value } else { -value }).collect()
}

#[test]
fn the_bounds_hold_after_every_value() {
    let (mut thinned, mut apart) = (0, 0);
    for seed in 0..200 {
        let order = Order::ALL[seed as usize % 4];
        let (values, limit) = (stretches(seed, 1000, order), 1024 << (seed / 4 % 3));
        let mut pass = OnePass::new(order, limit);
        for (&value, length) in values.iter().zip(brute_force(&values, order)) {
            pass.push(value);
            assert!((pass.lower()..=pass.upper()).contains(&length), "seed {seed}");
            assert_eq!(pass.is_thinned(), 8 * length > limit, "seed {seed}");
            assert!(pass.is_thinned() || pass.lower() == pass.upper(), "seed {seed}");
            assert!(pass.memory() <= limit, "seed {seed}");
        }
        thinned += usize::from(pass.is_thinned());
        apart += usize::from(pass.lower() < pass.upper());
    }
    assert!(thinned > 50 && apart > 20, "{thinned} thinned, {apart} apart");
}

#[test]
fn a_few_times_the_root_of_n_tails_give_close_bounds() {
    let (n, order) = (250_000, Order::Increasing);
    for seed in 0..8 {
        let values = stretches(seed, n, order);
        let mut pass = OnePass::new(order, 8 * 30 * n.isqrt() as u64);
        pass.extend(values.iter().copied());
        let length = Solver::new(order).len(&values) as u64;
        assert!(pass.is_thinned() && (pass.lower()..=pass.upper()).contains(&length));
        assert!(pass.upper() as f64 <= 1.1 * pass.lower() as f64, "seed {seed}");
    }
}

#[test]
fn it_can_resume_and_change_type_midway() {
    let order = Order::NonDecreasing;
    let values = stretches(1, 3000, order);
    let mut exact = lis_exact::Stream::new(order);
    exact.extend(&values[..1000]);
    let mut numbers = OnePass::resume(order, 2048, exact.tails());
    numbers.extend(values[1000..2000].iter().copied());
    let pad = |value: i64| format!("{value:09}");
    let mut strings = numbers.map(pad).heap_bytes(String::len);
    strings.extend(values[2000..].iter().copied().map(pad));
    assert!(strings.is_thinned() && strings.kept().count() * (24 + 9) <= 2048);
    assert!((strings.lower()..=strings.upper()).contains(&brute_force(&values, order)[2999]));
}
