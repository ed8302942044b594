//! A plan of pages that is fixed before any value is read.

use super::findings::Findings;
use super::planner::{Planner, Round};
use super::trials::Terms;
use super::weights::Weights;
use super::windows::Shape;
use crate::budget::Cost;
use crate::tuned::outcome::Outcome;
use crate::value::Value;
use lis_exact::Order;
use ptree::{Layout, Sample};
use std::ops::Range;

/// The survey takes a half of the budget, or down to a fifth where that is fewer windows than
/// this. Then descents are scarce, and only they follow a chain that bends.
const AMPLE_SURVEY: f64 = 1250.0;
const SURVEY_SHARE: (f64, f64) = (0.2, 0.5);

/// Its batches, as shares of it. Each is measured by a guide from those before it.
const BATCHES: [f64; 3] = [1.0 / 6.0, 1.0 / 3.0, 1.0 / 2.0];

/// Fewer descents than this show too little to be worth their pages; and fewer than the second
/// figure, if the layout claims a range for most pages, which guides as well as they do.
const LEAST_DESCENTS: (f64, f64) = (12.0, 128.0);

/// Without descents, a last batch takes this share of what is left. Single windows take the rest,
/// since they can stop exactly at the budget.
const LAST_BATCH: f64 = 0.8;

#[derive(Debug)]
pub(crate) struct Design {
    layout: Layout,
    round: Round,
    most_draws: u64,
}

impl Design {
    pub(crate) fn draw(layout: &Layout, limit: Cost, lambda: Option<f64>, seed: u64) -> Self {
        let mut planner = Planner::new(layout, limit, limit, lambda, seed);
        let mut round = planner.start_round();
        let most_draws = planner.survey_size(limit);
        let share = (most_draws as f64 * SURVEY_SHARE.1 * SURVEY_SHARE.1 / AMPLE_SURVEY)
            .clamp(SURVEY_SHARE.0, SURVEY_SHARE.1);
        for part in BATCHES {
            let count = (most_draws as f64 * share * part) as u64;
            let least = u64::from(round.batches.is_empty());
            planner.survey(&mut round, count.max(least));
        }
        let windows = round.batches.iter().flat_map(|batch| &batch.windows);
        let mut anchors: Vec<u64> =
            windows.map(|window| window.start.midpoint(window.end)).collect();
        anchors.sort_unstable();
        let (even, left) = (Weights::even(layout.len()), planner.left());
        let mut shape = planner.descents(&anchors, &even, lambda.unwrap_or(1.0), left);
        let has_page_claims = layout.claims().count() as u64 > layout.pages() / 2;
        let least = if has_page_claims { LEAST_DESCENTS.1 } else { LEAST_DESCENTS.0 };
        if planner.affordable(shape, &anchors, &even, left) < least {
            shape = Shape::flat(planner.survey_width);
            let count = planner.survey_size(left) as f64 * LAST_BATCH;
            planner.survey(&mut round, count as u64);
        }
        planner.probe(&mut round, shape, &anchors, &even, planner.left());
        Self { layout: layout.clone(), round, most_draws }
    }

    pub(crate) fn positions(&self) -> ptree::Plan {
        self.round.positions()
    }

    /// Each bound fails with probability at most `risk`.
    pub(crate) fn evaluate<V: Value>(
        &self,
        sample: &Sample<V>,
        order: Order,
        risk: f64,
        rows_in: impl Fn(Range<u64>) -> Option<u64> + Sync,
    ) -> Outcome {
        let terms = Terms { most_rounds: 1, most_draws: self.most_draws, risk };
        let mut findings = Findings::new::<V>(&self.layout, order, terms);
        findings.add(&self.round, sample, rows_in);
        Outcome { bounds: findings.bounds(), counts: findings.survey.counts, trace: findings.trace }
    }
}
