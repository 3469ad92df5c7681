//! Tables of transport and setup times, each with its right reading or its refusal.

use rpfs_io::ReadOptions;

use crate::{expect_all, read};

const JOBS: &str = "job,Saw,Drill,Oven\n1,5,1,1\n2,6,1,1\n\n";

fn transport(table: &str) -> Result<[i64; 3], String> {
    let instance = read(format!("{JOBS}transport\n{table}")).map_err(|it| it.to_string())?.instance;
    Ok([0, 1, 2].map(|machine| instance.transport(machine)))
}

/// By machine: from job 1 to job 2, and back.
fn setups(table: &str) -> Result<[[i64; 2]; 3], String> {
    let instance = read(format!("{JOBS}setups\n{table}")).map_err(|it| it.to_string())?.instance;
    Ok([0, 1, 2].map(|machine| [instance.setup(machine, 0, 1), instance.setup(machine, 1, 0)]))
}

#[test]
fn transport_in_every_layout() {
    for table in [
        "7,8,9",
        "7\n8\n9",
        "Oven,Saw,Drill\n9,7,8",
        "Saw,7\nDrill,8\nOven,9",
        "machine,time\n3,9\n1,7\n2,8",
        "Nr,Station,Minutes,Distance\n1,Saw,7,70\n2,Drill,8,80\n3,Oven,9,90",
        "Nr,Place,Transport,Transport cost\n3,Saw,7,70\n2,Drill,8,80\n1,Oven,9,90",
        "from,to,time\nSaw,Drill,7\nDrill,Oven,8\nOven,Saw,9",
        "from,to,time\nSaw,Drill,7\nDrill,Oven,8\nOven,the start,9",
        "from,to,time\nSaw,Drill,7\nSaw,Oven,1\nDrill,Saw,2\nDrill,Oven,8\nOven,Saw,9",
        "von,nach,Zeit\nLager,Saw,1\nSaw,Drill,7\nDrill,Oven,8\nOven,Saw,9",
        "to,time\nSaw,9\nDrill,7\nOven,8",
        "from,Saw,Drill,Oven\nSaw,0,7,1\nDrill,2,0,8\nOven,9,3,0",
        ",Saw,Drill,Oven\nSaw,-,7,1\nDrill,2,-,8\nOven,9,3,-",
    ] {
        assert_eq!(transport(table), Ok([7, 8, 9]), "{table}");
    }
}

#[test]
fn the_way_back_is_needed_only_where_jobs_come_back() {
    for table in ["7,8", "Saw,Drill\n7,8", "from,to,time\nSaw,Drill,7\nDrill,Oven,8"] {
        assert_eq!(transport(table), Ok([7, 8, 0]), "{table}");
    }
    let text = "job,Saw,Drill\nA,1,2\nA,3,4\n\ntransport\nfrom,to,time\nSaw,Drill,7";
    assert!(read(text).unwrap_err().to_string().contains("\"Drill\" is missing"));
}

#[test]
fn a_title_may_name_the_machine_and_the_account_says_which() {
    let account =
        |title: &str| read(format!("{JOBS}{title}\nfrom,1,2\n1,0,30\n2,40,0")).unwrap().account;
    for title in ["Setups Drill", "Setup times for drill", "Drill changeovers"] {
        assert!(account(title).contains("setups on Drill from line 5"), "{}", account(title));
    }
    assert!(account("Machine setups").contains("setups on every machine"));
    assert!(!read(format!("{JOBS}Setups not included")).unwrap().instance.has_setups());
}

#[test]
fn delays_in_another_unit_are_refused() {
    for table in [
        "setups\nfrom,to,Hours\nA,B,1.5",
        "Setups (hours)\nfrom,to,time\nA,B,1.5",
        "transport\nAll times in hours\nmachine,time\nSaw,1.5",
    ] {
        let error = read(format!("job,Saw (min)\nA,1\nB,2\n\n{table}")).unwrap_err().to_string();
        assert!(error.contains("in hours and the jobs' in minutes"), "{table}\n{error}");
    }
}

#[test]
fn a_title_may_stand_in_any_cell_and_have_a_remark() {
    for title in ["Transport,,,", ",,Transport times", "Transport,,as measured in May"] {
        let text = format!("{JOBS}{title}\n\ntransport,machine\n7,Saw\n8,Drill\n9,Oven");
        let instance = read(text).unwrap().instance;
        assert_eq!([0, 1, 2].map(|machine| instance.transport(machine)), [7, 8, 9], "{title}");
    }
}

#[test]
fn transport_that_is_unclear_or_incomplete() {
    for (table, cause) in [
        ("machine,full,empty\nSaw,7,1\nDrill,8,1\nOven,9,1", "column 2 and column 3 may both be"),
        ("from,to,time\nSaw,Oven,7\nDrill,Oven,8\nOven,Saw,9", "after machine \"Saw\" is missing"),
        ("To\\From,Saw,Drill,Oven\nSaw,0,2,9\nDrill,7,0,3\nOven,1,8,0", "may both be"),
        ("machine,Distance (m)\nSaw,7\nDrill,8\nOven,9", "no column holds the times"),
        ("from,to,time\nSaw,Drilx,7\nDrill,Oven,8", "did you mean \"Drill\"?"),
        ("machine,time\nSaw,7\nSaw,8\nOven,9", "\"Saw\" is given twice"),
        ("machine,time\nSaw,7\nLathe,8\nOven,9", "no machine \"Lathe\""),
    ] {
        let error = transport(table).unwrap_err();
        assert!(error.contains(cause), "{table}\n{error}");
    }
}

