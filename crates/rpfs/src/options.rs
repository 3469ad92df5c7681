//! The front door: what to ask for, and the call that does it.

use std::num::NonZero;
use std::sync::Arc;
use std::time::Duration;

use rpfs_chance::{Breakdowns, Chance, Variation};
use rpfs_core::{
    Budget, Control, Decimal, Instance, Objective, Plan, Run, RunSettings, Simd, Solution,
    SolveError, Solver, Stop, bad_value, limits,
};
use rpfs_plant::{Plant, Slot};
use rpfs_scheduler::Earlier;

use crate::{Method, chance, ties};

/// The time for a method that would otherwise never stop.
const DEFAULT_TIME: Duration = Duration::from_secs(10);
/// The share of the best value that a new plan gives up for fewer changes.
const DEFAULT_ALLOWED: f64 = 0.02;

/// How to solve. Limits combine, and the first one reached ends the run.
///
/// With no limit on time, evaluations or stalling, `mip` and `bb` run until they have a proof,
/// and every other method gets 10 seconds.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) method: Method,
    objective: Option<Objective>,
    then: Option<Objective>,
    pub(crate) default_then: Option<Objective>,
    pub(crate) chance: Chance,
    from: Option<Arc<Plan>>,
    freeze: Option<Decimal>,
    allowed: Option<f64>,
    pub(crate) budget: Budget,
    seed: Option<u64>,
    threads: Option<usize>,
    simd: Option<Simd>,
    pub(crate) parameters: Vec<(String, String)>,
    control: Control,
}

