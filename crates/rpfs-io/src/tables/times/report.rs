//! What the ledger is told of a table of times.

use super::reader::TimesReader;
use super::rows::RowKind;
use crate::base::some_of;
use crate::detect::Table;
use crate::draft::{Draft, SKIPPED};
use crate::tables::{Uses, open_table, report_remark};
use crate::words::level_named;

/// Of a wider table, the account lists no more columns of times than these.
const MOST_COLUMNS: usize = 2000;

impl TimesReader<'_> {
    /// Enters what each column and each of the `others`, which are the rows of no data, was for.
    pub(super) fn report(&self, draft: &Draft, others: &[(usize, RowKind)]) {
        let (Table { view, columns, .. }, ledger) = (self.table, self.table.ledger());
        let by_level = self.seen.levels.keys.len() > 1 && self.slots[0].level.is_none();
        let each = match (columns.machine, self.slots) {
            (Some(_), [_]) => "operation",
            (Some(_), _) => "job and machine",
            (None, _) if by_level => "job and level",
            (None, _) => "job",
        };
        let layout = format!("a {} per {each}", if view.is_transposed { "column" } else { "row" });
        open_table(self.table, &format!("times, {layout}"), Some(draft));
        ledger.describe(layout);
        ledger.note(format!("machines {}", some_of(&draft.machines)));

        let mut uses = Uses::default();
        uses.add(columns.job, "job").add(columns.level, "level").add(columns.machine, "machine");
        let has_skips = || draft.jobs.iter().any(|it| it.times.contains(&SKIPPED));
        let is_folded = !self.seen.route_across.is_empty() && has_skips();
        for slot in self.slots.iter().take(MOST_COLUMNS) {
            let is_named = !slot.machine.is_empty() && slot.part.is_none();
            let on = if is_named { format!(" on {}", slot.machine) } else { String::new() };
            let level = slot.level.filter(|_| !is_folded).map(|it| format!(", level {it}"));
            uses.add(columns.is_in_pairs.then(|| slot.column - 1), "machine");
            uses.add([slot.column], format!("times{on}{}", level.unwrap_or_default()));
        }
        uses.0.extend(self.facts.report().0);
        uses.report(self.table);
        for &(row, kind) in others {
            match kind {
                RowKind::Total => ledger.leave_out(view.row_region(row), "a total"),
                RowKind::Copies => ledger.take(&view.row_region(row), "numbers of machines"),
                RowKind::HeaderAgain => ledger.set_aside(view.row_region(row), "the header again"),
                _ => report_remark(view, row),
            }
        }
        self.warn_of_repeats(others);
    }

    /// The same jobs under the same header again are the next level only if a title says so.
    fn warn_of_repeats(&self, others: &[(usize, RowKind)]) {
        let Table { view, columns, .. } = self.table;
        let Some(job) = columns.job.filter(|_| self.has_levels_by_repeats()) else { return };
        let headers = others.iter().filter(|it| it.1 == RowKind::HeaderAgain).map(|it| it.0);
        let starts_over =
            |row: &usize| self.seen.names.keys.first() == Some(&view.get(row + 1, job));
        let title = |row: usize| level_named(&view.filled(row - 1).collect::<Vec<_>>().join(" "));
        let mut restarts = headers.filter(starts_over).zip(2..);
        if let Some((row, level)) = restarts.find(|&(row, level)| title(row) != Some(level)) {
            let rest = view.region(row..view.len(), 0..columns.all.len(), view.row_place(row));
            let remedy = format!("if it is another table, leave it out with {}", rest.flag());
            let text = format!("the jobs come again, which is taken for level {level}; {remedy}");
            view.ledger.warn(&rest, text);
        }
    }
}
