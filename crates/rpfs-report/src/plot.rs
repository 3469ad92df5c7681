//! Line plots, as SVG that stays readable in grey and at a column's width.

use maud::{Markup, html};

use crate::Figure;
use crate::marker::Pen;
use crate::page::picture;
use crate::palette::{Colour, GRID, INK, MUTED};
use crate::scale::{Scale, px, round_step, short, width};

pub(crate) const WIDTH: f64 = 560.0;
pub(crate) const LEFT: f64 = 56.0;
pub(crate) const RIGHT: f64 = WIDTH - 20.0;
pub(crate) const PLOT_HEIGHT: f64 = 250.0;
const LEGEND_ROW: f64 = 17.0;
const FONT_SIZE: f64 = 12.0;
/// The most labels under a plot.
const MOST_TICKS: usize = 30;
/// A curve has a marker at one in so many of its points.
const POINTS_PER_MARKER: usize = 9;

/// What runs along the bottom of a line plot.
#[derive(Clone, Debug)]
pub enum Ticks {
    /// These names, at 0, 1, 2, ...
    Names(Vec<String>),
    /// Positive numbers on a logarithmic scale.
    Logarithmic,
    /// Numbers on a plain scale, from the least to the greatest.
    Linear,
}

/// One line.
#[derive(Clone, Debug)]
pub struct Series {
    /// Its entry in the legend.
    pub label: String,
    /// Lines of one group share a colour and the shape of their markers.
    pub group: usize,
    /// For figures from elsewhere.
    pub is_quoted: bool,
    /// From left to right.
    pub points: Vec<(f64, f64)>,
}

/// A line plot.
#[derive(Clone, Debug)]
pub struct Lines {
    /// What it shows. It is not drawn.
    pub caption: String,
    /// The labels of the two axes.
    pub axes: (String, String),
    /// The bottom axis.
    pub ticks: Ticks,
    /// The lines.
    pub series: Vec<Series>,
}

impl Lines {
    /// Draws the lines that have points, if any does.
    pub fn figure(mut self, name: impl Into<String>) -> Option<Figure> {
        let groups = self.series.iter().map(|series| series.group + 1).max()?;
        self.series.retain(|series| !series.points.is_empty());
        let svg = (!self.series.is_empty()).then(|| self.svg(groups))?;
        Some(Figure { name: name.into(), caption: self.caption, svg })
    }

    fn svg(&self, groups: usize) -> String {
        let pen =
            |it: &Series| Pen::new(it.group, it.is_quoted, Colour::of(it.group, groups).hex());
        let pens: Vec<_> = self.series.iter().map(pen).collect();
        let (legend, top) = self.legend(&pens);
        let y = side_scale(self.points().map(|point| point.1), top);
        let (values, ticks) = self.bottom_ticks();
        let x = Scale { values, pixels: (LEFT, RIGHT) };
        let (frame, height) = frame(&self.axes, (x, y), &ticks);

        let line = |(series, pen): (&Series, &Pen)| {
            let place = |&(a, b): &(f64, f64)| (x.at(self.along(a)), y.at(b));
            let points: Vec<_> = series.points.iter().map(place).collect();
            let step = if matches!(self.ticks, Ticks::Names(_)) { 1 } else { POINTS_PER_MARKER };
            // Staggered, so that curves that lie on each other all show.
            let first = (series.group * 4 % step).min(points.len() - 1);
            pen.line(&points, points[first..].iter().step_by(step))
        };
        let content = html! {
            (frame)
            @for pair in self.series.iter().zip(&pens).rev() { (line(pair)) }
            (legend)
        };
        picture(&short(&self.caption, 200), (WIDTH, height), content)
    }

    fn points(&self) -> impl Iterator<Item = &(f64, f64)> {
        self.series.iter().flat_map(|series| &series.points)
    }

    fn along(&self, x: f64) -> f64 {
        if matches!(self.ticks, Ticks::Logarithmic) { x.log10() } else { x }
    }

    /// The range of the bottom axis, and its labels.
    fn bottom_ticks(&self) -> ((f64, f64), Vec<(f64, String)>) {
        if let Ticks::Names(names) = &self.ticks {
            let ticks = names.iter().zip(0..).map(|(name, at)| (f64::from(at), short(name, 16)));
            let step = names.len().div_ceil(MOST_TICKS).max(1);
            return ((-0.5, names.len() as f64 - 0.5), ticks.step_by(step).collect());
        }
        let places = || self.points().map(|point| self.along(point.0));
        let values = (places().fold(f64::MAX, f64::min), places().fold(f64::MIN, f64::max));
        if matches!(self.ticks, Ticks::Linear) {
            return (values, Scale { values, pixels: (LEFT, RIGHT) }.ticks(8));
        }
        let low = (values.0 + 1e-9).floor();
        let high = (values.1 - 1e-9).ceil().max(low + 1.0);
        let text = |power: i32| match power {
            -3..=4 => 10_f64.powi(power).to_string(),
            _ => format!("1e{power}"),
        };
        ((low, high), (low as i32..=high as i32).map(|it| (it.into(), text(it))).collect())
    }

