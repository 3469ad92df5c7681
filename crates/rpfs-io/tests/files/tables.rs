//! Tables as people lay them out, each with its right reading or its refusal.

use rpfs_io::{DateOrder, DecimalMark, ReadOptions, Rows, read_bytes};

use crate::{brief, expect_all, read};

const PLAIN: &str = "Saw Drill | A due 9: 1 2 | B due 8: 5 6";
const LEVELS: &str = "Saw Drill | A due 9: 1 2 / 3 4 | B due 8: 5 6 / 7 8";

fn all_read_as(expected: &str, texts: &[&str]) {
    expect_all(
        &ReadOptions::default(),
        &texts.iter().map(|&text| (text, expected)).collect::<Vec<_>>(),
    );
}

#[test]
fn what_surrounds_a_table() {
    all_read_as(
        PLAIN,
        &[
            "Plan for week 12\n\njob,due,Saw,Drill\nA,9,1,2\n\nB,8,5,6\n",
            "Week,12\nPlanner,Kim\njob,due,Saw,Drill\nA,9,1,2\nB,8,5,6",
            "# made today\njob,due,Saw,Drill\nA,9,1,2\n#C,1,1,1\nB,8,5,6\n// the end",
            "job,due,Saw,Drill\nA,9,1,2\nB,8,5,6\nTotal,,6,8",
            "job,due,Saw,Drill\nA,9,1,2\nB,8,5,6\n,,6,8",
            "job,due,Saw,Drill,Total\nA,9,1,2,3\nB,8,5,6,11\nSum,17,6,8,14",
            "job,Customer,due,Saw,Drill,Qty,Info\nA,Acme,9,1,2,40,\"rush, please\"\nB,Bolt,8,5,6,7,",
            "job,due,Saw,Drill,,Machine,Rate\nA,9,1,2,,Saw,30\nB,8,5,6,,Drill,40\n,,,,,Oven,50",
            "Machine,Rate,,job,due,Saw,Drill\nSaw,30,,A,9,1,2\nDrill,40,,B,8,5,6",
            "job,,Saw,Drill,,due\nA,,1,2,,9\nB,,5,6,,8",
            ",,,\n,job,due,Saw,Drill\n,A,9,1,2\n,B,8,5,6",
            "job,due,Saw,Drill\nA,9,1,2\nB,8,5,6\n\nAll times are in minutes",
            "job,due,Saw,Drill\nA,9,1,2\nB,8,5,6\n\nShift,Hours\nearly,8",
            "job,due,Saw,Drill\nA,9,1,2\njob,due,Saw,Drill\nB,8,5,6",
            "job,due,Saw,Drill\n,h,h,h\nA,9,1,2\nB,8,5,6",
            "job,Due (min),Saw [min],Drill [min]\nA,9,1,2\nB,8,5,6",
            "sep=;\njob;due;Saw;Drill\nA;9;1;2\nB;8;5;6",
            "| job | due | Saw | Drill |\n|---|---|---|---|\n| A | 9 | 1 | 2 |\n| B | 8 | 5 | 6 |",
            "Job  Due date  Saw  Drill\n---  --------  ---  -----\nA           9    1      2\nB           8    5      6",
            "Plan for week 12 of the year\nJob Due date Saw Drill\nA 9 1 2\nB 8 5 6",
            "Saw,DEADLINE,Drill,Order no.\n1,9,2,A\n5,8,6,B",
            "Kennung,Delivery date,Saw,Drill\nA,9,1,2\nB,8,5,6",
            ",due,Saw,Drill\nA,9,1,2\nB,8,5,6",
            "Nr,Job,due,Saw,Drill\n1,A,9,1,2\n2,B,8,5,6",
            ",Job,due,Saw,Drill\n0,A,9,1,2\n1,B,8,5,6",
            "Job,Batch size,Saw,Drill,Ship by\nA,40,1,2,9\nB,7,5,6,8",
            "Job,Saw,Drill,dj\nA,1,2,9\nB,5,6,8\nMachine load,6,8,",
            "Job,Saw,Drill,Due\nA,1,2,9\nB,5,6,8\nTotal hours,6,8\nAvailable hours,40,40",
            "Minutes,Saw,Drill,Due\nA,1,2,9\nB,5,6,8",
            "Due,Job,Saw,Drill\n9,A,1,2\n8,B,5,6",
            "Job,Saw,Drill\nA,1,2\nB,5,6\n\nDue,Job\n8,B\n9,A",
            "Process,A,B\nSaw,1,5\nDrill,2,6\nDue,9,8",
        ],
    );
}

