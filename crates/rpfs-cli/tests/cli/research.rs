//! Chance, two objectives, and the way back from a solver.

use std::collections::HashMap;

use serde_json::json;

use crate::{Desk, project};

const CHANCE: &str = "--vary uniform:0.5 --breakdowns 30/8";

#[test]
fn solve_under_chance_reports_what_simulate_finds_of_its_plan() {
    let desk = Desk::new();
    let solved = desk.json(&format!(
        "rpfs solve example.json {CHANCE} --evaluations 500 --json -o plan.json -o plan.xlsx -o plan.html"
    ));
    assert_eq!((&solved["status"], &solved["samples"]), (&json!("feasible"), &json!(10_000)));
    assert!(desk.read("plan.html").contains("Chance of being late"));
    let order: Vec<_> =
        solved["order"].as_array().unwrap().iter().flat_map(|it| it.as_str()).collect();
    for from in ["plan.json", "plan.xlsx", &order.join(",")] {
        let found = desk.json(&format!("rpfs simulate example.json --from {from} {CHANCE} --json"));
        for key in ["value", "mean", "interval", "quantiles", "late_chance"] {
            assert_eq!(found[key], solved[key], "{from}: {key}");
        }
        assert!(found["interval"][0].as_f64() < found["mean"].as_f64());
        assert!(found["quantiles"]["0.5"].as_f64() < found["quantiles"]["0.95"].as_f64());
        assert!(found["late_chance"]["J4"].as_f64().unwrap() > 0.5);
    }
}

#[test]
fn simulate_keeps_the_sequences_and_the_past_of_any_plan() {
    let desk = Desk::new();
    desk.ok("rpfs generate 8x5x2 -o shop.json");
    let certain = "--objective total-completion --vary uniform:0 --samples 2 --json";
    for flags in ["--overtake", "--from J8,J7,J6,J5,J4,J3,J2,J1", "--from plan.json --now 200"] {
        let solved = desk.json(&format!(
            "rpfs solve shop.json {flags} --objective total-completion --evaluations 3000 --json -o plan.json"
        ));
        let found = desk.json(&format!("rpfs simulate shop.json --from plan.json {certain}"));
        assert_eq!(found["mean"].as_f64(), solved["value"].as_f64(), "{flags}");
    }
    let over =
        desk.json(&format!("rpfs simulate shop.json --from plan.json --now 99999 {CHANCE} --json"));
    assert_eq!(over["mean"].as_f64(), over["value"].as_f64());

    // Starting as early as it can, no plan of a plant ends later than it said.
    let tiny = std::fs::read_to_string(project("experiments/plants/tiny.json")).unwrap();
    let mut equal = 0;
    for number in 1..=serde_json::from_str::<Vec<serde_json::Value>>(&tiny).unwrap().len() {
        let plant =
            format!("'{}' --instance {number}", project("experiments/plants/tiny.json").display());
        desk.ok(&format!("rpfs solve {plant} --evaluations 200 -o plan.json"));
        let found = desk.json(&format!("rpfs simulate {plant} --from plan.json {certain}"));
        assert!(found["mean"].as_f64() <= found["value"].as_f64(), "{number}");
        equal += usize::from(found["mean"].as_f64() == found["value"].as_f64());
    }
    assert!(equal >= 35, "{equal}");
}

