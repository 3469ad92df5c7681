//! What reading gives.

use rpfs_core::{Calendar, Instance, JobDetails, Objective, printable};
use rpfs_plant::Plant;

use crate::base::{ReadError, Result};
use crate::ledger::{Entries, Part, full_account, with_notes};

/// What a file may state.
#[derive(Clone, Debug)]
pub enum Problem {
    /// A shop, whose machines keep one order unless something lets its jobs overtake.
    Shop(Box<Loaded>),
    /// A plant.
    Plant(Box<LoadedPlant>),
}

/// An instance, and how its file was understood.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// The instance.
    pub instance: Instance,
    /// The meaning of its times, as far as it is known.
    pub calendar: Calendar,
    /// Whether the file is of a problem in which jobs overtake.
    pub overtakes: bool,
    /// Each job's product and quantity, and the planner's other columns.
    pub details: JobDetails,
    /// What the settings say to minimise.
    pub objective: Option<Objective>,
    /// What they say is to break ties.
    pub then: Option<Objective>,
    /// A few lines for the user: the size, the layout, what was taken and what was left out.
    pub account: String,
    /// Where the reading may be wrong, each with the flag that settles it.
    pub warnings: Vec<String>,
    /// What became of each table, and of each of its columns and rows.
    pub parts: Vec<Part>,
}

/// The same for a plant.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct LoadedPlant {
    pub plant: Plant,
    pub account: String,
    pub warnings: Vec<String>,
    pub parts: Vec<Part>,
    file: String,
}

impl LoadedPlant {
    /// The parts in words, a line for each.
    pub fn account_in_full(&self) -> String {
        full_account(&self.parts)
    }
}

impl Loaded {
    /// The parts in words, a line for each.
    pub fn account_in_full(&self) -> String {
        full_account(&self.parts)
    }
}

impl Problem {
    /// `notes` say how `file` was read.
    pub(super) fn of_plant(plant: Plant, file: &str, notes: &[String]) -> Self {
        Self::of_tables(plant, file, notes, Vec::new(), Entries::default())
    }

    /// The same where tables had a part in it, which gave `warnings`.
    pub(super) fn of_tables(
        plant: Plant,
        file: &str,
        notes: &[String],
        mut warnings: Vec<String>,
        ledger: Entries,
    ) -> Self {
        let jobs = plant.jobs.len();
        let size = format!(
            "{file}: a plant of {jobs} job{}, {}",
            if jobs == 1 { "" } else { "s" },
            plant.size()
        );
        let notes = notes.iter().filter(|it| !it.is_empty());
        let first = notes.fold(size, |text, note| format!("{text}; {note}"));
        let account = with_notes(first, None, &ledger);
        warnings.extend(plant.warnings.iter().map(|it| printable(&format!("{file}: {it}")).into()));
        Self::Plant(
            LoadedPlant { plant, account, warnings, parts: ledger.parts, file: file.into() }.into(),
        )
    }

    /// Refuses a plant.
    pub fn into_shop(self) -> Result<Loaded> {
        match self {
            Self::Shop(loaded) => Ok(*loaded),
            Self::Plant(loaded) => {
                let cause = "this is a plant, which has no order of jobs; it can be solved, verified, checked and converted";
                Err(ReadError::at(loaded.file, cause))
            }
        }
    }
}
