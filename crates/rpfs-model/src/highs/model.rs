//! From the statement, through good_lp, to a running HiGHS.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::Sender;
use std::time::Instant;

use good_lp::{Expression, ProblemVariables, SolverModel, variable};
use highs::{HighsModelStatus, HighsSolutionStatus};
use rpfs_core::{Budget, Cost, Instance, JobId, Objective, Order, Schedule, SolveError};

use super::{News, callback};
use crate::Program;
use crate::goal::Goal;
use crate::terms::{Factor, Sense};

/// Larger times than this are scaled down: HiGHS's tolerances are absolute.
const LARGEST_TIME: f64 = 1e5;
/// The error allowed for in HiGHS's bound, as a part of the largest number in the program.
const TOLERANCE: f64 = 1e-7;

/// The solver's units, and how far its floating-point bound can be trusted.
pub(super) struct Scale {
    ticks_per_time: f64,
    /// The heaviest weight, which the solver sees as 1.
    weight: f64,
    cost_per_objective: f64,
    /// In cost.
    margin: f64,
    /// In cost: the optimum, less `overdue`, is a multiple of this.
    grid: Cost,
    /// In cost. The solver's objective leaves it out.
    overdue: Cost,
}

impl Scale {
    pub(super) fn new(program: &Program, goal: &Goal) -> Self {
        let dues = program.goals().iter().flat_map(|it| &it.criterion.due);
        let farthest_due = dues.map(|due| due.abs()).max().unwrap_or(0);
        let largest = program.times().horizon as f64 + farthest_due as f64;
        let step = program.grid();
        let steps_per_time = (largest / step as f64 / LARGEST_TIME).ceil() as u64;
        let ticks_per_time = step as f64 * steps_per_time.next_power_of_two() as f64;
        let (grid, overdue) = (goal.step(step), goal.overdue);
        if goal.is_count() {
            let margin = TOLERANCE * LARGEST_TIME;
            return Self {
                ticks_per_time,
                weight: 1.0,
                cost_per_objective: 1.0,
                margin,
                grid,
                overdue,
            };
        }
        let weights = goal.weights().unwrap_or(&[1]);
        let heaviest = weights.iter().copied().max().unwrap_or(1).max(1) as f64;
        let weight_unit = 10_u32.pow(goal.criterion.decimals - program.instance().decimals());
        Self {
            ticks_per_time,
            weight: heaviest / f64::from(weight_unit),
            cost_per_objective: ticks_per_time * heaviest,
            margin: TOLERANCE * largest * heaviest * weights.len() as f64,
            grid,
            overdue,
        }
    }

    /// A value of the solver's objective that no order of up to this cost is above.
    fn admitting(&self, cost: Cost) -> f64 {
        ((cost - self.overdue) as f64 + self.grid as f64 / 2.0 + self.margin)
            / self.cost_per_objective
    }

    /// The cost on the grid that a dual bound proves.
    pub(super) fn proved(&self, bound: f64) -> Cost {
        if bound.is_finite() {
            let steps = (bound * self.cost_per_objective - self.margin) / self.grid as f64;
            (steps.ceil() as Cost).saturating_mul(self.grid).saturating_add(self.overdue)
        } else {
            0
        }
    }

    fn of(&self, factor: Factor) -> f64 {
        match factor {
            Factor::Count(count) => count.into(),
            Factor::Time(time) => time as f64 / self.ticks_per_time,
        }
    }
}

/// What one call of HiGHS minimises.
#[derive(Clone)]
pub(super) struct Phase {
    pub(super) objective: Objective,
    /// In the second phase: what to minimise among the orders that are as good as this one.
    pub(super) ties: Option<(Objective, Order)>,
}

impl Phase {
    /// Its last goal is the one to minimise.
    pub(super) fn program<'a>(&self, instance: &'a Instance) -> Result<Program<'a>, SolveError> {
        let (then, best) = self.ties.as_ref().map(|(then, best)| (*then, best)).unzip();
        Program::with_goals(instance, self.objective, then, best)
    }
}

/// All that HiGHS's thread needs. It owns it, because it may outlive the run.
pub(super) struct Request {
    pub(super) instance: Instance,
    pub(super) phase: Phase,
    pub(super) budget: Budget,
    pub(super) started: Instant,
    pub(super) threads: usize,
    pub(super) presolve: bool,
    pub(super) leave: Arc<AtomicBool>,
    pub(super) sender: Sender<News>,
}

impl Request {
    pub(super) fn serve(self) {
        self.post(News::Ended(self.solve()));
    }

