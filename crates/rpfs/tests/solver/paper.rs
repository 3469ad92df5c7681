//! The paper's Table 1 and Figure 1, and its generator.

use rpfs::{Decimal, Feature, Generator, Instance, Job, Objective, Order, Scenario, Schedule};
use rpfs_core::makespan_estimate;

use crate::case::permute;

pub(crate) fn table1() -> Instance {
    Instance::builder("table1")
        .job(Job::new([[2, 5, 1], [5, 6, 2], [5, 7, 1]]).due(60))
        .job(Job::new([[3, 2, 8], [8, 6, 4], [2, 1, 6]]).due(75))
        .job(Job::new([[9, 4, 7], [6, 7, 3], [10, 1, 5]]).due(70))
        .job(Job::new([[4, 2, 10], [6, 6, 8], [3, 8, 4]]).due(55))
        .build()
        .unwrap()
}

fn estimate(instance: &Instance) -> i64 {
    makespan_estimate(
        (0..instance.jobs())
            .flat_map(|job| (0..instance.levels()).map(move |level| instance.times(job, level))),
    )
}

#[test]
fn figure_1() {
    let instance = table1();
    let schedule =
        Schedule::new(&instance, &Order::from_names(&instance, ["J2", "J4", "J3", "J1"]).unwrap());
    assert_eq!([0, 1, 2, 3].map(|job| schedule.completion(job)), [72, 59, 69, 64]);
    assert_eq!(schedule.value(Objective::Makespan), 72.into());
    assert_eq!(schedule.value(Objective::Tmax), 12.into());
    assert_eq!(schedule.value(Objective::TotalTardiness), (12 + 9).into());
}

#[test]
fn the_least_makespan_is_72_and_one_order_has_tmax_6() {
    let instance = table1();
    let mut all = Vec::new();
    permute(&mut [0, 1, 2, 3], 0..4, &mut |jobs| {
        let schedule = Schedule::new(&instance, &Order::new(&instance, jobs.to_vec()).unwrap());
        all.push((
            schedule.value(Objective::Tmax),
            schedule.value(Objective::Makespan),
            jobs.to_vec(),
        ));
    });
    assert_eq!(all.iter().map(|it| it.1).min(), Some(72.into()));
    all.retain(|it| it.0 <= 6.into());
    assert_eq!(
        all.into_iter().map(|it| (it.0, it.2)).collect::<Vec<_>>(),
        [(6.into(), vec![3, 0, 2, 1])]
    );
}

#[test]
fn p_is_69() {
    assert_eq!(estimate(&table1()), 69);
    // Here the longest pass decides: no machine's load, head and tail come to more than 12.
    assert_eq!(makespan_estimate([&[9, 9, 9][..], &[1, 1, 1]].into_iter()), 27);
}

#[test]
fn the_generator_keeps_to_the_papers_ranges() {
    let generator = Generator::new("400x5x3".parse().unwrap(), 7);
    let first = generator.instance(Scenario::ALL[0]).unwrap();
    let times = |it: &Instance| -> Vec<i64> {
        (0..1200).flat_map(|pass| it.times(pass / 3, pass % 3).to_vec()).collect()
    };
    assert_eq!(
        (times(&first).into_iter().min(), times(&first).into_iter().max()),
        (Some(1), Some(100))
    );
    for (scenario, (low, high)) in
        Scenario::ALL.into_iter().zip([(0.5, 1.1), (0.2, 1.4), (0.3, 0.9), (0.0, 1.2)])
    {
        let instance = generator.instance(scenario).unwrap();
        assert_eq!(times(&instance), times(&first));
        let shares =
            || (0..400).map(|job| instance.due(job).unwrap() as f64 / estimate(&instance) as f64);
        let (least, most) = (shares().fold(9.0, f64::min), shares().fold(0.0, f64::max));
        assert!(
            (low - 1e-4..low + 0.03).contains(&least) && (high - 0.03..high + 1e-4).contains(&most),
            "{least} {most}"
        );
    }
}

#[test]
fn a_feature_changes_nothing_else() {
    let plain = Generator::new("5x3x2".parse().unwrap(), 7);
    let full = Feature::ALL.iter().fold(plain.clone(), |it, &feature| it.with(feature));
    let [plain, full] = [plain, full].map(|it| it.instance(Scenario::ALL[1]).unwrap());
    assert!((0..5).all(|job| plain.times(job, 1) == full.times(job, 1) && plain.due(job) == full.due(job)));
    assert!(full.has_releases() && full.has_weights() && full.has_transport() && full.has_setups());
}

#[test]
fn decimals_are_exact() {
    let number = |text: &str| text.parse::<Decimal>().unwrap();
    let job =
        Job::new([[number("0.1"), number("0.2")]]).due(number("0.001")).weight(number("1.001"));
    let instance = Instance::builder("small").job(job).build().unwrap();
    let schedule = Schedule::new(&instance, &Order::new(&instance, [0]).unwrap());
    assert_eq!(schedule.value(Objective::Tmax).to_string(), "0.299");
    assert_eq!(schedule.value(Objective::WeightedTardiness).to_string(), "0.299299");
}
