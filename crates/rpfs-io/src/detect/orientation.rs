//! Whether the jobs or the machines run down a table's side.

use super::{Flags, Header, SAMPLE, View};
use crate::base::{Role, Rows, first_case, mostly};
use crate::values::is_number;
use crate::words::{is_job_label, is_slot_label};

/// What the rows are, by the flags or else by the labels. `None` if there are none at all.
pub(super) fn of(view: &View, header: &Header, flags: Flags) -> Option<Rows> {
    if flags.rows().is_some() {
        return flags.rows();
    }
    let labels = header.rows(view).concat();
    let above: Vec<_> =
        labels.iter().map(String::as_str).filter(|it| !it.is_empty()).take(SAMPLE).collect();
    let roles: Vec<_> = above.iter().map(|label| flags.role(label)).collect();
    let names: Vec<_> =
        above.iter().zip(&roles).filter(|it| it.1.is_none()).map(|it| *it.0).collect();
    let first_cells = header.first_rows(view).map(|row| view.get(row, 0));
    let side: Vec<_> = first_cells.filter(|it| !it.is_empty() && !is_number(it)).collect();

    // The corner's label shows nothing, and nor does `--ignore`, which may name a job or a column.
    let has_flag = |label: &&str| flags.given_role(label).is_some_and(|role| role != Role::Ignored);
    let is_told_above = above.iter().skip(1).any(|it| has_flag(it) || flags.is_machine(it));
    let has = |role| roles.contains(&Some(role));
    let is_one_row = header.labels.len() == 1;
    let has_keys = is_one_row && has(Role::Job) && (has(Role::Machine) || has(Role::Level));
    let is_due = |label: &str| flags.role(label) == Some(Role::Due);
    // A row of due dates at the top may have been taken for the header.
    let is_due_row = !names.is_empty()
        && names.iter().all(|it| is_number(it))
        && header.labels.clone().any(|row| is_due(view.get(row, 0)));
    let is_of_orders = roles.iter().flatten().any(|it| it.names_jobs())
        && roles.iter().flatten().any(|it| it.is_fact());
    let corner = roles.first().copied().flatten();

    // The surest sign first.
    let signs = [
        (is_told_above, Rows::Jobs),
        (side.iter().any(has_flag), Rows::Machines),
        (has(Role::Time) || has_keys || mostly(&names, is_slot_label), Rows::Jobs),
        (mostly(&names, is_job_label), Rows::Machines),
        (is_due_row || side.iter().any(|it| is_due(it)), Rows::Machines),
        (has(Role::Due) || is_of_orders || mostly(&side, is_job_label), Rows::Jobs),
        (is_one_row && has(Role::Machine) || corner == Some(Role::Step), Rows::Machines),
        (mostly(&side, is_slot_label) || mostly(&side, |it| flags.is_machine(it)), Rows::Machines),
        (!above.is_empty() || !side.is_empty(), Rows::Jobs),
    ];
    first_case(signs)
}
