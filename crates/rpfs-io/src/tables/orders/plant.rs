//! Orders, routings and machines as a plant.

use std::collections::HashMap;

use rpfs_core::{Detail, Unit};
use rpfs_plant::statement::{self, Interval, Job, Name, Named, Number, Shift, Statement};

use super::details::detail_value;
use super::jobs::{Order, Orders};
use super::rows::Closed;
use crate::base::{ReadOptions, Result, bail, fault, quoted, unguard_text};
use crate::detect::Table;
use crate::draft::{Draft, Fact, Names, PlantDraft, list_items};
use crate::tables::plant::{operators, step_of};
use crate::tables::routings::{Needs, Step};
use crate::tables::stations::{Capacity, Machine, Stations};
use crate::tables::{ListCell, Values};
use crate::values::is_dash;

/// The machines, by the routings' stations.
struct Machines<'a> {
    by_station: Vec<Vec<(Name, Machine<'a>)>>,
    /// Whether any oven counts pieces, so that an order takes the room of its quantity.
    count_pieces: bool,
}

/// One spelling for each name, the first that is seen.
#[derive(Default)]
struct Spellings(HashMap<String, Name>);

impl Spellings {
    fn of(&mut self, cell: ListCell) -> Name {
        let name = unguard_text(cell.text());
        let key = if name == cell.text() { name.to_lowercase() } else { cell.text().into() };
        self.0.entry(key).or_insert_with(|| name.into()).clone()
    }
}

/// What is the same for all orders of a product: the rows of one step, and the step without times.
struct Template<'a> {
    /// Each with the places of its machines at its station.
    rows: Vec<(&'a Step<'a>, Vec<usize>)>,
    step: statement::Step,
    number: Name,
}

impl<'a> Orders<'a> {
    /// The skills of the routings.
    pub(crate) fn skills(&self) -> Names {
        let (mut spellings, steps) = (Spellings::default(), self.routings.steps.iter().flatten());
        let mut names: Vec<_> =
            steps.filter_map(|it| it.needs.skill).map(|it| spellings.of(it)).collect();
        let mut seen = std::collections::HashSet::new();
        names.retain(|it| seen.insert(it.clone()));
        Names::of("skill", names.iter().map(|it| &**it))
    }

    /// By job and step: the family that holds at a station with setups if the routing gives none.
    pub(crate) fn default_families(&self) -> Vec<(Name, Vec<bool>)> {
        let (products, mut spellings) = (&self.routings.products.all, Spellings::default());
        let of = |order: &Order| {
            let steps = self.routings.steps[order.product].chunk_by(|_, next| next.is_alternative);
            let own = order
                .family
                .map_or_else(|| products[order.product].as_str().into(), |it| spellings.of(it));
            (own, steps.map(|rows| rows.iter().all(|it| it.needs.family.is_none())).collect())
        };
        self.all.iter().map(of).collect()
    }

