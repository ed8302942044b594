//! `lis exact`: the same length from every format, path and thread count.

use crate::harness::{Folder, Run, floats, number};
use lis_exact::{Order, Solver};
use lis_patterns::Pattern;
use serde_json::json;

#[test]
fn small_cases_as_text_and_as_arrays() {
    let folder = Folder::new();
    let cases = [
        ("9 8 1 2 10", "increasing", 3),
        ("", "increasing", 0),
        ("7", "increasing", 1),
        ("1 4 2 5 3 6", "increasing", 4),
        ("2 NaN 1", "increasing", 1),
        ("3 3 2 3 1", "increasing", 2),
        ("3 3 2 3 1", "non-decreasing", 3),
        ("3 3 2 3 1", "decreasing", 3),
        ("3 3 2 3 1", "non-increasing", 4),
        ("-0.0 0.0", "increasing", 1),
        ("-0.0 0.0", "non-decreasing", 2),
        ("9 10 11", "increasing", 3),
        ("-9223372036854775808 0 9223372036854775807", "increasing", 3),
    ];
    for (text, order, lis) in cases {
        let values: Vec<f64> = text.split_whitespace().map(|word| word.parse().unwrap()).collect();
        let missing = values.iter().filter(|value| value.is_nan()).count();
        folder.write("a.npy", floats(&values));
        folder.write("a.txt", text.replace(' ', "\n"));
        for file in ["a.npy", "a.txt"] {
            let exact = folder.json(&format!("exact {file} --order {order}"));
            let found = json!([exact["n"], exact["missing"], exact["lis"], exact["order"]]);
            assert_eq!(found, json!([values.len(), missing, lis, order]), "{text} in {file}");
            let estimate = folder.json(&format!("estimate {file} --order {order}"));
            let found = json!([estimate["lower"], estimate["upper"], estimate["exact"]]);
            assert_eq!(found, json!([lis, lis, true]), "{text} in {file}");
        }
    }
}

#[test]
fn text_compares_as_what_it_is() {
    for text in ["9007199254740992 9007199254740993", "2024-03-01T10:00+02:00\n2024-03-01T09:00Z\n"]
    {
        assert_eq!(
            Folder::new().pipe(text.as_bytes(), "exact - --json").json()["lis"],
            2,
            "{text}"
        );
    }
}

#[test]
fn files_are_one_sequence_in_the_order_given() {
    let folder = Folder::new();
    folder.write("a.npy", floats(&[1.0, 3.0]));
    folder.write("b.npy", floats(&[2.0, 4.0]));
    assert_eq!(folder.json("exact a.npy b.npy")["lis"], 3);
    assert_eq!(folder.json("exact b.npy a.npy")["lis"], 2);
}

#[test]
fn every_route_agrees_with_the_library() {
    let folder = Folder::new();
    for (family, order) in
        ["planted:0.3", "batches:20", "random", "few-values:6"].into_iter().zip(Order::ALL)
    {
        let values = Pattern::new(family, 200_001, 5).unwrap().to_vec();
        let lis = Solver::new(order).len(&values);
        let pattern = format!("{family} --n 200001 --pattern-seed 5");
        assert_eq!(folder.json(&format!("exact --pattern {pattern} --order {order}"))["lis"], lis);
        for (file, dtype) in
            [("a.npy", ""), ("a.parquet", ""), ("a.csv", ""), ("a.bin", "--dtype i64be")]
        {
            folder.run(&format!("generate {pattern} --output {file} {dtype}")).succeeded();
            let flags = format!("{dtype} --order {order} --json");
            let runs = [
                folder.run(&format!("exact {file} --threads 1 {flags}")),
                folder.run(&format!("exact {file} --threads 3 {flags}")),
                folder
                    .pipe(&std::fs::read(folder.path(file)).unwrap(), &format!("exact - {flags}")),
            ];
            assert_eq!(
                runs.map(|run| number(&run.json(), "lis")),
                [lis as u64; 3],
                "{family} {file}"
            );
        }
    }
}

#[test]
fn memory_follows_the_answer_and_not_the_input() {
    let folder = Folder::new();
    assert_eq!(folder.json("exact --pattern stairs:1024 --n 2^22 --max-memory 64KiB")["lis"], 4096);
    folder.run("exact --pattern sorted --n 1e12 --max-memory 1MiB").failed(1, "--max-memory");
}

#[cfg(unix)]
#[test]
fn ten_thousand_shards_need_few_handles() {
    let folder = Folder::new();
    for shard in 0..10_000 {
        folder.write(&format!("part-{shard}.npy"), floats(&[shard.into(), -1.0]));
    }
    let limited = |line: &str| {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &format!("ulimit -n 32 && exec \"$0\" {line} --threads 4 --json")]);
        Run::of(shell.arg(crate::harness::LIS).current_dir(folder.path(""))).json()
    };
    assert_eq!(limited("exact .")["lis"], 10_000);
    crate::harness::assert_brackets(&limited("estimate . --budget 20%"), 10_000);
}
