//! What can go wrong, as types.

use thiserror::Error;

/// Text that is not a number, size, duration or name of the expected kind.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[error("{text:?} {problem}")]
pub struct ParseError {
    text: String,
    problem: String,
}

// Constructors are functions and not methods, so that `rpfs` can export the types without them.

/// `problem` completes a sentence that starts with the quoted text.
pub fn parse_error(text: &str, problem: impl Into<String>) -> ParseError {
    const SHOWN: usize = 60;
    let mut shown: String = text.chars().take(SHOWN).collect();
    if shown.len() < text.len() {
        shown.push_str("...");
    }
    ParseError { text: shown, problem: problem.into() }
}

/// Data that is not a valid instance.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum InstanceError {
    /// There are no jobs, machines or levels.
    #[error("an instance needs at least one {0}")]
    Empty(&'static str),
    /// A count is past one of the [limits](crate::limits).
    #[error("{count} {what} is past the limit of {limit} {what}")]
    #[non_exhaustive]
    Limit {
        /// What was counted.
        what: &'static str,
        /// How many there are.
        count: u128,
        /// How many there may be.
        limit: u128,
    },
    /// A value, a name or the length of a list is wrong.
    #[error("{place}: {cause}")]
    #[non_exhaustive]
    Invalid {
        /// Where, such as `job "J2", level 1, machine 3`.
        place: String,
        /// What is wrong there.
        cause: String,
    },
}

/// A list of jobs that is not a permutation of an instance's jobs.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrderError {
    /// The instance has no such job.
    #[error("position {position} of the order: the instance has no job {job:?}")]
    #[non_exhaustive]
    Unknown {
        /// Counted from 1.
        position: usize,
        /// The name or index given.
        job: String,
    },
    /// A job is listed twice.
    #[error("position {position} of the order: job {job:?} is listed twice")]
    #[non_exhaustive]
    Repeated {
        /// Counted from 1.
        position: usize,
        /// The job's name.
        job: String,
    },
    /// Jobs are left out.
    #[error("the order has {given} of the {jobs} jobs: job {job:?} is missing")]
    #[non_exhaustive]
    Missing {
        /// The name of the first job that is left out.
        job: String,
        /// Jobs in the order.
        given: usize,
        /// Jobs in the instance.
        jobs: usize,
    },
    /// With interleaved levels, a job is listed more often than it has levels.
    #[error(
        "position {position} of the order: job {job:?} is listed more often than its {levels} levels"
    )]
    #[non_exhaustive]
    TooOften {
        /// Counted from 1.
        position: usize,
        /// The job's name.
        job: String,
        /// Its levels.
        levels: usize,
    },
    /// With interleaved levels, a job is listed less often than it has levels.
    #[error(
        "the order has {given} of the {levels} levels of job {job:?}; where levels interleave, it names each job once for each level"
    )]
    #[non_exhaustive]
    TooSeldom {
        /// The job's name.
        job: String,
        /// How often it is listed.
        given: usize,
        /// Its levels.
        levels: usize,
    },
}

/// Why a method gave no result.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum SolveError {
    /// The method has no parameter of that name.
    #[error("{method} has no parameter {name:?}; {}", known_parameters(.known))]
    #[non_exhaustive]
    UnknownParameter {
        /// The method's name.
        method: &'static str,
        /// The name given.
        name: String,
        /// The names that the method has.
        known: Vec<&'static str>,
    },
    /// A parameter or a budget has a value that it cannot take.
    #[error("{name} cannot be {value:?}: it must be {expected}")]
    #[non_exhaustive]
    BadValue {
        /// The parameter or budget.
        name: &'static str,
        /// The value given.
        value: String,
        /// The values it can take.
        expected: String,
    },
    /// The instance is too large for this method or these parameters.
    #[error("{0}")]
    TooLarge(String),
    /// The method does not model something that the instance has.
    #[error("{0}")]
    Unsupported(String),
    /// The method was left out of this build.
    #[error("{0}")]
    Unavailable(String),
    /// The solver behind the method failed. This is not the input's fault.
    #[error("{0}")]
    Solver(String),
}

/// A [`SolveError::BadValue`].
pub fn bad_value(name: &'static str, value: impl ToString, expected: impl ToString) -> SolveError {
    SolveError::BadValue { name, value: value.to_string(), expected: expected.to_string() }
}

fn known_parameters(known: &[&str]) -> String {
    match known {
        [] => "it has none at all".to_owned(),
        _ => format!("its parameters are {}", known.join(", ")),
    }
}

/// The entry of `known` that `word` is most likely a misspelling of.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.chars().take(64).flat_map(char::to_lowercase).collect();
    let likeness = |name: &str| strsim::jaro_winkler(&word, &name.to_lowercase());
    known.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}

/// Looks `text` up among named choices, with an error that lists them.
pub fn choose<T: Copy>(
    text: &str,
    kind: &str,
    choices: &[T],
    name: impl Fn(T) -> &'static str,
) -> Result<T, ParseError> {
    let found = choices.iter().find(|&&choice| name(choice).eq_ignore_ascii_case(text.trim()));
    found.copied().ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&choice| name(choice)).collect();
        parse_error(text, format!("is not {kind}; choose from {}", names.join(", ")))
    })
}
