//! Writing instances and schedules.

mod file;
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
pub use result::{write_result, write_verdict};
pub(crate) use schedule::VERSION as SCHEDULE_VERSION;
pub use schedule::{schedule_sheets, write_schedule};
pub(crate) use sheet::unguard_text;
pub use sheet::{Sheet, Value, guard_text, put, save, worksheet};
pub use template::write_template;
