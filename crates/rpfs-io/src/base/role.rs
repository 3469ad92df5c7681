//! What a column is for. `--column` gives a role, and else the column's label does.

/// What a column is for, if not for one machine's times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Job,
    /// The job's name, if no column has the role `Job`.
    Name,
    Level,
    Machine,
    /// The place in the route, or the machine if no column names one.
    Step,
    Time,
    Due,
    /// The due date, if no column has the role `Due`.
    Delivery,
    Release,
    Weight,
    /// The times of day for the dates in the column before it.
    Clock,
    Total,
    Quantity,
    /// Only a flag gives this role. By its label, a product's column is a name.
    Product,
    /// Setup or transport times.
    Delay,
    /// About neither times nor dates.
    Aside,
    /// Its label has a word that is not understood, or is of something that the table cannot state.
    Unclear,
    /// A flag leaves it out, or gives its role to another column.
    Ignored,
}

impl Role {
    /// Whether it says something of a job as a whole.
    pub(crate) fn is_fact(self) -> bool {
        matches!(self, Self::Due | Self::Delivery | Self::Release | Self::Weight)
    }

    pub(crate) fn names_jobs(self) -> bool {
        matches!(self, Self::Job | Self::Name)
    }
}
