//! Orders that have no common base. At each position, every lane has a pass of its own.

use super::placing::{Demand, Floor};
use super::routes::Routes;
use crate::evaluator::lanes::{Lanes, MOST_LANES, Word};
use crate::evaluator::rows::Rows;
use crate::{Pass, Time};

/// A row begins with when the pass may start, and the transport to its first machine.
const BEFORE_THE_TIMES: usize = 2;

/// Each pass as a row, which a transposition gives to its lane.
pub(super) struct PassRows<V: Lanes> {
    /// By [`Pass::index`], and then one that skips all machines. A row has the times by machine, with
    /// the largest word for a skip. Where there are setups, the two families by machine follow.
    rows: Rows<V>,
    idle: u32,
    width: usize,
}

impl<V: Lanes> PassRows<V> {
    pub(super) fn new(routes: &Routes<V>) -> Self {
        let (machines, number) = (routes.stations.len(), |word: V::Word| word.get() as Time);
        let width = BEFORE_THE_TIMES + machines * if routes.setups.is_empty() { 1 } else { 3 };
        let mut numbers = vec![0; (routes.routes.len() + 1) * width];
        for (index, row) in numbers.chunks_mut(width).enumerate() {
            let (first, by_machine) = row.split_at_mut(BEFORE_THE_TIMES);
            by_machine[..machines].fill(number(Word::MAX));
            let Some(route) = routes.routes.get(index) else { break };
            first.copy_from_slice(&[route.earliest, route.transport].map(number));
            let operations = route.operations.start as usize..route.operations.end as usize;
            for it in routes.operations[operations].iter().filter(|it| it.read == it.write) {
                let machine = routes.stations.partition_point(|station| station.read < it.read);
                let into = it.setups - routes.stations[machine].setups;
                let own = [number(it.time), number(it.family), into.into()];
                by_machine[machine..]
                    .iter_mut()
                    .step_by(machines)
                    .zip(own)
                    .for_each(|it| *it.0 = it.1);
            }
        }
        let rows = Rows::new(routes.isa, numbers.chunks(width));
        Self { rows, idle: routes.routes.len() as u32, width }
    }

    /// Places each order in its lane. `columns` is room to work in.
    #[inline(always)]
    pub(super) fn place<const MODE: u8>(
        &self,
        routes: &Routes<V>,
        mut floor: Floor<V, MODE>,
        orders: &[Vec<Pass>],
        columns: &mut Vec<V>,
    ) {
        let (zero, machines) = (V::splat(routes.isa, Word::new(0)), routes.stations.len());
        columns.resize(self.width.next_multiple_of(V::BLOCK), zero);
        for position in 0..orders.iter().map(Vec::len).max().unwrap_or(0) {
            let (mut rows, mut jobs) = ([self.idle; MOST_LANES], [0; MOST_LANES]);
            let mut before = zero;
            for (lane, order) in (0..V::LEN).zip(orders) {
                if let Some(pass) = order.get(position) {
                    (rows[lane], jobs[lane]) = (pass.index(routes.levels) as u32, pass.job);
                }
                before.words_mut()[lane] = floor.done[usize::from(jobs[lane])].words()[lane];
            }
            self.rows.stage(
                routes.isa,
                #[inline(always)]
                |lane| rows[lane],
                columns,
            );
            let (mut ready, mut end) = (before.saturating_add(columns[1]).max(columns[0]), before);
            let by_machine = &columns[BEFORE_THE_TIMES..];
            for (machine, station) in routes.stations.iter().enumerate() {
                let mut demand = Demand { time: by_machine[machine], family: zero, into: None };
                if station.setups != u32::MAX {
                    demand.family = by_machine[machines + machine];
                    demand.into = Some(by_machine[2 * machines + machine]);
                }
                (ready, end) = floor.visit(station, demand, (ready, end));
            }
            // A lane without a pass writes back what it has read.
            for (lane, &job) in (0..V::LEN).zip(&jobs[..orders.len()]) {
                floor.done[usize::from(job)].words_mut()[lane] = end.words()[lane];
            }
        }
    }
}
