//! The real shop: version 2 of the format, `--interleave` and `--then`.

use serde_json::{Value, json};

use crate::{Desk, project};

/// A desk with the example of `docs/shop.md` as `shop.json`.
pub(crate) fn real_shop() -> Desk {
    let desk = Desk::new();
    std::fs::copy(project("experiments/examples/real-shop.json"), desk.path("shop.json")).unwrap();
    desk
}

pub(crate) fn parse(desk: &Desk, name: &str) -> Value {
    serde_json::from_str(&desk.read(name)).unwrap()
}

/// Writes `shop.json` with another value for one key, as `name`.
pub(crate) fn change(desk: &Desk, name: &str, key: &str, value: Value) {
    let mut shop = parse(desk, "shop.json");
    shop[key] = value;
    desk.write(name, shop.to_string());
}

#[test]
fn bb_proves_the_180_optima_of_the_tiny_shops() {
    let desk = Desk::new();
    desk.ok(&format!("cp '{}'/tiny* .", project("crates/rpfs-cli/tests/shops").display()));
    let header = desk.read("tiny-optima.csv");
    let objectives: Vec<_> = header.lines().next().unwrap().split(',').skip(1).collect();
    let mut proved = 0;
    for row in desk.csv("tiny-optima.csv") {
        for (objective, optimum) in objectives.iter().zip(&row[1..]) {
            let flags = format!("--instance {} --objective {objective}", row[0]);
            let result = desk.json(&format!("rpfs solve tiny.json --method bb {flags} --json"));
            let found = ["value", "bound"].map(|key| result[key].to_string());
            assert_eq!(found, [optimum.as_str(); 2], "{flags}");
            proved += usize::from(result["status"] == "optimal");
        }
    }
    assert_eq!(proved, 180);
}

#[test]
fn a_schedule_has_copies_and_no_row_for_what_is_skipped() {
    let desk = real_shop();
    let out = desk.ok("rpfs evaluate shop.json --order A,B,C,C,A -o p.csv -o p.json -o p.xlsx");
    assert_eq!(out.matches(" A ").count(), 1, "{out}");
    assert_eq!(
        desk.csv("p.csv").iter().map(|row| row.join(",")).collect::<Vec<_>>(),
        [
            "1,A,1,Wash,0,2,30,30,0,0,1",
            "1,A,1,Print,2,8,30,30,0,0,2",
            "5,A,2,Wash,11,14,30,30,0,0,1",
            "5,A,2,Print,14,30,30,30,0,0,1",
            "2,B,1,Print,0,10,10,12,0,0,1",
            "3,C,1,Wash,2,6,13,20,0,0,1",
            "4,C,2,Wash,6,11,13,20,0,0,1",
            "4,C,2,Print,11,13,13,20,0,0,1",
        ]
    );
    let plan = parse(&desk, "p.json");
    assert_eq!((&plan["jobs"][2]["completion"], &plan["jobs"][3]), (&json!(13), &Value::Null));
    assert_eq!(plan["operations"][1]["copy"], 2);
}

#[test]
fn interleave_changes_what_an_order_is() {
    let desk = Desk::new();
    let result = desk.json("rpfs solve example.json --interleave --method bb --json");
    assert_eq!(result["order"].as_array().unwrap().len(), 12);
    assert!(result["value"].as_i64().unwrap() < 6);
    let order = ["J2,J4,J3,J1"; 3].join(",");
    let line = format!("rpfs evaluate example.json --interleave --order {order} --json");
    assert_eq!(desk.json(&line)["value"], 12);
    desk.refused("rpfs evaluate example.json --interleave --order J2,J4,J3,J1", &["each level"]);
    desk.refused("rpfs export example.json --interleave -o m.lp", &["interleaved levels"]);
}

#[test]
fn then_breaks_ties_and_is_in_the_result() {
    let desk = Desk::new();
    desk.write(
        "ties.json",
        r#"{"jobs": [{"due": 9, "times": [[5]]}, {"due": 10, "times": [[1]]}]}"#,
    );
    for method in ["auto", "bb", "mip"].iter().filter(|&&it| cfg!(feature = "highs") || it != "mip")
    {
        let line = format!("rpfs solve ties.json --method {method} --then total-completion --json");
        let result = desk.json(&line);
        assert_eq!(
            ["value", "status", "order", "then", "then_value"].map(|key| result[key].clone()),
            [json!(0), json!("optimal"), json!(["J2", "J1"]), json!("total-completion"), json!(7)]
        );
    }
    let out = desk.ok("rpfs solve ties.json --objective late-jobs --then makespan --unit hours");
    assert!(out.contains("\nLate jobs 0, optimal\nThen makespan 6 hours\n"), "{out}");
    desk.ok("rpfs export ties.json --objective late-jobs --then makespan -o m.lp");
    assert!(desk.read("m.lp").contains("objective: 7 late_1 + 7 late_2 + then_Tmax\n"));
}

#[test]
fn flags_outrank_the_files_start_and_unit() {
    let desk = real_shop();
    change(&desk, "shop.json", "unit", json!("hours"));
    change(&desk, "shop.json", "start", json!("2027-01-04T00:00:00"));
    let calendar = |flags: &str| {
        let result = desk.json(&format!("rpfs solve shop.json {flags} --json"));
        format!("{} {}", result["start"], result["unit"]).replace('"', "")
    };
    assert_eq!(calendar(""), "2027-01-04T00:00:00 hours");
    assert_eq!(calendar("--unit days"), "2027-01-04T00:00:00 days");
    assert_eq!(calendar("--start 2027-02-01"), "2027-02-01T00:00:00 hours");
    change(&desk, "shop.json", "unit", Value::Null);
    desk.refused("rpfs solve shop.json", &["start", "--unit"]);
}

