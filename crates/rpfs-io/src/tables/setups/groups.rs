//! What a table of setups goes by, where that is not the job: its product, or its colour, say.

use std::collections::HashSet;

use rpfs_core::Detail;

use crate::detect::{SAMPLE, View};
use crate::draft::{Draft, Names};

pub(crate) struct Groups {
    /// For the note.
    pub(super) label: String,
    pub(crate) names: Names,
    /// By job: an index into `names`.
    pub(super) of_job: Vec<usize>,
}

impl Groups {
    /// The column of the orders whose values the table names most. `None` if it names the `jobs`.
    pub(crate) fn of(view: &View, jobs: &Names, draft: &Draft) -> Option<Self> {
        let products =
            Self::new("product".into(), draft.details.product.as_ref()?, &draft.products)?;
        let other = |column: &Detail| {
            let mut names: Vec<_> = column.values.iter().map(ToString::to_string).collect();
            names.sort_unstable();
            names.dedup();
            // A column of numbers would match the setup times by chance.
            let are_words = names.iter().all(|it| it.contains(char::is_alphabetic));
            are_words.then(|| Self::new(column.label.to_lowercase(), column, &names))?
        };
        let cells = || (0..view.len().min(SAMPLE)).flat_map(|row| view.filled(row).take(SAMPLE));
        let named =
            |names: &Names| cells().filter_map(|it| names.named(it)).collect::<HashSet<_>>().len();
        // The products come last, as the last of equals is taken.
        let all = draft.details.others.iter().filter_map(other).chain([products]);
        all.max_by_key(|it| named(&it.names)).filter(|it| named(&it.names) >= named(jobs))
    }

    fn new(label: String, column: &Detail, names: &[String]) -> Option<Self> {
        let names = Names::new(&label, names);
        let of_job =
            column.values.iter().map(|it| names.exactly(&it.to_string())).collect::<Option<_>>()?;
        Some(Self { label, names, of_job })
    }
}
