//! Reports from the floor, `--freeze`, `--allow`, `promise` and `compare`.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::shops::parse;
use crate::{Desk, project};

fn rows(desk: &Desk, file: &str) -> Vec<Value> {
    parse(desk, file)["operations"].as_array().unwrap().clone()
}

/// As in `A1 0-4 past`.
fn brief(desk: &Desk, file: &str) -> Vec<String> {
    let brief = |it: Value| {
        let past = if it["past"] == true { " past" } else { "" };
        format!("{}{} {}-{}{past}", it["job"].as_str().unwrap(), it["step"], it["start"], it["end"])
    };
    let mut rows: Vec<_> = rows(desk, file).into_iter().map(brief).collect();
    rows.sort();
    rows
}

fn by_job(desk: &Desk, file: &str, key: &str) -> HashMap<String, f64> {
    let jobs = parse(desk, file)["jobs"].as_array().unwrap().clone();
    jobs.iter().filter_map(|it| Some((it["job"].as_str()?.into(), it[key].as_f64()?))).collect()
}

/// A is sawn from 0 to 4 and drilled until 7, and B follows it until 8 and 11.
fn two_jobs() -> Desk {
    let (desk, route) = (Desk::new(), json!([{"on": {"Saw": 4}}, {"on": {"Drill": 3}}]));
    let plant = json!({"version": 3, "machines": [{"name": "Saw"}, {"name": "Drill"}],
        "jobs": [{"name": "A", "due": 7, "route": route}, {"name": "B", "due": 11, "route": route}]});
    desk.write("plant.json", plant.to_string());
    let shop = json!({"version": 2, "machines": ["Saw", "Drill"],
        "jobs": [{"name": "A", "due": 7, "times": [[4, 3]]}, {"name": "B", "due": 11, "times": [[4, 3]]}]});
    desk.write("shop.json", shop.to_string());
    desk.ok("rpfs solve plant.json -o plan.json -o plan.csv");
    desk.ok("rpfs solve shop.json -o order.json -o order.csv");
    desk
}

fn edit(desk: &Desk, file: &str, change: impl FnOnce(&mut Value)) {
    let mut content = parse(desk, file);
    change(&mut content);
    desk.write(file, content.to_string());
}

#[test]
fn without_a_report_the_plan_was_kept_day_after_day() {
    let desk = two_jobs();
    for file in ["plan.json", "plan.csv"] {
        let result =
            desk.json(&format!("rpfs solve plant.json --from {file} --now 5 -o {file} --json"));
        assert_eq!((&result["changed"], &result["stop"]), (&json!(0), &json!("proved")));
        desk.ok(&format!("rpfs verify plant.json --plan {file}"));
        desk.ok(&format!("rpfs evaluate plant.json --from {file} --now 8 --strict -o new.json"));
        assert_eq!(
            brief(&desk, "new.json"),
            ["A1 0-4 past", "A2 4-7 past", "B1 4-8 past", "B2 8-11"]
        );
    }
}

#[test]
fn with_a_report_the_rest_has_not_begun_and_it_is_carried_on() {
    let desk = two_jobs();
    desk.write("progress.csv", "Order,Step,Finished\nA,1,3\n");
    let ended =
        desk.run("rpfs solve plant.json progress.csv --from plan.json --now 5 -o plan.json");
    assert!(
        ended.err.contains("warning: 2 steps are not reported") && ended.err.contains("B step 1"),
        "{}",
        ended.err
    );
    assert_eq!(brief(&desk, "plan.json"), ["A1 3-3 past", "A2 5-8", "B1 5-9", "B2 9-12"]);
    // The next export has only what is new.
    desk.write("progress.csv", "Order,Step,Started\nB,1,5\n");
    desk.ok("rpfs solve plant.json progress.csv --from plan.json --now 6 -o plan.json");
    assert_eq!(brief(&desk, "plan.json"), ["A1 3-3 past", "A2 6-9", "B1 5-9 past", "B2 9-12"]);
}

#[test]
fn the_reports_of_a_first_plan_are_carried_on_though_they_have_no_rows() {
    let desk = two_jobs();
    desk.write("progress.csv", "Order,Step,Finished\nA,2,7\nB,1,8\n");
    desk.ok("rpfs solve plant.json progress.csv --now 9 -o plan.json -o plan.xlsx");
    for file in ["plan.json", "plan.xlsx"] {
        desk.ok(&format!("rpfs solve plant.json --from {file} -o new.json"));
        assert_eq!(brief(&desk, "new.json"), ["A2 7-7 past", "B1 9-9 past", "B2 9-12"], "{file}");
    }
}

