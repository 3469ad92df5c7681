//! Tables of setup times: from job to job, or from product to product.

pub(crate) mod by_family;
mod by_job;
mod by_product;
mod groups;

use super::{DelayTable, Output, Style, TableKind, output};
use crate::base::{Result, bail, quoted, some_of};
use crate::cells::Value;
use crate::draft::Draft;
use crate::words::Heading;
pub(super) use groups::Groups;

pub(super) const KIND: TableKind = TableKind {
    write,
    template: TEMPLATE,
    labels: &["Station", "From", "To", "Minutes"],
    ..TableKind::new("Setups", &[], |_| false)
};

const TEMPLATE: &str = "\
# Optional. The time that a station needs between the product in the row and the next one in the column. Other stations need none.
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
        let names = [style.machine(machine), style.job(from)].map(Value::Text);
        names.into_iter().chain(times).collect()
    };
    let header =
        ["machine".into(), "from".into()].into_iter().chain((0..jobs).map(|it| style.job(it)));
    let machines = if instance.has_setups() { instance.machines() } else { 0 };
    output(header, (0..machines * jobs).map(row))
}

/// `groups` are what the setups go by, unless that is the job.
pub(super) fn read(
    delays: DelayTable,
    heading: Heading,
    groups: Option<&Groups>,
    draft: &mut Draft,
) -> Result<()> {
    let DelayTable { table, machines, .. } = delays;
    // By name alone: `Setups (2)` is a copy, and not for machine 2.
    let find = |name| machines.named(name).ok_or_else(|| machines.unknown(name));
    let only = heading.machine.map(find).transpose()?;
    let covered = match groups {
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
    draft.grouped_by.extend(groups.map(|it| it.label.clone()));
    let by = groups.map_or(String::new(), |it| format!(" by {}", it.label));
    table.ledger().note(format!("setups{by} on {on} from {}", table.region().place()));
    Ok(())
}
