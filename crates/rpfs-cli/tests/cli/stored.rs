//! Files as each released format version has them. They must open whole in every later release,
//! so nothing in `tests/stored` is ever changed: a new version gets a new folder.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::shops::parse;
use crate::{Desk, project};

fn version(number: u32) -> Desk {
    stored(&format!("v{number}"))
}

fn stored(name: &str) -> Desk {
    let (desk, folder) = (Desk::new(), project(&format!("crates/rpfs-cli/tests/stored/{name}")));
    desk.ok(&format!("cp -r '{}'/. .", folder.display()));
    desk
}

#[test]
fn instances_of_version_1() {
    let desk = version(1);
    let stored = parse(&desk, "shop.json");
    for name in ["shop.json", "shop.csv", "shop.xlsx"] {
        desk.ok(&format!("rpfs convert {name} -o again.json"));
        let again = parse(&desk, "again.json");
        for key in ["name", "machines", "jobs", "transport", "setups"] {
            assert_eq!(again[key], stored[key], "{name}: {key}");
        }
    }
}

#[test]
fn a_study_folder_of_version_1_keeps_its_runs_and_carries_on() {
    let desk = version(1);
    let stored = desk.csv("folder/runs.csv");
    let status = desk.ok("rpfs experiment status folder");
    assert!(
        status.contains("12 done, 1 failed, 13 left") && status.contains("the method panicked"),
        "{status}"
    );
    assert!(desk.ok("rpfs experiment run paper.toml --dry-run").starts_with("4 runs"));
    desk.ok("rpfs experiment report folder");
    assert_eq!(desk.csv("folder/runs.csv"), stored);

    // By its file, which must still mean the same study on the same instances.
    desk.ok("rpfs experiment run study.toml --out folder --time-scale 0.5");
    assert!(desk.ok("rpfs experiment status folder").contains("0 failed, 0 left"));
    let all = desk.csv("folder/runs.csv");
    assert!(all.len() > stored.len() && stored.iter().all(|row| all.contains(row)));
}

#[test]
fn a_result_has_the_keys_of_version_1() {
    let desk = version(1);
    let flags = "--method bb --objective weighted-tardiness --start 2027-01-04 --unit hours";
    desk.ok(&format!("rpfs solve shop.json {flags} -o again.json"));
    let [stored, again] = ["plan.json", "again.json"].map(|name| parse(&desk, name));
    for (key, value) in stored.as_object().unwrap() {
        match key.as_str() {
            "seconds" | "evaluations" => assert!(again[key].is_number(), "{key}"),
            "simd" => assert!(again[key].is_string()),
            "operations" => {
                let mut operations = again[key].clone();
                for it in operations.as_array_mut().unwrap() {
                    assert_eq!(it.as_object_mut().unwrap().remove("copy"), Some(1.into()));
                }
                assert_eq!(operations, *value);
            }
            _ => assert_eq!(again[key], *value, "{key}"),
        }
    }
}

#[test]
fn version_1_is_still_written_byte_for_byte() {
    let desk = version(1);
    for flags in ["", "--start 2027-01-04 --unit hours"] {
        desk.ok(&format!("rpfs convert shop.json {flags} -o again.json"));
        assert_eq!(desk.read("again.json"), desk.read("shop.json"), "{flags}");
    }
}

#[test]
fn an_instance_of_version_2_and_its_plans() {
    let desk = version(2);
    desk.ok("rpfs convert shop.json -o again.json");
    assert_eq!(parse(&desk, "again.json"), parse(&desk, "shop.json"));
    let stored = parse(&desk, "plan.json");
    for plan in ["plan.json", "plan.csv", "plan.xlsx"] {
        let flags = format!("--from {plan} --now 8 --then total-completion");
        desk.ok(&format!("rpfs evaluate shop.json {flags} -o again.json"));
        let again = parse(&desk, "again.json");
        for key in ["value", "order", "then_value", "now", "now_date", "jobs", "operations"] {
            assert_eq!(again[key], stored[key], "{plan}: {key}");
        }
    }
}

#[test]
fn instances_and_the_template_of_the_second_release() {
    let desk = stored("91e2552");
    for name in ["shop.json", "shop.csv", "shop.xlsx", "orders.json", "orders.xlsx"] {
        desk.ok(&format!("rpfs convert {name} --strict -o again.json"));
        let stem = name.split_once('.').unwrap().0;
        let mut stored = parse(&desk, &format!("{stem}.json"));
        if !name.ends_with("json") {
            // A table is named after its file.
            stored["name"] = stem.into();
        }
        assert_eq!(parse(&desk, "again.json"), stored, "{name}");
    }
}

#[test]
fn plans_of_the_second_release() {
    let desk = stored("91e2552");
    for (instance, plan) in [
        ("shop.json", "shop-plan"),
        ("orders.xlsx", "orders-plan"),
        ("orders.xlsx", "orders-replanned"),
    ] {
        let stored = parse(&desk, &format!("{plan}.json"));
        for format in ["json", "csv", "xlsx"] {
            // Once all has begun, every start and copy comes from the file.
            for (now, keys) in [
                (stored["now"].as_i64().unwrap_or(0), &["order", "jobs", "operations"][..]),
                (100_000, &[]),
            ] {
                let flags = format!("--from {plan}.{format} --now {now} --then total-tardiness");
                desk.ok(&format!("rpfs evaluate {instance} {flags} -o again.json"));
                let again = parse(&desk, "again.json");
                for key in ["value", "then_value"].iter().chain(keys) {
                    assert!(has_all_of(&again[key], &stored[key]), "{flags}: {key}");
                }
                assert_eq!(starts(&again), starts(&stored), "{flags}");
            }
        }
    }
}

/// Whether `new` is `old`, but for further keys.
fn has_all_of(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (_, Value::Object(old)) => old.iter().all(|(key, it)| has_all_of(&new[key], it)),
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| has_all_of(new, old))
        }
        _ => new == old,
    }
}

fn starts(plan: &Value) -> BTreeSet<[String; 6]> {
    let keys = ["job", "level", "machine", "copy", "start", "end"];
    let operations = plan["operations"].as_array().unwrap().iter();
    operations.map(|it| keys.map(|key| it[key].to_string())).collect()
}
