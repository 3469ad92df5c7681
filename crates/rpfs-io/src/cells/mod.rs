//! Step 1: bytes become sheets of cells.
//!
//! A workbook has sheets of its own. A text is one sheet, or several if lines such as `Setups`
//! divide it, since each part may have its own separator.

mod area;
mod grid;
mod sampling;
mod sections;
mod sheet;
mod splitter;
pub(crate) mod workbook;

pub(crate) use crate::values::kind::{CellKind, UNCOMPUTED, is_error, is_time, values_in};
pub use area::Area;
pub(crate) use grid::{Grid, Origin, Row, too_large};
pub(crate) use sections::{one_sheet, sheets_of_text};
pub(crate) use sheet::{Formatting, Sheet};
pub(crate) use splitter::{SLACK, Splitter, first_lines};

use crate::base::error::Result;

/// Looks at a thinned copy of a large file, and refuses it if it is past a limit. It also gets the
/// number of rows in the whole, if that is known.
pub(crate) type SizeCheck<'a> = &'a dyn Fn(&[Sheet], usize) -> Result<()>;
