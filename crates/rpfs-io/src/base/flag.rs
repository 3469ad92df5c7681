//! The flags that a refusal or a warning advises.

use std::fmt;

use super::{DateOrder, DecimalMark, ReadOptions, Rows};

/// A flag that a refusal advises, for a trial of that advice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Flag {
    Rows(Rows),
    Dates(DateOrder),
    Decimal(DecimalMark),
    Ignore(String),
    Uneven,
    /// These three are tried with a stand-in value, to see whether the rest of the file can be
    /// read.
    Machines(Vec<String>),
    Start,
    Unit,
}

impl Flag {
    pub(crate) fn set(&self, options: &mut ReadOptions) {
        match self.clone() {
            Self::Rows(rows) => options.rows = Some(rows),
            Self::Dates(order) => options.dates = Some(order),
            Self::Decimal(mark) => options.decimal = Some(mark),
            Self::Ignore(name) => options.ignore.push(name),
            Self::Uneven => options.uneven = true,
            Self::Machines(names) => options.machines = names,
            Self::Start => options.start = Some("2027-01-04".into()),
            Self::Unit => options.unit = "hours".parse().ok(),
        }
    }
}

impl fmt::Display for Flag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rows(Rows::Jobs) => f.write_str("--rows jobs"),
            Self::Rows(Rows::Machines) => f.write_str("--rows machines"),
            Self::Dates(DateOrder::DayFirst) => f.write_str("--dates dmy"),
            Self::Dates(DateOrder::MonthFirst) => f.write_str("--dates mdy"),
            Self::Decimal(DecimalMark::Point) => f.write_str("--decimal point"),
            Self::Decimal(DecimalMark::Comma) => f.write_str("--decimal comma"),
            Self::Ignore(name) => write!(f, "--ignore {}", for_a_shell(name)),
            Self::Machines(names) => write!(f, "--machines {}", for_a_shell(&names.join(","))),
            Self::Uneven => f.write_str("--uneven"),
            Self::Start => f.write_str("--start"),
            Self::Unit => f.write_str("--unit"),
        }
    }
}

/// A flag's value, ready to be pasted into a command.
pub(crate) fn for_a_shell(value: &str) -> String {
    match value.chars().all(|it| it.is_alphanumeric() || "_-:,.=".contains(it)) {
        true => value.into(),
        false => format!("'{}'", value.replace('\'', r"'\''")),
    }
}
