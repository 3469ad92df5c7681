//! Whatever happens to a study, it ends with the rows of an undisturbed run.

use std::time::Instant;

use rand::RngExt;

use crate::Desk;
use crate::signals::interrupt;

const STUDY: &str = r#"sizes = ["6x4x2", "10x6x3"]
replications = 10
reference = "bb"
methods = ["ga", "sa", "ts", "ig"]
budget = { evaluations = 15000 }"#;
const RUN: &str = "rpfs experiment run study.toml --out out";

/// A desk with the study on it, and the rows that it must give.
fn undisturbed() -> (Desk, Vec<Vec<String>>) {
    let desk = Desk::new();
    desk.write("study.toml", STUDY);
    desk.ok("rpfs experiment run study.toml --out whole --jobs 1");
    let rows = desk.runs("whole");
    assert_eq!(rows.len(), 8 * 41);
    (desk, rows)
}

fn done(desk: &Desk) -> usize {
    desk.run("rpfs experiment status out")
        .out
        .split(' ')
        .nth(1)
        .map_or(0, |count| count.parse().unwrap())
}

#[test]
fn killed_at_random_moments() {
    let started = Instant::now();
    let (desk, expected) = undisturbed();
    let (whole, mut random) = (started.elapsed(), rpfs_core::stream(1, "kills"));
    let mut counts = Vec::new();
    // The first kills fall while the folder is being set up.
    for round in 0..24 {
        let mut child = desk.shell(&format!("exec {RUN}")).spawn().unwrap();
        std::thread::sleep(whole.mul_f64(random.random_range(0.0..0.004) * f64::from(round)));
        child.kill().unwrap();
        child.wait().unwrap();
        counts.push(done(&desk));
    }
    assert!(
        counts.is_sorted() && counts.iter().any(|count| (1..expected.len()).contains(count)),
        "{counts:?}"
    );
    desk.ok(RUN);
    assert_eq!(desk.runs("out"), expected);
}

#[test]
fn a_record_cut_in_half() {
    let (desk, expected) = undisturbed();
    desk.ok("cp -r whole out");
    let file = std::fs::read_dir(desk.path("out/records")).unwrap().next().unwrap().unwrap().path();
    let text = std::fs::read_to_string(&file).unwrap();
    let lines: Vec<_> = text.lines().collect();
    std::fs::write(
        &file,
        format!("{}\n{}", lines[..101].join("\n"), &lines[101][..lines[101].len() / 2]),
    )
    .unwrap();
    assert_eq!(done(&desk), 100);
    assert!(desk.ok("rpfs experiment report out").contains("partial"));
    assert!(desk.runs("out").len() == 100 && desk.read("out/report.html").contains("partial"));
    assert!(desk.run(RUN).err.contains("228 runs to make"));
    assert_eq!(desk.runs("out"), expected);
}

#[test]
fn three_shards_at_once() {
    let (desk, expected) = undisturbed();
    let shards: Vec<_> = (1..=3)
        .map(|shard| desk.shell(&format!("{RUN} --shard {shard}/3")).spawn().unwrap())
        .collect();
    assert!(shards.into_iter().all(|shard| shard.wait_with_output().unwrap().status.success()));
    assert_eq!(desk.runs("out"), expected);
    assert_eq!(
        desk.ok("cat out/records/* | grep -c '^{\"run\"'").trim(),
        expected.len().to_string()
    );
}

#[test]
fn a_full_disk() {
    let (desk, expected) = undisturbed();
    let ended = desk.run(&format!("trap '' XFSZ; ulimit -f 40; {RUN}"));
    assert!(ended.status == 1 && ended.err.contains("cannot write"), "{}", ended.err);
    assert!((1..expected.len()).contains(&done(&desk)));
    desk.ok(RUN);
    assert_eq!(desk.runs("out"), expected);
}

#[test]
fn a_run_that_is_interrupted_is_not_stored_and_gives_no_empty_tables() {
    let desk = Desk::new();
    desk.write(
        "study.toml",
        "sizes = [\"30x30x3\"]\nmethods = [\"ga\"]\nbudget = { evaluations = 1000000000000 }\n\
         reference = \"bb\"\nreference-budget = { evaluations = 10 }\nsweep = [1]",
    );
    let ended = interrupt(&desk, &format!("{RUN} --jobs 1"), "INT");
    assert_eq!(ended.status, 130);
    assert!(ended.out.lines().count() == 1 && ended.out.contains("partial"), "{}", ended.out);
    assert!(desk.ok("rpfs experiment status out").contains("0 done, 0 failed, 12 left"));
}
