//! The keys of version 2. The builder checks what they mean together.

use rpfs_core::{Calendar, DateTime, Decimal, Down, Shifts, limits};

use super::node::Node;
use crate::base::{Result, Within};
use crate::values::{decimal, parse_start};
use crate::words::parse_unit;

pub(super) fn shifts(list: Option<Node>) -> Result<Vec<Shifts>> {
    let mut intervals = 0;
    entries(list, "shifts", limits::MACHINES + 1, |node| {
        let keys = ["machine", "period", "open"];
        let [machine, period, open] = Node::known(node.entries()?, keys)?;
        let period = time(node, period, "period")?;
        let open = node.required(open, "open")?.list("intervals", limits::INTERVALS)?;
        intervals += open.len();
        if intervals > limits::INTERVALS {
            let limit = limits::INTERVALS;
            return Err(node.error(format!("the shifts are past the limit of {limit} intervals")));
        }
        let open = open.into_iter().map(interval).collect::<Result<Vec<_>>>();
        let shifts = Shifts::new(period, open.within("open")?);
        Ok(name(machine)?.into_iter().fold(shifts, Shifts::on))
    })
}

pub(super) fn down(list: Option<Node>) -> Result<Vec<Down>> {
    entries(list, "down", limits::INTERVALS, |node| {
        let keys = ["machine", "copy", "from", "to"];
        let [machine, copy, from, to] = Node::known(node.entries()?, keys)?;
        let down = Down::new(time(node, from, "from")?, time(node, to, "to")?);
        match (name(machine)?, copy) {
            (None, None) => Ok(down),
            (None, Some(copy)) => Err(copy.error("a \"copy\" needs its \"machine\"")),
            (Some(machine), None) => Ok(down.on(machine)),
            (Some(machine), Some(copy)) => {
                Ok(down.on_copy(machine, copy.count().within("copy")? - 1))
            }
        }
    })
}

pub(super) fn calendar(start: Option<Node>, unit: Option<Node>) -> Result<Calendar> {
    let read_unit = |node: Node| parse_unit(&node.text()?).map_err(|it| node.error(it));
    Ok(Calendar {
        start: start.map(date).transpose().within("start")?,
        unit: unit.map(read_unit).transpose().within("unit")?,
    })
}

fn date(node: Node) -> Result<DateTime> {
    parse_start(&node.text()?, None)
        .map_err(|_| node.unexpected("a date as \"2027-01-04T08:00:00\""))
}

fn entries<T>(
    list: Option<Node>,
    key: &str,
    limit: usize,
    mut read: impl FnMut(Node) -> Result<T>,
) -> Result<Vec<T>> {
    let nodes = list.map(|it| it.list("entries", limit)).transpose().within(key)?;
    let entry =
        |(node, number)| read(node).map_err(|it| it.within(format!("{key}, entry {number}")));
    nodes.into_iter().flatten().zip(1..).map(entry).collect()
}

fn time<'a>(object: Node<'a>, value: Option<Node<'a>>, key: &str) -> Result<Decimal> {
    object.required(value, key)?.number().map(decimal).within(key)
}

fn name(machine: Option<Node>) -> Result<Option<String>> {
    machine.map(Node::text).transpose().within("machine")
}

fn interval(node: Node) -> Result<(Decimal, Decimal)> {
    match node.list("ends", 2).as_deref() {
        Ok(&[from, to]) => Ok((decimal(from.number()?), decimal(to.number()?))),
        _ => Err(node.unexpected("an interval as [from, to]")),
    }
}
