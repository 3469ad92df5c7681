//! The sample files in `tests/inputs`, and the limits on input.

use crate::{Desk, project};

#[test]
fn every_row_of_expected_csv() {
    let (desk, folder) = (Desk::new(), project("crates/rpfs-cli/tests/inputs"));
    let rows = desk.csv(folder.join("expected.csv").to_str().unwrap());
    assert_eq!(rows.len(), 17);
    for row in rows {
        let [file, flags, size, objective, optimum, refusal] = &row[..] else { panic!("{row:?}") };
        let line = format!("rpfs solve '{}' {flags} --json", folder.join(file).display());
        if !refusal.is_empty() {
            desk.refused(&line, &[file, refusal]);
            continue;
        }
        let ended = desk.run(&line);
        let is_short = ended.err.lines().count() <= 4 && !ended.err.contains("warning:");
        assert!(is_short && ended.err.contains(size), "{}", ended.err);
        assert_eq!(ended.err.contains("makespan"), objective == "makespan");
        let result: serde_json::Value = serde_json::from_str(&ended.out).unwrap();
        assert_eq!(
            (result["value"].to_string(), result["bound"].to_string()),
            (optimum.clone(), optimum.clone()),
            "{file}"
        );
        assert_eq!(result["objective"], **objective);
    }
}

#[test]
fn input_past_a_limit_is_refused_within_2_gb() {
    let desk = Desk::new();
    let list = |item: &str, count| format!("[{}]", vec![item; count].join(","));
    let json = |n, m, levels| {
        format!(
            "{{\"jobs\":{}}}",
            list(&format!("{{\"times\":{}}}", list(&list("1", m), levels)), n)
        )
    };
    let csv = |n: usize, m: usize, levels: usize| {
        let header: String = (1..=m).map(|k| format!(",M{k}")).collect();
        let rows = (0..n * levels)
            .map(|row| format!("J{},{}{}\n", row / levels, row % levels + 1, ",1".repeat(m)));
        format!("job,level{header}\n{}", rows.collect::<String>())
    };
    for ((n, m, levels), limit) in [
        ((10_001, 1, 1), "10000 jobs"),
        ((10_001, 45, 10), "10000 jobs"),
        ((1, 1001, 1), "1000 machines"),
        ((1, 1, 1001), "1000 levels"),
        ((1001, 100, 100), "10000000 operations"),
    ] {
        for content in [json(n, m, levels), csv(n, m, levels)] {
            desk.write("big", content);
            desk.refused("ulimit -v 2000000; rpfs solve big", &[limit]);
        }
    }
    std::fs::File::create(desk.path("big")).unwrap().set_len(300 << 20).unwrap();
    desk.refused("ulimit -v 2000000; rpfs solve big", &["256 MB"]);
    desk.refused("ulimit -v 2000000; rpfs solve - < /dev/zero", &["256 MB"]);
}

#[test]
fn transport_and_setups_come_from_further_files() {
    let desk = Desk::new();
    desk.write("jobs.csv", "job,Saw,Drill\nA,1,2\nB,3,4");
    desk.write("transport.csv", "machine;time\nSaw;0,5\nDrill;9");
    desk.write("setups.csv", "machine,from,to,time\nDrill,A,B,10");
    // A leaves Drill at 1 + 0.5 + 2, the setup ends at 13.5, and B takes 4.
    let line =
        "rpfs evaluate jobs.csv --transport transport.csv --setups setups.csv --order A,B --json";
    assert_eq!(desk.json(line)["value"], 17.5);
    desk.refused(&format!("{line} -o setups.csv"), &["input"]);
}

#[test]
fn check_shows_each_table_and_column_and_the_first_jobs() {
    let desk = Desk::new();
    desk.write(
        "jobs.csv",
        "Week 12\njob,M1,M2,Price,Floor\nA,1,2,70,4\nB,5,6,90,4\n\njob,due\nA,9\nB,8",
    );
    let ended = desk.run("rpfs check jobs.csv");
    let lines: Vec<_> =
        ended.out.lines().map(|it| it.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for line in [
        "table A1:E4: times, a row per job",
        "row 1 left out: a title",
        "column \"M2\" times on M2",
        "column \"Price\" left out: it cannot matter to a plan",
        "column \"Floor\" left out, with a warning",
        "table A6:B8: orders",
        "│ B ┆ 8 ┆ 1 ┆ 5 ┆ 6 │",
    ] {
        assert!(lines.iter().any(|it| it == line), "{line}\n{}", ended.out);
    }
    assert!(ended.status == 0 && ended.err.starts_with("warning: jobs.csv: column \"Floor\""));
    assert_eq!(desk.run("rpfs check jobs.csv --strict").status, 2);
    desk.ok("rpfs check jobs.csv --strict --ignore Floor");
}

#[test]
fn a_study_shows_the_warnings_of_its_files() {
    let desk = Desk::new();
    desk.write("jobs.csv", "job,M1,M2,Floor\nA,1,2,4\nB,5,6,4");
    desk.write(
        "s.toml",
        "files = [\"jobs.csv\"]\nmethods = [\"edd\"]\nbudget = { evaluations = 5 }",
    );
    let ended = desk.run("rpfs experiment run s.toml --dry-run");
    let is_warning =
        |it: &str| it.starts_with("warning: ") && it.contains("Floor") && it.contains("in a map");
    assert!(ended.status == 0 && ended.err.lines().any(is_warning), "{}", ended.err);

    desk.ok("rpfs check jobs.csv --write-map jobs.toml");
    desk.write("s.toml", format!("map = \"jobs.toml\"\n{}", desk.read("s.toml")));
    let ended = desk.run("rpfs experiment run s.toml --dry-run");
    assert!(ended.status == 0 && !ended.err.contains("warning"), "{}", ended.err);
}
