//! Plants without features, which the tabu search and the search for hybrid flow shops take.

use rand::RngExt;
use rpfs_core::{Objective, stream};
use serde_json::{Value, json};

use crate::{build, searched};

fn plant(machines: usize, jobs: Vec<Value>) -> Value {
    json!({"machines": Value::from_iter((0..machines).map(|it| json!({"name": it}))), "jobs": jobs})
}

/// Routes return to machines, and have times of 0, waits and work outside.
pub(crate) fn job_shop(seed: u64, jobs: usize, steps: usize, choices: usize) -> Value {
    let random = &mut stream(seed, "job shop");
    let job = |_| {
        let step = |_| {
            let (first, wait) = (random.random_range(0..4), random.random_range(0..6) / 4);
            let on = (first..first + random.random_range(1..=choices))
                .map(|it| ((it % 4).to_string(), random.random_range(0..9)));
            let on = Value::from_iter(on);
            if random.random_ratio(1, 12) {
                json!({"time": 3})
            } else {
                json!({"on": on, "wait": wait})
            }
        };
        let route: Value = (0..steps).map(step).collect();
        let due = random.random_ratio(5, 6).then(|| random.random_range(0..20));
        json!({"route": route, "release": random.random_range(0..5), "due": due})
    };
    plant(4, (0..jobs).map(job).collect())
}

fn hybrid_flow_shop(seed: u64, jobs: usize) -> Value {
    let random = &mut stream(seed, "hybrid");
    let job = |_| {
        let step = |machines: std::ops::Range<usize>| {
            let time = random.random_range(0..9);
            json!({"on": Value::from_iter(machines.map(|it| (it.to_string(), time))), "wait": random.random_range(0..3)})
        };
        let route = [0..2, 2..3, 3..7].map(step);
        json!({"route": route, "release": random.random_range(0..5), "due": random.random_range(0..20)})
    };
    plant(7, (0..jobs).map(job).collect())
}

/// A deadline that cannot be missed changes no schedule, and leaves the plant to the general search.
fn in_general(mut stated: Value) -> Value {
    stated["jobs"][0]["deadline"] = json!(100_000);
    stated
}

/// `solve` fails if a schedule does not pass the checker, or has another score than the search thought.
#[test]
fn the_special_searches_do_as_well_as_the_general_one() {
    let (mut special, mut general) = (0.0, 0.0);
    for seed in 0..450 {
        let stated = match seed % 3 {
            0 => job_shop(seed, 4, 4, 1),
            1 => job_shop(seed, 5, 4, 3),
            _ => hybrid_flow_shop(seed, 7),
        };
        let objective = [Objective::Tmax, Objective::Makespan][seed as usize % 2];
        let value = |stated| searched(&build(&stated).unwrap(), objective, 3000).value.to_f64();
        (special, general) = (special + value(stated.clone()), general + value(in_general(stated)));
    }
    assert!(special <= 1.003 * general, "{special} {general}");
}

#[test]
fn a_large_one_is_improved_window_by_window() {
    for choices in [1, 2] {
        let mut stated = job_shop(7, 5, 500, choices);
        stated["jobs"][0]["due"] = json!(0);
        let plant = build(&stated).unwrap();
        let [first, later] = [1, 5000]
            .map(|evaluations| searched(&plant, Objective::Makespan, evaluations).value.to_f64());
        assert!(later < 0.97 * first, "{first} {later}");
    }
}
