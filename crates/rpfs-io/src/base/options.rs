//! What the user can say about a file.

use std::path::PathBuf;
use std::str::FromStr;

use rpfs_core::{Decimal, ParseError, Unit, choose, parse_error};

use super::Role;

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

/// What a column is for, as in `due=Latest finish`.
#[derive(Clone, Debug)]
pub struct Assignment {
    pub(crate) role: Role,
    pub(crate) column: String,
}

impl FromStr for Assignment {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let roles = [
            ("job", Role::Job),
            ("level", Role::Level),
            ("machine", Role::Machine),
            ("step", Role::Step),
            ("time", Role::Time),
            ("due", Role::Due),
            ("release", Role::Release),
            ("weight", Role::Weight),
            ("product", Role::Product),
            ("quantity", Role::Quantity),
        ];
        let Some((role, column)) = text.split_once('=') else {
            return Err(parse_error(text, "is not ROLE=COLUMN, as in due=Finish"));
        };
        let (_, role) = choose(role, "the role of a column", &roles, |(name, _)| name)?;
        Ok(Self { role, column: column.trim().into() })
    }
}

/// Each field is the flag of the same name. An ordinary file needs none.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// One of several instances or sheets, by number from 1 or by name.
    pub instance: Option<String>,
    /// What the rows are.
    pub rows: Option<Rows>,
    /// The machines, in the order that jobs visit them.
    pub machines: Vec<String>,
    /// Columns to leave out, or cells such as `Notes!A1:C9`.
    pub ignore: Vec<String>,
    /// Columns whose labels do not say what they are for.
    pub columns: Vec<Assignment>,
    /// The date of time 0.
    pub start: Option<String>,
    /// The unit of the times.
    pub unit: Option<Unit>,
    /// The time of day of a due date that has none, as `17:00`.
    pub due_time: Option<String>,
    /// Whether an empty cell, an absent step or an absent level in a table of times is a skip.
    pub uneven: bool,
    /// `--interleave` or `--no-interleave`. Without either, the file decides.
    pub interleave: Option<bool>,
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
    /// The moment before which nothing starts, if the file is a plant. It outranks the file's own.
    pub now: Option<String>,
    /// Whether the file is read as a plant even if a shop could state it.
    pub as_plant: bool,
    /// A map of the user's labels, and its text if that is not to be read from the path.
    pub map: Option<(PathBuf, Option<String>)>,
    /// One more order after those of the file.
    pub new_order: Option<NewOrder>,
}

/// An order for a product that has a routing.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct NewOrder {
    pub name: String,
    pub product: String,
    pub quantity: Decimal,
}

/// The order of the numbers in a date that does not begin with a four-digit year.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    /// 03/04/2027 is 3 April.
    DayFirst,
    /// 03/04/2027 is 4 March.
    MonthFirst,
}

impl FromStr for DateOrder {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let name = |order| if order == Self::DayFirst { "dmy" } else { "mdy" };
        choose(text, "an order of dates", &[Self::DayFirst, Self::MonthFirst], name)
    }
}

/// The sign between a number's whole part and its decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// 1.5, and 1,500 for fifteen hundred.
    Point,
    /// 1,5, and 1.500 for fifteen hundred.
    Comma,
}

impl FromStr for DecimalMark {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let name = |mark| if mark == Self::Point { "point" } else { "comma" };
        choose(text, "a decimal mark", &[Self::Point, Self::Comma], name)
    }
}
