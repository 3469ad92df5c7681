//! Orders and routings: a list that names products, and lists that say what each product takes.
//!
//! Each of the two looks like a table of times, and is read as one unless the other is there too.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::{Column, Flags, Header, ListOf, Purpose, Table, best_column};
use crate::base::{ReadOptions, Result, Role, choice_note, pick, unguard_text};
use crate::values::route_has_times;
use crate::words::{Basis, Delays, Field, Meaning, ORDERS, ROUTINGS, Term, Timing, has_other_word};

/// The rows that are compared to find the column of products.
const MOST_ROWS: usize = 100_000;

pub(crate) struct Pairing<'a> {
    /// Its `job` is the column of the orders' names, if they have any.
    pub(crate) orders: Table<'a>,
    pub(crate) product: usize,
    pub(crate) quantity: Option<usize>,
    pub(crate) routings: Vec<(Table<'a>, Key)>,
    /// A list that gives each product the name of its routing, with the columns of those two.
    pub(crate) link: Option<(Table<'a>, [usize; 2])>,
    /// Whether one table is both, with a row for each operation of an order.
    pub(crate) is_joint: bool,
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

impl Key {
    pub(crate) fn column(self) -> Option<usize> {
        if let Self::Column(column) = self { Some(column) } else { None }
    }
}

/// Names in lower case.
type NameSet = HashSet<String>;

/// Takes the orders and the routings out of `tables`, if there are both.
pub(super) fn take<'a>(
    tables: &mut Vec<Table<'a>>,
    list_of: ListOf,
    options: &ReadOptions,
) -> Result<Option<Pairing<'a>>> {
    let flags = Flags::for_any_table(options);
    let is_free = |it: &Table| {
        it.block.is_ordinary() && !it.block.header.labels.is_empty() && !it.is_shop_list()
    };
    if options.rows.is_some() {
        return Ok(None);
    } else if tables.iter().filter(|it| is_free(it)).count() < 2 {
        return Ok(take_joint(tables, is_free, flags));
    }
    let free = tables.iter().filter(|it| is_free(it));
    let lists: Vec<_> = free.map(|it| Table::as_list(&it.block, flags)).collect();
    let link = Link::find(&lists);
    let mut candidates: Vec<_> =
        (0..lists.len()).filter_map(|it| Candidate::of(it, &lists, link.as_ref())).collect();
    if candidates.is_empty() {
        return Ok(take_joint(tables, is_free, flags));
    }
    let rank = |it: &Candidate| {
        let orders = &lists[it.orders];
        (orders.is_hidden(), orders.columns.due.is_none(), !orders.is_about(ORDERS))
    };
    candidates.sort_by_key(rank);
    let names: Vec<_> =
        candidates.iter().map(|it| lists[it.orders].view.sheet.name.clone()).collect();
    let (asked, ledger) = (pick(options.instance.as_deref(), &names)?, lists[0].ledger());
    ledger.describe("orders and routings");
    if asked.is_some() || candidates[1..].iter().any(|it| rank(it) == rank(&candidates[0])) {
        ledger.describe(choice_note("orders", asked.unwrap_or(0), &names, asked.is_some()));
    }
    let chosen = candidates.swap_remove(asked.unwrap_or(0));

    let mut lists: Vec<_> = lists.into_iter().map(Some).collect();
    let mut take = |index: usize| lists[index].take().expect("a list has one purpose");
    let mut orders = take(chosen.orders);
    orders.columns.job = chosen.job;
    let routings = chosen.routings.iter().map(|&(it, key)| (take(it), key)).collect();
    let link = link.filter(|_| chosen.link.is_some()).map(|it| (take(it.list), it.columns));

    // Beside routings, the products show the setups, and a title is enough to show the stations.
    let mut lists = lists.into_iter();
    let describe_anew = |mut table: Table<'a>| {
        if !is_free(&table) {
            return Some(table);
        }
        let list = lists.next()??;
        if list.mapped_as().is_some() {
            return Some(table);
        }
        if is_setups(&list, &chosen.products) {
            table.block.heading = Some(Delays::Setups.into());
            table.block.header = Header::one_row(list.header.labels.start);
            return Some(Table::describe(table.block, flags));
        }
        let Some(topic) = list_of(&list, true) else { return Some(table) };
        Some(Table { purpose: Purpose::ShopList(topic), ..list })
    };
    *tables = tables.drain(..).filter_map(describe_anew).collect();
    tables.iter_mut().for_each(|table| table.view.names_cells = !table.view.is_transposed);
    let Candidate { product, quantity, .. } = chosen;
    Ok(Some(Pairing { orders, product, quantity, routings, link, is_joint: false }))
}

