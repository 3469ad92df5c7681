//! The chart for a paper: machines above, and each job against its due date below.

use std::collections::HashSet;
use std::ops::Range;

use maud::{Markup, html};
use rpfs_core::Outcome;

use super::colours::{By, Scheme};
use super::hours::{Closed, Span};
use super::{Layout, days};
use crate::View;
use crate::page::picture;
use crate::palette::{Colour, GRID, INK, LATE, MUTED};
use crate::scale::{Scale, px, short, width};
use crate::summary::overrun_heading;
use crate::view::Operation;

const TOP: f64 = 52.0;
/// Between the two panels, for the time axis.
const AXIS: f64 = 50.0;
const NAME_LENGTH: usize = 24;
/// The most closed spans in a lane. More would be too fine to see, and become an even shade.
const MOST_CLOSED: usize = 300;
const MOST_KEYS: usize = 12;
const CLOSED: &str = "#e4e7eb";
const DOWN: &str = "url(#down)";

/// Draws the schedule.
pub fn gantt_svg(view: &View) -> String {
    let (layout, outcome) = (Layout::new(view), &view.outcome);
    let jobs = view.jobs.iter().map(|job| short(job.name, NAME_LENGTH));
    let names = layout.lane_names(NAME_LENGTH).chain(jobs);
    let left = 24.0 + 12.0 * names.map(|name| width(&name)).fold(2.0, f64::max).ceil();
    let plot_width = (7.0
        * (view.jobs.len() * view.levels.max(4 * usize::from(view.is_a_plant()))) as f64)
        .clamp(760.0, 1600.0);
    // A paper's figure starts at 0 and follows each job. A planner's has the plan and its products.
    let (values, scheme) = if outcome.is_for_planners() {
        let plan = layout.plan();
        ((layout.in_units(plan.start), layout.in_units(plan.end)), layout.schemes().swap_remove(0))
    } else {
        ((layout.in_units(layout.plan().start.min(0)), layout.extent()), layout.by_job())
    };
    let chart = Chart {
        outcome,
        scheme,
        time: Scale { values, pixels: (left, left + plot_width) },
        machine_row: (640.0 / layout.view.lanes.len() as f64).clamp(13.0, 36.0).floor(),
        job_row: (480.0 / view.jobs.len() as f64).clamp(11.0, 19.0).floor(),
        layout,
    };
    chart.draw()
}

struct Chart<'a> {
    outcome: &'a Outcome<'a>,
    layout: Layout<'a>,
    scheme: Scheme,
    time: Scale,
    machine_row: f64,
    job_row: f64,
}

