//! The lists of stations and of machines: their order, how many each station has, and how they differ.

use rpfs_core::limits;

use super::{
    ListCell, Output, Style, TableKind, Uses, Values, at, is_about_orders, open_list, output,
    shift_column,
};
use crate::base::{ReadOptions, Result, Role, bail, fault, quoted, some_of, unguard_text};
use crate::cells::Value;
use crate::detect::{Column, Table};
use crate::draft::{Draft, Names};
use crate::ledger::Ledger;
use crate::values::{is_blank, is_number, whole};
use crate::words::{Field, Meaning, STATIONS, Term, Timing, ends_with, has, is_literal};

pub(super) const KIND: TableKind = TableKind {
    rank: 9,
    is_list,
    is_list_beside_routings: |table| table.is_about(STATIONS) && find_columns(table).is_some(),
    write,
    template: TEMPLATE,
    labels: &[
        "Station",
        "Machines",
        "Machine",
        "Step",
        "Shift",
        "Time factor",
        "Capacity (lots)",
        "Capacity (pieces)",
        "Status",
    ],
    ..TableKind::new(STATIONS, &[Meaning::Machine, Meaning::Shop, Meaning::Capacity], |labels| {
        let has_more = ATTRIBUTES.into_iter().any(|it| labels.means(it));
        labels.has(Field::Station) && (labels.has(Field::Copies) || has_more)
    })
};

const TEMPLATE: &str = "\
# Optional. The stations in the usual order of work. Each has one machine or several identical ones.
Station,Machines
Clean,1
Laminate,1
Expose,2
Develop,1
Etch,1
Drill,1

Machines
# Optional. A row for each machine of a station whose machines differ. The factor multiplies the times. A capacity makes an oven.
Machine,Station,Shift,Time factor,Capacity (pieces),Status";

/// A capacity of this or more may be the hours of a day.
const HOURS: usize = 8;

const ATTRIBUTES: [Term; 3] = [Term::TimeFactor, Term::CapacityLots, Term::CapacityPieces];

fn write(style: Style<'_>) -> Output<'_> {
    let (instance, machines) = (style.instance, 0..style.instance.machines());
    let has_copies = machines.clone().any(|it| instance.copies(it) > 1);
    let row = move |it| vec![Value::Text(style.machine(it)), style.count(instance.copies(it))];
    output(["station", "machines"], machines.filter(move |_| has_copies).map(row))
}

fn is_list(table: &Table) -> bool {
    let Some(NameColumns { station, count, machine }) = find_columns(table) else { return false };
    // `Machine, Count, A, B` has times, and so has `Station, Setup`, unless a title says otherwise.
    let may_be_times = |it: &Column| {
        let is_free =
            it.role.is_none() && it.field.is_none() || Timing::of_time(&it.label).is_some();
        let is_known = [Some(station), count].contains(&Some(it.index)) || is_attribute(it);
        it.is_numeric() && is_free && !is_known
    };
    let is_of_machines = machine.is_some() && table.is_about(STATIONS);
    let is_telling = count.is_some() || is_of_machines || table.kept().any(is_attribute);
    let is_other = is_about_orders(table) || is_of_machines && table.has(Field::Product);
    is_telling && !is_other && (table.is_about(STATIONS) || !table.kept().any(may_be_times))
}

fn is_attribute(column: &Column) -> bool {
    ATTRIBUTES.into_iter().any(|it| column.means(it))
}

#[derive(Clone, Copy, Default)]
struct NameColumns {
    station: usize,
    /// Either the number of its machines, or the name of one of them.
    count: Option<usize>,
    machine: Option<usize>,
}

fn find_columns(table: &Table) -> Option<NameColumns> {
    let is_text =
        |it: &&Column| it.is_text() || is_literal(table.view.get(table.header.body, it.index));
    let plural = table.with(Field::Copies).filter(|it| it.says(Meaning::Machine));
    let labelled = table.with(Field::Station).chain(plural).filter(is_text);
    // Of `Machine, Station` over `Press 1, Press` and `Press 2, Press`, the second.
    let by_label = labelled.min_by_key(|it| table.sample.distinct(it.index)).map(|it| it.index);
    let beside_machine = table.termed(Term::Machine).and(table.termed(Term::Station));
    let by_place = || table.kept().find(is_text).filter(|_| table.is_about(STATIONS));
    let others = || by_place().or_else(|| table.with(Field::Station).next()).map(|it| it.index);
    let station = beside_machine.or(by_label).or_else(others)?;

    let is_count = |it: &&Column| {
        // `Number`, but not `Machine no.`
        let may_be = match it.field {
            Some(Field::Copies) => {
                let is_of_one = beside_machine.is_some() && it.says(Meaning::Capacity);
                return !it.is_empty() && !is_attribute(it) && !is_of_one;
            }
            Some(field) => field == Field::Station && !ends_with(&it.label, Meaning::Id),
            None => it.is(Role::Name) && it.index > station,
        };
        let is_a_name = beside_machine.is_some() && it.means(Term::Machine);
        may_be
            && !is_a_name
            && table.cells(it).any(is_number)
            && !table.sample.counts_up(it.index, 3)
    };
    let counts =
        table.kept().filter(|it| it.index != station && it.unit.is_none()).filter(is_count);
    let rank = |it: &&Column| (!it.holds(Field::Copies), it.says(Meaning::Capacity));
    let count = counts.min_by_key(rank).map(|it| it.index);
    let machine = table.find(|it| it.holds(Field::Station) && it.index != station);
    Some(NameColumns { station, count, machine: machine.filter(|_| count.is_none()) })
}

/// An oven's room, in thousandths.
#[derive(Clone, Copy)]
pub(crate) enum Capacity {
    Lots(i64),
    Pieces(i64),
}

#[derive(Clone)]
pub(crate) struct Machine<'a> {
    pub(crate) name: String,
    /// Its place in a list of machines, which a plant keeps.
    pub(crate) row: usize,
    /// Whether the list gives it no station, so that it is its own.
    pub(crate) is_alone: bool,
    /// The cell that names its shift, if it is filled.
    pub(crate) shift: Option<ListCell<'a>>,
    pub(crate) factor: f64,
    pub(crate) capacity: Option<Capacity>,
    /// The cell that says that it is out of service.
    pub(crate) down: Option<ListCell<'a>>,
}

