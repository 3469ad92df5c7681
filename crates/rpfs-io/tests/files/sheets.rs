//! Workbooks whose sheets belong together, or do not.

use std::io::{self, Cursor, Write};

use rpfs_io::{ReadOptions, read_bytes};
use rust_xlsxwriter::{Formula, Workbook};

use crate::{brief, read};

const TIMES: (&str, &str) = ("Times", "Job,Saw,Drill\nA,1,2\nB,5,6");

/// A cell that starts with `=` is a formula whose result is empty text.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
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
        assert!(read.account.contains("due date from column \"Due\" of sheet \"Orders\""));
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
fn orders_with_other_numbers_need_a_flag_and_any_of_them_will_do() {
    let orders = ("Orders", "Job,Due,Crates\nA,9,20\nB,8,10");
    let dated = "Saw Drill | A due 9: 1 2 | B due 8: 5 6";
    let with = |sheets: &[(&str, &str)], options| {
        read_bytes("file", workbook(sheets), &options).map(|it| brief(&it.instance))
    };
    let plain = ReadOptions::default;
    for sheets in [[TIMES, orders], [orders, TIMES]] {
        assert!(with(&sheets, plain()).unwrap_err().to_string().contains("--instance"));
        assert_eq!(
            with(&sheets, ReadOptions { instance: Some("Times".into()), ..plain() }).unwrap(),
            dated
        );
        assert_eq!(
            with(&sheets, ReadOptions { ignore: vec!["Crates".into()], ..plain() }).unwrap(),
            dated
        );
    }
    let columns = vec!["due=Finish".parse().unwrap()];
    let sheets = [("Orders", "Job,Finish\nA,9\nB,8"), TIMES];
    assert_eq!(with(&sheets, ReadOptions { columns, ..plain() }).unwrap(), dated);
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
    let others = [("Old", "Job,Due\nA,9\nZ,8"), ("Setup", "Shifts,2\nPlanner,Kim")];
    let read = read(workbook(&[others[0], others[1], TIMES])).unwrap();
    assert_eq!(brief(&read.instance), "Saw Drill | A: 1 2 | B: 5 6");
    assert!(read.account.ends_with("left out: sheet \"Old\", sheet \"Setup\""), "{}", read.account);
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
