use rpfs_core::{Decimal, Objective, RunSettings, Status, Stop};
use rpfs_plant::verify;
use rpfs_scheduler::{Method, solve};
use serde_json::{Value, json};

use crate::{build, random, searched};

#[test]
fn the_tiny_plants_reach_their_proved_optima() {
    let plants: Vec<Value> =
        serde_json::from_str(include_str!("../../../../experiments/plants/tiny.json")).unwrap();
    let optima: Vec<_> =
        include_str!("../../../../experiments/plants/tiny-optima.csv").lines().skip(1).collect();
    assert_eq!((plants.len(), optima.len()), (40, 40));
    for (stated, line) in plants.iter().zip(optima) {
        let (plant, objective) = (build(stated).unwrap(), line.split(',').nth(1).unwrap());
        let it = searched(&plant, objective.parse().unwrap(), 30_000);
        assert_eq!(format!("{},{objective},{},{}", plant.name(), it.overrun, it.value), line);
        assert!(it.bound <= it.value, "{line}");
    }
}

/// `solve` itself places its best list again from the start, and fails if the score differs from the
/// one that the search found, or lies below the bound.
#[test]
fn the_schedules_of_random_plants_pass_the_checker_by_their_rows() {
    for seed in 0..3000 {
        let plant = build(&random::plant(seed, 2 + seed as usize % 7)).unwrap();
        let objective = Objective::ALL[seed as usize % Objective::ALL.len()];
        let it = searched(&plant, objective, [1, 200, 1500][(seed / 6) as usize % 3]);
        let rows: Vec<_> = it.timetable.operations().map(|it| it.row).collect();
        let timetable =
            verify(&plant, &rows).unwrap_or_else(|faults| panic!("seed {seed}: {faults:?}"));
        assert_eq!(
            (timetable.value(objective), timetable.overrun()),
            (it.value, it.overrun),
            "seed {seed}"
        );
    }
}

/// A long search of so small a plant comes at least close to the optimum.
#[test]
fn no_search_gets_below_the_bound_and_it_is_often_met() {
    let mut proved = 0;
    for seed in 0..600 {
        let plant = build(&random::plant(seed, 3)).unwrap();
        let it = searched(&plant, [Objective::Tmax, Objective::Makespan][seed as usize % 2], 3000);
        assert!(it.bound <= it.value, "seed {seed}");
        proved += usize::from(it.status == Status::Optimal);
    }
    assert!(proved > 100, "{proved}");
}

#[test]
fn the_bound_counts_ovens_by_their_room_and_operators_in_their_shifts() {
    let jobs = |step: Value| vec![json!({"route": [step]}); 6];
    let ovens =
        json!({"machines": [{"name": "O", "capacity": 2}], "jobs": jobs(json!({"on": {"O": 5}}))});
    let manned = json!({"machines": [{"name": "A"}, {"name": "B"}], "jobs": jobs(json!({"on": {"A": 3, "B": 3}, "skill": "x"})),
        "operators": [{"name": "P", "skills": ["x"], "shift": "Day"}], "shifts": {"Day": {"period": 24, "open": [[8, 16]]}}});
    for (stated, optimum) in [(ovens, 15), (manned, 58)] {
        let plant = build(&stated).unwrap();
        let it = searched(&plant, Objective::Makespan, 1000);
        assert_eq!((it.value, it.stop), (optimum.into(), Stop::Proved));
    }
}

#[test]
fn the_step_before_a_limit_is_put_off_only_as_far_as_it_must_be() {
    let job = json!({"route": [{"on": {"Wash": 2}}, {"on": {"Bake": 10}, "within": 3}]});
    let plant =
        build(&json!({"machines": [{"name": "Wash"}, {"name": "Bake"}], "jobs": [job, job]}))
            .unwrap();
    let it = searched(&plant, Objective::Makespan, 1000);
    let washes =
        it.timetable.operations().filter(|it| it.row.step == 1).map(|it| it.row.start.to_f64());
    let washes: Vec<_> = washes.collect();
    assert_eq!((it.overrun, it.value, washes[0]), (0.into(), 22.into(), 0.0));
    assert!((7.0..10.0).contains(&washes[1]), "{washes:?}");
}

#[test]
fn ties_in_tmax_are_broken_by_weighted_tardiness_and_the_run_then_ends() {
    let job = |name, weight| json!({"name": name, "due": 0, "weight": weight, "route": [{"on": {"M": 4}}]});
    let plant = build(
        &json!({"machines": [{"name": "M"}], "jobs": [job("A", 1), job("B", 2), job("C", 9)]}),
    )
    .unwrap();
    let it = searched(&plant, Objective::Tmax, u64::MAX);
    let order: Vec<_> = it.timetable.jobs().iter().map(|it| it.name).collect();
    assert_eq!((order, it.stop), (vec!["C", "B", "A"], Stop::Proved));
}

