//! The public interface, held to brute force.

mod chains;
mod edits;
mod interface;
mod memory;
mod reference;
