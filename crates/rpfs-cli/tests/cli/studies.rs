//! Studies and their folders.

use crate::{Desk, project};

const STUDY: &str = r#"name = "mine"
seed = 5
sizes = ["5x4x3", "9x7x4"]
scenarios = [1, 4]
replications = 3
reference = "bb"
methods = ["ga", "sa", "ts"]
budget = { evaluations-per-job = 10 }
"#;

#[test]
fn the_summary_follows_from_the_runs_and_a_run_from_its_seed() {
    let desk = Desk::new();
    desk.write(
        "mine.toml",
        STUDY
            .replace("\"bb\"", if cfg!(feature = "highs") { "\"mip\"" } else { "\"bb\"" })
            .replace("9x7x4", "6x3x2"),
    );
    let out = desk.ok("rpfs experiment run mine.toml --out out");
    assert!(out.contains("4 of 4 optima are proved") && !out.contains('†'), "{out}");
    assert!(desk.read("out/runs.csv").starts_with("instance,size,scenario,method,replication,seed,value,bound,status,stop,evaluations,seconds,order\n"));
    assert!(desk.read("out/summary.csv").starts_with("size,method,mean_value,error_percent,rdi\n"));

    let (runs, summary) = (desk.runs("out"), desk.csv("out/summary.csv"));
    assert_eq!((runs.len(), summary.len()), (4 * (1 + 9), 2 * 3));
    let number = |text: &String| text.parse::<f64>().unwrap();
    for row in summary {
        let mut sums = [0.0; 3];
        for instance in runs.chunks(10).filter(|it| it[0][1] == row[0]) {
            let (optimum, values) =
                (number(&instance[0][6]), instance[1..].iter().map(|run| number(&run[6])));
            let (best, worst) =
                (values.clone().fold(f64::MAX, f64::min), values.fold(0.0, f64::max));
            for value in instance.iter().filter(|run| run[3] == row[1]).map(|run| number(&run[6])) {
                let figures = [
                    value,
                    100.0 * (value - optimum) / optimum,
                    if worst > best { (value - best) / (worst - best) } else { 0.0 },
                ];
                sums.iter_mut().zip(figures).for_each(|(sum, figure)| *sum += figure / 6.0);
            }
        }
        assert!(
            sums.iter().zip(&row[2..]).all(|(sum, cell)| (sum - number(cell)).abs() < 1e-5),
            "{row:?} {sums:?}"
        );
    }

    let run = &runs[35];
    let again = desk.json(&format!(
        "rpfs solve out/instances/{}.json --method {} --seed {} --evaluations 60 --json",
        run[0], run[3], run[5]
    ));
    assert_eq!(again["order"], serde_json::json!(run[12].split(' ').collect::<Vec<_>>()));
    assert_eq!(
        desk.read("out/instances/6x3x2-s4.json"),
        desk.ok("rpfs generate 6x3x2 --scenario 4 --seed 5")
    );
}

#[test]
fn an_error_against_an_unproved_reference_is_marked() {
    let desk = Desk::new();
    desk.write(
        "mine.toml",
        format!("{STUDY}reference-budget = {{ evaluations = 600 }}").replace("9x7x4", "16x16x4"),
    );
    desk.ok("rpfs experiment run mine.toml --out out");
    let table = desk.read("out/tables/errors.md");
    assert!(
        table.contains("| 5x4x3 |")
            && table.contains("| 16x16x4 † |")
            && table.contains("not proved"),
        "{table}"
    );
    assert!(desk.read("out/tables/errors.tex").contains("16x16x4 $\\dagger$"));
}

