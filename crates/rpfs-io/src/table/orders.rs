//! A table with the jobs' due dates, release dates or weights, beside the one with their times.

use super::cells::{Cells, is_time};
use super::facts::Fact;
use super::names::Names;
use super::view::View;
use super::vocabulary::{Role, split_unit};
use crate::draft::Draft;
use crate::error::{Result, quoted};
use crate::grid::Grid;
use crate::{ReadOptions, Unit};

/// The rows that may come before the header.
const MOST_TITLES: usize = 20;

pub(crate) struct Orders<'a> {
    view: View<'a>,
    header: usize,
    job: usize,
    /// Each with its column.
    facts: Vec<(Fact, usize)>,
}

impl<'a> Orders<'a> {
    /// `None` if the grid has other numbers under no known label, which may be times.
    pub(crate) fn find(grid: &'a Grid) -> Option<Self> {
        let (view, _) = View::main_table(grid);
        let (header, job, facts) = (0..view.len().min(MOST_TITLES)).find_map(|row| {
            let roles: Vec<_> =
                (0..view.width(row)).map(|it| Role::of(view.get(row, it))).collect();
            let column = |wanted: &[Role]| {
                wanted
                    .iter()
                    .find_map(|&wanted| roles.iter().position(|&role| role == Some(wanted)))
            };
            let job = column(&[Role::Job, Role::Name])?;
            let columns = [&[Role::Due, Role::Delivery][..], &[Role::Release], &[Role::Weight]];
            let facts = Fact::ALL.into_iter().zip(columns.map(column));
            let facts: Vec<_> = facts.filter_map(|(fact, column)| Some((fact, column?))).collect();
            (!facts.is_empty()).then_some((row, job, facts))
        })?;
        let has_times = (header + 1..view.len()).take(MOST_TITLES).any(|row| {
            let may_be_times =
                |column| matches!(Role::of(view.get(header, column)), None | Some(Role::Time));
            (0..view.width(row))
                .any(|column| is_time(view.get(row, column)) && may_be_times(column))
        });
        (!has_times).then_some(Self { view, header, job, facts })
    }

    /// Gives the jobs what they lack, if the table has a row for each. Says whether it did.
    pub(crate) fn join(
        mut self,
        draft: &mut Draft,
        source: &str,
        options: &ReadOptions,
    ) -> Result<bool> {
        self.facts.retain(|(fact, _)| draft.jobs.iter_mut().all(|job| fact.of(job).is_none()));
        let Some(rows) = self.rows(draft)?.filter(|_| !self.facts.is_empty()) else {
            return Ok(false);
        };
        let (view, unit) = (&self.view, options.unit.or(draft.unit));
        let dated = self.facts.iter().filter(|(fact, _)| !matches!(fact, Fact::Weight));
        let cells = Cells::new(view, options, unit, dated.map(|&(_, column)| column).collect());
        for &(fact, column) in &self.facts {
            let label = view.get(self.header, column);
            Unit::agree(split_unit(label).1, unit)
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
        Ok(true)
    }

    /// By job: its row. `None` if one has none.
    fn rows(&self, draft: &Draft) -> Result<Option<Vec<usize>>> {
        let names = Names::new("job", draft.jobs.iter().map(|job| &job.name));
        let mut rows = vec![Vec::new(); draft.jobs.len()];
        for row in self.header + 1..self.view.len() {
            if let Some(job) = names.named(self.view.get(row, self.job)) {
                rows[job].push(row);
            }
        }
        if rows.iter().any(Vec::is_empty) {
            return Ok(None);
        }
        match rows.iter().position(|own| own.len() > 1) {
            Some(job) => {
                let cause = format!("job {} is given twice", quoted(&names.all[job]));
                Err(self.view.error(rows[job][1], self.job, "", cause))
            }
            None => Ok(Some(rows.concat())),
        }
    }
}
