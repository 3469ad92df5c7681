//! The flag that lets an output replace any file.

use std::path::Path;

use rpfs::files::{self, Content};
use rpfs::{Calendar, plant};

#[derive(clap::Args)]
pub(crate) struct Overwrite {
    /// Replace a file even if it may hold what somebody typed
    #[arg(long)]
    force: bool,
}

impl Overwrite {
    pub(crate) fn check(&self, path: &Path, content: Content) -> Result<(), files::Error> {
        self.check_kind(path, content)?;
        self.check_reports(path, None, Calendar::default())
    }

    /// Without a look at the reports in a plan.
    pub(crate) fn check_kind(&self, path: &Path, content: Content) -> Result<(), files::Error> {
        if self.force { Ok(()) } else { files::check_overwrite(path, content) }
    }

    pub(crate) fn check_reports(
        &self,
        path: &Path,
        from: Option<&plant::Plan>,
        today: Calendar,
    ) -> Result<(), files::Error> {
        if self.force { Ok(()) } else { files::check_reports(path, from, today) }
    }
}
