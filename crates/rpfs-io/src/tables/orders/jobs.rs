//! Each order takes its product's route, with the times for its quantity.

use rpfs_core::Size;

use crate::base::{ReadError, ReadOptions, Result, some_of};
use crate::draft::{Draft, Flows, Visit, fold_route, order_as_given};
use crate::tables::ListCell;
use crate::tables::routings::{Routings, Step};

pub(super) struct Order<'a> {
    /// An index into the routings.
    pub(super) product: usize,
    /// In thousandths.
    pub(super) quantity: i64,
    /// That of the quantity, or else of the product.
    pub(super) cell: ListCell<'a>,
}

/// Gives the draft its machines, and its jobs their times. The stations are in the order of the
/// flag, or of their table if they `are_listed`, or else in one that needs few levels.
pub(super) fn add_routes(
    draft: &mut Draft,
    orders: &[Order],
    routings: &Routings,
    are_listed: bool,
    options: &ReadOptions,
) -> Result<()> {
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
    {
        let names = some_of(best.iter().map(|&it| &names[it]));
        let note = format!(
            "the stations keep the order of their table; fewer levels would do with {names}"
        );
        orders[0].cell.table.ledger().note(note);
    }
    for (job, &Order { product, quantity, cell }) in draft.jobs.iter_mut().zip(orders) {
        let visit = |step: &Step| {
            let time = step.time_for(quantity as f64 / 1e3, draft.unit);
            let time = time.map_err(|fault| cell.fault_on_sheet(fault))?;
            Ok(Visit { machine: step.station, level: step.level, time })
        };
        let visits = routings.steps[product].iter().map(visit).collect::<Result<_>>()?;
        job.times = fold_route(visits, &order);
        let levels = job.times.len() / order.len();
        Size::new(orders.len(), order.len(), levels).map_err(ReadError::new)?;
    }
    draft.machines = order.iter().map(|&it| names[it].clone()).collect();
    draft.products = routings.products.all.clone();
    Ok(())
}
