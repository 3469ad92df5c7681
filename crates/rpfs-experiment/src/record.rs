//! The stored results: one line of JSON per run, in a file that only one process ever writes.
//!
//! So no lock is needed, on a network file system either. A line that a crash cut short does not
//! parse and is passed over; nothing is ever appended to it, as each process has a new file.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rpfs::{Decimal, Simd};
use rpfs_io::WriteError;
use serde::{Deserialize, Serialize};

use crate::Study;
use crate::error::{Result, StudyError};
use crate::plan::{Key, Task};

/// A process's death loses nothing that was written. This limits what a power cut can lose.
const SYNC_EVERY: Duration = Duration::from_secs(1);

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Line {
    Host(Host),
    Run(Record),
}

/// What made some runs.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Host {
    pub(crate) version: String,
    pub(crate) processor: String,
    pub(crate) simd: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Record {
    pub(crate) instance: String,
    pub(crate) method: String,
    pub(crate) replication: u32,
    pub(crate) sweep: Option<u64>,
    #[serde(flatten)]
    pub(crate) end: End,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum End {
    Solved(Solved),
    Failed(String),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Solved {
    pub(crate) value: Exact,
    pub(crate) bound: Exact,
    pub(crate) stop: String,
    pub(crate) evaluations: u64,
    pub(crate) seconds: f64,
    pub(crate) order: Vec<String>,
    /// Each improvement's evaluations, seconds and value.
    pub(crate) trace: Vec<(u64, f64, f64)>,
    /// [`rpfs::Solution::means`].
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) means: Vec<(u64, f64)>,
}

/// A value kept as text, so that JSON does not round it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(crate) struct Exact(pub(crate) Decimal);

impl From<Exact> for String {
    fn from(value: Exact) -> Self {
        value.0.to_string()
    }
}

impl TryFrom<String> for Exact {
    type Error = rpfs::ParseError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse().map(Self)
    }
}

impl Record {
    pub(crate) fn of(study: &Study, task: Task, end: End) -> Self {
        let (instance, method, replication, sweep) = study.key(task);
        Self { instance: instance.into(), method: method.into(), replication, sweep, end }
    }

    pub(crate) fn key(&self) -> Key<'_> {
        (&self.instance, &self.method, self.replication, self.sweep)
    }
}

impl Host {
    pub(crate) fn here() -> Self {
        Self {
            version: env!("CARGO_PKG_VERSION").into(),
            processor: rpfs_system::processor_name().unwrap_or(std::env::consts::ARCH.into()),
            simd: Simd::detect().map_or("unknown", Simd::name).into(),
        }
    }
}

/// This process's file of records.
pub(crate) struct Log {
    path: PathBuf,
    /// `None` once a write has failed, since a line may have been cut short.
    file: Option<File>,
    synced: Instant,
}

impl Log {
    pub(crate) fn create(folder: &Path, host: Host) -> Result<Self> {
        let created = fs::create_dir_all(folder)
            .and_then(|()| rpfs_io::new_file_in(folder, "runs-", ".jsonl"))
            .and_then(|file| file.keep().map_err(|failure| failure.error));
        let (file, path) = created.map_err(|error| WriteError::failed(folder, error))?;
        let mut log = Self { path, file: Some(file), synced: Instant::now() };
        log.write(&Line::Host(host))?;
        Ok(log)
    }

    pub(crate) fn append(&mut self, record: Record) -> Result<()> {
        self.write(&Line::Run(record))
    }

    pub(crate) fn close(self) -> Result<()> {
        Ok(self
            .file
            .map_or(Ok(()), |file| file.sync_data())
            .map_err(|error| WriteError::failed(&self.path, error))?)
    }

    fn write(&mut self, line: &Line) -> Result<()> {
        let mut attempt = || -> io::Result<()> {
            let mut file =
                self.file.take().ok_or_else(|| io::Error::other("an earlier write failed"))?;
            let mut text = serde_json::to_vec(line)?;
            text.push(b'\n');
            file.write_all(&text)?;
            if self.synced.elapsed() > SYNC_EVERY {
                file.sync_data()?;
                self.synced = Instant::now();
            }
            self.file = Some(file);
            Ok(())
        };
        Ok(attempt().map_err(|error| WriteError::failed(&self.path, error))?)
    }
}

/// Calls `visit` with every whole record in `folder`, file by file in the order of their names.
pub(crate) fn read_all(folder: &Path, mut visit: impl FnMut(Record, Option<&Host>)) -> Result<()> {
    let failed = |path: &Path, error| StudyError::in_path(path, format!("cannot read: {error}"));
    let entries = match fs::read_dir(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(()),
        entries => {
            entries.and_then(|it| it.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>())
        }
    };
    let mut paths = entries.map_err(|error| failed(folder, error))?;
    paths.retain(|path| path.extension().is_some_and(|it| it == "jsonl"));
    paths.sort();
    for path in paths {
        let mut host = None;
        for line in
            BufReader::new(File::open(&path).map_err(|error| failed(&path, error))?).split(b'\n')
        {
            match serde_json::from_slice(&line.map_err(|error| failed(&path, error))?) {
                Ok(Line::Host(found)) => host = Some(found),
                Ok(Line::Run(record)) => visit(record, host.as_ref()),
                Err(_) => {}
            }
        }
    }
    Ok(())
}