    /// `draft` has the jobs without times, the stations and the shifts.
    pub(crate) fn plant(
        &'a self,
        draft: &Draft,
        stations: Option<&Stations<'a>>,
        operators: Vec<operators::Listed>,
        options: &ReadOptions,
    ) -> Result<PlantDraft> {
        let machines = self.machines(stations);
        let mut plant = PlantDraft::new(Statement::new(Vec::new(), Vec::new()), draft.unit);
        self.add_resources(&mut plant, &machines, operators, draft)?;

        let (mut templates, mut families, skills) =
            (HashMap::new(), Spellings::default(), self.skills());
        let held: Vec<_> =
            plant.stated.operators.iter().flat_map(|it| &it.skills).map(|it| &**it).collect();
        let held = Names::of("skill", held);
        let stations = draft.stations();
        if let Some(skill) =
            held.all.iter().find(|it| skills.all.is_empty() && stations.named(it).is_some())
        {
            self.pairing.orders.ledger().add_warning(format!(
                "the operators' skill {} is a station's name, but no step needs an operator; give the routings a column Skill",
                quoted(skill)
            ));
        }
        for order in &self.all {
            if let std::collections::hash_map::Entry::Vacant(entry) = templates.entry(order.product)
            {
                let steps =
                    self.routings.steps[order.product].chunk_by(|_, next| next.is_alternative);
                let template = |(rows, place)| {
                    Template::new(
                        rows,
                        place,
                        &machines,
                        (&mut families, &skills, &held),
                        draft.unit,
                    )
                };
                entry.insert(steps.zip(1..).map(template).collect::<Result<Vec<_>>>()?);
            }
        }
        let steps = self.all.iter().map(|it| templates[&it.product].len() as u128).sum();
        rpfs_core::within("steps", steps, rpfs_plant::MOST_STEPS)?;
        for (order, job) in self.all.iter().zip(&draft.jobs) {
            let templates = &templates[&order.product];
            let route = templates.iter().map(|it| it.for_order(order, &machines, draft.unit));
            let mut route = route.collect::<Result<Vec<_>>>()?;
            route[0].fixed = order.limits.fixed.map(Number);
            plant.numbers.push(templates.iter().map(|it| it.number.clone()).collect());
            plant.stated.jobs.push(Job {
                name: Some(job.name.as_str().into()),
                due: job.get(Fact::DUE).map(Number),
                release: job.get(Fact::RELEASE).map(Number),
                weight: job.get(Fact::WEIGHT).map(Number),
                size: order
                    .limits
                    .load
                    .or(machines.count_pieces.then_some(order.quantity))
                    .map(Number),
                deadline: order.limits.deadline.map(Number),
                after: Vec::new(),
                route,
            });
        }
        plant.left_out = self.closed.iter().map(|it| it.0.clone()).collect();
        plant.details.jobs = draft.details.clone();
        plant.details.steps = self.shown_of_steps(&templates, options);
        self.pairing.orders.on_sheet(self.add_references(&mut plant))?;
        Ok(plant)
    }

