//! Files to instances, and instances and schedules to files. `docs/input.md` has the layouts.
//!
//! This crate is a part of the `rpfs` program, and its interface may change in any version.
//!
//! # The way of a file
//!
//! A reading is taken only as far as it accounts for the file: each number is used, or left out for
//! a reason that can be named, or gives a warning. `read.rs` takes a file through five steps, each
//! a folder whose `mod.rs` says more. Take this one:
//!
//! ```text
//! Plan for week 12
//! Job,Saw,Drill,Price
//! A,1,2,70
//! B,5,6,90
//!
//! Job,Due
//! A,9
//! B,8
//! ```
//!
//! | Step | Gives | Here |
//! | --- | --- | --- |
//! | `cells` | Sheets of cells, from text or a workbook | One sheet, cut at commas |
//! | `blocks` | Each table with its titles and its header | Rows 1 to 4, and rows 6 to 8 |
//! | `roles` | A role for each column, then a purpose for each table | Times, and orders |
//! | `assembly` | The instance. Each cell that it takes is marked as used | Two jobs with due dates |
//! | `account` | The note and the warnings, from the cells without a mark | A title and `Price` left out |
//!
//! The steps share `words`, which knows what labels mean, and `flags`, which overrules them.
//! `settings` finds what a file says in the place of flags. A planner's orders, routings, stations,
//! shifts and down times take the same steps, and each has a reader in `assembly`.
//! `formats` has what is no table: benchmark files, and the kinds of file that are refused by name.
//! `json` reads an instance that needs none of this, and `write` is the way out.
//!
//! # Adding to it
//!
//! | To add | Change |
//! | --- | --- |
//! | A word or a language | A row in `words/words.csv` |
//! | A layout of benchmark files | A row and a function in `formats/benchmark/layouts.rs` or `extras.rs` |
//! | A kind of file to refuse by name | A row in `formats/foreign.rs` |
//! | A doubt about a column | A function in `account/doubts.rs` |
//! | A kind of table | Its sign in `roles/purpose.rs`, and a reader that `assembly/mod.rs` calls |

mod base;
mod benchmark;
mod cells;
mod detect;
mod draft;
mod json;
mod ledger;
mod plan;
mod read;
mod tables;
mod values;
mod words;
mod write;

pub use base::error::{ReadError, WriteError, newer_version};
pub use base::options::{Assignment, ReadOptions, Rows};
pub use cells::Area;
pub use ledger::{Fate, Part};
pub use plan::{parse_moment, plan_changes, read_plan, read_plan_bytes};
pub use read::source::files_in;
pub use read::{Loaded, read, read_all, read_all_bytes, read_bytes, read_text};
pub use rpfs_core::{Calendar, Unit, printable};
pub use values::dates::DateOrder;
pub use values::number::DecimalMark;
pub use values::units::parse_unit;
pub use write::{
    Format, Sheet, Value, check_output, format_of, guard_text, needs_version_2, new_file_in, put,
    save, schedule_sheets, worksheet, write_atomically, write_instance, write_result,
    write_schedule, write_template, write_verdict,
};