#[test]
fn the_papers_figures_stand_beside_ours_under_both_readings() {
    let desk = Desk::new();
    let stored = |path: String| std::fs::read_to_string(project(&path)).unwrap();
    for (name, flags) in [("table2", ""), ("table2-literal", "--reuse rpfs-out/table2")] {
        desk.write(
            "t.toml",
            stored(format!("crates/rpfs-experiment/studies/{name}.toml"))
                .replace("\"mip\"", "\"bb\""),
        );
        let ended = desk.run(&format!("rpfs experiment run t.toml {flags}"));
        assert!(["Table 2.", "Table 3.", "1600 n"].iter().all(|it| ended.out.contains(it)));
        assert_eq!(ended.out.contains("SA's last order"), !flags.is_empty());
        // The 40 optima, and GA's 160 runs at each of four budgets.
        assert_eq!(ended.err.contains("took 680 runs"), !flags.is_empty(), "{}", ended.err);
        let folder = format!("rpfs-out/{name}");
        let swept = desk.csv(&format!("{folder}/sweep.csv"));
        assert_eq!((desk.runs(&folder).len(), swept.len()), (40 * 13, 40 * 12 * 3));
        let table = |it: &str| desk.read(&format!("{folder}/tables/{it}.md"));
        assert!(table("table2").contains("| 0.90 | 0.96 | 2.24 |\n| mean |"));
        // The published results are what the program gives today.
        for it in ["table3", "budgets"] {
            assert_eq!(table(it), stored(format!("results/{name}/tables/{it}.md")));
        }
    }
}

#[test]
fn only_the_very_same_runs_are_reused() {
    let desk = Desk::new();
    desk.write("mine.toml", STUDY);
    desk.ok("rpfs experiment run mine.toml --out first");
    for (from, to, count) in [
        ("replications = 3", "replications = 4", 40),
        ("\"ts\"", "{ method = \"ts\", label = \"ts\", set = { tenure = 1 } }", 28),
        ("job = 10", "job = 11", 4),
        ("seed = 5", "seed = 6", 0),
        ("seed = 5", "seed = 5\nobjective = \"makespan\"", 0),
    ] {
        desk.write("mine.toml", STUDY.replace(from, to));
        desk.ok("rm -rf out fresh && rpfs experiment run mine.toml --out fresh");
        let ended = desk.run("rpfs experiment run mine.toml --out out --reuse first");
        assert!(ended.err.contains(&format!("took {count} runs")), "{to}: {}", ended.err);
        assert_eq!(desk.runs("out"), desk.runs("fresh"));
    }
}

