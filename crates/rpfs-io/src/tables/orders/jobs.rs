//! Each order takes its product's route, with the times for its quantity.

use rpfs_core::{Size, limits};

use super::rows::Closed;
use crate::base::{ReadError, ReadOptions, Result, Role, first_case, some_of, unguard_text};
use crate::detect::Pairing;
use crate::draft::{Draft, Flows, Visit, fold_route, order_as_given};
use crate::tables::routings::{Routings, Step};
use crate::tables::{IN_A_MAP, ListCell, harmless};
use crate::words::{Field, Term};

pub(super) struct Order<'a> {
    /// An index into the routings.
    pub(super) product: usize,
    /// In thousandths.
    pub(super) quantity: i64,
    pub(super) family: Option<ListCell<'a>>,
    pub(super) limits: Limits<'a>,
    /// That of the quantity, or else of the product.
    pub(super) cell: ListCell<'a>,
}

/// What only a plant can state of an order. Numbers are in thousandths.
#[derive(Default)]
pub(super) struct Limits<'a> {
    pub(super) deadline: Option<i64>,
    pub(super) fixed: Option<i64>,
    pub(super) load: Option<i64>,
    pub(super) current: Option<ListCell<'a>>,
    pub(super) after: Option<ListCell<'a>>,
}

/// The orders that are planned, in the order of the draft's jobs, with their routings.
pub(crate) struct Orders<'a> {
    pub(super) pairing: &'a Pairing<'a>,
    pub(super) routings: Routings<'a>,
    pub(super) all: Vec<Order<'a>>,
    pub(super) closed: Vec<(String, Closed)>,
    /// The columns that are only shown in the plan.
    pub(super) shown: Vec<usize>,
    /// The routings' stations, in the order of the draft's.
    pub(super) places: Vec<usize>,
}

impl Orders<'_> {
    /// Whether a shop cannot state them.
    pub(crate) fn need_a_plant(&self) -> bool {
        self.all.iter().any(|Order { product, limits: it, .. }| {
            let has_limit =
                it.deadline.or(it.fixed).or(it.load).is_some() || it.current.or(it.after).is_some();
            has_limit || self.routings.need_a_plant(*product)
        })
    }

    /// Gives the draft its stations: in the order of the flag, or of their table if they
    /// `are_listed`, or else in one that needs few levels.
    pub(super) fn add_stations(
        &mut self,
        draft: &mut Draft,
        are_listed: bool,
        options: &ReadOptions,
    ) -> Result<()> {
        let (orders, routings) = (&self.all, &self.routings);
        let names = &routings.stations;
        let routes = orders.iter().map(|it| routings.steps[it.product].iter().map(|it| it.station));
        let flows = Flows::of(names.len(), routes);
        let mut order: Vec<_> = (0..names.len()).collect();
        if !options.machines.is_empty() {
            order = order_as_given(names, &options.machines)?;
        } else if !are_listed {
            order = flows.order();
        } else if let best = flows.order()
            && 2 * flows.returns(&order) > 3 * flows.returns(&best)
            && !self.need_a_plant()
        {
            let names = some_of(best.iter().map(|&it| &names[it]));
            let note = format!(
                "the stations keep the order of their table; fewer levels would do with {names}"
            );
            orders[0].cell.table.ledger().note(note);
        }
        order.retain(|it| !routings.outside.contains(it));

        draft.machines = order.iter().map(|&it| names[it].clone()).collect();
        draft.products = routings.products.all.clone();
        self.places = order;
        Ok(())
    }

    /// Gives the jobs of a shop their times.
    pub(crate) fn add_times(&self, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
        let Self { routings, all, places, .. } = self;
        if let Some(order) = all.get(limits::JOBS) {
            let (table, cause) = (
                order.cell.table,
                format!("this order is past the limit of {} jobs", limits::JOBS),
            );
            return table.on_sheet(table.view.refuse_row(order.cell.row, cause));
        }
        let mut by_station = vec![0; routings.stations.len()];
        places.iter().zip(0..).for_each(|(&station, place)| by_station[station] = place);
        let order: Vec<_> = (0..places.len()).collect();
        for (job, &Order { product, quantity, cell, .. }) in draft.jobs.iter_mut().zip(all) {
            let visit = |step: &Step| {
                let time = step.time_for(quantity as f64 / 1e3, 1.0, draft.unit);
                let time = time.map_err(|fault| cell.fault_on_sheet(fault))?;
                Ok(Visit { machine: by_station[step.station], level: step.level, time })
            };
            let visits = routings.steps[product].iter().map(visit).collect::<Result<_>>()?;
            job.times = fold_route(visits, &order);
            Size::new(all.len(), order.len(), job.times.len() / order.len())
                .map_err(ReadError::new)?;
        }
        if options.interleave.is_none() {
            self.pairing.orders.ledger().note("levels interleave: an order may come back before the others have had their turn (--no-interleave turns that off)");
        }
        Ok(())
    }

    /// A column that is only shown in the plan may be meant to count, unless setups go by it.
    pub(crate) fn warn_of_shown(&self, draft: &Draft) {
        let Pairing { orders: table, quantity, .. } = self.pairing;
        let is_open =
            quantity.is_some_and(|it| table.columns.all[it].terms.has(Term::OpenQuantity));
        for column in self.shown.iter().map(|&it| &table.columns.all[it]) {
            let is_replaced = is_open && column.means(Term::WholeQuantity);
            let has_setups = draft
                .grouped_by
                .contains(&unguard_text(&table.full_label(column.index)).to_lowercase());
            if harmless(table, column).is_some()
                || is_replaced
                || has_setups
                || table.is_unnamed(column.index)
            {
                continue;
            }
            let is_unknown = column.role.is_none() && column.is_numeric();
            let is_second = column.is(Role::Quantity) && column.holds(Field::Copies);
            let cause = first_case([
                (column.means(Term::TransferBatch), "as lots move whole from one step to the next"),
                (
                    column.is(Role::Delay) || column.is(Role::Time),
                    "as times are read from the routings",
                ),
                (is_second || is_unknown && quantity.is_none(), "but may be the quantity"),
                (column.dates > 0, "but may be a release date or a limit"),
            ]);
            let (cause, flag) =
                (cause.unwrap_or("and does not change the plan"), column.ignore_flag());
            table.warn(
                column.index,
                format!("it is only shown, {cause}; {IN_A_MAP}, or leave it out with {flag}"),
            );
        }
    }
}
