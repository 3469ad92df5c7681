//! From what a user asks for to a study and its folder.

use std::path::{Path, PathBuf};

use rpfs_io::printable;

use crate::error::{Result, StudyError};
use crate::{Folder, Given, Prepared, Study, built_in_names};

/// Which study to run, and where.
#[derive(Debug, Default)]
pub struct Request {
    /// A study file, a study's folder, or the name of a built-in study.
    pub study: Option<PathBuf>,
    /// What replaces that, or a part of it.
    pub given: Given,
    /// The study's folder, in place of `rpfs-out/NAME`.
    pub out: Option<PathBuf>,
    /// A factor on every time limit, from [`parse_scale`].
    pub time_scale: Option<f64>,
    /// A study may come from anybody, so its commands run only when the user says so.
    pub allow_commands: bool,
}

/// Reads a factor on time limits.
pub fn parse_scale(text: &str) -> Result<f64, &'static str> {
    let scale = text.parse().ok().filter(|scale| (1e-9..=1e3).contains(scale));
    scale.ok_or("write a number from 1e-9 to 1000")
}

impl Request {
    /// The study, with nothing written. `show` gets it if it has just been read from its file.
    pub fn study(&self, show: impl FnOnce(&Prepared)) -> Result<Study> {
        match self.as_folder()? {
            Some(folder) => Ok(folder.study().clone()),
            None => Ok(self.prepare().inspect(show)?.study),
        }
    }

    /// The folder, for making runs in. `show` is as for [`study`](Self::study).
    pub fn folder(&self, show: impl FnOnce(&Prepared)) -> Result<Folder> {
        if let Some(folder) = self.as_folder()? {
            return self.check_commands(folder.study()).map(|()| folder);
        }
        let prepared = self.prepare().inspect(show)?;
        self.check_commands(&prepared.study)?;
        let path = self.out.clone().unwrap_or_else(|| Folder::default_path(&prepared.study));
        Folder::create(&path, &prepared)
    }

    /// `None` unless the study is given as its folder. A built-in name outranks a folder so named.
    fn as_folder(&self) -> Result<Option<Folder>> {
        let is_built_in = |path: &Path| built_in_names().iter().any(|it| path == Path::new(it));
        let Some(path) = self.study.as_deref().filter(|it| !is_built_in(it) && Folder::is_at(it))
        else {
            return Ok(None);
        };
        if self.out.is_some() || self.time_scale.is_some() {
            let cause = "a study's folder has its own place and time scale; \
                leave out --out and --time-scale";
            return Err(StudyError::Usage(cause.into()));
        }
        if !self.given.keys.is_empty() || !self.given.instances.is_empty() {
            return Err(StudyError::in_path(path, "the study in a folder cannot be changed"));
        }
        Folder::open(path).map(Some)
    }

    fn prepare(&self) -> Result<Prepared> {
        Prepared::load(self.study.as_deref(), &self.given, self.time_scale.unwrap_or(1.0))
    }

    fn check_commands(&self, study: &Study) -> Result<()> {
        let show = |(label, words)| printable(&format!("  {label}: {words:?}")).into_owned();
        let commands: Vec<_> = study.commands().map(show).collect();
        if commands.is_empty() || self.allow_commands {
            return Ok(());
        }
        Err(StudyError::Usage(format!(
            "{}: this study runs commands; add --allow-commands if you trust them:\n{}",
            self.study.as_deref().unwrap_or(Path::new("study")).display(),
            commands.join("\n")
        )))
    }
}
