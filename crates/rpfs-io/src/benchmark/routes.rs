//! Benchmark files in which jobs overtake: job shops, flexible job shops and hybrid flow shops.
//!
//! They are tried only for a text that is no flow shop, so they cannot change how one is read.

use std::collections::HashSet;

use rpfs_core::{Decimal, limits, thousandths};

use crate::base::{ReadError, Result, choice_note, fault, first_lines, pick, quoted};

/// The most machines in a stage. A first row with a larger number is one of times.
const MOST_IN_A_STAGE: usize = 20;

/// By job, then step: each machine from 0 that can do it, with its time in thousandths.
type Jobs = Vec<Vec<Vec<(usize, i64)>>>;

/// An instance of such a file.
pub(crate) struct Routes {
    pub(crate) name: Option<String>,
    pub(crate) machines: usize,
    /// In a hybrid flow shop a machine is a stage, and these are its copies.
    pub(crate) copies: Option<Vec<usize>>,
    pub(crate) jobs: Jobs,
    /// The layout, and which of several instances this is.
    pub(crate) notes: Vec<String>,
}

struct Line<'a> {
    number: usize,
    words: Vec<&'a str>,
}

/// The numbers of one instance, its size first.
struct Block<'a> {
    name: Option<&'a str>,
    lines: Vec<Line<'a>>,
}

/// The rows after a size.
struct Body<'a> {
    jobs: usize,
    machines: usize,
    size: &'a Line<'a>,
    rows: &'a [Line<'a>],
}

/// The jobs, and the copies of a hybrid flow shop.
type Found = (Jobs, Option<Vec<usize>>);
/// Gives `None` if the rows are not in its layout.
type Layout = fn(&Body) -> Option<Result<Found>>;

/// The first that fits is taken.
const LAYOUTS: [(Layout, &str); 4] = [
    (hybrid, "a hybrid flow shop: the machines of each stage, and a row of times per job"),
    (taillard, "a job shop in Taillard's layout: a row of times per job, and then one of machines"),
    (fjsplib, "a flexible job shop in FJSPLIB's layout"),
    (pairs, "a job shop: a row per job in pairs of machine and time"),
];

fn is_number(word: &str) -> bool {
    word.trim_start_matches('-').starts_with(|it: char| it.is_ascii_digit())
}

/// Whether a file's first lines have one that could be a size.
pub(crate) fn may_have_routes(bytes: &[u8]) -> bool {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1 << 14)])
        .replace(['\0', '\u{feff}', '\u{fffd}'], "");
    let is_size = |line: &str| {
        line.split_whitespace().all(|it| it.parse::<f32>().is_ok()) && !line.trim().is_empty()
    };
    first_lines(&head, 300, 1 << 14).lines().any(is_size)
}

/// Reads the instance that is `wanted`, or gives `None` if the text has none in these layouts.
pub(crate) fn read_routes(text: &str, wanted: Option<&str>) -> Option<Result<Routes>> {
    let (all, mut blocks) = (blocks(text), Vec::new());
    let read = |block: &Block| {
        let body = block.body()?;
        LAYOUTS.iter().find_map(|(layout, name)| Some((layout(&body)?, body.machines, *name)))
    };
    let mut strays = Vec::new();
    for block in &all {
        if read(block).is_some() { blocks.push(block) } else { strays.push(block) }
    }
    // The first with a size decides whether the file is of this kind.
    let first = read(all.iter().find(|it| it.body().is_some())?)?;
    // Numbers that are enough to say something of each job, as due dates do, must not get lost.
    if let Ok((jobs, _)) = &first.0
        && let Some(stray) = strays.iter().find(|it| it.numbers() >= jobs.len().max(2))
    {
        let cause =
            "these numbers belong to no job shop; state due dates or setups in a plant's JSON";
        let fault = ReadError::at(format!("line {}", stray.lines[0].number), cause);
        return (!jobs.iter().any(|it| is_in_order(it))).then_some(Err(fault));
    }
    let names =
        blocks.iter().zip(1..).map(|(it, number)| it.name.map_or(number.to_string(), String::from));
    let names: Vec<_> = names.collect();
    let asked = match pick(wanted, &names) {
        Ok(asked) => asked,
        Err(fault) => return Some(Err(fault)),
    };
    let index = asked.unwrap_or(0);
    let (found, machines, layout) = if index == 0 { first } else { read(blocks[index])? };
    let notes = vec![layout.into(), choice_note("instance", index, &names, asked.is_some())];
    Some(found.map(|(jobs, copies)| Routes {
        name: blocks[index].name.map(String::from),
        machines,
        copies,
        jobs,
        notes,
    }))
}

