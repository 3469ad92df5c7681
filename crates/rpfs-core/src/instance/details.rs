//! What a planner's table says of each job, beside the numbers that are scheduled.

use std::fmt;

use crate::{DateTime, Decimal, Objective};

/// The columns of a table of orders that no solver needs, for plans and charts to show.
///
/// Each column has a value for every job, in the instance's order of jobs. The job's name, due
/// date, release and weight are in the instance, and not here. The default has no columns.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct JobDetails {
    /// What each job makes. The values are texts, and equal products are spelt alike.
    pub product: Option<Detail>,
    /// How many pieces each job has. The values are numbers.
    pub quantity: Option<Detail>,
    /// The planner's other columns, from left to right.
    pub others: Vec<Detail>,
}

impl JobDetails {
    /// For an instance that has none.
    #[doc(hidden)]
    pub const NONE: &'static Self = &Self { product: None, quantity: None, others: Vec::new() };

    /// Whether the jobs are orders whose times come from the routings of their products.
    #[doc(hidden)]
    pub fn are_routed(&self) -> bool {
        self.product.is_some()
    }

    /// What breaks ties in a plan for these jobs, unless the planner names something else. The worst
    /// lateness alone says nothing of how many other orders are late.
    pub fn default_then(&self) -> Option<Objective> {
        self.are_routed().then_some(Objective::WeightedTardiness)
    }

    /// The product, the quantity and then the others, as far as there are any.
    pub fn columns(&self) -> impl Iterator<Item = &Detail> {
        self.product.iter().chain(&self.quantity).chain(&self.others)
    }
}

/// One column of [`JobDetails`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Detail {
    /// The planner's own label.
    pub label: String,
    /// By job.
    pub values: Vec<DetailValue>,
}

/// One cell of a [`Detail`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum DetailValue {
    /// Nothing.
    #[default]
    Empty,
    /// The planner's text, which is never a formula or markup.
    Text(String),
    /// A number.
    Number(Decimal),
    /// A date, at midnight if it has no time of day.
    Date(DateTime),
}

impl fmt::Display for DetailValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Text(text) => f.write_str(text),
            Self::Number(number) => number.fmt(f),
            Self::Date(date) if *date == date.start_of_day() => date.date().fmt(f),
            Self::Date(date) => date.strftime("%Y-%m-%d %H:%M").fmt(f),
        }
    }
}
