//! The beam that goes from the first position to the last.

use rpfs_core::{JobId, Search, Stop, compiled_for};

use super::candidates::{BLOCK, Candidates};
use super::family::{Child, Family};
use super::line::Line;
use super::outlook::Outlook;

/// The jobs that are tried at a position, and the positions after which they are picked anew.
const CANDIDATES: usize = 8 * BLOCK;
const PICK_EVERY: usize = CANDIDATES / 8;

#[derive(Default)]
struct Layer {
    /// By node: the penalties of its jobs, and the last of them.
    nodes: Vec<(f64, Option<JobId>)>,
    /// By node, then station: when it is free.
    free: Vec<f32>,
}

struct Sweep<'a> {
    line: &'a Line<'a>,
    outlook: &'a Outlook,
    family: Family,
    layer: Layer,
    next: Layer,
    candidates: Candidates,
    /// The outlook at the current position.
    weights: Vec<f32>,
    prospects: Vec<f32>,
}

/// Gives up to `count` orders, the most promising first.
pub(super) fn run(
    line: &Line,
    outlook: &Outlook,
    width: usize,
    count: usize,
    search: &mut Search,
) -> Result<Vec<JobId>, Stop> {
    let mut sweep = Sweep {
        line,
        outlook,
        family: Family::new(line.jobs, width),
        layer: Layer { nodes: vec![(0.0, None)], free: outlook.starts.clone() },
        next: Layer::default(),
        candidates: Candidates::default(),
        weights: vec![0.0; line.stations],
        prospects: vec![0.0; line.jobs],
    };
    compiled_for(
        search.simd(),
        #[inline(always)]
        || {
            for position in 0..line.jobs {
                outlook.knots.read(position, &outlook.weights, &mut sweep.weights);
                outlook.knots.read(position, &outlook.prospects, &mut sweep.prospects);
                if position % PICK_EVERY == 0 {
                    sweep.pick_candidates(position);
                }
                sweep.expand(search)?;
                sweep.descend();
            }
            Ok(())
        },
    )?;
    Ok((0..count.min(sweep.layer.nodes.len())).flat_map(|it| sweep.family.jobs_of(it)).collect())
}

impl Sweep<'_> {
    /// The jobs that lose least by coming now.
    fn pick_candidates(&mut self, position: usize) {
        let mut costs = vec![0.0; self.line.jobs];
        self.outlook.knots.read(position, &self.outlook.costs, &mut costs);
        let jobs = &mut self.candidates.jobs;
        jobs.clear();
        jobs.extend((0..self.line.jobs as JobId).filter(|&it| !self.family.is_settled(it.into())));
        if jobs.len() > CANDIDATES {
            let loss = |job: usize| Child::new(costs[job] - self.prospects[job], 0, job);
            jobs.select_nth_unstable_by_key(CANDIDATES, |&job| loss(job.into()));
            jobs.truncate(CANDIDATES);
        }
        self.candidates.lay_out(self.line, &self.outlook.penalty);
    }

    /// Finds the best children.
    #[inline(always)]
    fn expand(&mut self, search: &mut Search) -> Result<(), Stop> {
        let Self { line, layer, candidates, family, prospects, weights, .. } = self;
        candidates
            .set_bias(|it| if family.is_settled(it) { f32::INFINITY } else { -prospects[it] });
        let mut origin = None;
        let nodes = layer.nodes.iter().zip(layer.free.chunks_exact(line.stations));
        for (parent, (&(mut base, last), free)) in nodes.enumerate() {
            search
                .pay(candidates.jobs.len() as u64, 2 * candidates.blocks() * line.stations + 50)?;
            family.own_jobs(parent, |job| base -= f64::from(prospects[job]));
            // Only differences fit into 32 bits.
            let base = (base - *origin.get_or_insert(base)) as f32;
            if let Some(last) = last {
                candidates.prepare(line, last);
            }
            for block in 0..candidates.blocks() {
                let scores = candidates.score(block, last, free, weights);
                family.offer(parent, base, &scores, &candidates.jobs[block * BLOCK..]);
            }
        }
        family.choose(0..line.jobs);
        Ok(())
    }

    /// Makes the children the layer.
    #[inline(always)]
    fn descend(&mut self) {
        let Self { line, layer, next, family, .. } = self;
        family.descend();
        next.nodes.clear();
        next.free.resize(family.steps().len() * line.stations, 0.0);
        for (&(parent, job), ends) in family.steps().iter().zip(next.free.chunks_mut(line.stations))
        {
            let ((paid, last), index) = (layer.nodes[usize::from(parent)], usize::from(job));
            let free = &layer.free[usize::from(parent) * line.stations..];
            let end = line.send((last, index), (0, line.release[index]), free, ends);
            next.nodes.push((paid + f64::from(self.outlook.penalty.cost(index, end)), Some(job)));
        }
        std::mem::swap(layer, next);
    }
}
