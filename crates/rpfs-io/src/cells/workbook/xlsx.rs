//! The formatting of an xlsx file: what is hidden or merged, and the number formats.

use std::collections::HashMap;
use std::io::BufReader;

use quick_xml::events::{BytesStart, Event};

use super::formatting::{Survey, Surveys};
use super::number_format::Styles;
use super::{Archive, attribute};
use crate::cells::Area;

/// The path of each part that the workbook's part refers to, by its id.
pub(super) fn related_parts(archive: &mut Archive, workbook: &str) -> HashMap<String, String> {
    let mut paths = HashMap::new();
    let in_full = |it: String| it.strip_prefix('/').map_or(format!("xl/{it}"), String::from);
    each_tag(archive, &format!("xl/_rels/{workbook}.rels"), |_, tag| {
        paths.extend(attribute(tag, "Id").zip(attribute(tag, "Target").map(in_full)));
    });
    paths
}

/// The name of each sheet, and the path of its part.
pub(super) fn sheet_parts(archive: &mut Archive) -> Vec<(String, String)> {
    let (mut paths, mut sheets) = (related_parts(archive, "workbook.xml"), Vec::new());
    each_tag(archive, "xl/workbook.xml", |name, tag| {
        let id = attribute(tag, "id").filter(|_| name == "sheet");
        sheets.extend(attribute(tag, "name").zip(id.and_then(|id| paths.remove(&id))));
    });
    sheets
}

/// A sheet is gone through once more only if that may find something: if a number format matters,
/// or if its part is among those that speak of `hidden_or_merged` cells.
pub(super) fn survey(archive: &mut Archive, hidden_or_merged: &[String]) -> Surveys {
    let (mut sheets, styles) = (sheet_parts(archive), styles(archive));
    sheets.retain(|(_, path)| styles.any_matters() || hidden_or_merged.contains(path));
    sheets.into_iter().map(|(name, path)| (name, of_sheet(archive, &path, &styles))).collect()
}

fn of_sheet(archive: &mut Archive, path: &str, styles: &Styles) -> Survey {
    // Both count from 1. A row or a cell that does not say where it is follows the one before.
    let (mut found, mut row, mut column) = (Survey::default(), 0_usize, 0_usize);
    let has_formats = styles.any_matters();
    each_tag(archive, path, |name, tag| {
        let number = |name| attribute(tag, name).and_then(|it| it.parse::<usize>().ok());
        let is_hidden = || attribute(tag, "hidden").is_some_and(|it| it == "1" || it == "true");
        let area = |name| attribute(tag, name).and_then(|it| Area::parse(&it));
        match name {
            "c" if has_formats => {
                let stated = attribute(tag, "r").and_then(|it| Area::parse_cell(&it));
                (row, column) = stated.unwrap_or((row, column.saturating_add(1)));
                let format = styles.get(number("s").unwrap_or(0));
                found.format(row.saturating_sub(1), column.saturating_sub(1), format);
            }
            "row" => {
                (row, column) = (number("r").unwrap_or(row.saturating_add(1)), 0);
                found.formatting.hidden_rows.extend(is_hidden().then_some(row..=row));
            }
            "col" if is_hidden() => {
                let columns = number("min").zip(number("max"));
                found.formatting.hidden_columns.extend(columns.map(|(min, max)| min..=max));
            }
            "mergeCell" => {
                let corner = |it: Area| ((*it.columns.start(), *it.rows.start()), *it.rows.end());
                found.formatting.merged.extend(area("ref").map(corner));
            }
            _ => {}
        }
    });
    found
}

fn styles(archive: &mut Archive) -> Styles {
    // Named styles have the same tag as those of cells and come before. Conditional formats follow.
    let (mut styles, mut are_of_cells) = (Styles::new(), false);
    each_tag(archive, "xl/styles.xml", |name, tag| {
        let code = || attribute(tag, "numFmtId")?.parse().ok();
        match (name, are_of_cells) {
            ("numFmt", false) => {
                let text = attribute(tag, "formatCode").unwrap_or_default();
                code().into_iter().for_each(|code| styles.add_code(code, &text));
            }
            ("cellXfs", _) => are_of_cells = true,
            ("xf", true) => styles.add_style(code()),
            _ => {}
        }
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
