//! Orders and routings: a list that names products, and lists that say what each product takes.
//!
//! Either looks like a plain table by itself, and is one unless the other is there too.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::{Column, Purpose, Table, shop};
use crate::ReadOptions;
use crate::base::choice::{choice_note, pick};
use crate::base::error::Result;
use crate::detect::blocks::Header;
use crate::detect::flags::Flags;
use crate::ledger::Ledger;
use crate::values::route_text;
use crate::words::{Basis, Delays, Field, Heading, Meaning, Role, Timing, Topic, has};

/// The rows that are compared to find the column of products.
const MOST_ROWS: usize = 100_000;

pub(crate) struct Pairing<'a> {
    /// Its `job` is the column of the orders' names, if they have any.
    pub(crate) orders: Table<'a>,
    pub(crate) product: usize,
    pub(crate) quantity: Option<usize>,
    pub(crate) routings: Vec<(Table<'a>, Key)>,
}

/// Where a table of routings names its products.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Key {
    Column(usize),
    /// Each has a column of times.
    Labels,
    /// There is one, in a title or as the sheet's name.
    Title,
}

type Products = HashSet<String>;

/// Takes the orders and the routings out of `tables`, if there are both.
pub(super) fn take<'a>(
    tables: &mut Vec<Table<'a>>,
    options: &ReadOptions,
    ledger: &mut Ledger,
) -> Result<Option<Pairing<'a>>> {
    let flags = Flags::for_any_table(options);
    let is_free = |&index: &usize| {
        let Table { block, purpose, .. } = &tables[index];
        block.listing.is_none()
            && block.heading.is_none()
            && block.header.body < block.view.len()
            && !block.header.labels.is_empty()
            && !purpose.is_of_the_shop()
    };
    let free: Vec<_> = (0..tables.len()).filter(is_free).collect();
    if free.len() < 2 || options.rows.is_some() {
        return Ok(None);
    }
    let lists: Vec<_> = free.iter().map(|&it| Table::as_list(&tables[it].block, flags)).collect();
    let mut offers: Vec<_> = (0..lists.len()).filter_map(|it| Candidate::of(it, &lists)).collect();
    let rank = |offer: &Candidate| {
        let orders = &lists[offer.orders];
        (orders.view.sheet.is_hidden, orders.columns.due.is_none(), !orders.is_about(Topic::Orders))
    };
    offers.sort_by_key(rank);
    let names: Vec<_> = offers.iter().map(|it| lists[it.orders].view.sheet.name.clone()).collect();
    if offers.is_empty() {
        return Ok(None);
    }
    let asked = pick(options.instance.as_deref(), &names)?;
    ledger.describe("orders and routings");
    let is_rival = |it: &Candidate| rank(it) == rank(&offers[0]);
    if asked.is_some() || offers[1..].iter().any(is_rival) {
        ledger.describe(
            choice_note("orders", asked.unwrap_or(0), &names, asked.is_some()).unwrap_or_default(),
        );
    }
    let offer = offers.swap_remove(asked.unwrap_or(0));

    let mut lists: Vec<_> = lists.into_iter().map(Some).collect();
    let mut take = |index: usize, purpose| Table {
        purpose,
        ..lists[index].take().expect("a list has one purpose")
    };
    let mut orders = take(offer.orders, Purpose::Orders);
    orders.columns.job = offer.job;
    let routings =
        offer.routings.iter().map(|&(it, key)| (take(it, Purpose::Routings), key)).collect();
    let mut lists = free.into_iter().zip(lists).peekable();
    for (index, table) in std::mem::take(tables).into_iter().enumerate() {
        match lists.next_if(|(own, _)| *own == index) {
            Some((_, None)) => {}
            Some((_, Some(list))) => tables.push(further(table, list, &offer.products, flags)),
            None => tables.push(table),
        }
    }
    tables.iter_mut().for_each(|table| table.view.names_cells = !table.view.is_transposed);
    Ok(Some(Pairing { orders, product: offer.product, quantity: offer.quantity, routings }))
}

