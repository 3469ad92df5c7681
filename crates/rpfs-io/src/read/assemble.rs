//! From sheets to a draft: the tables are found, and each is handed to its reader.

use std::path::Path;

use crate::base::{ReadError, ReadOptions, Result, bail, quoted};
use crate::benchmark::BenchmarkFile;
use crate::cells::{Mapping, Sheet};
use crate::detect::{Block, Flags, Purpose, SAMPLE, Table, Tables, View, routes_in, shop_list};
use crate::draft::{Draft, PlantDraft, SAME_ROUTE, job_shop};
use crate::ledger::Ledger;
use crate::tables::orders::beside_times;
use crate::tables::plant::operators::{self, OPERATORS};
use crate::tables::setups::by_family;
use crate::tables::stations::Stations;
use crate::tables::{
    KINDS, TOPICS, TableKind, list_of, orders, read_delays, report_unused_table, shifts, times,
};
use crate::words::{Delays, Heading, STATIONS, TIMES};

/// `stem` is the file's name, by which `--instance` may call its only table.
pub(super) fn find_tables<'a>(
    sheets: &'a [Sheet],
    stem: &str,
    options: &ReadOptions,
    ledger: &'a Ledger,
) -> Result<Tables<'a>> {
    let blocks = sheets.iter().flat_map(|sheet| {
        let view = View::new(sheet, &TOPICS, ledger);
        // A file's only sheet holds the times, whatever its name.
        let heading = Heading::of(sheet.caption()).filter(|_| sheets.len() > 1);
        let is_open = sheet.mapped().is_none_or(|it| it.name == TIMES && it.header.is_none());
        match heading.is_none()
            && is_open
            && BenchmarkFile::find(&sheet.grid, options.rows).is_some()
        {
            true => vec![Block::of_benchmark(view)],
            false => Block::all_of(view, heading),
        }
    });
    Tables::of(blocks.collect(), list_of, stem, options)
}

/// The file that a table is, if it is a benchmark file.
pub(super) fn benchmark_in<'a>(
    table: &Table<'a>,
    options: &ReadOptions,
) -> Option<BenchmarkFile<'a>> {
    table.block.is_benchmark.then(|| BenchmarkFile::find(&table.view.sheet.grid, options.rows))?
}

fn topic(table: &Table) -> Option<&'static str> {
    if let Purpose::ShopList(topic) = table.purpose { Some(topic) } else { None }
}

fn kind_of(table: &Table) -> Option<&'static TableKind> {
    KINDS.iter().find(|it| Some(it.topic.name) == topic(table))
}

/// The lists about the shop. A hidden one is taken for an old one, unless the file has routings and
/// no other of its kind.
fn current_lists<'t, 'a>(tables: &'t Tables<'a>) -> Vec<&'t Table<'a>> {
    let is_current = |table: &&Table| {
        let is_replaced =
            tables.others.iter().any(|it| topic(it) == topic(table) && !it.is_hidden());
        let is_outranked =
            tables.others.iter().any(|it| topic(it) == topic(table) && it.mapped_as().is_some());
        let is_unnamed = matches!(table.view.sheet.mapping, Mapping::Unnamed);
        let is_seen = !table.is_hidden()
            || table.mapped_as().is_some()
            || tables.pairing.is_some() && !is_replaced;
        is_seen && !(is_unnamed && is_outranked)
    };
    tables.others.iter().filter(|it| it.is_shop_list()).filter(is_current).collect()
}

/// Whether a table has what only a plant can state.
fn is_of_a_plant(table: &Table) -> bool {
    kind_of(table).is_some_and(|it| it.amend.is_some() && it.read.is_none())
}

/// What the tables have given.
pub(super) struct Assembled<'t> {
    /// If there is a `plant`, its jobs have no times.
    pub(super) draft: Draft,
    /// The plant that orders and routings state, if they do.
    pub(super) plant: Option<PlantDraft>,
    /// The lists that are still to be added to a plant, which is the draft's if there is no other.
    pub(super) amendments: Vec<&'t Table<'t>>,
}