    /// The run may be over by now, and then nobody needs the news.
    pub(super) fn post(&self, news: News) {
        let _ = self.sender.send(news);
    }

    /// Posts the order that x describes. Sorting gives a permutation even if x is not quite whole.
    pub(super) fn post_order(&self, columns: &[f64]) {
        let jobs = self.instance.jobs();
        let Some(takes) = columns.get(..jobs * jobs) else { return };
        let position =
            |row: &[f64]| row.iter().zip(0..).map(|(x, j)| x * f64::from(j)).sum::<f64>();
        let mut order: Vec<_> = takes.chunks(jobs).map(position).zip(0 as JobId..).collect();
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.post(News::Order(order.into_iter().map(|(_, job)| job).collect()));
    }

    fn solve(&self) -> Result<bool, String> {
        let mut model = self.build()?;
        self.set_options(&mut model)
            .map_err(|error| format!("an option was refused: {error:?}"))?;
        let solved = callback::solve(model, self)?;
        let at_node_limit = match solved.status() {
            HighsModelStatus::ReachedSolutionLimit => true,
            HighsModelStatus::Optimal
            | HighsModelStatus::ReachedTimeLimit
            | HighsModelStatus::ReachedInterrupt => false,
            status => return Err(format!("it ended with the status {status:?}")),
        };
        if solved.primal_solution_status() == HighsSolutionStatus::Feasible {
            self.post_order(solved.get_solution().columns());
        }
        self.post(News::Progress {
            bound: solved.double_info_value(c"mip_dual_bound").unwrap_or(f64::NAN),
            nodes: callback::nodes(&solved),
        });
        Ok(at_node_limit)
    }

    fn build(&self) -> Result<highs::Model, String> {
        let program = self.phase.program(&self.instance).map_err(|it| it.to_string())?;
        let (first, last) = (&program.goals()[0], &program.goals()[program.goals().len() - 1]);
        let scale = Scale::new(&program, last);
        let mut variables = ProblemVariables::new();
        let mut columns = HashMap::new();
        for it in program.variables() {
            let kind = if it.is_binary() { variable().binary() } else { variable().min(0) };
            columns.insert(it, variables.add(kind));
        }
        let value = |goal: &Goal, scale: &Scale| -> Expression {
            let terms = goal.terms(&self.instance).into_iter();
            terms.map(|(cost, it)| cost.to_f64() / scale.weight * columns[&it]).sum()
        };

        let mut problem = variables.minimise(value(last, &scale)).using(good_lp::highs);
        if let Some((_, best)) = &self.phase.ties {
            let scale = Scale::new(&program, first);
            let reached = Schedule::new(&self.instance, best).value(first.objective);
            let most = scale.admitting(reached.floor_units(first.criterion.decimals));
            problem.add_constraint(value(first, &scale).leq(most));
        }
        program.for_each_row(|row| {
            let mut sum = Expression::with_capacity(row.terms.len());
            row.terms.iter().for_each(|&(factor, it)| sum.add_mul(scale.of(factor), columns[&it]));
            let right = scale.of(row.right);
            problem.add_constraint(if row.sense == Sense::Equal {
                sum.eq(right)
            } else {
                sum.geq(right)
            });
            if self.leave.load(Relaxed) { Err("the run ended first".to_owned()) } else { Ok(()) }
        })?;
        // good_lp's own `solve` drops the dual bound.
        problem.try_into_inner().map_err(|error| error.to_string())
    }

    fn set_options(&self, model: &mut highs::Model) -> Result<(), impl std::fmt::Debug + use<>> {
        model.make_quiet();
        // The default gaps end the search short of a proof.
        model.try_set_option("mip_rel_gap", 0.0)?;
        model.try_set_option("mip_abs_gap", 0.0)?;
        model.try_set_option("threads", self.threads as i32)?;
        if let Some(limit) = self.budget.time {
            // Its clock starts only now, and building the model has taken some of the time.
            let left = limit.saturating_sub(self.started.elapsed());
            model.try_set_option("time_limit", left.as_secs_f64())?;
        }
        let limits = [
            ("mip_max_nodes", self.budget.evaluations),
            ("mip_max_stall_nodes", self.budget.stall),
        ];
        for (option, limit) in limits {
            model.try_set_option(
                option,
                limit.and_then(|it| it.try_into().ok()).unwrap_or(i32::MAX),
            )?;
        }
        model.try_set_option("presolve", if self.presolve { "choose" } else { "off" })
    }
}
