//! Bounding the children at one end of many nodes.

use std::ops::Range;

use rpfs_core::{Cost, Free, JobId, Search, Stop, job_of};

use crate::group::{Child, End, Estimate, Nodes};

/// Children are written out until there are this many. At the limit on jobs this is 5 MB.
const CHUNK: usize = 256;
/// One child in this many gets both bounds, to show whether the quick one will do.
const SAMPLING: usize = 64;
/// A child that only the quick bound lets through undoes its saving on this many, for each free job.
const PRICE_OF_A_MISS: usize = 2;

/// A node's children at one end that may hold an order better than the cut-off.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prospect {
    pub(crate) count: usize,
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
    pub(crate) children: Vec<Child>,
    /// By node; `None` if this end was not looked at.
    pub(crate) prospects: Vec<Option<Prospect>>,
}

/// The children that wait for their bounds, and the choice between the two bounds.
#[derive(Debug, Default)]
pub(crate) struct Bounder {
    rows: Vec<JobId>,
    /// By row: its parent, and the position there of the job that it fixes.
    origins: Vec<(u16, u16)>,
    scratch: Vec<JobId>,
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
        let none_yet = Prospect { count: 0, least_bound: Cost::MAX, room: 0.0 };
        self.children.clear();
        self.prospects.clear();
        self.prospects.extend((0..nodes.estimates.len()).map(|it| wanted(it).then_some(none_yet)));
        bounder.rows.clear();
        bounder.origins.clear();
        let (jobs, Range { start, end: stop }) = (search.run().length(), nodes.free.clone());
        let mut row = std::mem::take(&mut bounder.scratch);
        for parent in (0..nodes.estimates.len()).filter(|&it| wanted(it)) {
            row.clear();
            row.extend_from_slice(&nodes.rows[parent * jobs..][..jobs]);
            // This end is now another position, of which nothing is known yet.
            row[start..stop].iter_mut().for_each(|job| *job &= !end.mark());
            let for_other_end =
                row[start..stop].iter().filter(|&it| it & end.other().mark() == 0).count();
            let place = if end == End::Front { start } else { stop - 1 };
            let mut before = None;
            // Each swap brings the next job to the end, and leaves the others in their order.
            for step in 0..stop - start {
                let from = if end == End::Front { place + step } else { place - step };
                row.swap(place, from);
                let job = nodes.rows[parent * jobs + from];
                // The mentions of a job stand together, and any of them would give the same child.
                let is_new = before.replace(job_of(job)) != Some(job_of(job));
                let leaves_one = for_other_end > usize::from(job & end.other().mark() == 0);
                if is_new && job & end.mark() == 0 && leaves_one {
                    let first = bounder.rows.len();
                    bounder.rows.extend_from_slice(&row);
                    bounder.rows[first + place] = job_of(job);
                    bounder.origins.push((parent as u16, from as u16));
                    if bounder.origins.len() == CHUNK {
                        self.sort_out(search, nodes, end, cutoff, bounder)?;
                    }
                }
            }
        }
        bounder.scratch = row;
        self.sort_out(search, nodes, end, cutoff, bounder)
    }

    /// Bounds the children that wait, and keeps those below the cut-off.
    fn sort_out(
        &mut self,
        search: &mut Search,
        nodes: &mut Nodes,
        end: End,
        cutoff: Cost,
        bounder: &mut Bounder,
    ) -> Result<(), Stop> {
        let jobs = search.run().length();
        let bounds = bounder.bounds(search, end.shrink(&nodes.free), cutoff)?;
        for (&(parent, from), &bound) in bounder.origins.iter().zip(bounds) {
            let node = usize::from(parent);
            if bound >= cutoff {
                nodes.rows[node * jobs + usize::from(from)] |= end.mark();
            } else if let Some(prospect) = &mut self.prospects[node] {
                prospect.count += 1;
                prospect.least_bound = prospect.least_bound.min(bound);
                prospect.room += room(bound, cutoff);
                let estimate = Estimate { bound, ..nodes.estimates[node] };
                self.children.push(Child { estimate, parent, from });
            }
        }
        bounder.rows.clear();
        bounder.origins.clear();
        Ok(())
    }
}

impl Bounder {
    fn bounds<'a>(
        &mut self,
        search: &'a mut Search,
        positions: Range<usize>,
        cutoff: Cost,
    ) -> Result<&'a [Cost], Stop> {
        let (run, free, count) = (search.run(), positions.len(), self.origins.len());
        let as_quick = |is_quick| Free { positions: positions.clone(), is_quick };
        if !run.is_the_papers() || run.instance().levels() == 1 {
            return search.bound(&self.rows, as_quick(false));
        }
        self.records.resize(self.records.len().max(free + 1), Record::default());
        let record = &mut self.records[free];
        record.children += count;
        if record.sampled * SAMPLING >= record.children && record.sampled >= SAMPLING {
            let pays = PRICE_OF_A_MISS * free * record.missed < record.sampled;
            return search.bound(&self.rows, as_quick(pays));
        }
        let open = |bounds: &[Cost]| bounds.iter().filter(|&&it| it < cutoff).count();
        let quick = open(search.bound(&self.rows, as_quick(true))?);
        let bounds = search.bound(&self.rows, as_quick(false))?;
        record.sampled += count;
        record.missed += quick.saturating_sub(open(bounds));
        Ok(bounds)
    }
}
