//! The dimensions of an instance.

use std::fmt;
use std::str::FromStr;

use crate::{InstanceError, ParseError, limits, parse_error};

/// Jobs x machines x levels, each at least 1 and within the [limits](crate::limits).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Size {
    jobs: usize,
    machines: usize,
    levels: usize,
}

impl Size {
    /// Checks the dimensions against the limits.
    pub fn new(jobs: usize, machines: usize, levels: usize) -> Result<Self, InstanceError> {
        for (one, many, count, limit) in [
            ("job", "jobs", jobs, limits::JOBS),
            ("level", "levels", levels, limits::LEVELS),
            ("machine", "machines", machines, limits::MACHINES),
        ] {
            if count == 0 {
                return Err(InstanceError::Empty(one));
            }
            within(many, count as u128, limit)?;
        }
        let operations = jobs as u128 * machines as u128 * levels as u128;
        within("operations", operations, limits::OPERATIONS)?;
        Ok(Self { jobs, machines, levels })
    }

    /// The paper's n.
    pub fn jobs(self) -> usize {
        self.jobs
    }

    /// The paper's m.
    pub fn machines(self) -> usize {
        self.machines
    }

    /// The paper's L: how often each job passes over the machines.
    pub fn levels(self) -> usize {
        self.levels
    }

    /// n m L.
    pub fn operations(self) -> usize {
        self.jobs * self.machines * self.levels
    }

    /// The number of setup times for this size, m n n, if it is within the limit.
    #[doc(hidden)]
    pub fn setups(self) -> Result<usize, InstanceError> {
        let count = self.machines as u128 * self.jobs as u128 * self.jobs as u128;
        within("setup times", count, limits::SETUPS).map(|()| count as usize)
    }
}

/// Fails if a count is past its limit.
pub fn within(what: &'static str, count: u128, limit: usize) -> Result<(), InstanceError> {
    let limit = limit as u128;
    if count > limit {
        return Err(InstanceError::Limit { what, count, limit });
    }
    Ok(())
}

impl FromStr for Size {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let parts: Result<Vec<usize>, _> =
            text.split(['x', 'X', '×']).map(|part| part.trim().parse()).collect();
        match parts.as_deref() {
            Ok(&[jobs, machines, levels]) => Self::new(jobs, machines, levels)
                .map_err(|error| parse_error(text, format!("is not a valid size: {error}"))),
            _ => {
                Err(parse_error(text, "is not a size; write jobs x machines x levels, as in 8x8x4"))
            }
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}x{}x{}", self.jobs, self.machines, self.levels))
    }
}
