//! A table as LaTeX that needs no package, and fits a page of `article` at 10 to 12 points.
//!
//! Without packages a table can neither shrink nor break, so its size is worked out here. Widths
//! are in em, and err on the wide side for Computer Modern.

use std::fmt::Write;

use rpfs_core::printable;

use crate::Table;

/// The page, at the size `\small`.
const PAGE_WIDTH: f64 = 35.0;
const PAGE_LINES: usize = 34;
/// Twice `\tabcolsep`.
const GAP: f64 = 1.0;
/// A longer word is broken if its table needs the room.
const LONGEST_WORD: f64 = 12.0;
/// LaTeX holds only so many floats that wait for a page.
const MOST_WAITING: usize = 8;

impl Table {
    /// As one `table`, or several with one number if it is too wide or too long for a page.
    ///
    /// Its label is `tab:SCOPE:NAME`. The caption has no number, as the document gives its own.
    pub fn latex(&self, scope: &str) -> String {
        let plain = |it: char| if it.is_ascii_alphanumeric() { it } else { '-' };
        let [scope, name] = [scope, &self.name].map(|it| it.chars().map(plain).collect::<String>());
        let note_lines = |note: &String| (width(note) / PAGE_WIDTH).ceil() as usize;
        let room = PAGE_LINES.saturating_sub(self.notes.iter().map(note_lines).sum());
        let parts = self.parts(PAGE_WIDTH, |cell| least_width(cell) + GAP);
        let pieces: Vec<_> = parts.iter().flat_map(|part| tabulars(part, room)).collect();

        let (title, mut text) = (escaped(&self.title), String::new());
        for (index, piece) in pieces.iter().enumerate() {
            let caption = match index {
                0 => format!("\\caption{{{title}}}\n\\label{{tab:{scope}:{name}}}"),
                _ => format!("\\addtocounter{{table}}{{-1}}\n\\caption[]{{{title} (continued)}}"),
            };
            let notes: String = (self.notes.iter().filter(|_| index + 1 == pieces.len()))
                .map(|note| format!("\\par\\smallskip{{\\footnotesize {}\\par}}\n", prose(note)))
                .collect();
            let pause = if index % MOST_WAITING == MOST_WAITING - 1 { "\\clearpage\n" } else { "" };
            let _ = write!(
                text,
                "\\begin{{table}}\n\\centering\n{caption}\n\\smallskip\n\
                 \\small\\setlength{{\\tabcolsep}}{{0.5em}}\n{piece}{notes}\\end{{table}}\n{pause}"
            );
        }
        text
    }
}

/// The rows of a table that is narrow enough, in `tabular`s of about `room` lines at most.
fn tabulars(table: &Table, room: usize) -> Vec<String> {
    let widths = column_widths(table);
    let header = lines(&table.header, &widths);
    let room = room.saturating_sub(header.len()).max(1);
    let mut pages = vec![Vec::new()];
    // Only a row that is longer than a page is divided.
    for row in table.rows.iter().map(|row| lines(row, &widths)) {
        for piece in row.chunks(room) {
            match pages.last_mut().filter(|page| page.len() + piece.len() <= room) {
                Some(page) => page.extend_from_slice(piece),
                None => pages.push(piece.to_vec()),
            }
        }
    }
    let columns: String =
        (0..widths.len()).map(|it| if it < table.text_columns { 'l' } else { 'r' }).collect();
    let tabular = |page: Vec<String>| {
        format!(
            "\\begin{{tabular}}{{{columns}}}\n\\hline\n{}\\hline\n{}\\hline\n\\end{{tabular}}\n",
            header.concat(),
            page.concat()
        )
    };
    pages.into_iter().map(tabular).collect()
}

/// Each column gets the least that it needs, and a fair share of the room that is left.
fn column_widths(table: &Table) -> Vec<f64> {
    let widest = |column: usize, of: fn(&str) -> f64| {
        [&table.header]
            .into_iter()
            .chain(&table.rows)
            .map(|row| of(&row[column]))
            .fold(0.0, f64::max)
    };
    let columns = 0..table.header.len();
    let mut widths: Vec<_> = columns.clone().map(|column| widest(column, least_width)).collect();
    let room = PAGE_WIDTH - GAP * widths.len() as f64;
    // Where even that is too much, the widest columns break their words sooner.
    let mut most = LONGEST_WORD;
    while widths.iter().sum::<f64>() > room && most > 1.0 {
        most -= 0.5;
        widths.iter_mut().for_each(|width| *width = width.min(most));
    }
    let mut spare = (room - widths.iter().sum::<f64>()).max(0.0);
    let mut wishes: Vec<_> = columns.map(|it| (widest(it, width) - widths[it], it)).collect();
    wishes.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (served, &(wish, column)) in wishes.iter().enumerate() {
        let share = wish.min(spare / (wishes.len() - served) as f64);
        widths[column] += share;
        spare -= share;
    }
    widths
}

