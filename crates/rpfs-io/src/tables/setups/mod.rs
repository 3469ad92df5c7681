//! Tables of setup times: from job to job, or from product to product.

mod by_job;
mod by_product;
mod groups;

use super::{DelayTable, Output, Style, TableKind, Uses, Values, output};
use crate::base::{ReadOptions, Result, bail, quoted, some_of};
use crate::cells::Value;
use crate::detect::Table;
use crate::draft::{Draft, Names};
use crate::words::Heading;
use groups::Groups;

pub(super) const KIND: TableKind =
    TableKind { write, template: TEMPLATE, ..TableKind::new("Setups", &[], |_| false) };

const TEMPLATE: &str = "\
# The time that a station needs between the product in the row and the next one in the column. Other stations need none.
Station,From,Two-layer,Four-layer,Flex
Expose,Two-layer,0,10,20
Expose,Four-layer,10,0,20
Expose,Flex,15,15,0";

/// A matrix for each machine.
fn write(style: Style<'_>) -> Output<'_> {
    let (instance, jobs) = (style.instance, style.instance.jobs());
    let row = move |index| {
        let (machine, from) = (index / jobs, index % jobs);
        let times = (0..jobs).map(|to| style.time(instance.setup(machine, from, to)));
        [style.machine(machine), style.job(from)]
            .map(Value::Text)
            .into_iter()
            .chain(times)
            .collect()
    };
    let header =
        ["machine".into(), "from".into()].into_iter().chain((0..jobs).map(|it| style.job(it)));
    let machines = if instance.has_setups() { instance.machines() } else { 0 };
    output(header, (0..machines * jobs).map(row))
}

/// `false` if the table is about something else.
pub(crate) fn read(
    table: &Table,
    heading: Heading,
    draft: &mut Draft,
    options: &ReadOptions,
) -> Result<bool> {
    let (jobs, values) = (draft.job_names(), Values::new(table, options, draft.unit));
    let groups = Groups::of(&table.view, &jobs, draft);
    let machines =
        Names::new(if groups.is_some() { "station" } else { "machine" }, &draft.machines);
    let delays =
        DelayTable::new(table, &values, &machines, groups.as_ref().map_or(&jobs, |it| &it.names));
    // Setups by product are converted to the jobs' unit.
    if !delays.open(heading, draft.unit.filter(|_| groups.is_none()))? {
        return Ok(false);
    }
    // By name alone: `Setups (2)` is a copy, and not for machine 2.
    let find = |name| machines.named(name).ok_or_else(|| machines.unknown(name));
    let only = heading.machine.map(find).transpose()?;
    let covered = match &groups {
        Some(groups) => {
            by_product::read(delays, only, heading.unit)?.spread(groups, table, draft)?
        }
        None => by_job::read(delays, only, draft.setups_mut()?)?,
    };
    if let Some(&twice) = covered.iter().find(|machine| draft.with_setups.contains(machine)) {
        bail!("the setups on {} are in another table too", quoted(&draft.machines[twice]));
    }
    draft.with_setups.extend(&covered);
    let on = match covered.len() {
        0 => "no machine".into(),
        count if count == draft.machines.len() => "every machine".into(),
        _ => some_of(covered.into_iter().map(|machine| &draft.machines[machine])),
    };
    let by = groups.as_ref().map_or(String::new(), |it| format!(" by {}", it.label));
    table.ledger().note(format!("setups{by} on {on} from {}", table.region().place()));
    Uses::default().report(table);
    Ok(true)
}
