//! Units of time, as files name them.

use rpfs_core::{ParseError, Unit};

use super::{Meaning, look_up};

const UNITS: [(Meaning, &str); 5] = [
    (Meaning::Seconds, "seconds"),
    (Meaning::Minutes, "minutes"),
    (Meaning::Hours, "hours"),
    (Meaning::Days, "days"),
    (Meaning::Weeks, "weeks"),
];

/// The unit that a word names, in any language that the reader knows.
pub fn parse_unit(word: &str) -> Result<Unit, ParseError> {
    unit_named(word).map_or_else(|| word.parse(), Ok)
}

pub(crate) fn unit_named(word: &str) -> Option<Unit> {
    let entry = look_up(word.trim().trim_end_matches('.'));
    UNITS.into_iter().find(|&(meaning, _)| entry.means(meaning))?.1.parse().ok()
}
