//! Files that are no tables: benchmark files, which are read, and other programs', which are not.

pub(crate) mod benchmark;
pub(crate) mod foreign;

use crate::error::{ReadError, quoted};

/// The refusal of a job that takes another route than the `first`.
pub(crate) fn job_shop(job: &str, first: &str) -> ReadError {
    let (job, first) = (quoted(job), quoted(first));
    ReadError::new(format!(
        "job {job} visits the machines in another order than {first}, as in a job shop; \
         in a flow shop all jobs take the same route"
    ))
}
