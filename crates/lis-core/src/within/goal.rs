//! What adaptive rounds are for, and how far they still are from it.

use crate::bounds::Bounds;
use crate::settings::Settings;
use libm::log;

#[derive(Clone, Copy, Debug)]
pub(super) struct Goal {
    /// The ratio of the bounds that is good enough.
    within: Option<f64>,
    /// The share of the values present that the LIS must be shown to reach, or to miss.
    decide: Option<f64>,
}

impl Goal {
    pub(super) fn of(settings: &Settings) -> Option<Self> {
        let goal = Self { within: settings.within, decide: settings.decide };
        goal.within.or(goal.decide).map(|_| goal)
    }

    /// `None` once the goal is met. Until then, by what factor the gap between the logarithms of
    /// the bounds must shrink.
    pub(super) fn shortfall(self, length: Bounds, present: Option<Bounds>) -> Option<f64> {
        let gap = log(length.ratio());
        let for_ratio =
            self.within.filter(|&ratio| length.ratio() > ratio).map(|ratio| gap / log(ratio));
        let for_share = self.decide.zip(present).and_then(|(share, present)| {
            let [least, likely, most] =
                [present.lower, present.estimate, present.upper].map(|count| share * count as f64);
            if length.lower as f64 >= most || (length.upper as f64) < least {
                return None;
            }
            // Only the bound on the side of the threshold has to move, from its distance to the
            // estimate down to the threshold's.
            let [lower, estimate, upper] =
                [length.lower, length.estimate, length.upper].map(|x| x.max(1) as f64);
            let margin = if estimate >= likely {
                estimate / lower * most / likely
            } else {
                upper / estimate * likely / least
            };
            let shortfall = log(margin) / log(estimate / likely).abs();
            Some(if shortfall.is_nan() { f64::INFINITY } else { shortfall })
        });
        for_ratio.into_iter().chain(for_share).reduce(f64::max)
    }
}
