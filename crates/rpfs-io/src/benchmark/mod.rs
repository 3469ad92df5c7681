//! The field's benchmark files: a size and a matrix, with titles before and notes after.
//!
//! A file lists one instance or several. Each has a [`head`] with its size, a matrix in one of the
//! [`layouts`], and perhaps [`extras`] such as setups. Finding them needs only the lengths of the
//! lines, and only the instance that is picked has its numbers read. Job shops and their like are in
//! [`routes`].

mod extras;
mod file;
mod head;
mod layouts;
mod lines;
mod routes;

pub(crate) use file::*;
pub(crate) use routes::*;
