//! The figures of a report.

use rpfs_report::{Figure, Lines, Section, Series, Ticks};

use super::paper::Printed;
use super::{Group, Material};
use crate::measures::{self, percentage_error};
use crate::record::Solved;

/// Points on a curve.
const STEPS: i32 = 60;

/// The error in percent at which the figure of spread begins.
const LEAST_ERROR: f64 = 0.01;

/// The paper's Figure 4.
pub(super) fn rdi_by_size(material: &Material) -> Option<Figure> {
    let line = |group, label, is_quoted, rdi: &dyn Fn(&Group) -> Option<f64>| {
        let points = material.sizes.iter().zip(0..);
        let points = points.filter_map(|(it, place)| Some((f64::from(place), rdi(it)?))).collect();
        Series { label, group, is_quoted, points }
    };
    let printed = Printed::rdi(material.study);
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for (method, label) in material.labels().enumerate() {
        let rdi = |it: &Group| material.measures.mean(&it.instances, method, measures::Figure::Rdi);
        ours.push(line(method, label.into(), false, &rdi));
        let rdi = |it: &Group| printed.iter().find_map(|table| table.figure(it.size, label));
        theirs.push(line(method, format!("paper's {label}"), true, &rdi));
    }
    theirs.retain(|series| !series.points.is_empty());
    let (name, number) =
        if theirs.is_empty() { ("rdi-by-size", "") } else { ("figure4", "Figure 4. ") };
    let plot = Lines {
        caption: format!("{number}Mean relative deviation index (RDI) by size."),
        axes: ("jobs x machines x levels".into(), "mean RDI".into()),
        ticks: Ticks::Names(material.sizes.iter().map(|group| group.size.into()).collect()),
        series: [ours, theirs].concat(),
    };
    plot.figure(name)
}

pub(super) fn behaviour(material: &Material) -> Section {
    let text = "Errors here are against the best value that any run found. A curve starts once \
        nine in ten of its runs have an order; the others count with their first value. A run \
        that has ended keeps its value.";
    let references = material.measures.references.iter().flatten();
    let zero = references.map(|it| it.value).any(|it| it == rpfs::Decimal::ZERO).then_some(
        "The curves of convergence leave out the instances whose best value is 0, so they need \
         not end at the mean error of the tables.",
    );
    Section {
        title: "Convergence and spread".into(),
        text: [text].into_iter().chain(zero).map(String::from).collect(),
        tables: Vec::new(),
        figures: [
            convergence(material, "evaluations", |run| run.evaluations as f64, |it| it.0 as f64),
            convergence(material, "seconds", |run| run.seconds, |step| step.1),
            best_and_mean(material),
            spread(material),
            profile(material),
        ]
        .into_iter()
        .flatten()
        .collect(),
    }
}

/// The mean error of a method's runs as they go on. `length` is where a run ends, and `path` gives
/// the moments at which its value changed, each with the new value.
fn curve(
    material: &Material,
    method: usize,
    length: fn(&Solved) -> f64,
    path: impl Fn(&Solved) -> Vec<(f64, f64)>,
) -> Vec<(f64, f64)> {
    let own = material.results.solved().filter(|it| it.0.method == Some(method));
    // Each with its instance's best value. Against 0 there is no percentage.
    let runs = own.filter(|(task, _)| task.sweep.is_none()).filter_map(|(task, run)| {
        let (best, path) = (material.measures.references[task.instance]?.value.to_f64(), path(run));
        (best > 0.0 && length(run) > 0.0 && !path.is_empty()).then_some((path, length(run), best))
    });
    let runs: Vec<_> = runs.collect();
    // Not the last to start: one run that the system held up would hide the whole curve.
    let mut starts: Vec<_> = runs.iter().map(|(path, ..)| path[0].0).collect();
    starts.sort_by(f64::total_cmp);
    let Some(first) = starts.get(runs.len() * 9 / 10).map(|it| it.max(1e-6)) else {
        return Vec::new();
    };
    let last = runs.iter().map(|&(_, length, _)| length).fold(first, f64::max);
    let point = |at: f64| {
        let errors = runs.iter().filter_map(|(path, _, best)| {
            let reached = path.partition_point(|it| it.0 <= at * (1.0 + 1e-9));
            percentage_error(path[reached.max(1) - 1].1, *best)
        });
        (at, errors.sum::<f64>() / runs.len() as f64)
    };
    steps(first, last).map(point).collect()
}

fn convergence(
    material: &Material,
    axis: &str,
    length: fn(&Solved) -> f64,
    moment: fn(&(u64, f64, f64)) -> f64,
) -> Option<Figure> {
    let path = |run: &Solved| run.trace.iter().map(|it| (moment(it), it.2)).collect();
    let series = material.labels().enumerate().map(|(group, label)| {
        let points = curve(material, group, length, path);
        Series { label: label.into(), group, is_quoted: false, points }
    });
    let plot = Lines {
        caption: format!("Convergence against {axis}."),
        axes: (axis.into(), "mean error of the best so far, %".into()),
        ticks: Ticks::Logarithmic,
        series: series.collect(),
    };
    plot.figure(format!("convergence-{axis}"))
}