impl Options {
    /// The method `auto` on all cores, with seed 1 and the instance's default objective.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets what is minimised.
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective: Some(objective), ..self }
    }

    /// Breaks ties: among orders of equal value, the least in this objective is preferred.
    pub fn then(self, objective: Objective) -> Self {
        Self { then: Some(objective), ..self }
    }

    /// Breaks ties by this objective unless [`then`](Self::then) names another, and only as far as a
    /// short search goes once the value is proved. It is for `auto`, `ig` and `bb`; other methods
    /// pass it over. [`JobDetails::default_then`](crate::files::JobDetails::default_then) gives the
    /// one that the command uses.
    pub fn default_then(self, objective: Objective) -> Self {
        Self { default_then: Some(objective), ..self }
    }

    /// Starts from the order of an earlier plan, and returns nothing worse than
    /// [that order](Plan::order_for). To keep its past too, solve a [replanned](Instance::replanned)
    /// instance.
    pub fn from_plan(self, plan: &Plan) -> Self {
        Self { from: Some(Arc::new(plan.clone())), ..self }
    }

    /// Where jobs overtake: the steps that the earlier plan starts within this time of now keep their
    /// machines, and go first on them in their sequence. A shop with one order is
    /// [replanned with its freeze](Instance::replanned_with_freeze).
    pub fn freeze(self, length: impl Into<Decimal>) -> Self {
        Self { freeze: Some(length.into()), ..self }
    }

    /// Where jobs overtake: gives up at most this share of the best value found, and no overrun, to
    /// change the fewest steps of the earlier plan. The default is 0.02.
    pub fn allow(self, share: f64) -> Self {
        Self { allowed: Some(share), ..self }
    }

    /// Multiplies each processing time by a draw, for [`simulate`](crate::simulate). [`solve`] then
    /// minimises the mean value, and claims no optimum.
    pub fn vary(mut self, variation: Variation) -> Self {
        self.chance.variation = Some(variation);
        self
    }

    /// Adds random failures, with the same effect as [`vary`](Self::vary) on [`solve`].
    pub fn breakdowns(mut self, breakdowns: Breakdowns) -> Self {
        self.chance.breakdowns.push(breakdowns);
        self
    }

    /// Sets the number of futures. By default a simulation has 10,000 and a search 2,048, and both
    /// fewer in a large shop.
    pub fn samples(mut self, samples: usize) -> Self {
        self.chance.samples = Some(samples);
        self
    }

    /// Stops after this much wall-clock time.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.budget.time = Some(limit);
        self
    }

    /// Stops after this many evaluations. The run then uses one thread and repeats exactly.
    pub fn evaluations(mut self, limit: u64) -> Self {
        self.budget.evaluations = Some(limit);
        self
    }

    /// Stops after this many evaluations in a row without a better order. The run uses one thread.
    pub fn stall(mut self, evaluations: u64) -> Self {
        self.budget.stall = Some(evaluations);
        self
    }

    /// Stops at a value of `target` or less.
    pub fn target(mut self, target: impl Into<Decimal>) -> Self {
        self.budget.target = Some(target.into());
        self
    }

    /// Sets the seed of the random choices.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Sets the most threads that `auto`, `bb`, `ig` and `mip` use. The other methods use one.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Caps the instruction set, in place of the variable `RPFS_SIMD`.
    pub fn simd(self, simd: Simd) -> Self {
        Self { simd: Some(simd), ..self }
    }

    /// Sets one of the method's [parameters](Method::parameters).
    pub fn set(mut self, name: impl Into<String>, value: impl ToString) -> Self {
        self.parameters.push((name.into(), value.to_string()));
        self
    }

    /// Lets another thread watch and interrupt the run through `control`.
    pub fn control(self, control: &Control) -> Self {
        Self { control: control.clone(), ..self }
    }

    /// Finds the mistakes that [`solve`] would report whatever the instance.
    pub fn check(&self) -> Result<(), SolveError> {
        self.method.configure(&self.parameters)?;
        self.setting(Objective::Tmax).map(drop)
    }

    /// An earlier plan's slots in `plant`, with how much of them is to stay.
    pub(crate) fn earlier(&self, plant: &Plant, slots: Vec<Slot>) -> Result<Earlier, SolveError> {
        let allowed = self.allowed.unwrap_or(DEFAULT_ALLOWED);
        if !(0.0..=1e6).contains(&allowed) {
            return Err(bad_value("allow", allowed, "a share from 0"));
        }
        let until =
            |it: Decimal| plant.now + it.floor_units(limits::DECIMALS).clamp(0, 1 << 60) as i64;
        Ok(Earlier { slots, frozen_until: self.freeze.map(until), allowed })
    }

    pub(crate) fn setting(&self, default_objective: Objective) -> Result<RunSettings, SolveError> {
        self.chance.check()?;
        let mut budget = self.budget;
        for (name, limit) in [("evaluations", budget.evaluations), ("stall", budget.stall)] {
            if limit == Some(0) {
                return Err(bad_value(name, 0, "at least 1"));
            }
        }
        if !self.method.is_exact() && !budget.is_counted() {
            budget.time.get_or_insert(DEFAULT_TIME);
        }
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        let threads = self.threads.unwrap_or_else(|| cores().min(limits::THREADS));
        if !(1..=limits::THREADS).contains(&threads) {
            let expected = format!("from 1 to {}", limits::THREADS);
            return Err(bad_value("threads", threads, expected));
        }
        let simd = self.simd.map_or_else(Simd::detect, Ok).map_err(|_| {
            let value = std::env::var_os("RPFS_SIMD").unwrap_or_default();
            bad_value("RPFS_SIMD", value.display(), "scalar, sse4, neon, avx2 or avx512")
        })?;
        Ok(RunSettings {
            objective: self.objective.unwrap_or(default_objective),
            then: self.then,
            from: self.from.clone(),
            budget,
            seed: self.seed.unwrap_or(1),
            threads,
            simd,
            control: self.control.clone(),
        })
    }
}

/// Finds a job order for `instance`.
///
/// However the run ends, the solution has an order, that order's exact value and a true bound.
pub fn solve(instance: &Instance, options: &Options) -> Result<Solution, SolveError> {
    let (solver, _) = options.method.configure(&options.parameters)?;
    let (method, setting) = (options.method, options.setting(instance.default_objective())?);
    chance::check(options, &setting)?;
    if options.chance.is_any() {
        return chance::solve(instance, options, &*solver, &setting);
    }
    let (run, stop) = match options.default_then {
        Some(then) if ties::are_worth_breaking(instance, method, &setting, then) => {
            ties::solve(instance, (method, &*solver), setting, then)?
        }
        _ => searched(Run::new(instance, setting)?, &*solver)?,
    };
    run.finish(method.name(), stop)
}

pub(crate) fn searched<'a>(
    run: Run<'a>,
    solver: &dyn Solver,
) -> Result<(Run<'a>, Stop), SolveError> {
    let stop = if run.length() == 0 { Stop::Proved } else { solver.solve(&run)? };
    Ok((run, stop))
}
