//! Whether the methods really differ: intervals and tests, paired by instance.

use std::collections::BTreeMap;

use rpfs_report::{Ranks, Section, Table};

use super::{LEVEL, Material, chance, shown};
use crate::measures::Figure;
use crate::statistics::{
    Test, confidence_interval, critical_difference, friedman, holm, mean, ranks, weighted_mean,
    wilcoxon,
};

/// With more pairs that differ than this, the sentence gives their number and not their names.
const MOST_NAMED: usize = 6;
/// The most methods in a critical-difference diagram.
const MOST_RANKED: usize = 30;

pub(super) fn section(material: &Material) -> Section {
    let labels: Vec<_> = material.labels().collect();
    let row = |instance| {
        let rdi = (0..labels.len()).map(|method| material.measures.rdi(instance, method));
        Some((instance, rdi.collect::<Option<Vec<_>>>()?))
    };
    let (instances, rows): (Vec<_>, Vec<_>) = material.overlap.distinct().filter_map(row).unzip();
    let independent = by_times(material, &instances, &rows);
    let share_times = independent.len() < rows.len();
    let mut section = Section {
        title: "Statistics".into(),
        text: repeats(material).into_iter().collect(),
        tables: vec![intervals(material, &rows, share_times)],
        ..Section::default()
    };
    if material.is_a_large_design() {
        return section;
    } else if labels.len() < 2 || rows.len() < 2 {
        section.text.push("A test needs two methods that have both run on two instances.".into());
        return section;
    }

    section.text.push(format!(
        "The tests compare the methods' mean RDI, paired by instance, \
         on the {} instances that every method has run on.",
        rows.len()
    ));
    add_tests(&mut section, &labels, &rows, "pairs", "");
    section.figures.extend(diagram(&labels, &independent, share_times));
    if !share_times {
        return section;
    }
    let overstated = "so they are not independent, and those p-values may be too small";
    if independent.len() < 2 {
        section.text.push(format!(
            "All these instances share their processing times, {overstated}. \
             A test on independent instances needs two sets of times."
        ));
    } else {
        section.text.push(format!(
            "Some of these instances share their processing times, as the scenarios of a size do, \
             {overstated}. The next tests are on {} independent instances: \
             one mean for each set of times.",
            independent.len()
        ));
        let place = " on independent instances";
        add_tests(&mut section, &labels, &independent, "pairs-independent", place);
    }
    section
}

/// The critical-difference diagram. `rows` are independent.
fn diagram(labels: &[&str], rows: &[Vec<f64>], are_sets: bool) -> Option<rpfs_report::Figure> {
    if rows.len() < 2 || labels.len() > MOST_RANKED {
        return None;
    }
    let ranked: Vec<_> = rows.iter().map(|row| ranks(row).0).collect();
    let rank = |(method, &label): (usize, &&str)| {
        Some((label.into(), mean(ranked.iter().map(|it| it[method]))?))
    };
    let critical = critical_difference(labels.len(), rows.len());
    let caption = format!(
        "Mean ranks by RDI over {} {}; lower is better. A bar joins methods that Nemenyi's test \
         does not tell apart at the 5 % level, as they are within the critical difference (CD) of \
         {critical:.2}.",
        rows.len(),
        if are_sets { "independent sets of times" } else { "instances" }
    );
    let methods = labels.iter().enumerate().filter_map(rank).collect();
    Some(Ranks { caption, methods, critical }.figure("critical-difference"))
}

/// Says which instances count as one, if any do.
fn repeats(material: &Material) -> Option<String> {
    let (cases, same) = (&material.study.instances, &material.overlap.same);
    let repeat = (0..same.len()).find(|&instance| same[instance] != instance)?;
    Some(format!(
        "Only {} of the {} instances {} under the objective: {} is the same as {}, for example. \
         Those that are the same count as one instance with all their runs.",
        material.overlap.distinct().count(),
        cases.len(),
        if material.overlap.distinct().count() == 1 { "is distinct" } else { "are distinct" },
        cases[repeat].name,
        cases[same[repeat]].name
    ))
}

/// The mean of the rows of each set of `instances` that share their times.
fn by_times(material: &Material, instances: &[usize], rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let mut sets: BTreeMap<usize, Vec<&[f64]>> = BTreeMap::new();
    for (&instance, row) in instances.iter().zip(rows) {
        sets.entry(material.overlap.same_times[instance]).or_default().push(row);
    }
    // Rounded, so that means which are equal tie, whatever the order of their terms.
    let column = |set: &[&[f64]], method: usize| {
        mean(set.iter().map(|row| row[method])).map(|it| (it * 1e12).round())
    };
    let means = |set: Vec<&[f64]>| (0..set[0].len()).filter_map(|it| column(&set, it)).collect();
    sets.into_values().map(means).collect()
}

/// Friedman's test and Wilcoxon's. `place` follows a test's name, to say what the rows are.
fn add_tests(section: &mut Section, labels: &[&str], rows: &[Vec<f64>], name: &str, place: &str) {
    if let Some(Test { statistic, p }) = friedman(rows) {
        let verdict = if p < LEVEL {
            "the methods are not all equally good"
        } else {
            "these runs show no difference between the methods"
        };
        section.text.push(format!(
            "Friedman's test{place} gives chi-squared = {statistic:.2} and p = {}: {verdict}.",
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
        name: name.into(),
        title: format!("Wilcoxon's signed-rank tests{place}"),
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
    section.text.push(verdict(&wins, pairs.len(), place));
    section.tables.push(table);
}

fn verdict(wins: &[String], pairs: usize, place: &str) -> String {
    let found = match wins.len() {
        0 => "no method is shown to be better than another".into(),
        count if count > MOST_NAMED => {
            format!("{count} of the {pairs} pairs differ, as the table shows")
        }
        count if count < pairs => format!("{}; no other pair is shown to differ", wins.join(", ")),
        _ => wins.join(", "),
    };
    format!("By Wilcoxon's test{place} with Holm's correction, at the 5 % level, {found}.")
}

fn intervals(material: &Material, rows: &[Vec<f64>], share_times: bool) -> Table {
    let ranked: Vec<_> = rows.iter().map(|row| ranks(row).0).collect();
    let estimate = |method, figure, decimals: usize| {
        let sizes = material.sizes.iter().map(|group| group.instances.as_slice());
        let sample = material.measures.sample(sizes, method, figure);
        let interval = confidence_interval(&sample)
            .map_or("-".into(), |(low, high)| format!("{low:.decimals$} to {high:.decimals$}"));
        [shown(weighted_mean(&sample), decimals), interval]
    };
    let notes = [
        Some("A mean is over the runs of each size, and then over the sizes. Errors are against the \
              best value found, proved or not. Intervals are by Student's t over the instances.".into()),
        share_times.then(|| "Instances share their times, so the intervals may be too narrow.".into()),
        material.missed_zeros(),
    ];
    let row = |(method, label): (usize, &str)| {
        let figures =
            [estimate(method, Figure::Error, 2), estimate(method, Figure::Rdi, 3)].concat();
        [label.into()]
            .into_iter()
            .chain(figures)
            .chain([shown(mean(ranked.iter().map(|it| it[method])), 2)])
            .collect()
    };
    Table {
        name: "intervals".into(),
        number: None,
        title: "Means, with 95 % confidence intervals".into(),
        header: ["method", "error %", "interval", "RDI", "interval", "mean rank"]
            .map(String::from)
            .into(),
        text_columns: 1,
        rows: material.labels().enumerate().map(row).collect(),
        notes: notes.into_iter().flatten().collect(),
    }
}
