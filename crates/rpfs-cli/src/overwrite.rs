//! The flag that lets an output replace any file.

use std::path::Path;

use rpfs::files::{self, Content};

#[derive(clap::Args)]
pub(crate) struct Overwrite {
    /// Replace a file even if it may hold what somebody typed
    #[arg(long)]
    force: bool,
}

impl Overwrite {
    pub(crate) fn check(&self, path: &Path, content: Content) -> Result<(), files::Error> {
        if self.force { Ok(()) } else { files::check_overwrite(path, content) }
    }
}
