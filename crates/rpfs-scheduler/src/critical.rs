//! The critical path of a list: the waits that decide when a job completes, or a limit is missed.

use rpfs_core::Time;

use crate::list::List;
use crate::model::{Model, NOBODY};
use crate::placing::Slot;

/// How far back in the list the step before on a machine is looked for.
const FURTHEST: usize = 4000;

/// A step that waited, and the one that it waited for: on its machine, with its operator, or to share
/// its run. One that is held back has itself.
#[derive(Clone, Copy)]
pub(crate) struct Wait {
    pub(crate) step: usize,
    pub(crate) cause: usize,
}

/// Adds the waits on the way to the start of `step`.
pub(crate) fn waits_before(model: &Model, list: &List, step: usize, waits: &mut Vec<Wait>) {
    let (slots, mut at) = (list.slots(), list.position(step));
    loop {
        let slot = &slots[at];
        let (step, (ready, of_route)) = (slot.step as usize, ready(model, list, slot));
        let mut next = of_route;
        if slot.start > ready {
            let run = slots[at + 1..].iter().take_while(|it| it.shares_a_run_with(slot));
            let latest = run.map(|it| (self::ready(model, list, it), it.step as usize)).max();
            let before = previous_run(model, slots, at);
            let free = before.map_or(Time::MIN, |it| slots[it].end);
            let is_busy = free > ready || model.has_setups(slot.machine);
            if list.entries()[at].hold > ready.max(free) {
                waits.push(Wait { step, cause: step });
            } else if let Some(((_, of_route), cause)) =
                latest.filter(|it| it.0.0 > ready.max(free))
            {
                waits.push(Wait { step, cause });
                next = of_route;
            } else if let Some(before) = before.filter(|_| is_busy) {
                waits.push(Wait { step, cause: slots[before].step as usize });
                next = Some(before);
            }
        }
        let Some(next) = next.filter(|&next| next < at) else { return };
        at = next;
    }
}

/// When a step is ready by its route, and the position of the step that decides that.
pub(crate) fn ready(model: &Model, list: &List, slot: &Slot) -> (Time, Option<usize>) {
    let (index, step) = (slot.step as usize, &model.steps[slot.step as usize]);
    let after = |before: usize| match model.route_of(before).contains(&before) {
        true => (
            list.slots()[list.position(before)].end + model.steps[before].wait,
            Some(list.position(before)),
        ),
        false => (model.at_first.ready[model.steps[before].job as usize], None),
    };
    let job = &model.plant.jobs[step.job as usize];
    let latest = match index == job.steps.start {
        true => job.after.iter().map(|&it| after(model.plant.jobs[it].steps.end - 1)).max(),
        false => Some(after(index - 1)),
    };
    latest.unwrap_or_default().max((step.earliest, None))
}

/// The position of the step that ends last of those before on its machine and with its operator.
fn previous_run(model: &Model, slots: &[Slot], at: usize) -> Option<usize> {
    let (Slot { machine, operator, .. }, first) = (slots[at], at.saturating_sub(FURTHEST));
    let earlier = &slots[first..at];
    let on_machine =
        (machine != model.outside()).then(|| earlier.iter().rposition(|it| it.machine == machine));
    let with_operator =
        (operator != NOBODY).then(|| earlier.iter().rposition(|it| it.operator == operator));
    let both = [on_machine, with_operator].into_iter().flatten().flatten();
    both.max_by_key(|&it| earlier[it].end).map(|it| first + it)
}
