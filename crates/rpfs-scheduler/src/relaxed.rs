//! A plant as the Lagrangian bound takes it. `docs/exact.md` has the argument.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use rpfs_core::{Mode, RelaxedShop, RelaxedStep, Resource};

use crate::bound::each_job_alone;
use crate::model::{Alternative, Model};

/// Machines are one resource if they have the same hours and capacity, and the same time for each
/// step. So are operators with the same hours and skills.
pub(crate) fn relaxed(model: &Model) -> Option<RelaxedShop> {
    let plant = model.plant;
    let (mut times, mut seen) = (vec![Vec::new(); model.machines.len()], HashSet::new());
    for alternatives in plant.open_steps().map(|it| model.alternatives(&model.steps[it])) {
        if seen.insert(alternatives.as_ptr_range()) {
            let add = |it: &Alternative| times[usize::from(it.machine)].push((seen.len(), it.time));
            alternatives.iter().for_each(add);
        }
    }
    let mut skills = vec![Vec::new(); plant.operators.len()];
    for (index, skill) in plant.skills.iter().enumerate() {
        skill.operators.iter().for_each(|&it| skills[it].push(index));
    }
    let machines = model.machines[..plant.machines.len()].iter().zip(times);
    let machines = classes(machines.map(|(it, times)| (it.clock, it.capacity, times)));
    let operators = classes((0..=u16::MAX).map(|it| model.operator_clock(it)).zip(skills));

    let mut resources = Vec::new();
    let (mut of_machine, mut of_operator) =
        (vec![None; model.machines.len()], vec![None; plant.operators.len()]);
    for alike in machines {
        alike.iter().for_each(|&it| of_machine[it] = Some(resources.len()));
        let free = alike.iter().map(|&it| model.at_first.free[it]).collect();
        resources.push(Resource::new(plant.machines[alike[0]].hours.stretches(plant.now), free));
    }
    for alike in operators {
        alike.iter().for_each(|&it| of_operator[it] = Some(resources.len()));
        let free = alike.iter().map(|&it| model.at_first.free[model.operator_place(it as u16)]);
        let open = plant.operators[alike[0]].hours.stretches(plant.now);
        resources.push(Resource::new(open, free.collect()));
    }
    let crews =
        plant.skills.iter().map(|it| distinct(it.operators.iter().map(|&it| of_operator[it])));
    let crews: Vec<_> = crews.collect();

    let ((heads, completions, _), mut room) = (each_job_alone(model), RelaxedShop::MOST_MODES);
    let mut step = |index: usize| {
        let (step, mut modes) = (&model.steps[index], Vec::new());
        let alternatives = model.alternatives(step).iter().map(|it| {
            (of_machine[usize::from(it.machine)], model.machine(it.machine).capacity, it.time)
        });
        for (machine, capacity, time) in distinct(alternatives) {
            // The steps of an oven's run share one operator, so none of them pays for that.
            let crews = crews.get(step.skill as usize).filter(|_| capacity == 0);
            let share = if capacity > 0 { (step.size, capacity) } else { (1, 1) };
            let crews = crews.map_or(&[None][..], |it| it);
            room = room.checked_sub(crews.len())?;
            modes.extend(crews.iter().map(|&it| (Mode { resources: [machine, it], share }, time)));
        }
        Some(RelaxedStep { head: heads[index], modes, wait: step.wait })
    };
    let routes = plant.jobs.iter().map(|job| job.open().map(&mut step).collect());
    Some(RelaxedShop { resources, routes: routes.collect::<Option<_>>()?, completions })
}

/// The indices that have each key, in the order of the keys' first appearance.
fn classes<K: Hash + Eq>(keys: impl Iterator<Item = K>) -> Vec<Vec<usize>> {
    let (mut numbers, mut classes) = (HashMap::new(), Vec::<Vec<usize>>::new());
    for (index, key) in keys.enumerate() {
        let number = *numbers.entry(key).or_insert(classes.len());
        classes.resize(classes.len().max(number + 1), Vec::new());
        classes[number].push(index);
    }
    classes
}

fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.collect();
    items.sort_unstable();
    items.dedup();
    items
}

#[cfg(test)]
mod tests {
    use rpfs_core::{Budget, Control, LagrangianBound, Monitor, Objective, RunSettings};
    use serde_json::Value;

    use super::*;
    use crate::random_plants::{build, plant};
    use crate::{Method, Plant, bound, solve};

    /// The bound of each job alone, and the Lagrangian one with all the work that it wants.
    fn bounds(plant: &Plant, objective: Objective) -> [f64; 2] {
        let (model, criteria) = (Model::new(plant), [plant.criterion(objective)]);
        let mut budget = Budget::default();
        budget.evaluations = Some(u64::MAX);
        let monitor = Monitor::new(budget, Control::new());
        monitor.count(1 << 50);
        let found =
            LagrangianBound::new(1, 1.0).advance(&monitor, &criteria[0], || relaxed(&model));
        [bound::bound(&model, &criteria).values[0], found]
            .map(|it| criteria[0].in_units(it).to_f64())
    }

    #[test]
    fn no_proved_optimum_of_a_sum_is_below_the_bound() {
        let plants = include_str!("../../../experiments/plants/tiny.json");
        let optima = include_str!("../../../experiments/plants/tiny-optima.csv").lines().skip(1);
        let mut raised = 0;
        for (stated, line) in serde_json::from_str::<Vec<Value>>(plants).unwrap().iter().zip(optima)
        {
            let line: Vec<_> = line.split(',').collect();
            let [alone, found] = bounds(&build(stated).unwrap(), line[1].parse().unwrap());
            assert!(found <= line[3].parse().unwrap(), "{line:?}");
            raised += usize::from(found > alone);
        }
        assert!(raised >= 5, "{raised}");
    }

    /// The search comes at least close to the optimum of so small a plant.
    #[test]
    fn no_schedule_of_a_random_plant_is_below_the_bound_and_many_meet_it() {
        use Objective::{TotalCompletion, TotalTardiness, WeightedTardiness};
        let mut proved = 0;
        for seed in 0..500 {
            let plant = build(&plant(seed, 2 + seed as usize % 4)).unwrap();
            let objective =
                [TotalCompletion, TotalTardiness, WeightedTardiness][seed as usize / 4 % 3];
            let mut settings = RunSettings::new(objective);
            settings.budget.evaluations = Some(1500);
            let value = solve(&plant, Method::Search(None), &settings).unwrap().value.to_f64();
            let [alone, found] = bounds(&plant, objective);
            assert!(found <= value, "seed {seed}");
            proved += usize::from(alone < found && found == value);
        }
        assert!(proved > 15, "{proved}");
    }
}
