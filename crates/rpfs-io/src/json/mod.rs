//! Instances as JSON.

mod node;
mod plant;
mod shop;

use rpfs_core::{Decimal, Instance, InstanceBuilder, Job, Size, limits};
use rpfs_plant::Plant;

use crate::base::{
    ReadError, ReadOptions, Result, Within, choice_note, newer_version, pick, quoted,
};
use crate::values::{decimal, decimals};
use node::Node;
pub(crate) use plant::calendar as plant_calendar;

/// The newest version of the format for a shop.
const VERSION: i64 = 2;

/// What JSON may state.
pub(crate) enum Stated {
    Shop(Box<Instance>),
    Plant(Box<Plant>),
}

const INSTANCE_KEYS: [&str; 12] = [
    "version",
    "name",
    "machines",
    "jobs",
    "transport",
    "setups",
    "copies",
    "shifts",
    "down",
    "interleave",
    "start",
    "unit",
];
/// How many of those keys version 1 has.
const KEYS_OF_VERSION_1: usize = 6;
const JOB_KEYS: [&str; 5] = ["name", "times", "due", "release", "weight"];

/// Whether the text begins as JSON does, and not as a title such as `[Plan]`.
pub(crate) fn is_json(text: &str) -> bool {
    let mut signs = text.chars().filter(|it| !it.is_whitespace());
    matches!((signs.next(), signs.next()), (Some('{'), _) | (Some('['), Some('{' | '[' | ']')))
}

/// Reads an instance, or the `wanted` one out of a list of them, and notes on how it was read.
pub(crate) fn read(
    text: &str,
    default_name: &str,
    options: &ReadOptions,
) -> Result<(Stated, Vec<String>)> {
    let (root, wanted) = (Node::root(text), options.instance.as_deref());
    let is_list = text.trim_start().starts_with('[');
    let all = if is_list { root.list("instances", 100_000)? } else { vec![root] };
    if all.is_empty() {
        return Err(root.error("the list of instances is empty"));
    }
    let mut names = Vec::new();
    if all.len() > 1 || wanted.is_some() {
        for (node, number) in all.iter().zip(1..) {
            let name = node.entries()?.into_iter().find(|(key, _)| key == "name");
            names.push(name.map_or(Ok(number.to_string()), |(_, name)| name.text())?);
        }
    }
    let asked = pick(wanted, &names)?;
    let index = asked.unwrap_or(0);
    let choice = choice_note("instance", index, &names, asked.is_some());
    let (node, entries) = (all[index], all[index].entries()?);
    // First, because a newer version's keys would be unknown.
    let version = entries.iter().find(|(key, value)| key == "version" && !value.is_null());
    let stated = version.map(|&(_, node)| read_version(node)).transpose()?;
    let read = if stated.map_or_else(|| plant::has_routes(node.raw()), |it| it == plant::VERSION) {
        Stated::Plant(plant::read(text, node.raw(), default_name, options)?.into())
    } else {
        Stated::Shop(instance(node, entries, stated, default_name)?.into())
    };
    Ok((read, vec!["JSON".into(), choice]))
}

/// serde's fault with its place. `before` is the text in front of that which was parsed.
pub(crate) fn located(error: &serde_json::Error, before: &str) -> ReadError {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line").map_or(message.as_str(), |(cause, _)| cause);
    let indent = if error.line() == 1 { before.rsplit('\n').next().map_or(0, str::len) } else { 0 };
    let (line, column) = (before.matches('\n').count() + error.line(), indent + error.column());
    ReadError::at(format!("line {line}, column {column}"), cause)
}

