//! Small workbooks that say "repeat this" are refused before the copies are made.

use std::io::{Cursor, Write};

use crate::damage::{ODS, repacked};
use crate::read;

fn assert_too_large(bytes: Vec<u8>, case: &str) {
    let error = read(bytes).map(|it| it.account).unwrap_err().to_string();
    assert!(error.contains("more cells than the limit"), "{case:.80}: {error:.200}");
}

/// The example with these rows after its own.
fn ods(rows: &str) -> Vec<u8> {
    repacked(ODS, "content.xml", |bytes| {
        let end = "</table:table>";
        String::from_utf8(bytes).unwrap().replacen(end, &format!("{rows}{end}"), 1).into()
    })
}

#[test]
fn whatever_an_ods_cell_repeats_is_counted() {
    let many = |text: &str| text.repeat(7000);
    let string = |content: String| format!(r#"office:value-type="string">{content}"#);
    let nested = "<table:table><table:table-row/></table:table>";
    let cells = [
        format!(r#"office:value-type="string" office:string-value="{}">"#, many("x")),
        format!(r#"office:date-value="{}">"#, many("x")),
        format!(r#"office:time-value="{}">"#, many("x")),
        format!(r#"table:formula="{}">"#, many("x")),
        string(many("x")),
        string(many(" ")),
        string(many("&amp;")),
        string(many("<text:p/>")),
        string(many("<text:tab/>")),
        string(many("<text:line-break/>")),
        string(r#"<text:s text:c="7000"/>"#.into()),
        string(nested.to_owned() + &many("x")),
    ];
    for cell in cells {
        for rows in ["1000", "&#49;000"] {
            let row = format!(
                r#"<table:table-row table:number-rows-repeated="{rows}"><table:table-cell table:number-columns-repeated="100" {cell}</table:table-cell></table:table-row>"#
            );
            assert_too_large(ods(&row), &cell);
        }
    }
    let padded = r#"<table:table-row><table:table-cell table:number-columns-repeated="16000"/><table:table-cell/></table:table-row>"#;
    assert_too_large(ods(&padded.repeat(800)), padded);
}

fn record(kind: u16, data: &[u8]) -> Vec<u8> {
    [&kind.to_le_bytes(), &(data.len() as u16).to_le_bytes(), data].concat()
}

/// An xls file whose sheets all have these records. Its second shared string has 16,000 characters.
fn xls(sheets: u8, cells: &[u8]) -> Vec<u8> {
    let begin = |kind: u8| record(0x809, &[&[0, 6, kind, 0][..], &[0; 12]].concat());
    let first = [&[0; 8][..], &[1, 0, 0, b'a'], &16_000_u16.to_le_bytes(), &[0], &[b'x'; 8000]];
    let further = [&[0][..], &[b'x'; 8000]].concat();
    let strings = [record(0xFC, &first.concat()), record(0x3C, &further)].concat();
    let start = (20 + strings.len() + 13 * usize::from(sheets) + 4) as u32;
    let sheet = |it| record(0x85, &[&start.to_le_bytes()[..], &[0, 0, 1, 0, b'A' + it]].concat());
    let (list, end) = ((0..sheets).flat_map(sheet).collect(), record(0xA, &[]));
    let stream = [begin(5), list, strings, end.clone(), begin(0x10), cells.into(), end].concat();
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(&stream).unwrap();
    file.into_inner().into_inner()
}

#[test]
fn whatever_an_xls_file_repeats_is_counted() {
    let cell = |kind, row: u16, column: u16, rest: &[u8]| {
        record(kind, &[&row.to_le_bytes(), &column.to_le_bytes(), &[0; 2], rest].concat())
    };
    let strings = |rows: u16, index: u8| -> Vec<u8> {
        (0..rows).flat_map(|row| cell(0xFD, row, 0, &[index, 0, 0, 0])).collect()
    };
    assert_too_large(xls(1, &strings(40_000, 1)), "one string in many cells");
    assert_too_large(xls(20, &strings(2000, 1)), "many sheets in one place");
    let corners = [cell(0x203, 0, 0, &[0; 8]), cell(0x203, 65_535, 255, &[0; 8])].concat();
    assert_too_large(xls(1, &corners), "two cells far apart");
    let reference = [&[0; 14][..], &[5, 0, 1, 0, 0, 0, 0]].concat();
    let mut formulas: Vec<_> = (0..40_000).flat_map(|row| cell(6, row, 0, &reference)).collect();
    formulas.extend(record(0x4BC, &[0; 16_000]));
    assert_too_large(xls(1, &formulas), "one formula in many cells");

    let error = read(xls(1, &strings(40_000, 0))).unwrap_err().to_string();
    assert!(!error.contains("limit") && !error.contains("workbook"), "a short string: {error}");
}

#[test]
fn the_sheets_of_an_xlsx_file_count_together() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for _ in 0..7 {
        let sheet = workbook.add_worksheet();
        for row in 0..1000 {
            sheet.write_number(row, 16_000, 1).unwrap();
        }
    }
    assert_too_large(workbook.save_to_buffer().unwrap(), "seven wide sheets");
}
