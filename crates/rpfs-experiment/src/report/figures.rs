//! The figures of a report, each with the stem of its file.

use rpfs_report::{Boxes, Lines, Section, Series, Spread, Ticks};

use super::paper::Printed;
use super::{Group, Material};
use crate::measures::percentage_error;
use crate::record::Solved;
use crate::statistics::quantiles;

/// Points on a curve of convergence.
const STEPS: i32 = 60;

type Figure = (String, String);

/// The paper's Figure 4.
pub(super) fn rdi_by_size(material: &Material) -> Figure {
    let line = |group, label, is_dashed, rdi: &dyn Fn(&Group) -> Option<f64>| {
        let points = material.sizes.iter().zip(0..);
        let points = points.filter_map(|(it, place)| Some((f64::from(place), rdi(it)?))).collect();
        Series { label, group, is_dashed, points }
    };
    let printed = Printed::rdi(material.study);
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for (method, label) in material.labels().enumerate() {
        let rdi = |it: &Group| material.measures.score(&it.instances, method).rdi;
        ours.push(line(method, label.into(), false, &rdi));
        let rdi = |it: &Group| printed.iter().find_map(|table| table.figure(it.size, label));
        theirs.push(line(method, format!("paper's {label}"), true, &rdi));
    }
    theirs.retain(|series| !series.points.is_empty());
    let (name, number) =
        if theirs.is_empty() { ("rdi-by-size", "") } else { ("figure4", "Figure 4. ") };
    let plot = Lines {
        title: format!("{number}Mean RDI by size"),
        axes: ("jobs x machines x levels".into(), "mean RDI".into()),
        ticks: Ticks::Names(material.sizes.iter().map(|group| group.size.into()).collect()),
        series: [ours, theirs].concat(),
    };
    (name.into(), plot.svg())
}

pub(super) fn behaviour(material: &Material) -> Section {
    let text = "Errors here are against the best value that any run found. A curve starts once \
        nine in ten of its runs have an order; the others count with their first value. A run \
        that has ended keeps its value.";
    Section {
        title: "Convergence and spread".into(),
        text: vec![text.into()],
        tables: Vec::new(),
        figures: vec![
            curves(material, "evaluations", |run| run.evaluations as f64, |step| step.0 as f64),
            curves(material, "seconds", |run| run.seconds, |step| step.1),
            spread(material),
        ],
    }
}

fn curves(
    material: &Material,
    axis: &str,
    length: fn(&Solved) -> f64,
    moment: fn(&(u64, f64, f64)) -> f64,
) -> Figure {
    // By method: each run with its instance's best value. Against 0 there is no percentage.
    let mut runs = vec![Vec::new(); material.study.methods.len()];
    for (task, run) in material
        .results
        .solved()
        .filter(|(task, run)| task.sweep.is_none() && !run.trace.is_empty())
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
        let at = |step| first * (last / first).powf(f64::from(step) / f64::from(STEPS));
        let mut points: Vec<_> =
            (0..=STEPS).filter(|_| !runs.is_empty()).map(|step| (at(step), 0.0)).collect();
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
        title: format!("Convergence against {axis}"),
        axes: (axis.into(), "mean error of the best order so far, %".into()),
        ticks: Ticks::Logarithmic,
        series: series
            .map(|(group, (label, runs))| Series {
                label: label.into(),
                group,
                is_dashed: false,
                points: curve(runs),
            })
            .collect(),
    };
    (format!("convergence-{axis}"), plot.svg())
}

fn spread(material: &Material) -> Figure {
    let spreads = material.labels().enumerate().filter_map(|(method, label)| {
        let errors =
            (0..material.study.instances.len()).flat_map(|it| material.measures.errors(it, method));
        Some(Spread { label: label.into(), quantiles: quantiles(errors.flatten().collect())? })
    });
    let plot = Boxes {
        title: "Errors of single runs: range and quartiles".into(),
        axis: "error, %".into(),
        spreads: spreads.collect(),
    };
    ("spread".into(), plot.svg())
}
