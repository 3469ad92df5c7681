//! Instances as JSON.

mod node;

use rpfs_core::{Decimal, Instance, InstanceBuilder, Job, Size, limits};

use crate::choice::{choice_note, pick};
use crate::error::{ReadError, Result, newer_version, quoted};
use node::Node;

/// The newest version of the format, which is the one written.
pub(crate) const VERSION: i64 = 1;

const INSTANCE_KEYS: [&str; 6] = ["version", "name", "machines", "jobs", "transport", "setups"];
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
    wanted: Option<&str>,
) -> Result<(Instance, Vec<String>)> {
    let root = Node::root(text);
    let all = if text.trim_start().starts_with('[') {
        root.list("instances", 100_000)?
    } else {
        vec![root]
    };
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
    Ok((instance(all[index], default_name)?, ["JSON".into()].into_iter().chain(choice).collect()))
}

fn instance(node: Node, default_name: &str) -> Result<Instance> {
    let entries = node.entries()?;
    // First, because a newer version's keys would be unknown.
    if let Some((_, version)) =
        entries.iter().find(|(key, value)| key == "version" && !value.is_null())
    {
        check_version(*version)?;
    }
    let [_, name, machines, jobs, transport, setups] = Node::known(entries, INSTANCE_KEYS)?;
    let name = name.map_or(Ok(default_name.into()), Node::text)?;
    let jobs = jobs.ok_or_else(|| node.error("the key \"jobs\" is missing"))?;
    let (mut builder, size) = add_jobs(Instance::builder(name), jobs)?;
    let count = size.machines();

    if let Some(node) = machines {
        let names = node.exactly(count, "machine");
        let names = names.and_then(|it| it.into_iter().map(Node::text).collect::<Result<Vec<_>>>());
        builder = builder.machines(names.map_err(|it| it.within("machines"))?);
    }
    if let Some(node) = transport {
        let delays = amounts(node, count, "machine").map_err(|it| it.within("transport"))?;
        builder = builder.transport(decimals(&delays));
    }
    if let Some(node) = setups {
        let setups = read_setups(node, size).map_err(|it| it.within("setups"))?;
        let matrices = setups.chunks(size.jobs() * size.jobs());
        builder = builder.setups(matrices.map(|it| it.chunks(size.jobs()).map(decimals)));
    }
    builder.build().map_err(ReadError::new)
}

fn check_version(node: Node) -> Result<()> {
    match node.number()? {
        found if found > VERSION * 1000 => {
            Err(node.error(newer_version(found as f64 / 1e3, VERSION)))
        }
        1000 => Ok(()),
        _ => Err(node.error("the format version is a whole number from 1")),
    }
}

fn read_setups(node: Node, size: Size) -> Result<Vec<i64>> {
    let count = size.setups().map_err(|error| node.error(error))?;
    let mut setups = Vec::with_capacity(count.min(1 << 20));
    for matrix in node.exactly(size.machines(), "machine")? {
        for row in matrix.exactly(size.jobs(), "job")? {
            setups.extend(amounts(row, size.jobs(), "job")?);
        }
    }
    Ok(setups)
}

fn add_jobs(mut builder: InstanceBuilder, list: Node) -> Result<(InstanceBuilder, Size)> {
    let nodes = list.list("jobs", limits::JOBS)?;
    let mut size = None;
    for (&node, number) in nodes.iter().zip(1..) {
        let mut name = format!("J{number}");
        let job = read_job(node, &mut name, nodes.len(), &mut size)
            .map_err(|error| error.within(format!("job {}", quoted(&name))))?;
        builder = builder.job(job.name(name));
    }
    Ok((builder, size.ok_or_else(|| list.error("an instance needs at least one job"))?))
}

/// The first job sets `size`, so a size past a limit is refused before the rest is read.
fn read_job(node: Node, name: &mut String, jobs: usize, size: &mut Option<Size>) -> Result<Job> {
    let [own_name, times, due, release, weight] = Node::known(node.entries()?, JOB_KEYS)?;
    if let Some(own_name) = own_name {
        *name = own_name.text()?;
    }
    let times = times.ok_or_else(|| node.error("the key \"times\" is missing"))?;
    let size = match *size {
        Some(size) => size,
        None => {
            let levels = times.list("levels", limits::LEVELS)?;
            let first = levels.first().map(|level| level.list("machines", limits::MACHINES));
            let machines = first.transpose()?.map_or(0, |times| times.len());
            *size.insert(Size::new(jobs, machines, levels.len()).map_err(|it| times.error(it))?)
        }
    };
    let mut levels = Vec::with_capacity(size.levels());
    for (level, number) in times.exactly(size.levels(), "level")?.into_iter().zip(1..) {
        let times = amounts(level, size.machines(), "machine");
        levels.push(times.map_err(|error| error.within(format!("level {number}")))?);
    }
    let mut job = Job::new(levels.iter().map(|level| decimals(level)));
    if let Some(due) = due {
        job = job.due(decimal(due.number().map_err(|it| it.within("due"))?));
    }
    if let Some(release) = release {
        job = job.release(decimal(release.amount().map_err(|it| it.within("release"))?));
    }
    if let Some(weight) = weight {
        job = job.weight(decimal(weight.amount().map_err(|it| it.within("weight"))?));
    }
    Ok(job)
}

fn decimal(thousandths: i64) -> Decimal {
    Decimal::new(thousandths.into(), 3)
}

fn decimals(thousandths: &[i64]) -> impl Iterator<Item = Decimal> {
    thousandths.iter().copied().map(decimal)
}

fn amounts(node: Node, count: usize, each: &str) -> Result<Vec<i64>> {
    let items = node.exactly(count, each)?.into_iter().zip(1..);
    items
        .map(|(item, number)| item.amount().map_err(|it| it.within(format!("{each} {number}"))))
        .collect()
}
