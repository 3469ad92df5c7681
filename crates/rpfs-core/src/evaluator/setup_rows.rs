//! The setups between the jobs of two vectors, lane by lane.

use super::lanes::{Lanes, MOST_LANES, Word};
use super::rows::Rows;
use crate::Instance;

pub(super) struct SetupRows<V: Lanes> {
    /// Row `from * families + to`, and then row `families * families + to` for the least into `to`.
    rows: Rows<V>,
    families: u32,
    /// By job, and last `families` for a job that is not known. Empty if each job is a family.
    family: Vec<u32>,
}

impl<V: Lanes> SetupRows<V> {
    pub(super) fn new(isa: V::Isa, instance: &Instance) -> Self {
        let (setups, machines) = (&instance.setups, instance.machines());
        let (least, families) = (setups.least(), setups.families as u32);
        let rows = Rows::new(isa, setups.times.chunks(machines).chain(least.chunks(machines)));
        let family = match setups.families == instance.jobs() {
            true => Vec::new(),
            false => setups.family.iter().map(|&it| it.into()).chain([families]).collect(),
        };
        Self { rows, families, family }
    }

    /// Writes one vector per machine. Where `from` is the number of jobs, the least setup from any
    /// job stands in.
    #[inline(always)]
    pub(super) fn stage(&self, isa: V::Isa, from: &V, to: &V, out: &mut [V]) {
        let mut rows = [0; MOST_LANES];
        let lanes = rows[..V::LEN].iter_mut().zip(from.words().iter().zip(to.words()));
        if self.family.is_empty() {
            for (row, (from, to)) in lanes {
                *row = from.get() as u32 * self.families + to.get() as u32;
            }
        } else {
            let family = |job: &V::Word| self.family.get(job.get() as usize).map_or(0, |&it| it);
            for (row, (from, to)) in lanes {
                *row = family(from) * self.families + family(to);
            }
        }
        self.rows.stage(
            isa,
            #[inline(always)]
            |lane| rows[lane],
            out,
        );
    }
}
