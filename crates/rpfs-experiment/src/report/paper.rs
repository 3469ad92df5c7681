//! Tables 2 to 5 of Fasihi, Jolai and Tavakkoli-Moghaddam, as printed.

use crate::Study;

const FIGURES: &str = include_str!("../../paper-tables.csv");
const METHODS: [&str; 3] = ["ga", "sa", "ts"];

/// The paper's tables of one measure that a study asks for.
pub(super) struct Paper {
    tables: Vec<u8>,
}

impl Paper {
    pub(super) fn errors(study: &Study) -> Self {
        Self { tables: study.paper_tables.iter().copied().filter(|&table| table == 2).collect() }
    }

    pub(super) fn rdi(study: &Study) -> Self {
        Self { tables: study.paper_tables.iter().copied().filter(|&table| table != 2).collect() }
    }

    /// The table's number, if there is just one.
    pub(super) fn number(&self) -> Option<u8> {
        self.tables.first().copied().filter(|_| self.tables.len() == 1)
    }

    pub(super) fn has(&self, label: &str) -> bool {
        !self.tables.is_empty() && METHODS.contains(&label)
    }

    /// The figure for a size, or for `mean`.
    pub(super) fn figure(&self, size: &str, label: &str) -> Option<f64> {
        let column = 3 + METHODS.iter().position(|&method| method == label)?;
        let mut rows = FIGURES.lines().map(|line| line.split(',').collect::<Vec<_>>());
        let row = rows.find(|row| {
            row[2] == size && row[0].parse().is_ok_and(|it| self.tables.contains(&it))
        })?;
        row[column].parse().ok().filter(|_| size != "mean" || self.number().is_some())
    }
}
