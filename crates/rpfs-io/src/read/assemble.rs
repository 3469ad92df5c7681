//! From sheets to a draft: the tables are found, and each is handed to its reader.

use std::path::Path;

use crate::base::{ReadOptions, Result, bail, quoted};
use crate::benchmark::BenchmarkFile;
use crate::cells::Sheet;
use crate::detect::{Block, Flags, Purpose, SAMPLE, Table, Tables, View, routes_in};
use crate::draft::{Draft, SAME_ROUTE, job_shop};
use crate::ledger::Ledger;
use crate::tables::orders::beside_times;
use crate::tables::stations::Stations;
use crate::tables::{KINDS, TOPICS, list_of, orders, read_delays, report_unused_table, times};
use crate::words::{Delays, Heading, STATIONS};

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
        match heading.is_none() && BenchmarkFile::find(&sheet.grid, options.rows).is_some() {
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

pub(super) fn assemble(
    tables: &Tables,
    stem: &str,
    options: &ReadOptions,
    ledger: &Ledger,
) -> Result<Draft> {
    let Tables { times, pairing, others } = tables;
    let topic =
        |it: &Table| if let Purpose::ShopList(topic) = it.purpose { Some(topic) } else { None };
    // A hidden list is taken for an old one, unless the file has routings and no other of its kind.
    let is_current = |table: &&Table| {
        let is_replaced = others.iter().any(|it| topic(it) == topic(table) && !it.is_hidden());
        !table.is_hidden() || pairing.is_some() && !is_replaced
    };
    let lists = others.iter().filter(|it| it.is_shop_list()).filter(is_current);
    let listed = lists.clone().find(|it| topic(it) == Some(STATIONS));
    let stations = listed.map(|it| it.on_sheet(Stations::read(it))).transpose()?;
    let mut used = Vec::from_iter(listed);

    ledger.expect_main_table();
    let mut draft = match pairing {
        Some(pairing) => orders::read(pairing, stations.as_ref(), options)?,
        None => Draft::default(),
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
    draft.copies = stations.map(|it| it.copies(&draft, ledger)).transpose()?;
    for table in lists {
        let kind = KINDS.iter().find(|it| Some(it.topic.name) == topic(table));
        if let Some(read) = kind.and_then(|it| it.read) {
            table.on_sheet(read(table, &mut draft, options))?;
            used.push(table);
        }
    }
    draft.week.finish(&draft.machines, &mut draft.shifts, ledger)?;
    for table in others {
        let was_used = match table.purpose {
            Purpose::Orders if pairing.is_none() => beside_times::read(table, &mut draft, options),
            Purpose::Delays(Heading { kind, .. }) if file_of(kind, options).is_some() => {
                let reason = format!("--{} takes its place", kind.name());
                ledger.begin_table().leave_out(table.region(), reason);
                continue;
            }
            Purpose::Delays(heading) => read_delays(table, heading, &mut draft, options),
            Purpose::Routes => check_routes(table, &draft),
            _ => Ok(used.iter().any(|&it| std::ptr::eq(it, table))),
        };
        if !table.on_sheet(was_used)? {
            report_unused_table(table, &draft, options);
        }
    }
    Ok(draft)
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
