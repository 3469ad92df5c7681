//! The front door: from a file of any kind to an instance.

mod sections;
mod sheets;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use rpfs_core::{Instance, limits};

use crate::choice::pick;
use crate::dates::parse_start;
use crate::draft::Draft;
use crate::error::{ReadError, Result, some_of};
use crate::grid::{Grid, too_large};
use crate::table::{self, Delays, Heading};
use crate::text::{Text, decode};
use crate::{Calendar, ReadOptions, benchmark, json, printable, workbook};

/// An instance, and how its file was understood.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// The instance.
    pub instance: Instance,
    /// The meaning of its times, as far as it is known.
    pub calendar: Calendar,
    /// One line for the user: the size, the layout, what was taken and what was left out.
    pub account: String,
    /// Doubts about the reading, each with the flag that settles it.
    pub warnings: Vec<String>,
}

/// Reads a file, or standard input for `-`.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Loaded> {
    read_bytes(&name_of(path), bytes(path)?, options)
}

/// Reads a file's content. `name` is for messages, and for an instance that has no name.
pub fn read_bytes(name: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<Loaded> {
    let stem = Path::new(name).file_stem().map_or(name.into(), |stem| stem.to_string_lossy());
    let (mut draft, whole) = draft(&stem, bytes, options).map_err(|error| error.within(name))?;
    for (kind, path) in [(Delays::Transport, &options.transport), (Delays::Setups, &options.setups)]
    {
        if let Some(path) = path {
            let content = self::bytes(path)?;
            add_delays_file(&mut draft, kind, content, &name_of(path), options)
                .map_err(|it| it.within(name_of(path)))?;
        }
    }
    let instance = match whole {
        None => draft.build(&stem),
        Some(instance) if draft.transport.is_none() && draft.setups.is_none() => Ok(instance),
        Some(instance) => draft.add_delays(instance.to_builder()).build().map_err(ReadError::new),
    };
    let instance = instance.map_err(|error| error.within(name))?;
    let calendar = calendar(&draft, options).map_err(|error| error.within(name))?;

    let mut notes = draft.notes;
    let undated: Vec<_> = (0..instance.jobs()).filter(|&job| instance.due(job).is_none()).collect();
    if !instance.has_due_dates() {
        notes.push("no due dates, so the default objective is the makespan".into());
    } else if !undated.is_empty() {
        let names = some_of(undated.iter().map(|&job| instance.job_name(job)));
        notes.push(format!("no due date, and so never late: {names}"));
    }
    if !draft.left_out.is_empty() {
        notes.push(format!("left out: {}", draft.left_out.join(", ")));
    }
    let account =
        format!("{name}: {} (jobs x machines x levels); {}", instance.size(), notes.join("; "));
    Ok(Loaded { instance, calendar, account: printable(&account).into(), warnings: Vec::new() })
}

/// Reads a text file in any encoding, with every line ending in `\n`.
pub fn read_text(path: &Path) -> Result<String> {
    decode(bytes(path)?, None).map(|text| text.content).map_err(|error| error.within(name_of(path)))
}

fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "stdin".into() } else { path.to_string_lossy().into() }
}

fn bytes(path: &Path) -> Result<Vec<u8>> {
    let failed = |error| ReadError::at(name_of(path), format!("cannot read: {error}"));
    let (source, size): (Box<dyn Read>, _) = if path == Path::new("-") {
        (Box::new(std::io::stdin()), 0)
    } else {
        let file = File::open(path).map_err(failed)?;
        let size = file.metadata().map_err(failed)?.len();
        (Box::new(file), size)
    };
    let mut bytes = Vec::new();
    if size <= limits::FILE_BYTES {
        bytes.reserve(size as usize + 1);
        source.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(failed)?;
    }
    if size.max(bytes.len() as u64) > limits::FILE_BYTES {
        return Err(too_large().within(name_of(path)));
    }
    Ok(bytes)
}

fn calendar(draft: &Draft, options: &ReadOptions) -> Result<Calendar> {
    let start = options.start.as_deref().map(|text| parse_start(text, options.dates));
    let start = start.transpose().map_err(ReadError::new)?;
    let unit = options.unit.or(draft.unit);
    if start.is_some() && unit.is_none() {
        return Err(ReadError::new("--start needs the unit of the times, such as --unit hours"));
    }
    Ok(Calendar { start, unit })
}

/// JSON gives a whole instance, and the draft is then only its outline.
fn draft(stem: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<(Draft, Option<Instance>)> {
    if workbook::is_workbook(&bytes) {
        return Ok((sheets::read(&workbook::sheets(&bytes)?, options)?, None));
    }
    let Text { content, guessed } = decode(bytes, options.encoding.as_deref())?;
    if content.trim().is_empty() {
        return Err(ReadError::new("the file is empty"));
    }
    let commented_json = content.starts_with("//") && content.contains("\"jobs\"");
    let (mut draft, whole) = if json::is_json(&content) {
        let (instance, notes) = json::read(&content, stem, options.instance.as_deref())?;
        (Draft { notes, was_picked: true, ..Draft::outline(&instance) }, Some(instance))
    } else if commented_json {
        return Err(ReadError::at("line 1", "broken JSON: the format has no comments"));
    } else {
        (sections::read(&content, options)?, None)
    };
    if !draft.was_picked {
        pick(options.instance.as_deref(), &[stem.into()])?;
    }
    draft.notes.extend(guessed.map(|it| format!("text taken for {it} (--encoding sets another)")));
    Ok((draft, whole))
}

fn from_grid(grid: &Grid, options: &ReadOptions) -> Result<Draft> {
    benchmark::read(grid, options).unwrap_or_else(|| table::read(grid, options))
}

/// A file given with `--transport` or `--setups` replaces what the instance's own file had.
fn add_delays_file(
    draft: &mut Draft,
    kind: Delays,
    bytes: Vec<u8>,
    name: &str,
    options: &ReadOptions,
) -> Result<()> {
    kind.clear(draft);
    if workbook::is_workbook(&bytes) {
        return sheets::add_delays(draft, kind, &workbook::sheets(&bytes)?, name, options);
    }
    let text = decode(bytes, options.encoding.as_deref())?;
    Heading::from(kind).read(draft, &sections::cut(&text.content, 0)?, name, options)
}
