//! The frames of compressed text, and zip archives.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lis_io_fuzz::read("a.csv.zip", bytes));
