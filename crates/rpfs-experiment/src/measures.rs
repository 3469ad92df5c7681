//! The paper's measures: percentage error (22) and the relative deviation index (21).

use rpfs::Decimal;

use crate::Results;
use crate::statistics::mean;

/// Equation (22). Against an optimum of 0 a run has no error unless it is 0 too.
pub(crate) fn percentage_error(value: f64, optimum: f64) -> Option<f64> {
    if optimum == 0.0 {
        (value == 0.0).then_some(0.0)
    } else {
        Some(100.0 * (value - optimum) / optimum)
    }
}

/// The mean of equation (21) over `values`. It is from whole sums, so that equal means are equal.
fn mean_rdi(values: &[Decimal], best: Decimal, worst: Decimal) -> Option<f64> {
    let above_best = |value: &Decimal| (value.floor_units(6) - best.floor_units(6)) as f64;
    let range = above_best(&worst) * values.len() as f64;
    (!values.is_empty()).then(|| {
        if range == 0.0 { 0.0 } else { values.iter().map(above_best).sum::<f64>() / range }
    })
}

/// The least value known for an instance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reference {
    pub(crate) value: Decimal,
    pub(crate) bound: Decimal,
}

impl Reference {
    pub(crate) fn is_proved(self) -> bool {
        self.value == self.bound
    }
}

/// One method on some instances.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Score {
    pub(crate) value: Option<f64>,
    pub(crate) error: Option<f64>,
    pub(crate) rdi: Option<f64>,
    /// The runs that have no error, as they missed an optimum of 0.
    pub(crate) missed_zero: usize,
}

/// The compared runs at one budget.
pub(crate) struct Measures {
    /// By instance. It takes in every run: where the reference method has no proof, another
    /// may have done better.
    pub(crate) references: Vec<Option<Reference>>,
    /// By instance, then method: the value of each run.
    values: Vec<Vec<Vec<Decimal>>>,
    /// By instance: the best and the worst of those.
    ranges: Vec<Option<(Decimal, Decimal)>>,
}

impl Measures {
    /// At the study's own budget, or at a step of its sweep.
    pub(crate) fn new(results: &Results, sweep: Option<u64>) -> Self {
        let study = results.study;
        let mut references: Vec<Option<Reference>> = vec![None; study.instances.len()];
        let mut values = vec![vec![Vec::new(); study.methods.len()]; study.instances.len()];
        for (task, run) in results.solved() {
            let (value, bound) = (run.value.0, run.bound.0);
            let known = references[task.instance].get_or_insert(Reference { value, bound });
            *known = Reference { value: known.value.min(value), bound: known.bound.max(bound) };
            let wanted = sweep.filter(|&per_job| !study.is_main_budget(task.instance, per_job));
            if let Some(method) = task.method.filter(|_| task.sweep == wanted) {
                values[task.instance][method].push(value);
            }
        }
        Self::of(references, values)
    }

    fn of(references: Vec<Option<Reference>>, values: Vec<Vec<Vec<Decimal>>>) -> Self {
        let range = |runs: &Vec<Vec<Decimal>>| {
            Some((*runs.iter().flatten().min()?, *runs.iter().flatten().max()?))
        };
        Self { references, ranges: values.iter().map(range).collect(), values }
    }

    /// The error of each run.
    pub(crate) fn errors(
        &self,
        instance: usize,
        method: usize,
    ) -> impl Iterator<Item = Option<f64>> {
        let optimum = self.references[instance].map_or(0.0, |it| it.value.to_f64());
        self.values[instance][method]
            .iter()
            .map(move |value| percentage_error(value.to_f64(), optimum))
    }

    pub(crate) fn rdi(&self, instance: usize, method: usize) -> Option<f64> {
        let (best, worst) = self.ranges[instance]?;
        mean_rdi(&self.values[instance][method], best, worst)
    }

    /// The means over all runs of `method` on `instances`.
    pub(crate) fn score(&self, instances: &[usize], method: usize) -> Score {
        let runs = |instance: usize| &self.values[instance][method];
        let errors = || instances.iter().flat_map(|&instance| self.errors(instance, method));
        Score {
            value: mean(instances.iter().flat_map(|&it| runs(it)).map(|value| value.to_f64())),
            error: mean(errors().flatten()),
            rdi: mean(
                instances
                    .iter()
                    .flat_map(|&it| std::iter::repeat_n(self.rdi(it, method), runs(it).len()))
                    .flatten(),
            ),
            missed_zero: errors().filter(Option::is_none).count(),
        }
    }

    pub(crate) fn are_proved(&self, instances: &[usize]) -> bool {
        instances.iter().filter_map(|&instance| self.references[instance]).all(Reference::is_proved)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn measures(instances: &[(i32, &[&[i32]])]) -> Measures {
        let reference = |&(optimum, _): &(i32, _)| {
            Some(Reference { value: optimum.into(), bound: optimum.into() })
        };
        let runs = |values: &&[i32]| values.iter().map(|&it| it.into()).collect();
        Measures::of(
            instances.iter().map(reference).collect(),
            instances.iter().map(|it| it.1.iter().map(runs).collect()).collect(),
        )
    }

    #[test]
    fn error_and_rdi_by_hand() {
        // Optimum 200; the runs span 210 to 250, so RDI counts from 210 and not from the optimum.
        let measures =
            measures(&[(200, &[&[210, 220], &[250, 230]]), (50, &[&[50, 50], &[50, 50]])]);
        let (first, second) = (measures.score(&[0], 0), measures.score(&[0], 1));
        assert_eq!((first.value, first.error, first.rdi), (Some(215.0), Some(7.5), Some(0.125)));
        assert_eq!((second.error, second.rdi), (Some(20.0), Some(0.75)));
        // Where best and worst are equal, RDI is 0.
        assert_eq!(measures.score(&[1], 1).rdi, Some(0.0));
        assert_eq!(measures.score(&[0, 1], 1).rdi, Some(0.375));
    }

    #[test]
    fn a_run_that_misses_an_optimum_of_zero_is_counted_and_left_out() {
        let score = measures(&[(0, &[&[0, 7]]), (100, &[&[103, 103]])]).score(&[0, 1], 0);
        assert_eq!((score.error, score.missed_zero), (Some(2.0), 1));
    }
}
