//! Pictures and pages: Gantt charts, plots and the page of a study.
//!
//! All markup is built with `maud`, which escapes every value that is put into it.
//!
//! This crate is a part of the `rpfs` program, and its interface may change in any version.

mod document;
mod figure;
mod gantt;
mod latex;
mod marker;
mod page;
mod palette;
mod plot;
mod scale;
mod table;

pub use document::{Document, Section};
pub use figure::Figure;
pub use gantt::{MOST_DRAWN, gantt_html, gantt_svg};
pub use plot::{Lines, Series, Ticks};
pub use table::Table;
