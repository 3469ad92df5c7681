//! The rows of the tables of routings.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::amount::{Amount, basis_in_words};
use super::layout::{RoutingColumns, Station, TimeColumn};
use super::{Routings, Step, join_steps};
use crate::base::{ReadOptions, Result, quoted, some_of, unguard_text};
use crate::detect::{Key, Pairing, Table, product_titles};
use crate::draft::Names;
use crate::tables::stations::check_station_count;
use crate::tables::{ListCell, Uses, Values, at, open_list};
use crate::values::{approximate, is_blank, route_has_times, route_items, split_time};
use crate::words::{Basis, Timing, split_number, unit_named};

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

/// The steps that one table, or its column of routes, gives to each product.
type StepsByProduct<'a> = BTreeMap<usize, Vec<Step<'a>>>;

/// A product's index, and the cell that names it.
type Product<'a> = (usize, ListCell<'a>);

#[derive(Default)]
struct RoutingsReader<'a> {
    listed: Option<&'a Names>,
    products: Seen,
    stations: Seen,
    cells: Vec<ListCell<'a>>,
    parts: Vec<StepsByProduct<'a>>,
}

impl<'a> Routings<'a> {
    /// `listed` are the stations, if they have a table.
    pub(crate) fn read(
        pairing: &'a Pairing,
        listed: Option<&'a Names>,
        options: &ReadOptions,
    ) -> Result<Self> {
        let mut reader = RoutingsReader { listed, ..RoutingsReader::default() };
        listed.iter().flat_map(|it| &it.all).for_each(|name| _ = reader.stations.place(name));
        for (table, key) in &pairing.routings {
            table.on_sheet(reader.read_table(table, *key, pairing, options))?;
        }
        let RoutingsReader { products, stations, cells, mut parts, .. } = reader;
        let steps = products.names.iter().enumerate().map(|(product, name)| {
            let own = parts.iter_mut().filter_map(|part| part.remove(&product)).collect();
            join_steps(own, name, &stations.names)
        });
        let steps = steps.collect::<Result<_>>()?;
        let products = Names::new("product", &products.names);
        Ok(Self { products, stations: stations.names, steps, cells })
    }
}

