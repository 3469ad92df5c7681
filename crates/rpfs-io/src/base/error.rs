//! Errors that say where, what and what to do.

use std::fmt;
use std::path::Path;

use rpfs_core::{limits, printable};
use thiserror::Error;

use super::{Flag, Rows};

/// A file that cannot be read as an instance.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
pub struct ReadError {
    /// Outermost first: the file, the sheet, the cell.
    place: Vec<String>,
    cause: String,
    advice: Option<Box<Advice>>,
}

/// What a refusal advises. It is shown only if the file can be read with one of its flags.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Advice {
    pub(crate) text: String,
    /// What the text asks for: any one of these.
    pub(crate) flags: Vec<Flag>,
}

pub(crate) type Result<T, E = ReadError> = std::result::Result<T, E>;

impl ReadError {
    pub(crate) fn new(cause: impl ToString) -> Self {
        Self { place: Vec::new(), cause: cause.to_string(), advice: None }
    }

    /// A fault with its place.
    pub fn at(place: impl ToString, cause: impl ToString) -> Self {
        Self::new(cause).within(place)
    }

    /// Adds the place that holds the ones named so far.
    pub(crate) fn within(mut self, place: impl ToString) -> Self {
        self.place.splice(..0, Some(place.to_string()).filter(|it| !it.is_empty()));
        self
    }

    pub(crate) fn advise(mut self, text: impl ToString, flags: impl Into<Vec<Flag>>) -> Self {
        self.advice = Some(Box::new(Advice { text: text.to_string(), flags: flags.into() }));
        self
    }

    pub(crate) fn advise_rows(self) -> Self {
        let flags = [Rows::Jobs, Rows::Machines].map(Flag::Rows);
        self.advise("say which with --rows jobs|machines", flags)
    }

    pub(crate) fn take_advice(&mut self) -> Option<Advice> {
        self.advice.take().map(|advice| *advice)
    }

    /// Adds a remark to the cause.
    pub(crate) fn and(mut self, remark: impl fmt::Display) -> Self {
        self.cause = format!("{}; {remark}", self.cause);
        self
    }

    /// Puts a remark before the cause.
    pub(crate) fn after(mut self, remark: impl fmt::Display) -> Self {
        self.cause = format!("{remark}: {}", self.cause);
        self
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.place.is_empty() {
            write!(f, "{}: ", printable(&self.place.join(", ")))?;
        }
        f.write_str(&printable(&self.cause))?;
        self.advice.iter().try_for_each(|advice| write!(f, "; {}", printable(&advice.text)))
    }
}

/// A file that cannot be written.
#[derive(Debug, Error)]
pub enum WriteError {
    /// The path or the format asked for will not do.
    #[error("{path}: {cause}")]
    Unsuitable {
        /// The path as given.
        path: String,
        /// What is wrong with it.
        cause: String,
    },
    /// The system failed to write it.
    #[error("{path}: cannot write: {cause}")]
    Failed {
        /// The path as given.
        path: String,
        /// The system's error.
        cause: std::io::Error,
    },
}

impl WriteError {
    /// The path or the format will not do.
    pub fn unsuitable(path: &Path, cause: impl ToString) -> Self {
        Self::Unsuitable { path: shown(path), cause: cause.to_string() }
    }

    /// The system's error, with the path that it concerns.
    pub fn failed(path: &Path, cause: std::io::Error) -> Self {
        match cause.kind() {
            std::io::ErrorKind::InvalidData => Self::unsuitable(path, cause),
            _ => Self::Failed { path: shown(path), cause },
        }
    }
}

fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy()).into_owned()
}

/// Why a file of a later release is refused.
pub fn newer_version(found: impl fmt::Display, newest: impl fmt::Display) -> String {
    format!(
        "format version {found} is newer than this program, which reads up to version {newest}; \
         upgrade rpfs"
    )
}

/// A user's text in quotes, cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("\"{}...\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// The first few of `items`, for a note or an error.
pub(crate) fn some_of<T: AsRef<str>>(items: impl IntoIterator<Item = T>) -> String {
    const SHOWN: usize = 8;
    let mut items = items.into_iter();
    let shown: Vec<_> = items.by_ref().take(SHOWN).map(|it| it.as_ref().to_owned()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// A [`ReadError`] whose cause is written as for `format!`.
macro_rules! fault {
    ($($text:tt)*) => { $crate::base::ReadError::new(format!($($text)*)) };
}

/// Returns such an error.
macro_rules! bail {
    ($($text:tt)*) => { return Err($crate::base::fault!($($text)*)) };
}

pub(crate) use {bail, fault};

/// [`ReadError::within`] for a result.
pub(crate) trait Within {
    fn within(self, place: impl ToString) -> Self;
}

impl<T> Within for Result<T> {
    fn within(self, place: impl ToString) -> Self {
        self.map_err(|it| ReadError::within(it, place))
    }
}

pub(crate) fn too_many_cells() -> ReadError {
    fault!("the table has more cells than the limit of {} operations allows", limits::OPERATIONS)
}

pub(crate) fn too_large() -> ReadError {
    ReadError::new("it is past the limit of 256 MB for an input file, also once unpacked")
}
