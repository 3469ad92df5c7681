//! What a table of setups goes by, where that is not the job: its product, or its colour, say.

use std::collections::{HashMap, HashSet};

use rpfs_core::Detail;

use crate::base::unguard_text;
use crate::detect::{SAMPLE, Table};
use crate::draft::{Draft, Names};
use crate::values::is_blank;
use crate::words::{Meaning, is_all, starts_with};

pub(crate) struct Groups {
    /// For the note.
    pub(super) label: String,
    pub(crate) names: Names,
    /// By job: an index into `names`.
    pub(super) of_job: Vec<usize>,
}

impl Groups {
    /// The column of the orders whose values the table names most. `None` if it names the `jobs`.
    pub(crate) fn of<'a>(table: &Table, jobs: &Names, draft: &'a Draft) -> Option<Self> {
        let view = &table.view;
        let products =
            Self::new("product".into(), draft.details.product.as_ref()?, &draft.products)?;
        let other = |column: &'a Detail| {
            let mut names: Vec<_> = column.values.iter().map(ToString::to_string).collect();
            names.sort_unstable();
            names.dedup();
            // A column of numbers would match the setup times by chance.
            let are_words = names.iter().all(|it| it.contains(char::is_alphabetic));
            let own =
                are_words.then(|| Self::new(column.label.to_lowercase(), column, &names))??;
            Some((own, Some(column)))
        };
        let cells = || (0..view.len().min(SAMPLE)).flat_map(|row| view.filled(row).take(SAMPLE));
        let named =
            |names: &Names| cells().filter_map(|it| names.named(it)).collect::<HashSet<_>>().len();
        // The products come last, as the last of equals is taken.
        let all = draft.details.others.iter().filter_map(other).chain([(products, None)]);
        match all
            .max_by_key(|it| named(&it.0.names))
            .filter(|it| named(&it.0.names) >= named(jobs))?
        {
            (own, Some(column)) => {
                Self::new(own.label, column, &listed_families(table, &own.names).all)
            }
            (products, None) => Some(products),
        }
    }

    fn new(label: String, column: &Detail, names: &[String]) -> Option<Self> {
        let names = Names::new(&label, names);
        let of_job =
            column.values.iter().map(|it| names.exactly(&it.to_string())).collect::<Option<_>>()?;
        Some(Self { label, names, of_job })
    }
}

/// The families in the order in which the table has them, and then the other `used` ones. Under From
/// and To it may have some that no step has today, unless they look like misspellings.
pub(super) fn listed_families(table: &Table, used: &Names) -> Names {
    let (view, top) = (&table.view, table.header.top);
    let is_of_families =
        |label| starts_with(label, Meaning::From) || starts_with(label, Meaning::To);
    let width = if top < view.len() { view.width(top) } else { 0 };
    let columns: Vec<_> = (0..width).filter(|&it| is_of_families(view.get(top, it))).collect();
    let rows = (top + 1..view.len())
        .filter(|&it| !view.is_title(it) && !table.header.comes_again(view, it, true));
    let cells: Vec<_> =
        rows.flat_map(|row| columns.iter().map(move |&it| view.get(row, it))).collect();
    let present: HashSet<_> = cells.iter().filter_map(|it| used.named(it)).collect();
    let mut spellings = HashMap::new();
    let name = |cell: &&'_ str| -> Option<String> {
        let own = spellings.entry(cell.to_string()).or_insert_with(|| match used.named(cell) {
            _ if cell.starts_with('\'') => Some(unguard_text(cell).to_owned()),
            Some(index) => Some(used.all[index].clone()),
            None if is_blank(cell) || is_all(cell) || present.is_empty() => None,
            None => used.typo_of(cell).is_none().then(|| cell.to_string()),
        });
        own.clone()
    };
    let mut all: Vec<_> = cells.iter().filter_map(name).chain(used.all.iter().cloned()).collect();
    let mut seen = HashSet::new();
    all.retain(|it| seen.insert(it.clone()));
    Names::new("family", &all)
}
