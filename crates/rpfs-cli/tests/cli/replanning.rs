//! `--from` and `--now`.

use serde_json::{Value, json};

use crate::shops::{change, parse, real_shop};
use crate::{Desk, project};

/// The job, level, machine, copy and start of each operation that starts before `now`.
fn begun(plan: &Value, now: i64) -> Vec<String> {
    let operations = plan["operations"].as_array().unwrap().iter();
    let begun = operations.filter(|it| it["start"].as_i64().unwrap() < now);
    let brief =
        |it: &Value| ["job", "level", "machine", "copy", "start"].map(|key| it[key].to_string());
    let mut begun: Vec<_> = begun.map(|it| brief(it).join(" ")).collect();
    begun.sort();
    begun
}

fn planned() -> Desk {
    let desk = real_shop();
    desk.ok("rpfs evaluate shop.json --order A,B,C,C,A -o plan.json -o plan.csv");
    desk
}

#[test]
fn twice_in_a_row_the_past_stays_and_nothing_is_worse_than_carrying_on() {
    let desk = Desk::new();
    desk.ok(&format!(
        "cp '{}' shop.json",
        project("experiments/shops/boards-30-shifts.json").display()
    ));
    desk.ok("rpfs solve shop.json --evaluations 3000 -o plan.json -o plan.csv");
    for (now, machine, gone) in [(700, "Etch", 29), (2300, "Laminate", 0)] {
        let (before, mut shop) = (parse(&desk, "plan.json"), parse(&desk, "shop.json"));
        let down = json!({"machine": machine, "from": now, "to": now + 300});
        shop["down"].as_array_mut().unwrap().push(down);
        let jobs = shop["jobs"].as_array_mut().unwrap();
        let gone = jobs.remove(gone)["name"].to_string();
        let rush = json!({"name": format!("Rush{now}"), "due": now + 200, "times": [vec![9; 8]]});
        jobs.push(rush);
        desk.write("shop.json", shop.to_string());

        let carry_on =
            |file| desk.json(&format!("rpfs evaluate shop.json --from {file} --now {now} --json"));
        let carried_on = carry_on("plan.json");
        assert_eq!(carry_on("plan.csv"), carried_on);
        let flags =
            format!("--from plan.json --now {now} --evaluations 3000 -o plan.json -o plan.csv");
        let ended = desk.run(&format!("rpfs solve shop.json {flags}"));
        assert_eq!(ended.status, 0, "{}", ended.err);
        assert!(ended.err.contains(&format!("instance lacks them: {}", gone.replace('"', ""))));
        assert!(ended.err.contains(&format!("plan lacks them: Rush{now}")), "{}", ended.err);

        let (after, mut kept) = (parse(&desk, "plan.json"), begun(&before, now));
        kept.retain(|it| !it.starts_with(&gone));
        assert!(kept.len() > 10 && after["now"] == now);
        assert_eq!(begun(&after, now), kept);
        assert!(after["value"].as_i64().unwrap() <= carried_on["value"].as_i64().unwrap());
    }
}

#[test]
fn every_format_holds_the_moment_of_replanning() {
    let desk = Desk::new();
    let shop = |jobs: &[&str], setups: Value| {
        let jobs: Vec<_> = jobs.iter().map(|name| json!({"name": name, "times": [[2]]})).collect();
        desk.write("shop.json", json!({"jobs": jobs, "setups": [setups]}).to_string());
    };
    // C follows B without a setup. Once B is gone, only the moment says why it had none after A.
    shop(&["A", "B", "C"], json!([[0, 0, 9], [0, 0, 0], [0, 0, 0]]));
    desk.ok("rpfs evaluate shop.json --order A,B,C -o first.json");
    shop(&["A", "C"], json!([[0, 9], [0, 0]]));
    desk.ok("rpfs evaluate shop.json --from first.json --now 5 -o p.json -o p.csv -o p.xlsx");
    for file in ["p.json", "p.csv", "p.xlsx"] {
        let result = desk.json(&format!("rpfs evaluate shop.json --from {file} --now 6 --json"));
        assert_eq!(result["value"], 6, "{file}");
    }
}

#[test]
fn a_breakdown_makes_a_running_operation_longer() {
    let desk = planned();
    let down = json!([{"machine": "Print", "copy": 1, "from": 4, "to": 9},
        {"machine": "Print", "copy": 2, "from": 3, "to": 7}]);
    change(&desk, "shop.json", "down", down);
    desk.ok("rpfs solve shop.json --from plan.json --now 4 -o new.csv");
    assert!(desk.csv("new.csv").iter().any(|row| row[1..6] == ["A", "1", "Print", "2", "12"]));
}

