//! What a report counts, and how it takes its means.

use crate::Desk;

const STUDY: &str = r#"sizes = ["8x5x2", "9x4x3", "10x4x2"]
methods = ["edd", "neh", "bb"]
budget = { evaluations = 100000 }
"#;

fn report(desk: &Desk, study: &str) -> String {
    desk.write("mine.toml", study);
    desk.ok("rm -rf out && rpfs experiment run mine.toml --out out");
    desk.read("out/report.md")
}

fn line<'a>(text: &'a str, start: &str) -> &'a str {
    text.lines().find_map(|it| it.strip_prefix(start)).unwrap_or_else(|| panic!("{start}\n{text}"))
}

#[test]
fn scenarios_count_once_where_the_objective_has_no_due_dates() {
    let desk = Desk::new();
    for objective in ["makespan", "total-completion"] {
        let text = report(&desk, &format!("{STUDY}objective = \"{objective}\""));
        assert!(text.contains("Only 3 of the 12 instances are distinct"), "{text}");
        // Three instances that rank three methods alike: chi-squared = 3 * 2, and p = exp(-3).
        assert!(line(&text, "Friedman's test gives").contains("6.00 and p = 0.0498"), "{text}");
        assert!(!text.contains("independent"));
        assert_eq!(desk.runs("out").len(), 36);
    }
}

#[test]
fn files_count_once_if_only_what_the_objective_ignores_differs() {
    let desk = Desk::new();
    desk.write("a.csv", "job,due,weight,Saw,Drill\nA,3,1,1,2\nB,4,1,5,1");
    desk.write("b.csv", "job,due,weight,Cut,Bore\nX,3,2,1,2\nY,4,1,5,1");
    desk.write("c.csv", "job,due,weight,Saw,Drill\nA,3.5,1,1,2\nB,4,1,5,1");
    desk.write("d.csv", "job,due,release,Saw,Drill\nA,3,1,1,2\nB,4,0,5,1");
    let study = STUDY.replace(STUDY.lines().next().unwrap(), "files = [\"*.csv\"]");
    for (objective, count) in [("makespan", 2), ("tmax", 3), ("weighted-tardiness", 4)] {
        let text = report(&desk, &format!("{study}objective = \"{objective}\""));
        assert!(text.contains(&format!("on the {count} instances")), "{objective}\n{text}");
        assert!(text.contains("All these instances share their processing times"));
    }
}

#[test]
fn scenarios_that_share_their_times_get_a_second_test() {
    let desk = Desk::new();
    let text = report(&desk, STUDY);
    assert!(text.contains("on the 12 instances") && text.contains("on 3 independent instances"));
    assert!(
        line(&text, "Friedman's test on independent").contains("6.00 and p = 0.0498"),
        "{text}"
    );
    // Three differences of one sign: p = 2 / 2^3.
    assert!(
        desk.read("out/tables/pairs-independent.md")
            .contains("| edd | bb | unclear | 0 | 0.2500 |")
    );
    desk.ok("rm -r out/instances && rpfs experiment report out");
    assert_eq!(desk.read("out/report.md"), text);
    assert!(!report(&desk, &format!("{STUDY}scenarios = [2]")).contains("independent"));
}

#[test]
fn the_tables_have_one_mean_error_where_an_optimum_is_zero() {
    let desk = Desk::new();
    desk.write("a.csv", "job,due,Saw,Drill\nA,9,1,5\nB,10,4,1");
    desk.write("b.csv", "job,due,Saw,Drill\nA,7,4,2\nB,8,1,5\nC,30,1,1");
    desk.write("c.csv", "job,due,Saw,Drill\nA,9,4,2\nB,10,1,5");
    desk.write("d.csv", "job,due,Saw,Drill\nA,1,1,1\nB,9,1,1");
    let study = "files = [\"*.csv\"]\nreference = \"bb\"\nmethods = [\"edd\"]\nbudget = { evaluations = 5 }";
    report(&desk, study);
    // Size 2x2x1 has the errors 0, none and 0. Size 3x2x1 has a Tmax of 3 for an optimum of 1.
    let [errors, intervals] =
        ["errors", "intervals"].map(|it| desk.read(&format!("out/tables/{it}.md")));
    assert_eq!(line(&errors, "| mean | "), "100.00 |");
    assert!(line(&intervals, "| edd | ").starts_with("100.00 |"), "{intervals}");
    assert!([errors, intervals].iter().all(|it| it.contains("missed an optimum of 0: 1 of edd")));
}

#[test]
fn a_size_has_several_instances_any_due_dates_and_a_budget_by_its_operations() {
    let desk = Desk::new();
    let study = "sizes = [\"9x4x3\"]\ninstances-per-size = 3\nscenarios = [1, \"0.5/0.25\"]\n\
        methods = [\"ga\", \"sa\", \"ts\"]\nbudget = { evaluations-per-operation = 5 }";
    let text = report(&desk, study);
    assert!(text.contains("on the 6 instances") && text.contains("on 3 independent instances"));
    let runs = desk.runs("out");
    let named = |row: usize| [0, 2, 10].map(|column| runs[row][column].as_str());
    assert_eq!(
        [named(0), named(15)],
        [["9x4x3-s1", "1", "540"], ["9x4x3-T0.5-R0.25-3", "0.5/0.25", "540"]]
    );
    let generated = desk.ok("rpfs generate 9x4x3 --scenario 0.5/0.25");
    assert_eq!(desk.read("out/instances/9x4x3-T0.5-R0.25.json"), generated);
    // Nemenyi's 2.3437 for three methods, times the root of 3 * 4 / (6 * 3).
    assert!(text.contains("over 3 independent sets of times") && text.contains("(CD) of 1.91"));
    for (figure, part) in [
        ("critical-difference", ">CD<"),
        ("profile", "within that factor"),
        ("convergence-best-and-mean", "ts, mean"),
    ] {
        assert!(desk.read(&format!("out/figures/{figure}.svg")).contains(part));
    }
    desk.ok("rm -r out/instances && rpfs experiment report out");
    assert_eq!(desk.read("out/report.md"), text);
    desk.write(
        "mine.toml",
        study.replace("evaluations-per-operation = 5", "seconds-per-operation = 0.01"),
    );
    assert!(desk.ok("rpfs experiment run mine.toml --dry-run").contains("18 runs, about 19"));
}