/// Adds such lists.
pub(super) fn amend(plant: &mut PlantDraft, lists: &[&Table], options: &ReadOptions) -> Result<()> {
    for table in lists {
        let amend = kind_of(table).and_then(|it| it.amend);
        table.on_sheet(amend.map_or(Ok(()), |amend| amend(table, plant, options)))?;
    }
    Ok(())
}

/// The tables beside an instance in JSON, each of which must add to a plant.
pub(super) fn lists_beside_json<'a>(
    sheets: &'a [Sheet],
    options: &ReadOptions,
    ledger: &'a Ledger,
) -> Result<Vec<Table<'a>>> {
    let blocks = sheets.iter().flat_map(|it| Block::all_of(View::new(it, &TOPICS, ledger), None));
    let list = |block: Block<'a>| {
        let table = shop_list(&block, Flags::for_any_table(options), list_of);
        table.filter(|it| kind_of(it).is_some_and(|it| it.amend.is_some())).ok_or_else(|| {
            let cause = "JSON holds a whole instance, and is read alone, or with tables of progress, fixed starts, overtime and down times";
            ReadError::at(block.view.sheet.place(), cause)
        })
    };
    blocks
        .filter(|it| (0..it.view.len()).filter(|&row| !it.view.is_title(row)).count() > 1)
        .map(list)
        .collect()
}

pub(super) fn assemble<'t>(
    tables: &'t Tables<'t>,
    stem: &str,
    options: &ReadOptions,
    ledger: &Ledger,
) -> Result<Assembled<'t>> {
    let (Tables { times, pairing, others }, lists) = (tables, current_lists(tables));
    let of_topic =
        |name| lists.iter().copied().filter(|it| topic(it) == Some(name)).collect::<Vec<_>>();
    let (stations, mut used) = Stations::read_all(&of_topic(STATIONS), options)?;

    ledger.expect_main_table();
    let (mut draft, orders) = match pairing {
        Some(pairing) => {
            orders::read(pairing, stations.as_ref(), options).map(|it| (it.0, Some(it.1)))?
        }
        None if options.new_order.is_some() => {
            bail!("a new order needs a file with orders and routings")
        }
        None => (Draft::default(), None),
    };
    // One table of times, or one for each level.
    for (index, table) in times.iter().enumerate() {
        let level = table.on_sheet(match benchmark_in(table, options) {
            Some(file) => file.read(&table.view, stem, options),
            None => times::read(table, stations.as_ref().map(|it| &it.names), options),
        })?;
        match index {
            0 => draft = level,
            _ => table.on_sheet(draft.append_levels(level))?,
        }
    }
    stations.iter().try_for_each(|it| it.add_to(&mut draft, ledger))?;
    let machines_differ = stations.as_ref().is_some_and(Stations::need_a_plant);
    if machines_differ && orders.is_none() {
        let cause = "machines that differ, or are ovens or down, need orders with routings; leave those columns out, or give a down time";
        return Err(ReadError::at(used[0].region().place(), cause));
    }
    let staff = of_topic(OPERATORS).into_iter().filter(|_| orders.is_some()).collect::<Vec<_>>();
    let mut operators = Vec::new();
    for (table, orders) in staff.iter().zip(orders.iter().cycle()) {
        operators.extend(table.on_sheet(operators::read(table, &orders.skills()))?);
    }
    used.extend(staff);
    let has_more =
        machines_differ || !operators.is_empty() || lists.iter().any(|it| is_of_a_plant(it));
    let routed = orders.as_ref().filter(|it| options.as_plant || has_more || it.need_a_plant());
    if let Some(orders) = orders.as_ref().filter(|_| routed.is_none()) {
        orders.add_times(&mut draft, options)?;
    }

    let machines = stations.iter().flat_map(|it| it.machines.iter().flatten());
    let shifts = machines.map(|it| it.shift).chain(operators.iter().map(|it| it.1?.filled()));
    draft.week.wanted = shifts.flatten().map(|it| it.text().into()).collect();
    let mut amendments = Vec::new();
    for (table, kind) in lists.iter().filter_map(|&it| Some((it, kind_of(it)?))) {
        match (kind.read, kind.amend) {
            (Some(read), amend) if amend.is_none() || routed.is_none() => {
                table.on_sheet(read(table, &mut draft, options))?
            }
            (_, Some(_)) => amendments.push(table),
            _ => continue,
        }
        used.push(table);
    }
    draft.week.finish(&draft.machines, &mut draft.shifts, ledger)?;
    let mut plant =
        routed.map(|it| it.plant(&draft, stations.as_ref(), operators, options)).transpose()?;
    if let Some(stations) = stations.as_ref().filter(|_| plant.is_none()) {
        shifts::assign(stations, &mut draft)?;
    }

    let families = routed.map(|it| it.default_families()).unwrap_or_default();
    for table in others {
        let was_used = match table.purpose {
            Purpose::Orders if pairing.is_none() => beside_times::read(table, &mut draft, options),
            Purpose::Delays(Heading { kind, .. }) if file_of(kind, options).is_some() => {
                let reason = format!("--{} takes its place", kind.name());
                ledger.begin_table().leave_out(table.region(), reason);
                continue;
            }
            Purpose::Delays(heading) => {
                match plant.as_mut().filter(|_| heading.kind == Delays::Setups) {
                    Some(plant) => by_family::read(table, heading, &families, plant, options)
                        .map(|label| label.map(|it| draft.grouped_by.push(it)).is_some()),
                    None => read_delays(table, heading, &mut draft, options),
                }
            }
            Purpose::Routes if plant.is_none() => check_routes(table, &draft),
            _ => Ok(used.iter().any(|&it| std::ptr::eq(it, table))),
        };
        if !table.on_sheet(was_used)? {
            report_unused_table(table, &draft, options);
        }
    }
    orders.iter().for_each(|it| it.warn_of_shown(&draft));
    Ok(Assembled { draft, plant, amendments })
}

