//! What a column is for by its values, where neither a flag nor its label says.

use std::collections::HashSet;

use super::{Column, Columns, Flags, Sample};
use crate::base::Role;
use crate::values::{is_clock, is_route, quick, whole};
use crate::words::{Meaning, Term, ends_with, has_other_word, split_number};

/// Overrules the labels that their neighbours show to mean something else.
pub(super) fn correct_labels(sample: &Sample, all: &mut [Column]) {
    let is_machine = |column: &Column| column.role.is_none() && column.is_numeric();
    // `Minutes` in the corner of a matrix describes its cells, and the column has the jobs.
    if let [corner, next, ..] = all
        && (corner.role, corner.has_flag, corner.numbers) == (Some(Role::Time), false, 0)
        && is_machine(next)
    {
        corner.role = Some(Role::Name);
    }
    for index in 1..all.len() {
        let (before, column) = (&all[index - 1], &all[index]);
        let says_clock = !column.is(Role::Time) && ends_with(&column.label, Meaning::Clock);
        let has_clocks = || sample.cells(index).all(|cell| cell.is_empty() || is_clock(cell));
        let is_of_clocks = before.dates > 0 && says_clock && has_clocks();
        // `Mold release` or `Weight check`, in the midst of the route.
        let is_amid_machines = is_machine(before) && all.get(index + 1).is_some_and(is_machine);
        let is_a_fact = matches!(column.role, Some(Role::Release | Role::Weight));
        let is_a_step = is_a_fact && is_amid_machines && has_other_word(&column.label);
        if !column.has_flag && (is_of_clocks || is_a_step) {
            all[index].role = is_of_clocks.then_some(Role::Clock);
        }
    }
}

/// Keeps a label from passing for a part of it, as `Net weight` would, or for a machine's name.
pub(super) fn mark_unclear(all: &mut [Column]) {
    use Term::*;
    const NO_MACHINES: [Term; 13] = [
        After,
        MustEndBy,
        CurrentStep,
        FixedStart,
        WaitAfter,
        StartWithin,
        MayPause,
        BaseQuantity,
        TransferBatch,
        TimeFactor,
        OvenLoad,
        Started,
        Finished,
    ];
    for column in all.iter_mut().filter(|it| !it.has_flag) {
        let is_unclear = match column.role {
            Some(Role::Release | Role::Weight) => has_other_word(&column.label),
            None => column.terms.has_any(&NO_MACHINES),
            _ => column.terms.has(MustEndBy),
        };
        if is_unclear {
            column.role = Some(Role::Unclear);
        }
    }
}

/// Takes the times of a row such as `0 54 1 79 2 16`, if the labels or the numbers show one.
pub(super) fn pairs(sample: &Sample, columns: &mut Columns) -> bool {
    let role = Column::numbered_role;
    let is_free = |it: &&Column| matches!(it.role, None | Some(Role::Machine | Role::Time));
    if columns.all.len() > 2 * rpfs_core::limits::MACHINES + 10 {
        return false;
    }
    let free: Vec<_> = columns.all.iter().filter(|it| is_free(it) && !it.is_empty()).collect();
    // If their number is odd, the first column names the jobs.
    let (pairs, []) = free[free.len() % 2..].as_chunks::<2>() else { return false };
    let is_labelled =
        pairs.iter().all(|[a, b]| (role(a), role(b)) == (Some(Role::Machine), Some(Role::Time)));
    let has_route = |&row: &usize| {
        let numbers = pairs.iter().map(|[machine, _]| whole(sample.view.get(row, machine.index)));
        numbers.collect::<Option<Vec<_>>>().is_some_and(|it| is_route(&it))
    };
    let is_enough = pairs.len() * sample.rows.len() >= 8 && sample.rows.len() > 1;
    let are_machines = pairs.iter().all(|[a, b]| a.is_numbered() && b.is_numbered() || a.has_flag);
    let is_shown = is_enough && !are_machines && sample.rows.iter().all(has_route);
    let are_adjacent = pairs.len() > 1 && pairs.iter().all(|[a, b]| a.index + 1 == b.index);
    // In any language: the same two labels again and again, the first over names or over a route.
    let is_repeat =
        |[a, b]: &[&Column; 2]| (&a.label, &b.label) == (&pairs[0][0].label, &pairs[0][1].label);
    let has_names = pairs.iter().all(|[a, b]| a.is_text() && b.is_numeric());
    let has_routes = sample.rows.len() > 1 && !are_machines && sample.rows.iter().all(has_route);
    let is_repeated =
        pairs.iter().all(|it| is_repeat(it) && !it[0].label.is_empty() && !it[0].names_a_machine())
            && (has_names || has_routes);
    if !(are_adjacent && (is_labelled || is_shown || is_repeated)) {
        return false;
    }
    columns.job = columns.job.or(free.first().filter(|_| free.len() % 2 == 1).map(|it| it.index));
    columns.times = pairs.iter().map(|[_, time]| time.index).collect();
    (columns.machine, columns.step, columns.is_in_pairs) = (None, None, true);
    true
}

