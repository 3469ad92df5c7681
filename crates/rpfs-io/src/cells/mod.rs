//! Bytes become sheets of cells.
//!
//! A workbook has sheets of its own. A text is one sheet, or several if lines such as `Setups`
//! divide it, since each part may have its own separator.

mod area;
mod grid;
mod mapped;
mod numbers;
mod output;
mod sampling;
mod sections;
mod sheet;
mod splitter;
pub(crate) mod workbook;

pub use area::*;
pub(crate) use grid::*;
pub(crate) use mapped::*;
pub(crate) use numbers::*;
pub use output::*;
pub(crate) use sections::*;
pub(crate) use sheet::*;
pub(crate) use splitter::*;
