//! What a bound speaks of.

use std::fmt;

/// The schedules that a bound holds for. One over orders is false over all schedules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scope {
    /// Those that the placing rule makes of an order, which all machines keep.
    Orders,
    /// All that can be run.
    Schedules,
}

impl Scope {
    /// The name in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Orders => "orders",
            Self::Schedules => "schedules",
        }
    }
}

impl fmt::Display for Scope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
