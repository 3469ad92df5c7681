//! Cells mean the same in every format.

use rpfs_io::{ReadOptions, read_bytes};
use rust_xlsxwriter::{Format, Workbook};

use crate::{brief, expect_all, read};

const EXPECTED: &str = "Cut Pack | WO-00101 due 1800: 79 12 | WO-00102 due 2520: 81 13 \
                        | WO-00103 due 4680: 46 38 | WO-00104 due 6420: 34 32";

/// SheetJS wrote the xlsx and the xlsb, and LibreOffice saved the first as xls and as ods. They have
/// names and units by number format, merged products, midnight beside a day alone, a date without
/// its format, a hidden row and a hidden column.
#[test]
fn number_formats_and_merged_cells_in_each_format() {
    for (format, bytes) in [
        ("xlsx", &include_bytes!("../data/formats.xlsx")[..]),
        ("xlsb", include_bytes!("../data/formats.xlsb")),
        ("xls", include_bytes!("../data/formats.xls")),
        ("ods", include_bytes!("../data/formats.ods")),
    ] {
        let read = read(bytes).unwrap_or_else(|it| panic!("{format}: {it}"));
        assert_eq!(brief(&read.instance), EXPECTED, "{format}");
        for sheet in ["Orders", "Routings"] {
            let is_named = |it: &String| it.contains(sheet) && it.contains("hidden");
            assert!(read.warnings.iter().any(is_named), "{format}: {:?}", read.warnings);
        }
    }
}

#[test]
fn the_same_cells_as_text() {
    let text = "Orders\nOrder,Product,Quantity,Due date\nWO-00101,Bracket,2,2027-01-05 12:00\n\
        WO-00102,Bracket,3,2027-01-06 00:00:00\nWO-00103,Panel,4,46394.5\nWO-00104,Panel,1,2027-01-08\n\n\
        Routings\nProduct,Station,Minutes per piece,Setup time\nBracket,Cut,2,1.25 h\n\
        Bracket,Pack,1,PT10M\nPanel,Cut,4,0 days 00:30:00\nPanel,Pack,2,0:30\n\n\
        Settings\nSetting,Value\nStart,2027-01-04 06:00\nUnit,minutes\nDue time,17:00";
    assert_eq!(brief(&read(text).unwrap().instance), EXPECTED);
}

#[test]
fn cells_are_merged_in_a_large_sheet_too() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().set_name("Orders").unwrap();
    sheet.write_row(0, 0, ["Order", "Product", "Quantity"]).unwrap();
    for row in 1..=4000 {
        sheet.write(row, 0, format!("W{row}")).unwrap().write(row, 2, 1).unwrap();
        if row % 2 == 0 {
            let product = if row % 4 == 0 { "Nut" } else { "Bolt" };
            sheet.merge_range(row - 1, 1, row, 1, product, &Format::new()).unwrap();
        }
    }
    let rows = [["Product", "Station", "Minutes"], ["Bolt", "Saw", "3"], ["Nut", "Saw", "5"]];
    workbook.add_worksheet().set_name("Routings").unwrap().write_row_matrix(0, 0, rows).unwrap();
    let instance = read(workbook.save_to_buffer().unwrap()).unwrap().instance;
    assert_eq!([3997, 3999].map(|job| instance.time(job, 0, 0)), [Some(3), Some(5)]);
}

#[test]
fn units_of_formats_in_a_table_of_times() {
    let times = |second: &str, unit: &str| {
        let mut workbook = Workbook::new();
        let sheet = workbook.add_worksheet();
        sheet.write_row(0, 0, ["Job", "Saw", "Drill"]).unwrap().write(1, 0, "A").unwrap();
        for (column, code) in [(1, "0\" min\""), (2, second)] {
            sheet.write_with_format(1, column, 2, &Format::new().set_num_format(code)).unwrap();
        }
        let options = ReadOptions { unit: unit.parse().ok(), ..ReadOptions::default() };
        let read = read_bytes("file", workbook.save_to_buffer().unwrap(), &options);
        read.map_or_else(|error| error.to_string(), |it| brief(&it.instance))
    };
    assert_eq!(times("0.0\" min\"", ""), "Saw Drill | A: 2 2");
    assert_eq!(times("0.0\" h\"", "minutes"), "Saw Drill | A: 2 120");
    assert!(times("0.0\" h\"", "").contains("--unit"));
}

#[test]
fn durations_offsets_and_dates_that_are_numbers() {
    let at = |start: &str| ReadOptions {
        start: Some(start.into()),
        unit: "hours".parse().ok(),
        ..ReadOptions::default()
    };
    let zones = "Job,Saw,Due\nA,1,2027-01-04T12:00:00Z\nB,2,2027-01-05 00:00:00+03:00";
    let stated = format!("{zones}\n\nSettings\nStart,2027-01-03 23:30-04:30\nUnit,hours");
    assert_eq!(brief(&read(stated).unwrap().instance), "Saw | A due 8: 1 | B due 17: 2");
    expect_all(&at("2027-01-04T06:00+02:00"), &[(zones, "Saw | A due 8: 1 | B due 17: 2")]);
    expect_all(
        &at("2027-01-04 06:00"),
        &[
            (zones, "error: \"Due\" ... another time zone"),
            // Summer time is still the shop's clock.
            (
                "Job,Saw,Due\nA,1,2027-01-04T12:00+01:00\nB,2,2027-04-04T06:00+02:00",
                "Saw | A due 6: 1 | B due 2160: 2",
            ),
            (
                "Job,Saw,Drill,Due\nA,P1DT2H,1h30m,0 days 04:00:00\nB,\"1 day, 0:30:00\",2 h,P1D",
                "Saw Drill | A due 4: 26 1.5 | B due 24: 24.5 2",
            ),
            // From 1900, from 1904, and a number that is no such date.
            (
                "Job;Saw;Due\nA;1;2027-01-05\nB;1;46392,5\nC;1;44930\nD;1;30",
                "Saw | A due 18: 1 | B due 30: 1 | C due 18: 1 | D due 30: 1",
            ),
        ],
    );
}