#[test]
fn due_dates_lie_where_their_factors_say() {
    let desk = Desk::new();
    let dues = |scenario: &str| -> Vec<_> {
        let shop = desk.json(&format!("rpfs generate 200x3x2 --scenario {scenario}"));
        shop["jobs"].as_array().unwrap().iter().map(|it| it["due"].as_f64().unwrap()).collect()
    };
    let estimate = dues("0/0")[0];
    let shares: Vec<_> = dues("0.7/0.2").iter().map(|due| due / estimate).collect();
    assert!(shares.iter().all(|it| (0.1999..0.4001).contains(it)));
    assert!(shares.iter().any(|&it| it < 0.21) && shares.iter().any(|&it| it > 0.39));
    assert_eq!(dues("0.4/0.60"), dues("3"));
    desk.refused("rpfs generate 3x3x3 --scenario 0.3/x", &["T/R"]);
}

#[test]
fn best_known_values_give_deviations_and_can_change_without_new_runs() {
    let desk = Desk::new();
    // Due at 0, so Tmax is the sum of the times: 110, 45 and 7.
    for (name, time) in [("a", 110), ("b", 45), ("c", 7)] {
        desk.write(&format!("{name}.csv"), format!("job,due,Saw\nA,0,{}\nB,0,1", time - 1));
    }
    let study = "files = [\"?.csv\"]\nmethods = [\"edd\"]\nbudget = { evaluations = 5 }\n\
        best-known = \"known.csv\"";
    desk.write(
        "known.csv",
        "Instance;Objective;Best known\na;tmax;100\nb;tmax;62,5\nb;tmax;50\nc;makespan;1",
    );
    let text = report(&desk, study);
    assert!(
        text.contains("2 of the 3 instances have a best known value, and 1 of those were beaten")
    );
    assert!(text.contains("value of a, 100, is below the bound of 110"), "{text}");
    assert!(desk.read("out/tables/beaten.md").contains("| b | edd | 50 | 45 |"));
    // +10 % and -10 %.
    assert_eq!(desk.csv("out/summary.csv")[0][5], "0.000000");

    desk.write("known.csv", "file,tmax\nsets/a.csv,100\nb.csv,45\nc.csv,");
    let again = desk.run("rpfs experiment run mine.toml --out out");
    assert!(
        again.err.contains("no value for 1 of 3 instances, such as the tmax of c"),
        "{}",
        again.err
    );
    assert!(again.out.contains("5.00") && !desk.path("out/tables/beaten.md").exists());
    assert_eq!(std::fs::read_dir(desk.path("out/records")).unwrap().count(), 1);

    for (known, cause) in [
        ("instance,value\na,soon", "line 2: \"soon\""),
        ("instance,value\nz,1", "no value for 3 of 3"),
        ("instance,makespan\na,1", "\"tmax\""),
        ("instance,value\na,1,2", "line: 2"),
    ] {
        desk.write("known.csv", known);
        desk.refused("rpfs experiment run mine.toml --out out", &["known.csv", cause]);
    }
}

#[test]
fn a_design_reports_the_effects_that_follow_from_its_runs() {
    let desk = Desk::new();
    let study = r#"sizes = ["12x5x2"]
replications = 2
budget = { evaluations = 400 }
[[methods]]
method = "ts"
design = "orthogonal"
grid = { neighbourhood = ["swap", "insert", "adjacent"], tenure = [1, 4, 9], sample = [3, 9, 27] }
"#;
    let text = report(&desk, study);
    assert!(text.contains("orthogonal design of ts has 9 settings and 72 runs"), "{text}");
    let (mut adjacent, runs) = (0.0, desk.runs("out"));
    for instance in runs.chunks(18) {
        let value = |run: &Vec<String>| run[6].parse::<f64>().unwrap();
        let best = instance.iter().map(value).fold(f64::MAX, f64::min);
        let worst = instance.iter().map(value).fold(0.0, f64::max);
        let own = instance.iter().filter(|run| run[3].contains("=adjacent"));
        adjacent += own.map(|run| (value(run) - best) / (worst - best) / 24.0).sum::<f64>();
    }
    assert!(line(&text, "| neighbourhood | adjacent | ").starts_with(&format!("{adjacent:.4} |")));
    // 71, less 2 for each factor and 3 for the instances.
    assert!(line(&desk.read("out/tables/anova-ts.md"), "| residual | ").starts_with("62 |"));
    assert!(desk.read("out/figures/effects-ts.svg").contains(">adjacent<"));

    let text = report(&desk, &study.replace("orthogonal", "full"));
    assert!(line(&text, "| sample x tenure | ").starts_with("4 |") && text.contains("27 settings"));
    desk.ok("rm -r out && rpfs experiment run mine.toml --out out --shard 1/3");
    desk.ok("rpfs experiment report out");
    assert!(
        desk.read("out/report.md").contains("needs an instance on which all its runs are done")
    );
}
