//! A damaged file gives an instance or a clean error, never a panic.

use std::io::{Cursor, Read, Write};

use proptest::prelude::*;
use proptest::sample::{Index, select};
use rpfs_core::{Feature, Generator, Scenario};
use rpfs_io::Format;
use zip::write::SimpleFileOptions;

use crate::layouts::{Shop, shops, text, workbook};
use crate::round_trips::written;
use crate::{brief, read, seeded};

const XLS: &[u8] = include_bytes!("../data/example.xls");
pub(crate) const ODS: &[u8] = include_bytes!("../data/example.ods");

type Harm = Vec<(Index, usize, &'static str)>;

fn harms() -> impl Strategy<Value = Harm> {
    let scraps = vec![
        "",
        "",
        "\n",
        "\n\n",
        ",",
        ";",
        " ",
        "  ",
        "\t",
        "\"",
        "-",
        "0",
        "1",
        "99999999999999999999",
        "1e999",
        "#",
        "é",
        "۱",
        "\0",
        "[",
        "}",
        ":",
        "'",
        "Total",
        "Level",
        "L9223372036854775807",
        "M9223372036854775807",
        "machine",
        "due",
        "time",
        "\nsetups\n",
        "\ntransport\n",
        "Reldue",
        "2027-01-01 ",
        "sep=",
    ];
    prop::collection::vec((any::<Index>(), select(vec![0, 1, 1, 3, 20, 400]), select(scraps)), 1..5)
}

fn harmed(mut bytes: Vec<u8>, harm: &Harm) -> Vec<u8> {
    for (place, length, scrap) in harm {
        let start = place.index(bytes.len() + 1);
        bytes.splice(start..bytes.len().min(start + length), scrap.bytes());
    }
    bytes
}

/// The archive with `change` made to the parts whose names end in `part`.
pub(crate) fn repacked(archive: &[u8], part: &str, change: impl Fn(Vec<u8>) -> Vec<u8>) -> Vec<u8> {
    let mut archive = zip::ZipArchive::new(Cursor::new(archive)).unwrap();
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for name in archive.file_names().map(|name| name.unwrap().into_owned()).collect::<Vec<_>>() {
        let mut bytes = Vec::new();
        archive.by_name(&name).unwrap().read_to_end(&mut bytes).unwrap();
        writer.start_file(&name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        writer.write_all(&if name.ends_with(part) { change(bytes) } else { bytes }).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn is_clean(bytes: Vec<u8>) -> bool {
    let line =
        read(bytes).map_or_else(|error| error.to_string(), |it| it.account + &it.warnings.concat());
    line.starts_with("file") && !line.replace("\n  ", "").contains(char::is_control)
}

fn other_texts() -> Vec<Vec<u8>> {
    let generator = Generator::new("3x2x2".parse().unwrap(), 1);
    let full = Feature::ALL
        .iter()
        .fold(generator, |it, &feature| it.with(feature))
        .instance(Scenario::ALL[0])
        .unwrap();
    let caption = "number of jobs, number of machines, seed :\n3 2 1234 9 9\nprocessing times :\n1 5 3\n2 6 9\n";
    vec![
        written(&full, Format::Json),
        written(&full, Format::Csv),
        caption.repeat(2).into(),
        "+++++\ninstance a\n+++++\nA case\n2 2\n0 1 1 2\n0 5 1 6\n+++++".into(),
        "2 2\n0 1 1 2\n0 5 1 6\nReldue\n-1 7 -1 3\n-1 8 -1 1".into(),
        "Case 1\n2 2\n0 1 1 2\n0 5 1 6\nSSD\nM0\n0 3\n4 0\nM1\n0 7\n8 0\nbest 9".into(),
        "jobs=2\nmachines=3\nrow1=1,2\nrow2=3,4\nrow3=5,6".into(),
        "Job,Saw,Drill,,Job,Due\nA,1,2,,B,8\nB,5,6,,A,9\n\nJob,Weight\nA,2\nB,3".into(),
        "3\n2\n7 8 9\n1 2\n5 6\n3 9".into(),
        "Job Machine 1 Machine 2 Due date\nA 4 2 7\nB 5 6 8".into(),
    ]
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn tables(shop in shops(), layout in 0..Shop::LAYOUTS, separator in select(vec![",", ";", " "]), harm in harms()) {
        prop_assert!(is_clean(harmed(text(&shop.table(layout), separator).into(), &harm)));
    }

    #[test]
    fn json_and_benchmark_files(bytes in select(other_texts()), harm in harms()) {
        prop_assert!(is_clean(harmed(bytes, &harm)));
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn workbooks(shop in shops(), harm in harms(), flips in prop::collection::vec(any::<(Index, u8)>(), 1..4)) {
        let xlsx = workbook(&shop.table(3));
        prop_assert!(is_clean(repacked(&xlsx, "sheet2.xml", |bytes| harmed(bytes, &harm))));
        prop_assert!(is_clean(repacked(ODS, "content.xml", |bytes| harmed(bytes, &harm))));
        for mut bytes in [xlsx, ODS.into(), XLS.into()] {
            flips.iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = *byte);
            prop_assert!(is_clean(bytes));
        }
    }
}

#[test]
fn xls_and_ods_are_read_whole() {
    let with_rules = repacked(ODS, "content.xml", |bytes| {
        let rows = r#"<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:content-validation-name="v" table:number-columns-repeated="40"/></table:table-row></table:table>"#;
        String::from_utf8(bytes).unwrap().replace("</table:table>", rows).into()
    });
    for bytes in [XLS, ODS, &with_rules] {
        assert_eq!(
            brief(&read(bytes).unwrap().instance),
            "Sägen Drill | A due 9.5: 1 2 / 3 4 | B due 8: 5 6 / 7 8"
        );
    }
}

#[test]
fn a_workbook_that_unpacks_past_the_limit_is_refused() {
    let bomb = repacked(ODS, "content.xml", |_| vec![b' '; 257 << 20]);
    assert!(read(bomb).unwrap_err().to_string().contains("256 MB"));
    let repeats = repacked(ODS, "content.xml", |bytes| {
        let text = String::from_utf8(bytes)
            .unwrap()
            .replace("<table:table-row", "<table:table-row table:number-rows-repeated=\"200000\"");
        text.replace(
            "<table:table-cell ",
            "<table:table-cell table:number-columns-repeated=\"3000\" ",
        )
        .into()
    });
    assert!(read(repeats).unwrap_err().to_string().contains("10000000 operations"));
}

#[test]
fn a_large_sheet_with_more_rows_than_xlsx_has_is_refused_unread() {
    let small = crate::sheets::workbook(&[("Times", "Job,Saw\nA,1")]);
    let long = repacked(&small, "xl/worksheets/sheet1.xml", |bytes| {
        let last = r#"<row r="1200000"><c r="B1200000"><v>5</v></c></row></sheetData>"#;
        let text = String::from_utf8(bytes).unwrap();
        text.replace("</sheetData>", &(" ".repeat(49 << 20) + last)).into()
    });
    let error = read(long).unwrap_err().to_string();
    assert!(error.contains("sheet \"Times\": row 1200000 is past the limit of 1048576"), "{error}");
}

#[test]
fn what_an_ods_file_hides_gives_a_warning() {
    let filtered = repacked(ODS, "content.xml", |bytes| {
        let mut text = String::from_utf8(bytes).unwrap();
        let last_row = text.rfind("<table:table-row").unwrap() + "<table:table-row".len();
        text.insert_str(last_row, " table:visibility=\"filter\"");
        text.into()
    });
    let warnings = read(filtered).unwrap().warnings.concat();
    assert!(warnings.contains("hidden cells are read"), "{warnings}");
}
