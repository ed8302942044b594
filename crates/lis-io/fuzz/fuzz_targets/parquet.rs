//! Parquet: footers, page headers, levels, encodings and Arrow schemas.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lis_io_fuzz::read("a.parquet", bytes));
