//! Each product's steps, out of all tables of routings.

use std::collections::{BTreeSet, HashMap};

use rpfs_core::limits;

use super::amount::{Amount, basis_in_words};
use super::layout::{Layout, Station, Times};
use super::typos;
use crate::base::error::{ReadError, Result, quoted, some_of};
use crate::detect::flags::Flag;
use crate::detect::{Key, Pairing, Table};
use crate::draft::names::Names;
use crate::ledger::{self, Ledger};
use crate::tables::list;
use crate::tables::shop::Stations;
use crate::tables::values::Values;
use crate::values::number::approximate;
use crate::values::route_text;
use crate::values::units;
use crate::values::units::unit_named;
use crate::words::label::split_number;
use crate::words::{Basis, Timing};
use crate::write::unguard_text;
use crate::{ReadOptions, Unit};

/// A cell of one of the tables.
#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub(super) table: &'a Table<'a>,
    pub(super) row: usize,
    pub(super) column: usize,
}

impl Cell<'_> {
    pub(super) fn locate(self, fault: ReadError) -> ReadError {
        list::locate(self.table, self.row, self.column, fault).within(self.table.view.sheet.place())
    }

    pub(super) fn fault(self, cause: impl ToString) -> ReadError {
        self.locate(ReadError::new(cause))
    }
}

#[derive(Clone)]
pub(super) struct Step<'a> {
    /// An index into the stations.
    pub(super) station: usize,
    pub(super) level: Option<i64>,
    pub(super) number: Option<f64>,
    /// None as long as only a route has named the step.
    amounts: Vec<Amount>,
    /// The cells that name the station and the product.
    pub(super) cell: Cell<'a>,
    pub(super) product: Cell<'a>,
}

impl Step<'_> {
    /// In thousandths of `unit`.
    pub(super) fn time_for(&self, quantity: f64, unit: Option<Unit>) -> Result<i64> {
        let time: f64 = self.amounts.iter().map(|it| it.for_quantity(quantity, unit)).sum();
        units::rounded(time, self.cell.table.view.sheet)
            .map_err(|it| it.after("a time of this order"))
    }
}

/// Names in the order first seen, in any letter case.
#[derive(Default)]
struct Seen {
    names: Vec<String>,
    places: HashMap<String, usize>,
}

impl Seen {
    fn place(&mut self, cell: &str) -> usize {
        let name = unguard_text(cell);
        *self.places.entry(name.to_lowercase()).or_insert_with(|| {
            self.names.push(name.into());
            self.names.len() - 1
        })
    }
}

pub(super) struct Routings<'a> {
    pub(super) products: Names,
    /// Those of their own table first, in its order.
    pub(super) stations: Vec<String>,
    pub(super) are_stations_listed: bool,
    /// By product, in the order of its route.
    pub(super) steps: Vec<Vec<Step<'a>>>,
    /// By product: the cell that first names it.
    pub(super) cells: Vec<Cell<'a>>,
}

/// The steps that one table, or its column of routes, gives to each product.
type Part<'a> = HashMap<usize, Vec<Step<'a>>>;

struct RoutingsReader<'a, 'b> {
    listed: Option<&'b Names>,
    products: Seen,
    stations: Seen,
    cells: Vec<Cell<'a>>,
    parts: Vec<Part<'a>>,
}

impl<'a> Routings<'a> {
    pub(super) fn read(
        pairing: &'a Pairing<'a>,
        stations: Option<&Stations>,
        options: &ReadOptions,
        ledger: &mut Ledger,
    ) -> Result<Self> {
        let listed = stations.map(|it| &it.names);
        let (products, seen, cells, parts) = Default::default();
        let mut reader = RoutingsReader { listed, products, stations: seen, cells, parts };
        listed.iter().flat_map(|it| &it.all).for_each(|name| _ = reader.stations.place(name));
        for (table, key) in &pairing.routings {
            let read = reader.read_table(table, *key, pairing, options, ledger);
            read.map_err(|fault| fault.within(table.view.sheet.place()))?;
        }
        let RoutingsReader { products, stations: seen, cells, mut parts, .. } = reader;
        let mut steps = Vec::new();
        for product in 0..products.names.len() {
            let own = parts.iter_mut().filter_map(|part| part.remove(&product)).collect();
            steps.push(joined(own, &products.names[product], &seen.names)?);
        }
        let products = Names::new("product", products.names.iter());
        let mut routings =
            Self { products, stations: seen.names, are_stations_listed: false, steps, cells };
        routings.are_stations_listed = typos::of_stations(&routings, stations, ledger)?;
        Ok(routings)
    }

