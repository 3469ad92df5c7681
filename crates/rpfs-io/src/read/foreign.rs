//! Files of other programs, which are refused by the name of their kind.

use crate::base::{ReadError, Result, bail, first_lines};

/// What a recogniser sees of a text.
struct Text<'a> {
    whole: &'a str,
    /// The first lines that are filled, trimmed.
    lines: Vec<&'a str>,
    /// The file's, in lower case.
    name: String,
}

type Recogniser = fn(&Text) -> bool;

/// The first that holds names the kind. A new kind of file is one more row.
const KINDS: &[(Recogniser, &str)] = &[
    (|it| it.lines[0].starts_with("%PDF"), "a PDF document"),
    (|it| it.lines[0].starts_with('<') && it.whole.contains("</"), "an XML or HTML file"),
    (|it| it.has(":=") && (it.has_start("param ") || it.has_start("set ")), "an AMPL data file"),
    (is_minizinc, "a MiniZinc data file"),
    (|it| it.has_statements() && (it.has("[") || it.has("{")), "an OPL data file"),
    (|it| it.has_start("Oper:") && it.has_start("Job:"), "a Lekin job file"),
    (|it| it.has_start("Workcenter:") && it.has_start("Machine:"), "a Lekin machine file"),
    (is_fjsplib, "a flexible job shop in FJSPLIB's layout with a flaw"),
    (
        |it| it.has("Machine seed") && it.has_start("Times"),
        "a job shop in Taillard's layout with a flaw",
    ),
    (
        |it| it.has_start("ROWS") && it.has_start("NAME") || it.lines.contains(&"Subject To"),
        "a linear program",
    ),
];

/// Refuses a text of a kind that is known, and is no table.
pub(crate) fn check(name: &str, whole: &str) -> Result<()> {
    let head = first_lines(whole, 200, 1 << 18);
    let lines: Vec<_> = head.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let text = Text { whole, lines, name: name.to_lowercase() };
    match KINDS.iter().find(|(holds, _)| !text.lines.is_empty() && holds(&text)) {
        Some((_, kind)) => bail!(
            "this is {kind}, which rpfs does not read; write the times as a table with a row per job"
        ),
        None => Ok(()),
    }
}

/// Says so if JSON was refused because it is not meant as an instance.
pub(crate) fn explain_json(text: &str, refusal: ReadError) -> ReadError {
    let is_own =
        text.contains("\"jobs\"") && (text.contains("\"times\"") || text.contains("\"route\""));
    let is_own =
        is_own || text.split_whitespace().take(1000).collect::<String>().contains("\"version\":3");
    let is_newer = text.contains("\"version\"") && refusal.to_string().contains("upgrade");
    if is_own || is_newer || serde_json::from_str::<serde::de::IgnoredAny>(text).is_err() {
        return refusal;
    }
    refusal.after("this seems to be another program's JSON, as it has no \"jobs\" with \"times\"")
}

impl Text<'_> {
    fn has(&self, part: &str) -> bool {
        self.lines.iter().any(|line| line.contains(part))
    }

    fn has_start(&self, start: &str) -> bool {
        self.lines.iter().any(|line| line.starts_with(start))
    }

    /// Such as `jobs = 4;` or `times = [`.
    fn has_statements(&self) -> bool {
        let is_statement = |line: &&str| {
            line.split_once('=').is_some_and(|(name, value)| {
                let is_name = name.trim().chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
                let is_value = value.contains(['[', '{'])
                    || value.ends_with(';') && value.matches(';').count() == 1;
                is_name && is_value && !name.eq_ignore_ascii_case("sep")
            })
        };
        self.lines.iter().any(is_statement) && self.whole.contains(';')
    }
}

fn is_minizinc(text: &Text) -> bool {
    let has_its_syntax = text.has("[|") || text.has("array2d(") || text.has_start("%");
    text.has_statements() && (has_its_syntax || text.name.ends_with(".dzn"))
}

/// Keeps such a file from being taken for a table, so that it is read for its routes. It has a size,
/// and a line for each job: its operations, each with its choices of machine and time.
fn is_fjsplib(text: &Text) -> bool {
    let numbers = |line: &str| {
        line.split_whitespace().map(|it| it.parse::<usize>().ok()).collect::<Option<Vec<_>>>()
    };
    let size: Vec<_> = text.lines[0].split_whitespace().take(4).collect();
    let count = |index: usize| size.get(index).and_then(|it| it.parse::<usize>().ok());
    let (Some(jobs), Some(machines), ..=3) = (count(0), count(1), size.len()) else { return false };
    let width = machines.saturating_mul(count(2).unwrap_or(1));
    let after_operation = |rest: &[usize]| {
        let (&choices, rest) = rest.split_first()?;
        let pairs = rest.get(..choices.checked_mul(2)?).filter(|it| !it.is_empty())?;
        pairs.iter().step_by(2).all(|&machine| machine <= machines).then_some(1 + pairs.len())
    };
    let is_job = |numbers: Vec<usize>| {
        let end = (0..numbers[0]).try_fold(1, |at, _| Some(at + after_operation(&numbers[at..])?));
        numbers[0] > 1 && end == Some(numbers.len())
    };
    let rows: Vec<_> = text.lines[1..].iter().take(jobs).collect();
    let is_matrix = rows.iter().all(|line| line.split_whitespace().count() == width);
    rows.len() == jobs.min(text.lines.len().max(200) - 1)
        && rows.iter().all(|line| numbers(line).is_some_and(is_job))
        && !is_matrix
}
