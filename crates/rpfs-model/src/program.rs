//! The integer program of one instance: its variables, objective and size.

use std::io::{self, Write};

use rpfs_core::{Cost, Decimal, Instance, Objective, Order, ShopFeature, SolveError, Time, limits};

use crate::goal::Goal;
use crate::statement::{Statement, pairs};
use crate::terms::{Factor, Rank, Row, Variable};
use crate::times::Times;
use crate::{lp, mps};

/// What the program has rows for.
const FEATURES: &[ShopFeature] = {
    use ShopFeature::*;
    &[Releases, Weights, Transport, Setups]
};

/// The values that a solver's floating point can tell apart, at best.
const MOST_VALUES: Cost = 1 << f64::MANTISSA_DIGITS;

/// The paper's integer program for an instance, extended where the instance or objective needs it.
#[derive(Clone, Debug)]
pub struct Program<'a> {
    instance: &'a Instance,
    /// The objective, and then the one that breaks its ties if there is one.
    goals: Vec<Goal>,
    times: Times,
    /// What a file multiplies the first objective by, so that it outweighs the second.
    priority: i128,
}

impl<'a> Program<'a> {
    /// Fails if the shop goes beyond the paper's, or if the program
    /// would be past the limit on non-zeros.
    pub fn new(instance: &'a Instance, objective: Objective) -> Result<Self, SolveError> {
        Self::with_goals(instance, objective, None, None)
    }

    /// A program whose optimum is the least in `then` among the optima of `first`.
    ///
    /// It minimises `then` plus `first` times a factor that outweighs it. It also fails if that
    /// sum has more values than floating point tells apart.
    pub fn breaking_ties(
        instance: &'a Instance,
        first: Objective,
        then: Objective,
    ) -> Result<Self, SolveError> {
        let mut program = Self::with_goals(instance, first, Some(then), None)?;
        let [one, two] = &program.goals[..] else { return Ok(program) };
        let (grid, horizon) = (program.grid(), program.times.horizon);
        let values = |goal: &Goal| goal.most(horizon) / goal.step(grid) + 1;
        if values(one).saturating_mul(values(two)) > MOST_VALUES {
            return Err(SolveError::TooLarge(format!(
                "{first} and then {then} have more pairs of values than the limit of 2^53 that one \
                 objective can hold; the methods of solve have no such limit"
            )));
        }
        let millionths = |goal: &Goal, cost| goal.criterion.in_units(cost).floor_units(6);
        program.priority = millionths(two, two.most(horizon)) / millionths(one, one.step(grid)) + 1;
        Ok(program)
    }

    /// `best` is an order that is optimal in `first`.
    pub(crate) fn with_goals(
        instance: &'a Instance,
        first: Objective,
        then: Option<Objective>,
        best: Option<&Order>,
    ) -> Result<Self, SolveError> {
        if let Some(feature) = instance.feature_outside(FEATURES).map(ShopFeature::name) {
            return Err(SolveError::Unsupported(format!(
                "the paper's integer program does not model {feature}; use auto or bb"
            )));
        }
        let mut goals = vec![Goal::new(instance, Rank::First, first)];
        goals.extend(then.filter(|&it| it != first).map(|it| Goal::new(instance, Rank::Then, it)));
        let non_zeros = non_zeros(instance, &goals);
        if non_zeros > limits::NON_ZEROS {
            return Err(SolveError::TooLarge(format!(
                "the integer program for {} has up to {non_zeros} non-zeros, past the limit of {} \
                 (50 million); the other methods have no such limit",
                instance.size(),
                limits::NON_ZEROS
            )));
        }
        let times = Times::new(instance, &mut goals, best);
        Ok(Self { instance, goals, times, priority: 1 })
    }

    /// Writes the CPLEX LP format.
    pub fn write_lp(&self, mut out: impl Write) -> io::Result<()> {
        lp::write(self, &mut out)
    }

    /// Writes the free MPS format.
    pub fn write_mps(&self, mut out: impl Write) -> io::Result<()> {
        mps::write(self, &mut out)
    }

