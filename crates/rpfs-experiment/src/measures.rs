//! The paper's measures: percentage error (22) and the relative deviation index (21).

use rpfs::Decimal;

use crate::Results;
use crate::statistics::{Weighted, mean, weighted_mean};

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

/// What is taken of a run.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Figure {
    Value,
    Error,
    /// The error against the study's best known value, which may be below 0.
    Deviation,
    Rdi,
}

/// The compared runs at one budget. Of instances that are the same, the first has all their runs.
pub(crate) struct Measures {
    /// By instance. It takes in every run: where the reference method has no proof, another
    /// may have done better.
    pub(crate) references: Vec<Option<Reference>>,
    /// By instance: the least that the study's `best-known` has for it or one that is the same.
    pub(crate) best_known: Vec<Option<Decimal>>,
    /// By instance, then method: the value of each run.
    values: Vec<Vec<Vec<Decimal>>>,
    /// By instance: the best and the worst of those.
    ranges: Vec<Option<(Decimal, Decimal)>>,
    /// By instance: how many of the study's instances it stands for.
    copies: Vec<usize>,
}

impl Measures {
    /// At the study's own budget, or at a step of its sweep. `same` gives the first instance that
    /// is the same as each.
    pub(crate) fn new(results: &Results, same: &[usize], sweep: Option<u64>) -> Self {
        let study = results.study;
        let mut references: Vec<Option<Reference>> = vec![None; study.instances.len()];
        let mut values = vec![vec![Vec::new(); study.methods.len()]; study.instances.len()];
        for (task, run) in results.solved() {
            let (value, bound) = (run.value.0, run.bound.0);
            let known = references[same[task.instance]].get_or_insert(Reference { value, bound });
            *known = Reference { value: known.value.min(value), bound: known.bound.max(bound) };
            let wanted = sweep.filter(|&per_job| !study.is_main_budget(task.instance, per_job));
            if let Some(method) = task.method.filter(|_| task.sweep == wanted) {
                values[same[task.instance]][method].push(value);
            }
        }
        let mut measures =
            Self::of(same.iter().map(|&first| references[first]).collect(), values, same);
        for (&first, known) in same.iter().zip(&results.best_known) {
            let least = &mut measures.best_known[first];
            *least = least.iter().chain(known).min().copied();
        }
        measures
    }

    fn of(
        references: Vec<Option<Reference>>,
        values: Vec<Vec<Vec<Decimal>>>,
        same: &[usize],
    ) -> Self {
        let mut copies = vec![0; same.len()];
        same.iter().for_each(|&first| copies[first] += 1);
        let range = |runs: &Vec<Vec<Decimal>>| {
            Some((*runs.iter().flatten().min()?, *runs.iter().flatten().max()?))
        };
        let (ranges, best_known) = (values.iter().map(range).collect(), vec![None; same.len()]);
        Self { references, best_known, ranges, values, copies }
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

    /// The RDI of each run.
    pub(crate) fn rdis(&self, instance: usize, method: usize) -> impl Iterator<Item = f64> {
        let rdi = move |&value| self.ranges[instance].and_then(|it| mean_rdi(&[value], it.0, it.1));
        self.values[instance][method].iter().filter_map(rdi)
    }

    /// The mean over an instance's runs that have the figure, weighted by their number.
    fn of_instance(&self, instance: usize, method: usize, figure: Figure) -> Option<Weighted> {
        let runs = &self.values[instance][method];
        let (mean, count) = match figure {
            Figure::Value => (mean(runs.iter().map(|value| value.to_f64())), runs.len()),
            Figure::Rdi => (self.rdi(instance, method), runs.len()),
            Figure::Error => {
                let errors = || self.errors(instance, method).flatten();
                (mean(errors()), errors().count())
            }
            Figure::Deviation => {
                let known = self.best_known[instance]?.to_f64();
                let deviations =
                    || runs.iter().filter_map(|it| percentage_error(it.to_f64(), known));
                (mean(deviations()), deviations().count())
            }
        };
        Some((mean?, count as f64 / self.copies[instance] as f64))
    }

    /// Every mean in a report is the weighted mean of these, which are by instance. It is the mean
    /// over the runs of each size that have the figure, and then over the sizes, as in the paper.
    pub(crate) fn sample<'a>(
        &self,
        sizes: impl IntoIterator<Item = &'a [usize]>,
        method: usize,
        figure: Figure,
    ) -> Vec<Weighted> {
        let mut sample = Vec::new();
        for size in sizes {
            let means = size.iter().filter_map(|&it| self.of_instance(it, method, figure));
            let total: f64 = means.clone().map(|(_, weight)| weight).sum();
            sample.extend(means.map(|(mean, weight)| (mean, weight / total)));
        }
        sample
    }

    /// The mean over the instances of one size.
    pub(crate) fn mean(&self, instances: &[usize], method: usize, figure: Figure) -> Option<f64> {
        let means = instances.iter().filter_map(|&it| self.of_instance(it, method, figure));
        weighted_mean(&means.collect::<Vec<_>>())
    }

    /// The runs that have no error, as they missed an optimum of 0.
    pub(crate) fn missed_zero(&self, method: usize) -> usize {
        let errors = (0..self.values.len()).flat_map(|instance| self.errors(instance, method));
        errors.filter(Option::is_none).count()
    }

    /// The runs that have no deviation, as they missed a best known value of 0.
    pub(crate) fn missed_known_zero(&self) -> usize {
        let of_zero =
            self.values.iter().zip(&self.best_known).filter(|it| *it.1 == Some(Decimal::ZERO));
        of_zero.flat_map(|it| it.0).flatten().filter(|&&value| value != Decimal::ZERO).count()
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
            &(0..instances.len()).collect::<Vec<_>>(),
        )
    }

    #[test]
    fn error_and_rdi_by_hand() {
        // Optimum 200; the runs span 210 to 250, so RDI counts from 210 and not from the optimum.
        let measures =
            measures(&[(200, &[&[210, 220], &[250, 230]]), (50, &[&[50, 50], &[50, 50]])]);
        let means = |method| {
            [Figure::Value, Figure::Error, Figure::Rdi].map(|it| measures.mean(&[0], method, it))
        };
        assert_eq!(means(0), [215.0, 7.5, 0.125].map(Some));
        assert_eq!(means(1), [240.0, 20.0, 0.75].map(Some));
        // Where best and worst are equal, RDI is 0.
        assert_eq!(measures.mean(&[1], 1, Figure::Rdi), Some(0.0));
        assert_eq!(measures.mean(&[0, 1], 1, Figure::Rdi), Some(0.375));
    }

    #[test]
    fn a_run_that_misses_an_optimum_of_zero_is_counted_and_left_out() {
        let measures = measures(&[(0, &[&[0, 7]]), (100, &[&[103, 103]]), (10, &[&[11, 11]])]);
        assert_eq!(measures.mean(&[0, 1], 0, Figure::Error), Some(2.0));
        assert_eq!(measures.missed_zero(0), 1);
        let sample = measures.sample([&[0, 1][..], &[2]], 0, Figure::Error);
        assert_eq!(weighted_mean(&sample), Some(6.0));
    }
}
