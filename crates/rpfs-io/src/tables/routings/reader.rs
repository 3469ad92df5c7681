//! The rows of the tables of routings.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::amount::{Amount, basis_in_words};
use super::layout::{RoutingColumns, Station, TimeColumn};
use super::{Routings, Step, join_steps};
use crate::base::{ReadError, ReadOptions, Result, Role, fault, quoted, some_of, unguard_text};
use crate::detect::{Key, Pairing, Table, product_titles};
use crate::draft::Names;
use crate::tables::stations::{Stations, check_station_count};
use crate::tables::{IN_A_MAP, ListCell, Uses, Values, at, open_list};
use crate::values::{approximate, is_blank, route_has_times, route_items, split_time};
use crate::words::{
    Basis, Meaning, Term, are_numbered_alike, is_literal, split_number, unknown_basis,
};

/// Names in the order first seen, in any letter case.
#[derive(Default)]
struct Seen {
    names: Vec<String>,
    places: HashMap<String, usize>,
}

impl Seen {
    fn has(&self, cell: &str) -> bool {
        self.places.contains_key(&cell.to_lowercase())
    }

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
    list: Option<&'a Stations<'a>>,
    listed: Option<&'a Names>,
    products: Seen,
    stations: Seen,
    cells: Vec<ListCell<'a>>,
    parts: Vec<StepsByProduct<'a>>,
}

impl<'a> Routings<'a> {
    /// `list` has the stations, if they have a table.
    pub(crate) fn read(
        pairing: &'a Pairing,
        list: Option<&'a Stations<'a>>,
        options: &ReadOptions,
    ) -> Result<Self> {
        let listed = list.map(|it| &it.names);
        let mut reader = RoutingsReader { list, listed, ..RoutingsReader::default() };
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
        let (products, stations) = (Names::new("product", &products.names), stations.names);
        let unlisted = listed.map_or(0, |it| it.all.len())..stations.len();
        let outside = unlisted.filter(|&it| Term::Outside.is_value(&stations[it])).collect();
        let routings = Self { products, stations, outside, steps, cells };
        match &pairing.link {
            Some((table, columns)) => table.on_sheet(routings.by_product(table, *columns)),
            None => Ok(routings),
        }
    }

