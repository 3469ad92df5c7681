//! A user's program as a child process that cannot outlast its run.

use std::io::{self, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use rpfs::Control;
use rpfs_core::lock;
use rpfs_system::ProcessGroup;

const POLL: Duration = Duration::from_millis(2);
/// Room for a last line that names every job, once for each level.
const KEPT_OUTPUT: usize = 64 << 20;
const KEPT_ERRORS: usize = 1000;
/// How long a pipe is still read after the end. A process that left the group may hold it open.
const DRAIN: Duration = Duration::from_secs(1);

pub(super) enum Exit {
    Ended(ExitStatus),
    Overran,
    Interrupted,
}

pub(super) struct Outcome {
    pub(super) exit: Exit,
    pub(super) elapsed: Duration,
    /// The ends of the two streams.
    pub(super) output: String,
    pub(super) errors: String,
}

/// Runs `command` on `input` until it ends, `limit` passes or `control` is interrupted. Whatever
/// it started is ended with it.
pub(super) fn run(
    mut command: Command,
    input: Vec<u8>,
    limit: Option<Duration>,
    control: &Control,
) -> io::Result<Outcome> {
    let group = ProcessGroup::new()?;
    let started = Instant::now();
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = group.spawn(&mut command)?;
    let stdin = child.stdin.take();
    // A program need not read its input.
    thread::Builder::new().spawn(move || stdin.map(|mut it| it.write_all(&input)))?;
    let output = Tail::follow(child.stdout.take(), KEPT_OUTPUT)?;
    let errors = Tail::follow(child.stderr.take(), KEPT_ERRORS)?;

    let exit = loop {
        if let Some(status) = child.try_wait()? {
            break Exit::Ended(status);
        } else if control.is_interrupted() {
            break Exit::Interrupted;
        } else if limit.is_some_and(|limit| started.elapsed() > limit) {
            break Exit::Overran;
        }
        thread::sleep(POLL);
    };
    let elapsed = started.elapsed();
    drop(group);
    let _ = child.kill().and_then(|()| child.wait());
    Ok(Outcome { exit, elapsed, output: output.text(), errors: errors.text() })
}

/// The end of a stream, which is read all along so that the writer never waits.
struct Tail {
    bytes: Arc<Mutex<Vec<u8>>>,
    kept: usize,
    reader: JoinHandle<()>,
}

impl Tail {
    fn follow(stream: Option<impl Read + Send + 'static>, kept: usize) -> io::Result<Self> {
        let mut stream = stream.ok_or(io::ErrorKind::BrokenPipe)?;
        let bytes = Arc::new(Mutex::new(Vec::new()));
        let shared = Arc::clone(&bytes);
        let reader = thread::Builder::new().spawn(move || {
            let mut block = [0; 1 << 14];
            loop {
                match stream.read(&mut block) {
                    Ok(count @ 1..) => {
                        let mut bytes = lock(&shared);
                        bytes.extend_from_slice(&block[..count]);
                        if bytes.len() > 2 * kept {
                            let surplus = bytes.len() - kept;
                            bytes.drain(..surplus);
                        }
                    }
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    _ => return,
                }
            }
        })?;
        Ok(Self { bytes, kept, reader })
    }

    fn text(self) -> String {
        let started = Instant::now();
        while !self.reader.is_finished() && started.elapsed() < DRAIN {
            thread::sleep(POLL / 10);
        }
        let bytes = lock(&self.bytes);
        String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(self.kept)..]).into()
    }
}