/// A table with a row for each operation of an order, whose times depend on the order's quantity.
fn take_joint<'a>(
    tables: &mut Vec<Table<'a>>,
    is_free: impl Fn(&Table) -> bool,
    flags: Flags,
) -> Option<Pairing<'a>> {
    let has = |it: &Table, role| it.kept().any(|it| it.is(role)) && !it.view.is_transposed;
    let index = tables
        .iter()
        .position(|it| is_free(it) && has(it, Role::Machine) && has(it, Role::Quantity))?;
    let [mut orders, routings] = [(); 2].map(|()| Table::as_list(&tables[index].block, flags));
    let timings = orders.kept().filter_map(|it| Timing::of_time(&orders.full_label(it.index)));
    let bases: Vec<_> = timings.map(|it| it.basis).collect();
    let is_per_piece = bases.iter().any(|it| matches!(it, Some(Basis::Pieces(_) | Basis::Rate)));
    let has_run_time = bases.contains(&Some(Basis::Setup)) && bases.contains(&None);
    let job = orders
        .find(|it| it.is(Role::Job))
        .filter(|_| (is_per_piece || has_run_time) && !orders.is_hidden())?;
    let quantity = Some(quantity_column(&orders)?);
    orders.columns.job = Some(job);
    orders.ledger().describe("a row per operation of an order");
    tables.remove(index);
    let routings = vec![(routings, Key::Column(job))];
    Some(Pairing { orders, product: job, quantity, routings, link: None, is_joint: true })
}

/// A list of products that says under which name each has its routing.
struct Link {
    list: usize,
    /// Those of the product and of the routing.
    columns: [usize; 2],
    routings: HashMap<String, String>,
}

impl Link {
    fn find(lists: &[Table]) -> Option<Self> {
        let key_in = |table: &Table| table.find(|it| it.says(Meaning::Routing) && !it.is_empty());
        let of = |(list, table): (usize, &Table)| {
            let columns = [table.with(Field::Product).next()?.index, key_in(table)?];
            let names = names_in(table, columns[1]);
            let has_them = |it: &Table| {
                let has_names =
                    key_in(it).is_some_and(|key| shared(&names_in(it, key), &names) > 0);
                has_names && has_step_column(it) && !it.has(Field::Product)
            };
            let is_orders = quantity_column(table).or(table.columns.due).is_some();
            (!is_orders && !has_step_column(table) && lists.iter().any(has_them)).then(|| {
                let rows = table.body().take(MOST_ROWS);
                let pairs =
                    rows.map(|row| columns.map(|it| folded(table.view.get(row, it))).into());
                Self { list, columns, routings: pairs.collect() }
            })
        };
        lists.iter().enumerate().find_map(of)
    }
}

/// Whether a map lets a list be this table: it says so, or names no such table and not this list.
fn map_allows(table: &str, list: usize, lists: &[Table]) -> bool {
    lists[list]
        .mapped_as()
        .map_or_else(|| lists.iter().all(|it| it.mapped_as() != Some(table)), |it| it == table)
}

/// Products down the side and across, or in two columns.
fn is_setups(table: &Table, products: &NameSet) -> bool {
    let is_of_products =
        |it: &&Column| !it.is_numeric() && shared(&names_in(table, it.index), products) > 0;
    match table.kept().filter(is_of_products).count() {
        0 => false,
        _ if shared(&labels(table), products) > 1 => true,
        columns => columns > 1 && table.kept().any(|it| it.says(Meaning::From)),
    }
}

