//! The lists for the floor, and why an order is late.

use std::collections::HashMap;

use calamine::{Data, DataType, Reader};
use serde_json::json;

use crate::shops::parse;
use crate::{Desk, project};

/// The rows of a sheet of `p.xlsx` that are under the header with this label, by their labels.
fn rows(desk: &Desk, sheet: &str, label: &str) -> Vec<HashMap<String, Data>> {
    let mut book = calamine::open_workbook_auto(desk.path("p.xlsx")).unwrap();
    let Ok(sheet) = book.worksheet_range(sheet) else { return Vec::new() };
    let mut rows = sheet.rows().skip_while(|row| !row.iter().any(|it| it == label));
    let header = rows.next().unwrap();
    rows.map(|row| header.iter().map(Data::to_string).zip(row.to_vec()).collect()).collect()
}

/// These columns of each row, in one line.
fn shown(desk: &Desk, sheet: &str, labels: &str) -> Vec<String> {
    let labels: Vec<_> = labels.split('|').collect();
    let line = |row: &HashMap<String, Data>| {
        labels.iter().map(|&it| row[it].to_string()).collect::<Vec<_>>().join("|")
    };
    rows(desk, sheet, labels[0]).iter().map(line).collect()
}

/// A plant and a schedule for it in which each cause has a length of its own.
fn works() -> Desk {
    let desk = Desk::new();
    let saw = json!({"on": {"Saw": 4}, "family": "Oak", "skill": "cut", "fixed": 0});
    let bake = json!({"name": "Cure", "on": {"Oven": 5}, "family": "Hot"});
    let plant = json!({
        "version": 3,
        "setups": [{"station": "Saw", "from": "Oak", "to": "Ash", "time": 2}],
        "machines": [{"name": "Saw", "down": [[10, 17, "New blade"]]}, {"name": "Drill"}, {"name": "Oven", "capacity": 2}],
        "operators": [{"name": "Ann", "skills": ["cut"]}],
        "jobs": [
            {"name": "A", "due": 99, "deadline": 35, "route": [saw, {"on": {"Drill": 20}, "fixed": 10}, bake]},
            {"name": "B", "due": 1, "route": [
                {"on": {"Saw": 6}, "family": "Ash", "skill": "cut", "wait": 1}, bake,
                {"on": {"Saw": 1}, "family": "Ash", "skill": "cut", "fixed": 43, "within": 8}]},
            {"name": "C", "due": 99, "route": [{"on": {"Drill": 5}, "skill": "cut", "fixed": 4}]},
        ],
    });
    desk.write("works.json", plant.to_string());
    desk
}

#[test]
fn a_late_orders_time_is_divided_by_cause() {
    let desk = works();
    let out = desk.ok("rpfs solve works.json --evaluations 3000 -o p.xlsx -o p.html");
    // B waits for A on the saw until 4, is set up until 6, waits for Ann until 9, and is cut until
    // 22 with the saw down for 7. It rests until 23, waits for A until 30, bakes, and waits for 43.
    let labels = "In all|Work|Closed hours|Waiting for stations|Waiting for operators\
                  |Waiting for other orders|Setups|Transport and waits|Held back|Waits";
    let expected = "44|12|7|4|3|7|2|1|8|7 for job A, 4 for Saw (behind A), 3 for Ann";
    assert_eq!(shown(&desk, "Why late", labels), [expected]);
    let text = "44 from release to completion: 12 work, 8 held back, 7 closed hours, 7 waiting for job A, ";
    assert!(out.split_whitespace().collect::<Vec<_>>().join(" ").contains(text), "{out}");
    assert!(desk.read("p.html").contains(&format!("{text}4 waiting for Saw (behind A)")));
}

