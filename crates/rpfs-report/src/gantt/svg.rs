//! The chart for a paper: machines above, and each job against its due date below.

use maud::{Markup, html};
use rpfs_core::Outcome;

use super::{Plan, tint};
use crate::page::picture;
use crate::palette::{Colour, GRID, INK, LATE, MUTED};
use crate::scale::{Scale, px, short, width};

const TOP: f64 = 52.0;
/// Between the two panels, for the time axis.
const AXIS: f64 = 50.0;
const NAME_LENGTH: usize = 24;

/// Draws the schedule.
pub fn gantt_svg(outcome: &Outcome) -> String {
    let plan = Plan::new(outcome.schedule);
    let instance = plan.instance;
    let machines = (0..instance.machines()).map(|it| instance.machine_name(it));
    let names = machines.chain(plan.order.iter().map(|&job| instance.job_name(job)));
    let left =
        24.0 + 12.0 * names.map(|name| width(&short(name, NAME_LENGTH))).fold(2.0, f64::max).ceil();
    let plot_width = (7.0 * (instance.jobs() * instance.levels()) as f64).clamp(760.0, 1600.0);
    let chart = Chart {
        outcome,
        time: Scale { values: (0.0, plan.extent()), pixels: (left, left + plot_width) },
        machine_row: (640.0 / instance.machines() as f64).clamp(13.0, 36.0).floor(),
        job_row: (480.0 / instance.jobs() as f64).clamp(11.0, 19.0).floor(),
        plan,
    };
    chart.draw()
}

struct Chart<'a> {
    outcome: &'a Outcome<'a>,
    plan: Plan<'a>,
    time: Scale,
    machine_row: f64,
    job_row: f64,
}

