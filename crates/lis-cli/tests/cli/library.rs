//! The command and `lis-table` give equal answers, on every format.

use crate::harness::{Folder, number};
use arrow_array::{ArrayRef, Int64Array, RecordBatch};
use lis_table::{Amount, Estimator, Options, Order, Table};
use std::io::Write;
use std::sync::Arc;

const ROWS: u64 = 200_000;

fn write_formats(folder: &Folder) {
    for name in ["a.npy", "a.parquet", "a.csv", "a.bin"] {
        folder.run(&format!("generate jitter:20 --n {ROWS} --output {name}")).succeeded();
    }
    let text = folder.read("a.csv");
    let values = || text.lines().skip(1).map(|line| line.parse::<i64>().unwrap());
    folder.write(
        "a.jsonl",
        values().map(|value| format!("{{\"value\":{value}}}\n")).collect::<String>(),
    );
    let mut distinct: Vec<i64> = values().collect();
    distinct.sort_unstable();
    distinct.dedup();
    let log = |value: i64| {
        let v = distinct.partition_point(|&other| other < value);
        format!("2025-03-01 10:{:02}:{:02},{:03} INFO ok\n", v / 60_000, v / 1000 % 60, v % 1000)
    };
    folder.write("a.log", values().map(log).collect::<String>());
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    folder.write("a.csv.gz", gzip.finish().unwrap());
    let column: ArrayRef = Arc::new(Int64Array::from_iter_values(values()));
    let batch = RecordBatch::try_from_iter([("value", column)]).unwrap();
    let mut arrow = arrow_ipc::writer::FileWriter::try_new(Vec::new(), &batch.schema()).unwrap();
    arrow.write(&batch).unwrap();
    folder.write("a.arrow", arrow.into_inner().unwrap());
}

#[test]
fn equal_answers_on_every_format() {
    let folder = Folder::new();
    write_formats(&folder);
    let pattern = Table::pattern("jitter:20", ROWS, 0).unwrap();
    let lis = pattern.query().order(Order::NonDecreasing).exact().unwrap().lis;
    for name in ["a.npy", "a.parquet", "a.arrow", "a.bin", "a.csv", "a.jsonl", "a.log", "a.csv.gz"]
    {
        let (mut options, mut input) = (Options::default(), format!("{name} --order asc"));
        if name == "a.bin" {
            (options.dtype, input) = (Some("u64".parse().unwrap()), input + " --dtype u64");
        }
        let table = Table::open_with([folder.path(name)], &options).unwrap();
        let query = table.query().order(Order::NonDecreasing);
        let from_command = number(&folder.json(&format!("exact {input}")), "lis");
        assert_eq!([query.exact().unwrap().lis, from_command], [lis; 2], "{name}");

        let percent = if name.ends_with(".gz") { 100 } else { 50 };
        let query = query.io_budget(Amount::share(percent, 100));
        let found = query.estimate(&Estimator::new().seed(3)).unwrap();
        let printed = folder.json(&format!("estimate {input} --io-budget {percent}% --seed 3"));
        let fields = ["lower", "estimate", "upper", "reads"].map(|field| number(&printed, field));
        assert_eq!(
            [found.lower, found.estimate, found.upper, found.report.cost.reads],
            fields,
            "{name}"
        );
        assert!(
            (found.lower..=found.upper).contains(&lis) && found.exact == (percent == 100),
            "{name}"
        );
    }
}
