//! The samples in `tests/inputs/misread`, each of a kind that is easy to read wrongly.

use serde_json::{Value, json};

use crate::{Desk, project};

/// The times, the dates, the weights and the setups of an instance in JSON.
fn numbers(text: &str) -> Value {
    let instance: Value = serde_json::from_str(text).unwrap();
    let job = |job: &Value| {
        let or = |key: &str, usual: i32| job.get(key).cloned().unwrap_or(usual.into());
        json!([job["times"], job["due"], or("release", 0), or("weight", 1)])
    };
    json!([
        instance["jobs"].as_array().unwrap().iter().map(job).collect::<Value>(),
        instance["setups"]
    ])
}

#[test]
fn every_row_of_expected_csv() {
    let (desk, folder) = (Desk::new(), project("crates/rpfs-cli/tests/inputs/misread"));
    let rows = desk.csv(folder.join("expected.csv").to_str().unwrap());
    assert_eq!(rows.len(), 39);
    for row in rows {
        let [file, flags, must, instance, refusal] = &row[..] else { panic!("{row:?}") };
        let line =
            format!("rpfs convert - {flags} -o out.json < '{}'", folder.join(file).display());
        let ended = desk.run(&line);
        let is_right = || {
            let expected = std::fs::read_to_string(folder.join(instance)).unwrap();
            ended.status == 0 && numbers(&desk.read("out.json")) == numbers(&expected)
        };
        let is_refused = ended.status == 2 && ended.err.contains(refusal);
        let has_warning =
            ended.status == 0 && ended.err.lines().any(|it| it.starts_with("warning: "));
        let holds = match must.as_str() {
            "read" => is_right(),
            "read-or-refuse" => is_refused || is_right(),
            "warn" => is_refused || has_warning,
            _ => is_refused,
        };
        assert!(holds, "{file} must {must}\n{}", ended.err);
        if has_warning {
            desk.refused(&format!("{line} --strict"), &["warning: ", "--strict"]);
        }
    }
}
