//! Chance, against closed forms and against a naive simulation.

use Factor::{Lognormal, Uniform};
use rpfs::files::{Problem, Reader};
use rpfs::{
    Feature, Generator, Instance, Job, Objective, Options, Plan, Scenario, Schedule, Simd,
    Simulation, Status, plant,
};
use rpfs_core::stream;
use serde_json::{Value, json};

use crate::naive::{Factor, Naive};
use crate::options;

fn under(vary: &str, breakdowns: &[&str]) -> Options {
    let options =
        breakdowns.iter().fold(Options::new(), |all, it| all.breakdowns(it.parse().unwrap()));
    options.vary(vary.parse().unwrap())
}

fn as_listed(instance: &Instance) -> Schedule<'_> {
    Schedule::new(instance, &Plan::default().order_for(instance))
}

fn on_one_machine(times: &[i64], due: i64, options: &Options) -> Simulation {
    let jobs = times.iter().map(|&time| Job::new([[time]]).due(due));
    let instance = jobs.fold(Instance::builder("one"), |all, job| all.job(job)).build().unwrap();
    rpfs::simulate(as_listed(&instance).timetable(), options).unwrap()
}

fn generated(size: &str, features: &[Feature], seed: u64) -> Instance {
    let generator = Generator::new(size.parse().unwrap(), seed);
    features.iter().fold(generator, |all, &it| all.with(it)).instance(Scenario::ALL[0]).unwrap()
}

fn standard_error(it: &Simulation) -> f64 {
    (it.interval.1 - it.mean) / 1.96
}

#[track_caller]
fn assert_mean(found: &Simulation, expected: f64) {
    assert!((found.mean - expected).abs() <= 4.0 * standard_error(found), "{expected} {found:?}");
}

#[track_caller]
fn assert_late(found: &Simulation, job: usize, expected: f64) {
    let error = (expected * (1.0 - expected) / found.samples as f64).sqrt();
    assert!((found.late_chance[job].1 - expected).abs() <= 4.0 * error, "{expected} {found:?}");
}

#[test]
fn one_machine_has_the_closed_forms() {
    let many = |vary, breakdowns| under(vary, breakdowns).samples(400_000);
    // From 80 to 120 and due at 110: late in a quarter, and then by 5 on average.
    let found = on_one_machine(&[100], 110, &many("uniform:0.2", &[]));
    assert_mean(&found, 1.25);
    assert_late(&found, 0, 0.25);
    for &(share, value) in &found.quantiles {
        assert!((value - (40.0 * share - 30.0).max(0.0)).abs() < 0.1, "{share}");
    }
    // A lognormal factor of deviation 0.5 is above 1 with the chance Φ(-σ / 2), where σ² = ln 1.25.
    let found = on_one_machine(&[100], 100, &many("lognormal:0.5", &[]));
    assert_late(&found, 0, 0.406_642);
    assert_mean(&found, 100.0 * (1.0 - 2.0 * 0.406_642));
    // Any failure makes it late.
    assert_late(
        &on_one_machine(&[100], 100, &many("uniform:0", &["200/9"])),
        0,
        1.0 - (-0.5_f64).exp(),
    );

    // The work w has the variance v. With r / f of repair to a unit of it, the makespan has the mean
    // w (1 + r / f) and the variance v (1 + r / f)² + 2 w r² / f.
    let times: [i64; 6] = [30, 50, 120, 70, 10, 20];
    let (work, squares) = (300.0, times.iter().map(|it| (it * it) as f64).sum::<f64>());
    for (vary, variance) in [("uniform:0", 0.0), ("uniform:0.6", 0.12), ("lognormal:0.3", 0.09)] {
        for (between, repair) in [(1e9, 0.0), (500.0, 40.0), (60.0, 10.0), (2.0, 0.5)] {
            let options = under(vary, &[&format!("{between}/{repair}")]).samples(200_000);
            let (found, slowed) = (on_one_machine(&times, 0, &options), 1.0 + repair / between);
            assert_mean(&found, work * slowed);
            let expected =
                variance * squares * slowed * slowed + 2.0 * work * repair * repair / between;
            let measured = standard_error(&found).powi(2) * found.samples as f64;
            assert!((measured - expected).abs() <= 0.03 * expected, "{vary} {between}: {measured}");
        }
    }
}

