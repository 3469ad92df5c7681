//! Schedule files read back, for replanning.

use std::path::Path;

use rpfs_io::PlanFile;
pub use rpfs_io::plan_changes;
use rpfs_plant::{Report, unusable_end};

use super::{Error, solution};
use crate::{Calendar, Decimal, Instance, ParseError, Plan, plant};

/// Reads a schedule in `.json`, `.csv` or `.xlsx`, with its times as `today` counts them. The notes
/// say what was converted, and name the jobs that only one side has. It also reads another solver's
/// solution of the [program](crate::Program) of `today`.
///
/// A `Plan` has no room for reports from the floor. [`Earlier`] reads those too.
pub fn read_plan(path: impl AsRef<Path>, today: &Instance) -> Result<(Plan, Vec<String>), Error> {
    let read = Earlier::read(&path, today.calendar(), false).and_then(|it| it.with_notes(today));
    read.or_else(|refusal| solution::read(path.as_ref(), today, refusal))
}

/// As [`read_plan`], from a file's content. `name` is for messages.
pub fn read_plan_bytes(
    name: &str,
    bytes: impl Into<Vec<u8>>,
    today: &Instance,
) -> Result<(Plan, Vec<String>), Error> {
    let bytes = bytes.into();
    let read = Earlier::of_bytes(name, &bytes[..], today.calendar(), false);
    let read = read.and_then(|it| it.with_notes(today));
    read.or_else(|refusal| solution::read_bytes(name, &bytes, today, refusal))
}

/// A moment of `instance`, given as a time or as a date such as `2027-01-04 08:00`.
pub fn parse_moment(text: &str, instance: &Instance) -> Result<Decimal, ParseError> {
    rpfs_io::parse_moment(text, instance.calendar(), None)
}

/// A schedule file of a shop or a plant, with what the floor has typed into it.
#[derive(Clone, Debug)]
pub struct Earlier(PlanFile);

/// What a schedule file is to a shop.
#[derive(Clone, Debug)]
pub enum ForAShop {
    /// A plan without reports.
    Shop {
        /// The plan.
        plan: Plan,
        /// An end that differs from the shop's, and may or may not have been edited.
        notes: Vec<String>,
        /// The edited ends that count for nothing, as their operations have not begun.
        warnings: Vec<String>,
    },
    /// A plant's plan, or one with a report. The shop becomes a plant.
    Plant(plant::Plan),
}

impl Earlier {
    /// Reads `.json`, `.csv` or `.xlsx`, with its times as `today` counts them. The file may be of a plant
    /// or not, whatever the instance is.
    pub fn read(
        path: impl AsRef<Path>,
        today: Calendar,
        is_for_a_plant: bool,
    ) -> Result<Self, Error> {
        PlanFile::read(path.as_ref(), today, is_for_a_plant).map(Self).map_err(Error::of_reading)
    }

    /// The same from a file's content. `name` is for messages.
    pub fn of_bytes(
        name: &str,
        bytes: impl Into<Vec<u8>>,
        today: Calendar,
        is_for_a_plant: bool,
    ) -> Result<Self, Error> {
        PlanFile::of_bytes(name, bytes.into(), today, is_for_a_plant)
            .map(Self)
            .map_err(Error::of_reading)
    }

    /// Whether its rows are the steps of a plant.
    pub fn is_of_a_plant(&self) -> bool {
        self.0.is_of_a_plant()
    }

    /// What it is to `shop`, if that is replanned at `now`.
    pub fn for_a_shop(&mut self, shop: &Instance, now: Option<Decimal>) -> Result<ForAShop, Error> {
        let unsure = self.0.find_edited_ends(shop, now).map_err(Error::of_reading)?;
        let reports = match self.0.reports() {
            _ if self.is_of_a_plant() => return self.plant_plan().map(ForAShop::Plant),
            [] => plant::Plan::default(),
            _ => self.plant_plan()?,
        };
        let is_past = |it: &Report| {
            now.is_some_and(|now| reports.rows[it.row].row.start < now || it.end <= Some(now))
        };
        if reports
            .reports
            .iter()
            .any(|it| it.started.or(it.finished).is_some() || it.left.is_some() || is_past(it))
        {
            return Ok(ForAShop::Plant(reports));
        }
        let plan = self.shop_plan()?;
        let notes = unsure.map(|it| format!(
            "the plan has {}, and the instance's times and hours give another end, which counts; to report an end, put it into a table Progress",
            plan.rows()[it]
        ));
        let warnings = reports.reports.iter().map(|it| unusable_end(&it.place)).take(10).collect();
        Ok(ForAShop::Shop { plan, notes: Vec::from_iter(notes), warnings })
    }

    /// The plan of a shop, without any report.
    pub fn shop_plan(&self) -> Result<Plan, Error> {
        self.0.of_a_shop().map_err(Error::of_reading)
    }

    /// The plan of a plant, which a shop's can be too.
    pub fn plant_plan(&self) -> Result<plant::Plan, Error> {
        self.0.of_a_plant().map_err(Error::of_reading)
    }

    /// The moment from which it plans, as [`Reader::now`](super::Reader::now) takes one.
    pub fn now(&self) -> Option<String> {
        self.0.now()
    }

    /// Says whether its times were converted.
    pub fn notes(&self) -> Vec<String> {
        self.0.notes()
    }

    fn with_notes(&self, today: &Instance) -> Result<(Plan, Vec<String>), Error> {
        let (plan, mut notes) = (self.shop_plan()?, self.notes());
        notes.extend(plan_changes(&plan, today));
        Ok((plan, notes))
    }
}