impl Machine<'_> {
    pub(crate) fn named(name: &str) -> Self {
        Self {
            name: name.into(),
            row: usize::MAX,
            is_alone: false,
            shift: None,
            factor: 1.0,
            capacity: None,
            down: None,
        }
    }
}

/// They are read before the jobs, as they give their machines an order.
pub(crate) struct Stations<'a> {
    /// In the order of the list, like the others.
    pub(crate) names: Names,
    pub(crate) machines: Vec<Vec<Machine<'a>>>,
    pub(super) cells: Vec<ListCell<'a>>,
}

impl<'a> Stations<'a> {
    /// Reads the first list of stations and the first of machines, and gives the tables too. The
    /// machines take the place of their stations' counts.
    pub(crate) fn read_all(
        tables: &[&'a Table<'a>],
        options: &ReadOptions,
    ) -> Result<(Option<Self>, Vec<&'a Table<'a>>)> {
        let has_machines = |it: &Table| find_columns(it).is_some_and(|it| it.machine.is_some());
        let first = |wanted| tables.iter().copied().find(|it| has_machines(it) == wanted);
        let used: Vec<_> = [false, true].into_iter().filter_map(first).collect();
        let mut read = used.iter().map(|it| it.on_sheet(Self::read(it, options)));
        let Some(mut all) = read.next().transpose()? else { return Ok((None, used)) };
        if let Some(Self { names, machines, cells }) = read.next().transpose()? {
            let mut all_names = all.names.all.clone();
            for ((name, mut machines), cell) in names.all.into_iter().zip(machines).zip(cells) {
                if let Some(station) = all.names.named(&name) {
                    let shift = all.machines[station][0].shift;
                    machines.iter_mut().for_each(|it| it.shift = it.shift.or(shift));
                    all.check_count(station, machines.len());
                    all.machines[station] = machines;
                } else {
                    all_names.push(name);
                    all.machines.push(machines);
                    all.cells.push(cell);
                }
            }
            all.names = Names::new("station", &all_names);
        }
        Ok((Some(all), used))
    }

    fn check_count(&self, station: usize, listed: usize) {
        let (name, count) = (quoted(&self.names.all[station]), self.machines[station].len());
        if count > listed {
            self.cells[station].warn(format!(
                "{name} has {count} machines here, but only the {listed} in the list of machines count; list them all there"
            ));
        }
    }

