//! Columns that were taken for something, but whose values look like something else.

use std::collections::HashSet;

use crate::ReadOptions;
use crate::base::error::some_of;
use crate::cells::Origin;
use crate::detect::blocks::Block;
use crate::detect::flags::{Flag, for_a_shell};
use crate::detect::{Column, Table, mostly};
use crate::ledger::Ledger;
use crate::tables::Draft;
use crate::values::number::whole;
use crate::words::label::{is_job_label, is_machine_label};
use crate::words::{Meaning, Role, has, words};

/// Each gives a doubt about the table of times, if it has one.
const DOUBTS: [fn(&TimesSample) -> Option<Doubt>; 11] = [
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

struct Doubt {
    column: usize,
    text: String,
}

/// The table of times, and the first values of its columns.
struct TimesSample<'a> {
    table: &'a Table<'a>,
    draft: &'a Draft,
    options: &'a ReadOptions,
    times: Vec<(&'a Column, Vec<f64>)>,
}

pub(crate) fn of_times(table: &Table, draft: &Draft, options: &ReadOptions, ledger: &mut Ledger) {
    let columns = table.columns.of_times().take(WIDEST);
    let times = columns.filter_map(|it| Some((it, table.sample.numbers(it.index)?))).collect();
    let sampled = TimesSample { table, draft, options, times };
    let mut doubted = Vec::new();
    for Doubt { column, text } in DOUBTS.iter().filter_map(|doubt| doubt(&sampled)) {
        if !doubted.contains(&column) {
            ledger.doubt(&table.column_region(column), text);
            doubted.push(column);
        }
    }
}

impl TimesSample<'_> {
    /// The columns that are machines only because nothing says otherwise.
    fn presumed(&self) -> impl Iterator<Item = &(&Column, Vec<f64>)> {
        let is_sure = |it: &Column| {
            it.has_flag || it.role.is_some() || it.is_numbered() || has(&it.label, Meaning::Process)
        };
        let has_choice = self.times.len() > 1
            && self.options.machines.is_empty()
            && !self.table.columns.is_in_pairs;
        self.times.iter().filter(move |(column, _)| has_choice && !is_sure(column))
    }

    fn others(&self, column: &Column) -> impl Iterator<Item = &Vec<f64>> + Clone {
        self.times.iter().filter(|it| it.0.index != column.index).map(|it| &it.1)
    }

    fn as_machine(&self, column: &Column, likeness: &str, role: &str) -> Doubt {
        let assignment = for_a_shell(&format!("{role}={}", column.handle()));
        let text = format!(
            "it is taken for a machine, but {likeness}; say which with --column {assignment} or {}",
            self.machines()
        );
        Doubt { column: column.index, text }
    }

    /// The flag that confirms the machines.
    fn machines(&self) -> String {
        match self.draft.machines.len() {
            ..=8 => Flag::Machines(self.draft.machines.clone()).to_string(),
            _ => "--machines FIRST,SECOND,...".into(),
        }
    }
}

fn mean<'a>(values: impl IntoIterator<Item = &'a f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, count), it| (sum + it, count + 1.0));
    sum / f64::max(count, 1.0)
}

fn least<'a>(values: impl IntoIterator<Item = &'a f64>) -> f64 {
    values.into_iter().copied().fold(f64::INFINITY, f64::min)
}

fn greatest<'a>(values: impl IntoIterator<Item = &'a f64>) -> f64 {
    values.into_iter().copied().fold(0.0, f64::max)
}

/// Numbers that count the rows, or that come first, all differ and are far above the rest.
fn identifiers(sampled: &TimesSample) -> Option<Doubt> {
    let sample = &sampled.table.sample;
    let (column, _) = sampled.presumed().find(|(column, values)| {
        let is_first = column.index == sampled.table.columns.times[0];
        let is_large = least(values) >= 100.0
            && least(values) > 3.0 * greatest(sampled.others(column).flatten());
        let is_code =
            is_large && sample.is_unique(column.index) && values.iter().all(|it| it.fract() == 0.0);
        let lacks_job = sampled.table.columns.job.is_none();
        sample.counts_up(column.index, if is_first && lacks_job { 3 } else { 5 })
            || is_first && lacks_job && is_code
    })?;
    Some(sampled.as_machine(column, "looks like the jobs' numbers", "job"))
}

