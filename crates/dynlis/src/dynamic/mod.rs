//! A list under edits that always knows a nearly longest chain.
//!
//! Each layer uses only those below it:
//!
//! ```text
//! builder, edits, ranges, saved, traits   the public calls of `DynLis`
//! list                                    `DynLis` itself: the elements and a tracker
//! tracker: amortised | bounded            keeps the contract, by choosing among the methods
//! locality, rebuild                       a helper for each of those two
//! methods: witness, levels, cursor        three ways to know a chain under edits
//! elements, cost                          the values with their order; the price of each operation
//! storage                                 containers that know nothing of chains
//! ```
//!
//! | Word | Meaning |
//! |---|---|
//! | element | A value in the list. Its *id* stays the same while edits change its *index*. |
//! | height | The length of a longest chain. |
//! | level | Of an element: the length of the longest chain that ends in it. |
//! | tails | For each length, the element with the best value that ends a chain so long. |
//! | contract | `upper − lower ≤ ε · lower`, for a chain of `lower` elements and a bound `upper`. |
//! | slack | `ε · lower`, rounded down. |
//! | headroom | How many more edits, of any kind, are sure to leave the contract intact. |
//! | edit | One insertion or removal. A *call* makes any number of them; `replace` makes two. |
//! | rebuild | Solving the whole list again. |
//! | step | The unit of work: a rebuild takes one per element. |

mod amortised;
mod bounded;
mod builder;
mod cost;
mod edits;
mod elements;
mod iter;
mod list;
mod locality;
mod methods;
mod ranges;
mod rebuild;
#[cfg(feature = "serde")]
mod saved;
mod storage;
#[cfg(test)]
mod tests;
mod tracker;
mod traits;

pub use builder::Builder;
pub use iter::Iter;
pub use list::DynLis;