/// Beside routings, a title is enough to show the stations, and the products show the setups.
fn further<'a>(table: Table<'a>, list: Table<'a>, products: &Products, flags: Flags) -> Table<'a> {
    if is_setups(&list, products) {
        let mut block = table.block;
        block.heading = Some(Heading::from(Delays::Setups));
        let top = block.header.labels.start;
        block.header = Header { top, labels: top..top + 1, units: None, body: top + 1 };
        return Table::describe(block, flags);
    }
    let has_names = shop::station_columns(&list).is_some() && list.is_about(Topic::Stations);
    if has_names { Table { purpose: Purpose::Stations, ..list } } else { table }
}

/// Products down the side and across, or in two columns.
fn is_setups(table: &Table, products: &Products) -> bool {
    let is_of_products = |it: &&Column| shared(&names_in(table, it.index), products) > 0;
    let columns = table.kept().filter(|it| !it.is_numeric()).filter(is_of_products).count();
    let has_from = table.kept().any(|it| has(&it.label, Meaning::From));
    columns > 0 && shared(&labels(table), products) > 1 || columns > 1 && has_from
}

/// A list as the orders, with the routings that would go with it.
struct Candidate {
    orders: usize,
    job: Option<usize>,
    product: usize,
    quantity: Option<usize>,
    products: Products,
    routings: Vec<(usize, Key)>,
}

impl Candidate {
    fn of(index: usize, lists: &[Table]) -> Option<Self> {
        let orders = &lists[index];
        if has_times(orders) || orders.is_about(Topic::Routings) {
            return None;
        }
        let quantity = quantity_column(orders);
        let has_flag = orders.kept().any(|it| it.role == Some(Role::Product));
        let may_be = |it: &&Column| match it.role {
            Some(Role::Product) => true,
            None | Some(Role::Name | Role::Job) => !has_flag && it.dates == 0 && !it.is_empty(),
            _ => !has_flag && it.field == Some(Field::Product),
        };
        let offer = |column: &Column| {
            let (product, products) = (column.index, names_in(orders, column.index));
            let job = job_column(orders, product);
            let offer =
                Self { orders: index, job, product, quantity, products, routings: Vec::new() };
            offer.with_routings(lists)
        };
        let offers = orders.kept().filter(may_be).take(30).filter_map(offer);
        offers.min_by_key(|&(_, found)| Reverse(found)).map(|(offer, _)| offer)
    }

    /// Also gives how many of the products have a routing.
    fn with_routings(mut self, lists: &[Table]) -> Option<(Self, usize)> {
        let orders = &lists[self.orders];
        let others = (0..lists.len()).filter(|&it| it != self.orders);
        let mut found: Vec<_> = others.filter_map(|it| self.routing(it, lists)).collect();
        found.sort_by_key(|it| {
            (lists[it.list].view.sheet.is_hidden, Reverse((it.is_plain, it.products.len())))
        });
        let best = found.first()?;

        let column = &orders.columns.all[self.product];
        let is_named = |table: &Table, key| match key {
            Key::Column(column) => table.columns.all[column].field == Some(Field::Product),
            _ => false,
        };
        let (is_product, is_routed) =
            (column.field == Some(Field::Product), is_named(&lists[best.list], best.key));
        let is_per_piece = self.quantity.is_some() && says_per_piece(&lists[best.list]);
        let has_twins = self.products.len() < orders.sample.rows.len();
        let says_so = orders.is_about(Topic::Orders) && lists[best.list].is_about(Topic::Routings);
        // Without these, the orders only give the jobs of a plain table their dates.
        let has_more = self.job.is_some()
            || self.quantity.is_some()
            || has_twins && orders.columns.due.is_some();
        let is_of_jobs = column.role == Some(Role::Job) && !is_product;
        let is_meant = match is_of_jobs {
            true => is_per_piece,
            false => {
                has_more
                    && (is_product
                        || is_routed
                        || says_so
                        || is_per_piece
                        || has_twins && best.is_plain)
            }
        };
        // A plain table may have a product's column too, and a list of products beside it.
        let unnamed =
            |table: &Table| table.kept().filter(|it| it.role.is_none() && it.is_numeric()).count();
        let is_plain_table = unnamed(orders) >= unnamed(&lists[best.list]).max(1) && !best.is_plain;
        if !is_meant || is_plain_table {
            return None;
        }

        let (mut routed, is_hidden) = (Products::new(), lists[best.list].view.sheet.is_hidden);
        for it in &found {
            let is_new = it.products.is_disjoint(&routed);
            let is_a_part = it.lacks_times || it.basis.zip(best.basis).is_some_and(|(a, b)| a != b);
            let goes_with =
                !is_new && is_a_part && lists[it.list].view.sheet.is_hidden == is_hidden;
            let completes = best.lacks_times && self.routings.len() == 1;
            if self.routings.is_empty()
                || is_new && !it.products.is_empty()
                || goes_with
                || completes
            {
                routed.extend(it.products.iter().cloned());
                self.routings.push((it.list, it.key));
            }
        }
        self.routings.sort_by_key(|it| it.0);
        // With both labels, a product without a routing is a fault and no sign of anything else.
        let is_sure = is_product && is_routed && self.job.is_some() && best.is_plain;
        (2 * routed.len() > self.products.len() || is_sure).then_some((self, routed.len()))
    }

