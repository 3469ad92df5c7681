//! Whether the methods really differ: intervals and tests, paired by instance.

use rpfs_report::{Section, Table};

use super::{Material, shown};
use crate::statistics::{Test, confidence_interval, friedman, holm, mean, ranks, wilcoxon};

const LEVEL: f64 = 0.05;
/// With more pairs that differ than this, the sentence gives their number and not their names.
const MOST_NAMED: usize = 6;

pub(super) fn section(material: &Material) -> Section {
    let labels: Vec<_> = material.labels().collect();
    let row = |instance| {
        (0..labels.len()).map(|method| material.measures.rdi(instance, method)).collect()
    };
    let rows: Vec<Vec<f64>> = (0..material.study.instances.len()).filter_map(row).collect();
    let mut section = Section {
        title: "Statistics".into(),
        tables: vec![intervals(material, &rows)],
        ..Section::default()
    };
    if labels.len() < 2 || rows.len() < 2 {
        section.text.push("A test needs two methods that have both run on two instances.".into());
        return section;
    }

    section.text.push(format!(
        "The tests compare the methods' mean RDI, paired by instance, \
         on the {} instances that every method has run on.",
        rows.len()
    ));
    if let Some(Test { statistic, p }) = friedman(&rows) {
        let verdict = if p < LEVEL {
            "the methods are not all equally good"
        } else {
            "these runs show no difference between the methods"
        };
        section.text.push(format!(
            "Friedman's test gives chi-squared = {statistic:.2} and p = {}: {verdict}.",
            chance(p)
        ));
    }
    let pairs: Vec<_> =
        (0..labels.len()).flat_map(|a| (a + 1..labels.len()).map(move |b| (a, b))).collect();
    let tests: Vec<_> = pairs
        .iter()
        .map(|&(a, b)| wilcoxon(&rows.iter().map(|row| row[a] - row[b]).collect::<Vec<_>>()))
        .collect();
    let corrected = holm(&tests.iter().map(|(test, _)| test.p).collect::<Vec<_>>());
    let mut table = Table {
        name: "pairs".into(),
        title: "Wilcoxon's signed-rank tests".into(),
        header: ["first", "second", "better", "W", "p", "p after Holm"].map(String::from).into(),
        text_columns: 3,
        ..Table::default()
    };
    let mut wins = Vec::new();
    for ((&(a, b), (test, first_is_better)), p) in pairs.iter().zip(tests).zip(corrected) {
        let (better, worse) =
            if first_is_better { (labels[a], labels[b]) } else { (labels[b], labels[a]) };
        wins.extend((p < LEVEL).then(|| format!("{better} is better than {worse}")));
        let which = if first_is_better { "first" } else { "second" };
        let better = if p < LEVEL { which } else { "unclear" };
        table.rows.push(vec![
            labels[a].into(),
            labels[b].into(),
            better.into(),
            test.statistic.to_string(),
            chance(test.p),
            chance(p),
        ]);
    }
    section.text.push(verdict(&wins, pairs.len()));
    section.tables.push(table);
    section
}

fn verdict(wins: &[String], pairs: usize) -> String {
    let found = match wins.len() {
        0 => "no method is shown to be better than another".into(),
        count if count > MOST_NAMED => {
            format!("{count} of the {pairs} pairs differ, as the table shows")
        }
        count if count < pairs => format!("{}; no other pair is shown to differ", wins.join(", ")),
        _ => wins.join(", "),
    };
    format!("By Wilcoxon's test with Holm's correction, at the 5 % level, {found}.")
}

fn chance(p: f64) -> String {
    if p < 1e-4 { format!("{p:.1e}") } else { format!("{p:.4}") }
}

fn intervals(material: &Material, rows: &[Vec<f64>]) -> Table {
    let ranked: Vec<_> = rows.iter().map(|row| ranks(row).0).collect();
    let estimate = |values: Vec<f64>, decimals: usize| {
        let interval = confidence_interval(&values)
            .map_or("-".into(), |(low, high)| format!("{low:.decimals$} to {high:.decimals$}"));
        [shown(mean(values), decimals), interval]
    };
    let row = |(method, label): (usize, &str)| {
        let instances = 0..material.study.instances.len();
        let errors = instances
            .filter_map(|instance| mean(material.measures.errors(instance, method).flatten()));
        let figures = [
            estimate(errors.collect(), 2),
            estimate(rows.iter().map(|row| row[method]).collect(), 3),
        ]
        .concat();
        [label.into()]
            .into_iter()
            .chain(figures)
            .chain([shown(mean(ranked.iter().map(|it| it[method])), 2)])
            .collect()
    };
    Table {
        name: "intervals".into(),
        number: None,
        title: "Means over the instances, with 95 % confidence intervals".into(),
        header: ["method", "error %", "interval", "RDI", "interval", "mean rank"]
            .map(String::from)
            .into(),
        text_columns: 1,
        rows: material.labels().enumerate().map(row).collect(),
        notes: vec![
            "Intervals are by Student's t. Errors are against the best value found, proved or not."
                .into(),
        ],
    }
}
