//! The list of stations: their order, and how many machines each has.

use rpfs_core::limits;

use crate::base::error::{ReadError, Result, quoted, some_of};
use crate::detect::{Table, shop};
use crate::draft::names::Names;
use crate::ledger::{self, Ledger};
use crate::tables::list;
use crate::values::number::whole;
use crate::words::{Field, Meaning, Role, has};
use crate::write::unguard_text;

/// A capacity of this or more may be the hours of a day.
const HOURS: usize = 8;

pub(in crate::tables) struct Stations<'a> {
    table: &'a Table<'a>,
    /// In the order of the list.
    pub(in crate::tables) names: Names,
    copies: Vec<usize>,
    /// By station: its row. Then the column of the names.
    rows: Vec<usize>,
    column: usize,
}

impl<'a> Stations<'a> {
    pub(in crate::tables) fn read(table: &'a Table<'a>, ledger: &mut Ledger) -> Result<Self> {
        Self::read_rows(table, ledger).map_err(|fault| fault.within(table.view.sheet.place()))
    }

    fn read_rows(table: &'a Table<'a>, ledger: &mut Ledger) -> Result<Self> {
        let view = &table.view;
        let (column, count) = shop::station_columns(table).unwrap_or_default();
        let is_item = |row| {
            let name = view.get(row, column);
            !name.is_empty()
                && name.split(' ').count() <= 3
                && (count.is_none() || !view.follows_gap(row))
        };
        let mut rows = list::open(table, "stations", is_item, ledger);
        let mut steps = table.kept().filter(|it| it.role == Some(Role::Step) && it.index != column);
        let step =
            steps.find(|it| rows.iter().all(|&row| whole(view.get(row, it.index)).is_some()));
        if let Some(step) = step {
            rows.sort_by_key(|&row| whole(view.take(row, step.index)));
        }
        // Without a count, a list may have a row for each machine.
        let has_machines = table.with(Field::Station).any(|it| it.index != column);

        let (mut names, mut copies, mut own_rows) = (Vec::<String>::new(), Vec::new(), Vec::new());
        for row in rows {
            let name = list::read(table, row, column, |cell| match cell {
                "" => Err(ReadError::new("the station has no name")),
                name => Ok(name),
            })?;
            let is_same = |it: &String| match unguard_text(name) {
                literal if literal != name => it == literal,
                _ => it.to_lowercase() == name.to_lowercase(),
            };
            match names.iter().position(is_same) {
                Some(known) if count.is_none() && has_machines => copies[known] += 1,
                Some(known) => {
                    let (name, first) = (quoted(name), view.cell(own_rows[known], column));
                    let cause =
                        format!("station {name} is also in {first}; list each station once");
                    return Err(list::fault(table, row, column, cause));
                }
                None if names.len() == limits::MACHINES => {
                    let cause = format!("this is past the limit of {} stations", limits::MACHINES);
                    return Err(list::fault(table, row, column, cause));
                }
                None => {
                    let number =
                        count.map(|it| list::read(table, row, it, machines)).transpose()?;
                    names.push(unguard_text(name).into());
                    copies.push(number.unwrap_or(1));
                    own_rows.push(row);
                }
            }
        }
        let uses = [
            (Some(column), "station"),
            (count, "number of machines"),
            (step.map(|it| it.index), "order of the stations"),
        ];
        ledger::columns(table, ledger::uses(uses), ledger);
        if let Some(count) = count.filter(|&it| has(table.label(it), Meaning::Capacity))
            && copies.iter().any(|&it| it >= HOURS)
        {
            let doubt = "it is taken for the number of machines, but may be hours; \
                label it Machines, or leave it out with --ignore";
            ledger.doubt(
                &table.column_region(count),
                format!("{doubt} {}", crate::detect::flags::for_a_shell(table.label(count))),
            );
        }
        Ok(Self {
            table,
            names: Names::new("station", names.iter()),
            copies,
            rows: own_rows,
            column,
        })
    }

    /// The sheet and the cell that name a station.
    pub(in crate::tables) fn place(&self, station: usize) -> String {
        let cell = format!("cell {}", self.table.view.cell(self.rows[station], self.column));
        [self.table.view.sheet.place(), cell].join(", ").trim_start_matches(", ").into()
    }

    /// By machine of the instance. One that the list lacks is there once.
    pub(in crate::tables) fn copies(
        &self,
        machines: &[String],
        ledger: &mut Ledger,
    ) -> Result<Vec<usize>> {
        let own = Names::new("station", machines.iter());
        let (mut copies, mut idle) = (vec![1; machines.len()], Vec::new());
        for (station, name) in self.names.all.iter().enumerate() {
            let is_unlisted = |name: &str| self.names.named(name).is_none();
            match own.exactly(name).or_else(|| own.named(name)) {
                Some(machine) => copies[machine] = self.copies[station],
                None if own.typo_of(name).is_some_and(is_unlisted) => {
                    let fault = list::locate(
                        self.table,
                        self.rows[station],
                        self.column,
                        own.unknown(name),
                    );
                    return Err(fault.within(self.table.view.sheet.place()));
                }
                None => idle.push(station),
            }
        }
        if let Some(&first) = idle.first() {
            let names = some_of(idle.iter().map(|&it| quoted(&self.names.all[it])));
            let flag = self.table.view.row_region(self.rows[first]).flag();
            let nearest = quoted(own.nearest(&self.names.all[first]));
            let doubt = format!(
                "no job has a time on {names}, and the nearest name is {nearest}; mend it, or leave it out as in {flag}"
            );
            list::doubt(self.table, self.rows[first], self.column, doubt, ledger);
        }
        let several = machines.iter().zip(&copies).filter(|it| *it.1 > 1);
        let several = some_of(several.map(|(name, count)| format!("{count} at {name}")));
        if !several.is_empty() {
            ledger.note(format!("several machines: {several}"));
        }
        Ok(copies)
    }
}

fn machines(cell: &str) -> Result<usize> {
    let count = if cell.is_empty() { Some(1) } else { whole(cell) };
    count
        .and_then(|it| usize::try_from(it).ok())
        .filter(|it| (1..=limits::COPIES).contains(it))
        .ok_or_else(|| {
            let (cell, most) = (quoted(cell), limits::COPIES);
            ReadError::new(format!(
                "{cell} is no number of machines; write a whole number from 1 to {most}"
            ))
        })
}