/// Values that vary, and are far above the other times.
fn due_dates(sampled: &TimesSample) -> Option<Doubt> {
    let is_like_dates = |(column, values): &&(&Column, Vec<f64>)| {
        let others = sampled.others(column);
        let work = |row: usize| others.clone().map(|it| it[row]).sum::<f64>();
        let leave_room = values.iter().enumerate().filter(|&(row, &it)| it >= work(row)).count();
        let is_above_all = least(values) > greatest(others.clone().flatten());
        let is_above_most = values.len() >= 5 && 5 * leave_room >= 4 * values.len();
        let varies = sampled.table.sample.distinct(column.index) > 1;
        let factor = if values.len() > 2 { 2.5 } else { 4.0 };
        varies && mean(values) >= factor * mean(others.flatten()) && (is_above_all || is_above_most)
    };
    let (column, _) =
        sampled.presumed().filter(|_| sampled.table.columns.due.is_none()).find(is_like_dates)?;
    Some(sampled.as_machine(column, "looks like due dates", "due"))
}

/// `Makine 1, Makine 2, Hedef`.
fn beside_numbered(sampled: &TimesSample) -> Option<Doubt> {
    let numbered =
        sampled.times.iter().filter(|it| it.0.is_numbered() && it.0.level.is_none()).count();
    let (column, _) = sampled.presumed().next().filter(|_| numbered > 1)?;
    Some(sampled.as_machine(column, "is not numbered as the others are", "due"))
}

/// `Changeover`.
fn delays(sampled: &TimesSample) -> Option<Doubt> {
    let is_plain = |word: &crate::words::Word| {
        word.means_any(&[Meaning::Setups, Meaning::Transport]) && !word.means(Meaning::Vague)
    };
    let (column, _) = sampled.presumed().find(|it| words(&it.0.label).iter().any(is_plain))?;
    let flag = Flag::Ignore(column.handle());
    let text = format!(
        "it is taken for a machine, but its label speaks of setups or transport; say which with {flag} or {}",
        sampled.machines()
    );
    Some(Doubt { column: column.index, text })
}

/// Dates under an unknown label, or a label such as `Shipping` over what look like times.
fn unlabelled_due(sampled: &TimesSample) -> Option<Doubt> {
    let column = &sampled.table.columns.all[sampled.table.columns.due?];
    let assignment = for_a_shell(&format!("due={}", column.handle()));
    let is_like_times =
        |values: Vec<f64>| mean(&values) <= mean(sampled.times.iter().flat_map(|it| &it.1)) * 1.2;
    let doubt = match column.role {
        _ if column.has_flag => return None,
        None => format!(
            "its label does not say so; say which with --column {assignment} or {}",
            Flag::Ignore(column.handle())
        ),
        Some(Role::Delivery)
            if words(&column.label).len() == 1
                && sampled.table.sample.numbers(column.index).is_some_and(is_like_times) =>
        {
            format!(
                "looks like a machine's times; say which with --column {assignment} or --machines FIRST,SECOND,..."
            )
        }
        _ => return None,
    };
    Some(Doubt { column: column.index, text: format!("it is taken for the due date, but {doubt}") })
}

/// Rows that are taken for levels, beside a text that changes from one to the next as machines do.
fn machine_names(sampled: &TimesSample) -> Option<Doubt> {
    let Table { columns, sample, .. } = sampled.table;
    let job = columns.job.filter(|_| columns.keys().next().is_none())?;
    let texts = columns.all.iter().filter(|it| it.texts > it.numbers && it.index != job);
    let mut unused = texts.filter(|it| matches!(it.role, None | Some(Role::Machine | Role::Step)));
    let column = unused.find(|it| sample.cycles(it.index, job))?;
    let (assignment, flag) =
        (for_a_shell(&format!("machine={}", column.handle())), Flag::Ignore(column.handle()));
    let text = format!(
        "it may name the machines, but a job's rows are taken for its levels; \
         say which with --column {assignment} --column time=NAME, or {flag}"
    );
    Some(Doubt { column: column.index, text })
}

