//! What an output may replace.

use crate::{Desk, project};

/// The command must leave `file` as it is, and replace it with `--force`.
fn keeps(desk: &Desk, command: &str, file: &str) {
    let before = std::fs::read(desk.path(file)).unwrap();
    desk.refused(&format!("rpfs {command} -o {file}"), &[file, "--force"]);
    assert_eq!(std::fs::read(desk.path(file)).unwrap(), before);
    desk.ok(&format!("rpfs {command} -o {file} --force"));
    assert_ne!(std::fs::read(desk.path(file)).unwrap(), before);
    desk.write(file, before);
}

const RESULTS: [&str; 4] = [
    "solve example.json",
    "generate 4x3x2 --with setups,shifts,copies",
    "evaluate example.json --order J1,J2,J3,J4",
    "convert example.json",
];

#[test]
fn the_template_replaces_only_an_untouched_template() {
    let desk = Desk::new();
    for file in ["orders.xlsx", "orders.csv"] {
        desk.write(file, "");
        desk.ok(&format!(
            "rpfs generate --template -o {file} && rpfs generate --template -o {file}"
        ));
        desk.ok(&format!("rpfs solve example.json -o {file}"));
        keeps(&desk, "generate --template", file);
    }
}

#[test]
fn no_command_replaces_what_a_planner_has_typed() {
    let desk = Desk::new();
    let template = desk.ok("rpfs generate --template");
    desk.write("filled.csv", template.replacen("WO-101", "WO-1", 1));
    desk.write("mistyped.csv", template.replacen("Four-layer", "Four-lair", 1));
    desk.write("times.csv", "Job;Saw;Drill\nA;1;2\n");
    desk.ok(&format!("cp '{}' .", project("crates/rpfs-cli/tests/planner/orders.xlsx").display()));
    for file in ["filled.csv", "mistyped.csv", "times.csv", "orders.xlsx"] {
        RESULTS.iter().chain(&["generate --template"]).for_each(|it| keeps(&desk, it, file));
    }
}

#[test]
fn a_schedule_does_not_replace_an_instance_that_was_edited() {
    let desk = Desk::new();
    for file in ["shop.json", "shop.csv"] {
        desk.ok(&format!("rpfs convert example.json -o {file}"));
        desk.write(file, desk.read(file).replace("J1", "Gear").replacen('\n', "\n\n", 1));
        keeps(&desk, "solve example.json", file);
        desk.ok(&format!("rpfs generate 3x3x3 -o {file}"));
    }
}

#[test]
fn a_result_replaces_any_earlier_result_or_placeholder() {
    let desk = Desk::new();
    for file in ["out.json", "out.csv", "out.xlsx"] {
        desk.write(file, "to be replaced\n");
        for (first, second) in RESULTS.iter().flat_map(|it| RESULTS.map(|next| (it, next))) {
            desk.ok(&format!("rpfs {first} -o {file} && rpfs {second} -o {file}"));
        }
    }
    desk.ok(&format!("cp '{}'/[ps]*.* .", project("crates/rpfs-cli/tests/stored/v1").display()));
    desk.ok("rpfs solve example.json -o plan.json -o shop.json -o shop.csv -o shop.xlsx");
}