#[test]
fn an_order_is_a_start_and_nothing_worse_comes_back() {
    let desk = Desk::new();
    let line = "rpfs solve example.json --method ga --evaluations 1 --json";
    assert!(desk.json(line)["value"].as_i64().unwrap() > 6);
    assert_eq!(desk.json(&format!("{line} --from J4,J1,J9,J3,J2"))["value"], 6);
    desk.ok("rpfs solve example.json --json > result.txt");
    assert_eq!(desk.json(&format!("{line} --from result.txt"))["value"], 6);
}

#[test]
fn a_plan_of_the_first_release_can_be_replanned() {
    let desk = Desk::new();
    desk.ok(&format!("cp '{}'/*.json .", project("crates/rpfs-cli/tests/stored/v1").display()));
    let flags = "--start 2027-01-04 --unit hours --objective weighted-tardiness";
    let line =
        format!("rpfs solve shop.json {flags} --from plan.json --now '2027-01-04 09:30' --json");
    let result = desk.json(&line);
    assert_eq!((&result["now"], &result["now_date"]), (&json!(9.5), &json!("2027-01-04T09:30:00")));
    assert_eq!(result["value"], parse(&desk, "plan.json")["value"]);
}

#[test]
fn the_moment_is_read_as_the_files_dates_are() {
    let desk = planned();
    let line = "rpfs evaluate shop.json --start 2027-01-02 --unit days --from plan.json --json";
    let now = |order| desk.json(&format!("{line} --now 01/02/2027 --dates {order}"))["now"].clone();
    assert_eq!([now("mdy"), now("dmy")], [0, 30]);
    desk.refused(&format!("{line} --now 01/02/2027"), &["--now", "--dates dmy|mdy"]);
}

