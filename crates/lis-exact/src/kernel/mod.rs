//! Patience sorting of one chunk of values, by whichever kernel suits it.
//!
//! Patience sorting keeps the *tails*: the tail in *slot* `k` is the least value that ends a chain
//! of `k + 1` values. Each value replaces the first tail that it may not follow, and that slot plus
//! one is its *rank*. A *kernel* is one way of finding those slots. Each is fast on one kind of
//! input, notices when the input is of another kind, and leaves the rest to the next.
//!
//! | Word | Meaning here |
//! |---|---|
//! | chunk | up to [`CHUNK`] consecutive values, placed by one call |
//! | lane | a value as a 32-bit or 64-bit signed integer, which fills one lane of a vector |
//! | threshold | a value, plus 1 if ties are allowed: it may follow the tails less than that |
//! | frame | consecutive tails that are held in vector registers |
//! | batch | values that are all searched for before any of them is stored |
//! | push | a step up one slot, because an earlier value of the batch took the one found |
//! | reach | the slots between which a chunk's values can land |
//!
//! Start reading at `ladder`, which chooses among the kernels: `at_once`, `follow`, `frame`,
//! `scattered`, `split` and `crowded`. No tuned constant can change a result; `cargo xtask bench
//! exact` shows what each does to the speed.

mod at_once;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx512;
mod chunk;
mod crowded;
mod engine;
mod extremes;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod features;
mod follow;
mod frame;
mod ladder;
mod locate;
mod portable;
mod row;
mod scattered;
mod short;
mod simd;
mod split;
mod tails;

pub(crate) use chunk::{CHUNK, Chunk, Kernel};
pub use engine::Backend;
pub(crate) use engine::{Engine, Entry};
pub(crate) use extremes::extremes;
pub(crate) use ladder::Ladder;
pub(crate) use short::SHORT;
pub(crate) use tails::Tails;
