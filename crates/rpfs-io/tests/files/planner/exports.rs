//! The kinds of table that planners' systems export, each spelt otherwise than its sample file.

use super::{ROUTINGS, dated, problem_with, stated, warnings};

/// Some sheets beside the usual two, and what comes of them: `PLACE=JSON` in what is read, `warns:`
/// or `refused:` with parts of the text, or several of those between ` & `. Unless one of them is
/// `warns:`, there is no warning.
pub(super) type Case<'a> = (&'a [(&'a str, &'a str)], &'a str);

pub(super) fn check(cases: &[Case]) {
    let wrong = cases.iter().filter_map(|&(sheets, expected)| {
        let read = problem_with(sheets, &dated()).map(|it| (stated(&it), warnings(&it).to_vec()));
        let has_all = |text: &str, parts: &str| parts.split(" ... ").all(|it| text.contains(it));
        let holds = |part: &str| match (&read, part.split_once(": ")) {
            (Err(refusal), Some(("refused", parts))) => has_all(&refusal.to_string(), parts),
            (Ok((_, all)), Some(("warns", parts))) => all.len() == 1 && has_all(&all[0], parts),
            (Ok((json, _)), _) => part.split_once('=').is_some_and(|(place, value)| {
                json.pointer(place).cloned().unwrap_or_default()
                    == serde_json::from_str::<serde_json::Value>(value).unwrap()
            }),
            _ => false,
        };
        let is_quiet =
            expected.contains("warns: ") || !read.as_ref().is_ok_and(|it| !it.1.is_empty());
        let found =
            read.as_ref().map(|it| format!("{} {:?}", it.0, it.1)).map_err(ToString::to_string);
        (!is_quiet || !expected.split(" & ").all(holds))
            .then(|| format!("{sheets:?}\n  expected {expected}\n  found {found:?}"))
    });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

/// A routing for both products on one station, with these labels and cells after the station.
fn routing(labels: &str, cells: &str) -> String {
    format!("Product,Step,Station,{labels}\nBolt,10,Saw,{cells}\nNut,10,Saw,{cells}")
}

#[test]
fn what_a_time_is_for() {
    // The first order is for 10 pieces.
    for (labels, cells, expected) in [
        ("Hours per hundred", "5", "/jobs/0/times=[[30]]"),
        ("min/doz", "6", "/jobs/0/times=[[5]]"),
        ("Minutes per 1000 pcs", "300", "/jobs/0/times=[[3]]"),
        ("Setup (min),Run (min),Base Qty", "7,50,25", "/jobs/0/times=[[27]]"),
        ("Minutes per oven load,Max pieces", "9,4", "/jobs/0/times=[[27]]"),
        ("Minutes,Per", "50,100", "/jobs/0/times=[[5]]"),
        ("Output/h", "20", "/jobs/0/times=[[30]]"),
        ("Minutes per load,Pieces per load", "9,4", "/jobs/0/times=[[27]]"),
        ("Time (min),Time applies", "9,per batch", "/jobs/0/times=[[9]]"),
        (
            "Setup time,Setup time UoM,Run time,Run time UoM",
            "1,hours,30,sec",
            "/jobs/0/times=[[65]]",
        ),
        ("Minutes per pallet", "6", "refused: \"pallet\" ... map"),
        ("Units/shift,Setup (min)", "60,5", "refused: Units/shift ... per shift"),
        ("Minutes per piece,Transfer batch", "2,5", "warns: Transfer batch ... lots move whole"),
        ("Minutes per piece,Scrap", "2,3%", "warns: Scrap ... map"),
        ("Minutes per piece,Fixture", "2,Big vice", "warns: Fixture"),
        ("Minutes per piece,Queue time", "2,4 h", "warns: Queue time"),
        ("Minutes per piece,Cost per piece,Remark", "2,4,Careful", "/jobs/0/times=[[20]]"),
    ] {
        check(&[(&[("Routings", &routing(labels, cells))], expected)]);
    }
}

#[test]
fn columns_of_the_orders() {
    let orders = |labels: &str, first: &str, second: &str| {
        format!("Order,Product,{labels}\nA1,Bolt,{first}\nA2,Nut,{second}")
    };
    let all = [
        (orders("Qty (thousands)", "0.02", "1"), "/jobs/0/times/0/0=20"),
        (orders("Quantity x100", "2", "1"), "/jobs/0/times/0/0=200"),
        (orders("Order qty,Remaining qty", "50,7", "9,0"), "/jobs/0/times/0/0=7 & /jobs/1=null"),
        (orders("Ordered,Open", "50,7", "9,2"), "/jobs/0/times/0/0=7"),
        ("Order,Item,Product,Qty\nA,10,Bolt,1\nA,20,Bolt,2".into(), "/jobs/1/name=\"A/20\""),
        (
            orders("Qty,Order status", "1,ON HOLD", "2,Released"),
            "/jobs/0/name=\"A2\" & /jobs/1=null",
        ),
        (orders("Qty,Status", "1,Z7", "2,Open"), "refused: D2 ... \"Z7\" is not known"),
        (orders("Qty,Net weight", "1,5", "2,7"), "/jobs/0/weight=null & warns: Net weight"),
        (orders("Qty,Priority", "1,High", "2,Low"), "warns: Priority"),
        (orders("Qty,Due", "1,asap", "2,2027-01-05"), "/jobs/0/due=0"),
        (orders("Qty,Due,Material ready", "1,90,2027-01-04 02:00", "2,90,"), "/jobs/0/release=120"),
        (orders("Qty,Due,Tooling", "1,90,2027-01-04 02:00", "2,90,"), "warns: Tooling ... release"),
        (orders("Qty,Delivery week", "1,2", "2,3"), "warns: Delivery week"),
        (orders("Qty,Predecessor", "1,A2", "2,"), "/jobs/0/after=[\"A2\"]"),
        (orders("Qty,Predecessor", "1,A9", "2,"), "refused: D2 ... \"A9\""),
        (
            "Order,Line,Product,Qty\nA,1,Bolt,1\nA,2,Bolt,2\nB,1,Nut,3".into(),
            "/jobs/1/name=\"A/2\" & /jobs/2/name=\"B\"",
        ),
        (
            "Order,Product,Qty\nA,Bolt,1\nA,Nut,2".into(),
            "/jobs/1/name=\"A/Nut\" & warns: A3 ... Line",
        ),
        ("Order,Product,Qty\nW1,Bolt,1\n# W2,Nut,2\nW3,Nut,2".into(), "/jobs/1/name=\"# W2\""),
    ];
    all.iter().for_each(|(text, expected)| check(&[(&[("Orders", text)], expected)]));
}

#[test]
fn routes() {
    let either = "Product,Station,Minutes per piece\nBolt,Mill1 or Mill2,2\nNut,Mill1,1";
    let keyed = "Route no.,Op,Work centre,Minutes each\nR7,1,Saw,2\nR8,1,Saw,3";
    let layers = "Product,Layer,Station,Hours each\nBolt,1,Coat,0.1\nBolt,1,Etch,0.2\nBolt,2,Coat,0.3\nNut,1,Etch,0.5";
    check(&[
        (&[("Routings", either)], r#"/jobs/0/route/0/on={"Mill1":20,"Mill2":20}"#),
        (
            &[("Routings", keyed), ("Items", "Item,Route no.\nBolt,R8\nNut,R7")],
            "/jobs/0/times=[[30]] & /jobs/1/times=[[8]]",
        ),
        (
            &[("Routings", &ROUTINGS.1.replace("Bolt,30", "Nut.,30"))],
            "refused: A4 ... did you mean \"Nut\"",
        ),
        (&[("Settings", "Overtake,yes"), ("Setups", "None so far")], "/version=3"),
        (&[("Routings", layers)], "/jobs/0/times=[[60,120],[180,null]]"),
    ]);
}

#[test]
fn working_hours() {
    const WEEK: (&str, &str) = ("Shifts", "Days,From,To\nMon,06:00,14:00");
    let named = ("Shifts", "Name of shift,Days,Hours\nDay,Mon,6:00-14:00\nNight,Mon,22:00-24:00");
    let dated = "Station,From,To\nSaw,2027-01-04 14:00,2027-01-04 15:00";
    check(&[
        (&[("Working hours", "Mon,06:00,14:00")], "/shifts/0/open=[[360,840]]"),
        (
            &[("Shifts", "Monday: 6:00-14:00\nTuesday: 7:00-8:00")],
            "/shifts/0/open=[[360,840],[1860,1920]]",
        ),
        (
            &[("Shifts", "Days,From,To,Remark\nMon,06:00,14:00,\nTue,06:00,14:00,not worked")],
            "/shifts/0/open=[[360,840]]",
        ),
        (
            &[("Shifts", "Days,From,To,Closed\nMon,06:00,14:00,no\nTue,06:00,14:00,yes")],
            "/shifts/0/open=[[360,840]]",
        ),
        (
            &[named, ("Stations", "Station,Machines,Shift\nSaw,1,Day + Night\nDrill,1,")],
            "/shifts/0/open=[[360,840],[1320,1440]] & /shifts/1=null",
        ),
        (
            &[named, ("Stations", "Station,Machines,Shift\nSaw,1,Nigth\nDrill,1,Day")],
            "refused: C2 ... \"Night\"",
        ),
        (&[WEEK, ("Extra hours", dated)], "/machines/0/overtime=[[840,900]]"),
        (&[WEEK, ("Overtime", "Date,Hours\n2027-01-04,2")], "refused: A2 ... no hour"),
        (&[("Oven", "It is closed on Friday")], "warns: sheet \"Oven\""),
        (&[("Open periods", dated)], "/down=null & warns: Open periods"),
        (
            &[("Maintenance", "Station,Day,From,To\nSaw,every Tuesday,06:00,07:00")],
            "/down/1/from=11880",
        ),
        (
            &[(
                "Down times",
                "Station,From,To,Repeat\nSaw,2027-01-04 14:00,2027-01-04 15:00,weekly",
            )],
            "/down/2/from=21000",
        ),
    ]);
}

#[test]
fn tables_of_times() {
    let cases = [
        (
            "JobId,Sequence,WorkCentreId,PlannedRunTime\nA,1,7,3\nA,2,9,4\nB,1,7,5\nB,2,9,6",
            "7 9 | A: 3 4 | B: 5 6",
        ),
        (
            "Auftrag,Maschine,Zeit,Maschine,Zeit\nA,Säge,3,Ofen,4\nB,Säge,5,Ofen,6",
            "Säge Ofen | A: 3 4 | B: 5 6",
        ),
        ("Trabajo,Máquina,Tiempo,Máquina,Tiempo\nA,1,3,2,4\nB,1,5,2,6", "M1 M2 | A: 3 4 | B: 5 6"),
        ("Order;Maskin;Tid;Maskin;Tid\nA;1;3;2;4\nB;1;5;2;6", "M1 M2 | A: 3 4 | B: 5 6"),
        ("Order;Maskin;Tid;Maskin;Tid\nA;Såg;3;Ugn;4\nB;Såg;5;Ugn;6", "Såg Ugn | A: 3 4 | B: 5 6"),
        ("Order,Qty,Op,Work center,Setup,Run time\nA,5,10,Saw,7,2", "Saw | A: 17"),
        (
            "Job\tSaw\tRemark\nLot 1\t3\nLot 2\t4\nLot 3\t5\tRush",
            "Saw | Lot 1: 3 | Lot 2: 4 | Lot 3: 5",
        ),
        ("3 2 small\n1 2\n3 4\n5 6", "M1 M2 | J1: 1 2 | J2: 3 4 | J3: 5 6"),
        ("3 2 0\n1 2\n3 4\n5 6", "M1 M2 | J1: 1 2 | J2: 3 4 | J3: 5 6"),
        (
            "WO,Qty,Machine,Setup (min),Pieces per hour\nA,10,Saw,5,60\n,,Oven,0,30\nB,2,Saw,5,60",
            "Saw Oven | A: 15 20 | B: 7 -",
        ),
    ];
    crate::expect_all(&Default::default(), &cases);
    let read = crate::read("Job,Saw,Oven\nParallel machines,2,3\nA,1,2\nB,3,4").unwrap();
    assert_eq!((read.instance.jobs(), read.instance.copies(1)), (2, 3));
}
