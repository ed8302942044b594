//! Delimited text, logs and JSON Lines, with their numbers, dates and units.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The extension guides the guess at the layout.
    let names = ["a.csv", "a.log", "a.jsonl", "a.txt"];
    lis_io_fuzz::read(names[bytes.len() % names.len()], bytes);
});
