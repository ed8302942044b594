//! `dynlis`: an edit with a length query, against one plain patience pass.

#[path = "../../../crates/dynlis/tests/suite/streams.rs"]
mod streams;

use super::exact::plain_loop;
use super::report::Report;
use super::timing::{best_of, once};
use anyhow::{Result, ensure};
use dynlis::Builder;
use lis_patterns::EXAMPLES;
use std::hint::black_box;
use std::time::Instant;
use streams::{BURSTS, Editor, FALLING_PIECES, Input, SCATTERED, Stream};

const QUICK_FAMILIES: &[&str] = &["random", "reversed", "few-values:6", "sorted", "planted:0.01"];

/// The inputs for bursts: a short LIS, and long ones that have many rivals.
const BURST_FAMILIES: &[&str] = &[FALLING_PIECES, "random", "lanes:16", "runs:16"];

const LEN: usize = 1 << 20;

/// Edits that need no look at the witness are timed this many at a time, to hide the clock's cost.
const BATCH: usize = 16;

/// Edits that are timed one by one. Three of them then lie above the 99.99th percentile.
const TIMED_EDITS: usize = 30_000;

/// They are run this many times, and each keeps its least time. The list does the same work in
/// every run, so this removes the pauses that the system causes and none of the list's own.
const TIMED_RUNS: usize = 2;

pub(super) fn run(report: &mut Report, full: bool) -> Result<()> {
    let (families, seconds) = if full { (EXAMPLES, 0.4) } else { (QUICK_FAMILIES, 0.25) };
    for family in families {
        edits_per_pass(report, family, &SCATTERED, &[0.1], seconds)?;
    }
    for family in &BURST_FAMILIES[..if full { BURST_FAMILIES.len() } else { 1 }] {
        edits_per_pass(report, family, &BURSTS, &[0.01, 0.0], seconds)?;
    }
    for &power in if full { &[3, 5, 6, 7][..] } else { &[3, 5] } {
        time_per_edit(report, power, seconds)?;
    }
    worst_edits(report, FALLING_PIECES, &BURSTS)?;
    for family in if full { QUICK_FAMILIES } else { &QUICK_FAMILIES[..1] } {
        worst_edits(report, family, &SCATTERED)?;
    }
    Ok(())
}

fn edits_per_pass(
    report: &mut Report,
    family: &str,
    streams: &[(&str, Stream)],
    epsilons: &[f64],
    seconds: f64,
) -> Result<()> {
    let input = Input::new(family, LEN)?;
    let (_, pass) = best_of(3, || plain_loop(&input.values));
    for &epsilon in epsilons {
        let mut figures = vec![("pass ms", pass * 1e3)];
        for &(name, stream) in streams {
            figures.push((name, pass / seconds_per_edit(&input, stream, epsilon, seconds)?));
        }
        report.row(format!("{family}, epsilon {epsilon}: per pass"), &figures);
    }
    Ok(())
}

/// On 10^`power` random values.
fn time_per_edit(report: &mut Report, power: u32, seconds: f64) -> Result<()> {
    let input = Input::new("random", 10usize.pow(power))?;
    // Long enough for several rebuilds.
    let seconds = seconds.max(input.values.len() as f64 * 1.5e-7);
    for epsilon in [0.1, 0.0] {
        let mut figures = Vec::new();
        for (name, stream) in SCATTERED {
            figures.push((name, 1e6 * seconds_per_edit(&input, stream, epsilon, seconds)?));
        }
        report.row(format!("10^{power}, epsilon {epsilon}: us per edit"), &figures);
    }
    Ok(())
}

/// The mean over as many edits as fit in `seconds`, rebuilds and changes of method included.
fn seconds_per_edit(input: &Input, stream: Stream, epsilon: f64, seconds: f64) -> Result<f64> {
    let mut editor = Editor::new(input, stream, Builder::new(epsilon))?;
    let batch = if stream == Stream::Witness { 1 } else { BATCH };
    let (mut edits, mut spent, start) = (0, 0.0, Instant::now());
    while start.elapsed().as_secs_f64() < seconds {
        spent += timed(&mut editor, batch);
        edits += batch;
    }
    ensure!(editor.is_right(), "the list gives a wrong answer");
    Ok(spent / edits as f64)
}

/// The slowest edits of the bounded mode at ε = 0.1, by the clock and by the work counter.
fn worst_edits(report: &mut Report, family: &str, streams: &[(&str, Stream)]) -> Result<()> {
    let input = Input::new(family, LEN)?;
    let (_, pass) = best_of(3, || plain_loop(&input.values));
    for &(name, stream) in streams {
        let (mut times, mut most_work) = (vec![f64::INFINITY; TIMED_EDITS], 1);
        for _ in 0..TIMED_RUNS {
            let mut editor = Editor::new(&input, stream, Builder::new(0.1).bounded(true))?;
            for least in &mut times {
                let before = editor.list.work();
                *least = least.min(timed(&mut editor, 1));
                most_work = most_work.max(editor.list.work() - before);
            }
            ensure!(editor.is_right(), "the bounded list gives a wrong answer");
        }
        times.sort_by(f64::total_cmp);
        let figures = [
            ("pass us", pass * 1e6),
            ("mean us", times.iter().sum::<f64>() * 1e6 / TIMED_EDITS as f64),
            ("99.99% us", times[TIMED_EDITS * 9999 / 10_000 - 1] * 1e6),
            ("pass / most work", LEN as f64 / most_work as f64),
        ];
        report.row(format!("{family}, {name}: bounded"), &figures);
    }
    Ok(())
}

/// The seconds that `count` edits take, each with a length query.
fn timed(editor: &mut Editor<'_>, count: usize) -> f64 {
    editor.aim();
    let edit = |_| {
        editor.edit();
        black_box(editor.list.lis_len());
    };
    once(|| (0..count).for_each(edit)).1
}
