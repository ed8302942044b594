//! Which way to read a column for bounds: a sample, or all of it where a sample cannot be drawn,
//! would not be smaller, or has missed its target.

use crate::amount::Amount;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::figures::size;
use crate::input::{Input, Keyed};
use crate::pass::{self, PastMemory};
use crate::report::{Finding, Reading, widest_ratio};
use crate::run::Run;
use crate::sample::{self, Sampled};
use crate::whole;
use lis_core::{Bounds, Estimator, Method};
use lis_exact::TAIL_BYTES;

/// A pass over this much text takes a noticeable part of a second, and 1% of it is enough pages for
/// close bounds.
pub(crate) const LARGE_TEXT: u64 = 256 << 20;

/// With no budget, a longer pattern is never read whole: that would take minutes.
const LONGEST_WHOLE_PATTERN: u64 = 1 << 36;

/// Bounds that are further apart than this ratio tell little.
const SHOWS_NOTHING: f64 = 2.0;

/// A sample that reads more than one part in this many of its files saves little.
const DEAR_SAMPLE: u64 = 10;

type Found = (Vec<Finding>, Reading);

/// With `samples_text`, local text is sampled even if no budget asks for that.
pub(crate) fn find(run: &mut Run, samples_text: bool) -> Result<Found> {
    if let Some(reason) = run.needs_every_row() {
        return in_one_pass(run, reason);
    }
    if run.input.is_text() {
        return of_text(run, samples_text);
    }
    let Some(mut columns) = run.keyed()? else {
        let is_pipe = run.input.files().is_some() && run.input.size().is_none();
        let reason = if is_pipe { "it is a pipe" } else { "no one type holds all its values" };
        return in_one_pass(run, reason);
    };
    match from_sample(run, &mut columns, Budget::of(run)) {
        Ok(Some(found)) => return Ok(found),
        Ok(None) => {}
        Err(Error::Estimator(lis_core::Error::IoBudget { budget, needed, .. })) => {
            let least =
                columns.iter().filter_map(|column| run.estimator.least_io_budget(&**column));
            let useful = least.fold(0, u64::saturating_add).max(needed);
            let advice = columns.iter().find_map(|column| column.advice());
            return Err(Error::SmallBudget { budget, useful, advice });
        }
        Err(error) => return in_one_pass(run, &needs_pass(error)?),
    }
    if !Budget::of(run).is_stated() {
        run.notes.extend(columns.iter().filter_map(|column| column.advice()));
    }
    Ok((whole::measure(run, whole::only_exact(columns), PastMemory::Thin)?, Reading::Whole))
}

fn of_text(run: &mut Run, samples_text: bool) -> Result<Found> {
    let (budget, Some(file_size)) = (Budget::of(run), run.input.size()) else {
        return in_one_pass(run, "it is a pipe");
    };
    let binds = |amount: &Amount| amount.of(file_size) < file_size;
    let is_limited = budget.values.iter().chain(&budget.bytes).any(binds);
    let is_wanted = samples_text || run.question.sample || run.input.is_remote();
    if !is_limited && (budget.is_stated() || !is_wanted) {
        if file_size >= LARGE_TEXT && !budget.is_stated() {
            let advice = "all of it is being read; if it is not compressed, --sample reads 1%";
            run.monitor().advise(&format!("this is {} of text, and {advice}", size(file_size)));
        }
        return in_one_pass(run, "text is read in full unless --sample is given");
    }
    if run.estimator.get_method() != Method::Tuned {
        return in_one_pass(run, "only the tuned method samples text");
    }
    let sampled = sample::text_columns(run).and_then(|mut columns| {
        match sample::in_bytes(run, budget, &columns, file_size)? {
            Some(budget) => from_sample(run, &mut columns, budget),
            None => Ok(None),
        }
    });
    let reason = match sampled {
        Ok(Some(found)) => return Ok(found),
        Ok(None) => "a sample would not do better".to_owned(),
        Err(Error::Estimator(lis_core::Error::IoBudget { needed, .. })) => {
            format!("the least sample takes {}", size(needed))
        }
        Err(error) => needs_pass(error)?,
    };
    if file_size >= LARGE_TEXT && !is_limited {
        run.monitor().advise(&format!("all {} are being read: {reason}", size(file_size)));
    }
    in_one_pass(run, &reason)
}

