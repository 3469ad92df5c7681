//! Studies: plan the runs, run them, keep them, summarise them. Each step is safe to repeat.
//!
//! This crate is a part of the `rpfs` program, and its interface may change in any version.

mod anova;
mod command;
mod cores;
mod error;
mod folder;
mod forecast;
mod measures;
mod overlap;
mod own;
mod plan;
mod record;
mod report;
mod request;
mod results;
mod reuse;
mod runner;
mod shard;
mod slurm;
mod statistics;
mod study;

pub use error::StudyError;
pub use folder::Folder;
pub use forecast::Forecast;
pub use own::{Answer, Found, Functions, Question};
pub use report::{Summary, first_failures, rows_as_json, write_report};
pub use request::{Request, parse_scale};
pub use results::{Results, Tally};
pub use runner::Runner;
pub use shard::Shard;
pub use slurm::Slurm;
pub use study::{Given, Prepared, Study, built_in_names};
