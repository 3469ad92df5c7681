//! JSON instances.

use rpfs_io::{Format, ReadOptions};

use crate::round_trips::written;
use crate::{expect_all, read};

#[test]
fn only_times_are_required() {
    expect_all(
        &ReadOptions::default(),
        &[
            (
                r#"{"jobs": [{"times": [[1, 2.50]]}, {"times": [[0, 1e2]]}]}"#,
                "M1 M2 | J1: 1 2.5 | J2: 0 100",
            ),
            (
                r#"{"version": 1, "machines": ["Saw"], "jobs": [{"name": 17, "due": -0.5, "times": [["3"]]}]}"#,
                "Saw | 17 due -0.5: 3",
            ),
            (
                r#"[{"jobs": [{"due": null, "times": [[999999999.999]]}]}]"#,
                "M1 | J1: 999999999.999",
            ),
        ],
    );
    let account =
        read(r#"{"jobs": [{"times": [[1]]}, {"due": 4, "times": [[2]]}]}"#).unwrap().account;
    assert!(account.contains("never late: J1"), "{account}");
}

#[test]
fn faults_name_their_place_and_cause() {
    let deep = format!("{{\"jobs\": {}", "[".repeat(100_000));
    expect_all(
        &ReadOptions::default(),
        &[
            ("{\"jobs\": [\n{\"times\": [[1, 2]}]}", "error: line 2, column 18 ... broken JSON"),
            ("{\"jobs\": [{\"times\": [[1]]}]} x", "error: trailing"),
            (&deep, "error: broken JSON"),
            (
                r#"{"jobs": [{"times": [[1, 2]]}, {"times": [[1]]}]}"#,
                "error: job \"J2\", level 1 ... expected 2",
            ),
            (
                r#"{"jobs": [{"times": [[1], [2]]}, {"times": [[1]]}]}"#,
                "error: job \"J2\" ... one per level",
            ),
            (
                r#"{"jobs": [{"times": [[1, -2]]}]}"#,
                "error: level 1, machine 2, line 1, column 26: -2 is negative",
            ),
            (
                r#"{"jobs": [{"times": [[1]], "deu": 4}]}"#,
                "error: unknown key \"deu\"; did you mean \"due\"",
            ),
            (r#"{"job": []}"#, "error: did you mean \"jobs\""),
            (r#"{"jobs": [{"due": 1, "due": 2, "times": [[1]]}]}"#, "error: twice"),
            (
                r#"{"jobs": [{"name": "J2", "times": [[1]]}, {"times": [[1]]}]}"#,
                "error: jobs 1 and 2 ... \"J2\"",
            ),
            (r#"{"jobs": []}"#, "error: at least one job"),
            (r#"{"jobs": [{"times": [[]]}]}"#, "error: at least one machine"),
            (r#"{"jobs": [{"times": [1, 2]}]}"#, "error: expected a list"),
            (r#"{"jobs": [{"times": [[1.0001]]}]}"#, "error: 3 decimals"),
            (r#"{"jobs": [{"times": [[1]], "due": -1000000001}]}"#, "error: due ... 1000000000"),
            (r#"{"jobs": [{"times": [[1]], "weight": -1}]}"#, "error: weight ... negative"),
            (
                r#"{"jobs": [{"times": [[1]]}], "transport": [1, 2]}"#,
                "error: transport ... one per machine",
            ),
            (
                r#"{"jobs": [{"times": [[1]]}], "setups": [[[1], [2]]]}"#,
                "error: setups ... one per job",
            ),
            (r#"{"colour": 1, "version": 4}"#, "error: version 4 is newer"),
        ],
    );
}

#[test]
fn version_1_has_nothing_of_version_2() {
    let needs = "error: line 1 ... needs format version 2";
    expect_all(
        &ReadOptions::default(),
        &[
            (r#"{"version": 1, "jobs": [{"times": [[1, null]]}]}"#, needs),
            (r#"{"version": 1, "jobs": [{"times": [[1]]}, {"times": [[1], [2]]}]}"#, needs),
            (r#"{"version": 1, "unit": "hours", "jobs": [{"times": [[1]]}]}"#, needs),
            (r#"{"version": 1.5, "jobs": [{"times": [[1]]}]}"#, "error: whole number"),
        ],
    );
}

#[test]
fn without_a_version_a_new_key_or_a_null_shows_version_2() {
    for (text, operations) in [
        (r#"{"copies": [2], "jobs": [{"times": [[1]]}, {"times": [[1], [2]]}]}"#, 3),
        (r#"{"jobs": [{"times": [[1, 2]]}, {"times": [[1, 2], [null, 0]]}]}"#, 5),
    ] {
        assert_eq!(read(text).unwrap().instance.operations(), operations, "{text}");
    }
}

#[test]
fn version_2_is_written_as_it_was_read() {
    let text = r#"{"version": 2, "name": "all",
 "machines": ["M1", "M2"],
 "copies": [1, 3],
 "interleave": true,
 "start": "2027-01-04T06:00:00",
 "unit": "hours",
 "shifts": [
  {"period": 24, "open": [[8.5, 16], [0, 4]]},
  {"machine": "M2", "period": 12.125, "open": [[0, 6]]}
],
 "down": [
  {"from": -1, "to": 2},
  {"machine": "M1", "from": 3, "to": 4},
  {"machine": "M2", "copy": 3, "from": 5, "to": 999999999.999}
],
 "jobs": [
  {"name": "a\u009bz", "due": 3, "times": [[null, 0]]},
  {"name": "b", "times": [[1.5, null], [2, 3]]}
]}
"#;
    let again = written(&read(text).unwrap().instance, Format::Json);
    assert_eq!(String::from_utf8(again).unwrap(), text);
}

#[test]
fn a_short_first_row_is_blamed_and_not_the_rows_after_it() {
    let text = r#"{"machines": ["A", "B"], "jobs": [{"times": [[1]]}, {"times": [[1, 2]]}]}"#;
    let error = rpfs_io::read_bytes("short.json", text.into(), &Default::default()).unwrap_err();
    let message = error.to_string();
    assert!(message.contains("job \"J1\"") && message.contains("expected 2 entries"), "{message}");
}
