//! Studies of shops that go beyond the paper's.

use serde_json::{Value, json};

use crate::{Desk, project};

const RUN: &str = "rpfs experiment run s.toml --out out --allow-commands";
const STUDY: &str = r#"files = ["boards-12.json"]
methods = ["ga", "ig", { label = "mine", command = ["python3", "descent.py"] }]
budget = { evaluations = 300 }
"#;

fn boards() -> Desk {
    let desk = Desk::new();
    for file in ["shops/boards-12.json", "own/descent.py"] {
        desk.ok(&format!("cp '{}' .", project("experiments").join(file).display()));
    }
    desk.write("s.toml", STUDY);
    desk
}

#[test]
fn every_method_gives_an_order_of_the_shop_with_its_value() {
    for (key, is_interleaved) in [("", true), ("interleave = false", false)] {
        let desk = boards();
        desk.write("s.toml", format!("{STUDY}{key}"));
        desk.ok(RUN);
        let runs = desk.runs("out");
        assert_eq!(runs.len(), 3);
        for run in runs {
            assert_eq!(run[12].split(' ').count() > 12, is_interleaved);
            let (file, order) = ("out/instances/boards-12.json", run[12].replace(' ', ","));
            let again = desk.json(&format!("rpfs evaluate {file} --order {order} --json"));
            assert_eq!(again["value"].to_string(), run[6]);
        }
    }
}

#[test]
fn any_change_to_the_shop_is_noticed() {
    let desk = boards();
    desk.ok(RUN);
    let shop: Value = serde_json::from_str(&desk.read("boards-12.json")).unwrap();
    let changes: [fn(&mut Value); 6] = [
        |shop| shop["jobs"][0]["times"][0][1] = json!(0),
        |shop| shop["jobs"][1]["times"].as_array_mut().unwrap().push(json!([0, 0, 0, 0, 0, 0])),
        |shop| shop["copies"][0] = json!(2),
        |shop| shop["interleave"] = json!(false),
        |shop| shop["shifts"] = json!([{"period": 24, "open": [[0, 16]]}]),
        |shop| shop["down"] = json!([{"machine": "Etch", "copy": 2, "from": 4, "to": 9}]),
    ];
    for change in changes {
        let mut changed = shop.clone();
        change(&mut changed);
        desk.write("boards-12.json", changed.to_string());
        desk.refused(RUN, &["boards-12 has other data"]);
    }
}

#[test]
#[cfg(feature = "highs")]
fn mip_is_refused_before_the_first_run() {
    let desk = boards();
    for (study, line) in [
        (format!("{STUDY}reference = \"mip\""), "line 4"),
        (STUDY.replace("\"ig\"", "\"mip\""), "line 2"),
        (
            STUDY.replace("boards-12", "example") + "interleave = true\nreference = \"mip\"",
            "line 5",
        ),
    ] {
        desk.write("s.toml", study);
        desk.refused(RUN, &[line, "mip does not model"]);
        assert!(!desk.path("out").exists());
    }
}
