//! A scene as SVG: the caption, the points with their chain, and the profile below them.

use super::axis::{Axis, Tick};
use super::numbers::integer_ticks;
use lis_table::figures::grouped;
use lis_table::{Basis, Finding, Scene};
use std::collections::BTreeSet;
use svg::Document;
use svg::node::element::{Group, Path, Rectangle, Text, Title};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

const WIDTH: f64 = 900.0;
const MARGIN: f64 = 18.0;
const LINE: f64 = 18.0;
const POINTS_HEIGHT: f64 = 320.0;
const PROFILE_HEIGHT: f64 = 72.0;

/// The gap between a panel's edge and the ends of its scale.
const INSET: f64 = 8.0;

/// About the width of a digit.
const CHARACTER: f64 = 7.6;

/// Longer text is cut short: a line of the caption, the name of an axis, the label of a tick.
const LONGEST: (usize, usize, usize) = (132, 36, 32);

const INK: &str = "#1f2328";
const FAINT_INK: &str = "#59636e";
const RULE: &str = "#e1e4e8";
const POINT: &str = "#8c959f";
const CHAIN: &str = "#0072b2";
const OFF_CHAIN: &str = "#f6d9b0";

/// A rectangle of the page, with scales from 0 to 1 rightwards and upwards.
#[derive(Clone, Copy)]
struct Panel {
    left: f64,
    top: f64,
    height: f64,
}

/// The first line of `caption` is the heading.
pub(crate) fn svg(scene: &Scene, finding: &Finding, caption: &[String]) -> String {
    let axis = Axis::new(&scene.values, scene.chain_start, &finding.read_as);
    let labels = axis.ticks.iter().map(|tick| shown(&tick.1, LONGEST.2).width());
    let left = MARGIN + LINE + CHARACTER * (labels.fold(4, usize::max) + 1) as f64;
    let top = MARGIN + LINE * (caption.len() + 2) as f64;
    let upper = Panel { left: left.round(), top, height: POINTS_HEIGHT };
    let lower = Panel { top: upper.bottom() + 2.0 * LINE, height: PROFILE_HEIGHT, ..upper };
    let height = lower.bottom() + 2.0 * LINE + MARGIN;

    // An opaque ground reads the same on light and dark pages.
    let mut page = Document::new()
        .set("viewBox", (0.0, 0.0, WIDTH, height))
        .set("width", WIDTH)
        .set("height", height)
        .set("font-family", "sans-serif")
        .set("font-size", 12)
        .set("fill", FAINT_INK)
        .add(Title::new(shown(&caption[0], usize::MAX)))
        .add(block(0.0, 0.0, WIDTH, height, "white"));
    for (index, line) in caption.iter().enumerate() {
        let line = text(&shown(line, LONGEST.0), MARGIN, MARGIN + LINE * (index as f64 + 0.7));
        page = page.add(match index {
            0 => line.set("font-size", 15).set("fill", INK).set("dy", -3),
            _ => line,
        });
    }
    let name = finding.column.as_deref().filter(|&name| name != "0").unwrap_or("value");
    page = page.add(points(scene, &axis, finding.n, name, upper));
    page.add(profile(scene, finding.n, lower)).add(rows(finding.n, lower)).to_string() + "\n"
}

fn points(scene: &Scene, axis: &Axis, n: u64, name: &str, panel: Panel) -> Group {
    let spot = |(&row, &place): (&u64, &f64)| {
        (panel.x((row as f64 + 0.5) / n as f64).round() as i32, panel.y(place).round() as i32)
    };
    let mut spots: Vec<(i32, i32)> = scene.rows.iter().zip(&axis.places).map(spot).collect();
    let mut chain = spots.split_off(scene.chain_start);
    // Few points are drawn large.
    let size = match spots.len() {
        ..200 => 6.0,
        200..1500 => 3.0,
        _ => 2.0,
    };
    chain.dedup();
    let steps: String = chain.iter().map(|(x, y)| format!("L{x} {y}")).collect();
    let line = stroke(steps.replacen('L', "M", 1), CHAIN, 1.0);

    let off_axis = axis.places.iter().any(|place| !(0.0..=1.0).contains(place));
    let points_key = if off_axis { "values read (far ones at the edge)" } else { "values read" };
    let chain_key = match scene.basis {
        Basis::Whole => "a longest subsequence".to_owned(),
        Basis::Excerpt(rows) => format!("the longest chain in {} of the rows", grouped(rows)),
        _ => "the chain found in the sample".to_owned(),
    };
    let remark = axis.remark.map(|remark| format!(" ({remark})")).unwrap_or_default();
    panel
        .frame(&axis.ticks, &(shown(name, LONGEST.1) + &remark))
        .add(panel.key([(POINT, points_key), (CHAIN, &chain_key)]))
        .add(dots(spots, POINT, size).set("id", "points"))
        .add(line)
        .add(dots(chain, CHAIN, size + 0.5).set("id", "chain"))
}

