//! Plants from and to files, and what is said of their schedules.

use std::path::Path;

use rpfs_core::Outcome;
use rpfs_io::{Format, LoadedPlant};

use super::{Error, Reader, Reading, text, write};
use crate::Objective;
use crate::plant::{Comparison, Fault, Plant, Promise, Timetable};

/// What a file may state.
#[derive(Clone, Debug)]
pub enum Problem {
    /// A shop, for [`solve`](crate::solve) or [`solve_overtaking`](crate::solve_overtaking).
    Shop(Box<Reading>),
    /// A plant, for [`plant::solve`](crate::plant::solve).
    Plant(Box<PlantReading>),
}

/// A plant, and how its file was understood.
#[derive(Clone, Debug)]
pub struct PlantReading(LoadedPlant);

impl Reader {
    /// As [`read_all`](Self::read_all), but a file may also be a plant: JSON of version 3, a
    /// workbook with what a shop cannot state, or a benchmark file of a job shop.
    pub fn read_problem(&self, paths: &[impl AsRef<Path>]) -> Result<Problem, Error> {
        Ok(self.load(paths)?.into())
    }

    /// As [`read_problem`](Self::read_problem), from each file's name and content.
    pub fn read_problem_bytes(
        &self,
        files: impl IntoIterator<Item = (String, Vec<u8>)>,
    ) -> Result<Problem, Error> {
        Ok(self.load_bytes(files)?.into())
    }
}

#[doc(hidden)]
impl From<rpfs_io::Problem> for Problem {
    fn from(loaded: rpfs_io::Problem) -> Self {
        match loaded {
            rpfs_io::Problem::Shop(it) => Self::Shop(Reading(*it).into()),
            rpfs_io::Problem::Plant(it) => Self::Plant(PlantReading(*it).into()),
        }
    }
}

impl Problem {
    /// A few lines for people on how the file was read. The wording may change.
    pub fn note(&self) -> &str {
        match self {
            Self::Shop(reading) => reading.note(),
            Self::Plant(reading) => &reading.0.account,
        }
    }

    /// Doubts about the reading.
    pub fn warnings(&self) -> &[String] {
        match self {
            Self::Shop(reading) => reading.warnings(),
            Self::Plant(reading) => reading.warnings(),
        }
    }

    /// How each table and column was taken, as `rpfs check` shows it. The wording may change.
    pub fn account(&self) -> String {
        match self {
            Self::Shop(reading) => reading.account(),
            Self::Plant(reading) => reading.0.account_in_full(),
        }
    }

    /// The objective in the file's settings.
    pub fn objective(&self) -> Option<Objective> {
        match self {
            Self::Shop(reading) => reading.objective(),
            Self::Plant(reading) => reading.plant().details.objective,
        }
    }

    /// The one there that breaks ties.
    pub fn then(&self) -> Option<Objective> {
        match self {
            Self::Shop(reading) => reading.then(),
            Self::Plant(reading) => reading.plant().details.then,
        }
    }
}

impl PlantReading {
    /// The plant.
    pub fn plant(&self) -> &Plant {
        &self.0.plant
    }

    /// The plant alone.
    pub fn into_plant(self) -> Plant {
        self.0.plant
    }

    /// Doubts about the reading.
    pub fn warnings(&self) -> &[String] {
        &self.0.warnings
    }
}

/// Writes a plant as `.json`, `.csv` or `.xlsx`, whole or not at all.
pub fn write_plant(plant: &Plant, path: impl AsRef<Path>) -> Result<(), Error> {
    write(path.as_ref(), Format::INSTANCE, |format, out| match format {
        Format::Json => rpfs_io::write_plant(plant, out),
        _ => rpfs_io::write_plant_tables(plant, format, out),
    })
}

/// A plant in the JSON format.
pub fn plant_json(plant: &Plant) -> String {
    text(|out| rpfs_io::write_plant(plant, out))
}

/// A promise as one line of JSON, as `rpfs promise --json` prints it.
pub fn promise_json(promise: &Promise, warnings: &[String]) -> String {
    let outcome = promise.timetable.outcome(promise.timetable.plant().default_objective());
    let outcome = Outcome { changes: Some(&promise.changes), warnings, ..outcome };
    text(|out| {
        rpfs_io::write_promise(&outcome, (promise.job, promise.completion), promise.run, out)
    })
}

/// Plans side by side as one line of JSON, as `rpfs compare --json` prints it.
pub fn comparison_json(comparison: &Comparison) -> String {
    text(|out| rpfs_io::write_comparison(comparison, out))
}

/// What [`verify`](crate::plant::verify) has found as one line of JSON, as `rpfs verify --json` prints it.
pub fn plant_verdict_json(
    plant: &Plant,
    objective: Objective,
    verdict: &Result<Timetable, Vec<Fault>>,
) -> String {
    text(|out| rpfs_io::write_plant_verdict(plant, objective, verdict, out))
}