/// Jobs that are named as machines are, or the other way round, where no label says what they are.
fn transposed(sampled: &TimesSample) -> Option<Doubt> {
    let columns = &sampled.table.columns;
    let job = columns.job.filter(|_| sampled.options.rows.is_none())?;
    let jobs: Vec<_> = sampled.table.sample.cells(job).collect();
    let machines: Vec<_> = sampled.draft.machines.iter().map(String::as_str).collect();
    let is_machine = |name: &str| has(name, Meaning::Process) || is_machine_label(name);
    let is_labelled = columns.all[job].role.is_some_and(Role::names_jobs);
    let sound_like_machines =
        !is_labelled && mostly(&jobs, is_machine) && !mostly(&machines, is_machine);
    let text = format!(
        "the jobs are taken to be {} and the machines {}, but it may be the other way round; \
         say which with --rows jobs|machines",
        some_of(jobs.iter().take(3)),
        some_of(machines.iter().take(3))
    );
    let sound_like_jobs = !mostly(&jobs, is_job_label) && mostly(&machines, is_job_label);
    (sound_like_machines || sound_like_jobs).then_some(Doubt { column: job, text })
}

/// The jobs once more, in another order: a second table with no empty column before it.
fn second_names(sampled: &TimesSample) -> Option<Doubt> {
    let Table { columns, sample, .. } = sampled.table;
    let job = columns.job?;
    let names: HashSet<_> = sample.cells(job).collect();
    let is_second = |it: &&Column| {
        let cells = || sample.cells(it.index);
        let is_used_after =
            columns.facts().chain(columns.times.last().copied()).any(|used| used > it.index);
        is_used_after
            && cells().ne(sample.cells(job))
            && cells().all(|it| it.is_empty() || names.contains(it))
    };
    let column = columns
        .with(Some(Role::Job))
        .filter(|it| it.index > job && !it.is_empty())
        .find(is_second)?;
    let text = "it names the jobs in another order, but the columns after it are read with the first; \
        put an empty column before it";
    Some(Doubt { column: column.index, text: text.into() })
}

/// Values that never fall along a row or down a column are a schedule, and not its times.
fn completions(sampled: &TimesSample) -> Option<Doubt> {
    let (first, values) = sampled.times.first().filter(|_| sampled.options.machines.is_empty())?;
    let rises_across =
        sampled.times.windows(2).all(|it| it[0].1.iter().zip(&it[1].1).all(|(a, b)| a < b));
    let rises_down = sampled.times.iter().all(|it| it.1.is_sorted_by(|a, b| a < b));
    let is_enough = sampled.times.len() > 2 && values.len() > 3;
    let text = format!(
        "the times rise along every row and column, as the completions in a schedule do; \
         if they are the times, confirm that with {}",
        sampled.machines()
    );
    (is_enough && rises_across && rises_down).then_some(Doubt { column: first.index, text })
}

/// A title of two words over `3 2` and three rows is as a header over four jobs would be.
fn size_line(sampled: &TimesSample) -> Option<Doubt> {
    let Table { view, header, columns, .. } = sampled.table;
    let counts: Vec<_> = view.cells(header.body).map(whole).collect::<Option<_>>()?;
    let (rows, width) = ((view.len() - header.body - 1) as i64, counts.len() as i64);
    let is_size = view.origin() == Origin::Words
        && columns.job.is_none()
        && counts.starts_with(&[rows, width]);
    let (column, _) = sampled.presumed().next().filter(|_| is_size && rows > 1)?;
    let text = format!(
        "{} is taken for a job, but may be the size; take the title away, or confirm with {}",
        view.row_place(header.body),
        sampled.machines()
    );
    Some(Doubt { column: column.index, text })
}

/// A header that was cut at spaces into too many words has been taken for a title.
fn lost_header(sampled: &TimesSample) -> Option<Doubt> {
    let Block { view, header, .. } = &sampled.table.block;
    let above = header.top.checked_sub(1).filter(|_| header.labels.is_empty())?;
    let has_labels = view.filled(above).filter_map(Role::of).any(Role::is_fact);
    let is_header =
        has_labels && view.width(above) > view.width(header.top) && !view.follows_gap(header.top);
    let text = format!(
        "it is taken for a machine, as the labels in {} do not line up with the columns; \
         put commas or tabs between them",
        view.row_place(above)
    );
    is_header.then_some(Doubt { column: *sampled.table.columns.times.first()?, text })
}
