//! A plant in a workbook.

use rpfs_io::{Format, NewOrder, Problem, ReadOptions, read_all_bytes, write_plant_tables};

use super::exports::check;
use super::{dated, problem_with, read_one, sample, stated, warnings};

pub(super) fn works(extension: &str) -> Vec<u8> {
    sample(&format!("crates/rpfs-cli/tests/planner/works.{extension}"))
}

#[test]
fn the_workbook_with_every_table_is_its_plant() {
    let [read, expected] =
        ["xlsx", "json"].map(|it| read_one(works(it), &ReadOptions::default()).unwrap());
    assert_eq!(warnings(&read), [""; 0]);
    assert_eq!(stated(&read), stated(&expected));
    let Problem::Plant(read) = read else { panic!() };
    assert_eq!(read.plant.step_number(2), "30");
    assert!(read.account.contains("cancelled, and so not planned: WO-2408"), "{}", read.account);
}

#[test]
fn any_plant_reads_back_from_its_tables() {
    let tiny = (1..=40)
        .step_by(2)
        .map(|it| (sample("experiments/plants/tiny.json"), Some(it.to_string())));
    let others = [
        works("json"),
        sample("experiments/plants/fab-20.json"),
        sample("experiments/plants/paint-22.json"),
    ];
    for (index, (bytes, instance)) in tiny.chain(others.map(|it| (it, None))).enumerate() {
        let Ok(Problem::Plant(read)) =
            read_one(bytes, &ReadOptions { instance, ..ReadOptions::default() })
        else {
            panic!()
        };
        for format in [Format::Xlsx, Format::Csv] {
            let mut bytes = Vec::new();
            write_plant_tables(&read.plant, format, &mut bytes)
                .unwrap_or_else(|it| panic!("{index} {format:?}: {it}"));
            let again = read_one(bytes, &ReadOptions::default()).unwrap();
            let [again, first] = [again, Problem::Plant(read.clone())].map(|it| stated(&it));
            for key in ["jobs", "machines", "operators", "down", "now"] {
                assert_eq!(again[key], first[key], "{index} {format:?}");
            }
        }
    }
}

#[test]
fn machines_and_reports() {
    const MACHINES: &str =
        "Machine,Station,Time factor,Status\nOld,Saw,2,OK\nNew,Saw,,\nDrill,Drill,1,OK";
    let (machines, now) = (("Machines", MACHINES), ("Settings", "Now,2027-01-04 00:04"));
    let down = MACHINES.replace("2,OK", "2,Down");
    let both =
        "Product,Step,Station,Minutes per lot\nBolt,10,Saw,1\nBolt,10,Drill,2\nNut,10,Outside,5";
    let progress = |row| format!("Order,Step,Machine,Started,Finished\n{row}");
    let [running, unknown, late] =
        ["A1,10,Old,2027-01-04 00:01,", "A1,15,Old,2027-01-04 00:01,", "A1,10,,,2027-01-04 09:00"]
            .map(progress);
    check(&[
        (&[machines], r#"/jobs/0/route/0/on={"Old":20,"New":10}"#),
        (&[("Machines", &down)], r#"/jobs/0/route/0/on={"New":10}"#),
        (
            &[("Machines", "Machine,Station\nOld,Saw\nNew,Saw\nBig,Drill")],
            "/version=2 & /copies=[2,1]",
        ),
        (
            &[("Routings", both)],
            r#"/jobs/0/route=[{"on":{"Saw":1,"Drill":2}}] & /jobs/1/route=[{"time":5}]"#,
        ),
        (&[machines, now, ("Progress", &running)], "/jobs/0/route/0/actual/left=17"),
        (&[machines, now, ("Progress", &unknown)], "refused: B2 ... its steps are 10, 20, 30"),
        (&[machines, now, ("Progress", &late)], "refused: E2 ... after now"),
        (
            &[
                ("Settings", "Overtake,yes"),
                ("Setups", "Station,From,To,Minutes\nDrill,Bolt,Nut,7"),
            ],
            "/jobs/1/route/0/family=\"Nut\" & /jobs/0/route/0/family=null",
        ),
        (&[("Settings", "Overtake,no")], "/version=2"),
        (&[("Operators", "Operator,Skills\nKim,Saw")], "warns: \"Saw\" ... column Skill"),
        (
            &[
                ("Orders", "Order,Product,Family\nA,Nut,Red\nB,Nut,Blue"),
                ("Routings", "Product,Station,Minutes\nNut,Saw,1"),
                ("Setups", "From,To,Minutes\nRed,Blue,7\nRed,Green,9"),
            ],
            "/version=2",
        ),
        (&[("Settings", "Objective,quickest")], "refused: B1 ... total-tardiness"),
    ]);
}

#[test]
fn progress_may_stand_beside_json_and_now_outranks_the_file() {
    let shop = r#"{"machines": ["Saw", "Oven"], "jobs": [{"name": "A", "times": [[10, 5]]}]}"#;
    let files = [("shop.json", shop), ("progress.csv", "Order,Step,Started\nA,1,2")];
    let options = ReadOptions { now: Some("6".into()), ..ReadOptions::default() };
    let read = read_all_bytes(files.map(|it| (it.0.into(), it.1.into())).into(), &options).unwrap();
    assert_eq!(stated(&read)["jobs"][0]["route"][0]["actual"]["left"], 6);
    let options = ReadOptions { now: Some("2027-01-05 10:00".into()), ..ReadOptions::default() };
    assert_eq!(stated(&read_one(works("xlsx"), &options).unwrap())["now"], 2040);
}

#[test]
fn one_more_order() {
    let new_order =
        Some(NewOrder { name: "New".into(), product: "nut".into(), quantity: 3.into() });
    let read = problem_with(&[], &ReadOptions { new_order, as_plant: true, ..dated() }).unwrap();
    assert_eq!(
        stated(&read)["jobs"][2],
        serde_json::json!({"name": "New", "route": [{"on": {"Drill": 15}}]})
    );
}