/// `stated` is its version.
fn instance<'a>(
    node: Node<'a>,
    entries: Vec<(String, Node<'a>)>,
    stated: Option<i64>,
    default_name: &str,
) -> Result<Instance> {
    let is_new = |key: &str| INSTANCE_KEYS[KEYS_OF_VERSION_1..].contains(&key);
    let version = match entries.iter().find(|(key, _)| is_new(key)) {
        Some((key, value)) if stated == Some(1) => {
            return Err(value.error(past_version_1(&format!("the key {}", quoted(key)))));
        }
        Some(_) => Some(VERSION),
        None => stated,
    };
    let [_, name, machines, jobs, transport, setups, copies, shifts, down, interleave, start, unit] =
        Node::known(entries, INSTANCE_KEYS)?;
    let name = name.map_or(Ok(default_name.into()), Node::text)?;
    let jobs = node.required(jobs, "jobs")?;
    let named = machines.and_then(|node| node.list("machines", limits::MACHINES).ok());
    let named = named.map(|names| names.len()).filter(|&count| count > 0);
    let (mut builder, size) = add_jobs(Instance::builder(name), jobs, version, named)?;
    let count = size.machines();

    if let Some(node) = machines {
        let names = node.exactly(count, "machine");
        let names = names.and_then(|it| it.into_iter().map(Node::text).collect::<Result<Vec<_>>>());
        builder = builder.machines(names.within("machines")?);
    }
    if let Some(node) = transport {
        let delays = node.read_each(count, "machine", Node::amount).within("transport")?;
        builder = builder.transport(decimals(&delays));
    }
    if let Some(node) = setups {
        builder = add_setups(builder, node, size).within("setups")?;
    }
    if let Some(node) = copies {
        builder = builder.copies(node.read_each(count, "machine", Node::count).within("copies")?);
    }
    if let Some(node) = interleave {
        builder = builder.interleave(node.flag().within("interleave")?);
    }
    builder = shop::shifts(shifts)?.into_iter().fold(builder, InstanceBuilder::shifts);
    builder = shop::down(down)?.into_iter().fold(builder, InstanceBuilder::down);
    builder.calendar(shop::calendar(start, unit)?).build().map_err(ReadError::new)
}

fn read_version(node: Node) -> Result<i64> {
    match node.number()? {
        found if found > plant::VERSION * 1000 => {
            Err(node.error(newer_version(found as f64 / 1e3, plant::VERSION)))
        }
        found if found > 0 && found % 1000 == 0 => Ok(found / 1000),
        _ => Err(node.error("the format version is a whole number from 1")),
    }
}

fn past_version_1(what: &str) -> String {
    format!("{what} needs format version 2; if it is meant, write \"version\": 2")
}

/// Matrices by job, or an object with each job's family and matrices by family.
fn add_setups(builder: InstanceBuilder, node: Node, size: Size) -> Result<InstanceBuilder> {
    fn matrices(
        times: &[i64],
        side: usize,
    ) -> impl Iterator<Item = impl Iterator<Item = impl Iterator<Item = Decimal>>> {
        times.chunks(side * side).map(move |it| it.chunks(side).map(decimals))
    }
    if !node.raw().starts_with('{') {
        return Ok(builder.setups(matrices(&read_setups(node, size, "job")?, size.jobs())));
    }
    let [families, times] = Node::known(node.entries()?, ["families", "times"])?;
    let from_0 = |node: Node| match node.count()? {
        family @ 1..=limits::JOBS => Ok(family - 1),
        _ => Err(node.error(format!("a family is a number from 1 to {}", limits::JOBS))),
    };
    let families = node.required(families, "families")?.read_each(size.jobs(), "job", from_0);
    let families = families.within("families")?;
    let side = families.iter().max().map_or(1, |last| last + 1);
    let size = Size::new(side, size.machines(), 1).map_err(|error| node.error(error))?;
    let times = read_setups(node.required(times, "times")?, size, "family").within("times")?;
    Ok(builder.setups_by_family(families, matrices(&times, side)))
}

fn read_setups(node: Node, size: Size, each: &str) -> Result<Vec<i64>> {
    let count = size.setups().map_err(|error| node.error(error))?;
    let mut setups = Vec::with_capacity(count.min(1 << 20));
    for matrix in node.exactly(size.machines(), "machine")? {
        for row in matrix.exactly(size.jobs(), each)? {
            setups.extend(row.read_each(size.jobs(), each, Node::amount)?);
        }
    }
    Ok(setups)
}