/// A list that may be the orders, with the routings that would go with it.
struct Candidate {
    orders: usize,
    job: Option<usize>,
    product: usize,
    quantity: Option<usize>,
    products: NameSet,
    routings: Vec<(usize, Key)>,
    /// The list that has turned the products into the names of their routings.
    link: Option<usize>,
}

/// A list that may be of routings.
struct Routing {
    list: usize,
    key: Key,
    /// The ordered products that it has.
    products: NameSet,
    /// Whether its key is a column that is labelled as the products'.
    is_labelled: bool,
    /// Whether its labels or its title show that it has routings.
    is_plain: bool,
    /// It may be half of one: the routes without times, or by its title the times per lot alone.
    lacks_times: bool,
    basis: Option<Basis>,
}

impl Candidate {
    /// With the column of products under which most orders have a routing.
    fn of(index: usize, lists: &[Table], link: Option<&Link>) -> Option<Self> {
        let is_other = link.is_some_and(|it| it.list == index) || !map_allows(ORDERS, index, lists);
        let orders = Some(&lists[index])
            .filter(|it| !has_times(it) && !it.is_about(ROUTINGS) && !is_other)?;
        let quantity = quantity_column(orders);
        let has_flag = orders.kept().any(|it| it.is(Role::Product));
        let may_be = |it: &&Column| match it.role {
            Some(Role::Product) => true,
            _ if it.label.starts_with("Unnamed: ")
                || it.label.is_empty() && orders.numbers_the_rows(it) =>
            {
                false
            }
            None | Some(Role::Name | Role::Job) => {
                !has_flag && it.dates <= it.texts / 2 && !it.is_empty()
            }
            _ => !has_flag && it.holds(Field::Product),
        };
        let candidate = |&Column { index: product, .. }: &Column| {
            let (job, products) = (job_column(orders, product), names_in(orders, product));
            let link = link.filter(|it| products.iter().any(|name| it.routings.contains_key(name)));
            let key =
                |name: String| link.and_then(|it| it.routings.get(&name).cloned()).unwrap_or(name);
            let (products, link) =
                (products.into_iter().map(key).collect(), link.map(|it| it.list));
            Self { orders: index, job, product, quantity, products, routings: Vec::new(), link }
                .with_routings(lists)
        };
        let candidates = orders.kept().filter(may_be).take(30).filter_map(candidate);
        candidates.min_by_key(|&(_, found)| Reverse(found)).map(|it| it.0)
    }

    /// Also gives how many of the products have a routing.
    fn with_routings(mut self, lists: &[Table]) -> Option<(Self, usize)> {
        let others = (0..lists.len()).filter(|&it| {
            it != self.orders && Some(it) != self.link && map_allows(ROUTINGS, it, lists)
        });
        let mut found: Vec<_> = others.filter_map(|it| self.routing(it, lists)).collect();
        let is_hidden = |it: &Routing| lists[it.list].is_hidden();
        found.sort_by_key(|it| (is_hidden(it), Reverse((it.is_plain, it.products.len()))));
        let best = found.first().filter(|best| self.goes_with(best, lists))?;

        let mut routed = NameSet::new();
        for it in &found {
            let is_a_half = it.lacks_times || it.basis.zip(best.basis).is_some_and(|(a, b)| a != b);
            let adds = match it.products.is_disjoint(&routed) {
                true => !it.products.is_empty(),
                false => is_a_half && is_hidden(it) == is_hidden(best),
            };
            // Routes without times need a second table.
            if adds || self.routings.len() <= usize::from(best.lacks_times) {
                routed.extend(it.products.iter().cloned());
                self.routings.push((it.list, it.key));
            }
        }
        self.routings.sort_by_key(|it| it.0);
        // If both tables label their products, they go together however many routings are missing.
        let are_labelled =
            lists[self.orders].columns.all[self.product].holds(Field::Product) && best.is_labelled;
        let is_sure = are_labelled && self.job.is_some() && best.is_plain;
        (2 * routed.len() > self.products.len() || is_sure).then_some((self, routed.len()))
    }

