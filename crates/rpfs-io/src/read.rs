//! The front door: from a file of any kind to an instance.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use rpfs_core::{Instance, JobDetails, limits};

use crate::account::{self, Ledger, Part, advice};
use crate::assembly::{self, Draft};
use crate::cells::{self, Area, Sheet, too_large, workbook};
use crate::dates::parse_start;
use crate::error::{ReadError, Result};
use crate::flags::{Flag, erase_ignored};
use crate::formats::foreign;
use crate::text::{Text, decode};
use crate::words::Delays;
use crate::{Calendar, ReadOptions, blocks, json, oversize, printable, roles};

/// An instance, and how its file was understood.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// The instance.
    pub instance: Instance,
    /// The meaning of its times, as far as it is known.
    pub calendar: Calendar,
    /// Each job's product and quantity, and the planner's other columns.
    pub details: JobDetails,
    /// A few lines for the user: the size, the layout, what was taken and what was left out.
    pub account: String,
    /// Doubts about the reading, each with the flag that settles it.
    pub warnings: Vec<String>,
    /// What became of each table, and of each of its columns and rows.
    pub parts: Vec<Part>,
}

impl Loaded {
    /// The parts in words, a line for each.
    pub fn account_in_full(&self) -> String {
        account::in_full(&self.parts)
    }
}

/// Reads a file, or standard input for `-`.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Loaded> {
    read_bytes(&name_of(path), bytes(path)?, options)
}

/// Reads a file's content. `name` is for messages, and for an instance that has no name.
pub fn read_bytes(name: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<Loaded> {
    let stem = Path::new(name).file_stem().map_or(name.into(), |stem| stem.to_string_lossy());
    let mut source = Source { name, stem: &stem, ..Source::default() };
    source.open(bytes, options).map_err(|fault| fault.within(name))?;
    for (kind, path) in [(Delays::Transport, &options.transport), (Delays::Setups, &options.setups)]
    {
        path.iter().try_for_each(|path| source.open_further(kind, path, options))?;
    }
    let attempt = |options: &ReadOptions| source.read(options).map(|(.., ledger)| ledger);
    let (mut draft, calendar, ledger) =
        source.read(options).map_err(|refusal| advice::verified(refusal, options, &attempt))?;

    let instance = match source.into_json() {
        None => draft.build(&stem),
        Some(instance) if draft.transport.is_none() && draft.setups.is_none() => Ok(instance),
        Some(instance) => draft.add_delays(instance.to_builder()).build().map_err(ReadError::new),
    };
    let instance = instance.map_err(|fault| fault.within(name))?;
    let account = account::note(name, &instance, &ledger);
    let warnings =
        ledger.warnings.iter().map(|it| printable(&format!("{name}: {it}")).into()).collect();
    let details = JobDetails::default();
    Ok(Loaded { instance, calendar, details, account, warnings, parts: ledger.parts })
}

/// Reads a text file in any encoding, with every line ending in `\n`.
pub fn read_text(path: &Path) -> Result<String> {
    decode(bytes(path)?, None).map(|text| text.content).map_err(|error| error.within(name_of(path)))
}

/// The files as cells, which can be read several times with other options.
#[derive(Default)]
struct Source<'a> {
    name: &'a str,
    stem: &'a str,
    sheets: Vec<Sheet>,
    /// JSON has no cells, and gives a whole instance with notes on it.
    json: Option<(Instance, Vec<String>)>,
    /// The code page, if it had to be guessed.
    encoding: Option<&'static str>,
    erased: Vec<Area>,
    /// The files of `--transport` and `--setups`, each with its name.
    further: Vec<(Delays, String, Vec<Sheet>)>,
}

