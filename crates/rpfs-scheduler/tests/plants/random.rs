//! Random plants with every feature.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rpfs_core::{Calendar, InstanceError, Random, stream};
use rpfs_plant::Plant;
use serde_json::{Value, json};

const MACHINES: [&str; 4] = ["A1", "A2", "B", "Oven"];
const FAMILIES: [&str; 2] = ["red", "white"];
const NOW: i64 = 3;

pub(crate) fn build(stated: &Value) -> Result<Plant, String> {
    let statement = serde_json::from_value(stated.clone()).map_err(|it| it.to_string())?;
    let built = Plant::new(statement, ("plant", Calendar::default()), Ok::<_, InstanceError>);
    built.map_err(|it| it.to_string())
}

/// Sets a key in one case out of `cases`.
fn maybe(random: &mut Random, cases: u32, object: &mut Value, key: &str, value: Value) {
    if random.random_ratio(1, cases) {
        object[key] = value;
    }
}

/// Every shift is open from 4 to 10, so that any step can be done.
fn with_hours(random: &mut Random, mut object: Value) -> Value {
    let [from, length] = [random.random_range(-5..40), random.random_range(0..12)];
    let shift = json!(["Day", "Long"].choose(random));
    maybe(random, 2, &mut object, "shift", shift);
    maybe(random, 3, &mut object, "down", json!([[from, from + length, "a reason"]]));
    maybe(random, 3, &mut object, "overtime", json!([[from + 5, from + 9]]));
    object
}

fn step(random: &mut Random, is_first: bool) -> Value {
    let count = random.random_range(1..=2);
    let machines: Vec<_> = MACHINES.sample(random, count).collect();
    let on: Value = machines.into_iter().map(|it| (*it, random.random_range(0..=6))).collect();
    let mut step = if random.random_ratio(1, 8) { json!({"time": 4}) } else { json!({"on": on}) };
    let (family, skill) = (json!(FAMILIES.choose(random)), json!(["x", "y"].choose(random)));
    step["family"] = if random.random_ratio(1, 6) { Value::Null } else { family };
    let [wait, within, fixed] = [5, 8, 30].map(|most| json!(random.random_range(0..most)));
    for (cases, key, value) in
        [(3, "skill", skill), (4, "wait", wait), (12, "fixed", fixed), (4, "pause", json!(false))]
    {
        maybe(random, cases, &mut step, key, value);
    }
    if is_first {
        let [machine, left] = [json!(MACHINES.choose(random)), json!(random.random_range(0..6))];
        maybe(
            random,
            8,
            &mut step,
            "actual",
            json!({"machine": machine, "operator": "P", "start": 1, "left": left}),
        );
        maybe(random, 8, &mut step, "actual", json!({"machine": machine, "end": -2}));
    } else {
        maybe(random, 3, &mut step, "within", within);
    }
    step
}

pub(crate) fn plant(seed: u64, jobs: usize) -> Value {
    let random = &mut stream(seed, "plant");
    let machine = |name: &&str| {
        let it = json!({"name": name, "station": &name[..1], "capacity": (*name == "Oven").then_some(3)});
        if seed.is_multiple_of(3) { it } else { with_hours(random, it) }
    };
    let machines: Value = MACHINES.iter().map(machine).collect();
    let operators =
        [json!({"name": "P", "skills": ["x", "y"]}), json!({"name": "Q", "skills": ["x"]})];
    let operators: Value = operators.into_iter().map(|it| with_hours(random, it)).collect();
    let pairs = [["A", "O"], ["B", "O"]][usize::from(seed.is_multiple_of(6))]
        .into_iter()
        .flat_map(|at| [(0, 1), (1, 0), (1, 1)].map(|(from, to)| (at, from, to)));
    let setup = |(at, from, to): (&str, usize, usize)| json!({"station": at, "from": FAMILIES[from], "to": FAMILIES[to], "time": random.random_range(0..4)});
    let setups: Value = pairs.map(setup).collect();
    let job = |number: usize| {
        let route: Value =
            (0..random.random_range(1..=4)).map(|at| step(random, at == 0)).collect();
        let [due, release, size, weight] =
            [40, 10, 3, 5].map(|most| json!(random.random_range(0..most)));
        let mut job =
            json!({"due": due, "release": release, "size": size, "weight": weight, "route": route});
        maybe(random, 5, &mut job, "deadline", json!(30));
        maybe(
            random,
            4,
            &mut job,
            "after",
            (1..=number).map(|it| format!("J{it}")).rev().take(2).collect(),
        );
        job
    };
    let jobs: Value = (0..jobs).map(job).collect();
    json!({"version": 3, "now": NOW, "down": [[50, 53]], "machines": machines, "operators": operators,
        "shifts": {"Day": {"period": 24, "open": [[2, 10], [12, 20]]}, "Long": {"period": 12, "open": [[0, 1], [4, 12]]}},
        "setups": setups, "jobs": jobs})
}
