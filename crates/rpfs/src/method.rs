//! The one list of methods.

use std::fmt;
use std::str::FromStr;

use rpfs_core::{Parameter, Parameters, ParseError, SolveError, Solver, choose};
use rpfs_exact::{Auto, BranchAndBound};
use rpfs_meta::{Annealing, Beam, Edd, Genetic, IteratedGreedy, Neh, Tabu};
use rpfs_model::Mip;

type Configured = Result<Box<dyn Solver>, SolveError>;

/// A way to solve an instance. Get one by name: `"ga".parse()`.
#[derive(Clone, Copy)]
pub struct Method {
    name: &'static str,
    summary: &'static str,
    is_exact: bool,
    configure: fn(&mut Parameters) -> Configured,
}

macro_rules! methods {
    ($($name:literal, $solver:ty, exact: $exact:literal, $summary:literal;)*) => {
        &[$(Method {
            name: $name,
            summary: $summary,
            is_exact: $exact,
            configure: |parameters| Ok(Box::new(<$solver>::configure(parameters)?)),
        }),*]
    };
}

impl Method {
    /// Every method, the default first.
    pub const ALL: &[Self] = methods! {
        "auto", Auto, exact: false, "iterated greedy or beam search, and a proof where one is within reach";
        "mip", Mip, exact: true, "the paper's integer program, solved by HiGHS";
        "bb", BranchAndBound, exact: true, "branch and bound";
        "ig", IteratedGreedy, exact: false, "iterated greedy";
        "beam", Beam, exact: false, "beam search, for many jobs";
        "ga", Genetic, exact: false, "the paper's genetic algorithm";
        "sa", Annealing, exact: false, "the paper's simulated annealing";
        "ts", Tabu, exact: false, "the paper's tabu search";
        "neh", Neh, exact: false, "insert each job at its best position";
        "edd", Edd, exact: false, "earliest due date first";
    };

    /// The name on the command line and in results.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// What it is, in a few words.
    pub fn summary(self) -> &'static str {
        self.summary
    }

    /// Whether, given no budget, it runs until it has a proof.
    pub fn is_exact(self) -> bool {
        self.is_exact
    }

    /// Whether it also solves plants, and shops in which jobs [overtake](crate::solve_overtaking).
    pub fn can_overtake(self) -> bool {
        ["auto", "edd"].contains(&self.name())
    }

    /// Whether it can minimise a mean where times [vary](crate::Options::vary) or machines break down.
    pub fn takes_chance(self) -> bool {
        !["bb", "mip", "beam"].contains(&self.name())
    }

    /// The parameters that [`Options::set`](crate::Options::set) takes.
    pub fn parameters(self) -> Vec<Parameter> {
        self.configure(&[]).map(|(_, parameters)| parameters).unwrap_or_default()
    }

    pub(crate) fn configure(
        self,
        given: &[(String, String)],
    ) -> Result<(Box<dyn Solver>, Vec<Parameter>), SolveError> {
        let mut parameters = Parameters::new(given);
        let solver = (self.configure)(&mut parameters)?;
        Ok((solver, parameters.finish(self.name)?))
    }
}

impl Default for Method {
    fn default() -> Self {
        Self::ALL[0]
    }
}

impl PartialEq for Method {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Method {}

impl FromStr for Method {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        choose(text, "a method", Self::ALL, Self::name)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}

impl fmt::Debug for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}