/// One row, as the lines of a `tabular`.
fn lines(row: &[String], widths: &[f64]) -> Vec<String> {
    let cells: Vec<_> = row.iter().zip(widths).map(|(cell, &room)| wrapped(cell, room)).collect();
    let line = |line: usize| {
        let cells = cells.iter().map(|cell| cell.get(line).map_or(String::new(), |it| escaped(it)));
        // The braces keep a leading [ or * from being read as part of the \\ before it.
        format!("{{}}{} \\\\\n", cells.collect::<Vec<_>>().join(" & "))
    };
    (0..cells.iter().map(Vec::len).max().unwrap_or(0)).map(line).collect()
}

fn wrapped(text: &str, room: f64) -> Vec<String> {
    let fits = |text: &str| width(text) <= room + 1e-6;
    let (mut lines, mut line) = (Vec::new(), String::new());
    for word in printable(text).split(' ') {
        if !line.is_empty() {
            if fits(&format!("{line} {word}")) {
                line.push(' ')
            } else {
                lines.push(std::mem::take(&mut line))
            }
        }
        for letter in word.chars() {
            if !line.is_empty() && !fits(&format!("{line}{letter}")) {
                lines.push(std::mem::take(&mut line));
            }
            line.push(letter);
        }
    }
    lines.push(line);
    lines
}

/// A note, which LaTeX breaks into lines itself. It may quote a name that is longer than one.
fn prose(text: &str) -> String {
    let word = |word| {
        let pieces: Vec<_> = wrapped(word, LONGEST_WORD).iter().map(|it| escaped(it)).collect();
        pieces.join("\\allowbreak{}")
    };
    text.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

fn least_width(text: &str) -> f64 {
    text.split(' ').map(width).fold(0.0, f64::max).min(LONGEST_WORD)
}

fn width(text: &str) -> f64 {
    let of = |letter| match letter {
        'i' | 'l' | '.' | ',' | ':' | ';' | '\'' | '!' | '[' | ']' | '|' => 0.3,
        ' ' | '-' | 'f' | 'j' | 'r' | 's' | 't' | '(' | ')' => 0.4,
        '0'..='9' | 'a' | 'c' | 'e' | 'g' | 'o' | 'z' => 0.51,
        'm' | 'w' => 0.85,
        'a'..='z' => 0.56,
        'M' | 'W' | '\u{80}'.. => 1.05,
        _ => 0.85,
    };
    printable(text).chars().map(of).sum()
}

/// The names of α to ω. Omicron is a Latin o.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi \
    rho varsigma sigma tau upsilon phi chi psi omega";
/// The Latin letters up to ž that LaTeX's default font encoding cannot build.
const NOT_IN_OT1: &str = "ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų";

fn escaped(text: &str) -> String {
    let escape = |it| match it {
        '%' | '&' | '#' | '_' | '{' | '}' => format!("\\{it}"),
        // `\$` is from a font that a small TeX has only as a bitmap.
        '$' => "{\\char36}".into(),
        '\\' => "$\\backslash$".into(),
        '~' | '^' => format!("\\{it}{{}}"),
        '<' | '>' | '|' | '*' => format!("${it}$"),
        '"' => "\\texttt{\\char34}".into(),
        '†' => "$\\dagger$".into(),
        '×' => "$\\times$".into(),
        '÷' => "$\\div$".into(),
        'ο' => "o".into(),
        'α'..='ω' => {
            format!("$\\{}$", GREEK.split(' ').nth(it as usize - 'α' as usize).unwrap_or_default())
        }
        ' '..='~' | 'À'..='ž' | '–' | '—' | '‘' | '’' | '“' | '”' | '…'
            if !NOT_IN_OT1.contains(it) =>
        {
            it.into()
        }
        // pdfLaTeX would stop at it. XeLaTeX and LuaLaTeX take it.
        _ => format!("\\ifdefined\\Umathcode {it}\\else?\\fi{{}}"),
    };
    // Two hyphens would join into a dash.
    printable(text).chars().map(escape).collect::<String>().replace("--", "-{}-")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table(columns: usize, rows: usize) -> Table {
        let row = |row| (0..columns).map(|column| format!("{row}x{column}y")).collect();
        Table {
            name: "table2".into(),
            number: Some(2),
            title: "50 %".into(),
            header: row(rows),
            text_columns: 1,
            rows: (0..rows).map(row).collect(),
            notes: vec!["A note.".into()],
        }
    }

    #[test]
    fn a_caption_has_a_label_and_no_number_of_its_own() {
        let text = table(3, 3).latex("my study");
        assert!(text.contains("\\caption{50 \\%}\n\\label{tab:my-study:table2}"), "{text}");
        assert!(!text.contains("Table") && !text.contains("continued"));
    }

    #[test]
    fn a_large_table_is_divided_and_loses_no_cell() {
        let table = table(20, 70);
        let text = table.latex("s");
        assert!(table.rows.iter().flatten().all(|cell| text.contains(cell)));
        assert_eq!(["\\label", "A note."].map(|it| text.matches(it).count()), [1, 1]);
        assert!(text.split("\\begin{table}").all(|it| it.matches("\\\\").count() <= PAGE_LINES));
    }

    #[test]
    fn a_label_stays_text() {
        assert_eq!(escaped("<b>\\input α é"), "$<$b$>$$\\backslash$input $\\alpha$ é");
    }
}
