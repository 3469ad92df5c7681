//! Files to instances, and instances and schedules to files. `docs/input.md` has the layouts.
//!
//! This crate is a part of the `rpfs` program, and its interface may change in any version.
//!
//! The modules are layers, and each uses only those below it. `docs/development.md` lists them,
//! follows one workbook through them, and says where a new column or table goes.

mod base;
mod benchmark;
mod cells;
mod detect;
mod draft;
mod json;
mod ledger;
mod map;
mod plan;
mod read;
mod tables;
mod values;
mod words;
mod write;

pub use base::{
    Assignment, DateOrder, DecimalMark, NewOrder, ReadError, ReadOptions, Rows, WriteError,
};
pub use base::{files_in, guard_text, newer_version};
pub use cells::{Area, OutputTable as Sheet, Value};
pub use ledger::{Fate, Part};
pub use plan::{PlanFile, parse_length, parse_moment, plan_changes};
pub use read::{
    Loaded, LoadedPlant, Problem, read, read_all, read_all_bytes, read_bytes, read_text,
    written_map,
};
pub use rpfs_core::{Calendar, Unit, printable};
pub use words::parse_unit;
pub use write::{
    Format, ScheduleTables, check_output, check_replaceable, format_of, needs_version_2,
    new_file_in, put, save, worksheet, write_atomically, write_comparison, write_front,
    write_instance, write_plant, write_plant_tables, write_plant_verdict, write_promise,
    write_result, write_template, write_verdict,
};
