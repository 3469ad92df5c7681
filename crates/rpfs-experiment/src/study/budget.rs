//! A budget in a study file, which becomes limits once the instance's size is known.

use std::collections::BTreeMap;

use rpfs::Size;
use serde::Deserialize;

use super::Limits;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Budget {
    seconds: Option<f64>,
    seconds_by_size: Option<BTreeMap<String, f64>>,
    evaluations: Option<u64>,
    evaluations_per_job: Option<u64>,
    stall: Option<u64>,
}

impl Budget {
    /// The limits for an instance of `size`.
    pub(super) fn limits(&self, size: Size, time_scale: f64) -> Result<Limits, String> {
        let of_size = |table: &BTreeMap<String, f64>| {
            let entry = table.iter().find(|(key, _)| key.parse() == Ok(size));
            entry
                .map(|(_, &seconds)| seconds)
                .or(self.seconds)
                .ok_or(format!("seconds-by-size has no entry for {size}"))
        };
        let seconds = self.seconds_by_size.as_ref().map(of_size).transpose()?.or(self.seconds);
        if self.evaluations.is_some() && self.evaluations_per_job.is_some() {
            return Err("give evaluations or evaluations-per-job, not both".into());
        }
        let evaluations = self
            .evaluations
            .or(self.evaluations_per_job.map(|it| it.saturating_mul(size.jobs() as u64)));
        if seconds.is_some_and(|it| !(it > 0.0 && it <= 1e9))
            || [evaluations, self.stall].contains(&Some(0))
        {
            return Err("a limit must be above 0, and seconds at most 1e9".into());
        }
        let limits =
            Limits { seconds: seconds.map(|it| it * time_scale), evaluations, stall: self.stall };
        if limits == Limits::default() {
            let keys = "seconds, seconds-by-size, evaluations, evaluations-per-job or stall";
            return Err(format!("a budget needs {keys}"));
        }
        Ok(limits)
    }
}
