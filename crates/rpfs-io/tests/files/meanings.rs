//! Labels and cells that could be taken for something else.

use rpfs_io::{ReadOptions, read_bytes};

use crate::expect_all;

fn from_eight_in_minutes() -> ReadOptions {
    let (start, unit) = (Some("2027-01-04 08:00".into()), "minutes".parse().ok());
    ReadOptions { start, unit, ..ReadOptions::default() }
}

#[test]
fn a_clock_time_beside_a_start_is_a_time_of_day() {
    expect_all(
        &from_eight_in_minutes(),
        &[
            ("job,due,Saw\nA,12:00,0:30\nB,16:00,50", "Saw | A due 240: 30 | B due 480: 50"),
            ("job,due,Saw\nA,12:00,30\nB,36:00,50", "Saw | A due 720: 30 | B due 2160: 50"),
            ("job,due,Saw\nA,12:00,30\nB,2:00,50", "error: row 3 ... its day is unclear"),
        ],
    );
    let text = "job,release,Saw\nA,08:00,30\nB,09:30,50";
    let read = read_bytes("file", text.into(), &from_eight_in_minutes()).unwrap();
    assert_eq!([read.instance.release(0), read.instance.release(1)], [0, 90]);
    assert!(read.account.contains("times of day"), "{}", read.account);
}

#[test]
fn eight_digits_may_be_a_date() {
    let dates = "job,due,Saw\nA,20270105,30\nB,20270106,50";
    expect_all(&from_eight_in_minutes(), &[(dates, "Saw | A due 960: 30 | B due 2400: 50")]);
    expect_all(
        &ReadOptions::default(),
        &[
            (dates, "error: is a date ... --start"),
            (
                "job,due,Saw\nA,20270105,30\nB,20279999,50",
                "Saw | A due 20270105: 30 | B due 20279999: 50",
            ),
        ],
    );
}

#[test]
fn a_unit_in_plain_words_counts() {
    let mixed = "error: bring them to one unit";
    expect_all(
        &from_eight_in_minutes(),
        &[
            ("job,machine,Hours\nA,Saw,1\nB,Saw,2", mixed),
            ("job,Due in days,Saw\nA,1,30\nB,2,50", mixed),
            ("job,Saw min,Oven hrs\nA,30,2\nB,50,3", mixed),
            ("job,saw_min,Oven H\nA,30,2\nB,50,3", "saw Oven H | A: 30 2 | B: 50 3"),
        ],
    );
}

#[test]
fn columns_that_are_not_what_they_seem() {
    expect_all(
        &from_eight_in_minutes(),
        &[
            ("job,Order date,Latest finish,Saw\nA,2027-01-01,2027-01-05,1", "Saw | A due 960: 1"),
            ("job,Order date,Lead time,Weight (kg),Saw\nA,2027-01-01,5,70,1", "Saw | A: 1"),
            ("job,In,Out,Saw\nA,2027-01-01,2027-01-05,1", "error: \"In\" and \"Out\" may both be"),
            ("Product,WO,Saw\nAcme,1001,1\nAcme,1002,3", "Saw | 1001: 1 | 1002: 3"),
            ("job,Saw,Paint\nA,1,x\nB,2,5\nC,3,tbd", "error: row 2, column \"Paint\""),
            ("job,Saw,Paint\nA,1,#REF!\nB,2,#REF!", "error: row 2, column \"Paint\""),
        ],
    );
}

#[test]
fn a_flag_says_what_a_column_is_for() {
    let columns = ["due=Goal", "job=2", "weight=priority"].map(|it| it.parse().unwrap()).into();
    let options = ReadOptions { columns, ..ReadOptions::default() };
    let text = "job,Tag,Goal,Deadline,Priority,Saw\nx,A,9,90,3,1\nx,B,8,80,2,5";
    expect_all(
        &options,
        &[(text, "Saw | A due 9: 1 | B due 8: 5"), ("job,Saw\nA,1", "error: \"Goal\"")],
    );
    assert_eq!(read_bytes("file", text.into(), &options).unwrap().instance.weight(0), 3.into());
}