/// The file of `--transport` or `--setups`.
pub(super) fn file_of(kind: Delays, options: &ReadOptions) -> Option<&Path> {
    if kind == Delays::Transport { &options.transport } else { &options.setups }.as_deref()
}

/// Adds such a file: its sheets that are named for its `kind`, or else its only one.
pub(super) fn add_file(
    sheets: &[Sheet],
    kind: Delays,
    draft: &mut Draft,
    options: &ReadOptions,
    ledger: &Ledger,
) -> Result<()> {
    match kind {
        Delays::Transport => draft.transport = None,
        Delays::Setups => (draft.setups, draft.with_setups) = (None, Vec::new()),
    }
    let mut was_used = false;
    for sheet in sheets {
        let named = Heading::of(&sheet.name).filter(|it| it.kind == kind);
        let Some(heading) = named.or((sheets.len() == 1).then(|| kind.into())) else {
            sheet.mark_explained(&sheet.area(1..=usize::MAX, 1..=usize::MAX));
            continue;
        };
        for block in Block::all_of(View::new(sheet, &TOPICS, ledger), Some(heading)) {
            let heading = Heading { is_vague: false, ..block.heading.unwrap_or(heading) };
            let table = Table::describe(block, Flags::for_any_table(options));
            let is_own = heading.kind == kind;
            match is_own && table.on_sheet(read_delays(&table, heading, draft, options))? {
                true => was_used = true,
                false => report_unused_table(&table, draft, options),
            }
        }
    }
    match sheets {
        _ if was_used => Ok(()),
        [_] => bail!("the table of {} is empty", kind.name()),
        _ => bail!("no sheet is named {}", quoted(kind.name())),
    }
}

/// A table of the order in which each job visits the machines adds nothing, if it is a flow shop's.
fn check_routes(table: &Table, draft: &Draft) -> Result<bool> {
    let (routes, jobs) = (routes_in(&table.block).unwrap_or_default(), &draft.jobs);
    let is_whole = |route: &Vec<i64>| route.len() == jobs[0].times.len();
    if routes.len() != jobs.len().min(SAMPLE) || !routes.iter().all(is_whole) {
        return Ok(false);
    }
    if let Some(job) = routes.iter().position(|route| *route != routes[0]) {
        return Err(job_shop(&jobs[job].name, &jobs[0].name));
    }
    table.ledger().begin_table().leave_out(table.region(), SAME_ROUTE);
    Ok(true)
}