    fn read(table: &'a Table<'a>, options: &ReadOptions) -> Result<Self> {
        let (view, values) = (&table.view, Values::new(table, options, None));
        let NameColumns { station: column, count, machine } =
            find_columns(table).unwrap_or_default();
        let is_name = |name: &str| !name.is_empty() && name.split(' ').count() <= 3;
        let is_item = |row| {
            is_name(view.get(row, machine.unwrap_or(column)))
                && (count.is_none() || !view.follows_gap(row))
        };
        let mut rows =
            open_list(table, if machine.is_some() { "machines" } else { "stations" }, is_item);
        let is_whole = |column| rows.iter().all(|&row| whole(view.get(row, column)).is_some());
        let step = table.find(|it| it.is(Role::Step) && it.index != column && is_whole(it.index));
        rows.sort_by_key(|&row| whole(view.take(row, step?)));
        let attributes = Attributes::of(table);

        let (mut names, mut cells) = (Vec::<String>::new(), Vec::<ListCell>::new());
        let mut machines = Vec::<Vec<Machine>>::new();
        for row in rows {
            let own = machine.map(|it| at(table, row, it)).filter(|it| !it.text().is_empty());
            // A machine without a station is one.
            let cell = at(table, row, column);
            let cell = own.filter(|_| cell.read(Ok) == Ok("")).unwrap_or(cell);
            let name = cell.required("the station has no name")?;
            let is_same = |it: &String| match unguard_text(name) {
                literal if literal != name => it == literal,
                _ => it.to_lowercase() == name.to_lowercase(),
            };
            let station = match names.iter().position(is_same) {
                Some(known) if machine.is_some() => known,
                Some(known) => {
                    let (name, first) = (quoted(name), cells[known].name());
                    return cell.refuse(format!(
                        "station {name} is also in {first}; list each station once"
                    ));
                }
                None => {
                    check_station_count(names.len(), cell)?;
                    names.push(unguard_text(name).into());
                    cells.push(cell);
                    machines.push(Vec::new());
                    names.len() - 1
                }
            };
            let one = attributes.read(row, &values)?;
            let copies = count.map_or(Ok(1), |it| at(table, row, it).read(machine_count))?;
            for copy in 0..copies {
                let name = match own {
                    Some(cell) => unguard_text(cell.read(Ok)?).into(),
                    None if machine.is_some() => {
                        format!("{} {}", names[station], machines[station].len() + 1)
                    }
                    None => rpfs_plant::statement::Machine::numbered(&names[station], copy, copies),
                };
                machines[station].push(Machine {
                    name,
                    is_alone: cell.column != column,
                    ..one.clone()
                });
            }
        }

        let mut uses = attributes.uses();
        uses.add([column], "station").add(count, "number of machines").add(machine, "machine");
        uses.add(step, "order of the stations").report(table);
        let may_be_hours = |&it: &usize| has(table.label(it), Meaning::Capacity);
        if let Some(count) = count.filter(may_be_hours)
            && machines.iter().any(|it| it.len() >= HOURS)
        {
            let text =
                "it is taken for the number of machines, but may be hours; label it Machines";
            let flag = table.columns.all[count].ignore_flag();
            table.warn(count, format!("{text}, or leave it out with {flag}"));
        }
        Ok(Self { names: Names::new("station", &names), machines, cells })
    }

    /// Whether the machines are more than copies, which is all that a shop has.
    pub(crate) fn need_a_plant(&self) -> bool {
        let shift = |it: &Machine| it.shift.map(|it| it.text().to_lowercase());
        self.machines.iter().any(|own| {
            let is_special =
                |it: &Machine| it.factor != 1.0 || it.capacity.is_some() || it.down.is_some();
            own.iter().any(|it| is_special(it) || shift(it) != shift(&own[0]))
        })
    }

    /// The station that a machine belongs to, and its place there.
    pub(crate) fn find_machine(&self, name: &str) -> Option<(usize, usize)> {
        let name = unguard_text(name);
        let find = |is_same: &dyn Fn(&str) -> bool| {
            let place = |own: &Vec<Machine>| own.iter().position(|it| is_same(&it.name));
            self.machines.iter().enumerate().find_map(|(station, own)| Some((station, place(own)?)))
        };
        find(&|it| it == name).or_else(|| find(&|it| it.eq_ignore_ascii_case(name)))
    }

