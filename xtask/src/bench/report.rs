//! The table and the JSON file that benchmarks write to.

use crate::workspace;
use anyhow::Result;
use serde_json::{Map, Value, json};
use std::io::Write;
use std::process::Command;

struct Row {
    benchmark: &'static str,
    case: String,
    figures: Vec<(String, f64)>,
}

#[derive(Default)]
pub(super) struct Report {
    benchmark: &'static str,
    rows: Vec<Row>,
}

impl Report {
    pub(super) fn start(&mut self, benchmark: &'static str) {
        self.benchmark = benchmark;
    }

    /// Records and prints one case. The header is repeated whenever the figures' names change.
    pub(super) fn row(&mut self, case: impl Into<String>, figures: &[(&str, f64)]) {
        let row = Row {
            benchmark: self.benchmark,
            case: case.into(),
            figures: figures.iter().map(|&(name, value)| (name.to_owned(), value)).collect(),
        };
        let same_header = self.rows.last().is_some_and(|last| {
            last.benchmark == row.benchmark
                && last.figures.iter().map(|f| &f.0).eq(row.figures.iter().map(|f| &f.0))
        });
        if !same_header {
            println!();
            print_line(row.benchmark, figures.iter().map(|f| (f.0, f.0.to_owned())));
        }
        print_line(&format!("  {}", row.case), figures.iter().map(|f| (f.0, rounded(f.1))));
        self.rows.push(row);
    }

    /// Writes every row as JSON, stamped with the commit and the processor.
    pub(super) fn finish(self, full: bool) -> Result<()> {
        let commit =
            workspace::output(Command::new("git").args(["describe", "--always", "--dirty"])).ok();
        let rows: Vec<Value> = self.rows.into_iter().map(to_json).collect();
        let document =
            json!({ "commit": commit, "processor": processor(), "full": full, "rows": rows });
        let path = workspace::target().join("bench.json");
        let mut file = tempfile::NamedTempFile::new_in(workspace::target())?;
        writeln!(file, "{document:#}")?;
        file.persist(&path)?;
        eprintln!("\nwrote {}", path.display());
        Ok(())
    }
}

fn to_json(row: Row) -> Value {
    let figures: Map<String, Value> =
        row.figures.into_iter().map(|(name, value)| (name, json!(value))).collect();
    json!({ "benchmark": row.benchmark, "case": row.case, "figures": figures })
}

fn print_line<'a>(label: &str, cells: impl Iterator<Item = (&'a str, String)>) {
    let cells: String =
        cells.map(|(name, cell)| format!("  {cell:>0$}", name.chars().count().max(8))).collect();
    println!("{label:<40}{cells}");
}

fn rounded(value: f64) -> String {
    match value.abs() {
        size if size >= 1e9 || (size > 0.0 && size < 1e-3) => format!("{value:.2e}"),
        size if size >= 100.0 => format!("{value:.0}"),
        size if size >= 10.0 => format!("{value:.1}"),
        _ => format!("{value:.3}"),
    }
}

fn processor() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    model.map_or(std::env::consts::ARCH, |(_, name)| name.trim()).to_owned()
}
