//! What gives a warning and what does not, and that the flags which a warning names settle it.

use rpfs_io::{ReadOptions, Rows, read_bytes};

use crate::{brief, expect_all, read};

const DATED: &str = "Saw Drill | A due 90: 1 2 | B due 80: 5 6 | C due 70: 3 4";

fn with(flags: &str) -> ReadOptions {
    let mut options = ReadOptions::default();
    for flag in flags.split("--").skip(1) {
        let (name, value) = flag.trim().split_once(' ').unwrap();
        let value = value.trim_matches('\'');
        match name {
            "ignore" => options.ignore.push(value.into()),
            "column" => options.columns.push(value.parse().unwrap()),
            "machines" => options.machines = value.split(',').map(String::from).collect(),
            "instance" => options.instance = Some(value.into()),
            "rows" => options.rows = Some(value.parse::<Rows>().unwrap()),
            "start" => options.start = Some(value.into()),
            _ => options.unit = Some(value.parse().unwrap()),
        }
    }
    options
}

#[test]
fn each_doubt_names_flags_that_settle_it() {
    let jobs = "job,Saw,Drill\nA,1,2\nB,5,6\nC,3,4";
    for (text, about, flags) in [
        (
            "job,Saw,Drill,Goal\nA,1,2,90\nB,5,6,80\nC,3,4,70",
            "like due dates",
            &["--column due=Goal", "--machines Saw,Drill,Goal"][..],
        ),
        ("Zettel,Saw,Drill\n412,1,2\n377,5,6\n530,3,4", "jobs' numbers", &["--column job=Zettel"]),
        (
            "job,M1,M2,Floor\nA,1,2,4\nB,5,6,4",
            "\"Floor\": it is left out, as its label",
            &["--ignore Floor"],
        ),
        ("job,Makine 1,Makine 2,Kat\nA,1,2,4\nB,5,6,4", "not numbered", &["--column due=Kat"]),
        (
            "job,Saw,Size press,Drill\nA,1,7,2\nB,5,4,6",
            "among the machines",
            &["--ignore 'Size press'"],
        ),
        ("job,Setup,Saw\nA,7,1\nB,4,5", "a table of their own", &["--ignore Setup"]),
        ("job,Changeover,Saw\nA,7,1\nB,4,5", "speaks of setups", &["--ignore Changeover"]),
        ("job,Saw,Paint\nA,1,#N/A\nB,5,#N/A", "no value that can be read", &["--ignore Paint"]),
        (
            "job,Saw,Paint\nA,1,skip\nB,5,4\nC,3,skip",
            "\"Paint\": it is left out",
            &["--ignore Paint"],
        ),
        ("job,Qty,Minutes per piece\nA,7,1\nB,4,5", "for one piece", &["--ignore Qty"]),
        (
            "job,Cut,Pack,Shipping\nA,4,5,2\nB,5,6,3",
            "taken for the due date",
            &["--column due=Shipping"],
        ),
        (
            "Los,Ort,Alpha,Beta\nA,x1,1,9\nA,x2,2,8\nB,x1,5,7\nB,x2,6,9",
            "may name the machines",
            &["--ignore Ort"],
        ),
        (",Oak,Elm\nSaw,1,5\nDrill,2,6", "other way round", &["--rows jobs", "--rows machines"]),
        (
            "job,M1,M2,M3\nA,1,3,8\nB,4,9,12\nC,7,14,20\nD,9,18,25",
            "completions",
            &["--machines M1,M2,M3"],
        ),
        (&format!("{jobs}\n#185,4,4"), "makes it a comment", &["--ignore A5:C5"]),
        (&format!("Capacity,8,8\n{jobs}"), "row 1: cells such as", &["--ignore A1:C1"]),
        (&format!("{jobs}\n\nMachine,Speed\nSaw,2\nDrill,1"), "table A6:B8", &["--ignore A6:B8"]),
        (
            &format!("{jobs}\n\njob,Goal\nA,9\nB,8\nC,7"),
            "the same jobs",
            &["--column due=Goal", "--ignore A6:B9"],
        ),
        (
            &format!("{jobs}\n\njob,Cut,Bore\nA,9,1\nB,8,1\nC,7,2"),
            "may hold the times too",
            &["--instance 1", "--instance 2"],
        ),
        (&format!("{jobs}\n\nPlan B\n{jobs}"), "the jobs come again", &["--ignore A7:C10"]),
        ("job,due,Saw\nA,9,1\nB,8,5\n\njob,due\nA,9\nB,7", "differs", &["--ignore A5:B7"]),
        ("2 3\n1 5 3\n2 6 9", "machines first", &["--rows jobs", "--rows machines"]),
        ("3 2\n2\n0 1 1 2\n0 5 1 6\n0 3 1 9", "row 2: numbers such as \"2\"", &["--ignore A2:A2"]),
        ("3 2\n1 2\n5 6\n3 9\nLags\n4 4 4", "row 6", &["--ignore A6:C6"]),
        ("4 2\n1 2\n5 6\n3 9\n1 1\n300 200 150 400", "taken for due dates", &["--ignore A6:D6"]),
    ] {
        let warnings = read(text).unwrap_or_else(|error| panic!("{text}\n{error}")).warnings;
        assert!(matches!(&warnings[..], [only] if only.contains(about)), "{text}\n{warnings:?}");
        for flag in flags {
            let is_choice = flag.starts_with("--rows") || flag.starts_with("--instance");
            let named = if is_choice { flag.split(' ').next().unwrap() } else { flag };
            assert!(warnings[0].contains(named), "{text}\n{warnings:?}");
            let settled = read_bytes("file", text.into(), &with(flag)).map(|it| it.warnings);
            assert_eq!(settled, Ok(vec![]), "{text}\n{flag}");
        }
    }
}

