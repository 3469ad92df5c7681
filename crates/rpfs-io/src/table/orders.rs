//! A table with the jobs' due dates, release dates or weights, beside the one with their times.

use super::cells::{Cells, is_time};
use super::facts::Fact;
use super::names::Names;
use super::view::View;
use super::vocabulary::{Role, is_called, is_slot_label, split_unit};
use crate::ReadOptions;
use crate::draft::Draft;
use crate::error::{ReadError, Result, quoted, some_of};
use crate::grid::Grid;

/// The rows that may come before the header, and those after it that show what a column holds.
const FEW_ROWS: usize = 20;

pub(crate) struct Orders<'a> {
    view: View<'a>,
    header: usize,
    /// The columns that may name the job.
    names: Vec<usize>,
    /// Each with its column.
    facts: Vec<(Fact, usize)>,
    /// The labels of other numbers that mean nothing known, and so may be machines.
    strangers: Vec<&'a str>,
}

impl<'a> Orders<'a> {
    /// `None` if the grid has no such columns, or plainly has times too.
    pub(crate) fn find(grid: &'a Grid, options: &ReadOptions) -> Option<Self> {
        let (view, _) = View::main_table(grid);
        let roles = |row| (0..view.width(row)).map(|it| role(view.get(row, it), options)).collect();
        let (header, roles, names, facts) = (0..view.len().min(FEW_ROWS)).find_map(|row| {
            let roles: Vec<_> = roles(row);
            let with = |wanted: &[Role]| -> Vec<_> {
                let of = |&role| roles.iter().zip(0..).filter(move |it| *it.0 == Some(role));
                wanted.iter().flat_map(of).map(|(_, column)| column).collect()
            };
            let names = with(&[Role::Job, Role::Name]);
            let columns = [&[Role::Due, Role::Delivery][..], &[Role::Release], &[Role::Weight]];
            let facts = Fact::ALL.into_iter().zip(columns.map(with));
            let facts: Vec<_> = facts.filter_map(|(fact, it)| Some((fact, *it.first()?))).collect();
            (!names.is_empty() && !facts.is_empty()).then_some((row, roles, names, facts))
        })?;
        let rows = header + 1..view.len().min(header + FEW_ROWS);
        let mut strangers = Vec::new();
        for (column, role) in roles.into_iter().enumerate() {
            let label = view.get(header, column);
            if rows.clone().any(|row| is_time(view.get(row, column))) {
                if role == Some(Role::Time) || is_slot_label(label) {
                    return None;
                }
                strangers.extend(role.is_none().then_some(label));
            }
        }
        Some(Self { view, header, names, facts, strangers })
    }

    /// Whether it has no numbers that could be times.
    pub(crate) fn is_plain(&self) -> bool {
        self.strangers.is_empty()
    }

    /// Whether it is about most of the jobs, and is not another table of times on their machines.
    pub(crate) fn goes_with(&self, draft: &Draft) -> bool {
        self.fits(draft, &self.rows(draft).1)
    }

    fn fits(&self, draft: &Draft, rows: &[Vec<usize>]) -> bool {
        let is_machine = |label: &&str| draft.machines.iter().any(|name| is_called(label, name));
        let found = rows.iter().filter(|own| !own.is_empty()).count();
        2 * found > draft.jobs.len() && !self.strangers.iter().any(is_machine)
    }

    /// Gives the jobs what they lack, and says whether that is anything.
    pub(crate) fn join(
        mut self,
        draft: &mut Draft,
        source: &str,
        options: &ReadOptions,
    ) -> Result<bool> {
        self.facts.retain(|(fact, _)| draft.jobs.iter_mut().all(|job| fact.of(job).is_none()));
        if self.facts.is_empty() {
            return Ok(false);
        }
        let (job_column, rows) = self.rows(draft);
        if !self.fits(draft, &rows) {
            return Ok(false);
        }
        for (job, own) in draft.jobs.iter().zip(&rows) {
            let fault = |what| format!("job {} {what}", quoted(&job.name));
            match own[..] {
                [] => return Err(ReadError::new(fault("has no row here"))),
                [_] => {}
                [_, row, ..] => {
                    return Err(self.view.error(row, job_column, "", fault("is given twice")));
                }
            }
        }
        let rows = rows.concat();
        let (view, unit) = (&self.view, options.unit.or(draft.unit));
        let dated = self.facts.iter().filter(|(fact, _)| !matches!(fact, Fact::Weight));
        let cells = Cells::new(view, options, unit, dated.map(|&(_, column)| column).collect());
        for &(fact, column) in &self.facts {
            let label = view.get(self.header, column);
            crate::units::agree(split_unit(label).1, unit)
                .map_err(|it| view.error(self.header, column, label, it))?;
            for (job, &row) in draft.jobs.iter_mut().zip(&rows) {
                let value = match view.get(row, column) {
                    "" => Err(fact.missing(&job.name)),
                    text => fact.read(&cells, text),
                };
                *fact.of(job) = value.map_err(|cause| view.error(row, column, label, cause))?;
            }
            let place = view.column_place(column, label);
            draft.notes.push(format!("{} from {place} of {source}", fact.name()));
        }
        draft.notes.extend(cells.notes());
        let is_used =
            |&column: &usize| column == job_column || self.facts.iter().any(|it| it.1 == column);
        let unused = (0..view.width(self.header)).filter(|column| !is_used(column));
        let unused: Vec<_> =
            unused.map(|it| view.column_place(it, view.get(self.header, it))).collect();
        draft
            .left_out
            .extend((!unused.is_empty()).then(|| format!("{} of {source}", some_of(unused))));
        Ok(true)
    }

    /// The column that names most jobs and, by job, the rows that it does so in.
    fn rows(&self, draft: &Draft) -> (usize, Vec<Vec<usize>>) {
        let jobs = Names::new("job", draft.jobs.iter().map(|job| &job.name));
        let by = |&column: &usize| {
            let mut rows = vec![Vec::new(); draft.jobs.len()];
            for row in self.header + 1..self.view.len() {
                if let Some(job) = jobs.named(self.view.get(row, column)) {
                    rows[job].push(row);
                }
            }
            (column, rows)
        };
        let missing = |(_, rows): &(_, Vec<Vec<_>>)| rows.iter().filter(|it| it.is_empty()).count();
        self.names.iter().map(by).min_by_key(missing).unwrap_or_default()
    }
}

/// By the flags, or else by the label. A flag takes its role from any other column.
fn role(label: &str, options: &ReadOptions) -> Option<Role> {
    let given = options.columns.iter().find(|given| is_called(label, &given.column));
    let own = Role::of(label);
    let is_replaced = options.columns.iter().any(|given| Some(given.role) == own);
    let is_ignored = options.ignore.iter().any(|name| is_called(label, name));
    given.map(|given| given.role).or(if is_ignored || is_replaced {
        Some(Role::Other)
    } else {
        own
    })
}