/// What the paper tunes by, for the methods that record their means.
fn best_and_mean(material: &Material) -> Option<Figure> {
    let length = |run: &Solved| run.evaluations as f64;
    let best = |run: &Solved| run.trace.iter().map(|it| (it.0 as f64, it.2)).collect();
    let mean = |run: &Solved| run.means.iter().map(|it| (it.0 as f64, it.1)).collect();
    let (mut bests, mut means) = (Vec::new(), Vec::new());
    for (group, label) in material.labels().enumerate() {
        let points = curve(material, group, length, mean);
        if !points.is_empty() {
            means.push(Series { label: format!("{label}, mean"), group, is_quoted: true, points });
            let points = curve(material, group, length, best);
            bests.push(Series { label: format!("{label}, best"), group, is_quoted: false, points });
        }
    }
    let plot = Lines {
        caption: "Convergence of the best order so far, and of the mean of the orders that a \
            method holds: a generation of ga, or the current order of sa or ts."
            .into(),
        axes: ("evaluations".into(), "mean error, %".into()),
        ticks: Ticks::Logarithmic,
        series: [bests, means].concat(),
    };
    plot.figure("convergence-best-and-mean")
}

/// Dolan and Moré's performance profile, of the mean value on each instance that all have run on.
fn profile(material: &Material) -> Option<Figure> {
    let methods = 0..material.study.methods.len();
    let ratios = |instance| {
        let value = |method| material.measures.mean(&[instance], method, measures::Figure::Value);
        let values: Vec<_> = methods.clone().map(value).collect::<Option<_>>()?;
        let least = values.iter().copied().fold(f64::INFINITY, f64::min);
        // Against 0, any other value is within no factor.
        let ratio = |&value: &f64| if value <= least * (1.0 + 1e-12) { 1.0 } else { value / least };
        Some(values.iter().map(ratio).collect::<Vec<_>>())
    };
    let rows: Vec<_> = material.overlap.distinct().filter_map(ratios).collect();
    if methods.len() < 2 || rows.is_empty() {
        return None;
    }
    let finite = rows.iter().flatten().copied().filter(|it| it.is_finite());
    let last = 1.0 + 1.05 * (finite.fold(1.001, f64::max) - 1.0);
    // A tardiness near 0 gives factors that would leave no room for the others on a plain axis.
    let is_wide = last > 10.0;
    let grid: Vec<_> = match is_wide {
        true => steps(1.0, 10_f64.powf(last.log10().ceil())).collect(),
        false => {
            (0..=STEPS).map(|it| 1.0 + (last - 1.0) * f64::from(it) / f64::from(STEPS)).collect()
        }
    };
    let series = material.labels().enumerate().map(|(group, label)| {
        let own: Vec<_> = rows.iter().map(|row| row[group]).collect();
        Series { label: label.into(), group, is_quoted: false, points: shares(&own, &grid) }
    });
    let plot = Lines {
        caption: "Performance profile: the share of instances on which a method's mean value is \
            within a factor of the best method's. Higher is better."
            .into(),
        axes: ("factor of the best mean value".into(), "instances within that factor, %".into()),
        ticks: if is_wide { Ticks::Logarithmic } else { Ticks::Linear },
        series: series.collect(),
    };
    plot.figure("profile")
}

/// The percentage of `values` up to each place of a rising `grid`, with the corners of every step.
fn shares(values: &[f64], grid: &[f64]) -> Vec<(f64, f64)> {
    let mut values = values.to_vec();
    values.sort_by(f64::total_cmp);
    let share = |count: usize| 100.0 * count as f64 / values.len() as f64;
    let (mut points, mut count) = (Vec::new(), 0);
    for &at in grid {
        while let Some(&value) = values.get(count).filter(|&&value| value <= at) {
            if !points.is_empty() {
                points.extend([(value, share(count)), (value, share(count + 1))]);
            }
            count += 1;
        }
        points.push((at, share(count)));
    }
    points
}

/// Evenly spaced on a logarithmic axis.
fn steps(first: f64, last: f64) -> impl Iterator<Item = f64> {
    (0..=STEPS).map(move |step| first * (last / first).powf(f64::from(step) / f64::from(STEPS)))
}

/// The distribution of errors. Most runs on small instances have none, so quartiles show nothing.
fn spread(material: &Material) -> Option<Figure> {
    let errors = |method| -> Vec<_> {
        let instances = 0..material.study.instances.len();
        instances.flat_map(|instance| material.measures.errors(instance, method)).collect()
    };
    let errors: Vec<_> = (0..material.study.methods.len()).map(errors).collect();
    let greatest = errors.iter().flatten().flatten().copied().fold(1.0, f64::max);
    let last = 10_f64.powf(greatest.log10().ceil());
    let series = material.labels().zip(&errors).enumerate().map(|(group, (label, errors))| {
        let share = |limit: f64| {
            let within = errors.iter().flatten().filter(|&&it| it <= limit * (1.0 + 1e-9)).count();
            (limit, 100.0 * within as f64 / errors.len() as f64)
        };
        let points = steps(LEAST_ERROR, last).filter(|_| !errors.is_empty()).map(share).collect();
        Series { label: label.into(), group, is_quoted: false, points }
    });
    let plot = Lines {
        caption: "The share of runs that end within a given error. Higher is better.".into(),
        axes: ("error, %".into(), "runs within that error, %".into()),
        ticks: Ticks::Logarithmic,
        series: series.collect(),
    };
    plot.figure("spread")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_profile_starts_at_the_share_of_wins_and_steps_at_each_ratio() {
        let points = shares(&[1.5, 1.0, f64::INFINITY, 1.0], &[1.0, 2.0]);
        assert_eq!(points, [(1.0, 50.0), (1.5, 50.0), (1.5, 75.0), (2.0, 75.0)]);
    }
}