/// Titles and notes part the instances. Comments, and Taillard's two captions, do not.
fn blocks(text: &str) -> Vec<Block<'_>> {
    let (mut blocks, mut name, mut is_open) = (Vec::<Block>::new(), None, false);
    for (line, number) in text.lines().zip(1..) {
        let words: Vec<_> = line.split_whitespace().collect();
        let is = |word: &str, label: &str| word.trim_end_matches(':').eq_ignore_ascii_case(label);
        match words[..] {
            [] => {}
            [word, own] | ["#", word, own] if is(word, "instance") => {
                (name, is_open) = (Some(own), false)
            }
            [first, ..] if first.starts_with(['#', '%']) => {}
            [word] if is(word, "times") || is(word, "machines") => {}
            _ if 2 * words.iter().filter(|it| is_number(it)).count() <= words.len() => {
                is_open = false
            }
            _ => {
                if !std::mem::replace(&mut is_open, true) {
                    blocks.push(Block { name: name.take(), lines: Vec::new() });
                }
                blocks
                    .last_mut()
                    .into_iter()
                    .for_each(|it| it.lines.push(Line { number, words: words.clone() }));
            }
        }
    }
    blocks
}

/// Whether a route goes over the first machines in their order, as one in a flow shop does.
pub(crate) fn is_in_order(route: &[Vec<(usize, i64)>]) -> bool {
    route.iter().zip(0..).all(|(step, at)| matches!(step[..], [(machine, _)] if machine == at))
}

impl Block<'_> {
    fn numbers(&self) -> usize {
        let words = self.lines.iter().flat_map(|it| &it.words);
        words.filter(|it| it.parse::<f32>().is_ok()).count()
    }

    fn body(&self) -> Option<Body<'_>> {
        let (size, second) = (self.lines.first()?, self.lines.get(1)?);
        let (jobs, machines, lines) = match (&size.words[..], &second.words[..]) {
            ([jobs], [machines]) => (jobs, machines, 2),
            ([jobs, machines, more @ ..], _) if more.len() <= 4 => (jobs, machines, 1),
            _ => return None,
        };
        let (jobs, machines) = (jobs.parse().ok()?, machines.parse().ok()?);
        (jobs > 0 && machines > 0).then(|| Body {
            jobs,
            machines,
            size,
            rows: &self.lines[lines..],
        })
    }
}

impl Line<'_> {
    fn fault(&self, index: usize, cause: impl ToString) -> ReadError {
        ReadError::at(format!("line {}, number {}", self.number, index + 1), cause)
    }

    fn word(&self, index: usize) -> Result<&str> {
        self.words.get(index).copied().ok_or_else(|| self.fault(index, "the line ends too soon"))
    }

    fn count(&self, index: usize) -> Result<usize> {
        let word = self.word(index)?;
        word.parse().map_err(|_| {
            self.fault(index, format!("{} is not a whole number from 0", quoted(word)))
        })
    }

    fn time(&self, index: usize) -> Result<i64> {
        let time: Decimal = self.word(index)?.parse().map_err(|it| self.fault(index, it))?;
        match thousandths(time).map_err(|it| self.fault(index, it))? {
            ..0 => Err(self.fault(index, format!("the time {time} is negative"))),
            time => Ok(time),
        }
    }

    fn times(&self) -> Result<Vec<i64>> {
        (0..self.words.len()).map(|it| self.time(it)).collect()
    }

    /// A machine's number as the file has it, and its time.
    fn pair(&self, index: usize, machines: usize) -> Result<(usize, i64)> {
        match self.count(index)? {
            machine if machine > machines => {
                Err(self.fault(index, format!("there is no machine {machine} among {machines}")))
            }
            machine => Ok((machine, self.time(index + 1)?)),
        }
    }
}

impl Body<'_> {
    fn is_a_matrix(&self, rows: usize) -> bool {
        self.rows.len() == rows && self.rows.iter().all(|it| it.words.len() == self.machines)
    }

    /// The jobs, if most rows can be read by `route`, most are not those of a matrix, and half of the
    /// machines have work. Machines count from 1 only if none is 0.
    fn by_rows(
        &self,
        route: impl Fn(&Line) -> Result<Vec<Vec<(usize, i64)>>>,
    ) -> Option<Result<Jobs>> {
        let routes: Vec<_> = self.rows.iter().map(route).collect();
        let is_most = |count: usize| 2 * count > self.rows.len();
        let full_rows = self.rows.iter().filter(|it| it.words.len() == self.machines).count();
        let used: HashSet<_> = routes.iter().flatten().flatten().flatten().map(|it| it.0).collect();
        let is_too_wide = 2 * used.len() < self.machines;
        if !is_most(routes.iter().flatten().count()) || is_most(full_rows) || is_too_wide {
            return None;
        }
        Some(routes.into_iter().collect::<Result<Jobs>>().and_then(|mut jobs| {
            if jobs.len() != self.jobs {
                return Err(self.size.fault(
                    0,
                    format!("there are to be {} jobs, but {} rows follow", self.jobs, jobs.len()),
                ));
            }
            let uses = |route: &Vec<Vec<(usize, i64)>>, machine| {
                route.iter().flatten().any(|it| it.0 == machine)
            };
            let first = usize::from(!jobs.iter().any(|it| uses(it, 0)));
            if let Some(job) = jobs.iter().position(|it| first == 0 && uses(it, self.machines)) {
                let cause = fault!(
                    "there is no machine {0} among {0}, as they count from 0",
                    self.machines
                );
                return Err(cause.within(format!("line {}", self.rows[job].number)));
            }
            jobs.iter_mut().flatten().flatten().for_each(|it| it.0 -= first);
            Ok(jobs)
        }))
    }
}

