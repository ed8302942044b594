//! NumPy headers and types.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lis_io_fuzz::read("a.npy", bytes));