#[test]
fn levels_in_rows_or_in_columns() {
    all_read_as(
        LEVELS,
        &[
            "job,pass,due,Saw,Drill\nA,1,9,1,2\n,2,,3,4\nB,1,8,5,6\n,2,,7,8",
            "job,layer,due,Saw,Drill\nA,L2,,3,4\nB,L1,8,5,6\nA,L1,9,1,2\nB,L2,8.0,7,8",
            "job,level,due,Saw,Drill\nA,0,9,1,2\nA,1,9,3,4\nB,0,8,5,6\nB,1,8,7,8",
            "job,due,Saw,Drill\nA,9,1,2\nA,9,3,4\nB,8,5,6\nB,8,7,8",
            "Auftrag;Ebene;Termin;Saw;Drill\nA;1;9;1;2\nA;2;9;3;4\nA;Summe;;4;6\nB;1;8;5;6\nB;2;8;7;8",
            "job,level,due,Saw,Drill\nA,1,9,1,2\n,2,,3,4\nA Total,,,4,6\nB,1,8,5,6\n,2,,7,8\nB Total,,,12,14",
            "job,Runde,due,Saw,Drill\nA,1,9,1,2\nA,2,9,3,4\nB,1,8,5,6\nB,2,8,7,8",
            "Job  Level  Due  Saw  Drill\nA        1    9    1      2\n         2         3      4\nB        1    8    5      6\n         2         7      8",
            "Level 1\njob,due,Saw,Drill\nA,9,1,2\nB,8,5,6\n\nLevel 2\njob,due,Saw,Drill\nA,9,3,4\nB,8,7,8",
            "job,due,Saw,Drill,Saw,Drill\nA,9,1,2,3,4\nB,8,5,6,7,8",
            "job,due,Saw,Drill,Saw.1,Drill.1\nA,9,1,2,3,4\nB,8,5,6,7,8",
            "job,due,Saw 1,Drill 1,Saw 2,Drill 2\nA,9,1,2,3,4\nB,8,5,6,7,8",
            "job,due,Saw (pass 1),Saw (pass 2),Drill (pass 1),Drill (pass 2)\nA,9,1,3,2,4\nB,8,5,7,6,8",
            "Job,Due,Level 1,,Level 2,\n,,Saw,Drill,Saw,Drill\nA,9,1,2,3,4\nB,8,5,6,7,8",
            ",,Pass 1,Pass 1,Pass 2,Pass 2\nJob,Due,Saw,Drill,Saw,Drill\nA,9,1,2,3,4\nB,8,5,6,7,8",
            "Level,,1,1,2,2\nJob,Due,Saw,Drill,Saw,Drill\nA,9,1,2,3,4\nB,8,5,6,7,8",
            "Job,Due,Saw,,Drill,\n,,L1,L2,L1,L2\nA,9,1,3,2,4\nB,8,5,7,6,8",
            "job,machine,due,Level 1,Level 2\nA,Saw,9,1,3\nA,Drill,,2,4\nB,Saw,8,5,7\nB,Drill,,6,8",
            "job,machine,time,due\nA,Saw,1,9\nA,Drill,2,9\nA,Saw,3,9\nA,Drill,4,9\nB,Saw,5,8\nB,Drill,6,8\nB,Saw,7,8\nB,Drill,8,8",
            "job,step,work center,duration,due\nA,40,Drill,4,9\nB,10,Saw,5,8\nA,10,Saw,1,9\nA,30,Saw,3,9\nB,40,Drill,8,8\nA,20,Drill,2,9\nB,30,Saw,7,8\nB,20,Drill,6,8",
            "Level,Machine,A,B\n1,Saw,1,5\n1,Drill,2,6\n2,Saw,3,7\n2,Drill,4,8\nDue,,9,8",
            "Machine,A,B\nSaw,1,5\nDrill,2,6\nSaw,3,7\nDrill,4,8\nDue date,9,8\n",
        ],
    );
}