    fn routing(&self, list: usize, lists: &[Table]) -> Option<Routing> {
        let (orders, table) = (&lists[self.orders], &lists[list]);
        let has_route = table.with(Field::Route).any(|it| it.texts > 0);
        let has_steps = has_route || has_step_column(table);
        let has_numbers =
            |it: &Column| matches!(it.role, None | Some(Role::Time)) && it.numbers > 0;
        let has_these_jobs = self.job.is_some_and(|job| {
            let jobs = names_in(orders, job);
            let named = table.kept().filter(|it| it.role == Some(Role::Job));
            named.into_iter().any(|it| 2 * shared(&names_in(table, it.index), &jobs) > jobs.len())
        });
        let has_due = table.columns.due.is_some_and(|it| table.columns.all[it].role.is_some());
        if !has_steps && !table.kept().any(has_numbers)
            || has_these_jobs
            || has_due
            || is_setups(table, &self.products)
        {
            return None;
        }

        let may_be = |it: &&Column| {
            it.field == Some(Field::Product)
                || it.role.is_some_and(Role::names_jobs)
                || it.index == 0
        };
        let in_columns = table
            .kept()
            .filter(may_be)
            .map(|it| (Key::Column(it.index), names_in(table, it.index)));
        let titles = table.titles().filter(|_| has_steps);
        let titled = titles.flat_map(|title| [title, title.rsplit(':').next().unwrap_or("")]);
        let keys = in_columns
            .chain([(Key::Labels, labels(table)), (Key::Title, titled.map(folded).collect())]);
        let keys = keys.map(|(key, names)| (key, &names & &self.products));
        let (key, products) = keys.min_by_key(|(_, products)| Reverse(products.len()))?;
        let is_labelled = |key| matches!(key, Key::Column(it) if table.columns.all[it].field == Some(Field::Product));

        let basis = table.titles().find_map(|it| Timing::of_title(it).basis);
        let is_plain =
            has_steps || basis.is_some() || has_times(table) || table.is_about(Topic::Routings);
        let has_some = |it: &Column| match it.field {
            Some(Field::Route) => table.sample.cells(it.index).all(route_text::has_times),
            field => {
                has_numbers(it) && field.is_none()
                    || Timing::of_time(&table.full_label(it.index)).is_some()
            }
        };
        let lacks_times = has_steps && !table.kept().any(has_some);
        (!products.is_empty() || is_labelled(key)).then_some(Routing {
            list,
            key,
            products,
            is_plain,
            lacks_times,
            basis,
        })
    }
}

/// A list that may be of routings.
struct Routing {
    list: usize,
    key: Key,
    /// Those of the orders that it has.
    products: Products,
    /// Whether more than its numbers shows it to be one.
    is_plain: bool,
    /// It may be half of one: the routes without times, or by its title the times per lot alone.
    lacks_times: bool,
    basis: Option<Basis>,
}