    /// Routings under names of their own, given to the products that `table` links to them.
    fn by_product(self, table: &'a Table<'a>, [product, routing]: [usize; 2]) -> Result<Self> {
        let (mut products, mut steps, mut cells) = (Seen::default(), Vec::new(), Vec::new());
        for row in open_list(table, "products", |_| false) {
            let cell = at(table, row, product);
            if products.place(cell.required("the cell is empty: the row has no product")?)
                < cells.len()
            {
                return cell.refuse("the product is listed twice; give it one routing");
            }
            let find = |name| {
                self.products
                    .named(name)
                    .ok_or_else(|| fault!("there is no routing {}", quoted(name)))
            };
            let own = at(table, row, routing).filled().map(|it| it.read(find)).transpose()?;
            steps.push(own.map_or(Vec::new(), |it| self.steps[it].clone()));
            cells.push(cell);
        }
        Uses::default().add([product], "product").add([routing], "routing").report(table);
        Ok(Self { products: Names::new("product", &products.names), steps, cells, ..self })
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
        let layout = RoutingColumns::of(table, key, self.list)?;
        check_bases(table, &layout, pairing)?;
        let known = station_cells(table, &layout);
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
            let needs = layout.needs.read(table, row, &values)?;
            let amount = |(times, text): (&TimeColumn, &str)| {
                let timing = layout.scale.timing(table, row, times.timing)?;
                let amount = Amount::read(text, timing, &times.label, &values);
                let amount = amount.map_err(|fault| at(table, row, times.column).locate(fault))?;
                layout.scale.scale(row, amount, timing.basis, &values)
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
                    (false, true) if needs.need_a_plant() && !slot.times.is_empty() => {
                        return at(table, row, first)
                            .refuse("the step has no time; write 0 if it takes none");
                    }
                    (false, true) if !slot.times.is_empty() => _ = self.station(name, cell)?,
                    (false, _) => {
                        let (level, label) =
                            (slot.level.or(level), layout.step.map_or("", |it| view.get(row, it)));
                        for (place, name) in
                            self.choices(name, cell, &known).into_iter().enumerate()
                        {
                            let (station, machine) = self.place_of(name, cell)?;
                            let (step, is_alternative) =
                                (Step::new(station, amounts.clone(), cell, product), place > 0);
                            let step = Step {
                                level,
                                number,
                                label,
                                is_alternative,
                                machine,
                                needs,
                                ..step
                            };
                            part.entry(index).or_default().push(step);
                        }
                    }
                }
            }
            let Some((route, (index, product))) = layout.route.as_ref().zip(current) else {
                continue;
            };
            let cell = at(table, row, route.column);
            for (name, times) in self.split_route(cell, route, &layout)? {
                let amounts = times.into_iter().map(amount).collect::<Result<_>>()?;
                let step =
                    Step { level, ..Step::new(self.station(name, cell)?, amounts, cell, product) };
                routes.entry(index).or_default().push(step);
            }
        }
        part.values_mut().try_for_each(|steps| sort(steps, &layout))?;
        self.parts.extend([routes, part]);
        report(table, key, &layout, pairing);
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

    /// A station, or one of a station's listed machines.
    fn place_of(&mut self, name: &str, cell: ListCell) -> Result<(usize, Option<usize>)> {
        let list = self.list.filter(|it| it.names.named(name).is_none());
        match list.and_then(|it| Some((it.find_machine(name)?, it))) {
            Some(((station, copy), list)) => {
                Ok((station, Some(copy).filter(|_| list.machines[station].len() > 1)))
            }
            None => Ok((self.station(name, cell)?, None)),
        }
    }

    /// The stations in `Mill 1 or Mill 2`, or in `Stepper / Aligner` if each is listed or among the
    /// `known` cells of the table. Any other cell names one.
    fn choices<'t>(&self, name: &'t str, cell: ListCell, known: &HashSet<String>) -> Vec<&'t str> {
        let is_listed = |name: &str| {
            self.list
                .is_some_and(|it| it.names.named(name).is_some() || it.find_machine(name).is_some())
        };
        if !name.contains([' ', '/', '|', ',', ';']) || is_listed(name) || is_literal(name) {
            return vec![name];
        }
        let mut words = name
            .split(' ')
            .skip(1)
            .filter(|it| Term::Or.is_value(it) && !it.contains(char::is_numeric));
        let or = words.next().map(|it| format!(" {it} ")).filter(|it| name.contains(it));
        let parts =
            name.split(or.as_deref().unwrap_or("\0")).flat_map(|it| it.split(['/', '|', ',', ';']));
        let parts: Vec<_> = parts.map(str::trim).filter(|it| !it.is_empty()).collect();
        let is_known = |it: &&str| is_listed(it) || known.contains(&it.to_lowercase());
        let are_alike = parts.windows(2).all(|it| are_numbered_alike(it[0], it[1]))
            && name.starts_with(char::is_alphabetic);
        if parts.len() > 1 && (or.is_some() || are_alike || parts.iter().all(is_known)) {
            return parts;
        } else if parts.len() > 1
            && (parts.iter().any(is_known) || name.contains(" / "))
            && !self.stations.has(name)
        {
            cell.warn(format!(
                "{} is taken for one station; if either will do, write \"or\" between them, and else list it in a table of stations",
                quoted(name)
            ));
        }
        vec![name]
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

/// The stations that a table with a row for each step names, in lower case.
fn station_cells(table: &Table, layout: &RoutingColumns) -> HashSet<String> {
    let Some(&Station::Cell(column)) = layout.steps.first().map(|it| &it.station) else {
        return HashSet::new();
    };
    table.body().map(|row| table.view.get(row, column).to_lowercase()).collect()
}

