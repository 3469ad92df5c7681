//! The columns by which a row names one step of one order.

use rpfs_plant::statement::Number;

use crate::base::{ReadOptions, Result, Role, bail, quoted, some_of};
use crate::detect::Table;
use crate::draft::{Names, PlantDraft};
use crate::tables::{ListCell, Uses, Values, at, with_line};
use crate::values::{approximate, is_blank, whole};
use crate::words::Term;

pub(super) struct StepColumns<'a> {
    table: &'a Table<'a>,
    order: usize,
    line: Option<usize>,
    step: Option<usize>,
    jobs: Names,
    left_out: Names,
}

pub(super) fn order_column(table: &Table) -> Option<usize> {
    table.find(|it| it.is(Role::Job))
}

pub(super) fn step_column(table: &Table) -> Option<usize> {
    table.find(|it| it.is(Role::Step))
}

impl<'a> StepColumns<'a> {
    pub(super) fn of(table: &'a Table<'a>, plant: &PlantDraft) -> Result<Self> {
        let Some(order) = order_column(table) else {
            bail!("no column names the orders; label it Order, here or in a map");
        };
        let (line, step) = (table.termed(Term::Line), step_column(table));
        let left_out = Names::new("order", &plant.left_out);
        Ok(Self { table, order, line, step, jobs: plant.job_names(), left_out })
    }

    /// The job and the place in its route, or `None` for an order that is not planned. Without a
    /// column of steps it is the first.
    pub(super) fn find(&self, row: usize, plant: &PlantDraft) -> Result<Option<(usize, usize)>> {
        let cell = at(self.table, row, self.order);
        let name = cell.required("the cell is empty: the row has no order")?;
        let line = self.line.map_or("", |it| self.table.view.take(row, it));
        let names = [with_line(name, line), name.into()];
        let Some(job) = names.iter().find_map(|it| self.jobs.named(it)) else {
            if names.iter().all(|it| self.left_out.named(it).is_none()) {
                return Err(cell.locate(self.jobs.unknown(&names[0])));
            }
            let region = self.table.view.row_region(row);
            self.table.ledger().set_aside(region, "its order is not planned");
            return Ok(None);
        };
        let Some(column) = self.step else { return Ok(Some((job, 0))) };
        at(self.table, row, column).read(|it| step_of(plant, job, it)).map(|it| Some((job, it)))
    }

    pub(super) fn uses(&self) -> Uses {
        let mut uses = Uses::default();
        uses.add([self.order], "order").add(self.line, "line").add(self.step, "step");
        uses
    }
}

/// A step by the routing's own number, or where there is none by its place from 1; or by its name.
pub(crate) fn step_of(plant: &PlantDraft, job: usize, cell: &str) -> Result<usize> {
    let route = &plant.stated.jobs[job].route;
    let numbers = plant.numbers.get(job);
    let is_same = |own: &str| {
        own.eq_ignore_ascii_case(cell)
            || approximate(own).is_some_and(|it| approximate(cell) == Some(it))
    };
    let by_number = match numbers {
        Some(numbers) => numbers.iter().position(|it| is_same(it)),
        None => {
            whole(cell).and_then(|it| usize::try_from(it - 1).ok()).filter(|&it| it < route.len())
        }
    };
    let mut named = (0..route.len()).filter(|&it| route[it].name.as_deref().is_some_and(is_same));
    let by_name = || named.next().filter(|_| named.next().is_none());
    let Some(step) = by_number.or_else(by_name) else {
        let all = numbers
            .map_or(format!("1 to {}", route.len()), |it| some_of(it.iter().map(|it| &**it)));
        let name = quoted(plant.stated.jobs[job].name.as_deref().unwrap_or(""));
        bail!("order {name} has no step {}; its steps are {all}", quoted(cell));
    };
    Ok(step)
}

/// For a table whose dates are in these columns.
pub(super) fn dated_values<'a>(
    table: &'a Table<'a>,
    columns: &[Option<usize>],
    plant: &PlantDraft,
    options: &'a ReadOptions,
) -> Values<'a> {
    let mut values = Values::new(table, options, plant.unit);
    values.date_columns = columns.iter().flatten().copied().collect();
    values
}

/// The moment in a cell, with the time of day in the next if there is a column for that.
pub(super) fn moment(cell: ListCell, values: &Values) -> Result<Option<Number>> {
    let clock = cell.table.columns.clock_of(cell.column);
    let clock = clock.map_or("", |it| cell.table.view.take(cell.row, it));
    cell.read(|text| match (is_blank(text), clock) {
        (true, _) => Ok(None),
        (_, "") => values.date(text).map(Some),
        _ => values.date(&format!("{} {clock}", text.trim_end_matches(" 0:00:00"))).map(Some),
    })
    .map(|it| it.map(Number))
}