#[test]
fn numbered_jobs_and_machines() {
    all_read_as(
        "M1 M2 | J1: 1 2 | J2: 5 6 | J3: 3 9",
        &[
            "M1,M2\n1,2\n5,6\n3,9",
            "M2,M1\n2,1\n6,5\n9,3",
            "J1 1 2\nJ2 5 6\nJ3 3 9",
            "J1: 1 2\nJ2: 5 6\nJ3: 3 9",
            ",J1,J2,J3\nM1,1,5,3\nM2,2,6,9",
            "job,J1,J2,J3,Total\nM1,1,5,3,9\nM2,2,6,9,17\nTotal,3,11,12,26",
            "M1 1 5 3\nM2 2 6 9",
            "# job M1 M2\nJ1 1 2\nJ2 5 6\nJ3 3 9",
            "job,M1,M2,Floor\nJ1,1,2,4\nJ2,5,6,4\nJ3,3,9,1",
            "job,machine,time\nJ1,M2,2\nJ2,M1,5\nJ1,M1,1\nJ3,M2,9\nJ3,M1,3\nJ2,M2,6",
        ],
    );
    expect_all(
        &ReadOptions::default(),
        &[
            ("Los,Saw,Drill\n1,4,2\n2,5,6\n3,3,9", "Saw Drill | 1: 4 2 | 2: 5 6 | 3: 3 9"),
            ("Los,M1,M2\n4711,4,2\n815,5,6", "M1 M2 | 4711: 4 2 | 815: 5 6"),
            ("job,1,2\nA,4,2\nB,5,6", "1 2 | A: 4 2 | B: 5 6"),
            (",0,1\n0,4,2\n1,5,6", "0 1 | 0: 4 2 | 1: 5 6"),
            ("#,Saw,Drill\n1,4,2\n2,5,6", "Saw Drill | 1: 4 2 | 2: 5 6"),
            ("Order,Saw,Drill\n#17,4,2\n#18,5,6", "Saw Drill | #17: 4 2 | #18: 5 6"),
            ("Zettel,Saw,Drill\n5001,4,2\n5007,5,6", "Saw Drill | 5001: 4 2 | 5007: 5 6"),
            ("job,Saw,Drill\nA,1,2\nB,5,6\nC,6,8", "Saw Drill | A: 1 2 | B: 5 6 | C: 6 8"),
            ("job,O,P,Q\nA,1,2,4", "O P Q | A: 1 2 4"),
            ("job Saw remark\nA 1 as soon as can be\nB 2 later", "Saw | A: 1 | B: 2"),
            ("job,time,due\nA,4,2\nB,5,6", "time | A due 2: 4 | B due 6: 5"),
            (
                "Saw,Drill,Oven\n1,2,3\n2,5,6\n7,1,1",
                "Saw Drill Oven | J1: 1 2 3 | J2: 2 5 6 | J3: 7 1 1",
            ),
            ("level,M1,M2\n1,1,2\n2,3,4\n1,5,6\n2,7,8", "M1 M2 | J1: 1 2 / 3 4 | J2: 5 6 / 7 8"),
            (
                "Job,Level 1,Level 2\nJ1,1 2,3 4\nJ2,5 6,7 8",
                "M1 M2 | J1: 1 2 / 3 4 | J2: 5 6 / 7 8",
            ),
            (
                "Job,Level 1,,Level 2,\nJ1,1,2,3,4\nJ2,5,6,7,8",
                "M1 M2 | J1: 1 2 / 3 4 | J2: 5 6 / 7 8",
            ),
            (
                "job,p_1_1,p_1_2,p_2_1,p_2_2\nJ1,1,2,3,4\nJ2,5,6,7,8",
                "M1 M2 | J1: 1 2 / 3 4 | J2: 5 6 / 7 8",
            ),
            (
                "Job Machine 1 Machine 2 Due date\nA 4 2 7\nB 5 6 8",
                "Machine 1 Machine 2 | A due 7: 4 2 | B due 8: 5 6",
            ),
            (
                "Job       Due date  Saw  Drill\nOrder 17         9    1      2\nOrder 18         8    5      6",
                "Saw Drill | Order 17 due 9: 1 2 | Order 18 due 8: 5 6",
            ),
            ("job Saw Drill\nA 1,5 2,25\nB 5 6", "Saw Drill | A: 1.5 2.25 | B: 5 6"),
            ("job;Saw;Drill\nA;1.250;2,5\nB;5;6", "Saw Drill | A: 1250 2.5 | B: 5 6"),
        ],
    );
}

