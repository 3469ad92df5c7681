//! Misspelt names in the routings, which would else pass for one more station or product.

use std::collections::BTreeSet;

use super::{Routings, Step};
use crate::base::{Result, quoted, some_of};
use crate::draft::is_typo;
use crate::ledger::Ledger;
use crate::tables::stations::Stations;

/// Beyond this many, products are not compared with each other.
const MOST_PRODUCTS: usize = 2000;

impl Routings<'_> {
    /// Gives whether the table of stations is meant to have them all. It may instead list only
    /// those with several machines.
    pub(crate) fn check_stations(&self, list: Option<&Stations>, ledger: &Ledger) -> Result<bool> {
        let names = &self.stations;
        let mut visits: Vec<Vec<&Step>> = vec![Vec::new(); names.len()];
        self.steps.iter().flatten().for_each(|step| visits[step.station].push(step));
        let listed = list.map_or(0, |it| it.names.all.len());
        let unlisted: Vec<_> = (listed..names.len())
            .filter(|it| !visits[*it].is_empty() && !self.outside.contains(it))
            .collect();
        let is_whole = unlisted.len() < listed;
        for &station in &unlisted {
            let (name, cell) = (&names[station], visits[station][0].cell);
            if let Some(list) = list.filter(|it| is_whole || it.names.typo_of(name).is_some()) {
                // The typo may as well be in the list, if nothing visits the station there.
                let nearest = list.names.named(list.names.nearest(name));
                let there =
                    nearest.filter(|&it| visits[it].is_empty()).map_or(String::new(), |it| {
                        let place =
                            list.cells[it].table.view.sheet.cell_place(&list.cells[it].name());
                        format!(" (no routing has {}, in {place})", quoted(&names[it]))
                    });
                return Err(cell.fault_on_sheet(format!("{}{there}", list.names.unknown(name))));
            }
            let is_usual = |&it: &usize| (visits[it].len(), station) > (visits[station].len(), it);
            if let Some(other) =
                (0..names.len()).filter(is_usual).find(|&it| is_typo(name, &names[it]))
            {
                let (name, other) = (quoted(name), quoted(&names[other]));
                cell.warn(format!(
                    "{name} is taken for a station of its own; did you mean {other}? If not, list both in a table of stations"
                ));
            }
        }
        if listed > 0 && !unlisted.is_empty() {
            let names = some_of(unlisted.iter().map(|&it| &names[it]));
            ledger.note(format!(
                "not in the table of stations, and so with one machine each: {names}"
            ));
        }
        Ok(is_whole)
    }

    /// A product that is not `ordered` may be a typo in one row, which another product then lacks.
    pub(crate) fn check_products(&self, ordered: &BTreeSet<usize>) -> Result<()> {
        let (names, steps) = (&self.products.all, &self.steps);
        let is_short = |it: &usize| !ordered.contains(it) && (1..=2).contains(&steps[*it].len());
        for own in (0..names.len()).filter(is_short).take(MOST_PRODUCTS) {
            let Step { cell, number, product, .. } = steps[own][0];
            let is_near = |&&it: &&usize| is_typo(&names[own], &names[it]);
            for &other in ordered.iter().take(MOST_PRODUCTS).filter(is_near) {
                let there =
                    steps[other].iter().filter(|it| std::ptr::eq(it.cell.table, cell.table));
                let rows = there.map(|it| it.cell.row);
                let is_amid = rows.clone().min() < Some(cell.row) && rows.max() > Some(cell.row);
                let fills_a_gap = steps[other].iter().all(|it| it.number != number);
                let (name, meant) = (quoted(&names[own]), quoted(&names[other]));
                let cause = format!(
                    "no order is for {name}, which has only part of a route; did you mean {meant}?"
                );
                if number.map_or(is_amid, |_| fills_a_gap) {
                    return Err(product.fault_on_sheet(cause));
                } else if number.is_none() && steps[own].len() == 1 {
                    product.warn(cause);
                }
            }
        }
        Ok(())
    }
}