#[test]
fn mistakes_about_chance_and_fronts_are_named() {
    let desk = Desk::new();
    for (flags, cause) in [
        ("--vary normal:0.2", "uniform:0.2 or lognormal:0.2"),
        ("--vary uniform:1.5", "from 0 to 1"),
        ("--vary lognormal:nan", "from 0 to 10"),
        ("--breakdowns 500", "500/40"),
        ("--breakdowns 0/40", "from 0.001"),
        ("--breakdowns M22=500/40", "\"M2\""),
        ("--breakdowns 0.001/1", "failures"),
        ("--vary uniform:0.2 --samples 1", "from 2"),
    ] {
        desk.refused(&format!("rpfs simulate example.json --from J1,J2 {flags}"), &[cause]);
        desk.refused(&format!("rpfs solve example.json {flags}"), &[cause]);
    }
    for (flags, cause) in [
        ("--samples 100", "nothing is left to chance"),
        ("--vary uniform:0.2 --method bb", "needs fixed times"),
        ("--vary uniform:0.2 --then makespan", "no ties"),
        ("--vary uniform:0.2 --overtake", "simulate"),
        ("--front makespan", "two objectives"),
        ("--front tmax,tmax", "twice"),
        ("--front tmax,makespan --method ga", "auto"),
        ("--front tmax,makespan --vary uniform:0.2", "varying times"),
        ("--front tmax,makespan --objective tmax", "--objective"),
        ("--front tmax,makespan --overtake", "--overtake"),
    ] {
        desk.refused(&format!("rpfs solve example.json {flags}"), &[cause]);
    }
    desk.refused("rpfs simulate example.json --vary uniform:0.2", &["--from"]);
}

#[test]
fn a_front_has_a_plot_and_a_plan_for_each_point() {
    let desk = Desk::new();
    desk.ok("rpfs generate 8x5x2 -o shop.json");
    let line = "rpfs solve shop.json --front makespan,total-tardiness --json \
        -o f.json -o f.csv -o f.xlsx -o f.svg -o f.html";
    // The second run replaces the files of the first.
    desk.ok(line);
    let found = desk.json(line);
    let points = found["front"].as_array().unwrap();
    assert!(found["status"] == "optimal" && points.len() > 2);
    assert_eq!(desk.read("f.svg").matches("<circle").count(), points.len());
    assert_eq!(desk.csv("f.csv").len(), points.len());
    for (point, number) in points.iter().zip(1..) {
        for (objective, value, format) in [("makespan", 0, "json"), ("total-tardiness", 1, "xlsx")]
        {
            let line = format!(
                "rpfs verify shop.json --plan f-{number}.{format} --objective {objective} --json"
            );
            assert_eq!(desk.json(&line)["value"], point["values"][value]);
        }
        assert!(desk.read("f.html").contains(&format!(">f-{number}.html</a>")));
    }
    desk.ok("cp shop.json g-1.json");
    assert_eq!(desk.run("rpfs solve g-1.json --front makespan,tmax -o g.json").status, 2);
    assert_eq!(desk.read("g-1.json"), desk.read("shop.json"));
}

#[test]
fn the_solutions_of_five_solvers_are_verified_and_drawn() {
    let desk = Desk::new();
    let files = std::fs::read_dir(project("crates/rpfs-cli/tests/solutions")).unwrap();
    let files: Vec<_> = files.map(|it| it.unwrap().path()).collect();
    assert!(files.len() >= 6);
    for file in files {
        std::fs::copy(&file, desk.path("model.sol")).unwrap();
        let verdict =
            desk.json("rpfs verify example.json --plan model.sol --json -o a.svg -o a.json");
        assert_eq!(verdict["value"], 6, "{file:?}");
        assert!(desk.read("a.svg").contains("Tmax 6"));
        desk.ok("rpfs verify example.json --plan a.json && rm a.svg");
    }

    let gurobi =
        std::fs::read_to_string(project("crates/rpfs-cli/tests/solutions/gurobi.sol")).unwrap();
    desk.write("early.sol", gurobi.replace("\nh_2_1_2 10\n", "\nh_2_1_2 3\n"));
    let ended = desk.run("rpfs verify example.json --plan early.sol -o a.svg");
    assert!(
        ended.status == 3 && ended.out.contains("\"J1\", level 1") && !desk.path("a.svg").exists()
    );
    for (from, to, cause) in [
        ("x_1_2 1", "x_1_2 0.5", "x_1_2 is 0.5"),
        ("x_1_1 0", "x_1_1 1", "is taken"),
        ("x_1_2 1", "x_1_2 0", "position 2"),
        ("x_1_1 0", "x_5_1 0", "no x_5_1"),
        ("x_", "y", "position 1"),
        ("_", "", "no solution"),
    ] {
        desk.write("bad.sol", gurobi.replace(from, to));
        desk.refused("rpfs verify example.json --plan bad.sol", &["bad.sol", cause]);
    }
}

