//! Each product's steps, out of all tables of routings.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

use rpfs_core::Unit;

use super::amount::Amount;
use super::needs::Needs;
use crate::base::{Flag, Result, quoted};
use crate::cells::Numbers;
use crate::draft::Names;
use crate::tables::ListCell;

#[derive(Clone)]
pub(crate) struct Step<'a> {
    /// An index into the stations.
    pub(crate) station: usize,
    pub(crate) level: Option<i64>,
    pub(super) number: Option<f64>,
    /// Its number as it is written. Empty if it has none.
    pub(crate) label: &'a str,
    /// Whether it is another way to do the step before.
    pub(crate) is_alternative: bool,
    /// Its place among its station's machines, if the cell names that one.
    pub(crate) machine: Option<usize>,
    pub(crate) needs: Needs<'a>,
    /// Empty as long as only a route has named the step.
    pub(super) amounts: Vec<Amount>,
    /// The cells that name the station and the product.
    pub(crate) cell: ListCell<'a>,
    pub(super) product: ListCell<'a>,
}

impl<'a> Step<'a> {
    /// One that has no number and no needs.
    pub(super) fn new(
        station: usize,
        amounts: Vec<Amount>,
        cell: ListCell<'a>,
        product: ListCell<'a>,
    ) -> Self {
        let (level, number, label, is_alternative, machine, needs) = Default::default();
        Self {
            station,
            level,
            number,
            label,
            is_alternative,
            machine,
            needs,
            amounts,
            cell,
            product,
        }
    }

    /// In thousandths of `unit`, on a machine with this time factor.
    pub(crate) fn time_for(&self, quantity: f64, factor: f64, unit: Option<Unit>) -> Result<i64> {
        let time =
            factor * self.amounts.iter().map(|it| it.for_quantity(quantity, unit)).sum::<f64>();
        let rounded = Numbers::rounded(time, self.cell.table.view.sheet);
        rounded.map_err(|it| it.after("a time of this order"))
    }
}

pub(crate) struct Routings<'a> {
    pub(crate) products: Names,
    /// Those of their own table first, in its order.
    pub(crate) stations: Vec<String>,
    /// Those among them that stand for work outside.
    pub(crate) outside: Vec<usize>,
    /// By product, in the order of its route.
    pub(crate) steps: Vec<Vec<Step<'a>>>,
    /// By product: the cell that first names it.
    pub(crate) cells: Vec<ListCell<'a>>,
}

impl Routings<'_> {
    /// Whether a shop cannot state this product's route.
    pub(crate) fn need_a_plant(&self, product: usize) -> bool {
        self.steps[product].iter().any(|it| {
            it.is_alternative
                || it.machine.is_some()
                || it.needs.need_a_plant()
                || self.outside.contains(&it.station)
        })
    }

    /// The one that is given, or else the smallest that the routings have.
    pub(crate) fn unit(&self, given: Option<Unit>) -> Result<Option<Unit>> {
        let steps = || self.steps.iter().flatten();
        let [labelled, own] = [false, true].map(|is_own| -> BTreeSet<_> {
            let amounts = steps().flat_map(|step| &step.amounts);
            amounts.filter(|it| it.has_own_unit == is_own).filter_map(|it| it.unit).collect()
        });
        let smallest = |units: &BTreeSet<Unit>| units.iter().copied().min_by_key(|it| it.seconds());
        let unit = given.or(smallest(&labelled)).or(smallest(&own));
        let is_clear = given.is_some() || unit.is_none() || labelled.len() == 1;
        let is_bare =
            |step: &&Step| step.amounts.iter().any(|it| it.unit.is_none() && it.length != 0.0);
        let Some(step) = steps().find(is_bare).filter(|_| !is_clear) else { return Ok(unit) };
        let cause = "its time has no unit, and other times have several or their own";
        let advice = "say what a bare number counts, as in --unit minutes";
        Err(step.cell.fault_on_sheet(cause).advise(advice, [Flag::Unit]))
    }
}

/// One product's route out of what several tables say: a route without times takes them from the
/// others, and times per lot add to times per piece.
pub(super) fn join_steps<'a>(
    mut parts: Vec<Vec<Step<'a>>>,
    product: &str,
    stations: &[String],
) -> Result<Vec<Step<'a>>> {
    // The route comes first, and else the part with most steps.
    parts.sort_by_key(|part| (!part[0].amounts.is_empty(), Reverse(part.len())));
    let (mut parts, product) = (parts.into_iter(), quoted(product));
    let mut route = parts.next().unwrap_or_default();
    for part in parts {
        let is_extra = |it: &&Step| route.iter().all(|step| step.station != it.station);
        if let Some(extra) = part.iter().find(is_extra) {
            let station = quoted(&stations[extra.station]);
            let cause = format!("{product} has a time on {station}, which is not on its route");
            return Err(extra.product.fault_on_sheet(cause));
        }
        let mut visits = HashMap::new();
        for step in &mut route {
            let visit = visits.entry(step.station).and_modify(|it| *it += 1).or_insert(0);
            // One time for a station holds for each visit.
            let own: Vec<_> = part.iter().filter(|it| it.station == step.station).collect();
            step.amounts.extend(own.get(*visit).or(own.last()).iter().flat_map(|it| &it.amounts));
        }
    }
    let Some(step) = route.iter().find(|step| step.amounts.is_empty()) else { return Ok(route) };
    let station = quoted(&stations[step.station]);
    let remedy = "give it a column of times, or write its time after it in brackets";
    Err(step.cell.fault_on_sheet(format!("{product} has no time on {station}; {remedy}")))
}
