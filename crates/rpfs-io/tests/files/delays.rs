//! Tables of transport and setup times, each with its right reading or its refusal.

use crate::read;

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
        "to,time\nSaw,9\nDrill,7\nOven,8",
        "from,Saw,Drill,Oven\nSaw,0,7,1\nDrill,2,0,8\nOven,9,3,0",
        ",Saw,Drill,Oven\nSaw,-,7,1\nDrill,2,-,8\nOven,9,3,-",
    ] {
        assert_eq!(transport(table), Ok([7, 8, 9]), "{table}");
    }
}

#[test]
fn transport_that_is_unclear_or_incomplete() {
    for (table, cause) in [
        ("machine,full,empty\nSaw,7,1\nDrill,8,1\nOven,9,1", "column 2 and column 3 may both be"),
        ("from,to,time\nSaw,Oven,7\nDrill,Oven,8\nOven,Saw,9", "after machine \"Saw\" is missing"),
        ("To\\From,Saw,Drill,Oven\nSaw,0,2,9\nDrill,7,0,3\nOven,1,8,0", "may both be"),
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
    ] {
        assert_eq!(setups(table), Ok([[0, 0], [30, 40], [0, 0]]), "{table}");
    }
}

#[test]
fn setups_that_are_unclear_or_incomplete() {
    for (table, cause) in [
        ("from,to,least,most\n1,2,30,50", "column 3 and column 4 may both be"),
        ("To\\From,1,2\n1,0,40\n2,30,0", "has the columns machine, from, to and time"),
        ("from,1,2\n1,0,30", "no row for job \"2\""),
        ("from,to,time\n1,2,30\n1,2,40", "given twice"),
    ] {
        let error = setups(table).unwrap_err();
        assert!(error.contains(cause), "{table}\n{error}");
    }
}