#[test]
fn a_stall_and_a_target_end_the_run() {
    let plant = build(&random::plant(1, 12)).unwrap();
    let mut settings = RunSettings::new(Objective::TotalCompletion);
    settings.budget.stall = Some(500);
    let it = solve(&plant, Method::Search(None), &settings).unwrap();
    assert_eq!(
        (it.stop, it.evaluations),
        (Stop::Stalled, it.trace.last().unwrap().evaluations + 500)
    );
    assert!(
        it.trace.windows(2).all(|it| (it[1].overrun, it[1].value) < (it[0].overrun, it[0].value))
    );

    let plant = build(&crate::plain::job_shop(1, 8, 5, 1)).unwrap();
    let first = searched(&plant, Objective::TotalCompletion, 1).value;
    (settings.budget.stall, settings.budget.target) =
        (Some(1 << 40), Some(Decimal::new(first.floor_units(0) - 1, 0)));
    let it = solve(&plant, Method::Search(None), &settings).unwrap();
    assert!(it.stop == Stop::Target && it.value < first);
}

#[test]
fn a_counted_run_depends_on_its_seed_alone() {
    let plant = build(&random::plant(1, 12)).unwrap();
    let rows = |seed, threads| {
        let mut settings =
            RunSettings { seed, threads, ..RunSettings::new(Objective::TotalCompletion) };
        settings.budget.evaluations = Some(3000);
        let it = solve(&plant, Method::Search(None), &settings).unwrap();
        assert_eq!((it.evaluations, it.stop), (3000, Stop::EvaluationLimit));
        it.timetable.operations().map(|it| it.row).collect::<Vec<_>>()
    };
    assert_eq!(rows(1, 1), rows(1, 4));
    assert_ne!(rows(1, 1), rows(2, 1));
}

#[test]
fn a_step_is_held_back_to_share_an_oven() {
    let job = |release, time| json!({"release": release, "route": [{"on": {"Oven": time}}]});
    let oven = json!([{"name": "Oven", "capacity": 2}]);
    let plant =
        build(&json!({"version": 3, "machines": oven, "jobs": [job(0, 8), job(1, 10)]})).unwrap();
    let it = searched(&plant, Objective::Makespan, 5000);
    let spans: Vec<_> = it.timetable.operations().map(|it| (it.row.start, it.row.end)).collect();
    assert_eq!(spans, [(1.into(), 11.into()); 2]);
}

#[test]
fn the_load_of_a_station_proves_an_optimum_and_ends_the_run() {
    let job = json!({"route": [{"time": 1}, {"on": {"A": 2.5, "B": 2.5}, "wait": 3}]});
    let plant =
        json!({"version": 3, "machines": [{"name": "A"}, {"name": "B"}], "jobs": vec![job; 4]});
    let plant = build(&plant).unwrap();
    let it = searched(&plant, Objective::Makespan, u64::MAX);
    assert_eq!((it.value, it.status, it.stop), (9.into(), Status::Optimal, Stop::Proved));
}

#[test]
fn a_limit_that_no_day_can_keep_is_overrun_on_the_first() {
    let route = json!([{"on": {"M": 8}, "pause": false}, {"on": {"M": 2}, "within": 4}]);
    let plant = json!({"shifts": {"Day": {"period": 24, "open": [[8, 16]]}},
        "machines": [{"name": "M", "shift": "Day"}], "jobs": [{"route": route}]});
    let plant = build(&plant).unwrap();
    for evaluations in [1, 600] {
        let it = searched(&plant, Objective::Makespan, evaluations);
        assert_eq!((it.overrun, it.value), (12.into(), 34.into()));
    }
}

#[test]
fn putting_a_step_off_does_not_move_an_oven_that_waits_for_its_job() {
    let first = json!([{"on": {"M": 2}}, {"on": {"M": 0}, "wait": 1, "within": 0.5},
        {"on": {"M": 0.5}, "family": "a", "within": 0}]);
    let second = json!([{"time": 1}, {"on": {"M": 2.5}, "family": "a", "within": 0}]);
    let plant = json!({"machines": [{"name": "M", "capacity": 1}], "jobs": [{"route": first}, {"route": second}]});
    let plant = build(&plant).unwrap();
    for evaluations in [20, 100, 600] {
        // The wait of 1 is longer than the limit after it.
        assert!(searched(&plant, Objective::Makespan, evaluations).overrun >= 1.into());
    }
}
