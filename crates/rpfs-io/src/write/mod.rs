//! Writing instances and schedules.

mod file;
mod handout;
mod instance;
mod instance_json;
mod json;
mod result;
mod schedule;
mod sheet;
mod shop;
mod template;

pub use file::{Format, check_output, format_of, new_file_in, write_atomically};
pub use instance::{needs_version_2, write_instance};
pub use result::write_result;
pub(crate) use schedule::VERSION as SCHEDULE_VERSION;
pub use schedule::write_schedule;
pub use sheet::guard_text;
pub(crate) use sheet::unguard_text;
pub use template::write_template;
