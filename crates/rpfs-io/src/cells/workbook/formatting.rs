//! The formatting of an xlsx file: what is hidden or merged, and which dates show their time.

use std::collections::{HashMap, HashSet};
use std::io::BufReader;

use quick_xml::events::{BytesStart, Event};

use super::{Archive, attribute};
use crate::cells::{Area, Formatting};

/// A larger sheet, in bytes, is gone through once more only if something is hidden. Merged cells
/// and times of day matter in a planner's short lists.
const SMALL: u64 = 256 << 10;
/// The number of the built-in format `m/d/yy h:mm`.
const DATE_AND_TIME: &str = "22";

/// The name of each sheet, and the path of its part.
pub(super) fn sheet_parts(archive: &mut Archive) -> Vec<(String, String)> {
    let (mut paths, mut sheets) = (HashMap::new(), Vec::new());
    each_tag(archive, "xl/_rels/workbook.xml.rels", |_, tag| {
        paths.extend(attribute(tag, "Id").zip(attribute(tag, "Target")));
    });
    each_tag(archive, "xl/workbook.xml", |name, tag| {
        let path =
            attribute(tag, "id").filter(|_| name == "sheet").and_then(|id| paths.remove(&id));
        let in_full = |it: String| it.strip_prefix('/').map_or(format!("xl/{it}"), String::from);
        sheets.extend(attribute(tag, "name").zip(path.map(in_full)));
    });
    sheets
}

/// By sheet. `hides` is whether the file says anywhere that something is hidden.
pub(super) fn of_xlsx(archive: &mut Archive, hides: bool) -> HashMap<String, Formatting> {
    let (sheets, timed) = (sheet_parts(archive), timed_styles(archive));
    let of_sheet = |(sheet, path): (String, String)| {
        let is_small = archive.by_name(&path).is_ok_and(|part| part.size() <= SMALL);
        let timed = Some(&timed).filter(|it| is_small && !it.is_empty());
        (hides || is_small).then(|| (sheet, of_sheet(archive, &path, timed)))
    };
    sheets.into_iter().filter_map(of_sheet).collect()
}

fn of_sheet(archive: &mut Archive, path: &str, timed: Option<&HashSet<String>>) -> Formatting {
    let (mut found, mut row) = (Formatting::default(), 0_usize);
    each_tag(archive, path, |name, tag| {
        let number = |name| attribute(tag, name).and_then(|it| it.parse().ok());
        let is_hidden = || attribute(tag, "hidden").is_some_and(|it| it == "1" || it == "true");
        let is_timed =
            |timed: &HashSet<_>| attribute(tag, "s").is_some_and(|it| timed.contains(&it));
        match name {
            "c" if timed.is_some_and(is_timed) => found.timed.extend(attribute(tag, "r")),
            "row" => {
                row = number("r").unwrap_or(row.saturating_add(1));
                found.hidden_rows.extend(is_hidden().then_some(row..=row));
            }
            "col" if is_hidden() => {
                let columns = number("min").zip(number("max"));
                found.hidden_columns.extend(columns.map(|(min, max)| min..=max));
            }
            "mergeCell" => {
                let area = attribute(tag, "ref").and_then(|it| Area::parse(&it));
                let corner = |it: Area| ((*it.columns.start(), *it.rows.start()), *it.rows.end());
                found.merged.extend(area.map(corner));
            }
            _ => {}
        }
    });
    found
}

/// The numbers of the cell styles that show a date with its time of day.
fn timed_styles(archive: &mut Archive) -> HashSet<String> {
    let (mut formats, mut styles) = (HashSet::from([DATE_AND_TIME.to_owned()]), HashSet::new());
    // Named styles have the same tag, and come before.
    let mut next = None;
    each_tag(archive, "xl/styles.xml", |name, tag| match (name, next) {
        ("numFmt", None) => {
            let code = attribute(tag, "formatCode").unwrap_or_default().to_lowercase();
            let is_timed = code.contains("h:m") && code.contains('d');
            formats.extend(attribute(tag, "numFmtId").filter(|_| is_timed));
        }
        ("cellXfs", _) => next = Some(0_usize),
        ("xf", Some(number)) => {
            if attribute(tag, "numFmtId").is_some_and(|it| formats.contains(&it)) {
                styles.insert(number.to_string());
            }
            next = Some(number + 1);
        }
        _ => {}
    });
    styles
}

/// Stops at a fault, which is calamine's to report.
fn each_tag(archive: &mut Archive, path: &str, mut visit: impl FnMut(&str, &BytesStart)) {
    let Ok(part) = archive.by_name(path) else { return };
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(part));
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(tag) | Event::Empty(tag)) => visit(tag.local_name().as_ref(), &tag),
            Ok(Event::Eof) | Err(_) => return,
            Ok(_) => {}
        }
    }
}
