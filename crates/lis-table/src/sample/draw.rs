//! A sample of each column, in one plan or in rounds.

use super::watched::{Cell, Watched};
use super::{coarse, gathered};
use crate::error::Result;
use crate::input::{Keyed, Keys};
use crate::report::Finding;
use crate::run::Run;
use crate::scene::Scene;
use lis_core::{Estimate, Estimator, Method, Order, Picture};

/// The rounds in which a file's budget is spent unless the caller says otherwise. Later rounds read
/// where the earlier ones left doubt; each also takes a share of the risk and, remotely, a round trip.
const FILE_ROUNDS: u32 = 3;

pub(crate) struct Sampled {
    pub(crate) findings: Vec<Finding>,
    /// Whether the rounds for a target ended by reading everything.
    pub(crate) exact: bool,
    /// Whether different values may have shared a key.
    pub(crate) coarse_keys: bool,
    /// Whether the sample was drawn in rounds that worked towards the estimator's target.
    pub(crate) in_rounds: bool,
}

/// Samples each column under `settings`, or gives `None` if that would read every value.
pub(crate) fn draw(
    run: &mut Run,
    columns: &mut [Box<dyn Keyed>],
    settings: &Estimator,
) -> Result<Option<Sampled>> {
    let coarse_keys = columns.iter().any(|column| column.keys() == Keys::Coarse);
    // Rounds follow one chain, so they serve neither two directions nor the two orders of coarse keys.
    let in_rounds = columns.len() == 1 && !coarse_keys;
    let settings = match in_rounds {
        true => with_default_rounds(settings.clone(), &*columns[0]),
        false => settings.clone().without_rounds(),
    };
    let mut reads_everything = true;
    for column in columns.iter() {
        reads_everything &= settings.reads_everything(&**column)?;
    }
    if reads_everything {
        return Ok(None);
    }
    let orders = run.orders(columns.len());
    let (mut findings, mut exact) = (Vec::new(), in_rounds);
    for column in columns {
        run.monitor().stage("planning")?;
        let (finding, is_exact) = match column.keys() {
            Keys::Coarse => of_coarse_keys(run, &mut **column, &settings, &orders)?,
            Keys::Floats => of_exact_keys::<f64>(run, &**column, &settings, &orders)?,
            _ if column.dense().is_some() => {
                of_exact_keys::<u64>(run, &**column, &settings, &orders)?
            }
            _ => of_exact_keys::<Option<u64>>(run, &**column, &settings, &orders)?,
        };
        if let (Some(scene), Some(_)) = (&mut run.scene, finding.rows) {
            scene.spread_over_rows(column.len(), finding.n);
        }
        run.notes.extend(column.notes());
        exact &= is_exact;
        findings.push(finding);
    }
    Ok(Some(Sampled { findings, exact, coarse_keys, in_rounds }))
}

fn with_default_rounds(settings: Estimator, column: &dyn Keyed) -> Estimator {
    let has_target = settings.get_within().or(settings.get_decide()).is_some();
    let is_chosen = has_target || settings.get_rounds().is_some();
    // A budget of values alone spreads single reads over the file, which rounds do not improve.
    let reads_pages = column.layout().is_some()
        && (settings.get_budget().is_none() || settings.get_io_budget().is_some());
    let gains = reads_pages && settings.get_method() == Method::Tuned;
    if gains && !is_chosen { settings.rounds(FILE_ROUNDS) } else { settings }
}

/// The finding, and whether it is exact.
fn of_exact_keys<C: Cell>(
    run: &mut Run,
    column: &dyn Keyed,
    settings: &Estimator,
    orders: &[Order],
) -> Result<(Finding, bool)> {
    let watched = Watched::<C>::new(column, run.monitor());
    let estimates = match orders {
        [_] if run.question.plot => {
            let (estimate, picture) = settings.explain(&watched)?;
            run.scene = Some(scene(column, picture));
            vec![estimate]
        }
        [_] => vec![settings.estimate(&watched)?],
        _ => {
            let plan = settings.plan_for(&watched)?;
            let sample = plan.gather(&watched)?;
            let evaluate = |&order: &Order| {
                gathered::evaluate(&settings.clone().order(order), column, &plan, &sample)
            };
            orders.iter().map(evaluate).collect::<Result<_>>()?
        }
    };
    Ok(conclude(run, &watched, estimates))
}

fn of_coarse_keys(
    run: &mut Run,
    column: &mut dyn Keyed,
    settings: &Estimator,
    orders: &[Order],
) -> Result<(Finding, bool)> {
    let bytes_before = run.bytes_read();
    let fit = coarse::fit(column, settings)?;
    run.reads += fit.reads;
    let mut settings = settings.clone();
    if let Some(values) = settings.get_budget() {
        settings = settings.budget(values - fit.reads);
    }
    if let Some(bytes) = settings.get_io_budget() {
        settings = settings.io_budget(bytes.saturating_sub(run.bytes_read() - bytes_before));
    }
    let watched = Watched::<Option<u64>>::new(column, run.monitor());
    let plan = settings.plan_for(&watched)?;
    let sample = plan.gather(&watched)?;
    if run.question.plot {
        run.scene = Some(scene(column, settings.explain_sample(&plan, &sample)?.1));
    }
    let evaluate = |&order: &Order| {
        coarse::evaluate(&settings.clone().order(order), column, &plan, &sample, &fit)
    };
    Ok(conclude(run, &watched, orders.iter().map(evaluate).collect::<Result<_>>()?))
}

fn conclude<C: Cell>(
    run: &mut Run,
    watched: &Watched<C>,
    estimates: Vec<Estimate>,
) -> (Finding, bool) {
    run.reads += watched.rows_read();
    run.counters.clone_from(&estimates[0].counters);
    (watched.finding(&estimates), estimates[0].exact)
}

fn scene<C: Cell>(column: &dyn Keyed, picture: Picture<C>) -> Scene {
    Scene::new(picture, |points| {
        column.values_of(&points.iter().filter_map(|point| point.1.ordinal()).collect::<Vec<_>>())
    })
}
