//! What goes into each kind of file, for a caller that shows or stores it itself.

use std::io::{self, Write};
use std::path::Path;

use rpfs_io::{Format, WriteError, format_of};
use rpfs_report::Summary;
use rpfs_report::{MOST_DRAWN, gantt_html, gantt_svg, write_workbook};

use super::{Error, ScheduleWriter};
use crate::Instance;

/// The rows of a spreadsheet, less its header.
const MOST_IN_XLSX: usize = 1_048_575;

/// An instance in the JSON format.
pub fn instance_json(instance: &Instance) -> String {
    text(|out| rpfs_io::write_instance(instance, Format::Json, out))
}

pub(super) fn template(format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    rpfs_io::write_template(format, &mut bytes).expect("memory takes the template");
    bytes
}

impl ScheduleWriter<'_> {
    /// Finds, before any solving, whether a file of this name can hold a schedule of `instance`.
    pub fn check_size(instance: &Instance, name: impl AsRef<Path>) -> Result<(), Error> {
        let (name, operations) = (name.as_ref(), instance.operations());
        let most = match format_of(name, Format::SCHEDULE).map_err(Error::of_writing)? {
            Format::Svg | Format::Html => MOST_DRAWN,
            Format::Xlsx => MOST_IN_XLSX,
            _ => usize::MAX,
        };
        if operations <= most {
            return Ok(());
        }
        let cause = format!(
            "{operations} operations is past this format's limit of {most}; write .csv or .json"
        );
        Err(Error::of_writing(WriteError::unsuitable(name, cause)))
    }

    /// What [`write`](Self::write) would put into a file of this name.
    pub fn content(&self, name: impl AsRef<Path>) -> Result<Vec<u8>, Error> {
        let (name, mut bytes) = (name.as_ref(), Vec::new());
        Self::check_size(self.0.schedule.instance(), name)?;
        let format = format_of(name, Format::SCHEDULE).map_err(Error::of_writing)?;
        let failed = |cause| Error::of_writing(WriteError::failed(name, cause));
        self.write_as(format, &mut bytes).map(|()| bytes).map_err(failed)
    }

    /// The result as one line of JSON, as `rpfs solve --json` prints it.
    pub fn result(&self) -> String {
        text(|out| rpfs_io::write_result(&self.0, out))
    }

    /// A few lines for people. The wording may change.
    pub fn summary(&self) -> Vec<String> {
        [Summary::new(&self.0).lines(), vec![self.0.headline()], self.0.details()].concat()
    }

    pub(super) fn write_as(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Svg => out.write_all(gantt_svg(&self.0).as_bytes()),
            Format::Html => out.write_all(gantt_html(&self.0).as_bytes()),
            Format::Xlsx => write_workbook(&self.0, out),
            _ => rpfs_io::write_schedule(&self.0, format, out),
        }
    }
}

fn text(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("memory takes any JSON");
    String::from_utf8(bytes).expect("JSON is UTF-8")
}
