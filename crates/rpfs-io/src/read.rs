//! The front door: from a file of any kind to an instance.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use rpfs_core::{Instance, limits};

use crate::delimited::{Cutter, SLACK, first_lines};
use crate::draft::{Draft, choice_note, pick};
use crate::error::{ReadError, Result, quoted, some_of};
use crate::grid::{Grid, too_large};
use crate::table::{self, Delays};
use crate::text::{Text, decode};
use crate::workbook::{self, Sheet};
use crate::{Calendar, ReadOptions, benchmark, json, parse_start, printable};

/// From this size on, a text's first lines are checked against the limits before all are cut.
const LARGE_TEXT: usize = 8 << 20;

/// An instance, and how its file was understood.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// The instance.
    pub instance: Instance,
    /// The meaning of its times, as far as it is known.
    pub calendar: Calendar,
    /// One line for the user: the size, the layout, what was taken and what was left out.
    pub account: String,
}

/// Reads a file, or standard input for `-`.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Loaded> {
    read_bytes(&name_of(path), bytes(path)?, options)
}

/// Reads a file's content. `name` is for messages, and for an instance that has no name.
pub fn read_bytes(name: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<Loaded> {
    let stem = Path::new(name).file_stem().map_or(name.into(), |stem| stem.to_string_lossy());
    let mut draft = draft(&stem, bytes, options).map_err(|error| error.within(name))?;
    for (kind, path) in [(Delays::Transport, &options.transport), (Delays::Setups, &options.setups)]
    {
        if let Some(path) = path {
            let content = self::bytes(path)?;
            add_delays_file(&mut draft, kind, content, options)
                .map_err(|it| it.within(name_of(path)))?;
            draft.notes.push(format!("{} from {}", kind.name(), name_of(path)));
        }
    }
    let instance = draft.build(&stem).map_err(|error| error.within(name))?;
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
    Ok(Loaded { instance, calendar, account: printable(&account).into() })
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
    let start = start.transpose().map_err(|cause| ReadError::new(format!("--start {cause}")))?;
    let unit = options.unit.or(draft.unit);
    if start.is_some() && unit.is_none() {
        return Err(ReadError::new("--start needs the unit of the times, such as --unit hours"));
    }
    Ok(Calendar { start, unit })
}

fn draft(stem: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<Draft> {
    if workbook::is_workbook(&bytes) {
        return from_workbook(&workbook::sheets(&bytes)?, options);
    }
    let Text { content, guessed } = decode(bytes, options.encoding.as_deref())?;
    if content.trim().is_empty() {
        return Err(ReadError::new("the file is empty"));
    }
    let commented_json = content.starts_with("//") && content.contains("\"jobs\"");
    let mut draft = if json::is_json(&content) {
        json::read(&content, options)?
    } else if commented_json {
        return Err(ReadError::at("line 1", "broken JSON: the format has no comments"));
    } else {
        from_text(&content, options)?
    };
    if !draft.was_picked {
        pick(options.instance.as_deref(), &[stem.into()])?;
    }
    draft.notes.extend(guessed.map(|it| format!("text taken for {it} (--encoding sets another)")));
    Ok(draft)
}

/// A table of jobs, and then any tables under a line that says `transport` or `setups`.
fn from_text(content: &str, options: &ReadOptions) -> Result<Draft> {
    let mut sections = vec![(None, 0, 0)];
    let (mut offset, mut filled_lines) = (0, 0);
    for (line, number) in content.split_inclusive('\n').zip(1..) {
        let title = line.trim_end_matches([',', ';', '\t', ' ', '\n']);
        if title.len() < 32
            && !title.ends_with(|it: char| it.is_ascii_digit())
            && filled_lines > 1
            && let Some(kind) = Delays::titled(title)
        {
            sections.push((Some(kind), offset, number - 1));
        }
        filled_lines += usize::from(sections.len() == 1 && !title.is_empty());
        offset += line.len();
    }
    let end = |index: usize| sections.get(index + 1).map_or(content.len(), |section| section.1);
    let mut draft = from_grid(&cut_main(&content[..end(0)], filled_lines, options)?, options)?;
    for (index, &(kind, start, lines_before)) in sections.iter().enumerate() {
        if let Some(kind) = kind {
            let (_, text) = content[start..end(index)].split_once('\n').unwrap_or_default();
            kind.add(&mut draft, &cut(text, lines_before + 1)?, None, options)?;
            draft.notes.push(format!("{} from line {}", kind.name(), lines_before + 1));
        }
    }
    Ok(draft)
}

fn cut(text: &str, lines_before: usize) -> Result<Grid> {
    let cutter = Cutter::detect(text);
    cutter.check_width(text)?;
    cutter.cut(text, lines_before)
}

fn cut_main(text: &str, lines: usize, options: &ReadOptions) -> Result<Grid> {
    if lines > limits::OPERATIONS + SLACK {
        let limit = limits::OPERATIONS;
        return Err(ReadError::new(format!(
            "{lines} rows is past the limit of {limit} operations"
        )));
    }
    let sample = first_lines(text, 100);
    let is_plain = benchmark::is_plain(&sample[..sample.floor_char_boundary(1 << 16)]);
    let cutter = if is_plain { Cutter::Words } else { Cutter::detect(text) };
    cutter.check_width(text)?;
    if text.len() > LARGE_TEXT {
        let sample =
            cutter.cut(first_lines(text, if sample.len() < 1 << 20 { 100 } else { 4 }), 0)?;
        benchmark::check_declared_size(&sample)?;
        table::check_size(&sample, text, lines, options)?;
    }
    cutter.cut(text, 0)
}

fn from_grid(grid: &Grid, options: &ReadOptions) -> Result<Draft> {
    benchmark::read(grid, options).unwrap_or_else(|| table::read(grid, options))
}

fn from_workbook(sheets: &[Sheet], options: &ReadOptions) -> Result<Draft> {
    let place = |sheet: &Sheet| format!("sheet {}", quoted(&sheet.name));
    let (delays, tables): (Vec<_>, Vec<_>) = sheets
        .iter()
        .partition(|sheet| sheets.len() > 1 && Delays::of_sheet(&sheet.name).is_some());
    let names: Vec<_> = tables.iter().map(|sheet| sheet.name.clone()).collect();
    let asked = pick(options.instance.as_deref(), &names)?;
    let promise = |index: &usize| {
        (tables[*index].is_hidden, std::cmp::Reverse(table::promise(&tables[*index].grid)))
    };
    let index = asked.or_else(|| (0..tables.len()).min_by_key(promise));
    let index = index.ok_or_else(|| ReadError::new("the workbook has no table of jobs"))?;

    let sheet = tables[index];
    let mut draft = from_grid(&sheet.grid, &ReadOptions { instance: None, ..options.clone() })
        .map_err(|error| error.within(place(sheet)))?;
    draft.notes.insert(
        0,
        choice_note(index, &names, asked.is_some())
            .map_or_else(|| place(sheet), |it| it.replacen("instance", "sheet", 1)),
    );
    let mut unused: Vec<_> =
        tables.iter().copied().filter(|other| other.name != sheet.name).collect();
    let mut levels: Vec<_> =
        tables.iter().filter_map(|&it| Some((table::level_named(&it.name)?, it))).collect();
    if asked.is_none() && levels.len() > 1 && table::level_named(&sheet.name).is_some() {
        levels.sort_by_key(|level| level.0);
        let mut drafts = levels
            .iter()
            .map(|&(_, it)| from_grid(&it.grid, options).map_err(|error| error.within(place(it))));
        draft = drafts.next().unwrap_or(Ok(draft))?;
        for (next, (_, it)) in drafts.zip(&levels[1..]) {
            draft.append_levels(next?).map_err(|error| error.within(place(it)))?;
        }
        draft.notes.insert(0, "a sheet per level".into());
        unused.retain(|it| table::level_named(&it.name).is_none());
    }
    for sheet in delays {
        if let Some((kind, machine)) = Delays::of_sheet(&sheet.name) {
            kind.add(&mut draft, &sheet.grid, machine, options)
                .map_err(|it| it.within(place(sheet)))?;
            draft.notes.push(format!("{} from {}", kind.name(), place(sheet)));
        }
    }
    draft.left_out.extend(unused.into_iter().take(8).map(place));
    Ok(draft)
}

/// A file given with `--transport` or `--setups` replaces what the instance's own file had.
fn add_delays_file(
    draft: &mut Draft,
    kind: Delays,
    bytes: Vec<u8>,
    options: &ReadOptions,
) -> Result<()> {
    kind.clear(draft);
    if !workbook::is_workbook(&bytes) {
        let text = decode(bytes, options.encoding.as_deref())?;
        return kind.add(draft, &cut(&text.content, 0)?, None, options);
    }
    let sheets = workbook::sheets(&bytes)?;
    let named = |sheet: &&Sheet| Delays::of_sheet(&sheet.name).is_some_and(|(it, _)| it == kind);
    let mut chosen: Vec<_> = sheets.iter().filter(named).collect();
    if chosen.is_empty() {
        let [only] = &sheets[..] else {
            return Err(ReadError::new(format!("no sheet is named {}", quoted(kind.name()))));
        };
        chosen.push(only);
    }
    chosen.into_iter().try_for_each(|sheet| {
        let machine = Delays::of_sheet(&sheet.name).and_then(|(_, machine)| machine);
        kind.add(draft, &sheet.grid, machine, options)
            .map_err(|it| it.within(format!("sheet {}", quoted(&sheet.name))))
    })
}