fn has_step_column(table: &Table) -> bool {
    let is_step = |it: &Column| it.field == Some(Field::Station) || it.role == Some(Role::Step);
    table.kept().any(|it| is_step(it) && !it.is_empty())
}

/// Whether a column's label says that it holds processing times.
fn has_times(table: &Table) -> bool {
    let is_machine =
        |it: &&Column| it.role.is_none() && (it.is_numbered() || has(&it.label, Meaning::Process));
    let numeric = table.kept().filter(|it| it.numbers > it.texts);
    numeric.clone().filter(is_machine).count() > 1
        || has_step_column(table) && numeric.into_iter().any(|it| it.role == Some(Role::Time))
}

fn says_per_piece(table: &Table) -> bool {
    let labels = table
        .kept()
        .map(|it| Timing::of_station(&it.label).1)
        .chain(table.kept().filter_map(|it| Timing::of_time(&it.label)));
    labels.chain(table.titles().map(Timing::of_title)).any(|it| it.basis == Some(Basis::Pieces(1)))
}

/// The plainest of the columns that may be it: `Qty` before `Qty ordered` before `Board size`.
fn quantity_column(orders: &Table) -> Option<usize> {
    let may_be = |it: &&Column| {
        let says_so = has(&it.label, Meaning::Quantity) || has(&it.label, Meaning::Copies);
        let is_fact = it.role.is_some_and(Role::is_fact);
        (it.role == Some(Role::Quantity) || says_so && !is_fact && !it.has_flag) && !it.is_empty()
    };
    let doubt = |it: &&Column| {
        let is_size = it.label.to_lowercase().ends_with("size") && !has(&it.label, Meaning::Lot);
        let is_plain = it.field == Some(Field::Copies) || has(&it.label, Meaning::Lot);
        (!it.has_flag, it.numbers == 0, is_size, !is_plain)
    };
    let best = orders.kept().filter(may_be).min_by_key(doubt)?;
    // A size of S, M or L is no quantity with a fault in it.
    (best.numbers > 0 || !doubt(&best).2).then_some(best.index)
}

fn job_column(orders: &Table, product: usize) -> Option<usize> {
    let sample = &orders.sample;
    let rank = |it: &Column| {
        let is_mostly_distinct = 4 * sample.distinct(it.index) > 3 * sample.rows.len();
        let is_free = it.field.is_none() && it.dates == 0 && !has(&it.label, Meaning::Quantity);
        let says_job = has(&it.label, Meaning::Job) || has(&it.label, Meaning::Lot);
        let cases = [
            it.role == Some(Role::Job) && it.has_flag,
            it.role == Some(Role::Job) && is_mostly_distinct,
            is_free && says_job && is_mostly_distinct && !it.role.is_some_and(Role::is_fact),
            it.role == Some(Role::Job),
            is_free && it.role == Some(Role::Name) && is_mostly_distinct,
            is_free && it.role.is_none() && it.index == 0 && is_mostly_distinct,
        ];
        cases.iter().position(|&holds| holds)
    };
    let columns = orders.kept().filter(|it| it.index != product && !it.is_empty());
    columns.filter_map(|it| Some((rank(it)?, it.index))).min().map(|(_, index)| index)
}

fn folded(name: &str) -> String {
    crate::write::unguard_text(name.trim()).to_lowercase()
}

fn names_in(table: &Table, column: usize) -> Products {
    let (view, rows) = (&table.view, table.header.body..table.view.len());
    let cells = rows
        .take(MOST_ROWS)
        .filter(|&row| column == 0 || !view.has_one_cell(row))
        .map(|row| view.get(row, column));
    cells.filter(|it| !it.is_empty()).map(folded).collect()
}

fn labels(table: &Table) -> Products {
    let label = |it: &Column| {
        folded(Timing::of_station(table.view.get(table.header.labels.end - 1, it.index)).0)
    };
    table.kept().map(label).collect()
}

fn shared(first: &Products, second: &Products) -> usize {
    first.intersection(second).count()
}
