//! The figures of a report, each with the stem of its file.

use rpfs_report::{Boxes, Lines, Series, Spread, Ticks};

use super::Material;
use super::paper::Paper;
use crate::measures::percentage_error;
use crate::record::Solved;
use crate::statistics::quantiles;

/// Points on a curve of convergence.
const STEPS: i32 = 60;

type Figure = (String, String);

/// The paper's Figure 4.
pub(super) fn rdi_by_size(material: &Material) -> Figure {
    let paper = Paper::rdi(material.study);
    let mut series = Vec::new();
    for is_dashed in [false, true] {
        for (group, label) in
            material.labels().enumerate().filter(|(_, label)| !is_dashed || paper.has(label))
        {
            let points = material.sizes.iter().zip(0..).filter_map(|((size, instances), place)| {
                let rdi = if is_dashed {
                    paper.figure(size, label)
                } else {
                    material.measures.score(instances, group).rdi
                };
                Some((f64::from(place), rdi?))
            });
            let label = if is_dashed { format!("paper's {label}") } else { label.into() };
            series.push(Series { label, group, is_dashed, points: points.collect() });
        }
    }
    let (name, number) = if series.iter().any(|it| it.is_dashed) {
        ("figure4", "Figure 4. ")
    } else {
        ("rdi-by-size", "")
    };
    let plot = Lines {
        title: format!("{number}Mean RDI by size"),
        axes: ("jobs x machines x levels".into(), "mean RDI".into()),
        ticks: Ticks::Names(material.sizes.iter().map(|&(size, _)| size.into()).collect()),
        series,
    };
    (name.into(), plot.svg())
}

pub(super) fn convergence(material: &Material) -> Vec<Figure> {
    vec![
        curves(material, "evaluations", |run| run.evaluations as f64, |step| step.0 as f64),
        curves(material, "seconds", |run| run.seconds, |step| step.1),
    ]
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
        let first = runs.iter().map(|(run, _)| moment(&run.trace[0])).fold(1e-6, f64::max);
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

pub(super) fn spread(material: &Material) -> Figure {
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
