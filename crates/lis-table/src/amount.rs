//! A budget as a number of things, or as a share of those there are.

/// How much may be read: `Amount::from(5_000)`, or `Amount::share(1, 100)` for 1%.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Amount(Form);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    Count(u64),
    Share { numerator: u64, denominator: u128 },
}

impl Amount {
    /// `numerator / denominator` of the input. A share above 1 counts as all of it.
    pub fn share(numerator: u64, denominator: u128) -> Self {
        let denominator = denominator.max(numerator.into()).max(1);
        Self(Form::Share { numerator, denominator })
    }

    /// How many things this is out of `whole`, rounded down.
    pub fn of(self, whole: u64) -> u64 {
        match self.0 {
            Form::Count(count) => count,
            Form::Share { numerator, denominator } => {
                (u128::from(whole) * u128::from(numerator) / denominator) as u64
            }
        }
    }

    /// Whether this is less than all of any input.
    pub(crate) fn is_part(self) -> bool {
        matches!(self.0, Form::Share { .. }) && self.of(1) == 0
    }
}

impl From<u64> for Amount {
    fn from(count: u64) -> Self {
        Self(Form::Count(count))
    }
}