#[test]
fn a_plan_with_another_start_or_unit_is_converted() {
    let desk = Desk::new();
    desk.write("hours.json", r#"{"jobs": [{"times": [[1.5]]}, {"times": [[2]]}]}"#);
    desk.write("minutes.json", r#"{"jobs": [{"times": [[90]]}, {"times": [[120]]}]}"#);
    let hours = "hours.json --start '2027-01-04 08:00' --unit hours";
    desk.ok(&format!("rpfs evaluate {hours} --order J1,J2 -o plan.json -o plan.csv -o plan.xlsx"));
    for file in ["plan.json", "plan.csv", "plan.xlsx"] {
        let line = |start| {
            let flags = format!("--start '2027-01-04 {start}' --unit minutes --from {file}");
            format!("rpfs evaluate minutes.json {flags} --now '2027-01-04 10:00' -o new.json")
        };
        desk.ok(&line("07:00"));
        let new = parse(&desk, "new.json");
        assert_eq!([0, 1].map(|it| new["operations"][it]["start"].clone()), [60, 150], "{file}");
        desk.refused(&line("09:00"), &[file, "job \"J1\"", "2027-01-04 08:00", "before the start"]);
    }
}

#[test]
fn a_csv_plan_may_pass_through_a_spreadsheet() {
    let desk = real_shop();
    let shop = "shop.json --start 2027-01-04 --unit hours";
    desk.ok(&format!("rpfs evaluate {shop} --order A,B,C,C,A -o plan.csv"));
    let line = format!("rpfs evaluate {shop} --from plan.csv --now 12 -o new.csv");
    let written = desk.read("plan.csv");
    let saved =
        written.replace(',', " ; ").replace("2027-01-04", "1/4/2027").replace(":00 ;", " ;");
    desk.write("plan.csv", format!("sep=;\r\n{}", saved.replace("position", "Position")));
    desk.ok(&line);
    assert_eq!(desk.read("new.csv"), written.replace('\n', ",12\n").replace("copy,12", "copy,now"));

    desk.write("plan.csv", written.replace("Print,2,8", "Print,3,8"));
    desk.refused(&line, &["row 3, column \"start_date\"", "the start 3"]);
    desk.write(
        "plan.csv",
        written.replace("Print,2,8,30,30,0,0,2027-01-04 02:00:00", "Print,3,8,30,30,0,0,"),
    );
    desk.ok(&line);
    assert!(desk.read("new.csv").contains("Print,3,9,"));
}

#[test]
fn what_cannot_be_replanned_exits_2_and_keeps_the_plan() {
    let desk = planned();
    let before = desk.read("plan.json");
    change(&desk, "one.json", "copies", json!([1, 1]));
    change(&desk, "shut.json", "down", json!([{"machine": "Wash", "from": 0, "to": 1}]));
    change(&desk, "slow.json", "transport", json!([3, 0]));
    desk.write("newer.json", before.replace("\"version\": 1", "\"version\": 2"));
    desk.write("zero.json", before.replace("\"copy\": 2", "\"copy\": 0"));
    desk.write("text.csv", desk.read("plan.csv").replace("Wash,11", "Wash,soon"));
    desk.ok("rpfs convert example.json -o jobs.xlsx");
    let dated = "--start 2027-01-04 --unit hours";
    for (flags, parts) in [
        (
            "one.json --from plan.json --now 5",
            &["plan.json", "job \"A\", level 1", "no copy 2"][..],
        ),
        ("shut.json --from plan.json --now 5", &["machine \"Wash\"", "closed or down"]),
        ("slow.json --from plan.json --now 5", &["machine \"Print\"", "not ready until 5"]),
        (&format!("slow.json --from plan.json --now 5 {dated}"), &["until 2027-01-04 05:00"]),
        ("shop.json --from A,B,C --now 5", &["only an order"]),
        ("shop.json --now 5", &["--from"]),
        ("shop.json --from plan.json --now -1", &["--now", "before the start"]),
        ("shop.json --from plan.json --now soon", &["--now", "neither"]),
        ("shop.json --from plan.json --now 2027-01-05", &["--now", "--start"]),
        ("shop.json --from missing.json", &["missing.json", "no file"]),
        ("shop.json --from one.json", &["one.json", "not a schedule"]),
        ("shop.json --from jobs.xlsx", &["jobs.xlsx", "no sheet \"Operations\""]),
        ("shop.json --from newer.json", &["newer.json", "newer than"]),
        ("shop.json --from zero.json", &["zero.json, line", "count from 1"]),
        ("shop.json --from plan.json --now 1.0005", &["--now", "3 decimals"]),
        ("shop.json --from text.csv", &["text.csv, row 4, column \"start\"", "soon"]),
    ] {
        desk.refused(&format!("rpfs solve {flags} -o plan.json"), parts);
    }
    assert_eq!(desk.read("plan.json"), before);
}

#[test]
fn an_interleaved_plan_with_zero_times_is_replanned_level_by_level() {
    let desk = Desk::new();
    let shop = json!({"version": 2, "interleave": true,
        "jobs": [{"name": "A", "due": 0, "times": [[1, 2], [0, 0]]},
                 {"name": "B", "due": 3, "times": [[0, 0], [1, 0]]}],
        "setups": [[[0, 0], [3, 0]], [[0, 0], [0, 0]]]});
    desk.write("shop.json", shop.to_string());
    desk.ok("rpfs evaluate shop.json --order A,A,B,B -o p.json -o p.csv -o p.xlsx");
    for file in ["p.json", "p.csv", "p.xlsx"] {
        let line = format!("rpfs solve shop.json --from {file} --now 20 --no-interleave --json");
        assert_eq!(desk.json(&line)["value"], 3, "{file}");
    }
}

#[test]
fn evaluate_says_which_start_times_of_a_plan_it_does_not_keep() {
    let desk = planned();
    let notes = |flags: &str| desk.run(&format!("rpfs evaluate shop.json --from {flags}")).err;
    assert!(!notes("plan.csv").contains("start times"));
    desk.write("held.csv", desk.read("plan.csv").replace("Wash,11,14", "Wash,12,15"));
    for flags in ["held.csv", "held.csv --now 5"] {
        let expected =
            "1 of its 8 start times change: job \"A\", level 2, starts on \"Wash\" at 11, not 12";
        assert!(notes(flags).contains(expected), "{}", notes(flags));
    }
}

#[test]
fn a_plan_with_an_unclosed_quote_is_refused_at_its_row() {
    let desk = Desk::new();
    desk.ok("rpfs solve example.json -o plan.csv");
    desk.write("plan.csv", desk.read("plan.csv").replacen(",J1,", ",\"J1,", 1));
    desk.refused("rpfs solve example.json --from plan.csv --now 20", &["plan.csv", "11", "quote"]);
}
