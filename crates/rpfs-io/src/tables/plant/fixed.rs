//! A table of steps that must start at a given time.

use super::steps::{StepColumns, dated_values, moment, order_column};
use crate::base::{ReadOptions, Result, Role, bail};
use crate::detect::Table;
use crate::draft::PlantDraft;
use crate::tables::{TableKind, at, open_list};
use crate::words::{Field, Labels, Term};

const FIXED_STARTS: &str = "Fixed starts";

pub(crate) const KIND: TableKind = TableKind {
    rank: 6,
    is_list,
    amend: Some(amend),
    template: TEMPLATE,
    labels: &["Order", "Line", "Step", "Fixed start"],
    ..TableKind::new(FIXED_STARTS, &[], is_header).titled(Term::FixedStart)
};

const TEMPLATE: &str = "\
# Optional. Steps that must start exactly then. Step is the number in the routing.
Order,Step,Fixed start";

fn is_header(labels: &Labels) -> bool {
    labels.has_any(&[Role::Job]) && labels.means(Term::FixedStart)
}

fn start_column(table: &Table) -> Option<usize> {
    let by_title = || table.find(|it| it.holds(Field::From) && table.is_about(FIXED_STARTS));
    table.termed(Term::FixedStart).or_else(by_title)
}

fn is_list(table: &Table) -> bool {
    let is_of_orders = table.has(Field::Product) || table.columns.with(Role::Due).next().is_some();
    let is_plain = table.is_about(FIXED_STARTS) || !is_of_orders && table.kept().count() <= 4;
    order_column(table).and(start_column(table)).is_some() && is_plain
}

fn amend(table: &Table, plant: &mut PlantDraft, options: &ReadOptions) -> Result<()> {
    let steps = StepColumns::of(table, plant)?;
    let Some(start) = start_column(table) else {
        bail!("no column has the starts; label it Fixed start, here or in a map");
    };
    let values = dated_values(table, &[Some(start)], plant, options);
    for row in open_list(table, "fixed starts", |_| false) {
        let Some((job, step)) = steps.find(row, plant)? else { continue };
        let (cell, fixed) = (at(table, row, start), &mut plant.stated.jobs[job].route[step].fixed);
        let time = moment(cell, &values)?;
        if fixed.zip(time).is_some_and(|(first, second)| first != second) {
            return cell.refuse("this step has another fixed start too; give it once");
        }
        *fixed = time.or(*fixed);
    }
    steps.uses().add([start], "fixed start").report(table);
    values.note();
    Ok(())
}
