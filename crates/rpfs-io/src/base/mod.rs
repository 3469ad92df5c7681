//! Errors, options and text, which every other layer uses.

pub(crate) mod choice;
pub(crate) mod error;
pub(crate) mod options;
pub(crate) mod quotes;
pub(crate) mod text;
