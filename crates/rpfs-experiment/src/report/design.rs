//! What a design shows: each factor's main effect on the RDI, and the analysis of variance.

use rpfs_report::{Lines, Section, Series, Table, Ticks};

use super::{LEVEL, Material, chance, shown};
use crate::anova::{Observation, Source, anova};
use crate::folder::file_stem;
use crate::statistics::{mean, t_for_95};
use crate::study::{Design, DesignKind};

/// The runs with one level of a factor.
struct Effect<'a> {
    factor: usize,
    level: &'a str,
    runs: usize,
    rdi: f64,
    error: Option<f64>,
}

pub(super) fn section(material: &Material, design: &Design) -> Section {
    let (label, title) = (&design.label, format!("Design of {}", design.label));
    let points = points(material, design);
    let (observations, errors) = observations(material, &points);
    if observations.is_empty() {
        let text =
            format!("The design of {label} needs an instance on which all its runs are done.");
        return Section { title, text: vec![text], ..Section::default() };
    }

    let names: Vec<_> = design.factors.keys().map(String::as_str).chain(["instance"]).collect();
    let factors = design.factors.len();
    let mut terms: Vec<_> = (0..factors).map(|factor| vec![factor]).collect();
    if design.kind == DesignKind::Full {
        terms.extend((0..factors).flat_map(|a| (a + 1..factors).map(move |b| vec![a, b])));
    }
    terms.push(vec![factors]);
    let (sources, residual) = anova(&observations, &terms);

    let mut effects = Vec::new();
    for (factor, levels) in design.factors.values().enumerate() {
        for (index, level) in levels.iter().enumerate() {
            let own = || observations.iter().zip(&errors).filter(|it| it.0.0[factor] == index);
            let (rdi, error) = (mean(own().map(|it| it.0.1)), mean(own().filter_map(|it| *it.1)));
            effects.extend(rdi.map(|rdi| Effect {
                factor,
                level,
                runs: own().count(),
                rdi,
                error,
            }));
        }
    }
    let best_level = |factor: usize| {
        sources[factor].test(residual).filter(|it| it.p < LEVEL)?;
        let own = effects.iter().filter(|it| it.factor == factor);
        Some(format!("{}={}", names[factor], own.min_by(|a, b| a.rdi.total_cmp(&b.rdi))?.level))
    };
    let found = match (0..factors).filter_map(best_level).collect::<Vec<_>>().join(", ") {
        none if none.is_empty() => "no factor is shown to matter".into(),
        levels => format!("these factors matter, and have their least mean RDI at: {levels}"),
    };
    let kind = if design.kind == DesignKind::Full { "full" } else { "orthogonal" };
    let (settings, runs) = (points.len(), observations.len());
    let text = format!(
        "The {kind} design of {label} has {settings} settings and {runs} runs. \
         At the 5 % level, {found}."
    );

    // By number too, as two labels may give one name of a file.
    let place = material.study.designs.iter().position(|it| it == design).unwrap_or(0);
    let stem = match file_stem(label) {
        stem if stem == *label && label.is_ascii() && !label.contains('.') => stem,
        _ => (place + 1).to_string(),
    };
    let named =
        |term: &Vec<usize>| term.iter().map(|&it| names[it]).collect::<Vec<_>>().join(" x ");
    let sources: Vec<_> = terms.iter().map(named).zip(sources).collect();
    Section {
        title,
        text: vec![text],
        tables: vec![
            effects_table((label, &stem), &names, &effects, residual),
            variance_table((label, &stem), design.kind, sources, residual),
        ],
        figures: plot(label, &names[..factors], &effects)
            .figure(format!("effects-{stem}"))
            .into_iter()
            .collect(),
    }
}

/// Each of the design's methods, with the index of its level of every factor.
fn points(material: &Material, design: &Design) -> Vec<(usize, Vec<usize>)> {
    let methods = material.study.methods.iter().enumerate();
    let own = methods.filter(|(_, it)| it.design.as_ref() == Some(&design.label));
    let points = own.filter_map(|(method, variant)| {
        let level = |(name, levels): (_, &Vec<String>)| {
            levels.iter().position(|it| Some(it) == variant.set.get::<String>(name))
        };
        Some((method, design.factors.iter().map(level).collect::<Option<_>>()?))
    });
    points.collect()
}

