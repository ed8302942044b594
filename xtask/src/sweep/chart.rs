//! A figure as SVG: a heading, the panels, and one legend below them.

use super::axis::{Axis, Scale};
use super::figure::{Curve, Figure, Mark, X, Y};
use super::trial::Method;
use anyhow::Result;
use itertools::Itertools;
use plotters::coord::Shift;
use plotters::prelude::*;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

const WIDTH: u32 = 900;
const PANEL_HEIGHT: u32 = 300;
const HEADING_HEIGHT: u32 = 40;
const LEGEND_LINE: u32 = 22;

/// Bounds further than this factor from the LIS are drawn at the edge.
const WIDEST_FACTOR: f64 = 32.0;

/// Okabe and Ito's colours, which most colour-blind readers can tell apart. The first five belong
/// to the methods, in their order.
const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 0, 0),
    RGBColor(204, 121, 167),
    RGBColor(0, 158, 115),
    RGBColor(86, 180, 233),
    RGBColor(230, 159, 0),
    RGBColor(120, 94, 60),
];
const GUIDE: RGBColor = RGBColor(130, 130, 130);
const GRID: RGBColor = RGBColor(230, 230, 230);

/// A line to hold the curves against: its name, and its height at each `x`.
type Guide = (&'static str, fn(f64) -> f64);

pub(super) fn svg(figure: &Figure) -> Result<String> {
    let columns = if figure.panels.len() == 4 { 2 } else { figure.panels.len().min(3) };
    let rows = figure.panels.len().div_ceil(columns);
    let legend = legend(figure);
    let places = legend_places(legend.iter().map(|entry| entry.0));
    let heading = if figure.title.is_empty() { 0 } else { HEADING_HEIGHT };
    let panels_end = heading + rows as u32 * PANEL_HEIGHT;
    let height = panels_end + places.last().map_or(0, |place| place.1 as u32) + LEGEND_LINE;

    let mut text = String::new();
    {
        let page = SVGBackend::with_string(&mut text, (WIDTH, height)).into_drawing_area();
        // An opaque ground reads the same on light and dark pages.
        page.fill(&WHITE)?;
        page.draw_text(&figure.title, &font(21), (16, 14))?;
        let (top, bottom) = page.split_vertically(panels_end);
        let areas = top.margin(heading, 0, 4, 8).split_evenly((rows, columns));
        for (area, (family, curves)) in areas.iter().zip(&figure.panels) {
            draw_panel(area, figure, family, curves, &legend)?;
        }
        for (&(label, colour), (x, y)) in legend.iter().zip(places) {
            if colour == GUIDE {
                let dash = |start| PathElement::new([(start, y), (start + 6, y)], colour);
                [x, x + 9, x + 18].into_iter().try_for_each(|start| bottom.draw(&dash(start)))?;
            } else {
                bottom.draw(&PathElement::new([(x, y), (x + 24, y)], colour.stroke_width(3)))?;
            }
            bottom.draw_text(label, &font(16), (x + 30, y - 5))?;
        }
        page.present()?;
    }
    Ok(text)
}

fn font(size: u32) -> TextStyle<'static> {
    ("sans-serif", size).into()
}

fn guide(figure: &Figure) -> Option<Guide> {
    match (figure.x, figure.y) {
        (_, Y::Bounds) => Some(("the true LIS", |_| 1.0)),
        (X::N, Y::Reads) => Some(("√n", f64::sqrt)),
        (X::Lambda, Y::Reads) => Some(("the Ω(1/λ) limit, drawn at 1/λ", |x| x)),
        (X::Confidence, Y::Held) => Some(("as stated", |x| x)),
        _ => None,
    }
}

/// A method's first curve has the method's colour, and further ones have those left over.
fn legend(figure: &Figure) -> Vec<(&str, RGBColor)> {
    let curves = figure.curves().unique_by(|curve| &curve.label).collect_vec();
    let is_taken = |index: usize| curves.iter().any(|curve| curve.method as usize == index);
    let mut spare = (0..COLOURS.len()).cycle().skip(5).filter(|&index| !is_taken(index));
    let mut met: Vec<Method> = Vec::new();
    let mut entries = Vec::new();
    for curve in &curves {
        let index = if met.contains(&curve.method) { spare.next() } else { None };
        entries.push((curve.label.as_str(), COLOURS[index.unwrap_or(curve.method as usize)]));
        met.push(curve.method);
    }
    entries.extend(guide(figure).map(|guide| (guide.0, GUIDE)));
    entries
}