impl<'a> RoutingsReader<'a> {
    fn read_table(
        &mut self,
        table: &'a Table,
        key: Key,
        pairing: &Pairing,
        options: &ReadOptions,
    ) -> Result<()> {
        let layout = RoutingColumns::of(table, key, self.listed)?;
        let (view, values) = (&table.view, Values::new(table, options, None));
        // A product may stand alone over its steps.
        let names_one = |row| key.column().is_some_and(|it| !view.get(row, it).is_empty());
        let is_over_steps = |row| names_one(row) && row + 1 < view.len() && !names_one(row + 1);
        let rows = open_list(table, "routings", is_over_steps);
        let (mut part, mut routes) = (StepsByProduct::new(), StepsByProduct::new());
        let mut current = (key == Key::Title).then(|| self.titled(table, pairing)).flatten();
        let mut level = None;
        for row in rows {
            if let Some(cell) = key.column().map(|it| at(table, row, it)) {
                match cell.read(Ok)? {
                    "" if current.is_some() => {}
                    "" => return cell.refuse("the cell is empty: the row has no product"),
                    name => {
                        let product = self.product(name, cell);
                        level = level.filter(|_| current.is_some_and(|it| it.0 == product.0));
                        current = Some(product);
                    }
                }
            }
            let count = |column: Option<usize>| {
                let cell = view.take(row, column?);
                approximate(cell).or_else(|| Some(split_number(cell)?.1 as f64))
            };
            level = count(layout.level).map(|it| it as i64).or(level);
            let number = count(layout.step);
            let unit = layout.unit.and_then(|it| unit_named(view.take(row, it)));
            let amount = |(times, text): (&TimeColumn, &str)| {
                let timing = Timing { basis: None, unit }.or(times.timing);
                let amount = Amount::read(text, timing, &times.label, &values);
                amount.map_err(|fault| at(table, row, times.column).locate(fault))
            };
            for slot in &layout.steps {
                let cells = slot.times.iter().map(|it| (it, view.take(row, it.column)));
                let amounts: Vec<_> =
                    cells.filter(|it| !is_blank(it.1)).map(amount).collect::<Result<_>>()?;
                let first = slot.times.first().map_or(0, |it| it.column);
                let label = at(table, table.header.labels.end - 1, first);
                let (name, cell) = match slot.station {
                    Station::Cell(column) => {
                        (at(table, row, column).read(Ok)?, at(table, row, column))
                    }
                    Station::Label(ref name) => (name.as_str(), label),
                };
                let named = slot.product.as_ref().map(|name| self.product(name, label));
                let Some((index, product)) = named.or(current) else { continue };
                match (is_blank(name), amounts.is_empty()) {
                    (true, true) => {}
                    (true, false) => {
                        return at(table, row, cell.column)
                            .refuse("the step has a time, but no station");
                    }
                    (false, true) if !slot.times.is_empty() => _ = self.station(name, cell)?,
                    (false, _) => {
                        let (station, level) = (self.station(name, cell)?, slot.level.or(level));
                        let step = Step { station, level, number, amounts, cell, product };
                        part.entry(index).or_default().push(step);
                    }
                }
            }
            let Some((route, (index, product))) = layout.route.as_ref().zip(current) else {
                continue;
            };
            let cell = at(table, row, route.column);
            for (name, times) in self.split_route(cell, route, &layout)? {
                let amounts = times.into_iter().map(amount).collect::<Result<_>>()?;
                let station = self.station(name, cell)?;
                let step = Step { station, level, number: None, amounts, cell, product };
                routes.entry(index).or_default().push(step);
            }
        }
        part.values_mut().try_for_each(|steps| sort(steps, &layout))?;
        self.parts.extend([routes, part]);
        report(table, key, &layout, pairing.quantity.is_some());
        Ok(())
    }

    /// Each station of a route in one cell, with the texts of its times and their columns.
    fn split_route<'t>(
        &self,
        cell: ListCell<'t>,
        route: &'t TimeColumn,
        layout: &'t RoutingColumns,
    ) -> Result<Vec<RouteItem<'t>>> {
        let (ListCell { table, row, .. }, text) = (cell, cell.read(Ok)?);
        let is_timed = layout.times().next().is_none() && route_has_times(text);
        let item = |item| {
            let is_a_name = self.listed.is_some_and(|it| it.exactly(item).is_some());
            let timed = split_time(item).filter(|_| is_timed && !is_a_name);
            timed.map_or((item, Vec::new()), |(name, time)| (name, vec![(route, time)]))
        };
        let mut items: Vec<_> =
            route_items(text).into_iter().filter(|_| !is_blank(text)).map(item).collect();
        for times in &layout.route_times {
            match route_items(table.view.take(row, times.column)) {
                list if list == [""] => {}
                list if list.len() == items.len() => {
                    items.iter_mut().zip(list).for_each(|(item, time)| item.1.push((times, time)))
                }
                list => {
                    let (found, steps) = (list.len(), items.len());
                    let cause = format!("it has {found} times, but the route has {steps} steps");
                    return at(table, row, times.column).refuse(cause);
                }
            }
        }
        Ok(items)
    }

    fn product(&mut self, name: &str, cell: ListCell<'a>) -> Product<'a> {
        let product = self.products.place(name);
        self.cells.resize(self.products.names.len(), cell);
        (product, cell)
    }

    fn station(&mut self, name: &str, cell: ListCell) -> Result<usize> {
        let listed = self.listed.and_then(|it| Some(it.all[it.named(name)?].as_str()));
        let station = self.stations.place(listed.unwrap_or(name));
        check_station_count(station, cell).map(|()| station)
    }

    /// The ordered product that a title or the sheet's name is.
    fn titled(&mut self, table: &'a Table<'a>, pairing: &Pairing) -> Option<Product<'a>> {
        let ordered = pairing.orders.body().map(|it| pairing.orders.view.get(it, pairing.product));
        let is_ordered =
            |name: &&str| ordered.clone().any(|it| it.to_lowercase() == name.to_lowercase());
        Some(self.product(product_titles(table).find(is_ordered)?, at(table, table.header.top, 0)))
    }
}