#[test]
fn faults_name_their_place() {
    expect_all(
        &ReadOptions::default(),
        &[
            (
                "job,Saw,Drill\nA,1,2\nB,5,12 min\nC,1,1",
                "error: row 3, column \"Drill\": \"12 min\" is not a number",
            ),
            ("job,Saw,Drill\nA,1,2 min\nB,5,12 min", "error: row 2, column \"Drill\""),
            ("job,Saw,Drill\nA,n/a,n/a\nB,5,6\nC,1,1", "error: row 2, column \"Saw\""),
            ("job,Saw,Drill\nA,,2\nB,5,6", "error: row 2, column \"Saw\" ... empty"),
            ("job,Saw,Drill\nJ1,1,2\nJ2\nJ3,5,6", "error: row 3 ... empty"),
            ("job,Saw,Drill\nA,1,2\nB,,\nC,5,6", "error: row 3 ... empty"),
            ("job,Saw,Drill\nA,1,-2\nB,5,6", "error: row 2 ... negative"),
            ("job,due,Saw\nA,4,1\nB,,5", "error: row 3, column \"due\" ... \"B\""),
            (
                "job,Saw,Drill\nA,1,2\nB,5,6\nA,1,2",
                "error: \"B\" has no level 2 ... \"A\" is repeated",
            ),
            ("job,level,Saw\nA,1,2\nA,1,6", "error: row 3 ... twice"),
            ("job,level,Saw\nA,1,2\nA,3,6", "error: level 2"),
            ("job,Saw,Drill\nA,1,2\nB,5,6,5\nC,1,1", "error: row 3"),
            ("job,M1,M2\nA,1,2\nB,5,6,5\nC,1,1", "error: row 3"),
            ("job Saw Drill due\nA 1 2 9\nB 5 8\nC 1 1 1", "error: row 3"),
            ("job,Saw,Drill\n\"A,1,2\nB,5,6", "error: line 2 ... quote"),
            ("job,due,deadline,Saw\nA,1,2,3", "error: --ignore"),
            ("job,Due (h),Saw (min)\nA,1,2", "error: hours and minutes"),
            ("job;Saw;Drill\nA;1.250;2\nB;5;6", "error: --decimal"),
            ("job,machine,time\nA,Drill,2\nB,Saw,5\nA,Saw,1\nB,Drill,6", "error: --machines"),
            (
                "job,machine,time\nA,Saw,2\nB,Saw,5\nA,Drill,1",
                "error: \"B\" has no time ... \"Drill\"",
            ),
            ("1 2 3 4\n5 6 7 8\n9 1 2 3", "error: --rows"),
            ("job,due,Saw\nA,2027-01-05,2", "error: --start"),
            ("job,Saw,Drill", "error: no row"),
            (
                "job,Saw,Drill\nA,1,-\nB,5,\nC,1,1",
                "error: row 3, column \"Drill\" ... write - ... --uneven",
            ),
            ("job Saw Drill\nA 1 2\nB n/a n/a\nC 1 1", "error: row 3"),
            ("\n \n", "error: empty"),
        ],
    );
}

