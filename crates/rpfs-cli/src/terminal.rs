//! Standard output and standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use comfy_table::{CellAlignment, ContentArrangement, presets};
use indicatif::{ProgressBar, ProgressStyle};
use rpfs::Control;
use rpfs_io::printable;

/// A line on standard error. If nobody reads that, the work still goes on.
pub(crate) fn note(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// Writes to standard output, where a closed pipe is an error and not a panic.
pub(crate) fn print(content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    content(&mut out)?;
    out.flush()
}

pub(crate) fn wants_colour() -> bool {
    io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty())
}

/// A table that fits the terminal, or `COLUMNS`. Its columns after the first few hold numbers.
pub(crate) fn table(header: &[impl AsRef<str>], text_columns: usize) -> comfy_table::Table {
    let mut table = comfy_table::Table::new();
    table
        .load_style(presets::UTF8_FULL_CONDENSED)
        .set_content_arrangement(ContentArrangement::Dynamic);
    table.set_header(header.iter().map(|label| printable(label.as_ref())));
    if let Some(width) =
        std::env::var("COLUMNS").ok().and_then(|it| it.parse().ok()).filter(|&it| it > 0)
    {
        table.set_width(width);
    }
    table
        .column_iter_mut()
        .skip(text_columns)
        .for_each(|it| it.set_cell_alignment(CellAlignment::Right));
    table
}

pub(crate) fn write_table(out: &mut dyn Write, source: &rpfs_report::Table) -> io::Result<()> {
    let mut table = table(&source.header, source.text_columns);
    table.add_rows(source.rows.iter().map(|row| row.iter().map(|cell| printable(cell))));
    writeln!(out, "{}\n{table}", printable(&source.title))?;
    source.notes.iter().try_for_each(|note| writeln!(out, "{}", printable(note)))?;
    writeln!(out)
}

/// A bar on standard error, if that is a terminal.
pub(crate) fn progress_bar(length: usize) -> ProgressBar {
    let bar =
        ProgressBar::new(length as u64).with_style(style("{wide_bar} {pos}/{len} runs, {elapsed}"));
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(500));
    }
    bar
}

/// Does `work` while one line on a terminal shows how the run of `control` stands.
pub(crate) fn with_live_line<T>(control: &Control, work: impl FnOnce() -> T) -> T {
    let line = ProgressBar::no_length().with_style(style("{wide_msg}"));
    if line.is_hidden() {
        return work();
    }
    let started = Instant::now();
    let (alive, ended) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            while ended.recv_timeout(Duration::from_millis(100)) == Err(RecvTimeoutError::Timeout) {
                let state = control.progress().map_or("no order yet".into(), |it| {
                    format!("value {}  bound {}  gap {:.2} %", it.value, it.bound, it.gap() * 100.0)
                });
                line.set_message(format!("{state}  time {:.1} s", started.elapsed().as_secs_f64()));
            }
            line.finish_and_clear();
        });
        let _alive = alive;
        work()
    })
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}
