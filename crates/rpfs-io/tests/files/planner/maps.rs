//! Maps of the user's own labels.

use std::fmt::Write;
use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};
use rpfs_io::{Format, Problem, ReadOptions, write_template, written_map};

use super::plants::works;
use super::{dated, problem_with, read_one, stated, warnings};
use crate::sheets::workbook;

fn with_map(text: &str, options: ReadOptions) -> ReadOptions {
    ReadOptions { map: Some(("erp.toml".into(), Some(text.into()))), ..options }
}

/// Each sheet of the workbook with every table, with its name and its rows of cells.
pub(super) fn sheets_of_works() -> Vec<(String, Vec<Vec<String>>)> {
    let text = |cell: &Data| match cell {
        Data::DateTime(it) => {
            let (year, month, day, hour, minute, ..) = it.to_ymd_hms_milli();
            let date = if it.as_f64() < 1.0 {
                String::new()
            } else {
                format!("{year}-{month:02}-{day:02} ")
            };
            format!("{date}{hour:02}:{minute:02}")
        }
        other => other.to_string().replace(',', ";"),
    };
    let sheets = Xlsx::new(Cursor::new(works("xlsx"))).unwrap().worksheets().into_iter();
    sheets
        .map(|(name, cells)| (name, cells.rows().map(|it| it.iter().map(text).collect()).collect()))
        .collect()
}

pub(super) fn workbook_of(sheets: &[(String, Vec<Vec<String>>)]) -> Vec<u8> {
    let texts: Vec<_> = sheets
        .iter()
        .map(|it| it.1.iter().map(|it| it.join(",") + "\n").collect::<String>())
        .collect();
    workbook(
        &sheets.iter().zip(&texts).map(|(sheet, text)| (&*sheet.0, &**text)).collect::<Vec<_>>(),
    )
}

#[test]
fn a_workbook_of_codes_is_read_through_a_map() {
    let (mut sheets, mut map) = (sheets_of_works(), String::new());
    for (index, (name, rows)) in sheets.iter_mut().enumerate() {
        writeln!(map, "[sheets.T{index}]\ntable = {name:?}").unwrap();
        let labels: Vec<_> = match name.as_str() {
            "Settings" => rows.iter_mut().map(|it| &mut it[0]).collect(),
            _ => rows[0].iter_mut().collect(),
        };
        for (column, label) in labels.into_iter().enumerate() {
            let target = if label == "Customer" { "show" } else { label.as_str() };
            writeln!(map, "columns.F{index}x{column} = {target:?}").unwrap();
            *label = format!("F{index}x{column}");
        }
        *name = format!("T{index}");
    }
    let read = read_one(workbook_of(&sheets), &with_map(&map, ReadOptions::default())).unwrap();
    assert_eq!(warnings(&read), [""; 0]);
    assert_eq!(stated(&read), stated(&read_one(works("json"), &ReadOptions::default()).unwrap()));
    let Problem::Plant(read) = read else { panic!() };
    assert_eq!(read.plant.details.jobs.others[0].label, "F0x1");
}

#[test]
fn the_row_numbers_of_pandas_are_no_products() {
    let mut sheets = sheets_of_works();
    for (number, row) in sheets.iter_mut().flat_map(|it| it.1.iter_mut().enumerate()) {
        row.insert(0, number.checked_sub(1).map_or(String::new(), |it| it.to_string()));
    }
    let read = read_one(workbook_of(&sheets), &ReadOptions::default()).unwrap();
    assert_eq!(warnings(&read), [""; 0]);
    assert_eq!(stated(&read), stated(&read_one(works("json"), &ReadOptions::default()).unwrap()));
}

#[test]
fn a_written_map_gives_the_same_reading_without_a_guess() {
    let folder = tempfile::tempdir().unwrap();
    let template = |format| {
        let mut bytes = Vec::new();
        write_template(format, &mut bytes).map(|()| bytes).unwrap()
    };
    let times = b"Job,Saw,Drill,Price,Due\nA,1,2,9,5\nB,3,4,9,6".to_vec();
    for bytes in [works("xlsx"), template(Format::Xlsx), template(Format::Csv), times] {
        let path = folder.path().join("file");
        std::fs::write(&path, &bytes).unwrap();
        let map = written_map(&[path], &ReadOptions::default()).unwrap();
        assert!(!map.contains("auto") && !map.contains("CHECK"), "{map}");
        let read = read_one(bytes.clone(), &with_map(&map, ReadOptions::default())).unwrap();
        assert_eq!(warnings(&read), [""; 0], "{map}");
        assert_eq!(stated(&read), stated(&read_one(bytes, &ReadOptions::default()).unwrap()));
    }
}

const MAP: &str = r#"
[sheets.Orders]
table = "Orders"
columns = { Order = "Order", Product = "Product", Qty = "ignore", Rest = "Quantity" }
drop = { Stat = ["X", 90] }
[sheets.Routings]
table = "Routings"
columns = { Product = "Product", Step = "Step", Station = "Station", "Minutes per piece" = "Hours per lot" }
"#;

const EXPORT: (&str, &str) =
    ("Orders", "Order,Product,Qty,Rest,Stat\nA,Nut,9,2,10\nB,Nut,9,3,x\nC,Nut,9,4,90");

#[test]
fn a_map_outranks_the_labels_and_warns_of_what_it_lacks() {
    let read = problem_with(&[EXPORT], &with_map(MAP, dated())).unwrap();
    assert_eq!(warnings(&read), [""; 0]);
    assert_eq!(stated(&read)["jobs"], serde_json::json!([{"name": "A", "times": [[null, 300]]}]));

    let wider = EXPORT.1.replace("Stat\n", "Stat,Qty open\n").replace(",10\n", ",10,0\n");
    let read = problem_with(
        &[("Orders", &wider), ("Prices", "Product,Price\nNut,3")],
        &with_map(MAP, dated()),
    )
    .unwrap();
    let [column, sheet] = warnings(&read) else { panic!("{:?}", warnings(&read)) };
    assert!(column.contains("column \"Qty open\": the map does not name it"), "{column}");
    assert!(sheet.contains("sheet \"Prices\": the map does not name this sheet"), "{sheet}");

    let read =
        problem_with(&[EXPORT], &with_map(MAP.rsplit_once("columns").unwrap().0, dated())).unwrap();
    assert!(
        matches!(warnings(&read), [only] if only.contains("does not name its columns \"Product\""))
    );
}

#[test]
fn a_faulty_map_is_refused_with_its_place() {
    for (old, new, parts) in [
        ("Rest =", "Rset =", "sheet \"Orders\" ... \"Rset\" ... lacks ... \"Rest\""),
        ("sheets.Routings", "sheets.Ops", "the sheet \"Ops\", which the file lacks"),
        (
            "\"Quantity\"",
            "\"Quantty\"",
            "erp.toml, sheet \"Orders\", column \"Rest\" ... \"Quantity\"",
        ),
        ("\"ignore\"", "\"Quantity\"", "both \"Quantity\""),
        ("table = \"Orders\"", "table = \"Ordres\"", "no table \"Ordres\" ... \"Orders\""),
        ("drop =", "dorp =", "no key \"dorp\""),
        ("90] }", "90 }", "erp.toml, line 5"),
    ] {
        let refusal = problem_with(&[EXPORT], &with_map(&MAP.replace(old, new), dated()))
            .unwrap_err()
            .to_string();
        assert!(parts.split(" ... ").all(|it| refusal.contains(it)), "{refusal}");
    }
}
