//! `chains`: a whole split and its first chains, against one plain patience pass.

use super::exact::plain_loop;
use super::report::Report;
use super::timing::{best_of, once};
use anyhow::{Result, ensure};
use lis_patterns::{EXAMPLES, Pattern};

/// The hardest setting known, which is not among the examples.
const HARDEST: &str = "walk:0";

pub(super) fn run(report: &mut Report, full: bool) -> Result<()> {
    for family in EXAMPLES.iter().chain([&HARDEST]) {
        let values = Pattern::new(family, 1 << 20, 1)?.to_vec();
        let (_, pass) = best_of(3, || plain_loop(&values));
        let (count, whole) = split(&values, 1.0, 1)?;
        let (first, start) = once(|| dynlis::chains(&values, 0.25).map(|all| all.take(8).count()));
        ensure!(first? > 0, "{family} has no chain");
        let mut figures = vec![
            ("pass ms", pass * 1e3),
            ("chains", count as f64),
            ("split, passes", whole / pass),
            ("first 8, passes", start / pass),
        ];
        if full {
            let (_, small) = split(&Pattern::new(family, 100_000, 1)?.to_vec(), 1.0, 3)?;
            // Noise matters most to the quick splits, which can afford a second run.
            let runs = if whole < 0.1 { 2 } else { 1 };
            let (_, large) = split(&Pattern::new(family, 10_000_000, 1)?.to_vec(), 1.0, runs)?;
            figures.push(("exponent 10^5..10^7", (large / small).log(100.0)));
        }
        report.row(format!("{family}, 2^20"), &figures);
    }
    let values = Pattern::new("random", if full { 1 << 20 } else { 1 << 16 }, 1)?.to_vec();
    let (_, pass) = best_of(3, || plain_loop(&values));
    for epsilon in [0.25, 0.1, 0.0] {
        let (count, whole) = split(&values, epsilon, 1)?;
        let case = format!("random, 2^{}, epsilon {epsilon}", values.len().ilog2());
        report.row(case, &[("chains", count as f64), ("split, passes", whole / pass)]);
    }
    Ok(())
}

/// The number of chains in a checked split, and its least time in seconds over `runs` runs.
fn split(values: &[u64], epsilon: f64, runs: usize) -> Result<(usize, f64)> {
    // Written to beforehand, so that their page faults are not timed.
    let (mut indices, mut ends) = (vec![1; values.len()], vec![1; values.len()]);
    let (result, seconds) = best_of(runs, || {
        indices.clear();
        ends.clear();
        for chain in dynlis::chains(values, epsilon)? {
            indices.extend(chain);
            ends.push(indices.len());
        }
        anyhow::Ok(())
    });
    result?;
    check(values, epsilon, &indices, &ends)?;
    Ok((ends.len(), seconds))
}

/// Checks that the chains rise and partition the values, and holds four of them to the contract.
fn check(values: &[u64], epsilon: f64, indices: &[usize], ends: &[usize]) -> Result<()> {
    let mut left = vec![true; values.len()];
    let mut start = 0;
    for (number, &end) in ends.iter().enumerate() {
        let chain = &indices[std::mem::replace(&mut start, end)..end];
        if number.is_multiple_of(ends.len().div_ceil(4)) {
            let rest = values.iter().zip(&left).filter_map(|(&value, &left)| left.then_some(value));
            let longest = lis_exact::len(&rest.collect::<Vec<u64>>());
            ensure!(longest as f64 <= chain.len() as f64 * (1.0 + epsilon), "a chain is too short");
        }
        ensure!(chain.is_sorted_by(|&a, &b| a < b && values[a] < values[b]), "a chain falls");
        ensure!(chain.iter().all(|&index| std::mem::take(&mut left[index])), "chains overlap");
    }
    ensure!(indices.len() == values.len(), "values are left over");
    Ok(())
}
