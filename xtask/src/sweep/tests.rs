//! Whole sweeps on small grids.

use super::journal::Journal;
use super::trial::Outcome;
use super::*;
use clap::Parser;
use itertools::Itertools;
use std::collections::HashMap;
use std::fs;

const GRID: &str = "--family planted:0.5,stairs:4 --n 2^14 --budget 600,2000 --seeds 3 \
                    --method tuned,uniform,sqrt,exact";

type Row = HashMap<String, String>;

#[derive(Parser)]
struct Line {
    #[command(flatten)]
    args: Args,
}

fn parse(flags: &str) -> Result<Args> {
    Ok(Line::try_parse_from(["sweep"].into_iter().chain(flags.split_whitespace()))?.args)
}

fn rows(flags: &str, folder: &Path) -> Result<Vec<Row>> {
    run(&Args { output: Some(folder.join("out")), ..parse(flags)? })?;
    Ok(csv::Reader::from_path(folder.join("out.csv"))?.deserialize().try_collect()?)
}

fn figure(row: &Row, column: &str) -> u64 {
    row[column].parse().unwrap()
}

fn untimed(mut rows: Vec<Row>) -> Vec<Row> {
    rows.iter_mut().for_each(|row| drop(row.remove("seconds")));
    rows
}

#[test]
fn a_grid_gives_a_row_for_each_run_and_a_plot() {
    let folder = tempfile::tempdir().unwrap();
    let rows = rows(GRID, folder.path()).unwrap();
    assert_eq!(rows.len(), 2 * (3 * 2 * 3 + 1));
    for row in &rows {
        let input = lis_patterns::Pattern::new(&row["pattern"], 1 << 14, 0).unwrap();
        assert_eq!(figure(row, "lis_least"), lis_exact::len(&input.to_vec()) as u64);
        assert!(figure(row, "reads") <= row["budget"].parse().unwrap_or(1 << 14));
        let has_bounds = ["tuned", "exact"].contains(&row["method"].as_str());
        assert_eq!(row["held"], if has_bounds { "true" } else { "" });
    }
    let plot = fs::read_to_string(folder.path().join("out.svg")).unwrap();
    assert!(["stairs:4", "uniform", "values read", "</svg>"].iter().all(|s| plot.contains(s)));
}

#[test]
fn a_sweep_resumes_from_a_journal_that_was_cut_anywhere() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.journal");
    let first = rows(GRID, folder.path()).unwrap();
    // The times are the same only if nothing ran again.
    assert_eq!(rows(GRID, folder.path()).unwrap(), first);
    let whole = fs::read(&path).unwrap();
    for cut in [3, 30, whole.len() / 2, whole.len() - 4, whole.len() - 1] {
        fs::write(&path, &whole[..cut]).unwrap();
        assert_eq!(untimed(rows(GRID, folder.path()).unwrap()), untimed(first.clone()));
        assert_eq!(fs::read_to_string(&path).unwrap().lines().count(), first.len() + 1);
    }
}

#[test]
fn runs_from_another_grid_stay_out_of_the_table() {
    let (used, unused) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    rows(GRID, used.path()).unwrap();
    let other = "--family stairs:4 --n 2^14 --budget 600 --confidence 0.5,0.99 --seeds 2";
    let [after, alone] = [used, unused].map(|folder| untimed(rows(other, folder.path()).unwrap()));
    assert_eq!(after, alone);
}

#[test]
fn a_journal_serves_one_build_and_one_sweep_at_a_time() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("journal");
    let trial = parse(GRID).unwrap().grid.cells().unwrap().remove(0).trial;
    let recall = |build, fresh, said: &str| -> Outcome {
        let journal = Journal::open(&path, build, fresh).unwrap();
        assert!(Journal::open(&path, build, fresh).is_err());
        journal.recall_or(&trial, 0, || Ok(Err(said.into()))).unwrap()
    };
    assert_eq!(recall("a", false, "first"), recall("a", false, "second"));
    assert_eq!(recall("b", false, "third"), Err("third".into()));
    assert_eq!(recall("b", true, "fourth"), Err("fourth".into()));

    fs::write(&path, "notes\n").unwrap();
    assert!(Journal::open(&path, "b", true).is_err());
    assert_eq!(fs::read_to_string(&path).unwrap(), "notes\n");
}

#[test]
fn a_search_ends_on_the_first_rung_that_suffices() {
    let trial =
        parse("--family sorted --budget 5000").unwrap().grid.cells().unwrap().remove(0).trial;
    for needed in [1, 100, 1024, 1025, 4500, 5000, 5001] {
        let found = goal::cheapest(&trial, |tried| Ok(tried.budget >= Some(needed))).unwrap();
        match found.and_then(|trial| trial.budget) {
            Some(budget) => assert!((needed..=needed * 6 / 5).contains(&budget), "{needed}"),
            None => assert_eq!(needed, 5001),
        }
    }
}

#[test]
fn most_seeds_meet_the_goal_and_an_impossible_one_is_a_gap() {
    let folder = tempfile::tempdir().unwrap();
    let flags = "--family stairs:1/L --lambda 1/4 --n 2^30 --budget 1e5 --goal lower:0.8,ratio:1";
    let rows = rows(flags, folder.path()).unwrap();
    let (gap, runs) = rows.split_last().unwrap();
    assert!(runs.iter().filter(|row| figure(row, "lower") * 5 >= 1 << 30).count() >= 5);
    assert!(runs.len() == 9 && gap["refused"].contains("out of reach"));
}

#[test]
fn the_constants_reach_the_paper_method() {
    let folder = tempfile::tempdir().unwrap();
    let flags =
        "--family sorted --n 2^18 --method paper --lambda 1/4 --seeds 1 --vary anchors=1,32";
    let rows = rows(flags, folder.path()).unwrap();
    assert_eq!(rows[1]["constants"], "calibrated anchors=32");
    assert!(figure(&rows[0], "reads") < figure(&rows[1], "reads"));
}

#[test]
fn bad_grids_name_their_fault() {
    let folder = tempfile::tempdir().unwrap();
    for (flags, cause) in [
        ("--n 100", "--family"),
        ("bounds --family sorted", "cannot be used"),
        ("--family spiral", "no pattern is named"),
        ("--family planted:L", "needs --lambda"),
        ("--family sorted --n 0.5", "whole number"),
        ("--family sorted --method uniform", "needs --budget"),
        ("--family sorted --vary anchor=1", "no such field"),
        ("--family random --n 2^40", "no formula"),
        ("--family sorted --n 2^40 --method exact", "no run has a point"),
    ] {
        let error = format!("{:#}", rows(flags, folder.path()).unwrap_err());
        assert!(error.contains(cause), "{flags}: {error}");
    }
}

#[test]
fn every_preset_is_a_valid_grid_with_known_answers() {
    for preset in PRESETS {
        preset.view().unwrap();
        for cell in preset.cells().unwrap() {
            truth::by_formula(&cell.trial).unwrap();
        }
    }
}
