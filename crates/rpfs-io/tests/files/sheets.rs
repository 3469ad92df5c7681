//! Workbooks whose sheets belong together, or do not.

use std::io::{self, Cursor, Write};

use rpfs_io::{ReadOptions, read_bytes};
use rust_xlsxwriter::{Formula, Workbook};

use crate::{brief, read};

const TIMES: (&str, &str) = ("Times", "Job,Saw,Drill\nA,1,2\nB,5,6");

/// A cell that starts with `=` is a formula whose result is empty text.
pub(crate) fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for (name, text) in sheets {
        let sheet = workbook.add_worksheet().set_name(*name).unwrap();
        sheet.set_formula_result_default("");
        for (line, row) in text.lines().zip(0..) {
            for (cell, column) in line.split(',').zip(0..) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number),
                    Err(_) if cell.starts_with('=') => sheet.write(row, column, Formula::new(cell)),
                    Err(_) => sheet.write(row, column, cell),
                }
                .unwrap();
            }
        }
    }
    workbook.save_to_buffer().unwrap()
}

#[test]
fn due_dates_on_a_sheet_of_their_own() {
    let orders = ("Orders", "Order,Qty,Due,Weight\nB,40,8,2\nC,1,1,1\nA,70,9,3");
    for sheets in [[TIMES, orders], [orders, TIMES]] {
        let read = read(workbook(&sheets)).unwrap();
        assert_eq!(brief(&read.instance), "Saw Drill | A due 9: 1 2 | B due 8: 5 6");
        assert_eq!(read.instance.weight(0), 3.into());
        assert!(read.account.contains("weight from column \"Weight\" of sheet \"Orders\""));
        assert!(read.warnings[0].contains("row 3: there are no times for \"C\""));
    }
    let twice = read(workbook(&[TIMES, ("Orders", "Job,Due\nA,9\nB,8\nA,7")])).unwrap_err();
    assert!(twice.to_string().contains("sheet \"Orders\", row 4"), "{twice}");
}

#[test]
fn a_job_that_the_orders_lack_is_an_error() {
    let times = ("Times", "Job,Saw\nA,1\nB,5\nC,2");
    let error = read(workbook(&[times, ("Orders", "Order,Job,Due\n7,A,9\n8,B,8\n9,C-1,7")]));
    assert!(error.unwrap_err().to_string().contains("\"Orders\": job \"C\" has no row here"));
}

#[test]
fn orders_with_other_numbers_give_a_warning() {
    let orders = ("Orders", "Job,Due,Crates\nA,9,20\nB,8,10");
    let dated = "Saw Drill | A due 9: 1 2 | B due 8: 5 6";
    let with = |sheets: &[(&str, &str)], options| {
        let read = read_bytes("file", workbook(sheets), &options).unwrap();
        (brief(&read.instance), read.warnings.concat())
    };
    let plain = ReadOptions::default;
    for sheets in [[TIMES, orders], [orders, TIMES]] {
        for options in [plain(), ReadOptions { instance: Some("Times".into()), ..plain() }] {
            let (found, warnings) = with(&sheets, options);
            assert!(found == dated && warnings.contains("--ignore Crates"), "{found}\n{warnings}");
        }
        let ignoring = ReadOptions { ignore: vec!["Crates".into()], ..plain() };
        assert_eq!(with(&sheets, ignoring), (dated.into(), String::new()));
    }
    let columns = vec!["due=Finish".parse().unwrap()];
    let sheets = [("Orders", "Job,Finish\nA,9\nB,8"), TIMES];
    assert_eq!(with(&sheets, ReadOptions { columns, ..plain() }), (dated.into(), String::new()));
}