impl Chart<'_> {
    fn x(&self, time: i64) -> f64 {
        self.time.at(self.plan.in_units(time))
    }

    fn machines_end(&self) -> f64 {
        TOP + self.machine_row * self.plan.instance.machines() as f64
    }

    fn jobs_end(&self) -> f64 {
        self.machines_end() + AXIS + self.job_row * self.plan.order.len() as f64
    }

    fn draw(&self) -> String {
        let instance = self.plan.instance;
        let notes = self.plan.order.iter().map(|&job| width(&self.note(job)));
        let total = (self.time.pixels.1 + 28.0 + 11.0 * notes.fold(0.0, f64::max)).ceil();
        let height = self.jobs_end() + 44.0;
        let title = format!("{}: {}", short(instance.name(), 40), self.outcome.headline());
        let content = html! {
            text x=(self.time.pixels.0) y="28" font-size="15" font-weight="bold" { (title) }
            (self.axis())
            (self.machines())
            (self.jobs())
            (self.legend())
        };
        picture(&title, (total, height), content)
    }

    fn axis(&self) -> Markup {
        let (calendar, end, bottom) =
            (self.outcome.schedule.instance().calendar(), self.machines_end(), self.jobs_end());
        let (left, right) = self.time.pixels;
        let date = |label: &str| calendar.date_text(label.parse().ok()?);
        let ticks = self.time.ticks(if calendar.has_dates() { 8 } else { 12 });
        html! {
            g font-size="11" fill=(MUTED) text-anchor="middle" {
                @for (value, label) in ticks {
                    @let x = px(self.time.at(value));
                    path d=(format!("M{x} {TOP}V{}M{x} {}V{bottom}", end + 5.0, end + AXIS))
                        stroke=(GRID) {}
                    text x=(x) y=(end + 18.0) { (label) }
                    @if let Some(date) = date(&label) {
                        text x=(x) y=(end + 32.0) font-size="9" { (date) }
                    }
                }
                text x=(right + 22.0) y=(end + 18.0) text-anchor="start" {
                    (calendar.unit.map_or("time".into(), |unit| unit.to_string()))
                }
                line x1=(left) x2=(right) y1=(end) y2=(end) stroke=(MUTED) {}
            }
        }
    }

    fn row_label(&self, name: &str, middle: f64, row: f64) -> Markup {
        let size = f64::min(12.0, row - 2.0);
        html! {
            text x=(self.time.pixels.0 - 8.0) y=(px(middle + size * 0.35)) font-size=(size)
                text-anchor="end" { (short(name, NAME_LENGTH)) }
        }
    }

    fn machines(&self) -> Markup {
        let (plan, row) = (&self.plan, self.machine_row);
        let (pad, size) = ((row * 0.12).round(), f64::min(11.0, row * 0.6));
        let labels: Vec<_> =
            plan.order.iter().map(|&job| short(plan.instance.job_name(job), NAME_LENGTH)).collect();
        html! {
            @for machine in 0..plan.instance.machines() {
                @let middle = TOP + row * (machine as f64 + 0.5);
                (self.row_label(plan.instance.machine_name(machine), middle, row))
            }
            g font-size=(px(size)) text-anchor="middle" {
                @for it in plan.operations() {
                    @let (start, end) = (self.x(plan.start(it)), self.x(plan.end(it)));
                    @let y = TOP + row * it.machine as f64;
                    @let colour = plan.colour(it.position).tint(tint(it.level));
                    @if plan.setup(it) > 0 {
                        @let from = self.x(plan.start(it) - plan.setup(it));
                        rect x=(px(from)) y=(px(y + row * 0.38)) width=(px(start - from))
                            height=(px(row * 0.24)) fill=(MUTED) {}
                    }
                    @if end > start {
                        rect x=(px(start)) y=(y + pad) width=(px(end - start))
                            height=(row - 2.0 * pad) fill=(colour.hex())
                            stroke=[(end - start > 5.0).then_some("#fff")] {}
                    }
                    @if width(&labels[it.position]) * size + 3.0 < end - start {
                        text x=(px((start + end) / 2.0)) y=(px(y + row / 2.0 + size * 0.35))
                            fill=(colour.ink()) { (labels[it.position]) }
                    }
                }
            }
        }
    }

    fn note(&self, job: usize) -> String {
        let (instance, schedule) = (self.plan.instance, self.plan.schedule);
        match instance.due(job) {
            Some(_) if self.plan.is_late(job) => {
                format!("{} late", instance.in_units(schedule.tardiness(job)))
            }
            Some(_) => "on time".into(),
            None => format!("ends at {}", instance.in_units(schedule.completion(job))),
        }
    }

    fn jobs(&self) -> Markup {
        let (plan, row) = (&self.plan, self.job_row);
        let (instance, schedule) = (plan.instance, plan.schedule);
        let (left, right) = self.time.pixels;
        html! {
            @for (position, &job) in plan.order.iter().enumerate() {
                @let middle = self.machines_end() + AXIS + row * (position as f64 + 0.5);
                (self.row_label(instance.job_name(job), middle, row))
                @for level in 0..instance.levels() {
                    @let start = self.x(schedule.start(job, level, 0));
                    @let end = self.x(schedule.end(job, level, instance.machines() - 1));
                    rect x=(px(start)) y=(px(middle - row * 0.3)) width=(px(end - start))
                        height=(px(row * 0.6))
                        fill=(plan.colour(position).tint(tint(level)).hex()) {}
                }
                @if instance.release(job) > 0 {
                    (release_mark(self.x(instance.release(job)), middle))
                }
                @if let Some(due) = instance.due(job).map(|due| self.x(due)) {
                    @if plan.is_late(job) {
                        (late_mark(due.max(left), self.x(schedule.completion(job)), middle))
                    }
                    @if (left..=right + 0.01).contains(&due) {
                        (due_mark(due, middle, f64::min(5.0, row * 0.36)))
                    }
                }
                text x=(right + 12.0) y=(px(middle + 3.5)) font-size=(f64::min(11.0, row - 2.0))
                    fill=(if plan.is_late(job) { LATE } else { MUTED }) { (self.note(job)) }
            }
        }
    }

    fn legend(&self) -> Markup {
        let instance = self.plan.instance;
        let swatch = |level| {
            let colour = Colour::of(0, 1).tint(tint(level));
            html! { rect x="-8" y="-5" width="16" height="10" fill=(colour.hex()) {} }
        };
        let levels = (0..instance.levels().min(3)).filter(|_| instance.levels() > 1).map(|level| {
            let numbers: Vec<_> =
                (level + 1..=instance.levels()).step_by(3).map(|it| it.to_string()).collect();
            let more = if numbers.len() > 3 { ", …" } else { "" };
            (swatch(level), format!("level {}{more}", numbers[..numbers.len().min(3)].join(", ")))
        });
        let marks = [
            (
                instance.has_setups(),
                html! { rect x="-8" y="-3" width="16" height="6" fill=(MUTED) {} },
                "setup",
            ),
            (instance.has_releases(), release_mark(3.0, 0.0), "release"),
            (instance.has_due_dates(), due_mark(0.0, 0.0, 5.0), "due date"),
            (instance.has_due_dates(), late_mark(-8.0, 8.0, 0.0), "tardiness"),
        ];
        let entries = levels.chain(
            marks.into_iter().filter(|it| it.0).map(|(_, mark, label)| (mark, label.into())),
        );
        let placed =
            entries.scan(self.time.pixels.0 + 8.0, |x, (mark, label): (Markup, String)| {
                Some((std::mem::replace(x, *x + 40.0 + 11.0 * width(&label)), mark, label))
            });
        html! {
            @for (x, mark, label) in placed {
                g transform=(format!("translate({} {})", px(x), self.jobs_end() + 24.0)) {
                    (mark)
                    text x="13" y="4" font-size="11" fill=(MUTED) { (label) }
                }
            }
        }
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
