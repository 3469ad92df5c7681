//! What a map has made of a sheet.

use std::collections::BTreeMap;

/// What a map says of a sheet as a whole.
#[derive(Clone, Default)]
pub(crate) enum Mapping {
    /// There is no map, or it leaves the sheet to the guesses.
    #[default]
    Guessed,
    /// The map does not name it, which has given a warning.
    Unnamed,
    /// The sheet is one table, and its header has the documented labels by now.
    Table(Box<MappedTable>),
}

#[derive(Clone, Default)]
pub(crate) struct MappedTable {
    /// The documented table.
    pub(crate) name: &'static str,
    /// Whether that name takes the place of the sheet's own, which says nothing of it.
    pub(crate) is_renamed: bool,
    /// The number of its row of labels, if the map names any.
    pub(crate) header: Option<usize>,
    /// By column, from 1: the user's own label, and what became of it.
    pub(crate) columns: BTreeMap<usize, (String, MappedColumn)>,
    /// Each label with the values whose rows are dropped, and the orders in those rows.
    pub(crate) drop: Vec<(String, Vec<String>)>,
    pub(crate) dropped: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum MappedColumn {
    /// It stands for this documented label.
    Label(String),
    /// Its label names a machine or a product, over times.
    Times,
    Show,
    Ignore,
    /// The map does not name it. It is read by its label, unless a named column has that meaning.
    Unnamed {
        is_outranked: bool,
    },
}
