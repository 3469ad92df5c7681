//! The instances in `experiments/reference`, whose optima were proved by another program.

use std::path::Path;

use rpfs::{Decimal, Instance, Job};

/// Those of up to `jobs` jobs, each with its optimum.
pub(crate) fn up_to(jobs: usize) -> Vec<(Instance, Decimal)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../experiments/reference");
    let values = std::fs::read_to_string(folder.join("values.csv")).unwrap();
    let rows = values.lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>());
    let load = |row: Vec<&str>| {
        assert_eq!(row[4], "optimal");
        let text = std::fs::read_to_string(folder.join(format!("{}.json", row[0]))).unwrap();
        let json: serde_json::Value = serde_json::from_str(&text).unwrap();
        let jobs = json["jobs"].as_array().unwrap().iter().map(|job| {
            let times: Vec<Vec<i64>> = serde_json::from_value(job["times"].clone()).unwrap();
            Job::new(times).due(job["due"].as_i64().unwrap())
        });
        (
            jobs.fold(Instance::builder(row[0]), |it, job| it.job(job)).build().unwrap(),
            row[3].parse().unwrap(),
        )
    };
    rows.filter(|row| row[1].parse::<rpfs::Size>().unwrap().jobs() <= jobs).map(load).collect()
}