impl Source<'_> {
    /// Step 1.
    fn open(&mut self, bytes: Vec<u8>, options: &ReadOptions) -> Result<()> {
        let probe = |sheets: &[Sheet], lines| oversize::check(sheets, lines, options);
        if workbook::is_workbook(&bytes) {
            self.sheets = workbook::sheets(&bytes, Some(&probe))?;
        } else {
            let Text { content, guessed } = decode(bytes, options.encoding.as_deref())?;
            self.encoding = guessed;
            if content.trim().is_empty() {
                return Err(ReadError::new("the file is empty"));
            }
            if json::is_json(&content) {
                let read = json::read(&content, self.stem, options.instance.as_deref());
                self.json = Some(read.map_err(|refusal| foreign::explain_json(&content, refusal))?);
                return Ok(());
            }
            if content.starts_with("//") && content.contains("\"jobs\"") {
                return Err(ReadError::at("line 1", "broken JSON: the format has no comments"));
            }
            foreign::check(self.name, &content)?;
            self.sheets = cells::sheets_of_text(&content, &probe)?;
        }
        self.erased = erase_ignored(&mut self.sheets, options)?;
        Ok(())
    }

    fn open_further(&mut self, kind: Delays, path: &Path, options: &ReadOptions) -> Result<()> {
        let (name, bytes) = (name_of(path), bytes(path)?);
        let sheets = match workbook::is_workbook(&bytes) {
            true => workbook::sheets(&bytes, None),
            false => decode(bytes, options.encoding.as_deref())
                .and_then(|text| Ok(vec![cells::one_sheet(&text.content, 0)?])),
        };
        let mut sheets = sheets.map_err(|fault| fault.within(&name))?;
        sheets.iter_mut().for_each(|sheet| sheet.file = Some(name.clone()));
        self.further.push((kind, name, sheets));
        Ok(())
    }

    /// Steps 2 to 5. For JSON the draft is only an outline, for the further files to refer to.
    fn read(&self, options: &ReadOptions) -> Result<(Draft, Calendar, Ledger)> {
        let mut ledger = Ledger::default();
        let mut draft =
            self.read_own(options, &mut ledger).map_err(|fault| fault.within(self.name))?;
        for (kind, name, sheets) in &self.further {
            sheets.iter().for_each(Sheet::forget);
            assembly::join_file(sheets, *kind, &mut draft, options, &mut ledger)
                .map_err(|fault| fault.within(name))?;
            account::audit(sheets, &mut ledger);
        }
        if let Some(encoding) = self.encoding {
            ledger.note(format!("text taken for {encoding} (--encoding sets another)"));
        }
        let stated =
            self.json.as_ref().map(|(instance, _)| instance.calendar()).unwrap_or_default();
        let calendar =
            calendar(&draft, stated, options).map_err(|fault| fault.within(self.name))?;
        Ok((draft, calendar, ledger))
    }

    fn read_own(&self, options: &ReadOptions, ledger: &mut Ledger) -> Result<Draft> {
        if let Some((instance, notes)) = &self.json {
            notes.iter().for_each(|note| ledger.describe(note));
            return Ok(Draft {
                unit: options.unit.or(instance.calendar().unit),
                ..Draft::outline(instance)
            });
        }
        self.sheets.iter().for_each(Sheet::forget);
        self.erased.iter().for_each(|area| ledger.erased(area));

        let blocks = blocks::of_file(&self.sheets, options, ledger);
        let tables = roles::assign(blocks, self.stem, options, ledger)?;
        let draft = assembly::assemble(&tables, self.stem, options, ledger)?;
        account::audit(&self.sheets, ledger);
        Ok(draft)
    }

    /// Frees the cells, before the instance takes as much room again.
    fn into_json(self) -> Option<Instance> {
        self.json.map(|(instance, _)| instance)
    }
}

/// The flags outrank what the file has `stated`.
fn calendar(draft: &Draft, stated: Calendar, options: &ReadOptions) -> Result<Calendar> {
    let start =
        options.start.as_deref().map(|text| parse_start(text, options.dates)).transpose()?;
    let calendar = Calendar { start, unit: draft.unit }.or(stated);
    if start.is_some() && calendar.unit.is_none() {
        let fault = ReadError::new("--start needs the unit of the times");
        return Err(fault.advise("give it, as in --unit hours", [Flag::Unit]));
    }
    Ok(calendar)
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
