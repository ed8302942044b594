//! Why no estimate could be made.

/// A parameter out of range, a plan that cannot be carried out, or a source that failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The confidence is not strictly between 0 and 1.
    #[error("the confidence must be above 0 and below 1, not {0}")]
    Confidence(f64),
    /// λ is not in (0, 1].
    #[error("lambda, the least share in order, must be above 0 and at most 1, not {0}")]
    Lambda(f64),
    /// The ratio asked of `upper / lower` is below 1 or not finite.
    #[error("the ratio of the upper to the lower bound must be at least 1 and finite, not {0}")]
    Ratio(f64),
    /// The budget allows nothing to be read.
    #[error("the budget must allow at least one read")]
    ZeroBudget,
    /// The budget in bytes does not cover what must be read.
    #[error("an I/O budget of {budget} bytes is too small: this run needs {needed}")]
    #[non_exhaustive]
    IoBudget {
        /// The stated budget.
        budget: u64,
        /// The bytes needed.
        needed: u64,
    },
    /// The sequence has more than 2^62 positions.
    #[error("a sequence may have at most 2^62 values, not {0}")]
    TooLong(u64),
    /// The sample would not fit in the memory allowed.
    #[error(
        "a plan of {reads} reads needs about {:.1} MiB of memory and the limit is {:.1} MiB; \
         raise the limit, or give the tuned method a smaller budget",
        *bytes as f64 / 1_048_576.0,
        *limit as f64 / 1_048_576.0
    )]
    #[non_exhaustive]
    Memory {
        /// The reads planned.
        reads: u64,
        /// The memory they need.
        bytes: u64,
        /// The limit in force.
        limit: u64,
    },
    /// Adaptive rounds were asked for where one fixed plan is needed.
    #[error(
        "a target ratio, a share to decide on or a number of rounds takes adaptive rounds, \
         so it cannot be used with {0}"
    )]
    Adaptive(&'static str),
    /// The sample or the source does not belong to the plan.
    #[error("the plan was made for other positions or another length")]
    Mismatch,
    /// A constant of the paper's algorithms is out of range.
    #[error("among the paper's constants, {0}")]
    Constant(&'static str),
    /// The paper's method needs more reads than the budget allows.
    #[error(
        "the paper's method needs about {needed} reads here and the budget is {budget}; \
         raise the budget or use the tuned method"
    )]
    #[non_exhaustive]
    Budget {
        /// The stated budget.
        budget: u64,
        /// The reads expected, or those of the tree that was drawn.
        needed: u64,
    },
    /// The paper's method would read this many values, which is all of them.
    #[error(
        "with this lambda and these constants the paper's method would read all {0} values; \
         raise lambda, state a budget that covers them, or use the tuned method"
    )]
    WholeInput(u64),
    /// The blocks given to Block-LIS are not a range of the source.
    #[error("blocks {start}..{end} are not a range of a source of {len}")]
    #[non_exhaustive]
    Blocks {
        /// The first block asked for.
        start: u64,
        /// The block after the last.
        end: u64,
        /// The source's length.
        len: u64,
    },
    /// Genuine-LIS was given more elements than it can index.
    #[error("Genuine-LIS takes at most {max} elements, not {0}", max = dynlis::MAX_LEN)]
    TooManyElements(usize),
    /// A precision tree could not be built, or was asked for more than it has.
    #[error(transparent)]
    Tree(#[from] ptree::TreeError),
    /// The source could not be read.
    #[error(transparent)]
    Gather(#[from] ptree::GatherError),
    /// The share to decide on is not in [0, 1].
    #[error("the share in order to decide on must be from 0 to 1, not {0}")]
    Share(f64),
    /// No adaptive round is allowed.
    #[error("there must be at least one round")]
    ZeroRounds,
    /// The exact pass stopped, because its tails outgrew this many bytes.
    #[error(
        "the exact answer takes {} bytes for each value of the LIS, which passes the memory limit \
         of {:.1} MiB; raise the limit, or give a budget that is less than the input",
        lis_exact::TAIL_BYTES,
        *.0 as f64 / 1_048_576.0
    )]
    LisTooLong(u64),
    /// No part holds the value at this position of the plan.
    #[error("a part of the plan is missing: no part holds the value at position {0}")]
    MissingPart(u64),
    /// A part's values were gathered for another plan.
    #[error("the values of the part {start}..{end} were gathered for another plan")]
    #[non_exhaustive]
    ForeignPart {
        /// The first position that the part covers.
        start: u64,
        /// The position after its last.
        end: u64,
    },
    /// Two parts hold different values at this position.
    #[error("two parts hold different values at position {0}; the input may have changed")]
    ConflictingParts(u64),
    /// The budget of requests does not cover what must be read.
    #[error("a budget of {budget} requests is too small: this run needs {needed}")]
    #[non_exhaustive]
    RequestBudget {
        /// The stated budget.
        budget: u64,
        /// The separate reads needed.
        needed: u64,
    },
}