#[test]
fn a_job_may_be_named_like_a_total() {
    let with = |row: &str| format!("job,due,Saw,Drill\nA,9,1,2\nB,8,3,4\n{row}\nD,7,2,2");
    let (start, end) = ("Saw Drill | A due 9: 1 2 | B due 8: 3 4", "D due 7: 2 2");
    expect_all(
        &ReadOptions::default(),
        &[
            (
                &with("Total Energies,30,5,6"),
                &format!("{start} | Total Energies due 30: 5 6 | {end}"),
            ),
            (&with("Total so far,17,4,6"), &format!("{start} | {end}")),
            (&with("Average so far,8.5,2,3"), &format!("{start} | {end}")),
        ],
    );
}

#[test]
fn a_job_on_another_route_goes_round_again() {
    let text = "job,step,machine,time\nA,1,M1,1\nA,2,M2,2\nB,1,M2,4\nB,2,M1,5";
    let folded = "M1 M2 | A: 1 2 | B: - 4 / 5 -";
    for machines in [vec![], vec!["M1".into(), "M2".into()]] {
        expect_all(&ReadOptions { machines, ..ReadOptions::default() }, &[(text, folded)]);
    }
}

#[test]
fn a_name_that_ends_in_a_number_does_not_swallow_the_next_cell() {
    expect_all(
        &ReadOptions::default(),
        &[
            ("Job,Machine,Time\nA,CNC 5000,1\nA,CNC 2000,2", "CNC 5000 CNC 2000 | A: 1 2"),
            ("Job,Saw\nLot 5000,1\nLot 2000,2", "Saw | Lot 5000: 1 | Lot 2000: 2"),
        ],
    );
}

#[test]
fn units_in_german_or_in_a_column() {
    let mixed = "error: bring them to one unit";
    expect_all(
        &from_eight_in_minutes(),
        &[
            ("Auftrag;Säge (Std.)\nA;1\nB;2", mixed),
            ("job,Saw_min,Drill_hr\nA,1,2\nB,2,3", mixed),
            ("job,machine,time,Unit\nA,Saw,30,min\nA,Oven,2,h", mixed),
            ("job,Saw (mm:ss)\nA,1:30\nB,2:00", "error: hours and minutes"),
            ("job,'Saw (h)\nA,1\nB,2", "Saw (h) | A: 1 | B: 2"),
        ],
    );
}

#[test]
fn machines_under_any_label_and_of_any_name() {
    let shop = "Saw Drill | A: 1 2 | B: 5 6";
    expect_all(
        &ReadOptions::default(),
        &[
            ("Lot,Area,Minutes\nA,Saw,1\nA,Drill,2\nB,Saw,5\nB,Drill,6", shop),
            (
                "LOT_ID,STEP_SEQ,EQP_ID,PROC_TIME_MIN\nA,20,Drill,2\nA,10,Saw,1\nB,10,Saw,5\nB,20,Drill,6",
                shop,
            ),
            ("Auftrag;Saw;Drill;Stückzahl;Priorität\nA;1;2;100;2\nB;5;6;200;1", shop),
            ("job,Print,Mold release,Cure\nA,1,30,4", "Print Mold release Cure | A: 1 30 4"),
            ("job,Rinse 2,Rinse 1\nA,1,2", "Rinse 2 Rinse 1 | A: 1 2"),
            ("job,Layers,Saw\nA,4,1\nB,6,2", "error: \"Layers\" is not the level"),
        ],
    );
}

#[test]
fn a_date_and_its_time_of_day_in_two_columns() {
    let expected = "Saw | A due 120: 30 | B due 960: 50";
    expect_all(
        &from_eight_in_minutes(),
        &[
            ("job,Due date,Due time,Saw\nA,2027-01-04,10:00,30\nB,2027-01-05,,50", expected),
            ("Auftrag;Termin;Uhrzeit;Saw\nA;04.01.2027;10:00;30\nB;05.01.2027;0:00;50", expected),
        ],
    );
}