    fn machines(&self, stations: Option<&Stations<'a>>) -> Machines<'a> {
        let of = |(station, name): (usize, &String)| {
            let listed = stations.and_then(|it| it.machines.get(station)).cloned();
            let own = listed.unwrap_or_else(|| {
                Vec::from_iter(
                    (!self.routings.outside.contains(&station)).then(|| Machine::named(name)),
                )
            });
            own.into_iter().map(|it| (it.name.as_str().into(), it)).collect()
        };
        let by_station: Vec<Vec<(Name, Machine)>> =
            self.routings.stations.iter().enumerate().map(of).collect();
        let count_pieces = by_station
            .iter()
            .flatten()
            .any(|it| matches!(it.1.capacity, Some(Capacity::Pieces(_))));
        Machines { by_station, count_pieces }
    }

    /// The machines and the operators, with their shifts.
    fn add_resources(
        &self,
        plant: &mut PlantDraft,
        machines: &Machines,
        operators: Vec<operators::Listed>,
        draft: &Draft,
    ) -> Result<()> {
        let (week, names) = (&draft.week, draft.week.names());
        let shifts = &mut plant.stated.shifts.0;
        let mut add = |own: &[usize]| -> Result<Name> {
            let name: Name =
                own.iter().map(|&it| &*names.all[it]).collect::<Vec<_>>().join(" + ").into();
            if shifts.iter().all(|it| it.0 != name) {
                let (period, open) = week.hours_of(own)?;
                let open =
                    open.into_iter().map(|(from, to)| Interval(Number(from), Number(to), None));
                shifts.push((name.clone(), Shift { period: Number(period), open: open.collect() }));
            }
            Ok(name)
        };
        // One that has no hours is refused where it is named.
        (0..names.all.len()).for_each(|it| _ = add(&[it]));
        let mut shift = |cell: Option<ListCell>| {
            let named = cell
                .and_then(ListCell::filled)
                .map(|it| it.table.on_sheet(it.read(|text| add(&week.find(text)?))));
            named.transpose()
        };
        let mut all = Vec::new();
        for &station in &self.places {
            for (name, own) in &machines.by_station[station] {
                let capacity =
                    own.capacity.map(|(Capacity::Lots(it) | Capacity::Pieces(it))| Number(it));
                let (station, shift) = (
                    (!own.is_alone).then(|| self.routings.stations[station].as_str().into()),
                    shift(own.shift)?,
                );

                all.push((
                    own.row,
                    statement::Machine {
                        name: name.clone(),
                        station,
                        capacity,
                        shift,
                        ..Default::default()
                    },
                ));
                plant.out_of_service.extend(own.down.map(|it| {
                    (name.clone(), it.fault_on_sheet(format!("{} is down", quoted(name))))
                }));
            }
        }
        all.sort_by_key(|it| it.0);
        plant.stated.machines = all.into_iter().map(|it| it.1).collect();
        for (operator, cell) in operators {
            plant.stated.operators.push(statement::Operator { shift: shift(cell)?, ..operator });
        }
        let shop = plant.stated.add_shifts(&draft.shifts);
        plant
            .stated
            .operators
            .iter_mut()
            .for_each(|it| it.shift = it.shift.take().or(shop.clone()));
        Ok(())
    }

    /// The columns of the routings that a map has shown.
    fn shown_of_steps(
        &self,
        templates: &HashMap<usize, Vec<Template>>,
        options: &ReadOptions,
    ) -> Vec<Detail> {
        let cells =
            || self.all.iter().flat_map(|it| &templates[&it.product]).map(|it| it.rows[0].0.cell);
        let of_table = |table: &'a Table<'a>| {
            let values = Values::new(table, options, None);
            let detail = move |column: usize| {
                let text = |it: ListCell| {
                    if std::ptr::eq(it.table, table) { table.view.get(it.row, column) } else { "" }
                };
                super::details::detail(
                    table,
                    column,
                    cells().map(|it| detail_value(text(it), &values)).collect(),
                )
            };
            table
                .columns
                .all
                .iter()
                .filter(|it| it.is_shown)
                .map(|it| it.index)
                .map(detail)
                .collect::<Vec<_>>()
        };
        self.pairing.routings.iter().flat_map(|it| of_table(&it.0)).collect()
    }

    /// Each order's current step, and the orders that it comes after.
    fn add_references(&self, plant: &mut PlantDraft) -> Result<()> {
        let (jobs, closed) = (plant.job_names(), Names::new("order", &plant.left_out));
        // All lines of an order, too.
        let named = |names: &Names, name: &str| match names.named(name) {
            Some(only) => vec![only],
            None => (0..names.all.len())
                .filter(|&it| {
                    names.all[it].strip_prefix(name).is_some_and(|it| it.starts_with('/'))
                })
                .collect(),
        };
        let is_known =
            |name: &str| !named(&jobs, name).is_empty() || !named(&closed, name).is_empty();
        for (job, Order { limits, .. }) in self.all.iter().enumerate() {
            if let Some(cell) = limits.current {
                let step = cell.read(|it| step_of(plant, job, it))?;
                plant.current.push((job, step));
            }
            let Some(cell) = limits.after else { continue };
            for name in list_items(cell.text(), is_known) {
                if !is_known(name) {
                    return Err(cell.locate(jobs.unknown(name)));
                }
                for (name, why) in named(&closed, name).into_iter().map(|it| &self.closed[it]) {
                    if *why != Closed::Complete {
                        cell.warn(format!("{} is {}, and this order is planned without waiting for it; take one of the two out", quoted(name), why.name()));
                    }
                }
                let before = named(&jobs, name).into_iter().map(|it| jobs.all[it].as_str().into());
                plant.stated.jobs[job].after.extend(before);
            }
        }
        Ok(())
    }
}

impl<'a> Template<'a> {
    /// `place` is from 1. `skills` are the routings', and `held` the operators'.
    fn new(
        rows: &'a [Step<'a>],
        place: usize,
        machines: &Machines,
        (families, skills, held): (&mut Spellings, &Names, &Names),
        unit: Option<Unit>,
    ) -> Result<Self> {
        let needs = rows.iter().try_fold(Needs::default(), |all, it| all.and(it.needs))?;
        let skill = |cell: ListCell| {
            let name = skills.named(cell.text()).map_or(cell.text(), |it| &skills.all[it]);
            match held.exactly(name) {
                Some(_) => Ok(Name::from(name)),
                None if held.all.is_empty() => Err(cell.fault_on_sheet(
                    "no operator has this skill; add a table of operators, or leave the column out",
                )),
                None => Err(cell.fault_on_sheet(format!(
                    "no operator has the skill {}; {}",
                    quoted(name),
                    held.suggestion(name)
                ))),
            }
        };
        let rows_with_machines = rows.iter().map(|it| Ok((it, qualified(it, rows, machines)?)));
        let with_machines = rows_with_machines.collect::<Result<Vec<_>>>()?;
        let own = with_machines
            .iter()
            .flat_map(|(row, own)| own.iter().map(|&it| &machines.by_station[row.station][it].1));
        let counts_lots = machines.count_pieces
            && own.clone().any(|it| matches!(it.capacity, Some(Capacity::Lots(_))));
        if counts_lots && own.clone().any(|it| matches!(it.capacity, Some(Capacity::Pieces(_)))) {
            return Err(rows[0].cell.fault_on_sheet("some ovens of this step count lots, and others pieces; give them one kind of capacity"));
        } else if let Some(outside) =
            rows.iter().find(|it| rows.len() > 1 && machines.by_station[it.station].is_empty())
        {
            return Err(outside.cell.fault_on_sheet("work outside has no alternative; list the supplier as a station with enough machines"));
        }
        let step = statement::Step {
            name: needs.description.map(|it| unguard_text(it.text()).into()),
            family: needs.family.filter(|it| !is_dash(it.text())).map(|it| families.of(it)),
            skill: needs.skill.map(skill).transpose()?,
            size: needs.load.or(counts_lots.then_some(1000)).map(Number),
            wait: needs.wait.map(|it| it.in_unit(unit)).transpose()?.map(Number),
            within: needs.within.map(|it| it.in_unit(unit)).transpose()?.map(Number),
            pause: needs.may_pause,
            ..statement::Step::default()
        };
        let number =
            if rows[0].label.is_empty() { place.to_string().into() } else { rows[0].label.into() };
        Ok(Self { rows: with_machines, step, number })
    }