#[test]
fn each_flag_settles_its_question() {
    let with = |change: fn(&mut ReadOptions), text, expected| {
        let mut options = ReadOptions::default();
        change(&mut options);
        expect_all(&options, &[(text, expected)]);
    };
    with(
        |it| it.rows = Some(Rows::Machines),
        "1 2 3 4\n5 6 7 8",
        "M1 M2 | J1: 1 5 | J2: 2 6 | J3: 3 7 | J4: 4 8",
    );
    with(
        |it| it.rows = Some(Rows::Machines),
        ",A,B\nSaw,1,5\nDrill,2,6",
        "Saw Drill | A: 1 2 | B: 5 6",
    );
    with(|it| it.decimal = Some(DecimalMark::Comma), "job;Saw\nA;1.250", "Saw | A: 1250");
    with(
        |it| it.ignore = vec!["deadline".into()],
        "job,due,deadline,Saw\nA,1,2,3",
        "Saw | A due 1: 3",
    );
    with(
        |it| it.machines = vec!["Saw".into(), "Drill".into()],
        "job,machine,time\nA,Drill,2\nB,Saw,5\nA,Saw,1\nB,Drill,6",
        "Saw Drill | A: 1 2 | B: 5 6",
    );
    with(
        |it| it.machines = vec!["M1".into(), "Oven".into(), "M2".into()],
        "job,M1,M2,Oven\nA,1,2,3",
        "M1 Oven M2 | A: 1 3 2",
    );
    with(
        |it| it.unit = "minutes".parse().ok(),
        "job,Saw,Drill\nA,1:30,0:00:30",
        "Saw Drill | A: 90 0.5",
    );
}

#[test]
fn a_sheet_per_level() {
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, rows) in [
        ("Level 2", [["B", "8", "7", "8"], ["A", "9", "3", "4"]]),
        ("Level 1", [["A", "9", "1", "2"], ["B", "8", "5", "6"]]),
    ] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet
            .write_row(0, 0, ["job", "due", "Saw", "Drill"])
            .unwrap()
            .write_row_matrix(1, 0, rows)
            .unwrap();
    }
    assert_eq!(brief(&read(book.save_to_buffer().unwrap()).unwrap().instance), LEVELS);
}

#[test]
fn dates() {
    let mut options = ReadOptions {
        start: Some("2027-04-01".into()),
        unit: "days".parse().ok(),
        ..ReadOptions::default()
    };
    expect_all(
        &options,
        &[
            (
                "job,due,Saw\nA,03/04/2027,1\nB,13/04/2027 12:00,2",
                "Saw | A due 2: 1 | B due 12.5: 2",
            ),
            (
                "job,Fertig bis,Saw\nA,03.04.2027,1\nB,31.03.2027,2",
                "Saw | A due 2: 1 | B due -1: 2",
            ),
            (
                "job due Saw\nA 2027-04-03 12:00 1\nB 2027-04-05 06:00 2",
                "Saw | A due 2.5: 1 | B due 4.25: 2",
            ),
            ("job,due,Saw\nA,03/04/2027,1", "error: row 2 ... --dates"),
            ("job,due,Saw\nA,13/04/2027,1\nB,04/14/2027,1", "error: row 3"),
            ("job,due,Saw\nA,2027-04-31,1", "error: row 2 ... not a date"),
        ],
    );
    options.dates = Some(DateOrder::MonthFirst);
    expect_all(&options, &[("job,due,Saw\nA,04/03/2027,1", "Saw | A due 2: 1")]);

    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet().write_row(0, 0, ["job", "due", "Saw"]).unwrap();
    let date = rust_xlsxwriter::ExcelDateTime::parse_from_str("2027-04-03 18:00").unwrap();
    let format = rust_xlsxwriter::Format::new().set_num_format("d/m/yy");
    sheet
        .write(1, 0, "A")
        .unwrap()
        .write_datetime_with_format(1, 1, date, &format)
        .unwrap()
        .write(1, 2, 0.1 + 0.2)
        .unwrap();
    assert_eq!(
        brief(&read_bytes("file", book.save_to_buffer().unwrap(), &options).unwrap().instance),
        "Saw | A due 2.75: 0.3"
    );
}

#[test]
fn the_account_says_what_was_taken_and_what_was_left_out() {
    let account = read("Plan\njob,Saw,Drill,Price\nA,1,2,70\nB,5,6,\nTotal,6,8").unwrap().account;
    for part in [
        "2x2x1",
        "a row per job",
        "machines Saw, Drill",
        "makespan",
        "left out: column \"Price\", row 5",
    ] {
        assert!(account.contains(part), "{account}");
    }
}

#[test]
fn a_pair_without_its_machine_is_refused() {
    let text = "Job,Machine 1,Time 1,Machine 2,Time 2\nA,Saw,1,,2\nB,Saw,5,Drill,6";
    expect_all(
        &ReadOptions::default(),
        &[(text, "error: row 2, column \"Machine 2\": the cell is empty")],
    );
}
