//! The machines and the operators of a plant that a row of down times or of overtime is for.

use crate::base::Result;
use crate::detect::{Column, Table};
use crate::draft::{Names, PlantDraft, list_items};
use crate::tables::{ListCell, at, scope};
use crate::values::whole;
use crate::words::{Field, Term, is_all};

/// Whom a row of a plant's table is for.
pub(super) enum Holders {
    Everybody,
    /// Indices of machines and of operators.
    Some(Vec<usize>, Vec<usize>),
}

/// The columns that say that.
pub(super) struct HolderColumns<'a> {
    table: &'a Table<'a>,
    pub(super) station: Option<usize>,
    pub(super) machine: Option<usize>,
    pub(super) operator: Option<usize>,
    /// Of the stations, the machines and the operators.
    names: [Names; 3],
}

impl<'a> HolderColumns<'a> {
    pub(super) fn of(table: &'a Table<'a>, plant: &PlantDraft) -> Self {
        let names = [plant.station_names(), plant.machine_names(), plant.operator_names()];
        let names_some = |it: &Column, names: &Names| {
            it.texts > 0
                && !it.holds(Field::Reason)
                && table.cells(it).any(|cell| names.named(cell).is_some())
        };
        let operator = table
            .termed(Term::Operator)
            .or_else(|| table.find(|it| it.field.is_none() && names_some(it, &names[2])));
        let is_free = |it: &Column| Some(it.index) != operator;
        let labelled =
            table.termed(Term::Station).or_else(|| table.find(|it| it.holds(Field::Station)));
        let station = labelled.or_else(|| {
            table.find(|it| is_free(it) && names[..2].iter().any(|names| names_some(it, names)))
        });
        let machine = table.find(|it| {
            (it.holds(Field::Copy) || it.holds(Field::Station)) && Some(it.index) != station
        });
        Self { table, station, machine, operator, names }
    }

    pub(super) fn read(&self, row: usize, plant: &PlantDraft) -> Result<Holders> {
        let [stations, machines, operators] = &self.names;
        let filled = |column: Option<usize>| {
            let is_everybody =
                |name| is_all(name) && stations.named(name).or(machines.named(name)).is_none();
            at(self.table, row, column?).filled().filter(|it| !is_everybody(it.text()))
        };
        let is_of_machines = |column: usize| self.table.columns.all[column].means(Term::Machine);
        let find = |cell: ListCell| {
            let at_station =
                |name| stations.named(name).map(|it| plant.machines_at(&stations.all[it]));
            let one = |name| machines.named(name).map(|it| vec![it]);
            let own = |name| match is_of_machines(cell.column) {
                true => one(name).or_else(|| at_station(name)),
                false => at_station(name).or_else(|| one(name)),
            };
            let items =
                list_items(cell.text(), |it| machines.named(it).or(stations.named(it)).is_some());
            let unknown = |name| {
                cell.locate(
                    if is_of_machines(cell.column) { machines } else { stations }.unknown(name),
                )
            };
            items
                .into_iter()
                .map(|it| own(it).ok_or_else(|| unknown(it)))
                .collect::<Result<Vec<_>>>()
                .map(|it| it.concat())
        };
        let mut own = filled(self.station).map(find).transpose()?;
        if self.station.is_none() && filled(self.operator).is_none() {
            // As on a sheet `Holidays Etch`.
            let titled = scope(self.table, (row, None), stations, |it| Ok(plant.machines_at(it)))?;
            own = titled.into_iter().next().flatten();
        }
        if let Some(cell) = filled(self.machine) {
            own = Some(
                match (own, whole(cell.text()).filter(|_| machines.named(cell.text()).is_none())) {
                    (Some(all), Some(copy)) => {
                        match usize::try_from(copy - 1).ok().and_then(|it| all.get(it)) {
                            Some(&machine) => vec![machine],
                            None => {
                                return cell.refuse(format!(
                                    "{copy} is no machine of this station, which has {}",
                                    all.len()
                                ));
                            }
                        }
                    }
                    _ => find(cell)?,
                },
            );
        }
        let people = at(self.table, row, self.operator.unwrap_or(0))
            .filled()
            .filter(|_| self.operator.is_some());
        let people = people.map(|cell| {
            cell.read(|text| match operators.named(text) {
                None if is_all(text) => Ok((0..operators.all.len()).collect()),
                _ => {
                    let items = list_items(text, |it| operators.named(it).is_some());
                    items
                        .into_iter()
                        .map(|it| operators.named(it).ok_or_else(|| operators.unknown(it)))
                        .collect()
                }
            })
        });
        Ok(match (own, people.transpose()?) {
            (None, None) => Holders::Everybody,
            (machines, operators) => {
                Holders::Some(machines.unwrap_or_default(), operators.unwrap_or_default())
            }
        })
    }
}
