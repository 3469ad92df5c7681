//! Writing instances and schedules.

mod file;
mod instance;
mod json;
mod outcome;
mod schedule;
mod sheet;

pub use file::{Format, check_output, format_of, new_file_in, write_atomically};
pub use instance::write_instance;
pub use outcome::Outcome;
pub use schedule::write_schedule;
pub use sheet::guard_text;
pub(crate) use sheet::unguard_text;