#[test]
fn a_running_step_is_no_work_while_its_operator_is_off() {
    let desk = Desk::new();
    let actual = json!({"machine": "Saw", "operator": "Ann", "start": 1, "left": 3});
    let plant = json!({
        "version": 3, "now": 2, "machines": [{"name": "Saw"}],
        "operators": [{"name": "Ann", "skills": ["cut"], "down": [[3, 10]]}],
        "jobs": [{"name": "A", "due": 1, "route": [{"on": {"Saw": 4}, "skill": "cut", "actual": actual}]}],
    });
    desk.write("plant.json", plant.to_string());
    desk.ok("rpfs solve plant.json --method edd -o p.xlsx");
    assert_eq!(shown(&desk, "Why late", "Work|Closed hours|Already past"), ["3|7|2"]);
    assert_eq!(shown(&desk, "Saw", "Order|Work"), ["A|4"]);
}

#[test]
fn the_parts_add_up_to_the_time_from_release_to_completion() {
    let desk = Desk::new();
    let plants = project("experiments/plants");
    let tiny = (1..=40).map(|it| format!("'{}/tiny.json' --instance {it}", plants.display()));
    let larger = ["fab-20", "paint-22"].map(|it| format!("'{}/{it}.json'", plants.display()));
    desk.ok(
        "rpfs generate 8x3x2 --with release,transport,setups,copies,shifts,down,skips -o shop.json",
    );
    desk.ok("rpfs solve shop.json --method edd -o old.json");
    let shops =
        ["shop.json", "shop.json --from old.json --now 300", "example.json"].map(String::from);
    let mut checked = 0;
    for input in tiny.chain(larger).chain(shops) {
        desk.ok(&format!("rpfs solve {input} --method edd -o p.xlsx -o p.json"));
        let plan = parse(&desk, "p.json");
        let late = plan["jobs"].as_array().unwrap().iter().filter(|it| it["due"].is_number());
        let late: Vec<_> = late.filter(|it| it["tardiness"] != 0).collect();
        let rows = rows(&desk, "Why late", "Late by");
        assert_eq!(rows.len(), late.len(), "{input}");
        for row in rows {
            let name = row.get("Order").or(row.get("Job")).unwrap().to_string();
            let job = late.iter().find(|it| it["job"] == name).unwrap();
            let time = job["completion"].as_f64().unwrap() - job["release"].as_f64().unwrap();
            let is_part = |label: &str| {
                !["In all", "Order", "Job", "Late by"].iter().any(|it| label.starts_with(it))
            };
            let parts = row.iter().filter(|it| is_part(it.0)).filter_map(|it| it.1.get_float());
            assert!(parts.clone().all(|it| it >= 0.0), "{input}: {row:?}");
            // Those that have a unit are in minutes, and their sheets in hours.
            let scale = if row.contains_key("In all") { 1.0 } else { 60.0 };
            assert!((parts.sum::<f64>() * scale - time).abs() < 1e-3, "{input}: {time} {row:?}");
            checked += 1;
        }
    }
    assert!(checked > 50, "{checked}");
}

#[test]
fn a_list_says_what_the_floor_needs_and_has_room_for_its_reports() {
    let desk = works();
    desk.ok("rpfs solve works.json --evaluations 3000 -o p.xlsx");
    let labels =
        "Order|Step|Machine|Operator|Visit|Comes from|Goes to|Started|Finished|Minutes left";
    let at_the_saw =
        ["A|1|Saw|Ann|||Drill|||", "B|1|Saw|Ann|1 of 2||Oven|||", "B|3|Saw|Ann|2 of 2|Oven||||"];
    assert_eq!(shown(&desk, "Saw", labels), at_the_saw);
    assert_eq!(shown(&desk, "Ann", labels)[1], "C|1|Drill|Ann||||||");
    let mut baked = shown(&desk, "Oven", "Order|Step|Description|Family|In one run with");
    baked.sort();
    assert_eq!(baked, ["A|3|Cure|Hot|B", "B|2|Cure|Hot|A"]);
    let mut book = calamine::open_workbook_auto(desk.path("p.xlsx")).unwrap();
    let sheet = book.worksheet_range("Saw").unwrap();
    assert!(sheet.cells().any(|it| it.2 == "Saw does not work from 10 to 17 (New blade)."));
}