#[test]
fn an_ordinary_file_gives_none() {
    for text in [
        "Plan for week 12\nPrinted,2027-01-04\n\njob,Saw,Drill\nA,1,2\nB,5,6\nTotal,6,8\n\nAs measured in May",
        "Nr,Order,Customer,Qty,Price,Due,Saw,Drill,Total\n1,A,Acme,40,9.5,9,1,2,3\n2,B,Bolt,7,12,8,5,6,11",
        "job,Saw,Oven\nA,1,240\nB,5,180\nC,3,300",
        "job,step,machine,time\nA,10,Saw,1\nA,20,Drill,2\nB,10,Saw,5\nB,20,Drill,6",
        "Level 1\njob,Saw\nA,1\nB,5\n\nLevel 2\njob,Saw\nA,3\nB,7",
        "# seed 123, 3 jobs\njob,Saw,Drill\nA,1,2.0000000001\nB,5,6",
        "job,due,Saw\nA,9,1\nB,8,5\n\njob,due,weight\nA,9,2\nB,8,3",
        "job,Saw,Drill\nA,1,2\nB,5,6\n\nMachine,Cost\nSaw,30\nDrill,40",
    ] {
        assert_eq!(read(text).map(|it| it.warnings), Ok(vec![]), "{text}");
    }
}

#[test]
fn rounding_gives_the_largest_change() {
    let read = read("job,Saw,Drill\nA,1.0001,2.66666\nB,5.0004,6").unwrap();
    assert_eq!(brief(&read.instance), "Saw Drill | A: 1 2.667 | B: 5 6");
    assert!(matches!(&read.warnings[..], [only] if only.contains("0.0004, from 5.0004 to 5")));
}

#[test]
fn orders_are_read_alike_wherever_they_stand() {
    let times = ["job,Saw,Drill", "A,1,2", "B,5,6", "C,3,4"];
    for (orders, flags) in [
        (["job,due", "A,90", "B,80", "C,70"], ""),
        (["job,Goal", "A,90", "B,80", "C,70"], "--column due=Goal"),
        (["job,due,deadline", "A,1,90", "B,1,80", "C,1,70"], "--ignore due"),
        (
            ["job,Ship by", "A,2027-01-04 01:30", "B,2027-01-04 01:20", "C,2027-01-04 01:10"],
            "--start 2027-01-04 --unit minutes",
        ),
        (
            ["job,Due date,Due time", "A,4.1.2027,1:30", "B,4.1.2027,1:20", "C,4.1.2027,1:10"],
            "--start 2027-01-04 --unit minutes",
        ),
    ] {
        let lines = |line: &dyn Fn(&str, &str) -> String| {
            times.iter().zip(orders).map(|(a, b)| line(a, b) + "\n").collect::<String>()
        };
        let (times, orders) = (times.join("\n"), orders.join("\n"));
        for bytes in [
            lines(&|times, orders| format!("{times},{}", orders.split_once(',').unwrap().1)).into(),
            lines(&|times, orders| format!("{times},,{orders}")).into(),
            lines(&|times, orders| format!("{orders},,{times}")).into(),
            format!("{times}\n\n{orders}").into(),
            format!("{orders}\n\nTimes\n{times}").into(),
            crate::sheets::workbook(&[("Orders", &orders), ("Times", &times)]),
        ] {
            let shown = String::from_utf8(Vec::clone(&bytes)).unwrap_or(orders.clone());
            let found = read_bytes("file", bytes, &with(flags))
                .map(|it| (brief(&it.instance), it.warnings));
            assert_eq!(found, Ok((DATED.into(), vec![])), "{shown}");
        }
    }
}

#[test]
fn a_flag_outranks_the_guess_at_which_way_round_a_table_is() {
    expect_all(
        &with("--column due=Goal"),
        &[
            (",A,B,C\nSaw,1,5,3\nDrill,2,6,4\nGoal,90,80,70", DATED),
            ("Process,Saw,Drill,Goal\nA,1,2,90\nB,5,6,80\nC,3,4,70", DATED),
        ],
    );
    expect_all(
        &with("--machines Saw,Drill"),
        &[(",A,B\nDrill,2,6\nSaw,1,5", "Saw Drill | A: 1 2 | B: 5 6")],
    );
    expect_all(&with("--ignore F1:G9"), &[("job,Saw\nA,1", "error: there is nothing there")]);
}

#[test]
fn a_header_that_does_not_line_up_is_not_dropped_in_silence() {
    let warnings = read("Job Due Laser cut Hand weld\nA 9 1 2\nB 8 5 6").unwrap().warnings;
    assert!(warnings.concat().contains("row 1 do not line up"), "{warnings:?}");
}
