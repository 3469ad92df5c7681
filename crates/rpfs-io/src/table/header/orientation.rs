//! Whether the jobs or the machines run down a table's side.

use super::Header;
use crate::Rows;
use crate::number::is_number;
use crate::table::view::{SAMPLE, View};
use crate::table::vocabulary::{Role, is_job_label, is_slot_label};

impl Header {
    /// What the rows are, by the labels. `None` if there are none at all.
    pub(in crate::table) fn orientation(&self, view: &View) -> Option<Rows> {
        let labels = self.rows(view).concat();
        let above: Vec<_> =
            labels.iter().map(String::as_str).filter(|it| !it.is_empty()).take(SAMPLE).collect();
        let names: Vec<_> = above.iter().copied().filter(|it| Role::of(it).is_none()).collect();
        let first_cells = self.first_rows(view).map(|row| view.get(row, 0));
        let side: Vec<_> = first_cells.filter(|it| !it.is_empty() && !is_number(it)).collect();

        let has = |role| above.iter().any(|label| Role::of(label) == Some(role));
        let is_one_row = self.labels.len() == 1;
        let has_keys = is_one_row && has(Role::Job) && (has(Role::Machine) || has(Role::Level));
        let is_due = |label: &str| Role::of(label) == Some(Role::Due);
        // A row of due dates at the top may have been taken for the header.
        let is_due_row = names.iter().all(|it| is_number(it))
            && self.labels.clone().any(|row| is_due(view.get(row, 0)));
        let corner = above.first().and_then(|label| Role::of(label));

        // The surest sign first.
        let signs = [
            (has(Role::Time) || has_keys || mostly(&names, is_slot_label), Rows::Jobs),
            (mostly(&names, is_job_label), Rows::Machines),
            (is_due_row || side.iter().any(|it| is_due(it)), Rows::Machines),
            (has(Role::Due) || mostly(&side, is_job_label), Rows::Jobs),
            (is_one_row && has(Role::Machine) || corner == Some(Role::Step), Rows::Machines),
            (mostly(&side, is_slot_label), Rows::Machines),
            (!above.is_empty() || !side.is_empty(), Rows::Jobs),
        ];
        signs.into_iter().find(|&(holds, _)| holds).map(|(_, rows)| rows)
    }
}

fn mostly(labels: &[&str], test: fn(&str) -> bool) -> bool {
    2 * labels.iter().filter(|label| test(label)).count() > labels.len()
}
