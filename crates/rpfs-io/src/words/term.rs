//! Labels, titles and values that count only as a whole. Their spellings are in `terms.csv`.

use std::collections::HashMap;
use std::sync::LazyLock;

use serde::Deserialize;

use super::{Meaning, Word, is_literal, split_unit, words};

/// In `terms.csv`, `MustEndBy` is `must-end-by`. Most are labels of `docs/workbook.md`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Term {
    Family,
    MustEndBy,
    Status,
    CurrentStep,
    After,
    /// Tells apart the rows of one order.
    Line,
    OpenQuantity,
    /// A quantity that the open one replaces.
    WholeQuantity,
    OvenLoad,
    Description,
    Machines,
    Skill,
    WaitAfter,
    StartWithin,
    MayPause,
    BaseQuantity,
    BatchSize,
    TransferBatch,
    /// These two tell a machine from its station where a table has both.
    Machine,
    Station,
    TimeFactor,
    CapacityLots,
    CapacityPieces,
    Operator,
    Overtime,
    Progress,
    Started,
    Finished,
    Left,
    FixedStart,
    /// Over how often a down time comes, which is one of the next three.
    Repeat,
    Weekly,
    Daily,
    Once,
    /// Whether a shift is worked, as a label or as a value.
    Working,
    Closed,
    Now,
    Overtake,
    Objective,
    Then,
    /// In the place of a station.
    Outside,
    /// In the place of a due date.
    Asap,
    /// Between two stations.
    Or,
    /// An order's status.
    Live,
    Cancelled,
    Complete,
    Held,
    /// A machine's status.
    Up,
    Down,
    /// The short list of what cannot matter to a plan.
    Harmless,
    /// Is neither a time nor a date, and may matter all the same.
    Matters,
}

/// All the terms that one text is.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Terms(u64);

static SPELLINGS: LazyLock<HashMap<String, Terms>> = LazyLock::new(|| {
    let text = include_str!("terms.csv").as_bytes();
    let mut rows = csv::ReaderBuilder::new().comment(Some(b'#')).from_reader(text);
    let mut all = HashMap::<String, Terms>::new();
    for row in rows.deserialize::<(Term, String, String)>() {
        let (term, _, spellings) = row.expect("terms.csv has only known terms");
        for spelling in spellings.split('|') {
            all.entry(joined(&words(spelling))).or_default().0 |= 1 << term as u32;
        }
    }
    all
});

fn joined<'a>(words: impl IntoIterator<Item = &'a Word>) -> String {
    words.into_iter().map(|it| it.text.as_str()).collect()
}

impl Terms {
    pub(crate) fn of_words<'a>(words: impl IntoIterator<Item = &'a Word>) -> Self {
        SPELLINGS.get(&joined(words)).copied().unwrap_or_default()
    }

    /// A label may have a unit, and words that add nothing, as `Order status code` has.
    pub(crate) fn of_label(label: &str) -> Self {
        if is_literal(label) {
            return Self::default();
        }
        let (all, bare) = (words(label), words(split_unit(label).0));
        let without = |meanings: &[Meaning]| {
            Self::of_words(bare.iter().filter(|word| !word.means_any(meanings)))
        };
        let readings = [
            Self::of_words(&all),
            Self::of_words(&bare),
            without(&[Meaning::Id]),
            without(&[Meaning::Filler]),
            without(&[Meaning::Filler, Meaning::Job]),
        ];
        readings.into_iter().find(|it| it.0 != 0).unwrap_or_default()
    }

    /// A cell may have a code beside its words, as `90 - Closed` has.
    pub(crate) fn of_value(cell: &str) -> Self {
        let words = words(cell);
        Self(Self::of_words(&words).0 | Self::of_words(words.iter().filter(|it| !it.is_number())).0)
    }

    pub(crate) fn is_any(self) -> bool {
        self.0 != 0
    }

    /// Those that say what a column is read as, and that no role or field says as well.
    pub(crate) fn of_columns(self) -> Self {
        use Term::*;
        let others = [
            OpenQuantity,
            WholeQuantity,
            Station,
            Harmless,
            Matters,
            Complete,
            Live,
            Weekly,
            Daily,
        ];
        Self(others.into_iter().fold(self.0, |all, it| all & !(1 << it as u32)))
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub(crate) fn has(self, term: Term) -> bool {
        self.0 >> term as u32 & 1 == 1
    }

    pub(crate) fn has_any(self, terms: &[Term]) -> bool {
        terms.iter().any(|&term| self.has(term))
    }
}

impl Term {
    pub(crate) fn is_label(self, label: &str) -> bool {
        Terms::of_label(label).has(self)
    }

    pub(crate) fn is_value(self, cell: &str) -> bool {
        !is_literal(cell) && Terms::of_value(cell).has(self)
    }

    /// Whether some of a title's words are this term.
    pub(super) fn is_among(self, words: &[Word]) -> bool {
        (1..=3).any(|length| words.windows(length).any(|it| Terms::of_words(it).has(self)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_term_is_understood_whole() {
        for label in ["Wait after", "WAIT_AFTER (h)", "waitAfter", "Wait after in minutes"] {
            assert!(Term::WaitAfter.is_label(label), "{label}");
        }
        assert!(Term::Status.is_label("Order status code"));
        assert!(!Term::Status.is_label("Payment status") && !Term::Status.is_label("'Status"));
        assert!(Term::Complete.is_value("90 - Closed") && !Term::Complete.is_value("not done"));
    }
}
