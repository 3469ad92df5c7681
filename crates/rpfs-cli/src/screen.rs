//! A schedule as text on standard output.
//!
//! Scripts count lines from the top and from the bottom, so the summary stands in the middle. They
//! get every job and the whole order. A person gets as much as leaves the summary in sight.

use std::io::{self, IsTerminal, Write};

use comfy_table::{Cell, Color};
use rpfs::files::ScheduleWriter;
use rpfs::{Schedule, Solution};
use rpfs_core::printable;

use crate::names::quoted;
use crate::terminal;

/// On a terminal, a table of more jobs than the first number shows as many as the second.
const ROWS: (usize, usize) = (60, 10);
/// Likewise for the lines of the order.
const ORDER_LINES: (usize, usize) = (4, 1);

pub(crate) fn describe(
    writer: ScheduleWriter,
    schedule: &Schedule,
    solution: Option<&Solution>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let jobs = schedule.jobs();
    let shown = in_sight(jobs.len(), ROWS);
    writeln!(out, "{}", table(schedule, &jobs[..shown]))?;
    if shown < jobs.len() {
        let rest = format!("… and {} more; -o plan.xlsx lists them all", jobs.len() - shown);
        writeln!(out, "{}", terminal::wrapped(&rest))?;
    }
    for line in writer.overview() {
        let text = line.trim_start();
        writeln!(out, "{}", terminal::hanging(&line[..line.len() - text.len()], text))?;
    }
    writeln!(out, "{}", order(schedule))?;

    let mut lines = writer.conclusion();
    lines.extend(solution.map(|it| {
        format!(
            "Method {}, {} evaluations in {:.3} s, stop: {}",
            it.method,
            it.evaluations,
            it.elapsed.as_secs_f64(),
            it.stop
        )
    }));
    lines.iter().try_for_each(|line| writeln!(out, "{}", terminal::wrapped(line)))
}

fn in_sight(count: usize, (most, few): (usize, usize)) -> usize {
    if count > most && io::stdout().is_terminal() { few } else { count }
}

fn table(schedule: &Schedule, jobs: &[usize]) -> String {
    let instance = schedule.instance();
    let columns = if instance.has_due_dates() { 5 } else { 3 };
    let mut table = terminal::table(&["#", "Job", "Completion", "Due", "Tardiness"][..columns], 2);
    let show = |time| instance.show(time);
    let coloured = terminal::wants_colour();
    for (&job, position) in jobs.iter().zip(1..) {
        let tardiness = Cell::new(instance.in_units(schedule.tardiness(job)));
        let cells = [
            Cell::new(position),
            Cell::new(printable(instance.job_name(job))),
            Cell::new(show(schedule.completion(job))),
            Cell::new(instance.due(job).map(show).unwrap_or_default()),
            if coloured && schedule.tardiness(job) > 0 {
                tardiness.fg(Color::Red)
            } else {
                tardiness
            },
        ];
        table.add_row(cells.into_iter().take(columns));
    }
    terminal::draw(table)
}

fn order(schedule: &Schedule) -> String {
    let names: Vec<_> =
        schedule.order().names(schedule.instance()).into_iter().map(quoted).collect();
    let whole = terminal::list("Order:", &names);
    let lines: Vec<_> = whole.lines().collect();
    match in_sight(lines.len(), ORDER_LINES) {
        shown if shown == lines.len() => whole,
        shown => {
            format!("{}\n… {} in all; --json has them", lines[..shown].join("\n"), names.len())
        }
    }
}
