//! Standard output and standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use comfy_table::{CellAlignment, ColumnConstraint, ContentArrangement, Width, presets};
use indicatif::{ProgressBar, ProgressStyle};
use rpfs::Control;
use rpfs_core::printable;
use textwrap::core::display_width;
use textwrap::{WordSeparator, WordSplitter};

/// A cell's padding on both sides.
const PADDING: usize = 2;

/// A line on standard error. If nobody reads that, the work still goes on.
pub(crate) fn note(text: impl Display) {
    let text = text.to_string();
    let text = if io::stderr().is_terminal() { wrapped(&text) } else { text };
    let _ = writeln!(io::stderr(), "{text}");
}

/// `COLUMNS`, or the terminal's width. Without either there is no limit.
fn width() -> Option<u16> {
    let given = std::env::var("COLUMNS").ok().and_then(|it| it.parse().ok());
    given.or_else(|| comfy_table::Table::new().width()).filter(|&it| it > 0)
}

/// `text` in lines that fit, broken only at spaces.
pub(crate) fn wrapped(text: &str) -> String {
    hanging("", text)
}

/// `text` after `head`, with its further lines under its first.
pub(crate) fn hanging(head: &str, text: &str) -> String {
    let indent = " ".repeat(display_width(head));
    let options = textwrap::Options::new(width().map_or(usize::MAX, usize::from))
        .initial_indent(head)
        .subsequent_indent(&indent)
        .word_separator(WordSeparator::AsciiSpace)
        .word_splitter(WordSplitter::NoHyphenation)
        .break_words(false);
    textwrap::fill(text, options)
}

/// `names` after `head`, with commas, in lines that are broken only between two names.
pub(crate) fn list(head: &str, names: &[impl AsRef<str>]) -> String {
    let limit = width().map_or(usize::MAX, usize::from);
    let (mut text, mut used) = (head.to_owned(), display_width(head));
    for (index, name) in names.iter().enumerate() {
        let item = format!(
            "{}{}",
            printable(name.as_ref()),
            if index + 1 < names.len() { "," } else { "" }
        );
        let fits = used + 1 + display_width(&item) <= limit;
        used = if fits { used + 1 } else { 0 } + display_width(&item);
        text.push(if fits { ' ' } else { '\n' });
        text.push_str(&item);
    }
    text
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
    if let Some(width) = width() {
        table.set_width(width);
    }
    table
        .column_iter_mut()
        .skip(text_columns)
        .for_each(|it| it.set_cell_alignment(CellAlignment::Right));
    table
}

/// Draws a table that has its rows. Words stay whole, unless the table cannot fit even then: the
/// column with the longest word gives way.
pub(crate) fn draw(mut table: comfy_table::Table) -> String {
    let least = |column| {
        let cells = table.column_cells_with_header_iter(column).flatten();
        PADDING + cells.map(|cell| longest_word(&cell.content())).max().unwrap_or(0)
    };
    let mut widths: Vec<_> = (0..table.column_iter().len()).map(least).collect();
    let total = widths.iter().sum::<usize>() + widths.len() + 1;
    let excess = width().map_or(0, |width| total.saturating_sub(width.into()));
    if let Some(widest) = widths.iter_mut().max() {
        *widest = widest.saturating_sub(excess).max(PADDING + 1);
    }
    let at_least = |width: usize| {
        ColumnConstraint::LowerBoundary(Width::Fixed(width.try_into().unwrap_or(u16::MAX)))
    };
    table.set_constraints(widths.into_iter().map(at_least)).to_string()
}

fn longest_word(text: &str) -> usize {
    text.split(' ').map(display_width).max().unwrap_or(0)
}

/// A table that is too wide goes on below, with its columns of words again.
pub(crate) fn write_table(out: &mut dyn Write, source: &rpfs_report::Table) -> io::Result<()> {
    writeln!(out, "{}", wrapped(&printable(&source.heading())))?;
    let room = width().map_or(f64::INFINITY, |width| f64::from(width) - 1.0);
    for part in source.parts(room, |cell| (longest_word(&printable(cell)) + PADDING + 1) as f64) {
        let mut table = table(&part.header, part.text_columns);
        table.add_rows(part.rows.iter().map(|row| row.iter().map(|cell| printable(cell))));
        writeln!(out, "{}", draw(table))?;
    }
    source.notes.iter().try_for_each(|note| writeln!(out, "{}", wrapped(&printable(note))))?;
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