#[test]
fn the_interval_holds_the_true_mean_in_95_percent_of_seeds() {
    for (samples, breakdowns, truth) in [(500, "300/80", 380.0), (10, "300/0", 300.0)] {
        let holds = |&seed: &u64| {
            let options =
                under("uniform:0.5", &[breakdowns]).samples(samples).seed(seed).threads(1);
            let (low, high) = on_one_machine(&[30, 50, 120, 70, 10, 20], 0, &options).interval;
            (low..=high).contains(&truth)
        };
        // The count has a standard deviation of 10.
        let count = (0..2000).filter(holds).count();
        assert!((1865..=1935).contains(&count), "{count} of 2000 with {samples} samples");
    }
}

#[test]
fn shops_agree_with_the_naive_simulation() {
    let all = [Feature::ALL, Feature::SHOP].concat();
    let cases = [
        ("20x15x8", &[][..], Uniform(0.5), Some((300.0, 80.0))),
        ("8x4x3", Feature::ALL, Lognormal(0.4), None),
        ("8x4x3", Feature::SHOP, Uniform(0.9), Some((40.0, 30.0))),
        ("10x5x2", &all[..], Lognormal(0.2), Some((500.0, 40.0))),
    ];
    for (size, features, factor, breakdowns) in cases {
        let instance = generated(size, features, 3);
        let schedule = as_listed(&instance);
        let vary = format!("{factor:?}").replace('(', ":").replace(')', "");
        let means = breakdowns.map_or("1/0".into(), |(work, repair)| format!("{work}/{repair}"));
        let found = rpfs::simulate(schedule.timetable(), &under(&vary, &[&means])).unwrap();

        let (naive, random) = (Naive::new(schedule.timetable()), &mut stream(1, "naive"));
        let futures: Vec<_> =
            (0..10_000).map(|_| naive.future(factor, breakdowns, random)).collect();
        let mut values: Vec<_> = futures.iter().map(|it| naive.tmax(it)).collect();
        values.sort_by(f64::total_cmp);
        let mean = values.iter().sum::<f64>() / 1e4;
        assert!(
            (found.mean - mean).abs() < 5.5 * standard_error(&found),
            "{size}: {mean} {found:?}"
        );
        for &(share, value) in &found.quantiles {
            let rank = |value| values.partition_point(|&it| it < value) as f64 / 1e4;
            assert!(
                (rank(value - 1e-6) - 0.03..rank(value + 1e-6) + 0.03).contains(&share),
                "{size}"
            );
        }
        for (job, (name, chance)) in found.late_chance.iter().enumerate() {
            let late = futures.iter().filter(|it| it[job] > instance.due(job).unwrap() as f64);
            assert!((chance - late.count() as f64 / 1e4).abs() < 0.03, "{size}: {name}");
        }
    }
}

#[test]
fn no_result_depends_on_the_vectors_or_the_threads() {
    let instance = generated("7x4x2", &[Feature::ALL, Feature::SHOP].concat(), 1);
    let options = under("lognormal:0.3", &["90/20"]).samples(1001);
    let found =
        |options: Options| rpfs::simulate(as_listed(&instance).timetable(), &options).unwrap();
    let expected = found(options.clone().threads(1));
    assert_eq!(expected.samples, 1001);
    for simd in Simd::available() {
        assert_eq!(found(options.clone().simd(simd).threads(3)), expected, "{simd}");
    }
    assert_ne!(found(options.seed(2)).mean, expected.mean);
}

/// The makespan of the plant's best plan, under chance.
fn in_plant(mut stated: Value, options: Options) -> Simulation {
    stated["version"] = 3.into();
    let read = Reader::new().read_problem_bytes([("p.json".into(), stated.to_string().into())]);
    let Problem::Plant(reading) = read.unwrap() else { unreachable!() };
    let options = options.objective(Objective::Makespan).samples(100_000);
    let asked = Options::new().objective(Objective::Makespan).evaluations(500);
    plant::simulate(&plant::solve(reading.plant(), &asked).unwrap().timetable, &options).unwrap()
}

