//! The public interface, held to brute force.

mod chains;
mod reference;
