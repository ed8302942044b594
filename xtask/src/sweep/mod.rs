//! `cargo xtask sweep`: methods run over a grid of settings and seeds, to CSV and SVG.
//!
//! ```text
//! grid ─> cells ─> runner ─> results ─> table (CSV)
//!                    │          └─────> figure ─> chart (SVG)
//!                 journal: every finished run, so that a sweep can resume
//! ```

mod answer;
mod axis;
mod baseline;
mod chart;
mod constants;
mod figure;
mod goal;
mod grid;
mod journal;
mod number;
mod presets;
mod runner;
mod table;
#[cfg(test)]
mod tests;
mod trial;
mod truth;

use crate::workspace;
use anyhow::{Context, Result};
use figure::{Figure, View};
use grid::{Cell, Grid};
use journal::Journal;
use presets::PRESETS;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  cargo xtask sweep
  cargo xtask sweep confidence
  cargo xtask sweep --family planted:0.1,stairs:16 --method tuned,uniform --budget 1e3,1e4,1e5
  cargo xtask sweep --family planted:L --lambda 1/4,1/16,1/64 --n 2^40 --goal lower:0.9
  cargo xtask sweep --family stairs:2 --n 2^20 --method paper --lambda 1/32,1/64 --vary anchors=1,2

A sweep that was stopped resumes where it was. docs/sweeps.md has the details.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Plots of the docs to make; all of them if neither one nor a grid is given
    #[arg(value_name = "PRESET", value_parser = PRESETS.map(|preset| preset.name))]
    #[arg(conflicts_with_all = ["Grid", "View", "output"])]
    presets: Vec<String>,
    /// Write STEM.csv, STEM.svg and STEM.journal [default: target/sweep/custom]
    #[arg(long, value_name = "STEM", requires = "family")]
    output: Option<PathBuf>,
    /// Run everything again, whatever the journal holds
    #[arg(long)]
    fresh: bool,
    #[command(flatten)]
    grid: Grid,
    #[command(flatten)]
    view: View,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let folder = workspace::target().join("sweep");
    if args.grid.is_given() {
        let stem = args.output.clone().unwrap_or_else(|| folder.join("custom"));
        return sweep(&args.grid.cells()?, &args.view, &stem, &stem, args.fresh);
    }
    for preset in PRESETS {
        if args.presets.is_empty() || args.presets.iter().any(|name| name == preset.name) {
            let plot = workspace::root().join("docs/plots").join(preset.name);
            sweep(&preset.cells()?, &preset.view()?, &folder.join(preset.name), &plot, args.fresh)?;
        }
    }
    Ok(())
}

/// `stem` names the journal and the table, and `plot` the picture.
fn sweep(cells: &[Cell], view: &View, stem: &Path, plot: &Path, fresh: bool) -> Result<()> {
    let path = beside(stem, "journal")?;
    let journal = Journal::open(&path, &journal::build()?, fresh)
        .with_context(|| path.display().to_string())?;
    let results = runner::run(cells, &journal)?;
    table::tell_of_gaps(&results);
    write_whole(&beside(stem, "csv")?, &table::csv(&results)?)?;
    write_whole(&beside(plot, "svg")?, chart::svg(&Figure::new(view, &results)?)?.as_bytes())
}

/// `stem.extension`, in a folder that exists.
fn beside(stem: &Path, extension: &str) -> Result<PathBuf> {
    let path = std::path::absolute(stem)?.with_added_extension(extension);
    let folder = path.parent().context("--output must name a file")?;
    std::fs::create_dir_all(folder).with_context(|| folder.display().to_string())?;
    Ok(path)
}

fn write_whole(path: &Path, bytes: &[u8]) -> Result<()> {
    let draft = path.with_added_extension("draft");
    let written = std::fs::write(&draft, bytes).and_then(|()| std::fs::rename(&draft, path));
    written.with_context(|| path.display().to_string())?;
    eprintln!("wrote {}", path.display());
    Ok(())
}
