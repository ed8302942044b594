//! Which files of a folder are read, and in what order. With the feature `remote`, each case is also
//! tried as a prefix.

mod delta;
mod litter;
mod order;
mod outputs;
mod tree;