/// Why a sample gave way to a full pass, or the error if it was of another kind.
fn needs_pass(error: Error) -> Result<String> {
    match error.input_cause() {
        Some(lis_io::Error::NeedsPass(reason)) => Ok(reason.clone()),
        _ => Err(error),
    }
}

fn in_one_pass(run: &mut Run, reason: &str) -> Result<Found> {
    let cap = Budget::of(run).cap(run.input.size(), reason)?;
    Ok((pass::measure(run, PastMemory::Thin, &cap)?, Reading::Pass(reason.to_owned())))
}

/// `None` if the input is better read whole.
pub(crate) fn from_sample(
    run: &mut Run,
    columns: &mut [Box<dyn Keyed>],
    budget: Budget,
) -> Result<Option<Found>> {
    let settings = within_requests(run);
    let Some(mut settings) = budget.share_out(&settings, columns, run.input.size())? else {
        return Ok(None);
    };
    // A pass in a file's own pieces is several times faster than the estimator's over a source.
    let is_pattern = matches!(run.input, Input::Pattern(_));
    let ends_here = !is_pattern && (run.input.is_text() || !budget.is_stated());
    if ends_here {
        settings = settings.stop_before_exact();
    }
    let Some(sampled) = sample::draw(run, columns, &settings)? else { return Ok(None) };
    let must_stop = budget.is_stated()
        || run.estimator.get_stop_before_exact()
        || run.estimator.get_request_budget().is_some()
        || (is_pattern && columns[0].len() > LONGEST_WHOLE_PATTERN);
    if !must_stop && is_worth_reading_all(run, &sampled) {
        run.scene = None;
        return Ok(None);
    }
    let Sampled { findings, exact, coarse_keys, .. } = sampled;
    let is_wide = widest_ratio(&findings) > SHOWS_NOTHING;
    let least = columns.iter().filter_map(|column| settings.least_io_budget(&**column)).max();
    let is_short = |least: &u64| settings.get_io_budget().is_some_and(|bytes| bytes < *least);
    let useful_budget = least.filter(|least| is_wide && is_short(least));
    let useful_budget = useful_budget.map(|bytes| bytes.saturating_mul(columns.len() as u64));
    if is_wide || run.bytes_read() > run.input.size().unwrap_or(u64::MAX) / DEAR_SAMPLE {
        run.notes.extend(columns.iter().filter_map(|column| column.advice()));
    }
    let reading =
        if exact { Reading::Whole } else { Reading::Sample { coarse_keys, useful_budget } };
    Ok(Some((findings, reading)))
}

/// The run's settings, less the requests that opening the input has taken.
fn within_requests(run: &Run) -> Estimator {
    let made = run.input.files().map_or(0, |files| files.meter().first_attempts());
    match run.estimator.get_request_budget() {
        Some(most) => run.estimator.clone().request_budget(most.saturating_sub(made).max(1)),
        None => run.estimator.clone(),
    }
}

/// Whether a sample has missed its target, and reading everything would meet it.
fn is_worth_reading_all(run: &Run, sampled: &Sampled) -> bool {
    let Sampled { findings, in_rounds, .. } = sampled;
    let too_wide = run.estimator.get_within().is_some_and(|ratio| widest_ratio(findings) > ratio);
    let undecided =
        run.estimator.get_decide().is_some_and(|min| findings[0].reaches(min).is_none());
    // Each of a scan's two ends may hold the tails of a whole longest subsequence. A pass over a
    // stream thins its tails instead.
    let fits = |bounds: &Bounds| bounds.upper.saturating_mul(2 * TAIL_BYTES) <= run.max_memory;
    let is_scan = *in_rounds && !run.input.is_text();
    (too_wide || undecided) && (!is_scan || findings.iter().flat_map(Finding::bounds).all(fits))
}
