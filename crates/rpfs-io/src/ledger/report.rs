//! The account in words: a short note, and the whole of it.

use rpfs_core::{Instance, printable};

use super::{Entries, Fate, Part};
use crate::base::some_of;

/// The size and the layout, and under that a line for each thing to check.
pub(crate) fn summary(file: &str, instance: &Instance, ledger: &Entries) -> String {
    let size = format!("{file}: {} (jobs x machines x levels)", instance.size());
    let first = [&[size], &ledger.layout[..]].concat().join(", ");
    let undated = (0..instance.jobs()).filter(|&job| instance.due(job).is_none());
    let undated = some_of(undated.map(|job| instance.job_name(job)));
    let dates = match instance.has_due_dates() {
        false => Some("no due dates, so the default objective is the makespan".into()),
        true => (!undated.is_empty()).then(|| format!("no due date, and so never late: {undated}")),
    };
    with_notes(first, dates, ledger)
}

/// A first line, and under it the notes, one on the `dates`, and what was left out.
pub(crate) fn with_notes(first: String, dates: Option<String>, ledger: &Entries) -> String {
    let left_out =
        (!ledger.left_out.is_empty()).then(|| format!("left out: {}", some_of(&ledger.left_out)));
    let lines =
        [first].into_iter().chain(ledger.notes.iter().cloned()).chain(dates).chain(left_out);
    lines.map(|line| printable(&line).into_owned()).collect::<Vec<_>>().join("\n  ")
}

/// Each table, and under it each of its parts. Rows that share a reason share a line.
pub(crate) fn full_account(parts: &[Part]) -> String {
    let (loose, within): (Vec<_>, Vec<_>) = parts.iter().partition(|part| part.table.is_none());

    let mut text = String::new();
    for group in within.chunk_by(|a, b| a.table == b.table) {
        let (name, cells) = (&group[0].name, group[0].area.cells());
        let name = if name.ends_with(&cells) { name.clone() } else { format!("{name}, {cells}") };
        add_lines(&mut text, &format!("{name}: {}", fate_text(&group[0].fate)), &group[1..]);
    }
    if !loose.is_empty() {
        add_lines(&mut text, "elsewhere:", &loose);
    }
    text
}

fn add_lines(text: &mut String, heading: &str, parts: &[&Part]) {
    let mut lines: Vec<(Vec<&str>, &Fate)> = Vec::new();
    for part in parts {
        let is_column = matches!(part.fate, Fate::Taken(_)) || part.name.ends_with('"');
        match lines.iter_mut().rev().take(4).find(|(_, fate)| !is_column && **fate == part.fate) {
            Some((names, _)) => names.push(&part.name),
            None => lines.push((vec![&part.name], &part.fate)),
        }
    }
    let lines: Vec<_> =
        lines.into_iter().map(|(names, fate)| (some_of(names), fate_text(fate))).collect();
    let width = lines.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0).min(32);
    *text += &format!("{}\n", printable(heading));
    for (name, fate) in lines {
        *text += &format!("{}\n", printable(&format!("  {name:width$}  {fate}")));
    }
}

fn fate_text(fate: &Fate) -> String {
    match fate {
        Fate::Taken(what) => what.clone(),
        Fate::LeftOut(reason) => format!("left out: {reason}"),
        Fate::Unexplained => "left out, with a warning".into(),
    }
}
