//! What the user can say about a file.

use std::path::PathBuf;
use std::str::FromStr;

use rpfs_core::{ParseError, choose};

use crate::{DateOrder, DecimalMark, Unit};

/// What the rows of a matrix are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rows {
    /// Jobs down the side.
    Jobs,
    /// Machines down the side.
    Machines,
}

impl FromStr for Rows {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let name = |rows| if rows == Self::Jobs { "jobs" } else { "machines" };
        choose(text, "a kind of row", &[Self::Jobs, Self::Machines], name)
    }
}

/// Each field is the flag of the same name. None is needed unless an error asks for it.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// One of several instances or sheets, by number from 1 or by name.
    pub instance: Option<String>,
    /// What the rows are.
    pub rows: Option<Rows>,
    /// The machines, in the order that jobs visit them.
    pub machines: Vec<String>,
    /// Columns to leave out.
    pub ignore: Vec<String>,
    /// The date of time 0.
    pub start: Option<String>,
    /// The unit of the times.
    pub unit: Option<Unit>,
    /// How to read 03/04/2027.
    pub dates: Option<DateOrder>,
    /// How to read 1.234.
    pub decimal: Option<DecimalMark>,
    /// The code page of a text file that is neither UTF-8 nor UTF-16.
    pub encoding: Option<String>,
    /// A table of transport times.
    pub transport: Option<PathBuf>,
    /// A table of setup times.
    pub setups: Option<PathBuf>,
}