#[test]
fn plants_have_the_closed_forms() {
    let job = |route: Value| json!({"route": route});
    let machines = json!([{"name": "A", "station": "Saws"}, {"name": "B", "station": "Saws"},
        {"name": "Oven", "capacity": 2}]);
    let plant = |jobs: Value| json!({"machines": machines, "jobs": jobs});
    let varied = || under("uniform:0.5", &[]);
    // The later of two draws from 6 to 18 is 14 on average. The oven's run has one draw for both.
    let [a, b] =
        ["A", "B"].map(|it| job(json!([{"on": {it: 12}}, {"on": {"Oven": 50}, "wait": 3}])));
    assert_mean(&in_plant(plant(json!([a, b])), varied()), 14.0 + 50.0 + 3.0);
    // An assembly waits for both parts, and work outside never breaks down.
    let [a, b] = ["A", "B"].map(|it| json!({"name": it, "route": [{"on": {it: 12}}]}));
    let whole = json!({"after": ["A", "B"], "route": [{"time": 7}]});
    assert_mean(
        &in_plant(plant(json!([a, b, whole])), under("uniform:0.5", &["5/5", "Saws=5/0"])),
        21.0,
    );
    // One operator has one step after the other. A machine's own breakdowns outrank its station's.
    let [a, b] = ["A", "B"].map(|it| job(json!([{"on": {it: 12}, "skill": "Saw"}])));
    let mut manned = plant(json!([a, b]));
    manned["operators"] = json!([{"name": "Sawyer", "skills": ["Saw"]}]);
    assert_mean(&in_plant(manned, under("uniform:0.5", &["A=4/4", "Saws=4/1"])), 24.0 + 15.0);

    // From 4 to 12 in a shift of 10: a quarter wait through the night, unless they may not pause.
    for (may_pause, expected) in [(true, 8.0 + 14.0 / 4.0), (false, 8.0)] {
        let shifted = json!({"shifts": {"Day": {"period": 24, "open": [[0, 10]]}},
            "machines": [{"name": "A", "shift": "Day"}],
            "jobs": [job(json!([{"on": {"A": 8}, "pause": may_pause}]))]});
        assert_mean(&in_plant(shifted, varied()), expected);
    }
}

#[test]
fn every_heuristic_minimises_the_mean_and_claims_no_optimum() {
    for features in [Feature::ALL, Feature::SHOP] {
        let instance = generated("6x3x2", features, 2);
        let chance = |it: Options| {
            it.vary("uniform:0.5".parse().unwrap())
                .breakdowns("300/80".parse().unwrap())
                .samples(128)
        };
        let mut means = Vec::new();
        for method in ["edd", "neh", "auto", "ig", "ga", "sa", "ts"] {
            let found = rpfs::solve(&instance, &chance(options(method)).evaluations(1500)).unwrap();
            let schedule = Schedule::new(&instance, &found.order);
            assert_eq!(
                (found.status(), found.value),
                (Status::Feasible, schedule.value(found.objective))
            );
            assert!(found.evaluations <= 1500 && found.bound <= found.value, "{method}");
            let fresh = rpfs::simulate(schedule.timetable(), &chance(Options::new())).unwrap();
            let searched = found.trace.last().unwrap().value.to_f64();
            assert!(
                searched != fresh.mean
                    && (searched - fresh.mean).abs() < 8.0 * standard_error(&fresh)
            );
            assert_eq!(found.simulation, Some(fresh));
            means.push(searched);
        }
        assert!(means[2..].iter().all(|&mean| mean < means[0]), "{means:?}");
    }
}

#[test]
fn an_order_for_chance_beats_the_one_that_is_optimal_without() {
    let chance = || under("uniform:0.5", &["300/80"]);
    let ratios = (1..=4).map(|seed| {
        let instance = generated("12x6x3", &[], seed);
        let certain = rpfs::solve(&instance, &options("bb").threads(1)).unwrap();
        let before =
            rpfs::simulate(Schedule::new(&instance, &certain.order).timetable(), &chance());
        let after = rpfs::solve(&instance, &chance().evaluations(5000)).unwrap().simulation;
        after.unwrap().mean / before.unwrap().mean
    });
    let ratios: Vec<_> = ratios.collect();
    assert!(ratios.iter().all(|&it| it < 1.003) && ratios.iter().sum::<f64>() < 3.96, "{ratios:?}");
}
