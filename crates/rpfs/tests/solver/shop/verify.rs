//! The checker, against one that goes through every moment and every sequence.

use rand::RngExt;
use rand::seq::SliceRandom;
use rpfs::files::ScheduleWriter;
use rpfs::{
    Decimal, Instance, Job, Objective, Operation, Order, Plan, Rule, Schedule, Timetable, verify,
};
use rpfs_core::stream;

use super::model::{COMBINATIONS, SETUPS, Shop, Table, table_of};
use super::{longest, shuffled};

/// With its rows in any sequence, as a file from elsewhere may have them.
fn plan_of(table: &Table, seed: u64) -> Plan {
    let mut rows: Vec<_> = table.iter().collect();
    rows.sort();
    rows.shuffle(&mut stream(seed, "rows"));
    rows.into_iter().fold(Plan::default(), |plan, ((job, level, machine), &(copy, start, end))| {
        plan.operation(job, *level, format!("M{}", machine + 1), copy, start).until(end)
    })
}

#[test]
fn it_agrees_with_a_naive_checker_on_schedules_with_one_operation_moved() {
    let (mut runnable, mut broken) = (0, Vec::new());
    for seed in 0..6000 {
        let random = &mut stream(seed, "move");
        let features =
            random.random_range(0..COMBINATIONS) | if seed % 2 == 0 { SETUPS } else { 0 };
        let shop = Shop::new((3, 3, 2), longest(seed), features, seed);
        let instance = shop.instance(1);
        let schedule =
            Schedule::new(&instance, &Order::new(&instance, shuffled(&shop, seed)).unwrap());
        assert_eq!(rpfs_core::faults(schedule.timetable()), [], "seed {seed}");

        let mut table = table_of(&schedule);
        let moved = schedule.operations().nth(random.random_range(0..table.len())).unwrap();
        let copy = random.random_range(0..shop.copies[moved.machine]);
        let reach = [1, 3, 30][random.random_range(0..3)];
        let start = moved.start + random.random_range(-reach / 3 - 1..=reach);
        let time = instance.times(moved.job, moved.level)[moved.machine];
        let (start, end) = match random.random_range(0..4) {
            0 => (start, moved.end),
            1 => (start, start + moved.end - moved.start),
            _ => shop.work(moved.machine, copy, start.max(0), time),
        };
        table.insert(
            (instance.job_name(moved.job).into(), moved.level, moved.machine),
            (copy, start, end),
        );

        let objective = Objective::ALL[seed as usize % Objective::ALL.len()];
        let verdict = verify(&instance, &plan_of(&table, seed), objective).unwrap();
        let expected = shop.can_run(&table).then(|| Decimal::new(shop.value(&table, objective), 0));
        assert_eq!(verdict.value, expected, "seed {seed}: {:?}", verdict.faults);
        runnable += usize::from(verdict.is_runnable());
        broken.extend(verdict.faults.iter().map(|it| it.rule));
    }
    assert!(runnable > 600, "{runnable}");
    for rule in [Rule::Route, Rule::WorkingTime, Rule::Machines, Rule::Setups] {
        assert!(broken.iter().filter(|&&it| it == rule).count() > 200, "{rule:?}");
    }
}

#[test]
fn every_replanned_schedule_passes_as_it_is_and_by_its_rows() {
    for seed in 0..1500 {
        let random = &mut stream(seed, "replanned");
        let mut shop =
            Shop::new((5, 2, 2), longest(seed), random.random_range(0..COMBINATIONS), seed);
        let (mut today, mut now) = (shop.instance(1), 0);
        for round in 0..3 {
            let order = Order::new(&today, shuffled(&shop, seed + round)).unwrap();
            let schedule = Schedule::new(&today, &order);
            assert_eq!(rpfs_core::faults(schedule.timetable()), [], "seed {seed}");
            let plan = Plan::of(&schedule);
            let verdict = verify(&shop.instance(1), &plan, Objective::Tmax).unwrap();
            assert_eq!(verdict.value, Some(schedule.value(Objective::Tmax)), "seed {seed}");
            now += random.random_range(0..4 * longest(seed));
            shop.jobs.remove(0);
            today = shop.instance(1).replanned(&plan, now).unwrap();
        }
    }
}