#[test]
fn bad_shops_exit_2_with_place_and_cause() {
    let desk = real_shop();
    let shifts = |open: Value| json!([{"period": 24, "open": open}]);
    let down = |machine, copy, to| json!([{"machine": machine, "copy": copy, "from": 4, "to": to}]);
    let many = vec![json!({"from": 1, "to": 2}); 100_001];
    for (key, value, parts) in [
        (
            "jobs",
            json!([{"times": [[1, 2], [null, null]]}]),
            &["job \"J1\", level 2", "no time"][..],
        ),
        ("jobs", json!([{"times": [[1, 2]]}, {"times": []}]), &["job \"J2\"", "one level"]),
        ("copies", json!([1, 0]), &["copies, machine 2", "whole number from 1"]),
        ("copies", json!([1, 2.5]), &["copies, machine 2", "whole number"]),
        ("copies", json!([1, 101]), &["copies, machine \"Print\"", "limit of 100"]),
        ("copies", json!([2]), &["copies", "one per machine"]),
        ("down", down("Print", 3, 9), &["down, entry 1", "no copy 3 of \"Print\""]),
        ("down", down("Print", 0, 9), &["down, entry 1, copy", "from 1"]),
        ("down", down("Pint", 1, 9), &["down, entry 1", "no machine \"Pint\"", "\"Print\""]),
        ("down", down("Print", 1, 3), &["down, entry 1", "before it starts"]),
        ("down", json!([{"copy": 1, "from": 1, "to": 2}]), &["down, entry 1", "\"machine\""]),
        ("down", json!([{"from": 1}]), &["down, entry 1", "\"to\" is missing"]),
        ("down", json!(many), &["down", "limit of 100000"]),
        ("shifts", shifts(json!([[0, 9], [8, 12]])), &["shifts, entry 1", "overlap"]),
        ("shifts", shifts(json!([])), &["shifts, entry 1", "no interval is open"]),
        ("shifts", shifts(json!([[3, 3]])), &["shifts, entry 1", "empty"]),
        ("shifts", shifts(json!([[22, 6]])), &["shifts, entry 1", "ends before it starts"]),
        ("shifts", shifts(json!([[22, 30]])), &["shifts, entry 1", "outside the period"]),
        ("shifts", shifts(json!([0, 16])), &["shifts, entry 1, open", "[from, to]"]),
        ("interleave", json!("yes"), &["interleave", "true or false"]),
        ("unit", json!("shifts"), &["unit, line 1", "is not a unit"]),
        ("start", json!("soon"), &["start, line 1", "a date"]),
        ("version", json!(1), &["line 1", "\"copies\" needs format version 2"]),
    ] {
        change(&desk, "bad.json", key, value);
        desk.refused("rpfs solve bad.json", &[&["bad.json"], parts].concat());
    }
    desk.refused("rpfs export shop.json -o m.lp", &["different numbers of levels"]);
}

#[test]
fn generated_shops_keep_the_times_and_have_due_dates_within_reach() {
    let desk = Desk::new();
    let plain = desk.json("rpfs generate 12x5x3 --scenario 3");
    let all = "skips,uneven,copies,shifts,down,interleave";
    for features in all.split(',').chain([all]) {
        desk.ok(&format!("rpfs generate 12x5x3 --scenario 3 --with {features} -o shop.json"));
        let shop = parse(&desk, "shop.json");
        assert_eq!(shop["version"], 2, "{features}");
        for (job, level, machine) in (0..180).map(|it| (it / 15, it / 5 % 3, it % 5)) {
            let [time, own] = [&plain, &shop].map(|it| &it["jobs"][job]["times"][level][machine]);
            assert!(own == time || own.is_null(), "{features}");
        }
        let plan = desk.json("rpfs solve shop.json --objective makespan --evaluations 3000 --json");
        let dues = shop["jobs"].as_array().unwrap().iter().map(|it| it["due"].as_f64().unwrap());
        let share = dues.sum::<f64>() / 12.0 / plan["value"].as_f64().unwrap();
        assert!((0.35..0.75).contains(&share), "{features}: {share}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn only_a_terminal_is_told_of_interleaving() {
    let desk = Desk::new();
    desk.ok("rpfs generate 3x2x1 -o one-level.json");
    let hints = |flags| {
        let shown = desk.ok(&format!("script -qec 'rpfs solve {flags}' /dev/null"));
        shown.matches("--interleave").count()
    };
    assert_eq!(
        ["example.json", "example.json --interleave", "one-level.json"].map(hints),
        [1, 0, 0]
    );
    assert!(!desk.run("rpfs solve example.json").err.contains("--interleave"));
}

#[test]
fn convert_stores_interleave_and_with_it_the_start_and_unit() {
    let desk = Desk::new();
    desk.ok("rpfs convert example.json --interleave --start 2027-01-04 --unit h -o new.json");
    let new = parse(&desk, "new.json");
    assert_eq!(
        ["version", "interleave", "start", "unit"].map(|key| new[key].clone()),
        [json!(2), json!(true), json!("2027-01-04T00:00:00"), json!("hours")]
    );
    desk.ok(
        "rpfs convert example.json --interleave -o new.csv && rpfs convert new.csv -o new.json",
    );
    assert_eq!(parse(&desk, "new.json")["interleave"], true);
}