/// Refuses `Minutes per pallet`, unless the orders count pallets, and `Pieces per shift`.
fn check_bases(table: &Table, layout: &RoutingColumns, pairing: &Pairing) -> Result<()> {
    let counted =
        pairing.quantity.map_or(String::new(), |it| pairing.orders.full_label(it).to_lowercase());
    let is_by_row = layout
        .steps
        .iter()
        .any(|it| matches!(it.station, Station::Cell(_)) && it.product.is_none());
    for column in table.kept().filter(|it| is_by_row && it.numbers > 0 && !it.has_flag) {
        let Some(word) = unknown_basis(&table.full_label(column.index)) else { continue };
        let is_a_time = layout.times().any(|it| it.column == column.index);
        let has_run_time =
            layout.times().any(|it| !matches!(it.timing.basis, Some(Basis::Setup | Basis::Lot)));
        let cause = if word.means(Meaning::Shift) && (is_a_time || !has_run_time) {
            "a rate per shift does not say how long the shift is; give pieces per hour, or a time per piece".into()
        } else if is_a_time
            && !counted.contains(word.text.trim_end_matches('s'))
            && pairing.quantity.is_some()
        {
            let text = quoted(&word.text);
            format!(
                "nothing says how many pieces one {text} is; {IN_A_MAP}, as in \"Minutes per piece\" or \"Minutes per 50\""
            )
        } else {
            continue;
        };
        return Err(ReadError::at(
            table.view.column_place(column.index, &table.full_label(column.index)),
            cause,
        ));
    }
    Ok(())
}

/// By level and step, where the table has them, and else as the rows are. Rows with the same step
/// are alternatives.
fn sort(steps: &mut [Step], layout: &RoutingColumns) -> Result<()> {
    let place = |step: &Step| (step.level, step.number.map(f64::to_bits));
    let Some(column) = layout.step else {
        steps.sort_by_key(|step| layout.level.and(step.level));
        let name = |step: &Step| step.needs.description.map(|it| it.text().to_lowercase());
        let is_again = |it: &&[Step]| {
            name(&it[0]).is_some() && name(&it[0]) == name(&it[1]) && it[0].station != it[1].station
        };
        if let Some([_, second]) =
            steps.windows(2).filter(|it| !it[1].is_alternative).find(is_again)
        {
            second.cell.warn("the row before has the same operation, and the order is sent over both; if either will do, add a column Step and give both one number");
        }
        return Ok(());
    };
    if let Some(step) = steps.iter().find(|step| step.number.is_none()) {
        return ListCell { column, ..step.cell }.refuse("the step has no number");
    }
    steps.sort_by_key(place);
    for twins in steps.chunk_by_mut(|a, b| place(a) == place(b)) {
        let mut seen = HashMap::new();
        for (index, step) in twins.iter_mut().enumerate() {
            step.is_alternative = index > 0;
            let (cell, machines) =
                (ListCell { column, ..step.cell }, step.needs.machines.map(ListCell::text));
            if let Some(first) = seen.insert((step.station, step.machine, machines), cell) {
                return cell.refuse(format!(
                    "the product has this step on this station in {} too; give it once",
                    first.name()
                ));
            }
        }
    }
    Ok(())
}

fn report(table: &Table, key: Key, layout: &RoutingColumns, pairing: &Pairing) {
    let has_quantity = pairing.quantity.is_some();
    let basis = |times: &TimeColumn| basis_in_words(times.timing.basis, has_quantity);
    let add_times = |uses: &mut Uses, all: &[TimeColumn], on: &str| {
        uses.0.extend(all.iter().map(|it| (it.column, format!("times{on}, {}", basis(it)))));
    };
    let mut uses = Uses::default();
    uses.add(key.column(), "product").add(layout.step, "step").add(layout.level, "level");
    uses.add(layout.route.as_ref().map(|it| it.column), "route");
    // Where levels have names, the order of the steps shows where each begins.
    uses.add(
        table.find(|it| it.is(Role::Level) && it.is_text() && layout.level.is_none()),
        "level",
    );
    layout.needs.add_to(&mut uses);
    layout.scale.add_to(&mut uses);
    for step in &layout.steps {
        let (column, on) = match &step.station {
            Station::Label(name) => (None, format!(" on {name}")),
            Station::Cell(column) => (Some(*column), String::new()),
        };
        uses.add(column, "station");
        add_times(&mut uses, &step.times, &on);
    }
    add_times(&mut uses, &layout.route_times, "");
    // The orders deal with the other columns of a table that is both.
    if pairing.is_joint {
        uses.report_with(table, |_, _| ())
    } else {
        uses.report(table)
    }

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
    if layout.scale.is_given() {
        return table
            .ledger()
            .note("times are per piece, per lot or per batch, as each row of the routings says");
    }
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
