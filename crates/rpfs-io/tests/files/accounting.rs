//! No number of a file goes unnoticed: change one, and the instance changes, or a warning or a
//! refusal names it, or it lies in a part that is left out for a reason.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use rpfs_io::{Fate, Loaded, ReadError, ReadOptions, read_bytes};

use crate::layouts::{Shop, shops, text};
use crate::seeded;
use crate::sheets::workbook;

/// Valid files of the layouts that [`Shop`] does not write, with commas between their cells.
const TABLES: [&str; 12] = [
    "Week,12\n\nNr,Job,Qty,Due,Saw,Drill,Total\n1,A,40,90,11,12,23\n2,B,7,80,15,16,31\n3,C,9,70,13,14,27\nTotal,,,,39,42,81",
    "job,step,machine,time\nA,10,Saw,11\nA,20,Drill,12\nB,20,Drill,16\nB,10,Saw,15",
    "job,machine,Level 1,Level 2\nA,Saw,11,13\nA,Drill,12,14\nB,Saw,15,17\nB,Drill,16,18",
    "job,machine,time,machine,time\nA,1,11,2,12\nB,1,15,2,16",
    "job,Saw,Drill\nA,11,12\nB,15,16\n\njob,release,due,weight,Price\nB,4,80,2,500\nA,5,90,3,600",
    "job,Saw,Drill,,job,due\nA,11,12,,B,80\nB,15,16,,A,90",
    "job,due,Saw\nA,90,11\nB,80,15\n\njob,due,weight\nA,90,2\nB,80,3",
    "job,Saw,Drill,Oven\nA,11,12,4\nB,15,16,5\n\nTransport\nfrom,Saw,Drill,Oven\nSaw,0,7,1\nDrill,2,0,8\nOven,9,3,0",
    "job,Saw,Drill\nA,11,12\nB,15,16\n\nTransport\nfrom,to,time,Distance\nStore,Saw,4,40\nSaw,Drill,7,70\nDrill,Saw,8,80",
    "job,Saw,Drill\nA,11,12\nB,15,16\n\nSetups\nmachine,from,A,B\nSaw,A,0,3\n,B,4,0\nDrill,A,0,5\n,B,6,0",
    "job,Saw,Drill\nA,11,12\nB,15,16\n\nSetups\nNr,from,to,time,cost\n1,A,B,3,300\n2,B,A,4,400",
    "Level 1\njob,Saw,Drill\nA,11,12\nB,15,16\n\nLevel 2\njob,Saw,Drill\nA,13,14\nB,17,18",
];

/// Likewise, with spaces.
const BENCHMARKS: [&str; 9] = [
    "3 2\n11 15 13\n12 16 19",
    "3 2 2\n11 12 13 14\n15 16 17 18\n21 22 23 24\nbest found 71",
    "number of jobs, number of machines, seed :\n3 2 873654221 70 60\nprocessing times :\n11 15 13\n12 16 19",
    "3\n2\n70 80 90\n11 12\n15 16\n13 19",
    "3\n2\n5150\n0\n70\n11 12\n1\n80\n15 16\n2\n90\n13 19",
    "3 2\n0 11 1 12\n0 15 1 16\n0 13 1 19\nReldue\n4 70 -1 3\n5 80 -1 1\n6 90 -1 2",
    "case 1\n2 2\n0 11 1 12\n0 15 1 16\nSSD\nM0\n0 3\n4 0\nM1\n0 7\n8 0",
    "3\n2\n11 12\n15 16\n13 19\n0 1 2\n3 0 4\n5 6 0\n0 7 8\n9 0 1\n2 3 0",
    "# one\n4 3\n19 8 10\n17 8 11\n4 13 18\n29 15 17\n\n# two\n3 2\n11 12\n15 16\n13 19",
];

type Cells = Vec<Vec<String>>;

fn cells(text: &str, separator: char) -> Cells {
    text.lines().map(|line| line.split(separator).map(String::from).collect()).collect()
}

/// The cells of a file, and its separator: none for a workbook.
fn files() -> impl Strategy<Value = (Cells, Option<&'static str>)> {
    let random = (shops(), 0..Shop::LAYOUTS).prop_map(|(shop, layout)| shop.table(layout));
    let tables = prop_oneof![random, select(&TABLES[..]).prop_map(|it| cells(it, ','))];
    prop_oneof![
        2 => (tables, select(vec![Some(","), Some(";"), Some("\t"), None])),
        1 => select(&BENCHMARKS[..]).prop_map(|it| (cells(it, ' '), Some("  "))),
    ]
}

fn read(cells: &Cells, separator: Option<&str>) -> Result<Loaded, ReadError> {
    let bytes = match separator {
        Some(separator) => text(cells, separator).into(),
        None => workbook(&[("Plan", &text(cells, ","))]),
    };
    read_bytes("file", bytes, &ReadOptions::default())
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_changed_number_is_noticed((mut cells, separator) in files(), pick: Index, change in 1..2000_i32) {
        let before = read(&cells, separator).unwrap();
        prop_assert_eq!(&before.warnings, &Vec::<String>::new());

        let places = (0..cells.len()).flat_map(|row| (0..cells[row].len()).map(move |it| (row, it)));
        let numbers: Vec<_> = places.filter(|&(row, column)| cells[row][column].parse::<f64>().is_ok()).collect();
        let &(row, column) = pick.get(&numbers);
        let number = (cells[row][column].parse::<f64>().unwrap().floor() + f64::from(change)).to_string();
        let old = std::mem::replace(&mut cells[row][column], number.clone());

        // By its row, by its new or its old value, or by the job that its row is about.
        let names = [format!("row {}", row + 1), format!("line {}", row + 1), number, format!("{old:?}"), format!("{:?}", cells[row][0])];
        let is_named = |message: &String| names.iter().any(|name| message.contains(name));
        let is_noticed = match read(&cells, separator) {
            Err(refusal) => is_named(&refusal.to_string()),
            Ok(after) => {
                let is_listed = after.parts.iter().any(|part| {
                    let is_inside = part.area.rows.contains(&(row + 1)) && part.area.columns.contains(&(column + 1));
                    let is_warned_of = part.fate == Fate::Unexplained && !after.warnings.is_empty();
                    is_inside && (matches!(part.fate, Fate::LeftOut(_)) || is_warned_of)
                });
                after.instance != before.instance || after.warnings.iter().any(is_named) || is_listed
            }
        };
        let outcome = read(&cells, separator).map(|it| (it.account_in_full(), it.warnings));
        prop_assert!(is_noticed, "row {}, column {}\n{}{outcome:?}", row + 1, column + 1, text(&cells, " | "));
    }
}
