//! One file or several, as cells.

use std::path::Path;

use rpfs_core::Instance;
use rpfs_plant::Plant;

use super::assemble::file_of;
use super::{foreign, oversize};
use crate::base::{ReadError, ReadOptions, Result, Text, Within, bail, bytes, decode, name_of};
use crate::benchmark::split_text;
use crate::cells::{Area, Sheet, one_sheet, sheets_of_text, workbook};
use crate::detect::erase_ignored;
use crate::json::{self, Stated};
use crate::map::{Applied, Map};
use crate::tables::TOPICS;
use crate::tables::settings::Settings;
use crate::words::Delays;

/// The files as cells, which can be read several times with other options.
#[derive(Default)]
pub(crate) struct Source {
    /// For messages, and for an instance that has no name.
    pub(crate) name: String,
    pub(crate) stem: String,
    /// Whether each sheet names its own file.
    has_several: bool,
    pub(crate) sheets: Vec<Sheet>,
    pub(crate) settings: Settings,
    /// JSON has no cells, and gives a whole instance with notes on it.
    pub(crate) json: Option<(Instance, Vec<String>)>,
    pub(crate) plant: Option<(Plant, Vec<String>)>,
    /// The code page, if it had to be guessed.
    pub(crate) encoding: Option<&'static str>,
    pub(crate) erased: Vec<Area>,
    /// What a map has done beside changing the sheets.
    pub(crate) applied: Applied,
    /// The files of `--transport` and `--setups`, each with its name.
    pub(crate) further: Vec<(Delays, String, Vec<Sheet>)>,
}

impl Source {
    /// Several `files` are read as the sheets of one workbook. The instance is called after `stem`.
    pub(crate) fn open(
        name: &str,
        stem: &str,
        files: Vec<(String, Vec<u8>)>,
        options: &ReadOptions,
    ) -> Result<Self> {
        let has_several = files.len() > 1;
        let stem = Path::new(stem).file_stem();
        let stem = stem.map_or(name.into(), |stem| stem.to_string_lossy().into_owned());
        let mut source = Self { name: name.into(), stem, has_several, ..Self::default() };
        for (file, bytes) in files {
            source.add(&file, bytes, options).within(&file)?;
        }
        source.skip_shared_lead();
        if !source.sheets.is_empty() {
            source.erased = erase_ignored(&mut source.sheets, options).within(name)?;
            if let Some(map) = Map::of(options)? {
                let place = source.place().to_owned();
                source.applied = map.apply(&mut source.sheets, &source.stem).within(place)?;
            }
            source.settings = Settings::take(&mut source.sheets, &TOPICS).within(name)?;
        }
        if source.json.is_some() || source.plant.is_some() {
            // It has no labels, but a map that cannot be read is a mistake all the same.
            Map::of(options)?;
        }
        for kind in [Delays::Transport, Delays::Setups] {
            file_of(kind, options)
                .map_or(Ok(()), |path| source.add_further(kind, path, options))?;
        }
        Ok(source)
    }

    /// What goes before the place of a fault.
    pub(crate) fn place(&self) -> &str {
        if self.has_several { "" } else { &self.name }
    }

    fn add(&mut self, file: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<()> {
        let check_size = |sheets: &[Sheet], lines| oversize::check(sheets, lines, options);
        let mut sheets = if workbook::is_workbook(&bytes) {
            workbook::sheets(&bytes, Some(&check_size))?
        } else {
            let Text { content, guessed } = decode(bytes, options.encoding.as_deref())?;
            self.encoding = self.encoding.or(guessed);
            if content.trim().is_empty() {
                bail!("the file is empty");
            }
            if json::is_json(&content) {
                if self.json.is_some() || self.plant.is_some() {
                    bail!("JSON holds a whole instance, and is read alone");
                }
                let read = json::read(&content, &self.stem, options);
                match read.map_err(|refusal| foreign::explain_json(&content, refusal))? {
                    (Stated::Shop(instance), notes) => self.json = Some((*instance, notes)),
                    (Stated::Plant(plant), notes) => self.plant = Some((*plant, notes)),
                }
                return Ok(());
            }
            if content.starts_with("//") && content.contains("\"jobs\"") {
                return Err(ReadError::at("line 1", "broken JSON: the format has no comments"));
            }
            foreign::check(file, &content)?;
            sheets_of_text(&content, split_text, &check_size)?
        };
        let short = Path::new(file).file_name().map_or(file.into(), |it| it.to_string_lossy());
        for sheet in sheets.iter_mut().filter(|_| self.has_several) {
            sheet.one_of = Some(short.to_string());
            if sheet.name.is_empty() {
                sheet.name = short.to_string();
            }
        }
        self.sheets.append(&mut sheets);
        Ok(())
    }

    /// A spreadsheet that saves each sheet as a file puts the workbook's name first.
    fn skip_shared_lead(&mut self) {
        let is_a_file = |sheet: &Sheet| sheet.one_of.as_ref() == Some(&sheet.name);
        let names: Vec<_> =
            self.sheets.iter().filter(|it| is_a_file(it)).map(|it| &it.name).collect();
        let Some(&first) = names.first().filter(|&first| names.iter().any(|it| it != first)) else {
            return;
        };
        let ends = first.match_indices(['-', '_', ' ']).map(|(at, _)| at + 1);
        let shared =
            ends.take_while(|&end| names.iter().all(|it| it.starts_with(&first[..end]))).last();
        for sheet in self.sheets.iter_mut().filter(|it| is_a_file(it)) {
            let rest = &sheet.name[shared.unwrap_or(0)..];
            sheet.lead =
                sheet.name.len() - rest.trim_start_matches(|it: char| !it.is_alphabetic()).len();
        }
    }

    fn add_further(&mut self, kind: Delays, path: &Path, options: &ReadOptions) -> Result<()> {
        let (name, bytes) = (name_of(path), bytes(path)?);
        let sheets = match workbook::is_workbook(&bytes) {
            true => workbook::sheets(&bytes, None),
            false => decode(bytes, options.encoding.as_deref())
                .and_then(|text| Ok(vec![one_sheet(&text.content, 0)?])),
        };
        let mut sheets = sheets.within(&name)?;
        sheets.iter_mut().for_each(|sheet| sheet.file = Some(name.clone()));
        self.further.push((kind, name, sheets));
        Ok(())
    }
}
