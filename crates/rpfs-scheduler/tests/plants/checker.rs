use rpfs_core::{Objective, Rule};
use rpfs_plant::{Row, verify};
use serde_json::{Value, json};

use crate::{build, example};

/// The best schedule of the example, as `job step machine operator start end`.
const BEST: &str = "B 1 Booth_1 Painter 7 10, A 2 Oven - 10 15, B 2 Oven - 10 15, B 3 - - 15 21";

fn rows(text: &str) -> Vec<Row> {
    let row = |line: &str| {
        let cells: Vec<_> = line.split(' ').collect();
        let [machine, operator] =
            [2, 3].map(|at| (cells[at] != "-").then(|| cells[at].replace('_', " ")));
        let [start, end] = [4, 5].map(|at| cells[at].parse().unwrap());
        Row { job: cells[0].into(), step: cells[1].parse().unwrap(), machine, operator, start, end }
    };
    text.split(", ").map(row).collect()
}

fn broken(stated: &Value, schedule: &str) -> Vec<Rule> {
    let plant = build(stated).unwrap();
    verify(&plant, &rows(schedule)).err().into_iter().flatten().map(|it| it.rule).collect()
}

#[test]
fn a_missed_limit_is_an_overrun_and_no_fault() {
    let plant = build(&example()).unwrap();
    for (schedule, overrun, value) in
        [(BEST.into(), 0, 1), (BEST.replace("10 15", "13 18").replace("15 21", "18 24"), 2, 4)]
    {
        let timetable = verify(&plant, &rows(&schedule)).unwrap();
        assert_eq!(
            (timetable.overrun(), timetable.value(Objective::Tmax)),
            (overrun.into(), value.into())
        );
    }
}

#[test]
fn each_change_to_the_schedule_breaks_its_rule() {
    use Rule::*;
    for (old, new, rules) in [
        ("15 21", "14 20", &[Route][..]),
        ("15 21", "15 22", &[WorkingTime]),
        ("7 10", "6.5 9.5", &[Setups]),
        ("7 10", "4 7", &[Machines, Operators]),
        ("Booth_1 Painter 7 10", "Booth_2 Painter 6 10", &[WorkingTime]),
        ("Painter", "-", &[Operators]),
        ("A 2 Oven - 10 15", "A 2 Oven - 7 12", &[Machines, WorkingTime]),
        ("A 2 Oven -", "A 2 Oven Painter", &[Operators, Ovens]),
        ("B 3 - -", "B 3 Oven -", &[Operations]),
        ("B 3", "B 4", &[Operations; 2]),
    ] {
        assert_eq!(broken(&example(), &BEST.replace(old, new)), rules, "{new}");
    }
}

#[test]
fn each_change_to_the_plant_breaks_its_rule() {
    use Rule::*;
    for (object, key, value, rules) in [
        ("/machines/2", "capacity", json!(2), &[Ovens][..]),
        ("/jobs/1/route/1", "family", json!("Dry"), &[Ovens]),
        ("/jobs/1", "release", json!(8), &[Route]),
        ("/jobs/1", "after", json!(["A"]), &[Route]),
        ("/jobs/1/route/2", "fixed", json!(16), &[Route]),
        ("/jobs/1/route/0", "wait", json!(1), &[Route]),
        ("/operators/0", "down", json!([[8, 9]]), &[WorkingTime]),
        ("/machines/0", "down", json!([[5, 6]]), &[Setups]),
    ] {
        let mut stated = example();
        stated.pointer_mut(object).unwrap()[key] = value;
        assert_eq!(broken(&stated, BEST), rules, "{object} {key}");
    }
    let mut stated = example();
    stated["machines"][2]["down"] = json!([[11, 12]]);
    let paused = BEST.replace("10 15", "10 16").replace("15 21", "16 22");
    assert_eq!(broken(&stated, &paused), [WorkingTime]);
    stated["jobs"][0]["route"][1]["pause"] = json!(true);
    assert_eq!(broken(&stated, &paused), []);
}

#[test]
fn a_name_is_found_without_the_spaces_at_its_ends() {
    let mut stated = example();
    stated["jobs"][1]["name"] = json!(" B ");
    assert_eq!(broken(&stated, BEST), []);
}