#[test]
fn a_sheet_of_setups_is_for_the_machine_in_its_name_alone() {
    for (sheet, cause) in [
        (("Setups (2)", "From,A,B\nA,0,5\nB,6,0"), "no machine \"2\""),
        (("Setups Drill", "Saw\nFrom,A,B\nA,0,5\nB,6,0"), "names another machine"),
    ] {
        let error = read(workbook(&[TIMES, sheet])).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn sheets_about_something_else_are_left_out() {
    let others = [("Old", "Job,Due\nA,9\nZ,8"), ("Setup", "Week,2\nPlanner,Kim")];
    let read = read(workbook(&[others[0], others[1], TIMES])).unwrap();
    assert_eq!(brief(&read.instance), "Saw Drill | A: 1 2 | B: 5 6");
    assert!(read.account.ends_with("left out: sheet \"Setup\""), "{}", read.account);
    assert!(matches!(&read.warnings[..], [only] if only.contains("\"Old\": it is left out")));
}

#[test]
fn a_sheet_for_each_pass_and_for_one_machines_setups() {
    let instance = read(workbook(&[
        ("Second pass", "Job,Saw,Drill\nA,3,4\nB,7,8"),
        ("First pass", TIMES.1),
        ("Drill setups", "From,A,B\nA,0,5\nB,6,0"),
    ]));
    let instance = instance.unwrap().instance;
    assert_eq!(brief(&instance), "Saw Drill | A: 1 2 / 3 4 | B: 5 6 / 7 8");
    assert_eq!([instance.setup(0, 0, 1), instance.setup(1, 0, 1)], [0, 5]);
}

#[test]
fn a_formula_without_a_result_is_reported() {
    let blank = workbook(&[("Jobs", "Job,Saw,Drill\nA,1,=B2*2\nB,5,=B3*2")]);
    assert_eq!(brief(&read(blank.clone()).unwrap().instance), "Saw | A: 1 | B: 5");

    // A program that does not compute formulas writes them without a type.
    let mut source = zip::ZipArchive::new(Cursor::new(blank)).unwrap();
    let mut copy = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for name in source.file_names().map(|it| it.unwrap().into_owned()).collect::<Vec<_>>() {
        let xml = io::read_to_string(source.by_name(&name).unwrap()).unwrap();
        copy.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        copy.write_all(xml.replace(" t=\"str\"", "").as_bytes()).unwrap();
    }
    let error = read(copy.finish().unwrap().into_inner()).unwrap_err().to_string();
    assert!(error.contains("row 2, column \"Drill\": this formula has no saved result"), "{error}");
}

#[test]
fn a_sheet_of_routes_shows_a_job_shop() {
    let times = ("Times", "Job,Op1,Op2,Op3\nA,4,9,7\nB,5,6,8");
    for routes in
        ["Job,Op1,Op2,Op3\nA,1,2,3\nB,2,1,3", "Job,First,Second,Third\nA,M1,M2,M3\nB,M3,M1,M2"]
    {
        let error = read(workbook(&[("Order", routes), times])).unwrap_err().to_string();
        assert!(error.contains("job \"B\"") && error.contains("job shop"), "{error}");
    }
}

#[test]
fn tables_under_titles_on_one_sheet() {
    let text = format!(
        "{}\n\nTransport\nSaw,7\nDrill,8\n\nSetups Drill\nFrom,A,B\nA,0,5\nB,6,0\n\nJob,Due\nB,8\nA,9",
        TIMES.1
    );
    let read = read(workbook(&[("Plan", &text)])).unwrap();
    let (instance, no_warnings) = (read.instance, Vec::<String>::new());
    assert_eq!(brief(&instance), "Saw Drill | A due 9: 1 2 | B due 8: 5 6");
    assert_eq!(
        (instance.transport(1), instance.setup(1, 1, 0), read.warnings),
        (8, 6, no_warnings)
    );
}

#[test]
fn hidden_rows_and_columns_give_a_warning_that_a_flag_settles() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet().set_name("R&D").unwrap();
    sheet.write_row(0, 0, ["Job", "Saw", "Drill"]).unwrap();
    sheet.write_column(1, 0, ["A", "B", "C"]).unwrap();
    sheet.write_row_matrix(1, 1, [[1, 2], [5, 6], [3, 4]]).unwrap();
    sheet.set_row_hidden(2).unwrap().set_column_hidden(7).unwrap();
    let bytes = book.save_to_buffer().unwrap();

    let warnings = read(bytes.clone()).unwrap().warnings.concat();
    assert!(
        warnings.contains("\", row 3: hidden") && warnings.ends_with("--ignore 'R&D!3:3'"),
        "{warnings}"
    );
    let options = ReadOptions { ignore: vec!["R&D!3:3".into()], ..ReadOptions::default() };
    let read = read_bytes("file", bytes, &options).unwrap();
    assert_eq!((&*brief(&read.instance), read.warnings.len()), ("Saw Drill | A: 1 2 | C: 3 4", 0));
}

#[test]
fn a_sheet_that_is_named_for_the_route_does_not_hold_the_times() {
    let routes = ("Machine order", "Job,M1,M2\nA,1,2\nB,1,2\nTotal,2,4");
    let read = read(workbook(&[routes, ("Minutes", "Job,M1,M2\nA,4,9\nB,5,6")])).unwrap();
    assert_eq!(brief(&read.instance), "M1 M2 | A: 4 9 | B: 5 6");
}
