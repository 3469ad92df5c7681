//! Tables of transport and setup times, which refer to jobs and machines that are already known.

mod by_product;
mod groups;
mod reader;
mod setups;
mod transport;

use groups::Groups;
use reader::DelayTable;

use super::values::Values;
use crate::ReadOptions;
use crate::base::error::{ReadError, Result, quoted, some_of};
use crate::cells::Sheet;
use crate::detect::Table;
use crate::detect::blocks;
use crate::detect::flags::Flags;
use crate::draft::Draft;
use crate::draft::names::Names;
use crate::ledger::{self, Ledger};
use crate::values::number::is_number;
use crate::values::units;
use crate::words::{Delays, Heading};

/// Adds a table of the instance's own file. `false` if it is about something else.
pub(super) fn join(
    table: &Table,
    heading: Heading,
    draft: &mut Draft,
    options: &ReadOptions,
    ledger: &mut Ledger,
) -> Result<bool> {
    let file = if heading.kind == Delays::Transport { &options.transport } else { &options.setups };
    if file.is_some() {
        ledger
            .leave_out_table(table.region(), format!("--{} takes its place", heading.kind.name()));
        return Ok(true);
    }
    read(table, heading, draft, options, ledger)
}

/// Adds the file of `--transport` or `--setups`: its sheets that are named so, or else its only one.
pub(crate) fn join_file(
    sheets: &[Sheet],
    kind: Delays,
    draft: &mut Draft,
    options: &ReadOptions,
    ledger: &mut Ledger,
) -> Result<()> {
    match kind {
        Delays::Transport => draft.transport = None,
        Delays::Setups => (draft.setups, draft.with_setups) = (None, Vec::new()),
    }
    let mut was_used = false;
    for sheet in sheets {
        let named = Heading::of(&sheet.name).filter(|it| it.kind == kind);
        let Some(heading) = named.or((sheets.len() == 1).then(|| kind.into())) else {
            sheet.mark_explained(&sheet.area(1..=usize::MAX, 1..=usize::MAX));
            continue;
        };
        for block in blocks::cut(sheet, Some(heading), None, ledger) {
            let heading = Heading { is_vague: false, ..block.heading.unwrap_or(heading) };
            let table = Table::describe(block, Flags::for_any_table(options));
            match heading.kind == kind
                && read(&table, heading, draft, options, ledger)
                    .map_err(|it| it.within(sheet.place()))?
            {
                true => was_used = true,
                false => ledger::unused(&table, draft, options, ledger),
            }
        }
    }
    match sheets {
        _ if was_used => Ok(()),
        [_] => Err(ReadError::new(format!("the table of {} is empty", kind.name()))),
        _ => Err(ReadError::new(format!("no sheet is named {}", quoted(kind.name())))),
    }
}

fn read(
    table: &Table,
    heading: Heading,
    draft: &mut Draft,
    options: &ReadOptions,
    ledger: &mut Ledger,
) -> Result<bool> {
    let view = &table.view;
    let jobs = Names::new("job", draft.jobs.iter().map(|job| &job.name));
    let groups = (heading.kind == Delays::Setups).then(|| Groups::of(view, &jobs, draft)).flatten();
    let reader = DelayTable {
        view,
        header: &table.header,
        values: &Values::new(view, options, draft.unit, Vec::new()),
        machines: &Names::new(
            if groups.is_some() { "station" } else { "machine" },
            draft.machines.iter(),
        ),
        jobs: groups.as_ref().map_or(&jobs, |it| &it.names),
        top: table.header.top,
    };
    let mut cells = (0..view.len()).flat_map(|row| view.filled(row));
    let is_name = |cell| reader.jobs.named(cell).or(reader.machines.named(cell)).is_some();
    // A sheet named `Setup` may hold the workbook's own settings, and `Travel` its expenses.
    let may_be_other = heading.is_vague || !table.block.is_alone;
    let is_other = may_be_other && !cells.clone().all(is_number) && !cells.any(is_name);
    if is_other || !(0..view.len()).any(|row| view.has_values(row)) {
        return Ok(false);
    }
    if groups.is_none() {
        units::agree(heading.unit, draft.unit).map_err(ReadError::new)?;
        reader.check_units(draft.unit)?;
    }

    ledger::open(table, heading.kind.name().into(), None, ledger);
    let source = table.region().place();
    match heading.kind {
        Delays::Transport if draft.transport.is_some() => {
            return Err(view.row_error(reader.top, "the transport is in another table too"));
        }
        Delays::Transport => {
            let comes_back = draft.jobs.iter().any(|job| job.times.len() > draft.machines.len());
            draft.transport = Some(reader.transport(comes_back, ledger)?);
            ledger.note(format!("transport from {source}"));
        }
        Delays::Setups => {
            // By name alone: `Setups (2)` is a copy, and not for machine 2.
            let find =
                |name| reader.machines.named(name).ok_or_else(|| reader.machines.unknown(name));
            let only = heading.machine.map(find).transpose()?;
            let covered = match &groups {
                Some(groups) => by_product::read(table, reader, only, heading.unit, ledger)?
                    .spread(groups, table, draft, ledger)?,
                None => reader.setups(only, draft.setups_mut()?)?,
            };
            let by = groups.as_ref().map_or(String::new(), |it| format!(" by {}", it.label));
            ledger.note(format!("setups{by} on {} from {source}", enter_setups(covered, draft)?));
        }
    }
    ledger::columns(table, Vec::new(), ledger);
    Ok(true)
}

/// Gives the machines that have got setups, in words.
fn enter_setups(covered: Vec<usize>, draft: &mut Draft) -> Result<String> {
    if let Some(&twice) = covered.iter().find(|machine| draft.with_setups.contains(machine)) {
        let machine = quoted(&draft.machines[twice]);
        return Err(ReadError::new(format!("the setups on {machine} are in another table too")));
    }
    draft.with_setups.extend(&covered);
    Ok(match covered.len() {
        0 => "no machine".into(),
        count if count == draft.machines.len() => "every machine".into(),
        _ => some_of(covered.into_iter().map(|machine| &draft.machines[machine])),
    })
}
