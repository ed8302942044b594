//! The tails of one column in one order, in the form that its type allows.

use lis_core::{Bounds, OnePass};
use lis_exact::{Order, Stream, TAIL_BYTES};
use lis_io::{Number, Values};

/// What the allocator adds to a small block.
pub(super) const BLOCK_BYTES: usize = 24;

/// With less memory than this for its tails, a column does without the vector kernels, whose
/// buffers would take more than the tails. That happens in a table of thousands of columns.
const LEAST_FOR_KERNELS: u64 = 64 << 10;

/// The memory for the tails of one column in one order.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    /// An even share of the limit.
    pub(super) share: u64,
    /// Whether the tails are thinned to their share. If not, they may use what others leave.
    pub(super) thins: bool,
}

impl Allowance {
    /// The bytes past which the tails are thinned.
    pub(super) fn most(self) -> u64 {
        if self.thins { self.share } else { u64::MAX }
    }
}

pub(super) enum Piles {
    /// Codes, in the vector kernels.
    Fast(Box<Stream<u64>>),
    /// Codes that may have outgrown their memory.
    Thin(Box<OnePass<u64>>),
    Numbers(Box<OnePass<Number>>),
    Instants(Box<OnePass<i128>>),
    Strings(Box<OnePass<Box<[u8]>>>),
}

impl Piles {
    pub(super) fn is_for_codes(&self) -> bool {
        matches!(self, Self::Fast(_) | Self::Thin(_))
    }

    /// The piles that carry on from `pass`, in the kernels if that loses nothing.
    pub(super) fn of_codes(pass: OnePass<u64>, order: Order, allowance: Allowance) -> Self {
        if pass.is_thinned() || allowance.share < LEAST_FOR_KERNELS {
            return Self::Thin(Box::new(pass));
        }
        let mut stream = Box::new(Stream::new(order));
        stream.extend(&pass.kept().copied().collect::<Vec<u64>>());
        Self::Fast(stream)
    }

    /// The piles that carry on from `pass`, with `kept` in place of its codes. Those are of a type
    /// that has no codes.
    pub(super) fn of_values(pass: OnePass<u64>, kept: Values) -> Self {
        match kept {
            Values::Numbers(kept) => {
                Self::Numbers(Box::new(replace_kept(pass, kept).heap_bytes(Number::heap_bytes)))
            }
            Values::Instants(kept) => Self::Instants(Box::new(replace_kept(pass, kept))),
            Values::Strings(kept) => {
                let pass = replace_kept(pass, kept.iter().map(Box::<[u8]>::from).collect());
                Self::Strings(Box::new(pass.heap_bytes(|string| string.len() + BLOCK_BYTES)))
            }
            _ => unreachable!("the other types have codes"),
        }
    }

    /// The codes that are kept, for piles that hold codes.
    pub(super) fn into_codes(self, order: Order, max_memory: u64) -> OnePass<u64> {
        match self {
            Self::Fast(stream) => OnePass::resume(order, max_memory, stream.into_tails()),
            Self::Thin(pass) => *pass,
            _ => unreachable!("only piles of codes change their type"),
        }
    }

    pub(super) fn extend_codes(&mut self, codes: &[u64]) {
        match self {
            Self::Fast(stream) => stream.extend(codes),
            Self::Thin(pass) => pass.extend(codes.iter().copied()),
            _ => unreachable!("codes go to piles of codes"),
        }
    }

    pub(super) fn extend(&mut self, values: &Values) {
        match (self, values) {
            (Self::Numbers(pass), Values::Numbers(all)) => pass.extend(all.iter().cloned()),
            (Self::Instants(pass), Values::Instants(all)) => pass.extend(all.iter().copied()),
            (Self::Strings(pass), Values::Strings(all)) => pass.extend(all.iter().map(Box::from)),
            _ => unreachable!("values go to piles of their type"),
        }
    }

    /// Certain bounds on the length, which are equal unless the tails were thinned, and the bytes
    /// that the tails take.
    pub(super) fn size(&self) -> (Bounds, u64) {
        fn of<T>(pass: &OnePass<T>) -> (Bounds, u64) {
            let (lower, upper) = (pass.lower(), pass.upper());
            (Bounds::new(lower, lower.midpoint(upper), upper), pass.memory())
        }
        match self {
            Self::Fast(stream) => {
                (Bounds::exact(stream.len() as u64), stream.len() as u64 * TAIL_BYTES)
            }
            Self::Thin(pass) => of(pass),
            Self::Numbers(pass) => of(pass),
            Self::Instants(pass) => of(pass),
            Self::Strings(pass) => of(pass),
        }
    }
}

pub(super) fn replace_kept<T>(pass: OnePass<u64>, kept: Vec<T>) -> OnePass<T> {
    let mut kept = kept.into_iter();
    pass.map(|_| kept.next().expect("a cast keeps every value"))
}
