//! JSON instances.

use rpfs_io::ReadOptions;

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
            (r#"{"colour": 1, "version": 2}"#, "error: version 2 is newer"),
        ],
    );
}
