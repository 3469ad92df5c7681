//! Warnings about columns that were taken for something, but whose values look like something else.

use std::collections::HashSet;

use crate::base::{Flag, ReadOptions, Role, mostly, some_of};
use crate::cells::Origin;
use crate::detect::{Block, Column, Table};
use crate::draft::Draft;
use crate::tables::unlabelled_due_warning;
use crate::values::whole;
use crate::words::{Meaning, Word, has, is_job_label, is_machine_label, words};

/// A column, and the text.
type Warning = Option<(usize, String)>;

/// A column gets only the first of these that finds something.
const CHECKS: [fn(&Times) -> Warning; 11] = [
    identifiers,
    due_dates,
    beside_numbered,
    delays,
    unlabelled_due,
    machine_names,
    transposed,
    second_names,
    completions,
    size_line,
    lost_header,
];

/// Wider tables than this are not made by hand, and their columns are not compared.
const WIDEST: usize = 200;

/// The table of times as it was read.
struct Times<'a> {
    table: &'a Table<'a>,
    draft: &'a Draft,
    options: &'a ReadOptions,
    /// Each column of times with its first values.
    columns: Vec<(&'a Column, Vec<f64>)>,
}

pub(super) fn of_times(table: &Table, draft: &Draft, options: &ReadOptions) {
    let columns = table.columns.of_times().take(WIDEST);
    let columns = columns.filter_map(|it| Some((it, table.sample.numbers(it.index)?))).collect();
    let (times, mut warned) = (Times { table, draft, options, columns }, HashSet::new());
    for (column, text) in CHECKS.iter().filter_map(|check| check(&times)) {
        if warned.insert(column) {
            table.warn(column, text);
        }
    }
}

impl Times<'_> {
    /// The first column that passes the test, and is a machine only because nothing says otherwise.
    fn presumed(&self, test: impl Fn(&Column, &[f64]) -> bool) -> Option<&Column> {
        let is_sure = |it: &Column| it.has_flag || it.role.is_some() || it.names_a_machine();
        let is_settled = !self.options.machines.is_empty() || self.table.columns.is_in_pairs;
        let mut all = self.columns.iter().filter(|_| self.columns.len() > 1 && !is_settled);
        all.find(|it| !is_sure(it.0) && test(it.0, &it.1)).map(|it| it.0)
    }

    fn others(&self, column: &Column) -> impl Iterator<Item = &Vec<f64>> + Clone {
        self.columns.iter().filter(|it| it.0.index != column.index).map(|it| &it.1)
    }

    fn as_machine(&self, column: &Column, but: &str, flag: impl std::fmt::Display) -> Warning {
        let flags = format!("{flag} or {}", self.machines_flag());
        Some((
            column.index,
            format!("it is taken for a machine, but {but}; say which with {flags}"),
        ))
    }

    /// The flag that confirms the machines.
    fn machines_flag(&self) -> String {
        match self.draft.machines.len() {
            ..=8 => Flag::Machines(self.draft.machines.clone()).to_string(),
            _ => "--machines FIRST,SECOND,...".into(),
        }
    }
}

fn mean<'a>(values: impl IntoIterator<Item = &'a f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, n), it| (sum + it, n + 1.0));
    sum / f64::max(count, 1.0)
}

fn greatest<'a>(values: impl IntoIterator<Item = &'a f64>) -> f64 {
    values.into_iter().copied().fold(0.0, f64::max)
}

/// Numbers that count the rows, or that come first, all differ and are far above the rest.
fn identifiers(times: &Times) -> Warning {
    let Table { sample, columns, .. } = times.table;
    let column = times.presumed(|column, values| {
        if column.index != columns.times[0] || columns.job.is_some() {
            return sample.counts_up(column.index, 5);
        }
        let longest = greatest(times.others(column).flatten());
        let is_code = |&it: &f64| it >= 100.0 && it > 3.0 * longest && it.fract() == 0.0;
        sample.counts_up(column.index, 3)
            || sample.is_unique(column.index) && values.iter().all(is_code)
    })?;
    times.as_machine(column, "looks like the jobs' numbers", column.role_flag("job"))
}

/// Values that vary, and are far above the other times.
fn due_dates(times: &Times) -> Warning {
    let column = times.presumed(|column, values| {
        let others = times.others(column);
        let work = |row: usize| others.clone().map(|it| it[row]).sum::<f64>();
        let leave_room = values.iter().enumerate().filter(|&(row, &it)| it >= work(row)).count();
        let longest = greatest(others.clone().flatten());
        let is_above_most = values.len() >= 5 && 5 * leave_room >= 4 * values.len();
        let is_above = is_above_most || values.iter().all(|&it| it > longest);
        let varies = times.table.sample.distinct(column.index) > 1;
        let factor = if values.len() > 2 { 2.5 } else { 4.0 };
        varies && is_above && mean(values) >= factor * mean(others.flatten())
    });
    let column = column.filter(|_| times.table.columns.due.is_none())?;
    times.as_machine(column, "looks like due dates", column.role_flag("due"))
}

/// `Makine 1, Makine 2, Hedef`.
fn beside_numbered(times: &Times) -> Warning {
    let numbered = times.columns.iter().filter(|it| it.0.is_numbered() && it.0.level.is_none());
    let column = times.presumed(|_, _| true).filter(|_| numbered.count() > 1)?;
    times.as_machine(column, "is not numbered as the others are", column.role_flag("due"))
}

/// `Changeover`.
fn delays(times: &Times) -> Warning {
    let is_plain = |it: &Word| {
        it.means_any(&[Meaning::Setups, Meaning::Transport]) && !it.means(Meaning::Vague)
    };
    let column = times.presumed(|it, _| words(&it.label).iter().any(is_plain))?;
    times.as_machine(column, "its label speaks of setups or transport", column.ignore_flag())
}

