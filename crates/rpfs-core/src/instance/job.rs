//! One job's data, before it is checked.

use crate::Decimal;

/// The data of one job, for [`InstanceBuilder::job`](crate::InstanceBuilder::job).
#[derive(Clone, Debug)]
pub struct Job {
    pub(crate) name: Option<String>,
    /// By level, then machine.
    pub(crate) times: Vec<Vec<Option<Decimal>>>,
    pub(crate) due: Option<Decimal>,
    pub(crate) release: Decimal,
    pub(crate) weight: Decimal,
}

impl Job {
    /// A job with these processing times: one list per level, one time per machine.
    pub fn new<T: Into<Decimal>>(
        times: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    ) -> Self {
        Self::skipping(times.into_iter().map(|level| level.into_iter().map(Some)))
    }

    /// A job that skips each machine whose time is `None`. Every level needs one time at least.
    pub fn skipping<T: Into<Decimal>>(
        times: impl IntoIterator<Item = impl IntoIterator<Item = Option<T>>>,
    ) -> Self {
        Self {
            name: None,
            times: times.into_iter().map(decimals).collect(),
            due: None,
            release: Decimal::ZERO,
            weight: Decimal::from(1),
        }
    }

    /// Sets the name. Jobs without one are J1, J2, ... by their place in the instance.
    #[must_use]
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Sets the due date, which may be negative.
    #[must_use]
    pub fn due(self, due: impl Into<Decimal>) -> Self {
        Self { due: Some(due.into()), ..self }
    }

    /// Sets the earliest start of the first operation. The default is 0.
    #[must_use]
    pub fn release(self, release: impl Into<Decimal>) -> Self {
        Self { release: release.into(), ..self }
    }

    /// Sets the weight in the weighted tardiness. The default is 1.
    #[must_use]
    pub fn weight(self, weight: impl Into<Decimal>) -> Self {
        Self { weight: weight.into(), ..self }
    }
}

fn decimals<T: Into<Decimal>>(values: impl IntoIterator<Item = Option<T>>) -> Vec<Option<Decimal>> {
    values.into_iter().map(|value| value.map(Into::into)).collect()
}
