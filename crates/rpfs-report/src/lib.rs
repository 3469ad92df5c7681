//! What people read: Gantt charts, summaries, the workbook of a plan, plots and the page of a study.
//!
//! All markup is built with `maud`, which escapes every value that is put into it.
//!
//! This crate is a part of the `rpfs` program, and its interface may change in any version.

mod changes;
mod comparison;
mod document;
mod figure;
mod front;
mod gantt;
mod latex;
mod load;
mod marker;
mod page;
mod palette;
mod plot;
mod ranks;
mod scale;
mod summary;
mod table;
mod view;
mod workbook;

pub use comparison::comparison_tables;
pub use document::{Document, Section};
pub use figure::Figure;
pub use front::{front_html, front_svg};
pub use gantt::{MOST_DRAWN, gantt_html, gantt_svg};
pub use plot::{Lines, Series, Ticks};
pub use ranks::Ranks;
pub use summary::{Summary, overrun_lines};
pub use table::Table;
pub use view::View;
pub use workbook::write_workbook;