    /// Gives the draft's stations their machines. One that the list lacks is there once.
    pub(crate) fn add_to(&self, draft: &mut Draft, ledger: &Ledger) -> Result<()> {
        let (own, names) = (draft.stations(), &self.names.all);
        let (mut copies, mut idle) =
            (draft.copies.take().unwrap_or(vec![1; own.all.len()]), Vec::new());
        for (station, (name, machines)) in names.iter().zip(&self.machines).enumerate() {
            let is_typo = || own.typo_of(name).is_some_and(|it| self.names.named(it).is_none());
            match own.exactly(name).or_else(|| own.named(name)) {
                Some(index) => {
                    copies[index] = machines.len();
                    let named =
                        machines.iter().zip(0..).map(|(it, copy)| (it.name.clone(), index, copy));
                    draft.named_copies.extend(named);
                }
                None if is_typo() => {
                    return Err(self.cells[station].fault_on_sheet(own.unknown(name)));
                }
                None => idle.push(station),
            }
        }
        if let Some(&first) = idle.first() {
            let (cell, nearest) = (self.cells[first], quoted(own.nearest(&names[first])));
            let names = some_of(idle.iter().map(|&it| quoted(&names[it])));
            let flag = cell.table.view.row_region(cell.row).flag();
            cell.warn(format!(
                "no job has a time on {names}, and the nearest name is {nearest}; mend it, or leave it out as in {flag}"
            ));
        }
        let several = own.all.iter().zip(&copies).filter(|it| *it.1 > 1);
        let several = some_of(several.map(|(name, count)| format!("{count} at {name}")));
        if !several.is_empty() {
            ledger.note(format!("several machines: {several}"));
        }
        draft.copies = Some(copies);
        Ok(())
    }
}

/// The columns in which machines may differ.
struct Attributes<'a> {
    table: &'a Table<'a>,
    shift: Option<usize>,
    factor: Option<usize>,
    lots: Option<usize>,
    pieces: Option<usize>,
    status: Option<usize>,
}

impl<'a> Attributes<'a> {
    fn of(table: &'a Table<'a>) -> Self {
        let [factor, lots, pieces] = ATTRIBUTES.map(|it| table.termed(it));
        Self {
            table,
            shift: shift_column(table),
            factor,
            lots,
            pieces,
            status: table.termed(Term::Status),
        }
    }

    /// A machine that has no name yet.
    fn read(&self, row: usize, values: &Values) -> Result<Machine<'a>> {
        let filled = |column: Option<usize>| column.and_then(|it| at(self.table, row, it).filled());
        let positive = |cell: ListCell| {
            cell.read(|text| match values.length(text)? {
                (number, None) if number > 0.0 => Ok(number),
                _ => bail!("{} is not a number above 0", quoted(text)),
            })
        };
        let room = |cell| positive(cell).map(|it| (it * 1e3).round() as i64);
        let capacity = match (filled(self.lots), filled(self.pieces)) {
            (Some(_), Some(both)) => {
                return both.refuse("give the capacity in lots or in pieces, not in both");
            }
            (Some(lots), _) => Some(Capacity::Lots(room(lots)?)),
            (_, pieces) => pieces.map(room).transpose()?.map(Capacity::Pieces),
        };
        let status = filled(self.status);
        let is_down = status.map_or(Ok(false), |it| it.read(is_down))?;
        let factor = filled(self.factor).map_or(Ok(1.0), positive)?;
        let (shift, down) = (filled(self.shift), status.filter(|_| is_down));
        Ok(Machine { name: String::new(), row, is_alone: false, shift, factor, capacity, down })
    }

    fn uses(&self) -> Uses {
        let mut uses = Uses::default();
        uses.add(self.shift, "shift").add(self.factor, "time factor").add(self.status, "status");
        uses.add(self.lots, "capacity in lots").add(self.pieces, "capacity in pieces");
        uses
    }
}

fn is_down(status: &str) -> Result<bool> {
    if !Term::Down.is_value(status) && !Term::Up.is_value(status) && !is_blank(status) {
        bail!(
            "the status {} is not known; write OK or Down, or have a map drop such rows and ignore the column",
            quoted(status)
        );
    }
    Ok(Term::Down.is_value(status))
}

/// Refuses the station in `cell` if the `earlier` ones are as many as there may be.
pub(super) fn check_station_count(earlier: usize, cell: ListCell) -> Result<()> {
    if earlier >= limits::MACHINES {
        return cell.refuse(format!("this is past the limit of {} stations", limits::MACHINES));
    }
    Ok(())
}

pub(super) fn machine_count(cell: &str) -> Result<usize> {
    let (count, most) = (if cell.is_empty() { Some(1) } else { whole(cell) }, limits::COPIES);
    let count = count.filter(|it| (1..=most as i64).contains(it));
    let remedy = format!("write a whole number from 1 to {most}");
    Ok(count.ok_or_else(|| fault!("{} is no number of machines; {remedy}", quoted(cell)))? as usize)
}
