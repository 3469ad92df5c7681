//! Line plots and box plots, as SVG.

use maud::{Markup, html};

use crate::page::picture;
use crate::palette::{Colour, GRID, MUTED};
use crate::scale::{Scale, px, round_step, short, width};

const HEIGHT: f64 = 360.0;
const TOP: f64 = 40.0;
const BOTTOM: f64 = HEIGHT - 68.0;
const LEFT: f64 = 62.0;
/// The most labels under a plot. It grows to give each its room.
const MOST_TICKS: usize = 30;

/// What runs along the bottom of a line plot.
#[derive(Clone, Debug)]
pub enum Ticks {
    /// These names, at 0, 1, 2, ...
    Names(Vec<String>),
    /// Positive numbers on a logarithmic scale.
    Logarithmic,
}

/// One line.
#[derive(Clone, Debug)]
pub struct Series {
    /// Its entry in the legend.
    pub label: String,
    /// Lines of one group share a colour.
    pub group: usize,
    /// For figures from elsewhere.
    pub is_dashed: bool,
    /// From left to right.
    pub points: Vec<(f64, f64)>,
}

/// A line plot.
#[derive(Clone, Debug)]
pub struct Lines {
    /// Above the plot.
    pub title: String,
    /// The labels of the two axes.
    pub axes: (String, String),
    /// The bottom axis.
    pub ticks: Ticks,
    /// The lines.
    pub series: Vec<Series>,
}

/// The least value, the three quartiles and the greatest value of a sample.
#[derive(Clone, Debug)]
pub struct Spread {
    /// Whose sample it is.
    pub label: String,
    /// Rising.
    pub quantiles: [f64; 5],
}

/// A box plot.
#[derive(Clone, Debug)]
pub struct Boxes {
    /// Above the plot.
    pub title: String,
    /// The label of the side axis.
    pub axis: String,
    /// One box each.
    pub spreads: Vec<Spread>,
}

impl Lines {
    /// Draws it.
    pub fn svg(&self) -> String {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let y = side_scale(points().map(|point| point.1));
        let along = |x: f64| if matches!(self.ticks, Ticks::Logarithmic) { x.log10() } else { x };
        let (values, ticks): (_, Vec<_>) = match &self.ticks {
            Ticks::Names(names) => (name_range(names.len()), numbered(names.iter())),
            Ticks::Logarithmic => {
                let logs = || points().map(|point| along(point.0));
                let (low, high) = (
                    logs().reduce(f64::min).unwrap_or(0.0).floor(),
                    logs().reduce(f64::max).unwrap_or(1.0).ceil(),
                );
                let text = |power: i32| {
                    if (-3..=4).contains(&power) {
                        10_f64.powi(power).to_string()
                    } else {
                        format!("1e{power}")
                    }
                };
                (
                    (low, high),
                    (low as i32..=high as i32).map(|power| (power.into(), text(power))).collect(),
                )
            }
        };
        let right = right_edge(ticks.len());
        let x = Scale { values, pixels: (LEFT, right) };
        let groups = self.series.iter().map(|series| series.group + 1).max().unwrap_or(0);
        let labels: Vec<_> = self.series.iter().map(|series| short(&series.label, 30)).collect();
        let place = |&(a, b): &(f64, f64)| (px(x.at(along(a))), px(y.at(b)));
        let marks = html! {
            @for (index, series) in self.series.iter().enumerate() {
                @let colour = Colour::of(series.group, groups).hex();
                @let dashes = series.is_dashed.then_some("5 4");
                @let at: Vec<_> = series.points.iter().map(place).collect();
                @let points: Vec<_> = at.iter().map(|(x, y)| format!("{x},{y}")).collect();
                polyline points=(points.join(" ")) fill="none" stroke=(colour)
                    stroke-width=(if series.is_dashed { 1.2 } else { 2.0 })
                    stroke-dasharray=[dashes] {}
                @if matches!(self.ticks, Ticks::Names(_)) && !series.is_dashed {
                    @for (x, y) in &at { circle cx=(x) cy=(y) r="3" fill=(colour) {} }
                }
                @let row = TOP + 6.0 + index as f64 * f64::min(18.0, 300.0 / labels.len() as f64);
                line x1=(right + 14.0) x2=(right + 36.0) y1=(px(row)) y2=(px(row))
                    stroke=(colour) stroke-width="2" stroke-dasharray=[dashes] {}
                text x=(right + 42.0) y=(px(row + 4.0)) { (labels[index]) }
            }
        };
        let legend = 50.0 + 12.0 * labels.iter().map(|it| width(it)).fold(0.0, f64::max);
        frame(&self.title, (&self.axes.0, &self.axes.1), (x, y), &ticks, legend, marks)
    }
}

