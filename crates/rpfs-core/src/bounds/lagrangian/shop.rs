//! A shop as the relaxation takes it.

use super::problem::{Mode, RelaxedShop, RelaxedStep, Resource};
use crate::Instance;
use crate::bounds::shop::Bound;
use crate::order::placing::ShopState;

impl RelaxedShop {
    /// What holds for all orders of a shop, unless it is too large. The copies of a machine that have
    /// the same hours are one resource.
    pub fn of(instance: &Instance) -> Option<Self> {
        let (state, now) = (ShopState::new(instance), instance.now().unwrap_or(0));
        let (mut resources, mut of_machines) = (Vec::new(), Vec::new());
        for machine in 0..instance.machines() {
            let clock =
                |&copy: &usize| instance.clocks.of_copy[instance.first_copy[machine] + copy];
            let (mut copies, first) =
                (Vec::from_iter(0..instance.copies(machine)), resources.len());
            copies.sort_by_key(clock);
            for alike in copies.chunk_by(|a, b| clock(a) == clock(b)) {
                let free = alike.iter().map(|&copy| state.free(instance, machine, copy));
                let open = instance.clock(machine, alike[0]).stretches(now);
                resources.push(Resource::new(open, free.collect()));
            }
            of_machines.push(first..resources.len());
        }
        let mut routes = vec![Vec::new(); instance.jobs()];
        let mut room = Self::MOST_MODES;
        let completions = Bound::at_the_root(instance, |operation, head| {
            let own = of_machines[operation.machine].clone();
            room = room.saturating_sub(own.len());
            let mode = |it| (Mode { resources: [Some(it), None], share: (1, 1) }, operation.time);
            let (modes, wait) =
                (own.map(mode).take(room).collect(), instance.transport(operation.machine));
            routes[operation.job].push(RelaxedStep { head, modes, wait });
        })?;
        routes.iter_mut().filter_map(|route| route.last_mut()).for_each(|last| last.wait = 0);
        (room > 0).then_some(Self { resources, routes, completions })
    }
}
