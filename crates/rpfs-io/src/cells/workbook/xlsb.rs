//! The formatting of an xlsb file. The records are those of [MS-XLSB], section 2.4.

use std::io::{BufRead, BufReader, Read};

use super::Archive;
use super::formatting::{Survey, Surveys, characters, number};
use super::number_format::Styles;
use super::xlsx::related_parts;

pub(super) const WORKBOOK: &str = "xl/workbook.bin";

const ROW: usize = 0;
const CODE: usize = 44;
const STYLE: usize = 47;
const COLUMNS: usize = 60;
const SHEET: usize = 156;
const MERGE: usize = 176;
const BEGIN_CELL_STYLES: usize = 617;

pub(super) fn survey(archive: &mut Archive) -> Surveys {
    let (mut paths, mut sheets) = (related_parts(archive, "workbook.bin"), Vec::new());
    each_record(archive, WORKBOOK, |kind, data| {
        let id = string(data, 8).filter(|_| kind == SHEET)?;
        let name = string(data, 12 + 2 * number(data, 8, 4)?)?;
        sheets.push((name, paths.remove(&id)?));
        Some(())
    });
    // Named styles have the same record as those of cells, and come before.
    let (mut styles, mut are_of_cells) = (Styles::new(), false);
    each_record(archive, "xl/styles.bin", |kind, data| {
        match kind {
            CODE => styles.add_code(number(data, 0, 2)?, &string(data, 2)?),
            BEGIN_CELL_STYLES => are_of_cells = true,
            STYLE if are_of_cells => styles.add_style(number(data, 2, 2)),
            _ => {}
        }
        Some(())
    });
    sheets.into_iter().map(|(name, path)| (name, of_sheet(archive, &path, &styles))).collect()
}

fn of_sheet(archive: &mut Archive, path: &str, styles: &Styles) -> Survey {
    let (mut found, mut row, mut next_column) = (Survey::default(), 0, 0);
    each_record(archive, path, |kind, data| {
        let field = |index: usize| number(data, 4 * index, 4);
        match kind {
            ROW => {
                (row, next_column) = (field(0)?, 0);
                if data.get(11)? & 0x10 != 0 {
                    found.hide_rows(row, row);
                }
            }
            // The later kinds of cells leave out their column, which is the next.
            1..=18 => {
                let (column, style) = if kind < 12 { (field(0)?, 4) } else { (next_column, 0) };
                found.format(row, column, styles.get(number(data, style, 3)?));
                next_column = column.saturating_add(1);
            }
            COLUMNS if data.get(16)? & 1 != 0 => found.hide_columns(field(0)?, field(1)?),
            MERGE => found.merge(field(0)?, field(1)?, field(2)?),
            _ => {}
        }
        Some(())
    });
    found
}

fn string(data: &[u8], offset: usize) -> Option<String> {
    let count = number(data, offset, 4)?;
    characters(&data[offset + 4..], count, 2)
}

/// Passes over a record that `visit` cannot make out, and stops at a fault of the part, which is
/// calamine's to report.
fn each_record(
    archive: &mut Archive,
    path: &str,
    mut visit: impl FnMut(usize, &[u8]) -> Option<()>,
) {
    let Ok(part) = archive.by_name(path) else { return };
    let (mut part, mut data) = (BufReader::new(part), Vec::new());
    while let Some((kind, length)) = varying(&mut part, 2).zip(varying(&mut part, 4)) {
        data.clear();
        if part.by_ref().take(length as u64).read_to_end(&mut data).is_err() {
            return;
        }
        visit(kind, &data);
    }
}

/// A number of seven bits to a byte, whose eighth bit says that another follows.
fn varying(part: &mut impl BufRead, most_bytes: usize) -> Option<usize> {
    let (mut value, mut byte) = (0, [0]);
    for at in 0..most_bytes {
        part.read_exact(&mut byte).ok()?;
        value |= usize::from(byte[0] & 0x7F) << (7 * at);
        if byte[0] < 0x80 {
            break;
        }
    }
    Some(value)
}
