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
