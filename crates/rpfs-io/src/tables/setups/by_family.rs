//! A table of setups in a plant, where each step has a family.

use std::collections::{BTreeSet, HashSet};

use rpfs_plant::statement::{Name, Number, Setup};

use super::by_product;
use super::groups::listed_families;
use crate::base::{ReadOptions, Result, bail, quoted, some_of};
use crate::detect::Table;
use crate::draft::{Names, PlantDraft};
use crate::tables::{DelayTable, Uses, Values};

use crate::words::Heading;

/// By job: the family of its steps that have none, and by step whether that holds for it.
pub(crate) type Defaults = [(Name, Vec<bool>)];

/// Gives the label of the orders' column that it goes by, which may be empty, or `None` if the table
/// is about something else.
pub(crate) fn read(
    table: &Table,
    heading: Heading,
    defaults: &Defaults,
    plant: &mut PlantDraft,
    options: &ReadOptions,
) -> Result<Option<String>> {
    let (view, stations) = (&table.view, plant.station_names());
    let cells: Vec<_> = (0..view.len()).flat_map(|row| view.filled(row)).collect();
    let (label, of_jobs) = families_of_jobs(&cells, defaults, plant);
    let of_steps =
        plant.stated.jobs.iter().flat_map(|it| &it.route).filter_map(|it| it.family.as_ref());
    let mut seen = HashSet::new();
    let used =
        Names::of("family", of_steps.chain(&of_jobs).map(|it| &**it).filter(|it| seen.insert(*it)));
    let families = listed_families(table, &used);

    let values = Values::new(table, options, plant.unit);
    let delays = DelayTable::new(&values, &stations, &families);
    if !delays.open(heading, None)? {
        return Ok(None);
    }
    let only =
        heading.machine.map(|name| stations.named(name).ok_or_else(|| stations.unknown(name)));
    let changes = by_product::read(delays, only.transpose()?, heading.unit)?;
    let named: BTreeSet<_> = changes.times.keys().map(|it| it.station).collect();
    let is_covered = |&it: &usize| named.contains(&None) || named.contains(&Some(it));
    let covered: Vec<_> = (0..stations.all.len()).filter(is_covered).collect();
    let is_open = changes.times.keys().any(|it| it.from.is_none() || it.to.is_none());
    let mut pairs: BTreeSet<_> = changes.times.keys().filter_map(|it| it.from.zip(it.to)).collect();
    if is_open {
        let all = 0..families.all.len();
        rpfs_core::within(
            "setup times",
            (all.len() as u128).pow(2) * covered.len() as u128,
            rpfs_core::limits::SETUPS,
        )?;
        pairs.extend(all.clone().flat_map(|from| all.clone().map(move |to| (from, to))));
    }

    let names: Vec<Name> = families.all.iter().map(|it| it.as_str().into()).collect();
    for &index in &covered {
        let station = Name::from(stations.all[index].as_str());
        if plant.stated.setups.iter().any(|it| it.station == station) {
            bail!("the setups on {} are in another table too", quoted(&station));
        }
        let setup = |&(from, to): &(usize, usize)| {
            let time = Number(
                changes.time(index, from, to).filter(|&it| it > 0 || !changes.has_matrix())?,
            );
            Some(Setup {
                station: station.clone(),
                from: names[from].clone(),
                to: names[to].clone(),
                time,
            })
        };
        plant.stated.setups.extend(pairs.iter().filter_map(setup));
    }
    let on: Vec<_> = covered.iter().map(|&it| stations.all[it].as_str()).collect();
    give_families(plant, &on, defaults, &of_jobs, &families);
    let by = if label.is_empty() { "family" } else { &label };
    table.ledger().note(format!(
        "setups by {by} on {} from {}",
        some_of(on),
        table.region().place()
    ));
    Uses::default().report(table);
    Ok(Some(label))
}

/// The `defaults`, unless the `cells` name more of the orders, or of the values in one of their columns.
fn families_of_jobs(
    cells: &[&str],
    defaults: &Defaults,
    plant: &PlantDraft,
) -> (String, Vec<Name>) {
    let jobs = &plant.stated.jobs;
    let of_steps: Vec<_> =
        jobs.iter().flat_map(|it| &it.route).filter_map(|it| it.family.clone()).collect();
    let columns = plant.details.jobs.product.iter().chain(&plant.details.jobs.others);
    let columns = columns.map(|it| {
        (it.label.to_lowercase(), it.values.iter().map(|it| it.to_string().into()).collect())
    });
    let by_order =
        ("order".into(), jobs.iter().map(|it| it.name.clone().unwrap_or_default()).collect());
    // The last of equals is taken.
    let usual = (String::new(), defaults.iter().map(|it| it.0.clone()).collect());
    let all = [by_order].into_iter().chain(columns).chain([usual]);
    all.max_by_key(|it: &(String, Vec<Name>)| named(cells, it.1.iter().chain(&of_steps)))
        .unwrap_or_default()
}

/// How many of the `names` are among the `cells`. A number would match a time by chance.
fn named<'a>(cells: &[&str], names: impl Iterator<Item = &'a Name>) -> usize {
    let words = names.map(|it| &**it).filter(|it| it.contains(char::is_alphabetic));
    let names = Names::of("", words.collect::<HashSet<_>>());
    cells.iter().filter_map(|it| names.named(it)).collect::<HashSet<_>>().len()
}

/// At the stations that the setups are `on`, a step without a family takes its job's.
fn give_families(
    plant: &mut PlantDraft,
    on: &[&str],
    defaults: &Defaults,
    of_jobs: &[Name],
    families: &Names,
) {
    let machines = plant.stated.machines.iter().filter(|it| on.contains(&it.station_name()));
    let machines: HashSet<_> = machines.map(|it| &it.name).collect();
    for ((job, own), (_, are_open)) in plant.stated.jobs.iter_mut().zip(of_jobs).zip(defaults) {
        let own: Name =
            families.named(own).map_or(own.clone(), |it| families.all[it].as_str().into());
        for (step, _) in
            job.route.iter_mut().zip(are_open).filter(|it| *it.1 && it.0.family.is_none())
        {
            let is_there = step.on.iter().flat_map(|it| &it.0).any(|it| machines.contains(&it.0));
            step.family = Some(own.clone()).filter(|it| is_there && !it.is_empty());
        }
    }
}
