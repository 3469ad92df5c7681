//! Tables 2 to 5 of Fasihi, Jolai and Tavakkoli-Moghaddam, as printed.

use crate::Study;

const FIGURES: &str = include_str!("../../paper-tables.csv");
const METHODS: [&str; 3] = ["ga", "sa", "ts"];

/// One of the paper's tables, by its number.
#[derive(Clone, Copy)]
pub(super) struct Printed(pub(super) u8);

impl Printed {
    /// The table of errors, if the study asks for it.
    pub(super) fn errors(study: &Study) -> Option<Self> {
        study.paper_tables.contains(&2).then_some(Self(2))
    }

    /// The tables of RDI that the study asks for.
    pub(super) fn rdi(study: &Study) -> Vec<Self> {
        study.paper_tables.iter().copied().filter(|&number| number != 2).map(Self).collect()
    }

    /// Whether the paper's figures stand beside its SA and TS as read literally.
    pub(super) fn is_read_literally(study: &Study) -> bool {
        [("sa", "result", "last"), ("ts", "moves", "improving")].iter().all(
            |&(label, name, value)| {
                let mut named = study.methods.iter().filter(|variant| variant.label == label);
                named.any(|variant| variant.set.get(name).is_some_and(|it| it == value))
            },
        )
    }

    pub(super) fn has_method(label: &str) -> bool {
        METHODS.contains(&label)
    }

    pub(super) fn sizes(self) -> Vec<&'static str> {
        self.rows().map(|row| row[2]).filter(|&size| size != "mean").collect()
    }

    /// The figure for a size, or for `mean`.
    pub(super) fn figure(self, size: &str, label: &str) -> Option<f64> {
        let column = 3 + METHODS.iter().position(|&method| method == label)?;
        self.rows().find(|row| row[2] == size)?[column].parse().ok()
    }

    fn rows(self) -> impl Iterator<Item = Vec<&'static str>> {
        let rows = FIGURES.lines().map(|line| line.split(',').collect::<Vec<_>>());
        rows.filter(move |row| row[0].parse() == Ok(self.0))
    }
}
