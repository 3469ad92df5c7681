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
    seconds_per_operation: Option<f64>,
    evaluations: Option<u64>,
    evaluations_per_job: Option<u64>,
    evaluations_per_operation: Option<u64>,
    stall: Option<u64>,
}

impl Budget {
    /// The limits for an instance of `size`.
    pub(super) fn limits(&self, size: Size, time_scale: f64) -> Result<Limits, String> {
        let (jobs, operations) = (size.jobs() as u64, size.operations() as u64);
        let growing = self.seconds_per_operation.map(|it| it * operations as f64);
        let usual = one_of(&[self.seconds, growing], "seconds or seconds-per-operation")?;
        let of_size = |table: &BTreeMap<String, f64>| {
            let entry = table.iter().find(|(key, _)| key.parse() == Ok(size));
            entry
                .map(|(_, &seconds)| seconds)
                .or(usual)
                .ok_or(format!("seconds-by-size has no entry for {size}"))
        };
        let seconds = self.seconds_by_size.as_ref().map(of_size).transpose()?.or(usual);
        let counts = [
            self.evaluations,
            self.evaluations_per_job.map(|it| it.saturating_mul(jobs)),
            self.evaluations_per_operation.map(|it| it.saturating_mul(operations)),
        ];
        let evaluations =
            one_of(&counts, "evaluations, evaluations-per-job or evaluations-per-operation")?;
        if seconds.is_some_and(|it| !(it > 0.0 && it <= 1e9))
            || [evaluations, self.stall].contains(&Some(0))
        {
            return Err("a limit must be above 0, and seconds at most 1e9".into());
        }
        let limits =
            Limits { seconds: seconds.map(|it| it * time_scale), evaluations, stall: self.stall };
        if limits == Limits::default() {
            let keys = "seconds, seconds-by-size, seconds-per-operation, evaluations, \
                evaluations-per-job, evaluations-per-operation or stall";
            return Err(format!("a budget needs {keys}"));
        }
        Ok(limits)
    }
}

fn one_of<T: Copy>(given: &[Option<T>], keys: &str) -> Result<Option<T>, String> {
    let mut given = given.iter().flatten().copied();
    match (given.next(), given.next()) {
        (_, Some(_)) => Err(format!("give {keys}, but only one of them")),
        (first, None) => Ok(first),
    }
}