    fn for_order(
        &self,
        order: &Order,
        machines: &Machines,
        unit: Option<Unit>,
    ) -> Result<statement::Step> {
        let time = |row: &Step, factor| {
            let time = row.time_for(order.quantity as f64 / 1e3, factor, unit);
            time.map(Number).map_err(|fault| order.cell.fault_on_sheet(fault))
        };
        let mut on = Vec::new();
        for (row, own) in &self.rows {
            for (name, machine) in own.iter().map(|&it| &machines.by_station[row.station][it]) {
                on.push((name.clone(), time(row, machine.factor)?));
            }
        }
        Ok(match on.is_empty() {
            true => statement::Step { time: Some(time(self.rows[0].0, 1.0)?), ..self.step.clone() },
            false => statement::Step { on: Some(Named(on)), ..self.step.clone() },
        })
    }
}

/// The places of the machines that can do one of a step's `rows`.
fn qualified(row: &Step, rows: &[Step], machines: &Machines) -> Result<Vec<usize>> {
    let all = &machines.by_station[row.station];
    let Some(cell) = row.needs.machines else {
        return Ok(row.machine.map_or_else(|| (0..all.len()).collect(), |it| vec![it]));
    };
    // The row may name several stations.
    let stations = rows
        .iter()
        .filter(|it| it.cell.row == row.cell.row)
        .map(|it| &machines.by_station[it.station]);
    let (names, own) = (
        Names::of("machine at this station", stations.flatten().map(|it| &*it.0)),
        Names::of("", all.iter().map(|it| &*it.0)),
    );
    let read = |text| {
        let items = list_items(text, |it| names.named(it).is_some());
        match items.iter().find(|it| names.named(it).is_none()) {
            Some(_) if all.is_empty() => bail!("work outside needs no machine"),
            Some(unknown) => Err(fault!("{} is no machine of this station", quoted(unknown))
                .and(names.suggestion(unknown))),
            None if items.is_empty() => bail!("it names no machine"),
            None => Ok(items.into_iter().filter_map(|it| own.named(it)).collect()),
        }
    };
    cell.table.on_sheet(cell.read(read))
}
