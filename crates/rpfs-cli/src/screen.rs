//! A schedule as text on standard output.
//!
//! Scripts count lines from the top and from the bottom, so the summary stands in the middle. They
//! get every job and the whole order. A person gets as much as leaves the summary in sight.

use std::collections::HashMap;
use std::io::{self, IsTerminal, Write};

use comfy_table::{Cell, Color};
use rpfs::files::ScheduleWriter;
use rpfs::{Decimal, Scope};
use rpfs_core::{Outcome, printable};

use crate::names::quoted;
use crate::terminal;

/// On a terminal, a table of more jobs than the first number shows as many as the second.
const ROWS: (usize, usize) = (60, 10);
/// Likewise for the lines of the order.
const ORDER_LINES: (usize, usize) = (4, 1);

pub(crate) fn describe(writer: ScheduleWriter, out: &mut dyn Write) -> io::Result<()> {
    let (outcome, jobs, overruns) = (writer.outcome(), writer.jobs(), writer.overruns());
    let list = |lines: &[String], out: &mut dyn Write| {
        lines.iter().try_for_each(|line| {
            let text = line.trim_start();
            writeln!(out, "{}", terminal::hanging(&line[..line.len() - text.len()], text))
        })
    };
    let rest = |count: usize, out: &mut dyn Write| match count {
        0 => Ok(()),
        _ => writeln!(
            out,
            "{}",
            terminal::wrapped(&format!("… and {count} more; -o plan.xlsx lists them all"))
        ),
    };
    let shown = in_sight(overruns.len(), ROWS);
    list(&overruns[..shown], out)?;
    rest(overruns.len() - shown, out)?;
    // A plant's table has no fixed place, as overruns stand over it.
    let (changes, none) = (writer.what_changed(), Vec::new());
    let (over, under) = if writer.is_of_a_plant() { (changes, none) } else { (none, changes) };
    list(&over, out)?;
    let (shown, has_due_dates) = (in_sight(jobs.len(), ROWS), jobs.iter().any(|it| it.2.is_some()));
    writeln!(out, "{}", table(&outcome, &jobs[..shown], has_due_dates))?;
    rest(jobs.len() - shown, out)?;
    list(&under, out)?;
    list(&writer.overview(), out)?;
    writeln!(out, "{}", order(&outcome))?;

    let mut lines = writer.conclusion();
    lines.extend(outcome.run.map(|it| {
        let seconds = it.elapsed.as_secs_f64();
        format!(
            "Method {}, {} evaluations in {seconds:.3} s, stop: {}",
            it.method, it.evaluations, it.stop
        )
    }));
    lines.iter().try_for_each(|line| writeln!(out, "{}", terminal::wrapped(line)))
}

fn in_sight(count: usize, (most, few): (usize, usize)) -> usize {
    if count > most && io::stdout().is_terminal() { few } else { count }
}

/// Each job has its name, completion, due date and tardiness.
fn table(
    outcome: &Outcome,
    jobs: &[(&str, Decimal, Option<Decimal>, Decimal)],
    has_due_dates: bool,
) -> String {
    let columns = if has_due_dates { 5 + usize::from(outcome.simulation.is_some()) } else { 3 };
    let header = ["#", "Job", "Completion", "Due", "Tardiness", "Chance of being late"];
    let (mut table, calendar) = (terminal::table(&header[..columns], 2), outcome.calendar);
    let chances = outcome.simulation.into_iter().flat_map(|it| {
        it.late_chance.iter().enumerate().map(|(job, (name, _))| (&**name, it.late_percent(job)))
    });
    let mut chances: HashMap<_, _> = chances.collect();
    let coloured = terminal::wants_colour();
    for (&(name, completion, due, tardiness), position) in jobs.iter().zip(1..) {
        let late = Cell::new(tardiness);
        let cells = [
            Cell::new(position),
            Cell::new(printable(name)),
            Cell::new(calendar.show(completion)),
            Cell::new(due.map(|it| calendar.show(it)).unwrap_or_default()),
            if coloured && tardiness > Decimal::ZERO { late.fg(Color::Red) } else { late },
            Cell::new(chances.remove(name).unwrap_or_default()),
        ];
        table.add_row(cells.into_iter().take(columns));
    }
    terminal::draw(table)
}

fn order(outcome: &Outcome) -> String {
    let names: Vec<_> = outcome.order.iter().map(|name| quoted(name)).collect();
    let overtakes = outcome.run.is_some_and(|it| it.scope == Scope::Schedules);
    let whole = terminal::list(if overtakes { "As they start:" } else { "Order:" }, &names);
    let lines: Vec<_> = whole.lines().collect();
    match in_sight(lines.len(), ORDER_LINES) {
        shown if shown == lines.len() => whole,
        shown => {
            format!("{}\n… {} in all; --json has them", lines[..shown].join("\n"), names.len())
        }
    }
}
