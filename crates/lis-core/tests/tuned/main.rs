//! The tuned method, as a caller sees it.

mod accuracy;
mod coverage;
mod errors;
mod files;
mod genuine;
mod pictures;
mod reads;
mod rounds;
mod sources;
mod values;
