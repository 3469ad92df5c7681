//! Beam search: many partial orders grow side by side, and only the most promising go on.
//!
//! There are two beams. [`meet`] is for the makespan and the largest tardiness, within a [`frame`].
//! [`sweep`] is for the sums, and for any shop with setups or releases; it goes by an [`outlook`].
//! Both see the shop as a [`line`], and learn from the order of the beam before. The constants of
//! both were fitted on generated instances.

mod arithmetic;
mod candidates;
mod family;
mod flow;
mod frame;
mod guide;
mod knots;
mod line;
mod meet;
mod outlook;
mod penalty;
mod sweep;

use std::sync::Mutex;

use rpfs_core::{
    Batch, Cost, JobId, Measure, Parameters, Run, Search, ShopFeature, SolveError, Solver, Stop,
    by_due_date, lock,
};

use crate::{Effort, IteratedGreedy, neh};
use family::WIDEST;
use frame::Frame;
use guide::Guide;
use line::Line;
use outlook::Outlook;

/// What the beams model.
const FEATURES: &[ShopFeature] = {
    use ShopFeature::*;
    &[Releases, Weights, Transport, Setups]
};
/// The complete orders of a beam that the evaluator scores.
const FINALISTS: usize = 32;
/// Each beam is about this much wider than all those of the step before together, so little goes into
/// those before the last.
const GROWTH: usize = 6;
/// The numbers of 32 bits that the beams of all threads may hold: 512 MB.
const MEMORY: usize = 1 << 27;

/// The method `beam`.
#[derive(Clone, Debug)]
pub struct Beam {
    width: Option<usize>,
    greedy: IteratedGreedy,
}

impl Beam {
    /// Reads the parameters.
    pub fn configure(parameters: &mut Parameters) -> Result<Self, SolveError> {
        let meaning =
            "partial orders kept in the last beam; by default as many as the budget allows";
        Ok(Self {
            width: parameters.optional("width", 1..=WIDEST, meaning)?,
            greedy: IteratedGreedy::configure(&mut Parameters::new(&[]))?,
        })
    }

    fn search(&self, run: &Run) -> Result<(), Stop> {
        if let Some(given) = run.warm_start() {
            let mut search = run.search();
            let order = neh::complete(&mut search, given)?;
            search.cost(&order)?;
        }
        let mut beams = Beams::new(run)?;
        let Some(width) = self.width else {
            beams.explore(0.1)?;
            beams.widen(0.95)?;
            let mut chains =
                self.greedy.chains_from(run, run.best_order().unwrap_or(beams.latest))?;
            return chains.advance(run, u64::MAX, run.threads());
        };
        let width = width.min(beams.widest());
        while beams.width < width {
            beams.step(width)?;
        }
        Ok(())
    }
}

impl Solver for Beam {
    fn solve(&self, run: &Run) -> Result<Stop, SolveError> {
        if let Some(feature) = run.instance().feature_outside(FEATURES).map(ShopFeature::name) {
            return Err(SolveError::Unsupported(format!(
                "the beam search does not model {feature}; use auto or ig"
            )));
        }
        Ok(self.search(run).err().unwrap_or(Stop::Finished))
    }
}

enum Kind {
    /// Each guide with how it has done: its recent costs above the best guide's.
    Meet(Vec<(Guide, Cost)>),
    Sweep(Box<Outlook>),
}

/// Beams of rising width on the paper's shop.
pub struct Beams<'a> {
    run: &'a Run<'a>,
    line: Line<'a>,
    kind: Kind,
    /// Of the latest beam: its best order, its width and what it took.
    latest: Vec<JobId>,
    width: usize,
    effort: Effort,
    /// Of all beams.
    best: (Cost, Vec<JobId>),
}

impl<'a> Beams<'a> {
    /// Whether the beams are likely to beat insertion, or at least worth a try.
    pub fn suit(run: &Run) -> bool {
        let (instance, jobs) = (run.instance(), run.instance().jobs());
        let fewest = match run.criterion().measure {
            Measure::Largest if !Self::meet(run) => usize::MAX,
            Measure::Largest if instance.levels() == 1 => 80,
            Measure::Largest => 80.max(4 * instance.machines()),
            Measure::Sum(_) | Measure::Count => 30,
        };
        instance.feature_outside(FEATURES).is_none()
            && jobs >= fewest
            && instance.operations() <= 2_000_000
    }

    fn meet(run: &Run) -> bool {
        let instance = run.instance();
        run.criterion().measure == Measure::Largest
            && !instance.has_setups()
            && !instance.has_releases()
    }

    /// Runs the narrow beams that the later ones learn from.
    pub fn new(run: &'a Run<'a>) -> Result<Self, Stop> {
        let latest = by_due_date(run.instance(), run.criterion());
        let best = (run.search().cost(&latest)?, latest.clone());
        let line = Line::new(run);
        let levels = run.instance().levels();
        let (kind, lessons) = match Self::meet(run) {
            true => (
                Kind::Meet(Guide::choices(levels).into_iter().map(|it| (it, 0)).collect()),
                levels.min(2),
            ),
            false => (Kind::Sweep(Box::new(Outlook::new(&line))), 12),
        };
        let mut beams = Self { run, line, kind, latest, width: 0, effort: Effort::default(), best };
        let began = Effort::of(run);
        for _ in 0..lessons {
            beams.try_each(2, 1)?;
            if began.since(run).share(run) > 0.1 {
                break;
            }
        }
        Ok(beams)
    }

