//! Values that start over: dates without a year at New Year, and times without a date at midnight.

/// Follows a column round its period. Each value is put in the turn of the one before it, or in the
/// next or the last turn if it lies just across the boundary.
#[derive(Clone, Debug)]
pub(super) struct Cycle {
    period: i128,
    /// +1 or -1 if the first values moved round in small steps, mostly this way. Otherwise, as in a
    /// list of birthdays, it is 0 and all values stay in one turn.
    direction: i128,
    last: Option<i128>,
    turns: i128,
    /// Whether a value was put in another turn than the one before it.
    pub(super) has_turned: bool,
    /// Whether a value fell by more than half the period and was left there.
    pub(super) has_fallen: bool,
}

impl Cycle {
    /// A cycle that is only watched, and leaves every value as it is.
    pub(super) fn watched(period: i128) -> Self {
        Self { period, direction: 0, last: None, turns: 0, has_turned: false, has_fallen: false }
    }

    /// A cycle that is followed if its `first` values move round in small steps.
    pub(super) fn followed(period: i128, first: &[i128]) -> Self {
        let cycle = Self::watched(period);
        let steps: Vec<i128> =
            first.windows(2).map(|pair| cycle.shortest(pair[1] - pair[0])).collect();
        let small = steps.iter().filter(|&&step| cycle.is_small(step)).count();
        let rises = steps.iter().map(|step| step.signum()).sum::<i128>() >= 0;
        let direction = i128::from(10 * small >= 9 * steps.len()) * if rises { 1 } else { -1 };
        Self { direction, ..cycle }
    }

    /// Whether [`Self::place`] may change a value.
    pub(super) fn is_followed(&self) -> bool {
        self.direction != 0
    }

    /// The next value, counted from the start of the first value's turn.
    pub(super) fn place(&mut self, value: i128) -> i128 {
        let step = value - self.last.replace(value).unwrap_or(value);
        let round = self.shortest(step);
        // A step against the direction is a late entry: it goes back to a turn that was left, or is
        // very short.
        let is_likely =
            round.signum() == self.direction || self.turns != 0 || round.abs() < self.period / 100;
        if round != step && self.is_followed() && self.is_small(round) && is_likely {
            (self.turns, self.has_turned) = (self.turns + round.signum(), true);
        } else {
            self.has_fallen |= round > step;
        }
        value + self.turns * self.period
    }

    fn is_small(&self, step: i128) -> bool {
        step.abs() <= self.period / 3
    }

    /// The same step by the shorter way round.
    fn shortest(&self, step: i128) -> i128 {
        if 2 * step.abs() > self.period { step - step.signum() * self.period } else { step }
    }
}
