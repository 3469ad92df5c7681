//! Instances as JSON, CSV or xlsx, in a form that reads back the same.

use std::io::{self, Write};

use rpfs_core::Instance;

use super::file::Format;
use super::instance_json;
use super::sheet::{write_csv, write_xlsx};
use crate::base::ReadOptions;
use crate::cells::OutputTable;
use crate::read::read_bytes;
use crate::tables::{KINDS, Style, TableKind};

/// Writes `instance` in one of [`Format::INSTANCE`].
pub fn write_instance(instance: &Instance, format: Format, out: &mut dyn Write) -> io::Result<()> {
    if format == Format::Json {
        return instance_json::write(instance, out);
    }
    if instance_json::has_too_many_pairs(instance) {
        let cause = "a table would have too many setups from job to job; write .json";
        return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
    }
    // A machine may be called "Total", or a shift end between two seconds. Marking every name as
    // plain text and writing numbers for dates settles that, and reading the table back is the sure
    // way to know whether it is needed.
    let choices = [(true, false), (true, true), (false, false), (false, true)];
    let choices = choices.into_iter().filter(|it| !it.0 || instance.calendar().has_dates());
    for (has_dates, marks_all) in choices {
        let mut bytes = Vec::new();
        let write = if format == Format::Csv { write_csv } else { write_xlsx };
        write(sheets(Style { instance, has_dates, marks_all }), &mut bytes)?;
        let read = read_bytes("table", bytes.clone(), &ReadOptions::default());
        if read.is_ok_and(|read| read.instance.renamed(instance.name()) == *instance) {
            return out.write_all(&bytes);
        }
    }
    let cause = "this instance would not read back the same from a table; write .json";
    Err(io::Error::new(io::ErrorKind::InvalidData, cause))
}

/// A table of each kind for which the instance has rows.
fn sheets(style: Style<'_>) -> Vec<OutputTable<'_>> {
    let sheet = |kind: &TableKind| {
        let (header, rows) = (kind.write)(style);
        let mut rows = rows.peekable();
        rows.peek()?;
        Some(OutputTable { name: kind.topic.name, header, rows: Box::new(rows) })
    };
    KINDS.iter().filter_map(sheet).collect()
}