/// Each run with its instance as a last factor, and its error. An instance counts only if all
/// points have equally many runs on it, which keeps the design orthogonal.
fn observations(
    material: &Material,
    points: &[(usize, Vec<usize>)],
) -> (Vec<Observation>, Vec<Option<f64>>) {
    let (measures, mut observations, mut errors) = (&material.measures, Vec::new(), Vec::new());
    for instance in material.overlap.distinct() {
        let runs = |point: &(usize, _)| measures.rdis(instance, point.0).count();
        if points.iter().any(|it| runs(it) != runs(&points[0])) {
            continue;
        }
        for (method, levels) in points {
            let levels = [&levels[..], &[instance]].concat();
            observations.extend(measures.rdis(instance, *method).map(|rdi| (levels.clone(), rdi)));
            errors.extend(measures.errors(instance, *method));
        }
    }
    (observations, errors)
}

fn effects_table(
    (label, stem): (&str, &str),
    names: &[&str],
    effects: &[Effect],
    residual: Source,
) -> Table {
    let spread = t_for_95(residual.degrees_of_freedom as f64).zip(residual.mean_square());
    let row = |it: &Effect| {
        let reach = spread.map(|(t, variance)| t * (variance / it.runs as f64).sqrt());
        let interval = reach.map(|reach| format!("{:.4} to {:.4}", it.rdi - reach, it.rdi + reach));
        let figures = [shown(Some(it.rdi), 4), interval.unwrap_or("-".into()), shown(it.error, 2)];
        [names[it.factor], it.level].map(String::from).into_iter().chain(figures).collect()
    };
    let note = "Means are over runs. Intervals are of 95 %, from the residual mean square. \
        Errors are against the best value found.";
    Table {
        name: format!("effects-{stem}"),
        title: format!("Main effects on {label}"),
        header: ["factor", "level", "RDI", "interval", "error %"].map(String::from).into(),
        text_columns: 2,
        rows: effects.iter().map(row).collect(),
        notes: vec![note.into()],
        ..Table::default()
    }
}

fn variance_table(
    (label, stem): (&str, &str),
    kind: DesignKind,
    sources: Vec<(String, Source)>,
    residual: Source,
) -> Table {
    let row = |name: String, source: Source, test: Option<crate::statistics::Test>| {
        vec![
            name,
            source.degrees_of_freedom.to_string(),
            shown(Some(source.squares), 4),
            shown(source.mean_square(), 4),
            shown(test.map(|it| it.statistic), 2),
            test.map_or("-".into(), |it| chance(it.p)),
        ]
    };
    let rows = sources.into_iter().map(|(name, it)| row(name, it, it.test(residual)));
    let notes = [
        Some("Each run is an observation, and the instances are fixed blocks."),
        (kind == DesignKind::Orthogonal).then_some(
            "An orthogonal design cannot tell a main effect from an interaction of others.",
        ),
    ];
    Table {
        name: format!("anova-{stem}"),
        title: format!("Analysis of variance of the RDI of {label}"),
        header: ["source", "df", "sum of squares", "mean square", "F", "p"]
            .map(String::from)
            .into(),
        text_columns: 1,
        rows: rows.chain([row("residual".into(), residual, None)]).collect(),
        notes: notes.into_iter().flatten().map(String::from).collect(),
        ..Table::default()
    }
}

/// The factors side by side, on one scale.
fn plot(label: &str, names: &[&str], effects: &[Effect]) -> Lines {
    let series = names.iter().enumerate().map(|(group, &name)| {
        let own = effects.iter().zip(0..).filter(|(it, _)| it.factor == group);
        let points = own.map(|(it, place)| (f64::from(place), it.rdi)).collect();
        Series { label: name.into(), group, is_quoted: false, points }
    });
    Lines {
        caption: format!("Main effects on {label}: the mean RDI at each level. Lower is better."),
        axes: ("level".into(), "mean RDI".into()),
        ticks: Ticks::Names(effects.iter().map(|it| it.level.into()).collect()),
        series: series.collect(),
    }
}