/// The machines' column beside one column of times: text that changes within a job, and repeats
/// between jobs.
pub(super) fn machine(sample: &Sample, columns: &Columns) -> Option<usize> {
    let called_time = columns.with(Role::Time).count();
    let others = columns.without_role().filter(|it| it.is_numeric()).count();
    let is_a_list = matches!((called_time, others), (1, 0 | 1) | (0, 1))
        && columns.step.is_none_or(|step| columns.all[step].is_numeric());
    let job = columns.job.filter(|_| is_a_list)?;
    let mut texts =
        columns.without_role().filter(|it| it.texts == sample.rows.len()).map(|it| it.index);
    texts.find(|&it| sample.cycles(it, job))
}

/// Looks among the columns of times for the job, the level, the facts and a total, and removes
/// those.
pub(super) fn among_times(sample: &Sample, columns: &mut Columns, flags: Flags) {
    if columns.is_in_pairs {
        return;
    }
    let outsiders = if flags.names_machines() { HashSet::new() } else { outsiders(columns) };
    columns.job = columns.job.or_else(|| job_by_names(sample, columns));
    first_column(sample, columns, outsiders.contains(&0));
    if let (Some(job), None, true) = (columns.job, columns.level, columns.times.len() > 1) {
        let is_level = |it: &Column| is_open(it) && sample.counts_levels(it.index, job);
        let place = columns.of_times().take(2).position(is_level);
        columns.level = place.map(|it| columns.times.remove(it));
    }
    letters(columns, &outsiders);
    columns.times.retain(|index| !outsiders.contains(index));
    if let [ref others @ .., last] = columns.times[..] {
        let column = &mut columns.all[last];
        let may_be = is_open(column) && !column.label.is_empty();
        let is_enough = others.len() > 1 && sample.rows.len() > 2;
        if may_be && is_enough && sample.is_sum(last, others) {
            column.role = Some(Role::Total);
            columns.times.pop();
        }
    }
}

/// Whether neither a flag nor a number in its label says that a column is a machine's.
fn is_open(column: &Column) -> bool {
    !column.is_numbered() && !column.has_flag
}

/// The columns that stand beside M1, M2 and M3 under another kind of name, and so are no machines.
fn outsiders(columns: &Columns) -> HashSet<usize> {
    if columns.of_times().filter(|it| it.is_in_series()).nth(1).is_none() {
        return HashSet::new();
    }
    let mut seen = HashSet::new();
    let repeated: HashSet<_> =
        columns.of_times().map(|it| &it.label).filter(|&it| !seen.insert(it)).collect();
    let is_outsider = |it: &&Column| {
        let is_under_a_merged_cell = it.label.is_empty() && it.index > 0;
        let is_grouped = !it.group.is_empty() || is_under_a_merged_cell;
        !repeated.contains(&it.label) && !is_grouped && !it.is_numbered()
    };
    columns.of_times().filter(is_outsider).map(|it| it.index).collect()
}

