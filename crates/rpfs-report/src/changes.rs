//! What a new plan changes in the earlier one, in words: for its orders, and station by station.

use std::collections::HashMap;

use rpfs_core::printable;

use crate::Summary;
use crate::view::Operation;

/// The most orders or steps that a line for the terminal names, and the most lines for stations.
const NAMED: (usize, usize, usize) = (8, 3, 10);

/// A step that has another machine, or another step before it.
pub(crate) struct ChangedStep {
    pub(crate) it: Operation,
    /// As in `moved from Oven 1 to Oven 2`, or `now after A`.
    pub(crate) text: String,
}

impl Summary<'_> {
    /// As in `12 of 180 steps changed, 20 frozen`, if the earlier plan has any that have not begun.
    pub(crate) fn changes_heading(&self) -> Option<String> {
        let changes = self.view.outcome.changes?;
        let frozen = (changes.frozen > 0).then(|| format!(", {} frozen", changes.frozen));
        let (changed, all, frozen) =
            (changes.changed(), changes.compared, frozen.unwrap_or_default());
        match all {
            0 => (!self.changed_orders(0).is_empty()).then(|| "Since the earlier plan".into()),
            1 => Some(format!("{changed} of 1 step changed{frozen}")),
            _ => Some(format!("{changed} of {all} steps changed{frozen}")),
        }
    }

    /// As in `New: A, B`, for those that are new, gone, now late and now on time.
    pub(crate) fn changed_orders(&self, most: usize) -> Vec<String> {
        let (view, Some(changes)) = (self.view, self.view.outcome.changes) else {
            return Vec::new();
        };
        // Whether each job was late, unless it is new, and whether it is.
        let turned = |turn: (Option<bool>, bool)| {
            let jobs = view.jobs.iter().filter(|_| view.has_earlier_plan).filter(|job| {
                let was_late = |was| job.due.is_some_and(|due| was > view.in_units(due));
                let was = job.earlier.map(was_late);
                (was, was.is_some() && job.is_late()) == turn
            });
            jobs.map(|job| job.name).collect()
        };
        let lists: [(_, Vec<&str>); 4] = [
            ("New", turned((None, false))),
            ("Gone", changes.gone.iter().map(String::as_str).collect()),
            ("Now late", turned((Some(false), true))),
            ("Now on time", turned((Some(true), false))),
        ];
        let line = |(label, names): (&str, Vec<&str>)| {
            format!("{label}: {}", some_of(names.iter().map(|it| printable(it).into()), most, ", "))
        };
        lists.into_iter().filter(|it| !it.1.is_empty()).map(line).collect()
    }

    /// By machine, and on each in the order of time.
    pub(crate) fn changed_steps(&self) -> Vec<ChangedStep> {
        let (view, mut routes) = (self.view, HashMap::new());
        let changes = view.outcome.changes.iter().flat_map(|it| &it.steps);
        let steps = changes.filter_map(|change| {
            let route = routes.entry(change.job).or_insert_with(|| view.source.route(change.job));
            let it = route[route.binary_search_by_key(&change.step, |it| it.step).ok()?];
            // New jobs may come in between, so `follows` is only one of those before it.
            let after = change.follows.map(|job| printable(view.jobs[job].name));
            let text = match (&change.was_on, after) {
                (Some(was), after) => {
                    let is = view.lane_name(it.lane, usize::MAX);
                    let after = after.map(|it| format!(", after {it}")).unwrap_or_default();
                    format!("moved from {} to {is}{after}", printable(was))
                }
                (None, Some(after)) => format!("now after {after}"),
                (None, None) => "now first".into(),
            };
            Some(ChangedStep { it, text })
        });
        let mut steps: Vec<_> = steps.collect();
        steps.sort_by_key(|ChangedStep { it, .. }| (it.lane, it.start));
        steps
    }

    /// As in `WO-7 step 30`.
    pub(crate) fn step_title(&self, it: &Operation) -> String {
        let (job, number) = (self.view.jobs[it.job].name, self.view.source.number(it.job, it.step));
        printable(&format!("{job} step {number}")).into()
    }

    /// What has changed, as text for one screen. Empty without an earlier plan.
    pub fn changes(&self) -> Vec<String> {
        let Some(heading) = self.changes_heading() else { return Vec::new() };
        let (view, steps) = (self.view, self.changed_steps());
        let station = |step: &ChangedStep| view.lanes[step.it.lane].station;
        let stations: Vec<_> = steps.chunk_by(|a, b| station(a) == station(b)).collect();
        let line = |steps: &&[ChangedStep]| {
            let texts = steps.iter().map(|it| format!("{} {}", self.step_title(&it.it), it.text));
            let name = printable(view.stations[station(&steps[0])].name);
            format!("{name}: {}", some_of(texts, NAMED.1, "; "))
        };
        let mut lines = self.changed_orders(NAMED.0);
        lines.extend(stations.iter().take(NAMED.2).map(line));
        if stations.len() > NAMED.2 {
            lines.push(format!(
                "and {} more; -o plan.xlsx lists them all",
                stations.len() - NAMED.2
            ));
        }
        [heading].into_iter().chain(lines.into_iter().map(|it| format!("  {it}"))).collect()
    }
}

fn some_of(items: impl ExactSizeIterator<Item = String>, most: usize, joint: &str) -> String {
    let rest = (items.len() > most).then(|| format!("and {} more", items.len() - most));
    items.take(most).chain(rest).collect::<Vec<_>>().join(joint)
}
