//! How large each adaptive round is, and when reading everything is the better buy.

use crate::budget::{self, Allowance, Cost};
use crate::error::Error;
use crate::settings::Settings;
use lis_exact::TAIL_BYTES;
use ptree::Layout;

/// Sampling this share of the values, or of the pages, takes about as long as half of a quick
/// exact pass.
const VALUES_WORTH_SAMPLING: u64 = 100;
const PAGES_WORTH_SAMPLING: u64 = 40;

/// The first round takes a 1024th of the input, within these limits: enough to show something, and
/// cheap enough to waste.
const FIRST_VALUES: (u64, u64) = (1 << 13, 1 << 17);
const FIRST_PAGES: (u64, u64) = (32, 1 << 10);

/// Each round is between these multiples of the last. Doubling bounds their number, and a forecast
/// from a small round is not trusted far.
const GROWTH: (f64, f64) = (2.0, 8.0);

/// Without a budget that covers it, a longer input is never read whole: it would take many minutes.
const LONGEST_WHOLE: u64 = 1 << 36;

/// Sizes are in pages of the mean size if there is a layout, and else in values.
pub(super) struct Schedule<'a> {
    layout: Option<&'a Layout>,
    n: u64,
    max_memory: u64,
    size: u64,
    spent: u64,
    /// The most that the stated budgets leave for sampling.
    allowed: u64,
    /// The same for rounds of pages, in each thing that is limited.
    limit: Cost,
    /// The most that is worth sampling, if the input may be read whole afterwards.
    worthwhile: Option<u64>,
}

impl<'a> Schedule<'a> {
    /// `None` if the input is best read whole at once.
    pub(super) fn new(
        settings: &Settings,
        n: u64,
        layout: Option<&'a Layout>,
    ) -> Result<Option<Self>, Error> {
        let unlimited = settings.budget.is_none() && settings.io_budget.is_none();
        let stated =
            if unlimited { Allowance::Whole } else { Allowance::new(settings, n, layout)? };
        let requests = budget::request_limit(settings, layout);
        let (layout, mut limit) = match stated {
            Allowance::Values(values) => (None, Cost { bytes: u64::MAX, requests, values }),
            Allowance::Pages(limit, layout) => (Some(layout), limit),
            Allowance::Whole if n <= budget::SMALL_INPUT => return Ok(None),
            Allowance::Whole => (layout, left_by_whole_pass(settings, n, layout, requests)),
        };
        let allowed = match layout {
            Some(layout) => {
                // Rounds of pages keep all that they have read.
                limit.values = limit
                    .values
                    .min(Allowance::Pages(limit, layout).reads_within(settings.max_memory));
                (limit.bytes / Allowance::page_bytes(layout))
                    .min(limit.values / n.div_ceil(layout.pages()))
            }
            None => limit.values.min(requests),
        };
        let (units, (least, most), share) = match layout {
            Some(layout) => (layout.pages(), FIRST_PAGES, PAGES_WORTH_SAMPLING),
            None => (n, FIRST_VALUES, VALUES_WORTH_SAMPLING),
        };
        let whole = matches!(stated, Allowance::Whole);
        let first = (units / 1024).clamp(least, most).min(units.div_ceil(8));
        if whole && first > allowed {
            return Ok(None);
        }
        let mut schedule = Self {
            layout,
            n,
            max_memory: settings.max_memory,
            size: first,
            spent: 0,
            allowed,
            limit,
            worthwhile: (whole && (n <= LONGEST_WHOLE || !unlimited)).then_some(units / share),
        };
        schedule.size = fill(first, allowed).max(1);
        schedule.round().check_memory(n, settings.max_memory)?;
        Ok(Some(schedule))
    }

    /// What the present round may read.
    pub(super) fn round(&self) -> Allowance<'a> {
        self.allowance(self.size)
    }

    /// The same as a cost. The last round of pages may use all that is left.
    pub(super) fn cost(&self) -> Cost {
        match self.round() {
            Allowance::Pages(..) if self.spent + self.size >= self.allowed => self.limit,
            Allowance::Pages(cost, _) => cost,
            _ => Cost { values: self.size, ..self.limit },
        }
    }

    pub(super) fn limit(&self) -> Cost {
        self.limit
    }

    /// A bound on the number of rounds, from the present one on.
    pub(super) fn most_rounds(&self) -> u32 {
        let fits = |doublings: &u32| {
            let size = self.size.saturating_mul(1 << doublings);
            size <= self.allowed && self.fits(size)
        };
        1 + (1..62).take_while(fits).count() as u32
    }

    /// Moves on to a round that should shrink the gap between the logarithms of the bounds by the
    /// factor `shortfall`, if the budgets allow one that is worth its cost. Its reads count `gain`
    /// times as much as the last.
    pub(super) fn advance(&mut self, shortfall: f64, gain: f64, upper: u64) -> bool {
        self.spent += self.size;
        // The gap falls as the root of the reads, and faster on pages, whose rounds are pooled. A
        // margin of a quarter saves a round.
        let again = if self.layout.is_some() { shortfall.sqrt() } else { shortfall };
        let growth = 1.25 * shortfall * again / gain;
        let limit = match self.worthwhile.filter(|_| self.may_read_whole(upper)) {
            Some(most) => match growth * self.size as f64 / most as f64 {
                ..1.0 => most,
                // A forecast from few reads is rough, and far too gloomy while a sparse chain is
                // yet unseen. So a little is spent on a better one.
                1.0..=6.0 => most / 3,
                _ => most / 8,
            },
            None => u64::MAX,
        };
        let left = limit.min(self.allowed).saturating_sub(self.spent);
        let mut size = fill((growth.clamp(GROWTH.0, GROWTH.1) * self.size as f64) as u64, left);
        while size > self.size && !self.fits(size) {
            size -= size.div_ceil(8);
        }
        let grows = size / 2 >= self.size;
        self.size = size;
        grows
    }

    /// Whether the budgets allow an exact pass, and the memory one with an LIS of `upper`.
    pub(super) fn may_read_whole(&self, upper: u64) -> bool {
        self.worthwhile.is_some() && upper.saturating_mul(TAIL_BYTES) <= self.max_memory
    }

    fn allowance(&self, size: u64) -> Allowance<'a> {
        self.layout.map_or(Allowance::Values(size), |layout| {
            let bytes = size.saturating_mul(Allowance::page_bytes(layout));
            Allowance::pages(layout, bytes, self.limit.requests, u64::MAX)
        })
    }

    /// Whether a round of this size fits the memory and is still a sample.
    fn fits(&self, size: u64) -> bool {
        size < self.layout.map_or(self.n, Layout::pages)
            && self.allowance(size).check_memory(self.n, self.max_memory).is_ok()
    }
}

/// `size`, or all that is `left` if no larger round could follow it.
fn fill(size: u64, left: u64) -> u64 {
    if size > left / 3 { left } else { size }
}

/// What the stated budgets leave over when they have paid for the whole input.
fn left_by_whole_pass(settings: &Settings, n: u64, layout: Option<&Layout>, requests: u64) -> Cost {
    let bytes = settings.io_budget.zip(layout).map(|(budget, layout)| budget - layout.bytes());
    let values = settings.budget.map_or(u64::MAX, |budget| budget - n);
    Cost { bytes: bytes.unwrap_or(u64::MAX), requests, values }
}