/// Dates under an unknown label, or a label such as `Shipping` over what look like times.
fn unlabelled_due(times: &Times) -> Warning {
    let Table { columns, sample, .. } = times.table;
    let column = Some(&columns.all[columns.due?]).filter(|it| !it.has_flag)?;
    if column.role.is_none() {
        return Some((column.index, unlabelled_due_warning(column)));
    }
    let usual = mean(times.columns.iter().flat_map(|it| &it.1));
    let is_vague = column.is(Role::Delivery) && words(&column.label).len() == 1;
    let text = format!(
        "it is taken for the due date, but looks like a machine's times; say which with {} or --machines FIRST,SECOND,...",
        column.role_flag("due")
    );
    (is_vague && mean(&sample.numbers(column.index)?) <= usual * 1.2)
        .then_some((column.index, text))
}

/// Rows that are taken for levels, beside a text that changes from one to the next as machines do.
fn machine_names(times: &Times) -> Warning {
    let Table { columns, sample, .. } = times.table;
    let job = columns.job.filter(|_| columns.keys().next().is_none())?;
    let texts = columns.all.iter().filter(|it| it.is_text() && it.index != job);
    let mut unused = texts.filter(|it| matches!(it.role, None | Some(Role::Machine | Role::Step)));
    let column = unused.find(|it| sample.cycles(it.index, job))?;
    let cause = "it may name the machines, but a job's rows are taken for its levels";
    let flags =
        format!("{} --column time=NAME, or {}", column.role_flag("machine"), column.ignore_flag());
    Some((column.index, format!("{cause}; say which with {flags}")))
}

/// Jobs that are named as machines are, or the other way round, where no label says what they are.
fn transposed(times: &Times) -> Warning {
    let columns = &times.table.columns;
    let job = columns.job.filter(|_| times.options.rows.is_none())?;
    let jobs = &times.table.sample.cells(job).collect::<Vec<_>>();
    let machines = &times.draft.machines;
    let is_machine = |name: &str| has(name, Meaning::Process) || is_machine_label(name);
    let is_labelled = columns.all[job].role.is_some_and(Role::names_jobs);
    let like_machines = !is_labelled && mostly(jobs, is_machine) && !mostly(machines, is_machine);
    let like_jobs = !mostly(jobs, is_job_label) && mostly(machines, is_job_label);
    let (jobs, machines) = (some_of(jobs.iter().take(3)), some_of(machines.iter().take(3)));
    let text = format!(
        "the jobs are taken to be {jobs} and the machines {machines}, but it may be the other way round; \
         say which with --rows jobs|machines"
    );
    (like_machines || like_jobs).then_some((job, text))
}

/// The jobs once more, in another order: a second table with no empty column before it.
fn second_names(times: &Times) -> Warning {
    let Table { columns, sample, .. } = times.table;
    let job = columns.job?;
    let last_used = columns.facts().chain(columns.times.last().copied()).max()?;
    let names: HashSet<_> = sample.cells(job).collect();
    let is_second = |it: &&Column| {
        let has_names = sample.cells(it.index).all(|it| it.is_empty() || names.contains(it));
        has_names && !it.is_empty() && sample.cells(it.index).ne(sample.cells(job))
    };
    let mut between = columns.with(Role::Job).filter(|it| job < it.index && it.index < last_used);
    let text = "it names the jobs in another order, but the columns after it are read with the first; \
        put an empty column before it";
    Some((between.find(is_second)?.index, text.into()))
}

/// Values that never fall along a row or down a column are a schedule, and not its times.
fn completions(times: &Times) -> Warning {
    let all = &times.columns;
    let (first, values) = all.first().filter(|_| times.options.machines.is_empty())?;
    let rises_across = all.windows(2).all(|it| it[0].1.iter().zip(&it[1].1).all(|(a, b)| a < b));
    let rises_down = all.iter().all(|it| it.1.is_sorted_by(|a, b| a < b));
    let is_enough = all.len() > 2 && values.len() > 3;
    let cause = "the times rise along every row and column, as the completions in a schedule do";
    let text =
        format!("{cause}; if they are the times, confirm that with {}", times.machines_flag());
    (is_enough && rises_across && rises_down).then_some((first.index, text))
}

/// A title of two words over the size `3 2` and three rows looks like a header over four jobs.
fn size_line(times: &Times) -> Warning {
    let Table { view, header, columns, .. } = times.table;
    let counts: Vec<_> = view.cells(header.body).map(whole).collect::<Option<_>>()?;
    let (rows, width) = (times.table.body().len() as i64 - 1, counts.len() as i64);
    let is_bare = view.origin() == Origin::Words && columns.job.is_none();
    let column =
        times.presumed(|_, _| is_bare && rows > 1 && counts.starts_with(&[rows, width]))?;
    let cause = format!("{} is taken for a job, but may be the size", view.row_place(header.body));
    let remedy = format!("take the title away, or confirm with {}", times.machines_flag());
    Some((column.index, format!("{cause}; {remedy}")))
}

/// A header that was cut at spaces into too many words has been taken for a title.
fn lost_header(times: &Times) -> Warning {
    let Block { view, header, .. } = &times.table.block;
    let above = header.top.checked_sub(1).filter(|_| header.labels.is_empty())?;
    let has_labels = view.filled(above).filter_map(Role::of).any(Role::is_fact);
    let is_wider = view.width(above) > view.width(header.top) && !view.follows_gap(header.top);
    let text = format!(
        "it is taken for a machine, as the labels in {} do not line up with the columns; \
         put commas or tabs between them",
        view.row_place(above)
    );
    (has_labels && is_wider).then_some((*times.table.columns.times.first()?, text))
}
