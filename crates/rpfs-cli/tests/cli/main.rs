//! The program, as its users and their scripts meet it.
#![cfg(unix)]

mod browser;
mod charts;
mod checker;
mod commands;
mod docs;
mod floor;
mod inputs;
mod misread;
mod outputs;
mod overwriting;
mod own_method;
mod page;
mod planner;
mod plants;
mod public;
mod replanning;
mod research;
mod resilience;
mod shop_studies;
mod shops;
mod signals;
mod slurm;
mod statistics;
mod stored;
mod studies;
mod systems;
mod terminal;
mod verify;
mod week;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

const RPFS: &str = env!("CARGO_BIN_EXE_rpfs");

fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// An empty folder to work in, with the paper's example in it.
struct Desk(tempfile::TempDir);

struct Ended {
    status: i32,
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        std::fs::copy(project("experiments/examples/example.json"), desk.path("example.json"))
            .unwrap();
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// A shell line, in which `rpfs` is the program under test.
    fn shell(&self, line: &str) -> Command {
        let path = format!(
            "{}:{}",
            Path::new(RPFS).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        let mut command = Command::new("sh");
        command
            .args(["-c", line])
            .current_dir(self.0.path())
            .env("PATH", path)
            .env_remove("COLUMNS");
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, line: &str) -> Ended {
        Ended::from(self.shell(line).output().unwrap())
    }

    fn ok(&self, line: &str) -> String {
        let ended = self.run(line);
        assert_eq!(ended.status, 0, "{line}\n{}", ended.err);
        ended.out
    }

    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.ok(line)).unwrap()
    }

    /// The line must exit 2, print nothing, and say each of `parts`.
    fn refused(&self, line: &str, parts: &[&str]) {
        let Ended { status, out, err } = self.run(line);
        assert_eq!((status, out.as_str()), (2, ""), "{line}\n{err}");
        assert!(parts.iter().all(|part| err.contains(part)), "{line}\n{err}");
    }

    /// The rows of a study's `runs.csv`, without the seconds.
    fn runs(&self, folder: &str) -> Vec<Vec<String>> {
        let mut rows = self.csv(&format!("{folder}/runs.csv"));
        rows.iter_mut().for_each(|row| row[11].clear());
        rows
    }

    /// The rows under the header.
    fn csv(&self, name: &str) -> Vec<Vec<String>> {
        let mut reader = csv::Reader::from_path(self.path(name)).unwrap();
        reader.records().map(|row| row.unwrap().iter().map(String::from).collect()).collect()
    }
}

impl From<std::process::Output> for Ended {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap_or(-1),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }
}
