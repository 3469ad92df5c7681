//! The vocabulary of the integer program: variables, coefficients and rows.

use std::fmt;

use rpfs_core::Time;

/// Which objective a variable or a row serves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Rank {
    First,
    /// The one that breaks ties.
    Then,
}

impl Rank {
    /// The name for this rank, out of one for each.
    pub(crate) fn pick(self, names: [&'static str; 2]) -> &'static str {
        names[self as usize]
    }
}

/// A variable. Indices count from 0 here and from 1 in names, in the paper's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Variable {
    /// x(i,j): job i takes position j.
    Takes {
        job: usize,
        position: usize,
    },
    /// h(k,l,j).
    Start {
        machine: usize,
        level: usize,
        position: usize,
    },
    /// C(j).
    Completion {
        position: usize,
    },
    /// T(j).
    Tardiness {
        rank: Rank,
        position: usize,
    },
    Tmax {
        rank: Rank,
    },
    /// U(j): the job at position j is late.
    Late {
        position: usize,
    },
    /// The objective's constant. Readers of LP files disagree on a bare one.
    Overdue,
    /// y(a,b,j): job a takes position j, and job b the next, or the first if j is the last.
    Follows {
        from: usize,
        to: usize,
        position: usize,
    },
    /// s(k,j): the setup on machine k after position j.
    Setup {
        machine: usize,
        position: usize,
    },
    /// u(i,j): T(j) if job i takes position j, else 0.
    JobTardiness {
        job: usize,
        position: usize,
    },
}

impl Variable {
    pub(crate) fn is_binary(self) -> bool {
        matches!(self, Self::Takes { .. } | Self::Late { .. })
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (letter, indices): (_, &[usize]) = match *self {
            Self::Takes { job, position } => ("x", &[job, position]),
            Self::Start { machine, level, position } => ("h", &[machine, level, position]),
            Self::Completion { position } => ("C", &[position]),
            Self::Tardiness { rank, position } => (rank.pick(["T", "then_T"]), &[position]),
            Self::Tmax { rank } => (rank.pick(["Tmax", "then_Tmax"]), &[]),
            Self::Late { position } => ("late", &[position]),
            Self::Overdue => ("overdue", &[]),
            Self::Follows { from, to, position } => ("y", &[from, to, position]),
            Self::Setup { machine, position } => ("s", &[machine, position]),
            Self::JobTardiness { job, position } => ("u", &[job, position]),
        };
        f.write_str(letter)?;
        indices.iter().try_for_each(|index| write!(f, "_{}", index + 1))
    }
}

/// A coefficient or a right-hand side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Factor {
    /// A pure number.
    Count(i8),
    /// A time, which a file has in the input's unit and the solver in a unit of its own.
    Time(Time),
}

impl Factor {
    pub(crate) fn is_zero(self) -> bool {
        matches!(self, Self::Count(0) | Self::Time(0))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sense {
    Equal,
    AtLeast,
}

/// A row's name: its family and its indices, as in `c08_l1_j2`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Label<'a>(pub(crate) &'static str, pub(crate) &'a [(char, usize)]);

impl fmt::Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)?;
        self.1.iter().try_for_each(|(letter, index)| write!(f, "_{letter}{}", index + 1))
    }
}

/// One constraint. No variable is in it twice, and no coefficient is 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row<'a> {
    pub(crate) label: Label<'a>,
    pub(crate) terms: &'a [(Factor, Variable)],
    pub(crate) sense: Sense,
    pub(crate) right: Factor,
}
