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
            curves(material, "evaluations", |run| run.evaluations as f64, |step| step.0 as f64),
            curves(material, "seconds", |run| run.seconds, |step| step.1),
            spread(material),
        ]
        .into_iter()
        .flatten()
        .collect(),
    }
}

fn curves(
    material: &Material,
    axis: &str,
    length: fn(&Solved) -> f64,
    moment: fn(&(u64, f64, f64)) -> f64,
) -> Option<Figure> {
    // By method: each run with its instance's best value. Against 0 there is no percentage.
    let mut runs = vec![Vec::new(); material.study.methods.len()];
    for (task, run) in material
        .results
        .solved()
        .filter(|(task, run)| task.sweep.is_none() && !run.trace.is_empty() && length(run) > 0.0)
    {
        let best = material.measures.references[task.instance]
            .map(|it| it.value.to_f64())
            .filter(|&best| best > 0.0);
        if let Some((method, best)) = task.method.zip(best) {
            runs[method].push((run, best));
        }
    }
    let curve = |runs: &[(&Solved, f64)]| -> Vec<_> {
        // Not the last to start: one run that the system held up would hide the whole curve.
        let mut starts: Vec<_> = runs.iter().map(|(run, _)| moment(&run.trace[0])).collect();
        starts.sort_by(f64::total_cmp);
        let first = starts.get(runs.len() * 9 / 10).map_or(0.0, |&it| it).max(1e-6);
        let last = runs.iter().map(|(run, _)| length(run)).fold(first, f64::max);
        let mut points: Vec<_> =
            steps(first, last).filter(|_| !runs.is_empty()).map(|at| (at, 0.0)).collect();
        for (run, best) in runs {
            for (at, error) in &mut points {
                let reached = run.trace.partition_point(|it| moment(it) <= *at * (1.0 + 1e-9));
                let own = percentage_error(run.trace[reached.max(1) - 1].2, *best);
                *error += own.unwrap_or(0.0) / runs.len() as f64;
            }
        }
        points
    };
    let series = material.labels().zip(&runs).enumerate();
    let plot = Lines {
        caption: format!("Convergence against {axis}."),
        axes: (axis.into(), "mean error of the best so far, %".into()),
        ticks: Ticks::Logarithmic,
        series: series
            .map(|(group, (label, runs))| Series {
                label: label.into(),
                group,
                is_quoted: false,
                points: curve(runs),
            })
            .collect(),
    };
    plot.figure(format!("convergence-{axis}"))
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