#[test]
fn a_step_that_was_running_is_over_by_the_next_that_is_reported() {
    let desk = two_jobs();
    desk.ok("rpfs solve plant.json --from plan.json --now 2 -o plan.json");
    desk.write("progress.csv", "Order,Step,Started,Finished\nA,2,3,5\n");
    desk.ok("rpfs solve plant.json progress.csv --from plan.json --now 9 -o plan.json");
    assert_eq!(brief(&desk, "plan.json")[..2], ["A1 0-3 past", "A2 3-5 past"]);
}

#[test]
fn an_edited_end_is_a_report_in_every_kind_of_plan() {
    for (instance, plan) in [("plant.json", "plan"), ("shop.json", "order")] {
        for (end, expected) in [(3, ["A1 0-3 past", "A2 3-6"]), (6, ["A1 0-6 past", "A2 6-9"])] {
            let (desk, [json, csv]) =
                (two_jobs(), ["json", "csv"].map(|it| format!("{plan}.{it}")));
            edit(&desk, &json, |it| it["operations"][0]["end"] = json!(end));
            desk.write(&csv, desk.read(&csv).replacen(",0,4,", &format!(",0,{end},"), 1));
            for file in [json, csv] {
                desk.ok(&format!("rpfs evaluate {instance} --from {file} --now 3 -o new.json"));
                assert_eq!(brief(&desk, "new.json")[..2], expected, "{file}");
                desk.ok(&format!("rpfs verify {instance} --plan new.json"));
                let ended = desk.run(&format!("rpfs solve {instance} --from {file}"));
                let is_said =
                    ["reported in the plan", "--now"].iter().any(|it| ended.err.contains(it));
                assert!(is_said, "{file}: {}", ended.err);
            }
        }
    }
}

#[test]
fn a_new_time_in_a_shop_is_no_edited_end() {
    let desk = two_jobs();
    edit(&desk, "shop.json", |it| it["jobs"][0]["times"] = json!([[6, 3]]));
    let result = desk.json("rpfs solve shop.json --from order.csv --now 3 --strict --json");
    assert_eq!((&result["scope"], &result["value"]), (&json!("orders"), &json!(2)));
}

#[test]
fn a_plan_with_reports_gives_way_only_to_one_that_has_them() {
    let desk = two_jobs();
    edit(&desk, "plan.json", |it| it["operations"][0]["end"] = json!(3));
    for _ in 0..2 {
        let before = desk.read("plan.json");
        for line in
            ["solve plant.json", "solve plant.json --from plan.csv --now 3", "generate 2x2x1"]
        {
            desk.refused(
                &format!("rpfs {line} -o plan.json"),
                &["plan.json", "reports", "--force"],
            );
        }
        assert_eq!(desk.read("plan.json"), before);
        desk.ok("rpfs solve plant.json --from plan.json --now 3 -o plan.json -o copy.xlsx");
    }
    desk.ok("rpfs solve plant.json --from copy.xlsx --now 4 -o plan.json");
    assert_eq!(brief(&desk, "plan.json")[0], "A1 0-3 past");
    desk.ok("rpfs solve plant.json -o plan.json --force");
}

#[test]
fn frozen_steps_go_before_a_rush_order_in_a_plant_and_in_a_shop() {
    let desk = two_jobs();
    let rush = json!({"name": "R", "due": 0, "route": [{"on": {"Saw": 1}}]});
    edit(&desk, "plant.json", |it| it["jobs"].as_array_mut().unwrap().push(rush));
    let rush = json!({"name": "R", "due": 0, "times": [[1, 0]]});
    edit(&desk, "shop.json", |it| it["jobs"].as_array_mut().unwrap().push(rush));
    for flags in [
        "plant.json --from plan.json",
        "shop.json --from order.json",
        "shop.json --overtake --from order.json",
    ] {
        let value = |freeze| {
            desk.json(&format!(
                "rpfs solve {flags} --unit hours --freeze {freeze} --evaluations 2000 --json"
            ))["value"]
                .clone()
        };
        assert!(value("0").as_i64() < Some(5), "{flags}");
        assert!((5..9).contains(&value("90min").as_i64().unwrap()), "{flags}");
        assert!(value("5h").as_i64() >= Some(9), "{flags}");
    }
    desk.refused("rpfs solve plant.json --from plan.json --freeze 8h", &["--freeze", "--unit"]);
    desk.refused("rpfs solve plant.json --from plan.json --allow 0.02", &["2%"]);
}