fn profile(scene: &Scene, n: u64, panel: Panel) -> Group {
    let bars = |colour: &str, height: fn(f64) -> f64| {
        let bar = |(rows, share): &(std::ops::Range<u64>, f64)| {
            let [left, right] = [rows.start, rows.end].map(|row| panel.x(row as f64 / n as f64));
            let (bottom, top) = (panel.y(0.0), panel.y(height(*share)));
            format!("M{left:.1} {bottom:.1}V{top:.1}H{:.1}V{bottom:.1}z", left.max(right - 1.0))
        };
        Path::new().set("d", scene.profile.iter().map(bar).collect::<String>()).set("fill", colour)
    };
    let ticks = [0.0, 0.5, 1.0].map(|share| (share, format!("{}%", 100.0 * share)));
    panel
        .frame(&ticks, "in order")
        .add(panel.key([(CHAIN, "on the chain"), (OFF_CHAIN, "off it (blank: not measured)")]))
        .add(bars(OFF_CHAIN, |_| 1.0))
        .add(bars(CHAIN, |share| share).set("id", "profile"))
}

/// The horizontal axis, under `panel`.
fn rows(n: u64, panel: Panel) -> Group {
    let mut group = Group::new().set("text-anchor", "middle");
    // A tick at n closes a long axis, but on a short one it would pass for a row.
    let last = if n < 100 { n.saturating_sub(1) } else { n };
    for (row, label) in integer_ticks(0, last.into()) {
        let x = panel.x((row as f64 + 0.5) / n.max(1) as f64).round();
        group = group.add(stroke(format!("M{x} {}v4", panel.bottom()), POINT, 1.0));
        let last_centre = WIDTH - CHARACTER * label.len() as f64 / 2.0;
        group = group.add(text(&label, x.min(last_centre), panel.bottom() + LINE));
    }
    group.add(text("row", panel.x(0.5), panel.bottom() + 2.0 * LINE).set("fill", INK))
}

impl Panel {
    fn width(self) -> f64 {
        WIDTH - MARGIN - self.left
    }

    fn bottom(self) -> f64 {
        self.top + self.height
    }

    fn x(self, place: f64) -> f64 {
        self.left + INSET + place * (self.width() - 2.0 * INSET)
    }

    /// A place off the scale is on the panel's edge.
    fn y(self, place: f64) -> f64 {
        (self.bottom() - INSET - place * (self.height - 2.0 * INSET)).clamp(self.top, self.bottom())
    }

    /// The outline, and the vertical axis with its rules and its name.
    fn frame(self, ticks: &[Tick], name: &str) -> Group {
        let outline = block(self.left, self.top, self.width(), self.height, "none");
        let turn = format!("translate({} {}) rotate(-90)", MARGIN + 8.0, self.y(0.5));
        let name = Text::new(name).set("transform", turn).set("text-anchor", "middle");
        let mut group = Group::new().add(outline.set("stroke", RULE)).add(name.set("fill", INK));
        for (place, label) in ticks {
            let y = self.y(*place).round();
            let label = text(&shown(label, LONGEST.2), self.left - 6.0, y + 4.0);
            let rule = stroke(format!("M{} {y}h{}", self.left, self.width()), RULE, 1.0);
            group = group.add(rule).add(label.set("text-anchor", "end"));
        }
        group
    }

    /// What the colours mean, above the panel.
    fn key(self, entries: [(&str, &str); 2]) -> Group {
        let (mut group, mut x) = (Group::new(), self.left);
        for (colour, meaning) in entries {
            group = group.add(block(x, self.top - 16.0, 10.0, 10.0, colour));
            group = group.add(text(meaning, x + 15.0, self.top - 7.0));
            x += 32.0 + (6.6 * meaning.len() as f64).round();
        }
        group
    }
}

/// One path of round dots, which is a tenth the size of as many circles.
fn dots(spots: Vec<(i32, i32)>, colour: &str, size: f64) -> Path {
    let distinct = BTreeSet::from_iter(spots);
    let moves = distinct.iter().map(|(x, y)| format!("M{x} {y}h0")).collect();
    stroke(moves, colour, size).set("stroke-linecap", "round")
}

fn stroke(moves: String, colour: &str, width: f64) -> Path {
    Path::new().set("d", moves).set("fill", "none").set("stroke", colour).set("stroke-width", width)
}

fn block(x: f64, y: f64, width: f64, height: f64, colour: &str) -> Rectangle {
    let corner = Rectangle::new().set("x", x).set("y", y);
    corner.set("width", width).set("height", height).set("fill", colour)
}

fn text(words: &str, x: f64, y: f64) -> Text {
    Text::new(words).set("x", x.round()).set("y", y.round())
}

/// `words` in at most `columns` of a terminal, with no character that XML forbids or that cannot be seen.
/// The `svg` crate escapes markup.
fn shown(words: &str, columns: usize) -> String {
    let mut words = lis_io::escape(words).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    let mut used = 0;
    let overflows = |&(_, c): &(usize, char)| {
        used += c.width().unwrap_or(0).max(1);
        used > columns
    };
    if let Some((end, _)) = words.char_indices().find(overflows) {
        words.replace_range(end.., "…");
    }
    words
}