    pub(crate) fn instance(&self) -> &'a Instance {
        self.instance
    }

    pub(crate) fn times(&self) -> &Times {
        &self.times
    }

    pub(crate) fn goals(&self) -> &[Goal] {
        &self.goals
    }

    pub(crate) fn grid(&self) -> Time {
        self.times.grid(self.instance, &self.goals)
    }

    /// The value that a file fixes [`Variable::Overdue`] at, if the program has that variable. A
    /// sum of two objectives has no digits to spare for it.
    pub(crate) fn overdue(&self) -> Option<Decimal> {
        let [goal] = &self.goals[..] else { return None };
        (goal.overdue > 0).then(|| goal.criterion.in_units(goal.overdue))
    }

    /// The positions that a setup follows. The last is one of them if another level follows.
    pub(crate) fn setup_positions(&self) -> usize {
        setup_positions(self.instance)
    }

    /// The jobs that can be next to `job` on a machine. A lone job follows itself.
    pub(crate) fn neighbours(&self, job: usize) -> impl Iterator<Item = usize> + use<> {
        let jobs = self.instance.jobs();
        (0..jobs).filter(move |&other| other != job || jobs == 1)
    }

    pub(crate) fn for_each_row<E>(&self, sink: impl FnMut(Row) -> Result<(), E>) -> Result<(), E> {
        Statement::state(self, sink)
    }

    /// Every variable: x first, by job and then position. By (17) none is negative.
    pub(crate) fn variables(&self) -> Vec<Variable> {
        let (n, m) = (self.instance.jobs(), self.instance.machines());
        let mut all: Vec<_> =
            pairs(0..n, 0..n).map(|(job, position)| Variable::Takes { job, position }).collect();
        let slots = pairs(pairs(0..m, 0..self.instance.levels()), 0..n);
        all.extend(slots.map(|((machine, level), position)| Variable::Start {
            machine,
            level,
            position,
        }));
        all.extend((0..n).map(|position| Variable::Completion { position }));
        for goal @ &Goal { rank, .. } in &self.goals {
            all.extend((0..n).map(|position| Variable::Tardiness { rank, position }));
            all.extend(goal.is_largest().then_some(Variable::Tmax { rank }));
        }
        all.extend(self.overdue().map(|_| Variable::Overdue));
        for position in 0..self.setup_positions() {
            for from in 0..n {
                all.extend(self.neighbours(from).map(|to| Variable::Follows {
                    from,
                    to,
                    position,
                }));
            }
            all.extend((0..m).map(|machine| Variable::Setup { machine, position }));
        }
        for goal in self.goals.iter().filter(|it| it.is_weighted || it.is_count()) {
            all.extend(goal.terms(self.instance).into_iter().map(|(_, variable)| variable));
        }
        all
    }

    /// What a file minimises.
    pub(crate) fn objective_terms(&self) -> Vec<(Decimal, Variable)> {
        let mut terms = self.goals[0].terms(self.instance);
        for (factor, _) in &mut terms {
            *factor = Decimal::new(factor.floor_units(3).saturating_mul(self.priority), 3);
        }
        terms.extend(self.goals[1..].iter().flat_map(|goal| goal.terms(self.instance)));
        terms.extend(self.overdue().map(|_| (1.into(), Variable::Overdue)));
        terms
    }

    /// A factor as a file has it.
    pub(crate) fn in_units(&self, factor: Factor) -> Decimal {
        match factor {
            Factor::Count(count) => i32::from(count).into(),
            Factor::Time(time) => self.instance.in_units(time),
        }
    }

    /// Comment lines for the head of a file. Names are cut down to what any reader takes.
    pub(crate) fn legend(&self) -> Vec<String> {
        let plain = |name: &str| -> String {
            let keep = |it: char| if it.is_ascii_graphic() || it == ' ' { it } else { '?' };
            name.chars().take(48).map(keep).collect()
        };
        let (instance, objective) = (self.instance, self.goals[0].objective);
        let mut lines = vec![
            format!("Instance {}", plain(instance.name())),
            format!("Re-entrant permutation flow shop {}: {objective}", instance.size()),
            "x_i_j: job i takes position j".into(),
            "h_k_l_j: start of position j in level l on machine k".into(),
            "Row cNN is the paper's constraint (NN)".into(),
        ];
        if let [first, then] = &self.goals[..] {
            let (priority, second) = (self.priority, then.objective);
            lines.push(format!(
                "Ties go by {second}: the objective is {priority} {objective} + {second}"
            ));
            if first.overdue + then.overdue > 0 {
                lines.push("less what due dates in the past cost in any order".into());
            }
        }
        if self.times.origin > 0 {
            let origin = instance.in_units(self.times.origin);
            lines.push(format!("Times count from the first release, which is at {origin}"));
        }
        if self.overdue().is_some() {
            lines.push("overdue: what due dates far in the past cost in any order".into());
        }
        let name = |job| format!("Job {}: {}", job + 1, plain(instance.job_name(job)));
        lines.extend((0..instance.jobs()).map(name));
        lines
    }
}

fn setup_positions(instance: &Instance) -> usize {
    if instance.has_setups() { instance.jobs() - usize::from(instance.levels() == 1) } else { 0 }
}

/// The non-zeros in the rows if no time or date is 0, from the size alone.
fn non_zeros(instance: &Instance, goals: &[Goal]) -> u64 {
    let [n, m, l] = [instance.jobs(), instance.machines(), instance.levels()].map(|it| it as u64);
    let on_machine = l * (n - 1) + m * l * (n - 1) + m * (l - 1);
    let other = (l - 1) * n + (m - 1) * (1 + l * n + l - 1) + n + goals.len() as u64 * n;
    let mut count = 2 * n * n + 1 + (on_machine + other) * (n + 2);
    count += 2 * n * goals.iter().filter(|it| it.is_largest() || it.is_count()).count() as u64;
    if instance.has_releases() {
        count += n * (n + 1);
    }
    if instance.has_setups() {
        let others = (n - 1).max(1);
        let per_position = 2 * n * (others + 1) + m * (n * others + 1);
        count += on_machine + setup_positions(instance) as u64 * per_position;
    }
    if goals.iter().any(|goal| goal.is_weighted) {
        count += n * (3 * n + 1);
    }
    count
}

#[cfg(test)]
mod tests {
    use rpfs_core::{Feature, Generator, Scenario};

    use super::*;

    #[test]
    fn the_count_of_non_zeros_is_that_of_the_rows() {
        for size in ["2x1x1", "4x3x3", "5x1x2", "3x4x1"] {
            let plain = Generator::new(size.parse().unwrap(), 3);
            let full = Feature::ALL.iter().fold(plain.clone(), |it, &feature| it.with(feature));
            for generator in [plain, full] {
                let instance = generator.instance(Scenario::ALL[2]).unwrap();
                for (objective, then) in [
                    (Objective::Tmax, Objective::Tmax),
                    (Objective::WeightedTardiness, Objective::WeightedTardiness),
                    (Objective::LateJobs, Objective::WeightedTardiness),
                ] {
                    let program = Program::breaking_ties(&instance, objective, then).unwrap();
                    let mut counted = 0;
                    let Ok(()) = program.for_each_row::<std::convert::Infallible>(|row| {
                        counted += row.terms.len() as u64;
                        Ok(())
                    });
                    assert_eq!(counted, non_zeros(&instance, &program.goals), "{size} {objective}");
                }
            }
        }
    }
}