    /// Whether these are orders for that routing, and not the dates of a plain table's jobs.
    fn goes_with(&self, routing: &Routing, lists: &[Table]) -> bool {
        let (orders, table) = (&lists[self.orders], &lists[routing.list]);
        if table.mapped_as() == Some(ROUTINGS) {
            return true;
        }
        // A plain table may have a product's column too, and a list of products beside it.
        let unnamed = |it: &Table| it.columns.without_role().filter(|it| it.is_numeric()).count();
        if unnamed(orders) >= unnamed(table).max(1) && !routing.is_plain {
            return false;
        }
        let column = &orders.columns.all[self.product];
        let is_per_piece = self.quantity.is_some() && says_per_piece(table);
        if column.is(Role::Job) && !column.holds(Field::Product) {
            return is_per_piece;
        }
        let has_twins = self.products.len() < orders.sample.rows.len();
        let has_more =
            self.job.or(self.quantity).is_some() || has_twins && orders.columns.due.is_some();
        let are_titled = orders.is_about(ORDERS) && table.is_about(ROUTINGS);
        let says_so = column.holds(Field::Product) || routing.is_labelled || are_titled;
        let looks_so = is_per_piece || has_twins && routing.is_plain;
        has_more && (says_so || looks_so)
    }

    fn routing(&self, list: usize, lists: &[Table]) -> Option<Routing> {
        let (orders, table) = (&lists[self.orders], &lists[list]);
        let has_steps = table.with(Field::Route).any(|it| it.texts > 0) || has_step_column(table);
        let has_numbers =
            |it: &Column| matches!(it.role, None | Some(Role::Time)) && it.numbers > 0;
        let has_these_jobs = self.job.map(|it| names_in(orders, it)).is_some_and(|jobs| {
            let mut columns = table.columns.with(Role::Job);
            columns.any(|it| 2 * shared(&names_in(table, it.index), &jobs) > jobs.len())
        });
        let has_due = table.columns.due.is_some_and(|it| table.columns.all[it].role.is_some());
        let is_other = has_these_jobs || has_due || is_setups(table, &self.products);
        if is_other || !has_steps && !table.kept().any(has_numbers) {
            return None;
        }

        let may_be = |it: &&Column| {
            let is_a_key = it.holds(Field::Product) || it.says(Meaning::Routing);
            is_a_key || it.role.is_some_and(Role::names_jobs) || it.index == 0
        };
        let in_column = |it: &Column| (Key::Column(it.index), names_in(table, it.index));
        let titled = product_titles(table).filter(|_| has_steps).map(folded).collect();
        let keys = table.kept().filter(may_be).map(in_column);
        let keys = keys.chain([(Key::Labels, labels(table)), (Key::Title, titled)]);
        let keys = keys.map(|(key, names)| (key, &names & &self.products));
        let (key, products) = keys.min_by_key(|(_, products)| Reverse(products.len()))?;
        let is_labelled = table.with(Field::Product).any(|it| key == Key::Column(it.index));

        let basis = table.titles().find_map(|it| Timing::of_title(it).basis);
        let is_titled = basis.is_some() || table.is_about(ROUTINGS);
        let is_plain = has_steps || is_titled || has_times(table);
        let gives_times = |it: &Column| match it.field {
            Some(Field::Route) => table.cells(it).all(route_has_times),
            None if has_numbers(it) => true,
            _ => Timing::of_time(&table.full_label(it.index)).is_some(),
        };
        let lacks_times = has_steps && !table.kept().any(gives_times);
        let routing = Routing { list, key, products, is_labelled, is_plain, lacks_times, basis };
        Some(routing).filter(|it| is_labelled || !it.products.is_empty())
    }
}

/// The texts over a table that may be a product's name, as in `Routing: Flex`.
pub(crate) fn product_titles<'a>(table: &Table<'a>) -> impl Iterator<Item = &'a str> {
    table.titles().flat_map(|it| [it, it.rsplit(':').next().unwrap_or("").trim()])
}