fn add_jobs(
    mut builder: InstanceBuilder,
    list: Node,
    version: Option<i64>,
    named: Option<usize>,
) -> Result<(InstanceBuilder, Size)> {
    let nodes = list.list("jobs", limits::JOBS)?;
    let mut shape = Shape { version, jobs: nodes.len(), named, size: None };
    // Where nothing else is of version 2, a job with other levels is more likely a mistake.
    let mut uneven = None;
    for (&node, number) in nodes.iter().zip(1..) {
        let (mut name, before) = (format!("J{number}"), shape.size.map(Size::levels));
        let place = |name: &str| format!("job {}", quoted(name));
        let (job, levels) =
            read_job(node, &mut name, &mut shape).map_err(|error| error.within(place(&name)))?;
        if let Some(expected) = before.filter(|&it| it != levels && uneven.is_none()) {
            let hint = past_version_1("another number of levels");
            let cause = format!("expected {expected} entries, one per level, but found {levels}");
            uneven = Some(node.error(format!("{cause}; {hint}")).within(place(&name)));
        }
        builder = builder.job(job.name(name));
    }
    if let Some(error) = uneven.filter(|_| shape.version != Some(VERSION)) {
        return Err(error);
    }
    Ok((builder, shape.size.ok_or_else(|| list.error("an instance needs at least one job"))?))
}

/// What the jobs so far say of the times of the next.
struct Shape {
    /// As the file states it, or as what it uses shows.
    version: Option<i64>,
    jobs: usize,
    /// The number of machines, if the file names them.
    named: Option<usize>,
    size: Option<Size>,
}

impl Shape {
    /// By level, then machine. A size past a limit is refused before its times are read.
    fn times(&mut self, node: Node) -> Result<Vec<Vec<Option<Decimal>>>> {
        let levels = node.list("levels", limits::LEVELS)?;
        let (machines, most) = match (self.size, levels.first()) {
            (Some(size), Some(_)) => (size.machines(), size.levels()),
            (None, Some(first)) => {
                let own = first.list("machines", limits::MACHINES)?.len();
                (self.named.unwrap_or(own), levels.len())
            }
            (_, None) => return Err(node.error("a job needs at least one level")),
        };
        let size = Size::new(self.jobs, machines, most.max(levels.len()));
        self.size = Some(size.map_err(|it| node.error(it))?);
        let level = |(level, number)| {
            self.level(level, machines).map_err(|it| it.within(format!("level {number}")))
        };
        levels.into_iter().zip(1..).map(level).collect()
    }

    fn level(&mut self, node: Node, machines: usize) -> Result<Vec<Option<Decimal>>> {
        let times = node.read_each(machines, "machine", |item| match item.is_null() {
            true if self.version == Some(1) => {
                Err(item.error(past_version_1("null, which skips a machine,")))
            }
            true => Ok(None),
            false => Ok(Some(decimal(item.amount()?))),
        })?;
        if times.iter().all(Option::is_none) {
            return Err(
                node.error("it has no time, as it skips every machine; leave the level out")
            );
        }
        if times.contains(&None) {
            self.version = Some(VERSION);
        }
        Ok(times)
    }
}

/// The job, and its number of levels.
fn read_job(node: Node, name: &mut String, shape: &mut Shape) -> Result<(Job, usize)> {
    let [own_name, times, due, release, weight] = Node::known(node.entries()?, JOB_KEYS)?;
    if let Some(own_name) = own_name {
        *name = own_name.text()?;
    }
    let times = shape.times(node.required(times, "times")?)?;
    let (levels, mut job) = (times.len(), Job::skipping(times));
    if let Some(due) = due {
        job = job.due(decimal(due.number().within("due")?));
    }
    if let Some(release) = release {
        job = job.release(decimal(release.amount().within("release")?));
    }
    if let Some(weight) = weight {
        job = job.weight(decimal(weight.amount().within("weight")?));
    }
    Ok((job, levels))
}