    /// The one that is given, or else the smallest that the routings have.
    pub(super) fn unit(&self, options: &ReadOptions) -> Result<Option<Unit>> {
        let all = || {
            self.steps
                .iter()
                .flatten()
                .flat_map(|step| step.amounts.iter().map(move |it| (step, it)))
        };
        let units =
            |is_own| all().filter(move |it| it.1.has_own_unit == is_own).filter_map(|it| it.1.unit);
        let (labelled, own): (BTreeSet<_>, BTreeSet<_>) =
            (units(false).collect(), units(true).collect());
        let smallest = |units: &BTreeSet<Unit>| units.iter().copied().min_by_key(|it| it.seconds());
        let unit = options.unit.or(smallest(&labelled)).or(smallest(&own));
        let is_clear = options.unit.is_some() || unit.is_none() || labelled.len() == 1;
        match all().find(|it| !is_clear && it.1.unit.is_none() && !it.1.is_zero()) {
            Some((step, _)) => {
                let fault = step
                    .cell
                    .fault("its time has no unit, and other times have several or their own");
                Err(fault
                    .advise("say what a bare number counts, as in --unit minutes", [Flag::Unit]))
            }
            None => Ok(unit),
        }
    }
}

impl<'a> RoutingsReader<'a, '_> {
    fn read_table(
        &mut self,
        table: &'a Table<'a>,
        key: Key,
        pairing: &Pairing,
        options: &ReadOptions,
        ledger: &mut Ledger,
    ) -> Result<()> {
        let layout = Layout::of(table, key, self.listed)?;
        let (view, values) = (&table.view, Values::new(&table.view, options, None, Vec::new()));
        // A product may stand alone over its steps.
        let is_over_steps = |row: usize| match key {
            Key::Column(it) => {
                !view.get(row, it).is_empty()
                    && row + 1 < view.len()
                    && view.get(row + 1, it).is_empty()
            }
            _ => false,
        };
        let rows = list::open(table, "routings", is_over_steps, ledger);
        let (mut part, mut routes) = (Part::new(), Part::new());
        let mut current = (key == Key::Title).then(|| self.titled(table, pairing)).flatten();
        let mut level = None;
        for row in rows {
            let at = |column| Cell { table, row, column };
            if let Key::Column(column) = key {
                let name = list::read(table, row, column, |cell| match (cell, current) {
                    ("", None) => Err(ReadError::new("the cell is empty: the row has no product")),
                    _ => Ok(cell),
                })?;
                if !name.is_empty() {
                    let product = self.product(name, at(column));
                    level = level.filter(|_| current.is_some_and(|it| it.0 == product));
                    current = Some((product, at(column)));
                }
            }
            let count = |column: Option<usize>| {
                let cell = view.take(row, column?);
                approximate(cell).or_else(|| Some(split_number(cell)?.1 as f64))
            };
            level = count(layout.level).map(|it| it as i64).or(level);
            let number = count(layout.step);
            let unit = layout.unit.and_then(|it| unit_named(view.take(row, it)));
            let amount = |times: &Times, cell: &str| {
                let timing = Timing { basis: None, unit }.or(times.timing);
                let amount = Amount::read(cell, timing, || table.full_label(times.column), &values);
                amount.map_err(|fault| list::locate(table, row, times.column, fault))
            };
            for slot in &layout.slots {
                let cells = slot.times.iter().map(|it| (it, view.take(row, it.column)));
                let amounts = cells
                    .filter(|it| !list::is_blank(it.1))
                    .map(|(times, cell)| amount(times, cell));
                let amounts = amounts.collect::<Result<Vec<_>>>()?;
                let label = Cell {
                    row: table.header.labels.end - 1,
                    ..at(slot.times.first().map_or(0, |it| it.column))
                };
                let (name, cell) = match &slot.station {
                    Station::Cell(column) => (list::read(table, row, *column, Ok)?, at(*column)),
                    Station::Label(name) => (name.as_str(), label),
                };
                let named = slot.product.as_ref().map(|name| (self.product(name, label), label));
                let Some((product, its_cell)) = named.or(current) else { continue };
                match (list::is_blank(name), amounts.is_empty()) {
                    (true, false) => {
                        return Err(list::fault(
                            table,
                            row,
                            cell.column,
                            "the step has a time, but no station",
                        ));
                    }
                    (true, true) => continue,
                    (false, true) if !slot.times.is_empty() => _ = self.station(name, cell)?,
                    (false, _) => {
                        let (station, level) = (self.station(name, cell)?, slot.level.or(level));
                        let step =
                            Step { station, level, number, amounts, cell, product: its_cell };
                        part.entry(product).or_default().push(step);
                    }
                }
            }
            if let Some(((column, lists), (product, its_cell))) = layout.route.as_ref().zip(current)
            {
                let text = list::read(table, row, *column, Ok)?;
                let is_timed =
                    lists.is_empty() && layout.slots.is_empty() && route_text::has_times(text);
                let items = if list::is_blank(text) { Vec::new() } else { route_text::items(text) };
                let lists =
                    lists.iter().map(|it| (it, route_text::items(view.take(row, it.column))));
                let lists: Vec<_> = lists.filter(|it| it.1 != [""]).collect();
                if let Some((times, list)) = lists.iter().find(|it| it.1.len() != items.len()) {
                    let cause = format!(
                        "it has {} times, but the route has {} steps",
                        list.len(),
                        items.len()
                    );
                    return Err(list::fault(table, row, times.column, cause));
                }
                for (index, item) in items.into_iter().enumerate() {
                    let is_a_name = self.listed.is_some_and(|it| it.exactly(item).is_some());
                    let timed = route_text::with_time(item).filter(|_| is_timed && !is_a_name);
                    let own = Times {
                        column: *column,
                        timing: Timing::of_station(&table.full_label(*column)).1.or(layout.timing),
                    };
                    let cells = lists
                        .iter()
                        .map(|(times, list)| (*times, list[index]))
                        .chain(timed.map(|it| (&own, it.1)));
                    let amounts =
                        cells.map(|(times, cell)| amount(times, cell)).collect::<Result<_>>()?;
                    let station = self.station(timed.map_or(item, |it| it.0), at(*column))?;
                    let step = Step {
                        station,
                        level,
                        number: None,
                        amounts,
                        cell: at(*column),
                        product: its_cell,
                    };
                    routes.entry(product).or_default().push(step);
                }
            }
        }
        let mut products: Vec<_> = part.iter_mut().collect();
        products.sort_by_key(|it| *it.0);
        products.into_iter().try_for_each(|(_, steps)| sort(steps, &layout))?;
        self.parts.extend([routes, part]);
        report(table, key, &layout, pairing.quantity.is_some(), ledger);
        Ok(())
    }

    fn product(&mut self, name: &str, cell: Cell<'a>) -> usize {
        let product = self.products.place(name);
        self.cells.resize(self.products.names.len(), cell);
        product
    }

    fn station(&mut self, name: &str, cell: Cell) -> Result<usize> {
        let listed = self.listed.and_then(|it| Some(it.all[it.named(name)?].as_str()));
        match self.stations.place(listed.unwrap_or(name)) {
            limits::MACHINES.. => {
                let cause = format!("this is past the limit of {} stations", limits::MACHINES);
                Err(list::fault(cell.table, cell.row, cell.column, cause))
            }
            station => Ok(station),
        }
    }

    /// The ordered product that a title or the sheet's name is.
    fn titled(&mut self, table: &'a Table<'a>, pairing: &Pairing) -> Option<(usize, Cell<'a>)> {
        let Table { view, header, .. } = &pairing.orders;
        let is_ordered = |name: &&str| {
            (header.body..view.len())
                .any(|row| view.get(row, pairing.product).to_lowercase() == name.to_lowercase())
        };
        let mut names =
            table.titles().flat_map(|it| [it, it.rsplit(':').next().unwrap_or("").trim()]);
        let cell = Cell { table, row: table.header.top, column: 0 };
        Some((self.product(names.find(is_ordered)?, cell), cell))
    }
}

