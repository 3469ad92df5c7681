//! `rpfs verify`.

use serde_json::{Value, json};

use crate::shops::real_shop;
use crate::{Desk, project};

/// B passes A while A is in the oven.
const OVERTAKING: &str = "job,level,machine,start,end\nA,1,Saw,0,1\nA,1,Oven,1,11\nA,1,Pack,11,12\n\
                          B,1,Saw,1,4\nB,1,Pack,4,5\n";

fn oven() -> Desk {
    let desk = Desk::new();
    desk.ok(&format!(
        "cp '{}' shop.csv",
        project("crates/rpfs-cli/tests/planner/overtaking.csv").display()
    ));
    desk
}

#[test]
fn it_passes_the_plans_of_rpfs_in_every_format() {
    let desk = real_shop();
    let (shop, files) =
        ("shop.json --start 2027-01-04 --unit hours", "-o p.json -o p.csv -o p.xlsx");
    for flags in ["--method edd", "--from p.json --now 5"] {
        let result =
            desk.json(&format!("rpfs solve {shop} {flags} {files} --objective makespan --json"));
        assert_eq!(result["scope"], "orders");
        for file in ["p.json", "p.csv", "p.xlsx"] {
            let verdict =
                desk.json(&format!("rpfs verify {shop} --plan {file} --objective makespan --json"));
            let expected = json!({"instance": "shop", "objective": "makespan", "runnable": true,
                "value": result["value"], "overrun": 0, "faults": []});
            assert_eq!(verdict, expected);
        }
    }
}

#[test]
fn it_passes_a_schedule_from_elsewhere_that_beats_every_order() {
    let desk = oven();
    assert_eq!(desk.json("rpfs solve shop.csv --json")["value"], 3);
    let row = |line: &str| {
        let cells: Vec<_> = line.split(',').collect();
        let [start, end] = [3, 4].map(|it| cells[it].parse::<f64>().unwrap() + 1e-15);
        json!({"job": cells[0], "level": 1, "machine": cells[2], "start": start, "end": end})
    };
    let rows: Value = OVERTAKING.lines().skip(1).map(row).collect();
    desk.write("plan.csv", OVERTAKING);
    desk.write("halves.csv", OVERTAKING.replace(',', ";").replace("Pack;4;5", "Pack;4,5;5,5"));
    desk.write("list.json", rows.to_string());
    desk.write("plan.json", json!({"operations": rows}).to_string());
    for file in ["plan.csv", "halves.csv", "list.json", "plan.json"] {
        let out = desk.ok(&format!("rpfs verify shop.csv --plan {file}"));
        assert_eq!(out, "The schedule can be run: tmax 0\n", "{file}");
    }
}

#[test]
fn it_names_each_broken_rule_with_its_operations_and_exits_3() {
    let desk = oven();
    for (old, new, rules, words) in [
        (
            "B,1,Saw,1,4",
            "B,1,Saw,0,3",
            &["machines"][..],
            "from 0 to 3 overlaps job \"A\", level 1",
        ),
        ("B,1,Pack,4,5", "B,1,Pack,3,4", &["route"], "before the job is ready at 4"),
        ("B,1,Pack,4,5", "B,1,Pack,4,6", &["working-time"], "has 2 of working time, and takes 1"),
        ("B,1,Pack,4,5", "B,1,Oven,4,5", &["operations"; 2], "is no operation of the instance"),
        ("B,1,Pack,4,5", "C,1,Pack,4,5", &["operations"; 2], "names a job that the instance lacks"),
        ("B,1,Pack,4,5", "B,1,Pack,4,5\nB,1,Pack,6,7", &["operations"], "more than once"),
        ("B,1,Pack,4,5", "B,1,Pack,4,1e30", &["operations"; 2], "past the limit"),
        ("B,1,Pack,4,5", "", &["operations"], "job \"B\", level 1, on \"Pack\" is missing"),
    ] {
        desk.write("plan.csv", OVERTAKING.replace(old, new));
        let [text, as_json] = ["", "--json"]
            .map(|it| desk.run(&format!("rpfs verify shop.csv --plan plan.csv {it}")));
        assert!(
            text.status == 3 && as_json.status == 3 && text.out.contains(words),
            "{}",
            text.out
        );
        let verdict: Value = serde_json::from_str(&as_json.out).unwrap();
        let found: Vec<_> =
            verdict["faults"].as_array().unwrap().iter().map(|it| &it["rule"]).collect();
        assert_eq!(found, rules, "{new}");
        assert_eq!((&verdict["runnable"], verdict.get("value")), (&json!(false), None));
        if rules == ["machines"] {
            let first =
                json!({"job": "B", "level": 1, "machine": "Saw", "copy": 1, "start": 0, "end": 3});
            assert_eq!(verdict["faults"][0]["operations"][0], first);
        }
    }
}

#[test]
fn a_file_that_is_no_whole_schedule_exits_2() {
    let desk = oven();
    desk.ok("rpfs solve shop.csv --json > result.json");
    desk.write("open.csv", OVERTAKING.replace("Pack,4,5", "Pack,4,"));
    desk.write("text.csv", OVERTAKING.replace("Pack,4,5", "Pack,soon,5"));
    for (file, words) in [
        ("result.json", "no operations"),
        ("open.csv", "job \"B\", level 1, on \"Pack\" from 4: it has no end"),
        ("text.csv", "row 6, column \"start\""),
        ("example.json", "not a schedule"),
        ("missing.csv", "cannot read"),
    ] {
        desk.refused(&format!("rpfs verify shop.csv --plan {file}"), &[file, words]);
    }
}
