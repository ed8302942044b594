//! `lis-exact` beside the other LIS crates and a plain loop, on every input family.

use super::report::Report;
use super::timing;
use anyhow::{Result, ensure};
use lis::LisExt;
use lis_exact::{Backend, Order, Solver};
use lis_patterns::{EXAMPLES, Pattern};
use std::hint::black_box;
use std::ops::Range;

/// Short inputs are timed in pools of this many values.
const POOL: u64 = 1 << 16;

/// A way to find a longest chain or its length.
#[derive(Clone, Copy)]
enum Contender {
    Length(fn(&[u64]) -> usize),
    Witness(fn(&[u64]) -> Vec<usize>),
    LengthOn(Backend),
}
use Contender::{Length, LengthOn, Witness};

const CONTENDERS: [(&str, Contender); 11] = [
    ("plain loop", Length(plain_loop)),
    ("ris length", Length(|values| ris::lis_length(values, |a, b| a < b))),
    ("ris", Witness(|values| ris::lis(values, |a, b| a < b))),
    ("lis", Witness(|values| values.longest_increasing_subsequence())),
    ("longest-increasing-subsequence", Witness(longest_increasing_subsequence::lis)),
    ("len", Length(lis_exact::len)),
    ("indices", Witness(lis_exact::indices)),
    ("par_len", Length(|values| Solver::default().par_len(values))),
    ("par_indices", Witness(|values| Solver::default().par_indices(values))),
    ("AVX2", LengthOn(Backend::Avx2)),
    ("portable", LengthOn(Backend::Portable)),
];

/// The speed-ups over the best crate that each row ends in, then that over the plain loop.
const RATIOS: [&str; 7] =
    ["len x", "indices x", "par_len x", "par_indices x", "AVX2 x", "portable x", "len/loop x"];

/// Where the other crates stand in [`CONTENDERS`]. The first finds only lengths.
const CRATES: Range<usize> = 1..5;

/// Nanoseconds a value for each contender; NaN for one that was not run.
type Times = [f64; CONTENDERS.len()];

pub(super) fn run(report: &mut Report, full: bool) -> Result<()> {
    for n in [10, 100] {
        size(report, &format!("n={n} repeated"), n, |_| 0, &[])?;
    }
    for n in [10, 100, 10_000] {
        size(report, &format!("n={n}"), n, |index| index, &[])?;
    }
    let heats = size(report, "n=2^20", 1 << 20, |index| index, &[])?;
    if full {
        size(report, "n=2^24", 1 << 24, |index| index, &heats)?;
    }
    Ok(())
}

/// Times every family at one size. If each input of a pool has the same seed, the processor learns
/// every branch by heart. Given `heats`, only the contenders that qualify run.
fn size(
    report: &mut Report,
    label: &str,
    n: u64,
    seed: fn(u64) -> u64,
    heats: &[Times],
) -> Result<Vec<Times>> {
    let (mut all, mut all_times) = (Vec::new(), Vec::new());
    for (index, family) in EXAMPLES.iter().enumerate() {
        let pool = (0..(POOL / n).max(1))
            .map(|index| Ok(Pattern::new(family, n, seed(index))?.to_vec()))
            .collect::<Result<Vec<_>>>()?;
        let times = nanoseconds(family, &pool, heats.get(index))?;
        all_times.push(times);
        let [
            plain,
            ris_length,
            ris,
            lis,
            longest,
            len,
            indices,
            par_len,
            par_indices,
            avx2,
            portable,
        ] = times;
        let witness = ris.min(lis).min(longest);
        let length = witness.min(ris_length);
        let ratios = [
            length / len,
            witness / indices,
            length / par_len,
            witness / par_indices,
            length / avx2,
            length / portable,
            plain / len,
        ];
        let times = [("crate ns", length), ("loop ns", plain), ("len ns", len)];
        let figures: Vec<_> = times.into_iter().chain(RATIOS.into_iter().zip(ratios)).collect();
        report.row(format!("{label} {family}"), &figures);
        all.push(ratios);
    }
    let mut summarise = |name: &str, of: fn(Vec<f64>) -> f64| {
        let column = |index: usize| of(all.iter().map(|ratios| ratios[index]).collect());
        let figures: Vec<_> =
            (0..RATIOS.len()).map(|index| (RATIOS[index], column(index))).collect();
        report.row(format!("{label} {name}"), &figures);
    };
    summarise("geometric mean", |all| {
        (all.iter().map(|x| x.ln()).sum::<f64>() / all.len() as f64).exp()
    });
    summarise("worst", |all| all.into_iter().fold(f64::NAN, f64::min));
    Ok(all_times)
}

/// Whether a contender runs at the largest size, where some take seconds: the four main forms do,
/// and a crate that no other beat in `heat` at the same job.
fn qualifies(contender: usize, heat: &Times) -> bool {
    let rivals = if contender == CRATES.start { CRATES } else { CRATES.start + 1..CRATES.end };
    let won =
        CRATES.contains(&contender) && heat[rivals].iter().all(|&time| time >= heat[contender]);
    won || (CRATES.end..CRATES.end + 4).contains(&contender)
}

/// Each contender's least time on `pool`. They take turns,
/// so that a slow spell of the machine falls on all alike.
fn nanoseconds(family: &str, pool: &[Vec<u64>], heat: Option<&Times>) -> Result<Times> {
    let count = pool.len() * pool[0].len();
    let (mut best, mut lengths) = ([f64::NAN; CONTENDERS.len()], None);
    for round in 0..5 {
        for (index, (&(name, contender), best)) in CONTENDERS.iter().zip(&mut best).enumerate() {
            // A long run evens out the noise by itself.
            if *best * count as f64 * f64::from(round) > 5e7
                || heat.is_some_and(|heat| !qualifies(index, heat))
            {
                continue;
            }
            let Some((found, seconds)) = time(contender, pool) else { continue };
            ensure!(*lengths.get_or_insert(found) == found, "{name} is wrong on {family}");
            if let (Witness(find), 0, "indices" | "par_indices") = (contender, round, name) {
                for values in pool {
                    let is_chain =
                        find(values).is_sorted_by(|&a, &b| a < b && values[a] < values[b]);
                    ensure!(is_chain, "{name} gives no chain on {family}");
                }
            }
            *best = best.min(seconds * 1e9 / count as f64);
        }
    }
    Ok(best)
}

/// The sum of the lengths found in `pool`, and the seconds that took.
fn time(contender: Contender, pool: &[Vec<u64>]) -> Option<(usize, f64)> {
    let inputs = pool.iter().map(|values| black_box(values.as_slice()));
    Some(match contender {
        Length(find) => timing::once(|| inputs.map(find).sum()),
        Witness(find) => timing::once(|| inputs.map(|values| black_box(find(values)).len()).sum()),
        LengthOn(backend) => {
            let mut solver = Solver::with_backend(Order::Increasing, backend)?;
            timing::once(|| inputs.map(|values| solver.len(values)).sum())
        }
    })
}

/// The textbook length, by binary search.
pub(super) fn plain_loop(values: &[u64]) -> usize {
    let mut tails = Vec::new();
    for &value in values {
        let slot = tails.partition_point(|&tail| tail < value);
        match tails.get_mut(slot) {
            Some(tail) => *tail = value,
            None => tails.push(value),
        }
    }
    tails.len()
}
