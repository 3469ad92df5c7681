//! Text at 80 columns.

use serde_json::json;

use crate::Desk;
use crate::shops::{change, real_shop};

fn fits_with_whole(text: &str, words: &[&str]) {
    assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
    for word in words {
        assert!(text.contains(word), "{word}\n{text}");
    }
}

#[test]
fn job_names_are_not_broken() {
    let desk = Desk::new();
    let name = |job| format!("wafer-lot-{job}-for-the-northern-plant batch {job}");
    let names: Vec<_> = (1..=5).map(name).collect();
    let rows: String = names.iter().map(|name| format!("{name},1000000,5\n")).collect();
    desk.write("shop.csv", format!("job,due,Saw\n{rows}"));
    let out = desk.ok("COLUMNS=80 rpfs solve shop.csv");
    let (table, order) = out.split_once("Order:").unwrap();
    fits_with_whole(order, &names.iter().map(String::as_str).collect::<Vec<_>>());
    fits_with_whole(table, &["Completion", "Tardiness", "1000000"]);
}

#[test]
fn the_words_of_a_report_and_of_the_list_of_methods_are_not_broken() {
    let desk = Desk::new();
    let methods = r#"[{ method = "sa", grid = { initial-temperature = [1, 10, 100, 1000] } }]"#;
    let study = "sizes = [\"5x4x3\"]\nbudget = { evaluations = 30 }";
    desk.write("s.toml", format!("{study}\nmethods = {methods}"));
    let out = desk.ok("COLUMNS=80 rpfs experiment run s.toml");
    fits_with_whole(&out, &["initial-temperature=10 ", "initial-temperature=1000", "Wilcoxon's"]);
    fits_with_whole(&desk.ok("COLUMNS=80 rpfs methods"), &["pseudo-code"]);
}

#[test]
fn the_summary_stands_between_the_table_and_the_lines_that_scripts_read() {
    let desk = real_shop();
    let dated = "--start 2027-01-04 --unit hours";
    desk.ok(&format!(
        "rpfs evaluate shop.json {dated} --order A,B,C,C,A -o p.json -o p.csv -o p.xlsx"
    ));
    let down = json!([{"machine": "Print", "copy": 1, "from": 4, "to": 9},
        {"machine": "Wash", "from": 7, "to": 40}]);
    change(&desk, "shop.json", "down", down);
    for plan in ["p.json", "p.csv", "p.xlsx"] {
        let out = desk.ok(&format!("rpfs evaluate shop.json {dated} --from {plan} --now 7"));
        assert!(out.starts_with('┌'));
        // Wash is open from 48 to 63, and busy for 7 hours of that. Print has 13 of its 78.
        assert_eq!(
            out.split_once("┘\n").unwrap().1,
            "0 of 3 steps changed
  Now late: A, C
2 orders moved: 2 later, 0 sooner
  C: 1 d 17 h later, now late
  A: 1 d 9 h later, now late
2 of 3 orders are late
  C: 1 d 10 h late, due Mon 4 Jan 20:00
    2 d 6 h from release to completion: 1 d 17 h closed hours, 7 h already past, 6 h work
  A: 1 d 9 h late, due Tue 5 Jan 06:00
    2 d 15 h from release to completion: 1 d 16 h closed hours, 12 h work, 7 h already past, 4 h waiting for Wash (behind C)
Bottleneck: Wash, busy for 47 % of its open time from now on
Order: A, B, C, C, A
Tmax 34 hours
Replanned at 2027-01-04 07:00
"
        );
    }
}

#[test]
fn the_printed_order_can_be_given_back() {
    let desk = Desk::new();
    let names = ["Smith, J.", "12\" panel", "\"B\", or so", "plain", "x, \"y\""];
    let jobs = names.map(|name| json!({"name": name, "times": [[1]]}));
    desk.write("shop.json", json!({"jobs": jobs}).to_string());
    let out = desk.ok("COLUMNS=40 rpfs solve shop.json --method edd");
    desk.write("order", out.split_once("Order:").unwrap().1.split_once("Makespan").unwrap().0);
    let again = desk.json("rpfs evaluate shop.json --order \"$(cat order)\" --json");
    assert_eq!(again["order"], json!(names));
}

#[test]
#[cfg(target_os = "linux")]
fn a_large_plan_leaves_a_terminal_the_summary_and_a_pipe_everything() {
    let desk = Desk::new();
    desk.ok("rpfs generate 300x3x4 --with interleave -o shop.json");
    let line = "rpfs solve shop.json --method edd";
    let screen = desk.ok(&format!("COLUMNS=80 script -qec '{line}' /dev/null"));
    let last: Vec<_> = screen.lines().rev().take(24).collect();
    assert!(
        screen.lines().count() < 40 && last.iter().any(|it| it.contains("are late")),
        "{screen}"
    );
    assert!(screen.contains("290 more") && screen.contains("1200 in all"), "{screen}");
    let piped = desk.ok(line);
    let order = piped.lines().find(|it| it.starts_with("Order:")).unwrap();
    assert_eq!((piped.matches("│\n").count(), order.split(", ").count()), (301, 1200));
}
