//! What a row of a routing says of its step beside its station and its times.

use rpfs_core::Unit;

use crate::base::{Flag, Result, Role, fault, quoted};
use crate::cells::Numbers;
use crate::detect::{Column, Table};
use crate::tables::{ListCell, Uses, Values, at};
use crate::values::{convert_unit, is_dash, yes_or_no};
use crate::words::{Field, Term, unit_in};

/// A wait or a limit, kept as it was given until the unit of the times is known.
#[derive(Clone, Copy)]
pub(crate) struct Lag<'a> {
    length: f64,
    unit: Option<Unit>,
    cell: ListCell<'a>,
}

impl Lag<'_> {
    /// In thousandths of `unit`.
    pub(crate) fn in_unit(self, unit: Option<Unit>) -> Result<i64> {
        if self.unit.is_some() && unit.is_none() {
            let fault = self.cell.fault_on_sheet("it has a unit, and the steps' times have none");
            return Err(fault.advise("give theirs, as in --unit minutes", [Flag::Unit]));
        }
        let length = convert_unit(self.length, self.unit, unit);
        Numbers::rounded(length, self.cell.table.view.sheet)
            .map_err(|it| self.cell.fault_on_sheet(it))
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Needs<'a> {
    pub(crate) description: Option<ListCell<'a>>,
    /// The qualified ones.
    pub(crate) machines: Option<ListCell<'a>>,
    /// A dash there says that the step has none, not even its order's.
    pub(crate) family: Option<ListCell<'a>>,
    pub(crate) skill: Option<ListCell<'a>>,
    pub(crate) wait: Option<Lag<'a>>,
    pub(crate) within: Option<Lag<'a>>,
    pub(crate) may_pause: Option<bool>,
    /// In thousandths.
    pub(crate) load: Option<i64>,
}

impl Needs<'_> {
    /// Whether a shop cannot state them.
    pub(crate) fn need_a_plant(&self) -> bool {
        let has_cell = self.machines.or(self.family).or(self.skill).is_some();
        let waits = self.wait.is_some_and(|it| it.length > 0.0);
        has_cell
            || waits
            || self.within.is_some()
            || self.may_pause == Some(false)
            || self.load.is_some()
    }

    /// Those of a step with several rows, each of which may say some. The machines are a row's own.
    pub(crate) fn and(self, other: Self) -> Result<Self> {
        let cells = |it: &Self| {
            [it.family, it.skill, it.wait.map(|it| it.cell), it.within.map(|it| it.cell)]
        };
        let mut pairs = cells(&self).into_iter().zip(cells(&other)).filter_map(|it| it.0.zip(it.1));
        if let Some((first, second)) =
            pairs.find(|it| !it.0.text().eq_ignore_ascii_case(it.1.text()))
        {
            let cause = format!(
                "the same step has {} in {}; its rows may differ in their stations and times only",
                quoted(first.text()),
                first.name()
            );
            return Err(second.fault_on_sheet(cause));
        }
        Ok(Self {
            description: self.description.or(other.description),
            machines: None,
            family: self.family.or(other.family),
            skill: self.skill.or(other.skill),
            wait: self.wait.or(other.wait),
            within: self.within.or(other.within),
            may_pause: self.may_pause.into_iter().chain(other.may_pause).min(),
            load: self.load.max(other.load),
        })
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct NeedColumns {
    pub(super) description: Option<usize>,
    machines: Option<usize>,
    family: Option<usize>,
    skill: Option<usize>,
    wait: Option<usize>,
    within: Option<usize>,
    may_pause: Option<usize>,
    load: Option<usize>,
}

impl NeedColumns {
    /// Among the columns that are not `taken`. `is_machine` knows the listed machines.
    pub(super) fn of(
        table: &Table,
        taken: &[Option<usize>],
        is_machine: impl Fn(&str) -> bool,
    ) -> Self {
        let find = |test: &dyn Fn(&Column) -> bool| {
            table.find(|it| !taken.contains(&Some(it.index)) && test(it))
        };
        let termed = |term| find(&|it| it.means(term));
        let names_machines = |it: &Column| match it.means(Term::Machines) {
            true => it.numbers == 0 || table.cells(it).any(&is_machine),
            false => it.holds(Field::Station) && table.cells(it).any(&is_machine),
        };
        Self {
            description: termed(Term::Description)
                .or_else(|| find(&|it| it.is(Role::Step) && it.is_text())),
            machines: find(&names_machines),
            family: termed(Term::Family),
            skill: termed(Term::Skill),
            wait: termed(Term::WaitAfter),
            within: termed(Term::StartWithin),
            may_pause: termed(Term::MayPause),
            load: termed(Term::OvenLoad),
        }
    }

    fn all(self) -> [(Option<usize>, &'static str); 8] {
        [
            (self.description, "description"),
            (self.machines, "qualified machines"),
            (self.family, "family"),
            (self.skill, "skill"),
            (self.wait, "wait after"),
            (self.within, "start within"),
            (self.may_pause, "may pause"),
            (self.load, "oven load"),
        ]
    }

    pub(super) fn has(self, column: usize) -> bool {
        self.all().iter().any(|it| it.0 == Some(column))
    }

    pub(super) fn add_to(self, uses: &mut Uses) {
        self.all().into_iter().for_each(|(column, what)| _ = uses.add(column, what));
    }

    pub(super) fn read<'a>(
        self,
        table: &'a Table<'a>,
        row: usize,
        values: &Values,
    ) -> Result<Needs<'a>> {
        let filled = |column: Option<usize>| at(table, row, column?).filled();
        let lag = |cell: ListCell<'a>| -> Result<Lag<'a>> {
            let (length, own) = cell.read(|text| values.length(text))?;
            Ok(Lag { length, unit: own.or(unit_in(&table.full_label(cell.column))), cell })
        };
        let yes_or_no = |text: &str| {
            yes_or_no(text).ok_or_else(|| fault!("{} is neither yes nor no", quoted(text)))
        };
        let no_family = self.family.map(|it| at(table, row, it)).filter(|it| is_dash(it.text()));
        Ok(Needs {
            description: filled(self.description),
            machines: filled(self.machines),
            family: filled(self.family).or(no_family),
            skill: filled(self.skill),
            wait: filled(self.wait).map(lag).transpose()?,
            within: filled(self.within).map(lag).transpose()?,
            may_pause: filled(self.may_pause).map(|it| it.read(yes_or_no)).transpose()?,
            load: filled(self.load)
                .map(|it| it.read(|it| values.numbers.read_amount(it)))
                .transpose()?,
        })
    }
}
