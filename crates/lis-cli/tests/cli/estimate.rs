//! `lis estimate`: bounds that hold, within the budgets.

use crate::harness::{Folder, assert_brackets, floats, npy, number};
use serde_json::json;

#[test]
fn a_trillion_values_from_a_sample() {
    let folder = Folder::new();
    let line = "estimate --pattern stairs:16 --n 1e12 --budget 1M --confidence 99.9% --seed 7";
    let estimate = folder.json(&format!("{line} --threads 1"));
    assert_brackets(&estimate, 62_500_000_000);
    assert!(number(&estimate, "reads") <= 1_000_000 && number(&estimate, "lower") > 50_000_000_000);
    let fields =
        ["n", "exact", "confidence", "seed", "method", "order"].map(|field| &estimate[field]);
    assert_eq!(
        json!(fields),
        json!([1_000_000_000_000u64, false, 0.999, 7, "tuned", "increasing"])
    );
    assert_eq!(estimate, folder.json(&format!("{line} --threads 3")));
}

#[test]
fn stated_budgets_hold_on_files() {
    let folder = Folder::new();
    for file in ["a.npy", "a.parquet"] {
        folder.run(&format!("generate jitter:100 --n 1M --output {file}")).succeeded();
        let lis = number(&folder.json(&format!("exact {file}")), "lis");
        let size = folder.path(file).metadata().unwrap().len();
        let budgets = [
            ("--budget 1", 1, size),
            ("--budget 2%", 20_000, size),
            ("--io-budget 500kB", 1_000_000, 500_000),
            ("--io-budget 10% --budget 30k", 30_000, size / 10),
            ("--io-budget 1MB --within 1.001", 1_000_000, 1_000_000),
            ("--budget 100% --within 1.001", 1_000_000, size),
            ("--budget 50% --method paper --lambda 1/8", 500_000, size),
        ];
        for (flags, reads, bytes) in budgets {
            let estimate = folder.json(&format!("estimate {file} {flags}"));
            assert_brackets(&estimate, lis);
            assert!((1..=reads).contains(&number(&estimate, "reads")), "{flags}: {estimate}");
            assert!((1..=bytes).contains(&number(&estimate, "bytes_read")), "{flags}: {estimate}");
            assert_eq!(estimate["exact"], flags.contains("100%"), "{flags}");
        }
    }
}

#[test]
fn a_share_of_a_tiny_file_is_not_rounded_up_to_all_of_it() {
    let folder = Folder::new();
    folder.write("a.npy", floats(&[1.0; 1000]));
    folder.run("estimate a.npy --io-budget 90%").failed(1, "too small");
    assert_brackets(&folder.json("estimate a.npy --io-budget 100% --budget 5%"), 1);
}

#[test]
fn a_large_file_is_sampled_at_one_percent_of_its_bytes() {
    let folder = Folder::new();
    folder.run("generate stairs:4 --n 2^24 --output a.npy").succeeded();
    let estimate = folder.json("estimate a.npy");
    assert_brackets(&estimate, 1 << 22);
    assert!(number(&estimate, "bytes_read") <= (8 << 24) / 100 + 4096, "{estimate}");
}

#[test]
fn a_small_input_gets_the_exact_answer_in_little_memory() {
    let folder = Folder::new();
    folder.write("a.npy", floats(&[2.0, f64::NAN, 1.0].repeat(10_000)));
    for flags in ["--max-memory 10kB", "--within 2"] {
        let whole = folder.json(&format!("estimate a.npy {flags}"));
        assert_eq!(
            json!([whole["upper"], whole["missing"], whole["exact"]]),
            json!([2, 10_000, true])
        );
    }
}

#[test]
fn within_reaches_its_ratio_or_says_that_it_did_not() {
    let (folder, line) = (Folder::new(), "estimate --pattern runs:16 --n 2^24 --within 1.1");
    let estimate = folder.json(line);
    assert_brackets(&estimate, 1 << 20);
    assert!(number(&estimate, "upper") * 10 <= number(&estimate, "lower") * 11, "{estimate}");
    let short = folder.run(&format!("{line} --budget 1000")).succeeded();
    assert!(short.stderr.contains("short of --within 1.1"), "{short:?}");
}

#[test]
fn text_that_shares_keys_is_still_bracketed() {
    // Neighbours differ only far past what 64 bits hold, rising in one column and falling in the other.
    let folder = Folder::new();
    let word = |row: usize, tail: usize| format!("{:02}{:030}", row / 1000, tail);
    let data: String = (0..20_000).map(|row| word(row, row) + &word(row, 20_000 - row)).collect();
    folder.write("a.npy", npy("[('up', '|S32'), ('down', '|S32')]", 20_000, data.as_bytes()));
    for (column, lis) in [("up", 20_000), ("down", 20)] {
        for order in ["increasing", "non-decreasing"] {
            let line = format!("estimate a.npy --column {column} --order {order}");
            assert_brackets(&folder.json(&format!("{line} --budget 20%")), lis);
            let whole = folder.json(&line);
            assert_eq!(json!([whole["lower"], whole["exact"]]), json!([lis, true]));
        }
    }
}

#[test]
fn several_columns_share_the_budget() {
    let folder = Folder::new();
    let data: Vec<u8> =
        (0..200_000).flat_map(|row: i32| [row, -row]).flat_map(i32::to_le_bytes).collect();
    folder.write("a.npy", npy("[('up', '<i4'), ('down', '<i4')]", 200_000, &data));
    for (flag, field, limit) in
        [("--budget", "reads", 10_000), ("--io-budget", "bytes_read", 900_000)]
    {
        let table = folder.json(&format!("estimate a.npy {flag} {limit}"));
        assert!(number(&table, field) <= limit, "{table}");
        let (up, down) = (&table["columns"][0], &table["columns"][1]);
        assert_eq!(json!([up["column"], down["reversed"]["order"]]), json!(["up", "decreasing"]));
        for (bounds, lis) in
            [(up, 200_000), (&up["reversed"], 1), (down, 1), (&down["reversed"], 200_000)]
        {
            assert_brackets(bounds, lis);
        }
    }
}

#[test]
fn a_pass_over_text_must_fit_a_stated_budget() {
    let folder = Folder::new();
    folder.write("a.txt", "1\n3\n2\n");
    for flags in ["--budget 3", "--budget 100%", "--io-budget 6"] {
        assert_eq!(folder.json(&format!("estimate a.txt {flags}"))["lower"], 2);
    }
    for flags in ["--budget 2", "--budget 99%", "--io-budget 5"] {
        folder.run(&format!("estimate a.txt {flags}")).failed(1, "cannot be sampled");
        folder.pipe(b"1\n3\n2\n", &format!("estimate - {flags}")).failed(1, "cannot be sampled");
    }
}
