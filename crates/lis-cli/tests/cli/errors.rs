//! Bad usage exits with 2 and bad input with 1, each naming its cause.

use crate::harness::{Folder, floats, npy};

#[test]
fn bad_usage() {
    let folder = Folder::new();
    folder.write("a.txt", "1\n2\n");
    let cases = [
        ("exact", "<FILE>"),
        ("exact --pattern sorted", "--n"),
        ("exact a.txt --pattern sorted --n 5", "cannot be used with"),
        ("exact --pattern sordid --n 5", "no pattern is named"),
        ("exact --pattern planted:7 --n 5", "planted:7"),
        ("exact --pattern sorted --n 2^63", "2^62"),
        ("exact --pattern sorted --n 1.5", "whole number"),
        ("exact --pattern sorted --n 5 --no-header", "do not apply"),
        ("exact a.txt --order up", "non-decreasing"),
        ("exact a.bin --dtype u7", "unknown type"),
        ("exact a.txt --threads 0", "--threads"),
        ("exact a.txt --witness - --json", "standard output"),
        ("estimate a.txt --confidence 1", "confidence"),
        ("estimate a.txt --confidence nan", "confidence"),
        ("estimate a.txt --lambda -0.5", "lambda"),
        ("estimate a.txt --within 0.9", "ratio"),
        ("estimate a.txt --budget 0", "at least one read"),
        ("estimate a.txt --budget 101%", "at most 100"),
        ("estimate --pattern sorted --n 50 --budget 1%", "comes to 0"),
        ("chains a.txt --epsilon -1", "epsilon"),
        ("completions dos", "bash"),
    ];
    cases.into_iter().for_each(|(line, cause)| folder.run(line).failed(2, cause));
}

#[test]
fn bad_input() {
    let folder = Folder::new();
    let whole = floats(&[1.0; 5000]);
    folder.write("a.npy", &whole);
    folder.write("cut.npy", &whole[..whole.len() - 1]);
    folder.write("two.npy", npy("[('id', '|u1'), ('at', '|u1')]", 1, &[1, 2]));
    let cases = [
        ("exact absent.csv", "absent.csv"),
        ("estimate cut.npy", "cut.npy: the file is cut off"),
        ("exact two.npy --column time", "the columns are \"id\", \"at\""),
        ("chains two.npy", "--column"),
        ("exact a.npy --no-header", "do not apply"),
        ("exact a.npy --witness nowhere/rows", "nowhere/rows"),
        ("estimate a.npy --io-budget 100", "too small"),
        ("estimate --pattern sorted --n 1e15 --budget 1%", "memory"),
        ("generate sorted --n 300 --dtype u8 --output b.npy", "too large"),
        ("generate sorted --n 3 --output b.xlsx", ".npy"),
    ];
    cases.into_iter().for_each(|(line, cause)| folder.run(line).failed(1, cause));
    folder.pipe(&whole[..999], "exact -").failed(1, "standard input: the file is cut off");
    folder.pipe(b"1\n2\n", "exact - -").failed(1, "only once");
}
