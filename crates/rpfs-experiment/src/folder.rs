//! A study's folder, which belongs to exactly one study.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, BufRead, Write};
use std::path::{Path, PathBuf};

use rpfs::{Decimal, Instance};
use rpfs_io::{Format, ReadOptions, WriteError, newer_version, write_atomically, write_instance};
use serde::{Deserialize, Serialize};

use crate::error::{Result, StudyError};
use crate::plan::{MOST_RUNS, count_runs};
use crate::record::{Exact, Host};
use crate::study::checksum;
use crate::{Prepared, Study};

/// The newest version of the folder's format.
const VERSION: u32 = 1;
const MANIFEST: &str = "study.json";
/// Where commands run. It is no part of the study, which stays the same when its file is moved.
const HOME: &str = "commands-run-in.txt";
/// The best known values that the study's file gave when it was last read.
const BEST_KNOWN: &str = "best-known.json";
/// What a study writes, and so must not find in a folder that is new to it.
const OUTPUTS: [&str; 11] = [
    BEST_KNOWN,
    "instances",
    "records",
    "tables",
    "figures",
    "slurm",
    "runs.csv",
    "summary.csv",
    "sweep.csv",
    "report.html",
    "report.md",
];

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
struct Manifest {
    version: u32,
    /// Each file of records has its own, as shards may run on other machines.
    created_by: Host,
    study: Study,
}

/// A folder and the study that it holds.
#[derive(Debug)]
pub struct Folder {
    path: PathBuf,
    study: Study,
    /// Where its commands run, if this process has read the study's file.
    home: Option<PathBuf>,
}

impl Folder {
    /// Where a study goes if no folder is given.
    pub fn default_path(study: &Study) -> PathBuf {
        Path::new("rpfs-out").join(file_stem(study.name()))
    }

    /// Whether `path` is a study's folder.
    pub fn is_at(path: &Path) -> bool {
        path.join(MANIFEST).is_file()
    }

    /// Makes `path` the folder of this study, or checks that it is. Many processes may at once.
    pub fn create(path: &Path, prepared: &Prepared) -> Result<Self> {
        // In this order: another process writes the manifest before anything else.
        let foreign = OUTPUTS.into_iter().find(|name| path.join(name).exists());
        if !Self::is_at(path) {
            if let Some(name) = foreign {
                return Err(StudyError::in_path(
                    path,
                    format!(
                        "this is no study's folder, but has {name} in it; choose another with --out"
                    ),
                ));
            }
            write_manifest(path, &prepared.study)?;
        }
        let folder = Self { home: Some(prepared.home.clone()), ..Self::open(path)? };
        if let Some(changes) = folder.study.changes_in(&prepared.study) {
            let cause = format!(
                "this folder holds a different study: {changes}. Choose another with --out"
            );
            return Err(StudyError::in_path(path, cause));
        }
        if folder.study.commands().next().is_some() {
            folder.write(HOME, |out| writeln!(out, "{}", prepared.home.display()))?;
        }
        if prepared.best_known.is_empty() {
            let _ = fs::remove_file(path.join(BEST_KNOWN));
        } else {
            let values = &prepared.best_known;
            folder.write(BEST_KNOWN, |out| Ok(serde_json::to_writer_pretty(out, values)?))?;
        }
        let instances = path.join("instances");
        fs::create_dir_all(&instances).map_err(|error| WriteError::failed(&instances, error))?;
        for (index, instance) in prepared.instances.iter().enumerate() {
            if folder.instance(index).is_err() {
                write_atomically(&folder.instance_path(index), |out| {
                    write_instance(instance, Format::Json, out)
                })?;
            }
        }
        Ok(folder)
    }