    /// The best order of any beam, and its cost.
    pub fn best(&self) -> &(Cost, Vec<JobId>) {
        &self.best
    }

    /// Tries each guide at ever greater widths, until about this share of the budget is spent.
    pub fn explore(&mut self, until: f64) -> Result<(), Stop> {
        while let Some(goal) = self.affordable(until, self.guides()) {
            self.try_each(self.on_the_way_to(goal, GROWTH), self.run.threads())?;
        }
        Ok(())
    }

    /// Runs ever wider beams, the last of which ends when about this share of the budget is spent.
    pub fn widen(&mut self, until: f64) -> Result<(), Stop> {
        while let Some(goal) = self.affordable(until, 1) {
            self.step(goal)?;
        }
        Ok(())
    }

    /// The width at which so many beams would end in time, if that is clearly more than the latest's.
    fn affordable(&self, until: f64, beams: usize) -> Option<usize> {
        let left = (until - Effort::of(self.run).share(self.run)) / beams as f64;
        let width = self.width as f64 * left / self.effort.share(self.run).max(1e-12);
        // Wider beams are a little slower for each node, as they outgrow the cache.
        Some(((0.85 * width) as usize).min(self.widest())).filter(|&it| it > self.width * 4 / 3)
    }

    fn on_the_way_to(&self, mut width: usize, growth: usize) -> usize {
        while width > growth * self.width * 3 / 2 {
            width /= growth;
        }
        width
    }

    /// The next step on the way to a width of `goal`. The last takes only the best guide.
    fn step(&mut self, goal: usize) -> Result<(), Stop> {
        match self.on_the_way_to(goal, GROWTH * self.guides()) {
            width if width < goal => self.try_each(width, self.run.threads()),
            _ => self.once(self.best_guide(), goal, self.run.threads()).map(drop),
        }
    }

    fn guides(&self) -> usize {
        if let Kind::Meet(guides) = &self.kind { guides.len() } else { 1 }
    }

    /// One beam's cost is much chance, so a guide is judged with its neighbours.
    fn best_guide(&self) -> usize {
        let Kind::Meet(guides) = &self.kind else { return 0 };
        let around = |at: usize| [at.saturating_sub(1), at, at, at, (at + 1).min(guides.len() - 1)];
        let excess =
            |at: &usize| around(*at).iter().fold(0, |sum, &it| guides[it].1.saturating_add(sum));
        (0..guides.len()).min_by_key(excess).unwrap_or(0)
    }

    fn try_each(&mut self, width: usize, threads: usize) -> Result<(), Stop> {
        let costs = (0..self.guides()).map(|guide| self.once(guide, width, threads));
        let costs = costs.collect::<Result<Vec<_>, _>>()?;
        if let (Kind::Meet(guides), Some(least)) = (&mut self.kind, costs.iter().min()) {
            guides
                .iter_mut()
                .zip(&costs)
                .for_each(|(it, cost)| it.1 = it.1 / 4 + (cost - least) / 2);
        }
        Ok(())
    }

    fn widest(&self) -> usize {
        let each = self.line.jobs + 8 * self.line.stations;
        (MEMORY / each / self.run.threads()).clamp(2, WIDEST)
    }

    /// One beam on each thread. Chance decides much, so a slightly narrower one finds another order.
    fn once(&mut self, guide: usize, width: usize, threads: usize) -> Result<Cost, Stop> {
        type Grow<'a> =
            Box<dyn Fn(usize, usize, &mut Search) -> Result<Vec<JobId>, Stop> + Sync + 'a>;
        let (began, line) = (Effort::of(self.run), &self.line);
        let grow: Grow = match &mut self.kind {
            Kind::Meet(guides) => {
                let (frame, guide) = (Frame::around(line, &self.latest), guides[guide].0);
                Box::new(move |width, thread, search| {
                    meet::run((line, &frame, guide), (width, thread % 2), FINALISTS, search)
                })
            }
            Kind::Sweep(outlook) => {
                outlook.learn(line, &self.latest);
                Box::new(|width, _, search| sweep::run(line, outlook, width, FINALISTS, search))
            }
        };
        let found = Mutex::new((Cost::MAX, Vec::new()));
        self.run.in_parallel(0..threads.min(width), |thread, search| {
            let rows = grow(width - thread * width / (8 * threads), thread, search)?;
            let own = best_of(&rows, search)?;
            let mut found = lock(&found);
            *found = own.min(std::mem::take(&mut found));
            Ok(())
        })?;
        let found = std::mem::take(&mut *lock(&found));
        (self.latest, self.width, self.effort) = (found.1.clone(), width, began.since(self.run));
        let cost = found.0;
        self.best = found.min(std::mem::take(&mut self.best));
        Ok(cost)
    }
}

fn best_of(rows: &[JobId], search: &mut Search) -> Result<(Cost, Vec<JobId>), Stop> {
    let jobs = search.run().length();
    let costs = search.score(Batch::Orders { rows, jobs })?;
    let (&cost, order) = costs.iter().zip(rows.chunks(jobs)).min().expect("a beam has a node");
    Ok((cost, order.to_vec()))
}