type RouteItem<'a> = (&'a str, Vec<(&'a TimeColumn, &'a str)>);

/// By level and step, where the table has them, and else as the rows are.
fn sort(steps: &mut [Step], layout: &RoutingColumns) -> Result<()> {
    let place = |step: &Step| (step.level, step.number.map(f64::to_bits));
    let Some(column) = layout.step else {
        steps.sort_by_key(|step| layout.level.and(step.level));
        return Ok(());
    };
    if let Some(step) = steps.iter().find(|step| step.number.is_none()) {
        return ListCell { column, ..step.cell }.refuse("the step has no number");
    }
    steps.sort_by_key(place);
    let Some(twins) = steps.windows(2).find(|it| place(&it[0]) == place(&it[1])) else {
        return Ok(());
    };
    let [first, second] = [0, 1].map(|it| ListCell { column, ..twins[it].cell });
    let remedy = "give each step one row, and its station the number of its machines";
    second.refuse(format!("the product has this step in {} too; {remedy}", first.name()))
}

fn report(table: &Table, key: Key, layout: &RoutingColumns, has_quantity: bool) {
    let basis = |times: &TimeColumn| basis_in_words(times.timing.basis, has_quantity);
    let add_times = |uses: &mut Uses, all: &[TimeColumn], on: &str| {
        uses.0.extend(all.iter().map(|it| (it.column, format!("times{on}, {}", basis(it)))));
    };
    let mut uses = Uses::default();
    uses.add(key.column(), "product").add(layout.step, "step").add(layout.level, "level");
    uses.add(layout.unit, "unit").add(layout.route.as_ref().map(|it| it.column), "route");
    for step in &layout.steps {
        let (column, on) = match &step.station {
            Station::Label(name) => (None, format!(" on {name}")),
            Station::Cell(column) => (Some(*column), String::new()),
        };
        uses.add(column, "station");
        add_times(&mut uses, &step.times, &on);
    }
    add_times(&mut uses, &layout.route_times, "");
    uses.report(table);

    let bases: BTreeSet<_> = layout.times().map(basis).collect();
    let with_labels = |own: &String| {
        let labels = layout.times().filter(|it| basis(it) == *own).map(|it| quoted(&it.label));
        if bases.len() > 1 { format!("{own} in {}", some_of(labels)) } else { own.clone() }
    };
    let mut bases: Vec<_> = bases.iter().rev().map(with_labels).collect();
    if bases.is_empty() && layout.route.is_some() {
        bases.push(basis_in_words(layout.timing.basis, has_quantity));
    }
    let is_presumed = has_quantity && layout.times().all(|it| it.timing.basis.is_none());
    if !bases.is_empty() {
        let remark = if is_presumed { " (a label that says \"per lot\" changes that)" } else { "" };
        table.ledger().note(format!("times are {}{remark}", bases.join(", and ")));
    }
    let is_per_piece =
        |it: &&TimeColumn| matches!(it.timing.basis, Some(Basis::Pieces(_) | Basis::Rate));
    if let Some(times) = layout.times().find(is_per_piece)
        && !has_quantity
        && table.has_rows()
    {
        let text = "the times are per piece, but the orders have no quantity, so each is one piece; \
            name its column with --column quantity=NAME";
        table.warn(times.column, text);
    }
}
