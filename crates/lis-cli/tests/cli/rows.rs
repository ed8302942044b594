//! The commands that name rows, and the files that they write.

use crate::harness::{Folder, Run, floats};
use serde_json::json;
use std::fs::File;

#[test]
fn witness_and_outliers_split_the_rows_that_have_values() {
    let folder = Folder::new();
    let cases = [
        ("7 8 1 2 3", "2 3 4", "0 1"),
        ("2 3 1", "0 1", "2"),
        ("NaN 4", "1", ""),
        ("NaN 1 NaN NaN 9 2 NaN 3 NaN", "1 5 7", "4"),
        ("", "", ""),
    ];
    for (text, witness, outliers) in cases {
        let values: Vec<f64> = text.split_whitespace().map(|word| word.parse().unwrap()).collect();
        folder.write("a.npy", floats(&values));
        folder.write("a.txt", text.replace(' ', "\n"));
        for file in ["a.npy", "a.txt"] {
            let exact = folder.json(&format!("exact {file} --witness in --outliers out"));
            let written = ["in", "out"].map(|name| folder.read(name).trim().replace('\n', " "));
            assert_eq!(written, [witness, outliers], "{text} in {file}");
            assert_eq!(exact["lis"], witness.split_whitespace().count());
        }
    }
}

#[test]
fn rows_on_standard_output_push_the_summary_aside() {
    let run =
        Folder::new().pipe(b"pear\napple\nfig\n", "exact - --no-header --witness -").succeeded();
    assert_eq!(run.stdout, "1\n2\n");
    assert!(run.stderr.contains("2 of 3 values"), "{run:?}");
}

#[test]
fn chains_are_disjoint_sorted_and_skip_missing_rows() {
    let folder = Folder::new();
    folder.write("a.npy", floats(&[10.0, 11.0, f64::NAN, 1.0, 12.0, 2.0, 0.0]));
    let split = folder.json("chains a.npy --epsilon 0 --output rows");
    assert_eq!(split["chains"], json!([[0, 1, 4], [3, 5], [6]]));
    assert_eq!(folder.read("rows"), "0 1 4\n3 5\n6\n");
    let long = folder.json("chains a.npy --epsilon 0 --min-len 2");
    assert_eq!(json!([long["lengths"], long["covered"], long["n"]]), json!([[3, 2], 5, 7]));
    let plain = folder.run("chains --pattern reversed --n 30").succeeded().stdout;
    assert!(plain.starts_with("30 increasing chains") && plain.contains("and 10 more"), "{plain}");
}

#[test]
fn an_output_never_overwrites_an_input() {
    let folder = Folder::new();
    folder.write("a.txt", "2\n1\n");
    std::fs::hard_link(folder.path("a.txt"), folder.path("b.txt")).unwrap();
    for line in
        ["exact a.txt --witness ./a.txt", "exact a.txt --outliers b.txt", "chains . -o a.txt"]
    {
        folder.run(line).failed(2, "would overwrite an input");
    }
    let redirected = File::open(folder.path("a.txt")).unwrap();
    Run::of(folder.command("exact - --witness a.txt").stdin(redirected)).failed(2, "overwrite");
    folder.run("exact a.txt --witness rows --outliers ./rows").failed(2, "one file");
    assert_eq!(folder.read("a.txt"), "2\n1\n");
}

#[test]
fn a_failed_run_leaves_the_older_output() {
    let folder = Folder::new();
    folder.write("rows", "older");
    folder
        .run("exact --pattern random --n 1e12 --witness rows --outliers new")
        .failed(1, "--max-memory");
    assert_eq!(folder.read("rows"), "older");
    assert_eq!(folder.path("").read_dir().unwrap().count(), 1);
}
