//! The front door: from files of any kind to an instance or a plant.

mod advice;
mod assemble;
mod foreign;
mod loaded;
mod mapping;
mod oversize;
mod plant;
mod routed;
mod source;

use std::path::{Path, PathBuf};

use rpfs_core::{Calendar, Instance, printable};
use rpfs_plant::Plant;

use crate::base::{
    DateOrder, Flag, ReadError, ReadOptions, Result, Within, bail, bytes, decode, fault, files_in,
    name_of, quoted, unanimous,
};
use crate::benchmark::{may_have_routes, read_routes};
use crate::cells::Sheet;
use crate::draft::Draft;
use crate::ledger::{Entries, Fate, Ledger, audit, summary};
use crate::values::{DateText, parse_start, time_of_day};
use crate::words::Delays;
use assemble::{Assembled, add_file, assemble, find_tables, lists_beside_json};
pub use loaded::{Loaded, LoadedPlant, Problem};
pub use mapping::written_map;
use source::Source;

/// Reads a shop from a file, a folder of CSV files, or standard input for `-`.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Loaded> {
    read_all(&[path.into()], options)?.into_shop()
}

/// Reads several of those as the sheets of one workbook. One file may also be a plant.
pub fn read_all(paths: &[PathBuf], options: &ReadOptions) -> Result<Problem> {
    let files = contents(paths)?;
    match paths {
        [folder] if files.len() > 1 => {
            let whole = folder.canonicalize().unwrap_or_else(|_| folder.clone());
            load(Source::open(&name_of(folder), &name_of(&whole), files, options)?, options)
        }
        _ => read_all_bytes(files, options),
    }
}

/// The name and the content of each file, and of each table in a folder.
fn contents(paths: &[PathBuf]) -> Result<Vec<(String, Vec<u8>)>> {
    let mut files = Vec::new();
    for path in paths {
        for file in files_in(path)? {
            files.push((name_of(&file), bytes(&file)?));
        }
    }
    Ok(files)
}