#[test]
fn a_gain_within_what_is_allowed_changes_nothing() {
    let desk = two_jobs();
    // Tmax is 111 as it is, and 110 with B first.
    edit(&desk, "plant.json", |it| {
        (it["jobs"][0]["due"], it["jobs"][1]["due"]) = (json!(-99), json!(-100))
    });
    let found = |flags| {
        let result = desk.json(&format!(
            "rpfs solve plant.json --from plan.json {flags} --evaluations 3000 --json"
        ));
        [&result["value"], &result["changed"]].map(|it| it.as_i64().unwrap())
    };
    assert_eq!(
        [found(""), found("--allow 0.5%"), found("--allow 0")],
        [[111, 0], [110, 4], [110, 4]]
    );
}

#[test]
fn a_promise_harms_no_other_order_and_is_sooner_than_going_last() {
    let desk = Desk::new();
    for (file, order) in [
        ("experiments/plants/fab-200.json", "--like L001"),
        (
            "experiments/plants/paint-22.json",
            "--like $(grep -o '\"job\": \"[^\"]*' plan.json | head -n1 | cut -c9-)",
        ),
        ("crates/rpfs-cli/tests/planner/works.xlsx", "--product Panel --quantity 10"),
    ] {
        let file = format!("'{}'", project(file).display());
        desk.ok(&format!("rpfs solve {file} --evaluations 200 -o plan.json"));
        let line = format!(
            "rpfs promise {file} --from plan.json {order} --json -o new.json --evaluations"
        );
        let (last, promise) = (desk.json(&format!("{line} 1")), desk.json(&format!("{line} 4000")));
        let [due, planned, new] =
            [("plan.json", "due"), ("plan.json", "completion"), ("new.json", "completion")]
                .map(|(file, key)| by_job(&desk, file, key));
        for (job, planned) in &planned {
            assert!(new[job] <= planned.max(due[job]), "{file}: {job}");
        }
        assert_eq!(Some(new["New order"]), promise["completion"].as_f64());
        assert!(
            promise["bound"].as_f64() <= Some(new["New order"])
                && Some(new["New order"]) < last["completion"].as_f64(),
            "{file}"
        );
        assert!(
            promise["overrun"].as_f64() <= parse(&desk, "plan.json")["overrun"].as_f64(),
            "{file}"
        );
    }
}

#[test]
fn a_promise_takes_the_slack_of_others_and_no_more() {
    let desk = two_jobs();
    let completion = || {
        desk.json("rpfs promise plant.json --from plan.json --like A --evaluations 3000 --json")["completion"].clone()
    };
    assert_eq!(completion(), 15);
    edit(&desk, "plant.json", |it| it["jobs"][1]["due"] = json!(15));
    assert_eq!(completion(), 11);
    assert!(
        desk.ok("rpfs promise shop.json --from order.csv --like A --name C --evaluations 99")
            .starts_with("C can be complete at 15")
    );
    desk.refused("rpfs promise plant.json --from plan.json --like Z", &["no job \"Z\""]);
    desk.refused("rpfs promise plant.json --from plan.json --like A --name B", &["\"B\""]);
    desk.refused(
        "rpfs promise plant.json --from plan.json --product A --quantity 1",
        &["routings"],
    );
}

#[test]
fn plans_for_other_machines_are_compared_by_the_same_due_dates() {
    let desk = two_jobs();
    desk.write(
        "more.json",
        desk.read("plant.json")
            .replace("{\"Saw\":4}", "{\"Saw\":4,\"Saw 2\":4}")
            .replace("{\"name\":\"Saw\"}", "{\"name\":\"Saw\"},{\"name\":\"Saw 2\"}"),
    );
    desk.ok("rpfs solve more.json --objective makespan --then tmax --evaluations 500 -o two.csv");
    let result = desk.json("rpfs compare plant.json plan.json two.csv order.json --json");
    let column = |pointer| json!([0, 1, 2].map(|it| result["plans"][it].pointer(pointer).unwrap()));
    assert_eq!(column("/values/makespan"), json!([11, 10, 11]));
    assert_eq!(column("/values/total-completion"), json!([18, 17, 18]));
    assert_eq!(json!([column("/gain"), column("/lose")]), json!([[[], ["B"], []], [[], [], []]]));
    assert_eq!(column("/runnable"), json!([true, false, true]));
    assert!(desk.ok("rpfs compare plant.json plan.json two.csv").contains("10, 1 sooner"));
    desk.refused("rpfs compare plant.json", &["plans"]);
    desk.refused("rpfs compare example.json plan.json two.csv", &["plan.json", "no job"]);
}
