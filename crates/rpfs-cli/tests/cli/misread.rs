//! The samples in `tests/inputs/misread` and `exports`, each of a kind that is easy to read wrongly.

use serde_json::{Value, json};

use crate::{Desk, project};

/// For the rows that may give a warning: what it must name, beside their `refusal_names`.
const NAMED: [(&str, &str); 9] = [
    ("changeover-sheet.xlsx", "looks like setups"),
    ("name-with-hash.csv", "\"#185\" makes it a comment"),
    ("formulas-never-computed.xlsx", "never computed"),
    ("hidden-column.xlsx", "hidden cells"),
    ("orders-without-times.xlsx", "there are no times for"),
    ("efficiency-in-percent.csv", "column \"Efficiency\""),
    ("either-machine.csv", "the same operation"),
    ("due-day-number.csv", "column \"due_day\""),
    ("open-dates-as-down.csv", "no table that rpfs knows"),
];

/// For those that may be stated in a plant instead: where, and what must stand there.
const STATED: [(&str, &str, &str); 5] = [
    ("overtime-sheet.xlsx", "/machines/0/overtime", "[[7200,7560]]"),
    ("current-step.xlsx", "/jobs/0/route/1/actual", r#"{"end":0}"#),
    ("fixed-start.xlsx", "/jobs/1/route/0/fixed", "1560"),
    ("wait-after.xlsx", "/jobs/0/route/1/wait", "120"),
    ("either-station.xlsx", "/jobs/1/route/1/on", r#"{"Aligner":180,"Stepper":180}"#),
];

/// The times, the dates, the weights, the setups, the copies and the working hours of an instance.
fn numbers(desk: &Desk, path: &str) -> Value {
    // Setups may be stated by job or by family, and the order of the shifts says nothing.
    desk.ok(&format!("rpfs convert '{path}' -o plain.csv --force"));
    desk.ok("rpfs convert plain.csv -o plain.json --force");
    let mut instance: Value = serde_json::from_str(&desk.read("plain.json")).unwrap();
    instance["shifts"].as_array_mut().into_iter().for_each(|it| it.sort_by_key(Value::to_string));
    let job = |job: &Value| {
        let or = |key: &str, usual: i32| job.get(key).cloned().unwrap_or(usual.into());
        json!([job["times"], job["due"], or("release", 0), or("weight", 1)])
    };
    let jobs: Value = instance["jobs"].as_array().unwrap().iter().map(job).collect();
    json!([jobs, instance["setups"], instance["copies"], instance["shifts"], instance["down"]])
}

fn check_every_row(folder: &str, count: usize) {
    let (desk, folder) = (Desk::new(), project("crates/rpfs-cli/tests/inputs").join(folder));
    let rows = desk.csv(folder.join("expected.csv").to_str().unwrap());
    assert_eq!(rows.len(), count);
    let wrong = rows.iter().filter_map(|row| {
        let [file, flags, must, instance, names] = &row[..] else { panic!("{row:?}") };
        let line = format!(
            "rpfs convert - {flags} -o out.json --force < '{}'",
            folder.join(file).display()
        );
        let ended = desk.run(&line);
        let is_right = || {
            ended.status == 0
                && numbers(&desk, "out.json")
                    == numbers(&desk, folder.join(instance).to_str().unwrap())
        };
        let is_refused = ended.status == 2 && ended.err.contains(names);
        let more = NAMED.iter().find(|it| it.0 == file).map_or("", |it| it.1);
        let mut warnings = ended.err.lines().filter(|it| it.starts_with("warning: "));
        let has_warning =
            ended.status == 0 && warnings.any(|it| it.contains(names) && it.contains(more));
        let is_stated = |&(_, place, value): &(&str, &str, &str)| {
            let plant: Value = serde_json::from_str(&desk.read("out.json")).unwrap();
            ended.status == 0 && plant.pointer(place) == Some(&serde_json::from_str(value).unwrap())
        };
        let holds = match must.as_str() {
            "read" => is_right(),
            "read-or-refuse" => is_refused || is_right(),
            "warn" => {
                STATED.iter().find(|it| it.0 == file).map_or(is_refused || has_warning, is_stated)
            }
            _ => is_refused,
        };
        if has_warning {
            desk.refused(&format!("{line} --strict"), &["warning: ", "--strict"]);
        }
        (!holds).then(|| format!("{file} must {must}\n{}", ended.err))
    });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

#[test]
fn every_row_of_the_misread_files() {
    check_every_row("misread", 39);
}

#[test]
fn every_row_of_the_exports() {
    check_every_row("exports", 42);
}

#[test]
fn a_map_is_written_for_a_refused_file_and_then_read_under_strict() {
    let desk = Desk::new();
    let export =
        "WO No.,Teil,Qty Open,Stat,Buyer\nA,Bolt,10,10,Kim\nB,Bolt,5,X,Kim\nC,Bolt,2,10,Lee\n";
    desk.write("Open WOs.csv", export);
    desk.write("ops.csv", "Product,Step,Station,Minutes per piece\nBolt,10,Saw,2\n");
    let ended = desk.run("rpfs check 'Open WOs.csv' ops.csv --write-map erp.toml");
    assert!(
        ended.status == 2 && ended.err.contains("the status \"10\" is not known"),
        "{}",
        ended.err
    );
    let map = desk.read("erp.toml");
    assert!(
        map.contains("\"Qty Open\" = \"Quantity\"") && map.contains("\"Buyer\" = \"show\""),
        "{map}"
    );

    let edited = map.replace("= \"Status\"", "= \"ignore\"");
    desk.write(
        "erp.toml",
        edited.replace("table = \"Orders\"", "table = \"Orders\"\ndrop = { Stat = [\"X\"] }"),
    );
    let result = desk.json("rpfs solve 'Open WOs.csv' ops.csv --map erp.toml --strict --json");
    assert_eq!(result["value"], 24);
    let ended = desk.run("rpfs check 'Open WOs.csv' ops.csv --write-map erp.toml");
    assert!(ended.err.contains("--force") && desk.read("erp.toml").contains("drop = { Stat"));
}