#[test]
fn files_labels_and_grids() {
    let desk = Desk::new();
    desk.write("lab/data/a.csv", "job,due,Saw,Drill\nA,3,1,2\nB,4,5,1\nC,2,2,2");
    desk.ok("rpfs generate 6x3x2 --with setups,weight -o lab/data/a.json");
    let study = "files = [\"data/a.*\"]\nobjective = \"weighted-tardiness\"\nbudget = { evaluations = 50 }\nmethods = [\n\"neh\",\n{ method = \"ts\", label = \"<short>\", set = { tenure = 2 } },\n{ method = \"ga\", grid = { population = [4, 8], mutation = [0.1, 0.5] } },\n]";
    desk.write(
        "lab/grid.toml",
        format!("\u{feff}{study}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    assert!(desk.ok("rpfs experiment run lab/grid.toml --dry-run").starts_with("12 runs, about"));
    assert!(!desk.path("rpfs-out").exists());
    desk.ok("rpfs experiment run lab/grid.toml");
    let runs = desk.runs("rpfs-out/grid");
    assert_eq!(
        [&runs[0][0], &runs[6][0], &runs[1][3], &runs[5][3]],
        ["a", "a-2", "<short>", "ga mutation=0.5 population=8"]
    );
    assert!(desk.read("rpfs-out/grid/report.html").contains("&lt;short&gt;"));
}

#[test]
fn a_time_scale_shrinks_every_limit_and_is_reported() {
    let desk = Desk::new();
    assert_eq!(
        desk.ok("rpfs experiment run table5 --dry-run"),
        "240 runs, about 608.3 hours of processor time\n"
    );
    let ended = desk.run("rpfs experiment run table5 --time-scale 1e-7 --jobs 999 --out out");
    assert!(ended.status == 0 && ended.err.contains("never share a core"), "{}", ended.err);
    assert!(
        ["report.html", "tables/table5.md"]
            .iter()
            .all(|it| desk.read(&format!("out/{it}")).contains("multiplied by 0.0000001"))
    );
    assert!(desk.read("out/figures/figure4.svg").contains("60x60x3"));
    for name in rpfs_experiment::built_in_names()
        .into_iter()
        .filter(|&it| cfg!(feature = "highs") || !it.starts_with("table2"))
    {
        assert!(desk.ok(&format!("rpfs experiment run {name} --dry-run")).contains("runs"));
    }
}

#[test]
fn each_of_the_papers_tables_gets_its_own_sizes() {
    let desk = Desk::new();
    let study = STUDY.replace("\"9x7x4\"", "\"11x17x5\", \"4x2x2\"");
    desk.write("mine.toml", format!("{study}paper-tables = [3, 4, 5]"));
    desk.ok("rpfs experiment run mine.toml --out out");
    let rows = |name: &str| -> Vec<_> {
        let table = desk.read(&format!("out/tables/{name}.md"));
        table.lines().filter(|it| it.starts_with('|')).skip(2).map(String::from).collect()
    };
    let [small, medium, other] = ["table3", "table4", "rdi"].map(rows);
    assert_eq!([small.len(), medium.len(), other.len()], [2; 3]);
    assert!(small[0].starts_with("| 5x4x3 |") && small[0].ends_with("| 0.0000 | 0.2683 |"));
    assert!(medium[0].starts_with("| 11x17x5 |") && medium[0].ends_with("| 0.6367 | 0.6478 |"));
    assert!(other[0].starts_with("| 4x2x2 |") && !desk.path("out/tables/table5.md").exists());
    // The paper's mean is over ten sizes, and would mislead beside a mean over one.
    assert!(medium[1].ends_with("| - | - | - |"), "{medium:?}");
}

#[test]
fn a_mistake_in_the_file_is_reported_before_the_first_run() {
    let desk = Desk::new();
    for (from, to, parts) in [
        ("replications", "replicatons", &["line 5", "did you mean `replications`"][..]),
        ("replications = 3", "replications = 0", &["line 5", "at least 1"]),
        ("replications = 3", "replications = 4000000000", &["limit"]),
        ("\"9x7x4\"", "\"9x7\"", &["line 3", "9x7"]),
        ("\"9x7x4\"", "\"5x4x3\"", &["line 3", "twice"]),
        ("[1, 4]", "[1, 5]", &["line 4", "scenario"]),
        ("\"bb\"", "\"ga\"", &["line 6", "exact"]),
        ("\"ts\"", "\"tabu\"", &["line 7", "tabu"]),
        ("\"ts\"", "\"ga\"", &["line 7", "label"]),
        ("\"ts\"", "{ method = \"ts\", grid = { tenure = [1, -1] } }", &["line 7", "tenure"]),
        ("\"ts\"", "{ method = \"ts\", sett = {} }", &["line 7", "sett"]),
        ("evaluations-per-job = 10", "seconds = -1", &["line 8", "above 0"]),
        ("evaluations-per-job = 10", "", &["line 8", "seconds"]),
        ("seed = 5", "files = [\"none/*.json\"]", &["line 2", "no file matches"]),
        ("seed = 5", "version = 2\ncolour = 1", &["line 2", "newer"]),
        ("seed = 5", "seed = ", &["line 2"]),
        ("seed = 5", "instances-per-size = 0", &["line 2", "from 1"]),
        ("[1, 4]", "[1, 0.3]", &["line 4", "T/R"]),
        ("[1, 4]", "[1, \"0.2/0.6\"]", &["line 4", "twice"]),
        ("job = 10", "job = 10, evaluations-per-operation = 1", &["line 8", "only one"]),
        ("\"ts\"", "{ method = \"ts\", design = \"full\" }", &["line 7", "needs a grid"]),
        ("\"ts\"", "{ method = \"ts\", design = \"L9\" }", &["line 7", "orthogonal"]),
        ("evaluations-per-job = 10", "time-limit = 1", &["line 8", "did you mean `seconds`"]),
        ("evaluations-per-job = 10", "seconds = \"1s\"", &["line 8", "expected a number"]),
        ("seed = 5", "objective = \"makespan\"\npaper-tables = [2]", &["line 3", "of Tmax"]),
    ] {
        desk.write("bad.toml", STUDY.replace(from, to));
        desk.refused("rpfs experiment run bad.toml --out out", parts);
        assert!(!desk.path("out").exists());
    }
    desk.refused("rpfs experiment run table9", &["table2"]);
    desk.refused("rpfs experiment run quick --shard 0/3", &["from 1"]);
    desk.refused("rpfs experiment status .", &["no study"]);
}

#[test]
fn results_without_their_records_are_not_wiped() {
    let desk = Desk::new();
    desk.write("mine.toml", STUDY);
    desk.ok("rpfs experiment run mine.toml --out out && rm -r out/records");
    let before = desk.read("out/runs.csv");
    for command in ["report out", "status out", "run out", "run mine.toml --out out"] {
        desk.refused(&format!("rpfs experiment {command}"), &["records/"]);
    }
    assert_eq!(desk.read("out/runs.csv"), before);
}

#[test]
fn a_report_names_the_files_and_warns_of_mixed_objectives() {
    let desk = Desk::new();
    desk.write("lab/a/i.csv", "job,due,Saw\nA,3,1\nB,4,5");
    desk.write("lab/b/i.csv", "job,Saw\nA,1\nB,5");
    desk.write(
        "lab/s.toml",
        "files = [\"*/i.csv\"]\nmethods = [\"edd\"]\nbudget = { evaluations = 5 }",
    );
    assert!(desk.ok("rpfs experiment run lab/s.toml --out out").contains("mix two objectives"));
    assert!(desk.read("out/tables/instances.md").contains("| i-2 (b/i.csv) |"));
    // It is the same study from anywhere.
    desk.ok("cd lab && rpfs experiment run ./s.toml --out ../out");
    desk.ok("rpfs experiment run \"$PWD/lab/s.toml\" --out out");
    desk.write("lab/a/i.csv", "job,due,Saw\nA,2027-01-04,1");
    desk.refused("rpfs experiment run lab/s.toml --dry-run", &["--start", "rpfs convert"]);
}

#[test]
fn a_folder_is_never_mixed_with_another_study() {
    let desk = Desk::new();
    desk.write("mine.toml", STUDY);
    desk.ok("rpfs experiment run mine.toml --out out");
    let before = desk.read("out/runs.csv");
    for (from, to, difference) in [
        ("seed = 5", "seed = 6", "seed was 5 and is now 6"),
        (", \"ts\"", "", "methods no longer has ts"),
        ("job = 10", "job = 20", "budget evaluations was 50 and is now 100"),
    ] {
        desk.write("mine.toml", STUDY.replace(from, to));
        desk.refused("rpfs experiment run mine.toml --out out", &[difference]);
    }
    desk.write("mine.toml", format!("# Only a comment is new.\n{STUDY}"));
    desk.ok("rpfs experiment run mine.toml --out out");
    assert_eq!(desk.read("out/runs.csv"), before);

    desk.write("other/runs.csv", "somebody's own");
    desk.refused("rpfs experiment run mine.toml --out other", &["runs.csv"]);
    desk.write(
        "out/study.json",
        desk.read("out/study.json").replace("\"version\": 1", "\"version\": 2"),
    );
    desk.refused("rpfs experiment report out", &["newer"]);
}

#[test]
#[cfg(feature = "highs")]
fn a_failed_run_does_not_end_the_study() {
    let desk = Desk::new();
    desk.write("mine.toml", "sizes = [\"3x2x2\", \"1000x10x3\"]\nscenarios = [1]\nreference = \"mip\"\nmethods = [\"edd\"]\nbudget = { evaluations = 5 }");
    assert!(desk.ok("rpfs experiment run mine.toml --out out").contains("Runs that failed"));
    assert_eq!(desk.runs("out").len(), 3);
    assert!(desk.read("out/tables/failures.md").contains("50 million"));
    assert!(desk.ok("rpfs experiment status out").contains("3 done, 1 failed, 0 left"));
}
