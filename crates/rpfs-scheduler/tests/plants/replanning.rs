use rpfs_core::{Objective, RunSettings, SolveError};
use rpfs_plant::plant::in_units;
use rpfs_plant::{Plan, Plant, Timetable, faults};
use rpfs_scheduler::{Earlier, Method, carry_on, promise, replan};

use crate::{build, random, searched};

/// A random plant at some moment of its plan, with that plan.
fn under_way(seed: u64) -> (Plant, Plan, RunSettings) {
    let plant = build(&random::plant(seed, 2 + seed as usize % 7)).unwrap();
    let mut settings = RunSettings::new(Objective::ALL[seed as usize % Objective::ALL.len()]);
    settings.budget.evaluations = Some(300);
    let plan =
        Plan::of(&searched(&plant, settings.objective, [1, 200][seed as usize / 6 % 2]).timetable);
    let now = in_units(plant.now + (seed as i64 / 12 % 4) * 3000);
    (plant.replanned(&plan, Some(now)).unwrap().plant, plan, settings)
}

fn earlier(plant: &Plant, plan: &Plan, freeze: Option<i64>, allowed: f64) -> Earlier {
    Earlier {
        slots: plan.open_slots(plant),
        frozen_until: freeze.map(|it| plant.now + it),
        allowed,
    }
}

/// A step that fits only into overtime may have missed it by now.
fn unless_too_late<T>(result: Result<T, SolveError>, seed: u64) -> Option<T> {
    let is_too_late = |it: &SolveError| it.to_string().contains("only into overtime");
    result.map_err(|it| assert!(is_too_late(&it), "seed {seed}: {it}")).ok()
}

#[test]
fn a_new_plan_can_be_run_keeps_what_is_frozen_and_changes_steps_only_for_a_gain() {
    let (mut kept, mut changed) = (0, 0);
    for seed in 0..1500 {
        let (plant, plan, settings) = under_way(seed);
        let freeze = (seed % 5 == 0).then_some(6000);
        let earlier = earlier(&plant, &plan, freeze, 0.02);
        let Some(carried) = unless_too_late(carry_on(&plant, &earlier, &settings), seed) else {
            continue;
        };
        let Some((found, _)) =
            unless_too_late(replan(&plant, Method::Search(None), &earlier, &settings), seed)
        else {
            continue;
        };
        assert_eq!(faults(&found.timetable), [], "seed {seed}");
        assert!(found.bound <= found.value, "seed {seed}");
        let changes = plan.changes(&found.timetable);
        let is_frozen = |step: usize| {
            earlier.slots.iter().any(|it| it.step == step && Some(it.start) < earlier.frozen_until)
        };
        let at_once = plan.changes(&carried).changed();
        if at_once == 0 {
            assert!(
                !changes.steps.iter().any(|it| is_frozen(plant.jobs[it.job].steps.start + it.step)),
                "seed {seed}"
            );
        }
        if freeze.is_none() && changes.changed() > at_once {
            assert!(
                (found.overrun, found.value)
                    < (carried.overrun(), carried.value(settings.objective)),
                "seed {seed}"
            );
        }
        (kept, changed) =
            (kept + usize::from(at_once == 0), changed + usize::from(changes.changed() > 0));
    }
    assert!(kept > 1400 && changed > 200, "{kept} {changed}");
}

#[test]
fn the_plan_of_another_plant_is_only_a_poor_start() {
    for seed in 0..500 {
        let ((plant, _, settings), (_, plan, _)) = (under_way(seed), under_way(seed + 7));
        let earlier = earlier(&plant, &plan, (seed % 2 == 0).then_some(9000), 0.02);
        let found =
            unless_too_late(replan(&plant, Method::Search(None), &earlier, &settings), seed);
        assert!(found.iter().all(|it| faults(&it.0.timetable).is_empty()), "seed {seed}");
    }
}

#[test]
fn a_promise_makes_no_job_later_than_its_due_date_and_the_plan() {
    let mut sooner = 0;
    for seed in 0..1000 {
        let (plant, plan, settings) = under_way(seed);
        // Who could do a step that has begun may have left since.
        let Ok(plant) = plant.with_job_like(&plant.jobs[0].name, "New") else { continue };
        let (new, planned) = (plant.jobs.len() - 1, plan.completions_in(&plant));
        let earlier = earlier(&plant, &plan, (seed % 5 == 0).then_some(6000), 0.0);
        let Some(found) =
            unless_too_late(promise(&plant, &earlier, (new, &planned), &settings), seed)
        else {
            continue;
        };
        let completion = |job| Timetable::completion(&found.timetable, job);
        for job in (0..new).filter(|it| !found.delayed.contains(it)) {
            assert!(Some(completion(job)) <= planned[job].max(plant.jobs[job].due), "seed {seed}");
        }
        assert!(found.run.bound <= in_units(completion(new)), "seed {seed}");
        sooner += usize::from((0..new).any(|job| completion(new) < completion(job)));
    }
    assert!(sooner > 200, "{sooner}");
}
