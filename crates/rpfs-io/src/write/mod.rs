//! Writing instances and schedules.

mod decisions;
mod file;
mod front;
mod instance;
mod instance_json;
mod json;
mod plant;
mod plant_tables;
mod result;
mod schedule;
mod sheet;
mod template;

pub use decisions::{write_comparison, write_promise};
pub use file::{Format, check_output, check_replaceable, format_of, new_file_in, write_atomically};
pub use front::write_front;
pub use instance::write_instance;
pub use instance_json::needs_version_2;
pub use plant::{write_plant, write_plant_verdict};
pub use plant_tables::write_plant_tables;
pub use result::{write_result, write_verdict};
pub use schedule::ScheduleTables;
pub use sheet::{put, save, worksheet};
pub use template::write_template;