/// By level and step, where all steps have them, and else as the rows are.
fn sort(steps: &mut [Step], layout: &Layout) -> Result<()> {
    let Some(column) = layout.step else {
        if layout.level.is_some() {
            steps.sort_by_key(|step| step.level);
        }
        return Ok(());
    };
    if let Some(Step { cell, .. }) = steps.iter().find(|step| step.number.is_none()) {
        return Err(list::fault(cell.table, cell.row, column, "the step has no number"));
    }
    let place = |step: &Step| (step.level, step.number.map(f64::to_bits));
    steps.sort_by_key(place);
    match steps.windows(2).find(|pair| place(&pair[0]) == place(&pair[1])) {
        Some([first, Step { cell, .. }]) => {
            let cause = format!(
                "the product has this step in {} too; give each step one row, and its station the number of its machines",
                cell.table.view.cell(first.cell.row, column)
            );
            Err(list::fault(cell.table, cell.row, column, cause))
        }
        _ => Ok(()),
    }
}

/// One product's route out of what several tables say: a route without times takes them from the
/// others, and times per lot add to times per piece.
fn joined<'a>(
    mut parts: Vec<Vec<Step<'a>>>,
    product: &str,
    stations: &[String],
) -> Result<Vec<Step<'a>>> {
    // The route comes first, and else the part with most steps.
    parts.sort_by_key(|part| (!part[0].amounts.is_empty(), std::cmp::Reverse(part.len())));
    let mut parts = parts.into_iter();
    let mut route = parts.next().unwrap_or_default();
    let product = quoted(product);
    for part in parts {
        if let Some(extra) =
            part.iter().find(|it| route.iter().all(|step| step.station != it.station))
        {
            let station = quoted(&stations[extra.station]);
            return Err(extra
                .product
                .fault(format!("{product} has a time on {station}, which is not on its route")));
        }
        let mut visits = HashMap::new();
        for step in &mut route {
            let visit = visits.entry(step.station).and_modify(|it| *it += 1).or_insert(0);
            // One time for a station holds for each visit.
            let own: Vec<_> = part.iter().filter(|it| it.station == step.station).collect();
            step.amounts.extend(own.get(*visit).or(own.last()).iter().flat_map(|it| &it.amounts));
        }
    }
    match route.iter().find(|step| step.amounts.is_empty()) {
        Some(step) => {
            let station = quoted(&stations[step.station]);
            Err(step.cell.fault(format!("{product} has no time on {station}; give it a column of times, or write its time after it in brackets")))
        }
        None => Ok(route),
    }
}