impl Boxes {
    /// Draws it.
    pub fn svg(&self) -> String {
        let count = self.spreads.len();
        let y = side_scale(self.spreads.iter().flat_map(|spread| spread.quantiles));
        let right = right_edge(count);
        let x = Scale { values: name_range(count), pixels: (LEFT, right) };
        let half = f64::min(28.0, (right - LEFT) / count as f64 / 3.0);
        let marks = html! {
            @for (index, spread) in self.spreads.iter().enumerate() {
                @let (middle, colour) = (x.at(index as f64), Colour::of(index, count));
                @let [least, lower, median, upper, most] = spread.quantiles.map(|it| px(y.at(it)));
                g stroke=(colour.hex()) stroke-width="1.5" {
                    line x1=(px(middle)) x2=(px(middle)) y1=(least) y2=(most) {}
                    rect x=(px(middle - half)) y=(upper) width=(px(2.0 * half))
                        height=(px(lower - upper)) fill=(colour.tint(0.7).hex()) {}
                    @for (at, reach) in [(least, half / 2.0), (median, half), (most, half / 2.0)] {
                        line x1=(px(middle - reach)) x2=(px(middle + reach)) y1=(at) y2=(at)
                            stroke-width="2" {}
                    }
                }
            }
        };
        let ticks = numbered(self.spreads.iter().map(|spread| &spread.label));
        frame(&self.title, ("", &self.axis), (x, y), &ticks, 16.0, marks)
    }
}

fn right_edge(ticks: usize) -> f64 {
    f64::max(500.0, LEFT + 28.0 * ticks.min(MOST_TICKS) as f64)
}

fn name_range(count: usize) -> (f64, f64) {
    (-0.5, count as f64 - 0.5)
}

fn numbered<'a>(names: impl Iterator<Item = &'a String>) -> Vec<(f64, String)> {
    names.zip(0..).map(|(name, index)| (f64::from(index), short(name, 16))).collect()
}

/// From 0, or from below it if a value is, to a round value above the greatest.
fn side_scale(values: impl Iterator<Item = f64>) -> Scale {
    let (low, high) =
        values.fold((0.0_f64, 0.0_f64), |(low, high), it| (low.min(it), high.max(it)));
    let step = round_step((high - low) / 6.0);
    Scale {
        values: ((low / step).floor() * step, (high / step).ceil().max(1.0) * step),
        pixels: (BOTTOM, TOP),
    }
}

fn frame(
    title: &str,
    axes: (&str, &str),
    (x, y): (Scale, Scale),
    ticks: &[(f64, String)],
    legend: f64,
    marks: Markup,
) -> String {
    let right = x.pixels.1;
    let total = (right + legend).ceil();
    let is_crowded =
        ticks.iter().any(|(_, text)| 12.0 * width(text) * ticks.len() as f64 > right - LEFT - 30.0);
    let content = html! {
        text x=(LEFT) y="22" font-size="14" font-weight="bold" { (short(title, 64)) }
        @for (value, label) in y.ticks(6) {
            @let at = y.at(value);
            line x1=(LEFT) x2=(right) y1=(px(at)) y2=(px(at)) stroke=(GRID) {}
            text x=(LEFT - 6.0) y=(px(at + 4.0)) text-anchor="end" fill=(MUTED) { (label) }
        }
        line x1=(LEFT) x2=(right) y1=(BOTTOM) y2=(BOTTOM) stroke=(MUTED) {}
        @for (value, label) in ticks.iter().step_by(ticks.len().div_ceil(MOST_TICKS).max(1)) {
            @let at = px(x.at(*value));
            line x1=(at) x2=(at) y1=(BOTTOM) y2=(BOTTOM + 4.0) stroke=(MUTED) {}
            @if is_crowded {
                text transform=(format!("translate({at} {}) rotate(-35)", BOTTOM + 15.0))
                    text-anchor="end" font-size="11" fill=(MUTED) { (label) }
            } @else {
                text x=(at) y=(BOTTOM + 18.0) text-anchor="middle" fill=(MUTED) { (label) }
            }
        }
        text x=((LEFT + right) / 2.0) y=(HEIGHT - if is_crowded { 8.0 } else { 26.0 })
            text-anchor="middle" { (axes.0) }
        text transform=(format!("translate(16 {}) rotate(-90)", (TOP + BOTTOM) / 2.0))
            text-anchor="middle" { (axes.1) }
        (marks)
    };
    picture(&short(title, 200), (total, HEIGHT), content)
}
