//! Bounding the children at one end of many nodes.

use std::ops::Range;

use rpfs_core::{Batch, Cost, End, Free, Origin, Parents, Search, Stop, job_of};

use crate::group::Nodes;

/// One child in this many gets both bounds, to show whether the quick one will do.
const SAMPLING: usize = 64;
/// A child that only the quick bound lets through undoes its saving on this many, for each free job.
const PRICE_OF_A_MISS: usize = 2;

/// A node's children at one end that may hold an order better than the cut-off.
#[derive(Clone, Debug)]
pub(crate) struct Prospect {
    /// Their places in [`Side::origins`].
    pub(crate) children: Range<usize>,
    pub(crate) least_bound: Cost,
    /// The sum of their [`room`].
    pub(crate) room: f32,
}

/// A guess at the size of a subtree, up to a factor.
pub(crate) fn room(bound: Cost, cutoff: Cost) -> f32 {
    let under = (cutoff - bound).min(1 << 36) as i64 as f32;
    under * under * under
}

/// The children at one end, of all nodes.
#[derive(Debug, Default)]
pub(crate) struct Side {
    /// Those below the cut-off, parent by parent, and their bounds.
    pub(crate) origins: Vec<Origin>,
    pub(crate) bounds: Vec<Cost>,
    /// By node. One that was not looked at has no children.
    pub(crate) prospects: Vec<Prospect>,
}

/// The choice between the two bounds.
#[derive(Debug, Default)]
pub(crate) struct Bounder {
    /// By the number of free jobs.
    records: Vec<Record>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Record {
    children: usize,
    /// Those that got both bounds, and those of them that only the full one cut off.
    sampled: usize,
    missed: usize,
}

impl Side {
    /// Bounds the children at `end` of the `wanted` nodes, and marks the jobs that cannot be there.
    pub(crate) fn bound(
        &mut self,
        search: &mut Search,
        nodes: &mut Nodes,
        end: End,
        cutoff: Cost,
        bounder: &mut Bounder,
        wanted: impl Fn(usize) -> bool,
    ) -> Result<(), Stop> {
        let jobs = search.run().length();
        let parents = Parents { rows: &nodes.rows, jobs, free: nodes.free.clone(), end };
        self.list(&parents, wanted);
        let bounds = bounder.bounds(search, &parents, &self.origins, cutoff)?;

        // Which children are cut off is too irregular for a branch.
        self.bounds.resize(bounds.len(), 0);
        let mut kept = 0;
        for (index, &bound) in bounds.iter().enumerate() {
            let origin = self.origins[index];
            let from = end.position(&nodes.free, origin.distance.into());
            nodes.rows[usize::from(origin.parent) * jobs + from] |=
                end.mark() * u16::from(bound >= cutoff);
            (self.origins[kept], self.bounds[kept]) = (origin, bound);
            kept += usize::from(bound < cutoff);
        }
        self.origins.truncate(kept);

        self.prospects.clear();
        let none = Prospect { children: 0..0, least_bound: Cost::MAX, room: 0.0 };
        self.prospects.resize(nodes.estimates.len(), none);
        for (index, (origin, &bound)) in self.origins.iter().zip(&self.bounds).enumerate() {
            let prospect = &mut self.prospects[usize::from(origin.parent)];
            prospect.children =
                index - (prospect.children.end - prospect.children.start)..index + 1;
            prospect.least_bound = prospect.least_bound.min(bound);
            prospect.room += room(bound, cutoff);
        }
        Ok(())
    }

    /// Lists the children that the marks allow.
    fn list(&mut self, parents: &Parents, wanted: impl Fn(usize) -> bool) {
        let Parents { rows, jobs, ref free, end } = *parents;
        self.origins.resize(rows.len() / jobs * free.len(), Origin::default());
        let (mark, other_mark, mut count) = (end.mark(), end.other().mark(), 0);
        for (parent, row) in rows.chunks_exact(jobs).enumerate().filter(|it| wanted(it.0)) {
            let (first, mut for_other_end, mut before) = (count, 0, None);
            for distance in 0..free.len() {
                let job = row[end.position(free, distance)];
                // The mentions of a job stand together, and any of them would give the same child.
                let is_new = before.replace(job_of(job)) != Some(job_of(job));
                self.origins[count] = Origin { parent: parent as u16, distance: distance as u16 };
                count += usize::from(is_new & (job & mark == 0));
                for_other_end += usize::from(job & other_mark == 0);
            }
            if for_other_end < 2 {
                // A child must leave a job for the other end.
                for index in first..std::mem::replace(&mut count, first) {
                    let job = row[end.position(free, self.origins[index].distance.into())];
                    self.origins[count] = self.origins[index];
                    count += usize::from(for_other_end > usize::from(job & other_mark == 0));
                }
            }
        }
        self.origins.truncate(count);
    }
}

impl Bounder {
    fn bounds<'a>(
        &mut self,
        search: &'a mut Search,
        parents: &Parents,
        origins: &[Origin],
        cutoff: Cost,
    ) -> Result<&'a [Cost], Stop> {
        let (run, positions) = (search.run(), parents.end.shrink(&parents.free));
        let (children, free) = (Batch::Children(parents, origins), positions.len());
        let as_quick = |is_quick| Free { positions: positions.clone(), is_quick };
        if !run.is_paper_shop() || run.instance().levels() == 1 {
            return search.bound(children, as_quick(false));
        }
        self.records.resize(self.records.len().max(free + 1), Record::default());
        let record = &mut self.records[free];
        record.children += origins.len();
        if record.sampled * SAMPLING >= record.children && record.sampled >= SAMPLING {
            let pays = PRICE_OF_A_MISS * free * record.missed < record.sampled;
            return search.bound(children, as_quick(pays));
        }
        let open = |bounds: &[Cost]| bounds.iter().filter(|&&it| it < cutoff).count();
        let quick = open(search.bound(children, as_quick(true))?);
        let bounds = search.bound(children, as_quick(false))?;
        record.sampled += origins.len();
        record.missed += quick.saturating_sub(open(bounds));
        Ok(bounds)
    }
}
