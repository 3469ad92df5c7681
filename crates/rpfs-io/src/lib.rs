//! Files to instances, and instances and schedules to files. `docs/input.md` has the layouts.
//!
//! This crate is a part of the `rpfs` program, and its interface may change in any version.

mod benchmark;
mod choice;
mod dates;
mod delimited;
mod draft;
mod error;
mod grid;
mod json;
mod number;
mod options;
mod plan;
mod read;
mod table;
mod text;
mod units;
mod workbook;
mod write;

pub use dates::DateOrder;
pub use error::{ReadError, WriteError, newer_version};
pub use number::DecimalMark;
pub use options::{Assignment, ReadOptions, Rows};
pub use plan::{parse_moment, plan_changes, read_plan};
pub use read::{Loaded, read, read_bytes, read_text};
pub use rpfs_core::{Calendar, Unit};
pub use text::printable;
pub use units::parse_unit;
pub use write::{
    Format, check_output, format_of, guard_text, needs_version_2, new_file_in, write_atomically,
    write_instance, write_result, write_schedule,
};