fn report(table: &Table, key: Key, layout: &Layout, has_quantity: bool, ledger: &mut Ledger) {
    let basis = |times: &Times| basis_in_words(times.timing.basis, has_quantity);
    let product = if let Key::Column(column) = key { Some(column) } else { None };
    let route = layout.route.as_ref().map(|it| it.0);
    let keys = [
        (product, "product"),
        (layout.step, "step"),
        (layout.level, "level"),
        (layout.unit, "unit"),
        (route, "route"),
    ];
    let mut uses = ledger::uses(keys);
    for slot in &layout.slots {
        let on = match &slot.station {
            Station::Label(name) => format!(" on {name}"),
            Station::Cell(column) => {
                uses.push((*column, "station".into()));
                String::new()
            }
        };
        uses.extend(slot.times.iter().map(|it| (it.column, format!("times{on}, {}", basis(it)))));
    }
    uses.extend(
        layout
            .route
            .iter()
            .flat_map(|it| &it.1)
            .map(|it| (it.column, format!("times, {}", basis(it)))),
    );
    ledger::columns(table, uses, ledger);

    let mut bases: Vec<_> =
        layout.times().map(basis).collect::<BTreeSet<_>>().into_iter().rev().collect();
    if bases.len() > 1 {
        for own in &mut bases {
            let labels = layout
                .times()
                .filter(|it| basis(it) == *own)
                .map(|it| quoted(&table.full_label(it.column)));
            *own = format!("{own} in {}", some_of(labels));
        }
    } else if bases.is_empty() && layout.route.is_some() {
        bases.push(basis_in_words(layout.timing.basis, has_quantity));
    }
    let is_presumed = has_quantity && layout.times().all(|it| it.timing.basis.is_none());
    if !bases.is_empty() {
        let remark = if is_presumed { " (a label that says \"per lot\" changes that)" } else { "" };
        ledger.note(format!("times are {}{remark}", bases.join(", and ")));
    }
    let per_piece =
        layout.times().find(|it| matches!(it.timing.basis, Some(Basis::Pieces(_) | Basis::Rate)));
    if let Some(times) = per_piece.filter(|_| !has_quantity && table.has_rows()) {
        let doubt = "the times are per piece, but the orders have no quantity, so each is one piece; \
            name its column with --column quantity=NAME";
        ledger.doubt(&table.column_region(times.column), doubt.into());
    }
}
