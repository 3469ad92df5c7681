//! A method of the user's own in a study.

use std::time::{Duration, Instant};

use serde_json::json;

use crate::{Desk, project};

const RUN: &str = "rpfs experiment run lab/study.toml --allow-commands";
const ANSWER: &str = r#"echo '{"order": ["J4", "J1", "J3", "J2"]}'"#;

/// A study of the paper's example, with a shell script for each of its methods.
fn study_of(scripts: &[(&str, &str)], more: &str) -> Desk {
    let desk = Desk::new();
    let method = |&(label, script): &(&str, &str)| {
        desk.write(&format!("lab/{label}.sh"), script);
        format!("{{ label = {label:?}, command = [\"sh\", \"{label}.sh\"] }}")
    };
    let methods = scripts.iter().map(method).collect::<Vec<_>>().join(", ");
    let files = if more.contains("sizes") { "" } else { "files = [\"../example.json\"]" };
    desk.write("lab/study.toml", format!("{files}\nmethods = [\"edd\", {methods}]\n{more}"));
    desk
}

fn wait_until(condition: impl Fn() -> bool) {
    let started = Instant::now();
    while !condition() {
        assert!(started.elapsed() < Duration::from_secs(60));
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// Whether the process with the id in `file` has ended. It may stay a zombie.
fn has_ended(desk: &Desk, file: &str) -> bool {
    let id = desk.read(file);
    let status = std::fs::read_to_string(format!("/proc/{}/stat", id.trim()));
    status.ok().is_none_or(|status| status.contains(") Z "))
}

#[test]
fn the_example_survives_a_kill_and_takes_part_in_everything() {
    let desk = Desk::new();
    desk.ok(&format!("cp -r '{}' lab", project("experiments/own").display()));
    desk.write("lab/study.toml", desk.read("lab/study.toml").replace("job = 100", "job = 10"));
    desk.ok(&format!("{RUN} --out whole --shard 1/2 && {RUN} --out whole --shard 2/2"));
    let expected = desk.runs("whole");
    assert_eq!(expected.iter().filter(|run| run[3] == "descent").count(), 24);

    let mut child = desk.shell(&format!("exec {RUN} --out out --jobs 1")).spawn().unwrap();
    wait_until(|| desk.run("cat out/records/*").out.contains("descent"));
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(!desk.ok("rpfs experiment status out").contains(" 0 left"));
    // By its folder, and from somewhere else.
    desk.ok("cd out && rpfs experiment run . --allow-commands");
    assert_eq!(desk.runs("out"), expected);

    let run = expected.iter().rfind(|run| run[3] == "descent").unwrap();
    let order = run[12].replace(' ', ",");
    let again =
        desk.json(&format!("rpfs evaluate out/instances/{}.json --order {order} --json", run[0]));
    assert_eq!((again["value"].to_string().as_str(), run[10].as_str()), (run[6].as_str(), "100"));
    for file in ["tables/errors.tex", "tables/pairs.md", "figures/spread.svg", "summary.csv"] {
        assert!(desk.read(&format!("out/{file}")).contains("descent"), "{file}");
    }
    desk.ok("rpfs experiment slurm lab/study.toml --out queued --allow-commands");
    assert!(desk.read("queued/slurm/array.sh").ends_with("--allow-commands\n"));
}

#[test]
fn a_command_is_given_the_run_and_its_own_value_is_not_believed() {
    let answer = r#"echo '{"order": ["J2", "J4", "J3", "J1"], "value": 0}'"#;
    let script = format!("cat > question.json; seq 100000; {answer}; echo");
    let desk = study_of(&[("mine", &script)], "budget = { seconds = 2.5 }");
    desk.ok(&format!("{RUN} --out out"));
    let run = &desk.runs("out")[1];
    assert_eq!([&run[6], &run[8], &run[9]], ["12", "feasible", "finished"]);
    let expected = json!({
        "instance": desk.json("cat out/instances/example.json"),
        "objective": "tmax",
        "seed": run[5].parse::<u64>().unwrap(),
        "seconds": 2.5,
        "evaluations": null,
    });
    assert_eq!(desk.json("cat lab/question.json"), expected);
}

#[test]
fn a_commands_improvements_are_scored_and_make_its_trace() {
    let found = |order: &str, evaluations: u32| json!({ "order": order.split(' ').collect::<Vec<_>>(), "evaluations": evaluations });
    let answer = |improvements| {
        let order = ["J4", "J1", "J3", "J2"];
        format!(
            "echo '{}'",
            json!({ "order": order, "evaluations": 9, "improvements": improvements })
        )
    };
    // The paper's Figure 1 has a Tmax of 12, and a second time it is no improvement.
    let good = answer(json!([found("J2 J4 J3 J1", 2), found("J2 J4 J3 J1", 3)]));
    let bad = answer(json!([found("J2 J4", 2)]));
    let desk = study_of(&[("good", &good), ("bad", &bad)], "budget = { evaluations = 9 }");
    desk.ok(&format!("{RUN} --out out"));
    let record = desk.json("grep -h '\"good\"' out/records/*");
    let trace = record["run"]["solved"]["trace"].as_array().unwrap();
    assert_eq!(
        json!(Vec::from_iter(trace.iter().map(|it| [&it[0], &it[2]]))),
        json!([[2, 12.0], [9, 6.0]])
    );
    assert!(desk.read("out/tables/failures.md").contains("improvement 1 is no permutation"));
}

#[test]
fn each_kind_of_failure_keeps_the_end_of_standard_error() {
    let kinds = [
        ("crash", "exit 3", "exit status: 3"),
        ("killed", "kill -s KILL $$", "signal: 9"),
        ("silent", "true", "printed nothing"),
        ("chatty", "echo done", "no JSON object"),
        ("twice", r#"echo '{"order": ["J1", "J1", "J2", "J3"]}'"#, "no permutation"),
        ("short", r#"echo '{"order": ["J1"]}'"#, "no permutation"),
        ("foreign", r#"echo '{"order": ["J1", "J2", "J3", "J9"]}'"#, "J9"),
        ("greedy", r#"echo '{"order": ["J1", "J2", "J3", "J4"], "evaluations": 6}'"#, "overran"),
        ("slow", "sleep 600 & echo $! > child; wait", "overran"),
    ];
    let scripts = kinds.map(|it| format!("seq 100000 >&2; echo last words >&2; {}", it.1));
    let scripts: Vec<_> =
        kinds.iter().zip(&scripts).map(|(it, script)| (it.0, &**script)).collect();
    let desk = study_of(&scripts, "budget = { seconds = 0.1, evaluations = 5 }");
    desk.ok(&format!("{RUN} --out out"));
    let table = desk.read("out/tables/failures.md");
    for (label, _, cause) in kinds {
        let row = table.lines().find(|row| row.contains(&format!("| {label} |"))).unwrap();
        assert!(row.contains(cause) && row.ends_with("100000 last words |"), "{row}");
        assert!(row.len() < 1500);
    }
    wait_until(|| has_ended(&desk, "lab/child"));

    kinds.iter().for_each(|it| desk.write(&format!("lab/{}.sh", it.0), ANSWER));
    desk.ok(&format!("{RUN} --out out"));
    assert!(desk.ok("rpfs experiment status out").contains("10 done, 0 failed"));
}

#[test]
fn a_command_and_its_children_end_with_rpfs() {
    for signal in ["INT", "KILL"] {
        let script = "sleep 600 & echo $! > new; mv new child; wait";
        let desk = study_of(&[("mine", script)], "budget = { evaluations = 5 }");
        let mut child = desk.shell(&format!("exec {RUN} --out out")).spawn().unwrap();
        wait_until(|| desk.path("lab/child").exists());
        assert!(!has_ended(&desk, "lab/child"));
        desk.ok(&format!("kill -{signal} {}", child.id()));
        child.wait().unwrap();
        wait_until(|| has_ended(&desk, "lab/child"));
        assert!(desk.ok("rpfs experiment status out").contains("0 failed"));
    }
}

#[test]
fn nothing_is_run_without_leave() {
    let desk = study_of(&[("mine", "touch ran")], "budget = { evaluations = 5 }");
    let shown = ["--allow-commands", r#"mine: ["sh", "mine.sh"]"#];
    desk.refused("rpfs experiment run lab/study.toml --out out", &shown);
    desk.refused("rpfs experiment slurm lab/study.toml --out out", &shown);
    assert!(!desk.path("out").exists());
    desk.ok("rpfs experiment run lab/study.toml --dry-run");
    desk.ok("rpfs experiment slurm lab/study.toml --out out --allow-commands");
    desk.refused("rpfs experiment run out", &shown);
    desk.ok("rpfs experiment status out && rpfs experiment report out");
    assert!(!desk.path("lab/ran").exists());
    desk.ok("rpfs experiment run out --allow-commands");
    assert!(desk.path("lab/ran").exists());
}

#[test]
fn mistakes_in_a_command_are_named() {
    let desk = study_of(&[("mine", ANSWER)], "budget = { evaluations = 5 }");
    let study = desk.read("lab/study.toml");
    for (from, to, cause) in [
        (r#"["sh", "mine.sh"]"#, r#""sh mine.sh""#, "command = [\"python3\""),
        (r#"["sh", "mine.sh"]"#, "[]", "empty"),
        ("label = \"mine\",", "", "label"),
        ("label =", "set = { a = 1 }, label =", "set"),
        ("evaluations", "stall", "stall"),
    ] {
        desk.write("lab/study.toml", study.replace(from, to));
        desk.refused(RUN, &["line", cause]);
    }
    desk.write("lab/study.toml", study.replace("\"sh\"", "\"./absent\""));
    assert!(desk.ok(RUN).contains("cannot start ./absent"));
}

#[test]
#[cfg(all(feature = "highs", target_os = "linux"))]
fn highs_has_ended_before_the_next_run_starts() {
    // At this size HiGHS is still loading or presolving when its time is up.
    let study = "sizes = [\"40x30x5\"]\nscenarios = [1]\nreference = \"mip\"\n\
        reference-budget = { seconds = 0.3 }\nbudget = { seconds = 0.2 }";
    let desk = study_of(&[("mine", "cat /proc/$PPID/task/*/comm > threads")], study);
    desk.ok(&format!("{RUN} --out out --jobs 1"));
    let threads = desk.read("lab/threads");
    assert!(threads.contains("rpfs") && !threads.contains("highs"), "{threads}");
}