/// B skips the oven, and has no due date.
fn oven() -> Instance {
    let (a, b) = (Job::new([[1, 10, 1]]).due(12), Job::skipping([[Some(3), None, Some(1)]]));
    Instance::builder("oven").job(a.name("A")).job(b.name("B")).build().unwrap()
}

fn rows(b_packed_at: i64) -> [Operation; 5] {
    [
        (0, 0, 0..1),
        (0, 1, 1..11),
        (0, 2, 11..12),
        (1, 0, 1..4),
        (1, 2, b_packed_at..b_packed_at + 1),
    ]
    .map(|(job, machine, span)| Operation::new((job, 0, machine), 0, span))
}

#[test]
fn a_job_may_overtake_and_its_timetable_can_be_written() {
    let instance = oven();
    let timetable = Timetable::new(&instance, rows(4)).unwrap();
    assert_eq!((timetable.value(Objective::Makespan), timetable.completion(1)), (12.into(), 5));
    let writer = ScheduleWriter::of_timetable(&timetable, Objective::Tmax);
    for name in ["plan.json", "plan.csv", "plan.xlsx"] {
        let (plan, _) =
            rpfs::files::read_plan_bytes(name, writer.content(name).unwrap(), &instance).unwrap();
        assert_eq!(verify(&instance, &plan, Objective::Tmax).unwrap().value, Some(0.into()));
    }
    assert!(
        String::from_utf8(writer.content("plan.html").unwrap()).unwrap().contains("No job is late")
    );

    // However long it waits, a job without a due date is not late, and has waited for nothing.
    let idle = Timetable::new(&instance, rows(1000)).unwrap();
    assert_eq!([Objective::Tmax, Objective::LateJobs].map(|it| idle.value(it)), [0.into(); 2]);
    assert_eq!(idle.chain(Objective::Makespan), rows(1000)[4..]);
}

#[test]
fn a_schedule_that_fails_the_check_is_not_written() {
    let instance = oven();
    let timetable = rpfs_core::unchecked_timetable(&instance, rows(11).into(), &mut Vec::new());
    let folder = tempfile::tempdir().unwrap();
    let (writer, path) =
        (ScheduleWriter::of_timetable(&timetable, Objective::Tmax), folder.path().join("p.csv"));
    for error in [writer.write(&path).unwrap_err(), writer.content("p.svg").unwrap_err()] {
        assert!(
            error.to_string().contains("internal error") && error.to_string().contains("overlaps")
        );
        assert!(!error.is_bad_input() && !path.exists());
    }
}

#[test]
fn a_replanned_instance_holds_a_schedule_to_its_past_also_in_finer_times() {
    let instance = oven();
    let schedule = Schedule::new(&instance, &Order::new(&instance, [0, 1]).unwrap());
    let today = instance.replanned(&Plan::of(&schedule), 1).unwrap();
    let rules = |a: [&str; 3], b: [&str; 2]| {
        let steps = [("A", 1, 1), ("A", 2, 10), ("A", 3, 1), ("B", 1, 3), ("B", 3, 1)];
        let plan =
            steps.iter().zip(a.iter().chain(&b)).fold(Plan::default(), |plan, (it, start)| {
                let start: Decimal = start.parse().unwrap();
                let end = Decimal::new(start.floor_units(3) + 1000 * it.2, 3);
                plan.operation(it.0, 0, format!("M{}", it.1), 0, start).until(end)
            });
        let faults = verify(&today, &plan, Objective::Tmax).unwrap().faults;
        faults.iter().map(|it| it.rule).collect::<Vec<_>>()
    };
    assert_eq!(rules(["0", "1.5", "12"], ["1.25", "5"]), []);
    assert_eq!(rules(["0.5", "1.5", "12"], ["1.5", "5"]), [Rule::Past]);
    assert_eq!(rules(["4", "5", "15"], ["0.5", "5"]), [Rule::Past; 2]);
}