#[test]
fn setups_in_every_layout() {
    for table in [
        "from,to,time\n1,2,30\n2,1,40",
        "job,to,time\n1,2,30\n2,1,40",
        "from,to,cost,time\n1,2,500,30\n2,1,600,40",
        "Nr,from,to,Setup time\n1,1,2,30\n2,2,1,40",
        "from,1,2\n1,-,30\n2,40,",
        "From\\To,1,2\n1,0,30\n2,40,0",
    ] {
        assert_eq!(setups(table), Ok([[30, 40]; 3]), "{table}");
    }
    for table in [
        "machine,from,to,time\nDrill,1,2,30\n,2,1,40",
        "process,from,to,time\nDrill,1,2,30\nDrill,2,1,40",
        "from,to,time,where\n1,2,30,Drill\n2,1,40,Drill",
        "machine,from,1,2\n2,1,0,30\n2,2,40,0",
        "Drill\nfrom,1,2\n1,0,30\n2,40,0",
        "Changes on the drill as measured\nfrom,1,2\n1,0,30\n2,40,0",
        "Drill,1,2\n1,0,30\n2,40,0",
        "Saw\nfrom,1,2\n1,0,0\n2,0,0\n\nDrill\nfrom,2,1\n1,30,0\n2,0,40",
        "Saw,1,2\n1,0,0\n2,0,0\n\nDrill,1,2\n1,0,30\n2,40,0",
        "from,to,time\nSaw\n1,2,0\nDrill\n1,2,30\n2,1,40",
        "from,to,Saw,Drill\n1,2,0,30\n2,1,0,40",
        "Saw,,,,Drill\nfrom,1,2,,from,1,2\n1,0,0,,1,0,30\n2,0,0,,2,40,0",
        "0 0\n0 0\n0 30\n40 0\n0 0\n0 0",
        "Drill\n0,30\n40,0",
        "2,1,from,machine,remark\n30,0,1,Drill,checked\n0,40,2,,",
    ] {
        assert_eq!(setups(table), Ok([[0, 0], [30, 40], [0, 0]]), "{table}");
    }
}

#[test]
fn setups_that_are_unclear_or_incomplete() {
    for (table, cause) in [
        ("from,to,least,most\n1,2,30,50", "column 3 and column 4 may both be"),
        ("To\\From,1,2\n1,0,40\n2,30,0", "has the columns machine, from, to and time"),
        ("Dril,1,2\n1,0,30\n2,40,0", "no machine \"Dril\""),
        ("Machine 2\nfrom,1,2\n1,0,30\n2,40,0", "no machine \"Machine 2\""),
        ("from,to,Saw,Dril\n1,2,3,4", "no machine \"Dril\""),
        (
            "from,to,time\n1,2,3\nSetups Saw\nfrom,to,time\n1,2,4",
            "\"Saw\" are in another table too",
        ),
        ("from,to,cost\n1,2,500", "no column holds the times"),
        ("0,1\n2,0\n0,3\n4,0", "3 matrices of setups need 2 rows each"),
        ("from,1,2\n1,0,30", "no row for job \"2\""),
        ("from,to,time\n1,2,30\n1,2,40", "given twice"),
    ] {
        let error = setups(table).unwrap_err();
        assert!(error.contains(cause), "{table}\n{error}");
    }
}

#[test]
fn both_tables_beside_releases_and_weights() {
    let jobs = "job,release,weight,Saw,Drill\nA,3,2,1,2\nB,0,1.5,5,6\n";
    for delays in [
        "transport\nmachine,time\nDrill,8\nSaw,7\nsetups\nmachine,from,to,time\nSaw,A,B,3\nDrill,A,B,3\nDrill,B,A,4\nSaw,B,A,4",
        "\nTransport times,,\nSaw,Drill\n7,8\n\nSetup times\n,B,A\nA,3,-\nB,,4",
        "Transport\n7,8\nChangeovers\nmachine,from,A,B\nSaw,A,0,3\n,B,4,0\nDrill,A,0,3\n,B,4,0",
    ] {
        let it = read(format!("{jobs}{delays}")).unwrap().instance;
        assert_eq!(
            (it.release(0), it.weight(1).to_string(), it.transport(0), it.transport(1)),
            (3, "1.5".into(), 7, 8)
        );
        assert_eq!(
            [0, 1].map(|k| [it.setup(k, 0, 1), it.setup(k, 1, 0), it.setup(k, 1, 1)]),
            [[3, 4, 0]; 2],
            "{delays}"
        );
    }
    expect_all(
        &ReadOptions::default(),
        &[
            (&format!("{jobs}transport\nmachine,time\nDrill,7"), "error: \"Saw\" is missing"),
            (&format!("{jobs}setups\nfrom,to,time\nA,C,7"), "error: row 6 ... no job \"C\""),
            (&format!("{jobs}setups\nfrom,A,B\nA,0,7"), "error: no row for job \"B\""),
        ],
    );
}
