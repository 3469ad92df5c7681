//! Errors, options, files and text, which every other layer uses.

mod choice;
mod encoding;
mod error;
mod file;
mod flag;
mod options;
mod quotes;
mod role;
mod rules;
mod text;

pub(crate) use choice::*;
pub use error::*;
pub use file::*;
pub(crate) use flag::*;
pub use options::*;
pub(crate) use quotes::*;
pub(crate) use role::*;
pub(crate) use rules::*;
pub use text::*;