    /// In rows above the plot. Also gives where the plot can start.
    fn legend(&self, pens: &[Pen]) -> (Markup, f64) {
        let labels: Vec<_> = self.series.iter().map(|series| short(&series.label, 60)).collect();
        let each = 50.0 + FONT_SIZE * labels.iter().map(|it| width(it)).fold(0.0, f64::max);
        // Quoted lines come last, and so stand under their own groups.
        let own = self.series.iter().filter(|series| !series.is_quoted).count();
        let across = (((WIDTH - LEFT) / each) as usize).min(own).max(1);
        let legend = html! {
            @for (index, (label, pen)) in labels.iter().zip(pens).enumerate() {
                @let x = LEFT + (index % across) as f64 * each;
                @let y = 12.0 + (index / across) as f64 * LEGEND_ROW;
                (pen.line(&[(x, y), (x + 32.0, y)], [(x + 16.0, y)].iter()))
                text x=(px(x + 38.0)) y=(y + 4.0) { (label) }
            }
        };
        (legend, 16.0 + labels.len().div_ceil(across) as f64 * LEGEND_ROW)
    }
}

/// From 0, or from below it if a value is, to a round value above the greatest.
fn side_scale(values: impl Iterator<Item = f64>, top: f64) -> Scale {
    let (low, high) =
        values.fold((0.0_f64, 0.0_f64), |(low, high), it| (low.min(it), high.max(it)));
    let step = round_step((high - low) / 6.0);
    Scale {
        values: ((low / step).floor() * step, (high / step - 1e-9).ceil().max(1.0) * step),
        pixels: (top + PLOT_HEIGHT, top),
    }
}

/// The axes with their labels, and the height of the whole picture.
pub(crate) fn frame(
    axes: &(String, String),
    (x, y): (Scale, Scale),
    ticks: &[(f64, String)],
) -> (Markup, f64) {
    let (bottom, top) = y.pixels;
    let longest = FONT_SIZE * ticks.iter().map(|(_, text)| width(text)).fold(0.0, f64::max);
    let is_crowded = (longest + 4.0) * ticks.len() as f64 > RIGHT - LEFT;
    let height = (bottom + 32.0 + if is_crowded { 0.87 * longest } else { FONT_SIZE }).ceil();
    let frame = html! {
        @for (value, label) in y.ticks(6) {
            @let at = y.at(value);
            line x1=(LEFT) x2=(RIGHT) y1=(px(at)) y2=(px(at)) stroke=(GRID) {}
            text x=(LEFT - 8.0) y=(px(at + 4.0)) text-anchor="end" { (label) }
        }
        line x1=(LEFT) x2=(RIGHT) y1=(bottom) y2=(bottom) stroke=(INK) {}
        @for (value, label) in ticks {
            @let at = px(x.at(*value));
            line x1=(at) x2=(at) y1=(bottom) y2=(bottom + 4.0) stroke=(MUTED) {}
            @if is_crowded {
                text transform=(format!("translate({} {}) rotate(-60)", px(at + 4.0), bottom + 11.0))
                    text-anchor="end" { (label) }
            } @else {
                text x=(at) y=(bottom + 19.0) text-anchor="middle" { (label) }
            }
        }
        text x=((LEFT + RIGHT) / 2.0) y=(height - 6.0) text-anchor="middle" { (axes.0) }
        text transform=(format!("translate(14 {}) rotate(-90)", (top + bottom) / 2.0))
            text-anchor="middle" { (axes.1) }
    };
    (frame, height)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    fn figure(points: &[(f64, f64)]) -> Option<Figure> {
        let series = |group| Series {
            label: format!("m{group}"),
            group,
            is_quoted: false,
            points: points.into(),
        };
        let axes = ("x".into(), "y".into());
        let series = (0..9).map(series).collect();
        Lines { caption: "Caption".into(), axes, ticks: Ticks::Logarithmic, series }.figure("f")
    }

    #[test]
    fn each_line_has_a_shape_of_its_own_and_the_caption_is_not_drawn() {
        let svg = figure(&[(1.0, 2.0), (10.0, 1.0)]).unwrap().svg;
        let shapes: HashSet<_> =
            svg.split(" d=\"").skip(1).map(|it| it.split('"').next()).collect();
        assert_eq!(shapes.len(), 9);
        assert!(!svg.contains("Caption</text>") && svg.contains("m8</text>"));
        assert!(figure(&[]).is_none());
    }

    #[test]
    fn the_pdf_carries_its_font() {
        let pdf = figure(&[(1.0, 2.0)]).unwrap().pdf().unwrap();
        let text = String::from_utf8_lossy(&pdf);
        assert!(text.starts_with("%PDF") && text.contains("/FontFile"));
    }
}
