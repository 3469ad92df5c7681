//! Instances as JSON.

mod node;

use rpfs_core::{Size, limits};

use crate::ReadOptions;
use crate::draft::{Draft, DraftJob, choice_note, numbered_machines, pick};
use crate::error::{Result, newer_version, quoted};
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

/// Reads an instance, or one out of a list of them.
pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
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
    if all.len() > 1 || options.instance.is_some() {
        for (node, number) in all.iter().zip(1..) {
            let name = node.entries()?.into_iter().find(|(key, _)| key == "name");
            names.push(name.map_or(Ok(number.to_string()), |(_, name)| name.text())?);
        }
    }
    let asked = pick(options.instance.as_deref(), &names)?;
    let mut draft = instance(all[asked.unwrap_or(0)])?;
    draft.notes.insert(0, "JSON".into());
    draft.was_picked = asked.is_some();
    draft.notes.extend(choice_note("instance", asked.unwrap_or(0), &names, asked.is_some()));
    Ok(draft)
}

fn instance(node: Node) -> Result<Draft> {
    let entries = node.entries()?;
    // First, because a newer version's keys would be unknown.
    if let Some((_, version)) =
        entries.iter().find(|(key, value)| key == "version" && !value.is_null())
    {
        check_version(*version)?;
    }
    let [_, name, machines, jobs, transport, setups] = Node::known(entries, INSTANCE_KEYS)?;
    let jobs = jobs.ok_or_else(|| node.error("the key \"jobs\" is missing"))?;
    let (jobs, size) = read_jobs(jobs)?;
    let count = size.machines();

    let names = |node: Node| node.exactly(count, "machine")?.into_iter().map(Node::text).collect();
    let machines: Result<_> = machines.map_or(Ok(numbered_machines(count)), names);
    let transport = transport.map(|node| amounts(node, count, "machine"));
    let setups = setups.map(|node| read_setups(node, size));
    Ok(Draft {
        name: name.map(Node::text).transpose()?,
        jobs,
        machines: machines.map_err(|it| it.within("machines"))?,
        transport: transport.transpose().map_err(|it| it.within("transport"))?,
        setups: setups.transpose().map_err(|it| it.within("setups"))?,
        ..Draft::default()
    })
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

fn read_jobs(list: Node) -> Result<(Vec<DraftJob>, Size)> {
    let nodes = list.list("jobs", limits::JOBS)?;
    let mut size = None;
    let mut jobs = Vec::with_capacity(nodes.len());
    for (index, &node) in nodes.iter().enumerate() {
        let mut job = DraftJob::numbered(index);
        read_job(node, &mut job, nodes.len(), &mut size)
            .map_err(|error| error.within(format!("job {}", quoted(&job.name))))?;
        jobs.push(job);
    }
    Ok((jobs, size.ok_or_else(|| list.error("an instance needs at least one job"))?))
}

/// The first job sets `size`, so a size past a limit is refused before the rest is read.
fn read_job(node: Node, job: &mut DraftJob, jobs: usize, size: &mut Option<Size>) -> Result<()> {
    let [name, times, due, release, weight] = Node::known(node.entries()?, JOB_KEYS)?;
    if let Some(name) = name {
        job.name = name.text()?;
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
    for (level, number) in times.exactly(size.levels(), "level")?.into_iter().zip(1..) {
        let times = amounts(level, size.machines(), "machine");
        job.times.extend(times.map_err(|error| error.within(format!("level {number}")))?);
    }
    job.due = due.map(Node::number).transpose().map_err(|it| it.within("due"))?;
    job.release = release.map(Node::amount).transpose().map_err(|it| it.within("release"))?;
    job.weight = weight.map(Node::amount).transpose().map_err(|it| it.within("weight"))?;
    Ok(())
}

fn amounts(node: Node, count: usize, each: &str) -> Result<Vec<i64>> {
    let items = node.exactly(count, each)?.into_iter().zip(1..);
    items
        .map(|(item, number)| item.amount().map_err(|it| it.within(format!("{each} {number}"))))
        .collect()
}