/// Naderi, Ruiz and Roshanaei.
fn hybrid(body: &Body) -> Option<Result<Found>> {
    let first = body
        .rows
        .first()
        .filter(|_| body.is_a_matrix(body.jobs + 1) && body.size.words.len() <= 2)?;
    let copies: Vec<_> =
        (0..body.machines).map(|it| first.count(it).ok()).collect::<Option<_>>()?;
    let is_count =
        |it: &usize| (1..=MOST_IN_A_STAGE.min(body.jobs).min(limits::COPIES)).contains(it);
    let route = |row: &Line| Ok(row.times()?.into_iter().enumerate().map(|it| vec![it]).collect());
    copies
        .iter()
        .all(is_count)
        .then(|| Ok((body.rows[1..].iter().map(route).collect::<Result<_>>()?, Some(copies))))
}

fn taillard(body: &Body) -> Option<Result<Found>> {
    let (times, machines) =
        body.rows.split_at_checked(body.jobs).filter(|_| body.is_a_matrix(2 * body.jobs))?;
    let route = |row: &Line| {
        let numbers: Vec<_> =
            (0..body.machines).map(|it| row.count(it).ok()).collect::<Option<_>>()?;
        let (first, mut sorted) = (usize::from(!numbers.contains(&0)), numbers.clone());
        sorted.sort_unstable();
        sorted
            .into_iter()
            .eq(first..first + body.machines)
            .then(|| numbers.into_iter().map(move |it| it - first))
    };
    let routes: Vec<_> = machines.iter().map(route).collect();
    let job = |((times, route), row): ((&Line, Option<_>), &Line)| {
        let cause = || fault!("it does not name each of the {} machines once", body.machines);
        let route: std::iter::Map<_, _> =
            route.ok_or_else(|| cause().within(format!("line {}", row.number)))?;
        Ok(route.zip(times.times()?).map(|it| vec![it]).collect())
    };
    let is_likely = 2 * routes.iter().flatten().count() > routes.len();
    is_likely.then(|| {
        Ok((times.iter().zip(routes).zip(machines).map(job).collect::<Result<_>>()?, None))
    })
}

/// Each row has its number of steps, and for each step its number of machines and their pairs.
fn fjsplib(body: &Body) -> Option<Result<Found>> {
    let route = |row: &Line| {
        let (mut at, mut steps) = (1, Vec::new());
        for _ in 0..row.count(0)? {
            let count = Some(row.count(at)?).filter(|it| (1..=body.machines).contains(it));
            let count = count.ok_or_else(|| {
                row.fault(at, format!("a step has from 1 to {} machines", body.machines))
            })?;
            steps.push(
                (0..count)
                    .map(|it| row.pair(at + 1 + 2 * it, body.machines))
                    .collect::<Result<_>>()?,
            );
            at += 1 + 2 * count;
        }
        if at < row.words.len() {
            Err(row.fault(at, "the job's last step is over"))
        } else {
            Ok(steps)
        }
    };
    Some(body.by_rows(route)?.map(|jobs| (jobs, None)))
}

/// OR-Library's, with routes of any length. A row may end in `-1 -1`.
fn pairs(body: &Body) -> Option<Result<Found>> {
    let route = |row: &Line| {
        let length = row.words.strip_suffix(&["-1", "-1"]).unwrap_or(&row.words).len();
        (0..length).step_by(2).map(|at| Ok(vec![row.pair(at, body.machines)?])).collect()
    };
    let found = body.by_rows(route)?;
    // Where most jobs go through the machines in order, a route that misses one is a slip.
    let full = |row: &&Line| {
        (0..body.machines)
            .all(|it| row.count(2 * it).ok() == row.count(0).ok().map(|first| first + it))
    };
    let is_a_flow_shop = 2 * body.rows.iter().filter(full).count() > body.rows.len();
    let is_whole = |route: &Vec<Vec<(usize, i64)>>| {
        route.len() == body.machines
            && (0..body.machines).all(|machine| route.iter().any(|it| it[0].0 == machine))
    };
    let has_a_slip = is_a_flow_shop && !found.as_ref().is_ok_and(|jobs| jobs.iter().all(is_whole));
    // So is a size with machines that none of a flow shop's jobs gets to.
    let is_short = |jobs: &Jobs| {
        let is_alike = |it: &Vec<_>| is_in_order(it) && it.len() == jobs[0].len();
        jobs.iter().all(is_alike) && jobs[0].len() < body.machines
    };
    (!has_a_slip && !found.as_ref().is_ok_and(is_short)).then(|| found.map(|jobs| (jobs, None)))
}
