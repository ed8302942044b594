//! From results to panels of curves: what goes on each axis, and what tells curves apart.

use super::grid::Cell;
use super::number::short;
use super::runner::Finished;
use super::trial::{Method, Run};
use anyhow::{Result, ensure};
use clap::ValueEnum;
use itertools::Itertools;

#[derive(clap::Args)]
#[command(next_help_heading = "Plot")]
#[group(requires = "family")]
pub(super) struct View {
    /// The horizontal axis [default: the first of these that the grid varies]
    #[arg(long)]
    x: Option<X>,
    /// The vertical axis [default: reads under --goal, held against confidence, else bounds]
    #[arg(long)]
    y: Option<Y>,
    /// The heading
    #[arg(long, default_value = "")]
    title: String,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum X {
    /// The reads, as the budget or the paper's λ changes
    Reads,
    /// The length
    N,
    /// 1/λ
    Lambda,
    /// The stated confidence
    Confidence,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Y {
    /// The bounds, or the estimate of a method that has none, as shares of the LIS
    Bounds,
    /// The values read
    Reads,
    /// The time of a run on one thread
    Seconds,
    /// The share of the seeds whose bounds hold
    Held,
}

/// A panel for each family, all with the same axes.
pub(super) struct Figure {
    pub(super) title: String,
    pub(super) x: X,
    pub(super) y: Y,
    pub(super) panels: Vec<(String, Vec<Curve>)>,
}

pub(super) struct Curve {
    pub(super) method: Method,
    pub(super) label: String,
    /// By `x`.
    pub(super) marks: Vec<Mark>,
}

/// The medians of one cell. `low` and `high` differ only for bounds.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub(super) x: f64,
    pub(super) low: f64,
    pub(super) high: f64,
}

/// The settings of a cell in words, but for its family, its method and those along the axis.
type Settings = [Option<String>; 6];

impl Figure {
    pub(super) fn new(view: &View, results: &[Finished<'_>]) -> Result<Self> {
        let cells = results.iter().map(|finished| finished.cell).collect_vec();
        let x = view.x.unwrap_or_else(|| default_x(&cells));
        let y = view.y.unwrap_or(match x {
            X::Confidence => Y::Held,
            X::N | X::Lambda if cells.iter().any(|cell| cell.goal.is_some()) => Y::Reads,
            _ => Y::Bounds,
        });
        let panel = |family: &String| {
            let own = results.iter().filter(|finished| finished.cell.family == *family);
            (family.clone(), curves(&own.collect_vec(), x, y))
        };
        let panels = cells.iter().map(|cell| &cell.family).unique().map(panel).collect_vec();
        ensure!(panels.iter().any(|panel| !panel.1.is_empty()), "no run has a point on these axes");
        Ok(Self { title: view.title.clone(), x, y, panels })
    }

    pub(super) fn curves(&self) -> impl Iterator<Item = &Curve> {
        self.panels.iter().flat_map(|panel| &panel.1)
    }
}

fn default_x(cells: &[&Cell]) -> X {
    let varies = |of: fn(&Cell) -> Option<f64>| !cells.iter().filter_map(|c| of(c)).all_equal();
    if varies(|cell| cell.trial.budget.map(|budget| budget as f64)) {
        X::Reads
    } else if varies(|cell| Some(cell.trial.n as f64)) {
        X::N
    } else if varies(|cell| cell.trial.lambda) && !cells.iter().all(|cell| lambda_is_cost(cell)) {
        X::Lambda
    } else if varies(|cell| Some(cell.trial.confidence)) {
        X::Confidence
    } else {
        X::Reads
    }
}

/// Whether λ changes what the method reads, and not the input.
fn lambda_is_cost(cell: &Cell) -> bool {
    cell.trial.method == Method::Paper && !cell.family.ends_with('L')
}

fn curves(results: &[&Finished<'_>], x: X, y: Y) -> Vec<Curve> {
    let mut curves: Vec<Curve> = Vec::new();
    for finished in results {
        let (method, label) = (finished.trial.method, label(finished.cell, results, x));
        let Some(mark) = mark(finished, x, y) else { continue };
        match curves.iter_mut().find(|curve| curve.label == label) {
            Some(curve) => curve.marks.push(mark),
            None => curves.push(Curve { method, label, marks: vec![mark] }),
        }
    }
    curves.iter_mut().for_each(|curve| curve.marks.sort_by(|a, b| a.x.total_cmp(&b.x)));
    curves
}

/// The method and its goal, then the settings in which the method's cells in the panel differ.
fn label(cell: &Cell, panel: &[&Finished<'_>], x: X) -> String {
    let others = panel.iter().filter(|other| other.trial.method == cell.trial.method);
    let others = others.map(|other| settings(other.cell, x)).collect_vec();
    let tells = |(index, own): &(usize, Option<String>)| {
        *index == 0 || others.iter().any(|other| other[*index] != *own)
    };
    let words = settings(cell, x).into_iter().enumerate().filter(tells).filter_map(|word| word.1);
    std::iter::once(cell.trial.method.to_string()).chain(words).join(", ")
}

fn settings(cell: &Cell, x: X) -> Settings {
    let trial = &cell.trial;
    let lambda =
        trial.lambda.filter(|_| x != X::Lambda && !(x == X::Reads && lambda_is_cost(cell)));
    [
        cell.goal.filter(|_| trial.method != Method::Exact).map(|goal| goal.in_words(trial.method)),
        (x != X::N).then(|| format!("n = {}", short(trial.n))),
        lambda.map(|lambda| format!("λ = {lambda}")),
        trial.budget.filter(|_| x != X::Reads).map(|budget| format!("budget {}", short(budget))),
        (x != X::Confidence).then(|| format!("confidence {}", trial.confidence)),
        trial.constants.clone(),
    ]
}

fn mark(finished: &Finished<'_>, x: X, y: Y) -> Option<Mark> {
    let median = |of: &dyn Fn(&Run) -> f64| {
        let sorted = finished.runs().map(of).sorted_by(f64::total_cmp).collect_vec();
        sorted.get(sorted.len() / 2).copied()
    };
    let reads = median(&|run| run.answer.reads as f64)?;
    let trial = &finished.cell.trial;
    let x = match x {
        X::Reads => reads,
        X::N => trial.n as f64,
        X::Lambda => trial.lambda?.recip(),
        X::Confidence => trial.confidence,
    };
    let level = match y {
        Y::Reads => reads,
        Y::Seconds => median(&|run| run.seconds)?,
        Y::Held => {
            let held = finished.runs().map(Run::held).collect::<Option<Vec<bool>>>()?;
            held.iter().filter(|&&held| held).count() as f64 / held.len() as f64
        }
        Y::Bounds => {
            let bounds = |run: &Run| run.answer.bounds.unwrap_or([run.answer.estimate; 2].into());
            let low = median(&|run| run.share(bounds(run).0))?;
            return Some(Mark { x, low, high: median(&|run| run.share(bounds(run).1))? });
        }
    };
    Some(Mark { x, low: level, high: level })
}