/// Reads a shop from a file's content. `name` is for messages, and for an instance that has no name.
pub fn read_bytes(name: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<Loaded> {
    read_all_bytes(vec![(name.into(), bytes)], options)?.into_shop()
}

/// Reads the contents of several files as one workbook. A file's name counts as a sheet's name.
pub fn read_all_bytes(files: Vec<(String, Vec<u8>)>, options: &ReadOptions) -> Result<Problem> {
    let (name, spare) = match &files[..] {
        [] => bail!("there is no file to read"),
        [(only, bytes)] => (only.clone(), may_have_routes(bytes).then(|| bytes.clone())),
        [(first, _), others @ ..] => (format!("{first} and {} more", others.len()), None),
    };
    let first = files[0].0.clone();
    Source::open(&name, &first, files, options).and_then(|it| load(it, options)).or_else(
        |refusal| {
            let text = spare.and_then(|bytes| decode(bytes, options.encoding.as_deref()).ok());
            let routes = text
                .and_then(|it| read_routes(&it.content, options.instance.as_deref()))
                .ok_or(refusal)?;
            routes.and_then(|it| routed::problem(it, &name, options)).within(&name)
        },
    )
}

/// Reads a text file in any encoding, with every line ending in `\n`.
pub fn read_text(path: &Path) -> Result<String> {
    decode(bytes(path)?, None).map(|text| text.content).map_err(|error| error.within(name_of(path)))
}

fn load(mut source: Source, options: &ReadOptions) -> Result<Problem> {
    if let Some(hour) = options.due_time.as_deref().filter(|it| time_of_day(it).is_none()) {
        bail!("--due-time: {} is no time of day; write 17:00", quoted(hour));
    }
    let attempt = |options: &ReadOptions| read_once(&source, options).map(|it| it.ledger);
    let Reading { mut draft, plant, calendar, stated, interleaves, ledger } =
        read_once(&source, options)
            .map_err(|refusal| advice::verified(refusal, options, &attempt))?;

    let warning = |text: &String| match source.place() {
        "" => printable(text).into(),
        file => printable(&format!("{file}: {text}")).into(),
    };
    let warnings = ledger.warnings.iter().map(warning).collect();
    let [objective, then] = source.settings.objectives();
    if let Some(plant) = plant {
        let notes = source.plant.as_ref().map_or(&[][..], |it| &it.1);
        return Ok(Problem::of_tables(plant, &source.name, notes, warnings, ledger));
    } else if let Some((plant, notes)) = source.plant.take() {
        return Ok(Problem::of_plant(plant, &source.name, &notes));
    }
    // The cells are freed before the instance takes as much room again.
    (source.sheets, source.further) = Default::default();

    let has_delays = draft.transport.is_some() || draft.setups.is_some();
    let instance = match source.json.take() {
        None => draft.builder(&source.stem).calendar(stated).interleave(interleaves).build(),
        Some((instance, _)) if !has_delays && instance.interleaves() == interleaves => Ok(instance),
        Some((instance, _)) => {
            draft.add_delays(instance.to_builder()).interleave(interleaves).build()
        }
    };
    let instance = instance.map_err(|fault| ReadError::at(&source.name, fault))?;
    let account = summary(&source.name, &instance, &ledger);
    let (details, parts) = (draft.details, ledger.parts);
    Ok(Problem::Shop(
        Loaded {
            instance,
            calendar,
            overtakes: false,
            details,
            objective,
            then,
            account,
            warnings,
            parts,
        }
        .into(),
    ))
}

/// For JSON the draft is only an outline, for the further files to refer to.
struct Reading {
    draft: Draft,
    /// It takes the place of the draft, and of any JSON.
    plant: Option<Plant>,
    calendar: Calendar,
    /// What of that calendar is stored in the instance.
    stated: Calendar,
    interleaves: bool,
    ledger: Entries,
}

/// From cells to a draft. A refusal's advice is tried by doing this again with other flags.
fn read_once(source: &Source, flags: &ReadOptions) -> Result<Reading> {
    let (ledger, place) = (Ledger::default(), source.place());
    source.sheets.iter().for_each(Sheet::clear_marks);
    let ignored = Fate::LeftOut("--ignore names it".into());
    source.erased.iter().for_each(|area| ledger.enter_erased(area, ignored.clone()));
    source.applied.report(&ledger);
    let json = source.json.as_ref().map(|(instance, _)| instance);
    let of_json = json.map(Instance::calendar).or(source.plant.as_ref().map(|it| it.0.calendar()));
    let (tables, lists);
    let (Assembled { mut draft, plant, amendments }, options) = if let Some(stated) = of_json {
        if flags.new_order.is_some() {
            return Err(ReadError::at(place, "a new order needs a file with orders and routings"));
        }
        source.json.iter().flat_map(|it| &it.1).for_each(|note| ledger.describe(note));
        lists = lists_beside_json(&source.sheets, flags, &ledger).within(place)?;
        let mut options = source.settings.merged(flags, true, &ledger).within(place)?;
        options.start = options.start.or(stated.start.map(|it| it.to_string()));
        let draft = Draft {
            unit: options.unit.or(stated.unit),
            ..json.map(Draft::outline).unwrap_or_default()
        };
        (Assembled { draft, plant: None, amendments: lists.iter().collect() }, options)
    } else {
        tables = find_tables(&source.sheets, &source.stem, flags, &ledger).within(place)?;
        let is_planners = tables.has_planner_tables();
        let dates = flags.dates.or_else(|| is_planners.then(|| shown_order(&source.sheets))?);
        let flags = ReadOptions { dates, ..flags.clone() };
        let options = source.settings.merged(&flags, is_planners, &ledger).within(place)?;
        (assemble(&tables, &source.stem, &options, &ledger).within(place)?, options)
    };
    if plant.is_some() && source.further.iter().any(|it| it.0 == Delays::Setups) {
        bail!(
            "a plant takes no --setups; give that file the name Setups, and list it with the others"
        );
    }
    for (kind, name, sheets) in &source.further {
        sheets.iter().for_each(Sheet::clear_marks);
        add_file(sheets, *kind, &mut draft, &options, &ledger).within(name)?;
        audit(sheets, &ledger);
    }
    if let Some(encoding) = source.encoding {
        ledger.note(format!("text taken for {encoding} (--encoding sets another)"));
    }
    let stated = of_json.unwrap_or_else(|| source.settings.calendar(options.dates));
    let calendar = calendar(&draft, stated, flags, &options).within(&source.name)?;
    let is_routed = !draft.products.is_empty();
    let interleaves =
        options.interleave.unwrap_or(is_routed || json.is_some_and(Instance::interleaves));
    // Dates and shifts were counted from the flags' start, so the instance must have that one.
    let was_overruled = stated != Calendar::default() && calendar.has_dates();
    let stated = if is_routed || was_overruled { calendar } else { stated };

    let is_changed = match source.plant {
        Some(_) => options.now.is_some(),
        None => options.as_plant || plant.is_some(),
    };
    let build = || plant::build(plant, &mut draft, &amendments, source, calendar, &options);
    let plant = (is_changed || !amendments.is_empty()).then(build).transpose().within(place)?;
    audit(&source.sheets, &ledger);
    Ok(Reading { draft, plant, calendar, stated, interleaves, ledger: ledger.entries.take() })
}

/// The order of day and month in the whole file: a 13th among the orders settles the down times
/// too.
fn shown_order(sheets: &[Sheet]) -> Option<DateOrder> {
    let cells = sheets.iter().flat_map(|sheet| sheet.grid.cells().take(100_000));
    unanimous(cells.filter(|it| it.contains(['/', '-'])).filter_map(|it| DateText::of(it)?.shows()))
}

/// The flags outrank what the file has `stated`.
fn calendar(
    draft: &Draft,
    stated: Calendar,
    flags: &ReadOptions,
    options: &ReadOptions,
) -> Result<Calendar> {
    let start =
        options.start.as_deref().map(|text| parse_start(text, options.dates)).transpose()?;
    let calendar = Calendar { start, unit: draft.unit }.or(stated);
    if calendar.unit.is_some() || calendar.start.is_none() {
        return Ok(calendar);
    }
    // A date over a plain table may be a remark.
    if flags.start.is_none() && stated.start.is_none() && draft.products.is_empty() {
        return Ok(Calendar::default());
    }
    let what = if flags.start.is_some() { "--start" } else { "a start" };
    let fault = fault!("{what} needs the unit of the times");
    Err(fault.advise("give it, as in --unit hours", [Flag::Unit]))
}