    /// Opens a folder that a study has been run in.
    pub fn open(path: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        if !Self::is_at(path) {
            return Err(StudyError::in_path(
                path,
                format!("this is no study's folder: it has no {MANIFEST}"),
            ));
        }
        let file = path.join(MANIFEST);
        let text = rpfs_io::read_text(&file)?;
        let damaged = |error: &dyn std::fmt::Display| {
            StudyError::in_path(&file, format!("this is damaged: {error}"))
        };
        let Versioned { version } = serde_json::from_str(&text).map_err(|error| damaged(&error))?;
        if version > VERSION {
            return Err(StudyError::in_path(&file, newer_version(version, VERSION)));
        }
        let Manifest { study, .. } =
            serde_json::from_str(&text).map_err(|error| damaged(&error))?;
        let has_plain_names = study.instances.iter().all(|case| case.name == file_stem(&case.name));
        if !has_plain_names || !(1..=MOST_RUNS).contains(&count_runs(&study)) {
            return Err(damaged(&"it is not a study that rpfs wrote"));
        }
        let folder = Self { path: path.into(), study, home: None };
        folder.check_records()?;
        Ok(folder)
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The study that it holds.
    pub fn study(&self) -> &Study {
        &self.study
    }

    /// Where the study's commands run: the folder that its file was last read from.
    pub(crate) fn home(&self) -> Result<PathBuf> {
        match &self.home {
            Some(home) => Ok(home.clone()),
            None => {
                Ok(rpfs_io::read_text(&self.path.join(HOME))?.trim_end_matches(['\r', '\n']).into())
            }
        }
    }

    /// By instance.
    pub(crate) fn best_known(&self) -> Result<Vec<Option<Decimal>>> {
        let (path, mut values) = (self.path.join(BEST_KNOWN), BTreeMap::<String, Exact>::new());
        if path.is_file() {
            values = serde_json::from_str(&rpfs_io::read_text(&path)?)
                .map_err(|error| StudyError::in_path(&path, format!("this is damaged: {error}")))?;
        }
        Ok(self.study.instances.iter().map(|it| values.get(&it.name).map(|it| it.0)).collect())
    }

    pub(crate) fn records(&self) -> PathBuf {
        self.path.join("records")
    }

    /// Results are written anew from the records, so without those they would be wiped.
    fn check_records(&self) -> Result<()> {
        let runs = fs::File::open(self.path.join("runs.csv")).map(io::BufReader::new);
        if runs.is_ok_and(|it| it.lines().nth(1).is_some()) && !self.records().is_dir() {
            let cause = "this folder has results, but not the records/ that they came from; \
                bring those back, or run the study into another folder";
            return Err(StudyError::in_path(&self.path, cause));
        }
        Ok(())
    }

    /// Reads a stored instance, which must be as it was stored.
    pub(crate) fn instance(&self, index: usize) -> Result<Instance> {
        let path = self.instance_path(index);
        let instance = rpfs_io::read(&path, &ReadOptions::default())?.instance;
        if checksum(&instance) != self.study.instances[index].checksum {
            return Err(StudyError::in_path(
                &path,
                "this instance has changed since the study began",
            ));
        }
        Ok(instance)
    }

    /// Writes a file, whole or not at all, at a path within the folder.
    pub(crate) fn write(
        &self,
        name: &str,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<PathBuf> {
        let path = self.path.join(name);
        path.parent()
            .map_or(Ok(()), fs::create_dir_all)
            .map_err(|error| WriteError::failed(&path, error))?;
        write_atomically(&path, content)?;
        Ok(path)
    }

    fn instance_path(&self, index: usize) -> PathBuf {
        self.path.join("instances").join(format!("{}.json", self.study.instances[index].name))
    }
}

/// `name` as it can stand in a path on any system.
pub(crate) fn file_stem(name: &str) -> String {
    let keep = |it: char| if it.is_alphanumeric() || "-_.+".contains(it) { it } else { '_' };
    let stem: String = name.trim_start_matches('.').chars().map(keep).collect();
    if stem.is_empty() { "_".into() } else { stem[..stem.floor_char_boundary(200)].into() }
}

/// Of several processes, the first to link its finished file into place wins.
fn write_manifest(folder: &Path, study: &Study) -> Result<()> {
    fs::create_dir_all(folder).map_err(|error| {
        StudyError::in_path(folder, format!("cannot make this folder: {error}"))
    })?;
    let path = folder.join(MANIFEST);
    let manifest = Manifest { version: VERSION, created_by: Host::here(), study: study.clone() };
    let attempt = || -> io::Result<()> {
        let mut file = rpfs_io::new_file_in(folder, ".rpfs-", ".tmp")?;
        file.write_all(&serde_json::to_vec_pretty(&manifest)?)?;
        file.as_file().sync_all()?;
        file.persist_noclobber(&path)
            .map(drop)
            .or_else(|failure| if path.is_file() { Ok(()) } else { Err(failure.error) })
    };
    Ok(attempt().map_err(|error| WriteError::failed(&path, error))?)
}
