//! The schedule as the page's script takes it.

use std::collections::HashMap;

use rpfs_core::printable;
use serde_json::{Value, json};

use super::Page;
use crate::Summary;
use crate::gantt::colours::{By, Scheme};
use crate::gantt::hours::Closed;
use crate::summary::overrun_text;
use crate::view::{Kind, Operation};

impl Page<'_> {
    /// Times are in ticks, but shifts and breakdowns in the input's unit. Operations are listed as
    /// the layout has them.
    pub(super) fn data(&self) -> Value {
        let (layout, Summary { view, details, .. }) = (self.layout, self.summary);
        let column =
            |of: &dyn Fn(&Operation) -> i64| layout.operations.iter().map(of).collect::<Vec<_>>();
        let indexed = layout.operations.iter().enumerate();
        let paused = indexed.filter(|(_, it)| layout.pauses(it)).map(|(index, it)| {
            let (from, to) = layout.main_stretch(it);
            json!([index, {"work": it.work, "from": from, "to": to}])
        });
        let firsts = (0..=layout.view.lanes.len())
            .map(|lane| layout.operations.partition_point(|it| it.lane < lane));
        let shifts = view.shifts.iter().map(Closed::new);
        let shifts =
            shifts.map(|it| json!({"period": it.period, "share": it.share(), "spans": it.spans, "overtime": it.overtime}));
        let bands =
            layout.bands().into_iter().map(|it| json!([it.lanes.start, it.lanes.end, it.shifts]));
        let down = layout.breakdowns().map(|(it, span)| {
            json!([it.lanes.start, it.lanes.end, span, it.reason.map(printable)])
        });
        let (calendar, plan) = (view.calendar(), layout.plan());
        json!({
            "jobs": self.jobs.iter().map(|&job| self.job(job)).collect::<Value>(),
            "columns": details.columns().map(|it| printable(&it.label)).collect::<Value>(),
            "lanes": self.lanes(),
            "stations": view.stations.iter().map(|it| printable(it.name)).collect::<Value>(),
            "firsts": firsts.collect::<Value>(),
            "schemes": self.schemes.iter().map(|it| self.scheme(it)).collect::<Value>(),
            "decimals": view.decimals,
            "start": plan.start,
            "end": plan.end,
            "positions": column(&|it| self.rows[it.job] as i64),
            "levels": column(&|it| it.level as i64),
            "starts": column(&|it| it.start),
            "lengths": column(&|it| it.end - it.start),
            "setups": view.has_setups.then(|| column(&|it| it.setup)),
            "leads": view.has_setups.then(|| column(&|it| it.start - layout.setup_start(it))),
            "paused": paused.collect::<Value>(),
            "shifts": shifts.collect::<Value>(),
            "bands": bands.collect::<Value>(),
            "down": down.collect::<Value>(),
            "closed": self.closed,
            "now": view.now,
            "chain": self.indices(&self.chain),
            "plant": view.is_a_plant().then(|| self.plant()),
            "saysLevels": !self.outcome.is_for_planners() && !view.is_a_plant(),
            "unit": calendar.unit.map(|unit| unit.to_string()),
            "unitSeconds": calendar.unit.map(|unit| unit.seconds()),
            "origin": self.days().and(calendar.start).map(|start| start.to_string()),
        })
    }

    fn job(&self, job: usize) -> Value {
        let Summary { view, details, .. } = self.summary;
        let text = |it: &rpfs_core::Detail| printable(&it.values[job].to_string()).into_owned();
        let lot = [&details.quantity, &details.product].into_iter().flatten().map(text);
        let on_time = if view.jobs[job].due.is_some() { "on time" } else { "" };
        let has_moved = |was: &_| *was != view.in_units(view.jobs[job].completion);
        let was = view.jobs[job].earlier.filter(has_moved);
        json!({
            "name": printable(view.jobs[job].name),
            "details": details.columns().map(text).collect::<Value>(),
            "lot": lot.collect::<Vec<_>>().join(" × "),
            "note": self.summary.late_by(job).map_or(on_time.into(), |by| by + " late"),
            "isLate": self.layout.is_late(job),
            "due": view.jobs[job].due,
            "completion": view.jobs[job].completion,
            "was": was.map(|it| it.floor_units(view.decimals) as f64),
            "change": self.summary.change(job),
        })
    }

    /// A machine's load stands beside its first lane.
    fn lanes(&self) -> Value {
        let (layout, bottleneck) = (self.layout, self.summary.bottleneck());
        let names = layout.lane_names(usize::MAX);
        let lanes = layout.view.lanes.iter().zip(names).map(|(lane, name)| {
            let has_a_load = layout.view.stations[lane.station].kind != Kind::Outside;
            let note =
                (lane.copy == 0 && has_a_load).then(|| self.summary.loads[lane.station].percent());
            let (note, is_bottleneck) =
                (note.unwrap_or_default(), bottleneck == Some(lane.station));
            json!({"name": name, "station": lane.station, "note": note, "isBottleneck": is_bottleneck})
        });
        lanes.collect()
    }

    fn scheme(&self, scheme: &Scheme) -> Value {
        let keys = scheme.keys.iter().enumerate().map(|(key, (name, _))| {
            let shades = (0..scheme.shades()).map(|level| scheme.shade(key, level));
            json!({"name": name, "shades": shades.map(|it| json!([it.hex(), it.ink()])).collect::<Value>()})
        });
        let is_by_lane = scheme.by == By::Machine;
        let by_row = || self.jobs.iter().map(|&job| scheme.of[job]).collect();
        json!({
            "keys": keys.collect::<Value>(),
            "of": if is_by_lane { scheme.of.clone() } else { by_row() },
            "isByLane": is_by_lane,
            "marksLate": scheme.by != By::Lateness,
        })
    }

    /// What only a plant has. Each list but the last is by operation.
    fn plant(&self) -> Value {
        let (view, operations) = (self.layout.view, || self.layout.operations.iter());
        let label = |it: &Operation| {
            let labels: Vec<_> =
                view.source.labels(it.job, it.step).into_iter().flatten().collect();
            printable(&labels.join(", ")).into_owned()
        };
        let (steps, overruns): (Vec<_>, Vec<_>) = self.layout.overruns().into_iter().unzip();
        let texts = overruns.into_iter().map(|it| overrun_text(self.outcome, it));
        json!({
            "firstOperator": (0..view.lanes.len()).take_while(|&lane| !view.is_operator(lane)).count(),
            "steps": operations().map(|it| it.step).collect::<Value>(),
            "numbers": operations().map(|it| printable(&view.source.number(it.job, it.step)).into_owned()).collect::<Value>(),
            "labels": operations().map(label).collect::<Value>(),
            "partners": operations().map(|it| it.partner).collect::<Value>(),
            "places": operations().map(|it| it.share.0).collect::<Value>(),
            "shares": operations().map(|it| it.share.1).collect::<Value>(),
            "overruns": self.indices(&steps).into_iter().zip(texts).map(|it| json!(it)).collect::<Value>(),
        })
    }

    /// Where the layout has these steps of jobs on their machines.
    fn indices(&self, steps: &[(usize, usize)]) -> Vec<Option<usize>> {
        let mut indices: HashMap<_, _> = steps.iter().map(|&it| (it, None)).collect();
        let operations = self.layout.operations.iter().enumerate();
        for (index, it) in operations.filter(|it| !self.layout.view.is_operator(it.1.lane)) {
            indices.entry((it.job, it.step)).and_modify(|known| *known = Some(index));
        }
        steps.iter().map(|it| indices[it]).collect()
    }
}