/// Where each entry starts, in as many lines as they need.
fn legend_places<'a>(labels: impl Iterator<Item = &'a str>) -> Vec<(i32, i32)> {
    let (left, mut y) = (24, 14);
    let mut x = left;
    let place = |label: &str| {
        let width = 52 + 7 * label.chars().count() as i32;
        if x > left && x + width > WIDTH as i32 {
            (x, y) = (left, y + LEGEND_LINE as i32);
        }
        x += width;
        (x - width, y)
    };
    labels.map(place).collect()
}

/// The two axes, each with its name.
fn axes(figure: &Figure) -> [(Axis, &'static str); 2] {
    let marks = || figure.curves().flat_map(|curve| &curve.marks);
    let range = |values: Vec<f64>| values.into_iter().minmax().into_option().unwrap_or((1.0, 1.0));
    let (left, right) = range(marks().map(|mark| mark.x).collect());
    let (low, high) = range(marks().flat_map(|mark| [mark.low, mark.high]).collect());
    let low = guide(figure).map_or(low, |guide| low.min(guide.1(left)));
    let across = |scale| Axis::new(scale, left, right);
    let x = match figure.x {
        X::Reads => (across(Scale::Tens), "values read"),
        X::N => (across(Scale::Twos), "n"),
        X::Lambda => (across(Scale::Factors), "1/λ"),
        X::Confidence => (across(Scale::Percent), "stated confidence"),
    };
    let y = match figure.y {
        Y::Bounds => {
            let (low, high) = (low.max(WIDEST_FACTOR.recip()), high.clamp(1.0, WIDEST_FACTOR));
            (Axis::new(Scale::Factors, low, high), "answer / LIS")
        }
        Y::Reads => (Axis::new(Scale::Tens, low, high), "values read"),
        Y::Seconds => (Axis::new(Scale::Tens, low.max(1e-9), high.max(1e-9)), "seconds"),
        Y::Held => (Axis::new(Scale::Percent, low, high), "runs whose bounds hold"),
    };
    [x, y]
}

fn draw_panel(
    area: &Area<'_>,
    figure: &Figure,
    family: &str,
    curves: &[Curve],
    legend: &[(&str, RGBColor)],
) -> Result<()> {
    let [(x, x_name), (y, y_name)] = axes(figure);
    let mut chart = ChartBuilder::on(area)
        .caption(family.replace('L', "λ"), font(19))
        .margin(8)
        .x_label_area_size(42)
        .y_label_area_size(56)
        .build_cartesian_2d(x.clone(), y.clone())?;
    let mut mesh = chart.configure_mesh();
    mesh.bold_line_style(GRID).axis_style(GUIDE).label_style(font(16));
    mesh.x_desc(x_name).y_desc(y_name).draw()?;
    if let Some((_, height)) = guide(figure) {
        let along = (0..=90).map(|step| x.at(f64::from(step) / 90.0));
        let inside = along.map(|x| (x, height(x))).filter(|point| y.range().contains(&point.1));
        let dashes = inside.tuples().map(|(from, _, to)| PathElement::new([from, to], GUIDE));
        chart.draw_series(dashes)?;
    }
    // The first curve is drawn last, on top.
    for Curve { label, marks, .. } in curves.iter().rev() {
        let colour = legend.iter().find(|entry| entry.0 == label).map_or(GUIDE, |entry| entry.1);
        let edge = |of: fn(&Mark) -> f64| marks.iter().map(|m| (m.x, of(m))).collect_vec();
        let mut edges = vec![edge(|mark| mark.low), edge(|mark| mark.high)];
        edges.dedup();
        if let [low, high] = &edges[..] {
            let outline = low.iter().chain(high.iter().rev()).copied().collect_vec();
            chart.draw_series([Polygon::new(outline, colour.mix(0.12))])?;
        }
        for edge in edges {
            chart.draw_series(edge.iter().map(|&point| Circle::new(point, 3, colour.filled())))?;
            chart.draw_series([PathElement::new(edge, colour.stroke_width(2))])?;
        }
    }
    Ok(())
}
