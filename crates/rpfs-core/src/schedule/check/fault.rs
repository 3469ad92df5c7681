//! A rule that a schedule breaks.

use std::fmt;

use crate::PlanRow;

/// The rules of a schedule that can be run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// Each operation of the instance is there once, on a copy that exists, and no other is.
    Operations,
    /// An operation starts no sooner than its job's release, nor than the end of the job's previous
    /// operation plus the transport.
    Route,
    /// An operation starts at a working moment, and ends when its time is worked.
    WorkingTime,
    /// A copy has one operation at a time, from its start to its end.
    Machines,
    /// Between two operations a copy has as much working time as their setup takes.
    Setups,
    /// The steps of one run in an oven are alike, and fit into it.
    Ovens,
    /// A step has an operator with its skill, and an operator has one run at a time.
    Operators,
    /// After replanning, what has begun keeps its start and its copy, and nothing else starts sooner.
    Past,
}

impl Rule {
    /// The name in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Operations => "operations",
            Self::Route => "route",
            Self::WorkingTime => "working-time",
            Self::Machines => "machines",
            Self::Setups => "setups",
            Self::Ovens => "ovens",
            Self::Operators => "operators",
            Self::Past => "past",
        }
    }
}

/// One breach of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The rule.
    pub rule: Rule,
    /// What is wrong, with the operations and their times. The wording may change.
    pub message: String,
    /// The operations that are involved. One that is missing has no row.
    pub operations: Vec<PlanRow>,
}

impl Fault {
    /// `cause` goes on from the name of the first operation.
    pub(crate) fn new(rule: Rule, operations: Vec<PlanRow>, cause: impl fmt::Display) -> Self {
        Self { rule, message: format!("{} {cause}", operations[0]), operations }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.rule.name(), self.message)
    }
}

impl std::error::Error for Fault {}