/// A column of text that comes first, or that tells the jobs apart.
fn job_by_names(sample: &Sample, columns: &Columns) -> Option<usize> {
    let jobs_repeat = columns.keys().next().is_some();
    let texts = columns.without_role().filter(|it| it.is_text() && !it.is_numbered());
    let tells_apart = |it| sample.is_unique(it) || jobs_repeat && sample.distinct(it) > 1;
    texts.map(|it| it.index).find(|&it| it == 0 || tells_apart(it))
}

/// Takes the first column out of the times if it numbers the rows or the jobs.
fn first_column(sample: &Sample, columns: &mut Columns, is_outsider: bool) {
    let [0, ref others @ ..] = columns.times[..] else { return };
    let first = &columns.all[0];
    let is_blank = columns.has_header && first.label.is_empty();
    let job_has_label = columns.job.is_some_and(|job| columns.all[job].role.is_some());
    // A spreadsheet's or pandas' own row numbers.
    let is_index = match others {
        [] => is_blank && first.level.is_none() && sample.counts_up(0, 2),
        _ => job_has_label && first.label.is_empty() && sample.is_unique(0),
    };
    let may_be_job = !others.is_empty() && !job_has_label && is_open(first);
    if is_index {
        columns.all[0].role = Some(Role::Name);
    } else if may_be_job && (is_outsider || is_blank || numbers_the_jobs(sample, columns, others)) {
        columns.job = Some(0);
    } else {
        return;
    }
    columns.times.remove(0);
}

/// Whether a table's first column holds the jobs' numbers, and not times as the `others` do.
fn numbers_the_jobs(sample: &Sample, columns: &Columns, others: &[usize]) -> bool {
    let (rows, distinct) = (sample.rows.len(), sample.distinct(0));
    // Each number comes once for every level or machine.
    let repeats = |key| distinct < rows && distinct * sample.distinct(key) <= rows.max(2);
    // Order numbers such as 5001 are far above any time, which is in thousandths here.
    let longest = others.iter().flat_map(|&it| sample.cells(it)).filter_map(quick).max();
    let is_code = |it: i64| it >= 1000 && longest.is_some_and(|time| it * 1000 > 10 * time);
    let are_codes = distinct == rows && sample.cells(0).all(|it| whole(it).is_some_and(is_code));
    let counts_jobs = sample.counts_up(0, 3) || columns.keys().next().is_some_and(repeats);
    columns.has_header && (counts_jobs || are_codes)
}

/// Takes the literature's `d`, `r` and `w` for due date, release and weight, beside `p`, `p1` or
/// `M1`.
fn letters(columns: &mut Columns, outsiders: &HashSet<usize>) {
    let role = |it: &Column| match it.label.as_str() {
        _ if it.has_flag => None,
        "d" => Some(Role::Due),
        "D" if outsiders.contains(&it.index) => Some(Role::Due),
        "r" => Some(Role::Release),
        "w" => Some(Role::Weight),
        _ => None,
    };
    let found: Vec<_> = columns.of_times().filter_map(|it| Some((it.index, role(it)?))).collect();
    let is_plain = |it: &Column| {
        let is_of_times = it.label == "p" || split_number(&it.label).is_some();
        is_of_times || role(it).is_some() || outsiders.contains(&it.index)
    };
    if found.is_empty() || found.len() == columns.times.len() || !columns.of_times().all(is_plain) {
        return;
    }
    for (index, role) in found {
        let place = match role {
            Role::Due => &mut columns.due,
            Role::Release => &mut columns.release,
            _ => &mut columns.weight,
        };
        if *place.get_or_insert(index) == index {
            columns.all[index].role = Some(role);
            columns.times.retain(|&it| it != index);
        }
    }
}