fn has_step_column(table: &Table) -> bool {
    table.kept().any(|it| (it.holds(Field::Station) || it.is(Role::Step)) && !it.is_empty())
}

/// Whether a column's label says that it holds processing times.
fn has_times(table: &Table) -> bool {
    let is_machine = |it: &&Column| it.role.is_none() && it.names_a_machine();
    let mut numeric = table.kept().filter(|it| it.numbers > it.texts);
    numeric.clone().filter(is_machine).count() > 1
        || has_step_column(table) && numeric.any(|it| it.is(Role::Time))
}

fn says_per_piece(table: &Table) -> bool {
    let of_label =
        |it: &Column| [Some(Timing::of_station(&it.label).1), Timing::of_time(&it.label)];
    let labels = table.kept().flat_map(of_label).flatten();
    labels.chain(table.titles().map(Timing::of_title)).any(|it| it.basis == Some(Basis::Pieces(1)))
}

/// The likeliest of the columns that may be it: `Qty open` before `Qty` before `Qty ordered` before `Board size`.
fn quantity_column(orders: &Table) -> Option<usize> {
    let is_open = |it: &Column| it.means(Term::OpenQuantity) && it.is_numeric();
    let may_be = |it: &&Column| {
        let says_so = it.says(Meaning::Quantity) || it.says(Meaning::Copies);
        let is_taken = it.role.is_some_and(Role::is_fact) || it.has_flag || it.is(Role::Unclear);
        let is_a_rate = !it.has_flag && Timing::of_time(&orders.full_label(it.index)).is_some();
        (it.is(Role::Quantity) || says_so && !is_taken || is_open(it)) && !is_a_rate
    };
    let is_size = |it: &Column| it.label.to_lowercase().ends_with("size") && !it.says(Meaning::Lot);
    let is_plain = |it: &Column| it.holds(Field::Copies) || it.says(Meaning::Lot);
    let rank = |it: &&Column| {
        let is_unclear = has_other_word(&it.label);
        (!it.has_flag, it.numbers == 0, !is_open(it), is_size(it), !is_plain(it), is_unclear)
    };
    let best = orders.kept().filter(|it| !it.is_empty()).filter(may_be).min_by_key(rank)?;
    // A column `Size` with S, M or L is no quantity.
    (best.numbers > 0 || !is_size(best)).then_some(best.index)
}

fn job_column(orders: &Table, product: usize) -> Option<usize> {
    let sample = &orders.sample;
    let cases = |it: &Column| {
        let is_mostly_distinct = 4 * sample.distinct(it.index) > 3 * sample.rows.len();
        let is_other = it.says(Meaning::Quantity)
            || it.terms.has_any(&[Term::After, Term::Line, Term::Status]);
        let is_free = it.field.is_none() && it.dates == 0 && !is_other;
        let may_be = is_free && is_mostly_distinct;
        let says_job = it.says(Meaning::Job) || it.says(Meaning::Lot);
        [
            it.is(Role::Job) && it.has_flag,
            it.is(Role::Job) && is_mostly_distinct,
            may_be && says_job && !it.role.is_some_and(Role::is_fact),
            it.is(Role::Job),
            may_be && it.is(Role::Name),
            may_be && it.role.is_none() && it.index == 0,
        ]
    };
    best_column(orders.kept().filter(|it| it.index != product && !it.is_empty()), cases)
}

fn folded(name: &str) -> String {
    unguard_text(name.trim()).to_lowercase()
}

fn names_in(table: &Table, column: usize) -> NameSet {
    let rows =
        table.body().take(MOST_ROWS).filter(|&it| column == 0 || !table.view.has_one_cell(it));
    rows.map(|row| table.view.get(row, column)).filter(|it| !it.is_empty()).map(folded).collect()
}

fn labels(table: &Table) -> NameSet {
    table.kept().map(|it| folded(Timing::of_station(table.lowest_label(it.index)).0)).collect()
}

fn shared(first: &NameSet, second: &NameSet) -> usize {
    first.intersection(second).count()
}