#[test]
fn glpsol_and_cbc_come_back_with_the_optimum() {
    let desk = Desk::new();
    desk.ok("rpfs generate 4x3x2 --with release,weight,transport,setups -o full.json");
    // These times have more digits than GLPK prints.
    let jobs = [[1234.567, 7654.321], [3456.789, 999.999], [2222.222, 4321.001]];
    let jobs = jobs.map(|it| json!({"due": 60_000, "release": 55_555.5, "times": [it, it]}));
    desk.write("fine.json", json!({"jobs": jobs}).to_string());
    for file in ["full.json", "fine.json"] {
        for goal in ["tmax", "weighted-tardiness", "total-completion --then late-jobs"] {
            let optimum =
                &desk.json(&format!("rpfs solve {file} --objective {goal} --json"))["value"];
            desk.ok(&format!(
                "rpfs export {file} --objective {goal} -o m.lp && rpfs export {file} --objective {goal} -o m.mps \
                 && glpsol --lp m.lp -o 1.sol -w 2.sol && glpsol --freemps m.mps -w 3.sol \
                 && cbc m.lp solve solution 4.txt"
            ));
            for plan in ["1.sol", "2.sol", "3.sol", "4.txt"] {
                let objective = goal.split(' ').next().unwrap();
                let line =
                    format!("rpfs verify {file} --plan {plan} --objective {objective} --json");
                assert_eq!(&desk.json(&line)["value"], optimum, "{line}");
            }
        }
    }
}

#[test]
fn a_study_judges_all_runs_in_the_same_futures() {
    let desk = Desk::new();
    let study = |more: &str| {
        let keys =
            "files = ['example.json']\nmethods = ['ga', 'ts', 'edd', 'bb']\nreplications = 2";
        desk.write("s.toml", format!("{keys}\nbudget = {{ evaluations = 400 }}\n{more}"));
    };
    study("vary = 'uniform:0.5'\nbreakdowns = ['30/8']\nsamples = 500");
    desk.ok("rpfs experiment run s.toml --out out");
    let mut reader = csv::Reader::from_path(desk.path("out/runs.csv")).unwrap();
    let runs: Vec<HashMap<String, String>> = reader.deserialize().map(Result::unwrap).collect();
    let values = |method: &str| -> Vec<f64> {
        runs.iter()
            .filter(|it| it["method"] == method)
            .map(|it| it["value"].parse().unwrap())
            .collect()
    };
    let order = "--from J4,J1,J2,J3";
    let expected = desk.json(&format!("rpfs simulate example.json {order} {CHANCE} --json"));
    let edd = values("edd");
    assert!(
        edd[0] != expected["mean"]
            && (edd[0] / expected["mean"].as_f64().unwrap() - 1.0).abs() < 0.2
    );
    assert_eq!(edd[0], edd[1]);
    assert!(runs.len() == 8 && runs.iter().all(|it| it["status"] == "feasible"));
    assert!(values("bb")[0] > 20.0);

    for (more, cause) in [
        ("vary = 'uniform'", "uniform:0.2"),
        ("breakdowns = ['Saw=30/8']", "\"Saw\""),
        ("samples = 500", "nothing is left to chance"),
        ("vary = 'uniform:0.1'\nreference = 'mip'", "a reference needs fixed times"),
    ] {
        study(more);
        desk.refused("rpfs experiment run s.toml --out other", &["s.toml", cause]);
    }
}