impl Chart<'_> {
    fn x(&self, time: i64) -> f64 {
        self.time.at(self.layout.in_units(time))
    }

    fn machines_end(&self) -> f64 {
        TOP + self.machine_row * self.layout.view.lanes.len() as f64
    }

    fn jobs_end(&self) -> f64 {
        self.machines_end() + AXIS + self.job_row * self.layout.view.listed.len() as f64
    }

    fn draw(&self) -> String {
        let view = self.layout.view;
        let notes = self.layout.view.listed.iter().map(|&job| width(&self.note(job)));
        let total = (self.time.pixels.1 + 28.0 + 11.0 * notes.fold(0.0, f64::max)).ceil();
        let (legend, legend_end) = self.legend();
        let title = format!("{}: {}", short(view.outcome.name, 40), self.outcome.headline());
        let title_end = self.time.pixels.0 + 16.0 * width(&title);
        let (total, height) = (total.max(legend_end.max(title_end).ceil()), self.jobs_end() + 44.0);
        let overrun = overrun_heading(self.outcome);
        let details = [Vec::from_iter(overrun.clone()), self.outcome.details()].concat();
        let content = html! {
            text x=(self.time.pixels.0) y="28" font-size="15" font-weight="bold" { (title) }
            @if !details.is_empty() {
                text x=(self.time.pixels.0) y="43" font-size="11" fill=(overrun.map_or(MUTED, |_| LATE)) { (details.join(". ")) }
            }
            (self.axis())
            (self.machines())
            (self.overruns())
            (self.now())
            (self.jobs())
            (legend)
        };
        picture(&title, (total, height), content)
    }

    fn axis(&self) -> Markup {
        let (calendar, end, bottom) =
            (self.layout.view.calendar(), self.machines_end(), self.jobs_end());
        let (left, right) = self.time.pixels;
        let dated = days::ticks(calendar, self.time.values, ((right - left) / 55.0) as usize);
        let unit = calendar.unit.map_or("time".into(), |unit| unit.to_string());
        let unit = dated.is_none().then_some(unit);
        let numbers =
            || self.time.ticks(12).into_iter().map(|(at, text)| (at, text, None)).collect();
        html! {
            g font-size="11" fill=(MUTED) text-anchor="middle" {
                @for (value, label, under) in dated.unwrap_or_else(numbers) {
                    @let x = px(self.time.at(value));
                    path d=(format!("M{x} {TOP}V{}M{x} {}V{bottom}", end + 5.0, end + AXIS))
                        stroke=(GRID) {}
                    text x=(x) y=(end + 18.0) { (label) }
                    @if let Some(under) = under {
                        text x=(x) y=(end + 32.0) fill=(INK) { (under) }
                    }
                }
                @if let Some(unit) = unit {
                    text x=(right + 22.0) y=(end + 18.0) text-anchor="start" { (unit) }
                }
                line x1=(left) x2=(right) y1=(end) y2=(end) stroke=(MUTED) {}
            }
        }
    }

    fn row_label(&self, name: &str, middle: f64, row: f64) -> Markup {
        let size = f64::min(12.0, row - 2.0);
        html! {
            text x=(self.time.pixels.0 - 8.0) y=(px(middle + size * 0.35)) font-size=(size)
                text-anchor="end" { (name) }
        }
    }

    fn lane_top(&self, lane: usize) -> f64 {
        TOP + self.machine_row * lane as f64
    }

    /// The hours without work are painted over the bars. A thin line then joins what they cut.
    fn machines(&self) -> Markup {
        let (layout, row) = (&self.layout, self.machine_row);
        let size = f64::min(11.0, row * 0.6);
        let names = layout.view.jobs.iter().map(|job| job.name);
        let labels: Vec<_> = names.map(|name| short(name, NAME_LENGTH)).collect();
        html! {
            @for (lane, name) in layout.lane_names(NAME_LENGTH).enumerate() {
                (self.row_label(&name, self.lane_top(lane) + row / 2.0, row))
            }
            g font-size=(px(size)) text-anchor="middle" {
                @for it in &layout.operations {
                    (self.bar(it))
                    @if !layout.pauses(it) { (self.label(it, &labels[it.job], size)) }
                }
                (self.closed_hours())
                (self.breakdowns())
                @for it in layout.operations.iter().filter(|it| layout.pauses(it)) {
                    @let (start, end) = (self.x(it.start), self.x(it.end));
                    rect.paused x=(px(start)) y=(self.lane_top(it.lane) + row / 2.0 - 1.0)
                        width=(px(end - start)) height="2" fill=(self.colour(it).hex()) {}
                    (self.label(it, &labels[it.job], size))
                }
            }
        }
    }

    fn colour(&self, it: &Operation) -> Colour {
        self.scheme.colour(it.job, it.level)
    }

    /// The top and the height of a bar. The steps of an oven's run share its lane.
    fn slice(&self, it: &Operation) -> (f64, f64) {
        let pad = (self.machine_row * 0.12).round();
        let height = (self.machine_row - 2.0 * pad) / it.share.1 as f64;
        (self.lane_top(it.lane) + pad + height * it.share.0 as f64, height)
    }

    /// A frame around each step that misses a limit.
    fn overruns(&self) -> Markup {
        let missed: HashSet<_> = self.layout.overruns().into_iter().map(|it| it.0).collect();
        html! {
            @for it in self.layout.operations.iter().filter(|it| missed.contains(&(it.job, it.step))) {
                @let (start, (top, height)) = (self.x(it.start), self.slice(it));
                rect.overrun x=(px(start)) y=(px(top)) width=(px((self.x(it.end) - start).max(2.0)))
                    height=(px(height)) fill="none" stroke=(LATE) stroke-width="2" {}
            }
        }
    }

    fn bar(&self, it: &Operation) -> Markup {
        let (y, row) = (self.lane_top(it.lane), self.machine_row);
        let (start, end) = (self.x(it.start), self.x(it.end));
        let (top, height) = self.slice(it);
        html! {
            @if it.setup > 0 && it.share.0 == 0 {
                @let from = self.x(self.layout.setup_start(it));
                rect x=(px(from)) y=(px(y + row * 0.38)) width=(px(start - from))
                    height=(px(row * 0.24)) fill=(MUTED) {}
            }
            @if end > start {
                rect x=(px(start)) y=(px(top)) width=(px(end - start))
                    height=(px(height)) fill=(self.colour(it).hex())
                    stroke=[(end - start > 5.0 && height > 3.0).then_some("#fff")] {}
            }
        }
    }

    fn label(&self, it: &Operation, label: &str, size: f64) -> Markup {
        let (from, to) = self.layout.main_stretch(it);
        let (from, to) = (self.x(from), self.x(to));
        let (top, height) = self.slice(it);
        let smaller = (it.share.1 > 1).then(|| px(size.min(height)));
        let size = smaller.unwrap_or(size);
        let y = top + height / 2.0 + size * 0.35;
        html! {
            @if width(label) * size + 3.0 < to - from && size >= 5.0 {
                text x=(px((from + to) / 2.0)) y=(px(y)) font-size=[smaller] fill=(self.colour(it).ink()) { (label) }
            }
        }
    }

    /// The outline of what the chart has of `span` on these lanes.
    fn outline(&self, lanes: &Range<usize>, (from, to): Span) -> String {
        let [from, to] =
            [from, to].map(|it| px(self.time.at(it.clamp(self.time.values.0, self.time.values.1))));
        format!("M{from} {}H{to}V{}H{from}z", self.lane_top(lanes.start), self.lane_top(lanes.end))
    }

    fn closed_hours(&self) -> Markup {
        let end = self.time.values.1;
        let entries: Vec<_> = self.layout.view.shifts.iter().map(Closed::new).collect();
        html! {
            @for band in self.layout.bands() {
                @let closed = &entries[band.shifts];
                @if let Some(spans) = closed.until(end, MOST_CLOSED) {
                    @let outlines = spans.into_iter().map(|it| self.outline(&band.lanes, it));
                    path.closed d=(outlines.collect::<String>()) fill=(CLOSED) {}
                } @else {
                    path.closed d=(self.outline(&band.lanes, (0.0, end))) fill=(CLOSED)
                        opacity=(px(closed.share() * 0.6)) {}
                }
            }
        }
    }

    fn breakdowns(&self) -> Markup {
        let all = self.layout.breakdowns().map(|(it, span)| self.outline(&it.lanes, span));
        let outlines: String = all.collect();
        html! {
            @if !outlines.is_empty() {
                pattern #down width="6" height="6" patternUnits="userSpaceOnUse" {
                    rect width="6" height="6" fill="#fdeced" {}
                    path d="M-1 1l2 -2M0 6l6 -6M5 7l2 -2" stroke=(LATE) stroke-width="0.7" {}
                }
                path.down d=(outlines) fill=(DOWN) {}
            }
        }
    }

    /// The moment of replanning.
    fn now(&self) -> Markup {
        let x = self.layout.view.now.map(|now| self.x(now));
        html! {
            @if let Some(x) = x.filter(|&x| x <= self.time.pixels.1).map(px) {
                @let (left, top, end) = (self.time.pixels.0, TOP - 4.0, self.machines_end());
                path.past d=(format!("M{left} {TOP}H{x}V{end}H{left}z")) fill="#fff" opacity="0.55" {}
                path.now d=(format!("M{x} {top}V{end}M{x} {}V{}", end + AXIS, self.jobs_end()))
                    stroke=(INK) stroke-width="1.5" stroke-dasharray="5 3" {}
            }
        }
    }

    /// Each pass of a job, or each step in a plant: its level, and its start and end in pixels.
    fn passes(&self, job: usize) -> Vec<(usize, f64, f64)> {
        let route = self.layout.view.source.route(job);
        let pass =
            |it: &[Operation]| (it[0].level, self.x(it[0].start), self.x(it[it.len() - 1].end));
        route
            .chunk_by(|a, b| a.level == b.level && !self.layout.view.is_a_plant())
            .map(pass)
            .collect()
    }

    fn note(&self, job: usize) -> String {
        let view = self.layout.view;
        let end = view.in_units(view.jobs[job].completion);
        match self.layout.summary.late_by(job) {
            Some(by) => format!("{by} late"),
            None if view.jobs[job].due.is_some() => "on time".into(),
            None => format!("ends at {}", view.calendar().day_text(end)),
        }
    }

    fn jobs(&self) -> Markup {
        let (layout, row) = (&self.layout, self.job_row);
        let view = layout.view;
        let (left, right) = self.time.pixels;
        html! {
            @for (position, &job) in layout.view.listed.iter().enumerate() {
                @let middle = self.machines_end() + AXIS + row * (position as f64 + 0.5);
                (self.row_label(&short(view.jobs[job].name, NAME_LENGTH), middle, row))
                @for (level, start, end) in self.passes(job) {
                    rect x=(px(start)) y=(px(middle - row * 0.3)) width=(px(end - start))
                        height=(px(row * 0.6))
                        fill=(self.scheme.colour(job, level).hex()) {}
                }
                @if view.jobs[job].release > 0 && self.x(view.jobs[job].release) >= left {
                    (release_mark(self.x(view.jobs[job].release), middle))
                }
                @if let Some(due) = view.jobs[job].due.map(|due| self.x(due)) {
                    @if layout.is_late(job) {
                        (late_mark(due.max(left), self.x(view.jobs[job].completion), middle))
                    }
                    @if (left..=right + 0.01).contains(&due) {
                        (due_mark(due, middle, f64::min(5.0, row * 0.36)))
                    }
                }
                text x=(right + 12.0) y=(px(middle + 3.5)) font-size=(f64::min(11.0, row - 2.0))
                    fill=(if layout.is_late(job) { LATE } else { MUTED }) { (self.note(job)) }
            }
        }
    }

    /// With the pixel at which it ends.
    fn legend(&self) -> (Markup, f64) {
        let view = self.layout.view;
        let block = |fill: &str| html! { rect x="-8" y="-5" width="16" height="10" fill=(fill) {} };
        let swatch = |level| block(&self.scheme.shade(0, level).hex());
        let paused = html! {
            (block(CLOSED))
            rect x="-8" y="-1" width="16" height="2" fill=(Colour::of(0, 1).hex()) {}
        };
        let is_by_job = self.scheme.by == By::Job;
        let keys = self.scheme.keys.iter().filter(|_| !is_by_job).take(MOST_KEYS);
        let keys = keys.map(|(name, colour)| (block(&colour.hex()), name.clone()));
        let levels =
            (0..view.levels.min(3)).filter(|_| is_by_job && view.levels > 1).map(|level| {
                let numbers: Vec<_> =
                    (level + 1..=view.levels).step_by(3).map(|it| it.to_string()).collect();
                let more = if numbers.len() > 3 { ", …" } else { "" };
                (
                    swatch(level),
                    format!("level {}{more}", numbers[..numbers.len().min(3)].join(", ")),
                )
            });
        let marks = [
            (
                view.has_setups,
                html! { rect x="-8" y="-3" width="16" height="6" fill=(MUTED) {} },
                "setup",
            ),
            (!view.shifts.is_empty(), block(CLOSED), "closed"),
            (self.layout.breakdowns().next().is_some(), block(DOWN), "down"),
            (self.layout.operations.iter().any(|it| self.layout.pauses(it)), paused, "paused"),
            (view.jobs.iter().any(|job| job.release != 0), release_mark(3.0, 0.0), "release"),
            (
                !self.outcome.overruns.is_empty(),
                html! { rect x="-8" y="-5" width="16" height="10" fill="none" stroke=(LATE) stroke-width="2" {} },
                "overrun",
            ),
            (view.has_due_dates(), due_mark(0.0, 0.0, 5.0), "due date"),
            (view.has_due_dates(), late_mark(-8.0, 8.0, 0.0), "tardiness"),
        ];
        let entries = keys.chain(levels).chain(
            marks.into_iter().filter(|it| it.0).map(|(_, mark, label)| (mark, label.into())),
        );
        let mut end = self.time.pixels.0 + 8.0;
        let placed = entries.map(|(mark, label): (Markup, String)| {
            let next = end + 40.0 + 11.0 * width(&label);
            (std::mem::replace(&mut end, next), mark, label)
        });
        let legend = html! {
            @for (x, mark, label) in placed {
                g transform=(format!("translate({} {})", px(x), self.jobs_end() + 24.0)) {
                    (mark)
                    text x="13" y="4" font-size="11" fill=(MUTED) { (label) }
                }
            }
        };
        (legend, end - 20.0)
    }
}

fn due_mark(x: f64, y: f64, size: f64) -> Markup {
    let size = px(size);
    let path = format!("M{} {}l{size} {size} -{size} {size} -{size} -{size}z", px(x), px(y - size));
    html! { path d=(path) fill=(INK) stroke="#fff" {} }
}

fn late_mark(from: f64, to: f64, y: f64) -> Markup {
    let path = format!("M{} {}H{}m0 -4v8", px(from), px(y), px(to));
    html! { path d=(path) stroke=(LATE) stroke-width="2" fill="none" {} }
}

fn release_mark(x: f64, y: f64) -> Markup {
    html! { path d=(format!("M{} {}l-6 -4v8z", px(x), px(y))) fill="#fff" stroke=(INK) {} }
}
