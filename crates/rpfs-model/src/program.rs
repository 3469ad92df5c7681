//! The integer program of one instance: its variables, objective and size.

use std::io::{self, Write};

use rpfs_core::{Criterion, Decimal, Instance, Measure, Objective, SolveError, limits};

use crate::statement::{Statement, pairs};
use crate::terms::{Factor, Row, Variable};
use crate::times::Times;
use crate::{lp, mps};

/// The paper's integer program for an instance, extended where the instance or objective needs it.
#[derive(Clone, Debug)]
pub struct Program<'a> {
    instance: &'a Instance,
    objective: Objective,
    /// By job, for a sum. `None` takes the largest tardiness.
    weights: Option<Vec<i64>>,
    /// The decimals of a cost.
    decimals: u32,
    times: Times,
}

impl<'a> Program<'a> {
    /// Fails if the shop goes [beyond the paper's](Instance::beyond_the_paper), or if the program
    /// would be past the limit on non-zeros.
    pub fn new(instance: &'a Instance, objective: Objective) -> Result<Self, SolveError> {
        if let Some(feature) = instance.beyond_the_paper() {
            return Err(SolveError::Unsupported(format!(
                "the paper's integer program does not model {feature}; the methods other than mip do"
            )));
        }
        let criterion = Criterion::new(instance, objective);
        let weights = match &criterion.measure {
            Measure::Sum(weights) => Some(weights.clone()),
            _ => None,
        };
        let non_zeros = non_zeros(instance, objective, weights.is_some());
        if non_zeros > limits::NON_ZEROS {
            return Err(SolveError::TooLarge(format!(
                "the integer program for {} has up to {non_zeros} non-zeros, past the limit of {} \
                 (50 million); the other methods have no such limit",
                instance.size(),
                limits::NON_ZEROS
            )));
        }
        let times = Times::new(instance, objective, &criterion, weights.as_deref());
        Ok(Self { instance, objective, weights, decimals: criterion.decimals, times })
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

    /// The weights of a sum, in units of their last decimal.
    pub(crate) fn weights(&self) -> Option<&[i64]> {
        self.weights.as_deref()
    }

    /// How many of those units make a weight of 1.
    #[cfg(feature = "highs")]
    pub(crate) fn weight_unit(&self) -> u32 {
        10_u32.pow(self.decimals - self.instance.decimals())
    }

    pub(crate) fn is_weighted(&self) -> bool {
        is_weighted(self.instance, self.objective)
    }

    /// The value that a file fixes [`Variable::Overdue`] at, if the program has that variable.
    pub(crate) fn overdue(&self) -> Option<Decimal> {
        (self.times.overdue > 0).then(|| Decimal::new(self.times.overdue, self.decimals))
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
        all.extend((0..n).map(|position| Variable::Tardiness { position }));
        all.extend(self.weights.is_none().then_some(Variable::Tmax));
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
        if self.is_weighted() {
            all.extend(
                pairs(0..n, 0..n).map(|(job, position)| Variable::JobTardiness { job, position }),
            );
        }
        all
    }

    /// Equation (1), or the sum that takes its place. It is minimised.
    pub(crate) fn objective_terms(&self) -> Vec<(Decimal, Variable)> {
        let (n, one) = (self.instance.jobs(), Decimal::from(1));
        let mut terms = if self.is_weighted() {
            let term = |(job, position)| {
                (self.instance.weight(job), Variable::JobTardiness { job, position })
            };
            pairs(0..n, 0..n).map(term).collect()
        } else if self.weights.is_some() {
            (0..n).map(|position| (one, Variable::Tardiness { position })).collect()
        } else {
            vec![(one, Variable::Tmax)]
        };
        terms.extend(self.overdue().map(|_| (one, Variable::Overdue)));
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
        let instance = self.instance;
        let mut lines = vec![
            format!("Instance {}", plain(instance.name())),
            format!("Re-entrant permutation flow shop {}: {}", instance.size(), self.objective),
            "x_i_j: job i takes position j".into(),
            "h_k_l_j: start of position j in level l on machine k".into(),
            "Row cNN is the paper's constraint (NN)".into(),
        ];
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

fn is_weighted(instance: &Instance, objective: Objective) -> bool {
    objective == Objective::WeightedTardiness && instance.has_weights()
}

fn setup_positions(instance: &Instance) -> usize {
    if instance.has_setups() { instance.jobs() - usize::from(instance.levels() == 1) } else { 0 }
}

/// The non-zeros in the rows if no time or date is 0, from the size alone.
fn non_zeros(instance: &Instance, objective: Objective, is_sum: bool) -> u64 {
    let [n, m, l] = [instance.jobs(), instance.machines(), instance.levels()].map(|it| it as u64);
    let on_machine = l * (n - 1) + m * l * (n - 1) + m * (l - 1);
    let other = (l - 1) * n + (m - 1) * (1 + l * n + l - 1) + 2 * n;
    let mut count = 2 * n * n + 1 + (on_machine + other) * (n + 2);
    if !is_sum {
        count += 2 * n;
    }
    if instance.has_releases() {
        count += n * (n + 1);
    }
    if instance.has_setups() {
        let others = (n - 1).max(1);
        let per_position = 2 * n * (others + 1) + m * (n * others + 1);
        count += on_machine + setup_positions(instance) as u64 * per_position;
    }
    if is_weighted(instance, objective) {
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
                for objective in [Objective::Tmax, Objective::WeightedTardiness] {
                    let program = Program::new(&instance, objective).unwrap();
                    let mut counted = 0;
                    let Ok(()) = program.for_each_row::<std::convert::Infallible>(|row| {
                        counted += row.terms.len() as u64;
                        Ok(())
                    });
                    assert_eq!(
                        counted,
                        non_zeros(&instance, objective, program.weights.is_some()),
                        "{size} {objective}"
                    );
                }
            }
        }
    }
}
