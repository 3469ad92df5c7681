//! Which existing files an output may replace: earlier results, and nothing that somebody typed.

use std::fs;
use std::io::{Cursor, Read};
use std::path::Path;

use rpfs_io::{Format, PlanFile, Problem, ReadOptions, WriteError, format_of};
use zip::ZipArchive;

use super::{Content, Error};
use crate::{Calendar, plant};

/// A larger text is an export or a result, and reading it would hold up the command.
const LONGEST_TYPED: u64 = 16 << 20;

/// Fails if writing `content` to `path` would destroy a file that somebody may have typed.
///
/// The template replaces only an untouched template. An instance or a schedule also replaces what
/// rpfs has written, and any text that is neither a table nor an instance.
pub fn check_overwrite(path: impl AsRef<Path>, content: Content) -> Result<(), Error> {
    let path = path.as_ref();
    let Ok(format) = format_of(path, Format::INSTANCE) else { return Ok(()) };
    let size = fs::metadata(path).ok().filter(fs::Metadata::is_file).map_or(0, |it| it.len());
    let is_too_long = size > LONGEST_TYPED && format != Format::Xlsx;
    if size == 0 || is_too_long && content != Content::Template {
        return Ok(());
    }
    let is_safe = fs::read(path).is_ok_and(|old| match content {
        _ if is_untouched_template(&old, format) => true,
        Content::Template => false,
        _ if format == Format::Xlsx => !is_typed_workbook(&old),
        _ => !is_typed_text(old, format, content),
    });
    if is_safe {
        return Ok(());
    }
    let what = match content {
        Content::Template => "is not an untouched template",
        _ => "is not a result of rpfs, so it may hold what somebody typed",
    };
    let cause = format!("this file {what}; choose another name, or give --force to replace it");
    Err(Error::of_writing(WriteError::unsuitable(path, cause)))
}

/// Fails if `path` is a plan with reports from the floor that would be lost: those that were typed into
/// it, or into a plan that it was made from. They are not lost if the new plan is made `from` one that has
/// them all. `today` is the instance's calendar.
pub fn check_reports(
    path: impl AsRef<Path>,
    from: Option<&plant::Plan>,
    today: Calendar,
) -> Result<(), Error> {
    let path = path.as_ref();
    let is_short = fs::metadata(path).is_ok_and(|it| it.is_file() && it.len() <= LONGEST_TYPED);
    let Some(old) = (is_short && format_of(path, Format::INSTANCE).is_ok())
        .then(|| fs::read(path).ok())
        .flatten()
    else {
        return Ok(());
    };
    let has_lists = Workbook::open(&old).is_some_and(|mut it| it.is_a_schedule());
    let cause = match PlanFile::of_bytes("", old, today, true).and_then(|it| it.of_a_plant()) {
        Ok(old) if from.unwrap_or(&plant::Plan::default()).has_the_reports_of(&old) => {
            return Ok(());
        }
        Ok(_) => {
            "this plan has reports from the floor, which would be lost; give it as --from, choose another name"
        }
        Err(_) if has_lists => {
            "this plan has been typed into, and cannot be read back; choose another name"
        }
        Err(_) => return Ok(()),
    };
    Err(Error::of_writing(WriteError::unsuitable(
        path,
        format!("{cause}, or give --force to replace it"),
    )))
}

fn is_untouched_template(old: &[u8], format: Format) -> bool {
    let mut new = Vec::new();
    match format {
        _ if rpfs_io::write_template(format, &mut new).is_err() => false,
        Format::Csv => old == new,
        Format::Xlsx => {
            let [Some(mut old), Some(mut new)] = [old, &new].map(Workbook::open) else {
                return false;
            };
            // The one part that differs between two runs has the time of writing.
            let names = new.names().into_iter().filter(|it| it != "docProps/core.xml");
            old.0.len() == new.0.len() && { names }.all(|it| old.part(&it) == new.part(&it))
        }
        _ => false,
    }
}

fn is_typed_workbook(old: &[u8]) -> bool {
    // An xls file, or an xlsx file with a password.
    const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
    let Some(mut workbook) = Workbook::open(old) else { return old.starts_with(COMPOUND_FILE) };
    // A spreadsheet program that saves the file puts its own version here.
    let is_as_written = workbook.part("docProps/app.xml").contains("<AppVersion>12.0000<");
    !(workbook.is_a_schedule()
        || ["Jobs", "Front"].iter().any(|it| workbook.has_sheets(&[it])) && is_as_written)
}

/// Scripts edit an instance that they generated and then generate the next, so any instance in the
/// layout of rpfs may give way to another. It gives way to a schedule only if it is unedited.
fn is_typed_text(old: Vec<u8>, format: Format, content: Content) -> bool {
    if format == Format::Csv {
        let text = String::from_utf8_lossy(&old);
        let rows: Vec<_> =
            text.lines().filter(|it| it.contains([',', ';', '\t'])).take(2).collect();
        let is_schedule_header =
            |row: &&str| ["position", "past"].iter().any(|it| row.to_lowercase().contains(it));
        let is_a_front = |row: &&str| row.starts_with("point,") && row.ends_with(",order");
        if rows.len() < 2
            || is_a_front(&rows[0])
            || rows.iter().any(is_schedule_header) && is_schedule(&old)
        {
            return false;
        } else if !rows[0].trim_start_matches('\u{feff}').starts_with("job,level,") {
            return true;
        }
    }
    content == Content::Schedule && is_edited_instance(old, format)
}

fn is_schedule(old: &[u8]) -> bool {
    PlanFile::of_bytes("", old.into(), Calendar::default(), false).is_ok()
}

fn is_edited_instance(old: Vec<u8>, format: Format) -> bool {
    let mut new = Vec::new();
    let written = match rpfs_io::read_all_bytes(
        vec![(String::new(), old.clone())],
        &ReadOptions::default(),
    ) {
        Ok(Problem::Shop(read)) => rpfs_io::write_instance(&read.instance, format, &mut new),
        Ok(Problem::Plant(read)) if format == Format::Json => {
            rpfs_io::write_plant(&read.plant, &mut new)
        }
        Ok(Problem::Plant(read)) => rpfs_io::write_plant_tables(&read.plant, format, &mut new),
        Err(_) => return false,
    };
    written.is_err() || new != old
}

struct Workbook<'a>(ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Workbook<'a> {
    fn open(bytes: &'a [u8]) -> Option<Self> {
        ZipArchive::new(Cursor::new(bytes)).ok().map(Self)
    }

    fn has_sheets(&mut self, names: &[&str]) -> bool {
        let sheets = self.part("xl/workbook.xml");
        names.iter().all(|name| sheets.contains(&format!(" name=\"{name}\"")))
    }

    fn is_a_schedule(&mut self) -> bool {
        self.has_sheets(&["Jobs", "Operations", "Result"])
    }

    fn names(&self) -> Vec<String> {
        self.0.file_names().flatten().map(String::from).collect()
    }

    /// The start of a part, which is all of any that is looked at here. Empty if there is none.
    fn part(&mut self, name: &str) -> String {
        let mut bytes = Vec::new();
        let _ = self.0.by_name(name).map(|part| part.take(1 << 20).read_to_end(&mut bytes));
        String::from_utf8_lossy(&bytes).into()
    }
}
