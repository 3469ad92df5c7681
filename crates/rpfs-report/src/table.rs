//! A table of text, in each of the forms that a report needs.

use maud::{Markup, html};
use rpfs_core::printable;

/// A titled table with notes under it.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// The stem of its files' names.
    pub name: String,
    /// Its number in the paper, if it has one.
    pub number: Option<u8>,
    /// What it shows.
    pub title: String,
    /// The labels of the columns.
    pub header: Vec<String>,
    /// The leading columns that hold words and not numbers.
    pub text_columns: usize,
    /// The cells, row by row.
    pub rows: Vec<Vec<String>>,
    /// Sentences under the table.
    pub notes: Vec<String>,
}

impl Table {
    /// The title, after the number.
    pub fn heading(&self) -> String {
        self.number.map_or(self.title.clone(), |number| format!("Table {number}. {}", self.title))
    }

    /// The columns in as few tables as fit `room`, given the `need` of a cell. Each table has the
    /// columns of words, which say what a row is, and at least one of numbers if there are any.
    pub fn parts(&self, room: f64, need: impl Fn(&str) -> f64) -> Vec<Self> {
        let lines = || [&self.header].into_iter().chain(&self.rows);
        let need = |column: usize| lines().map(|line| need(&line[column])).fold(0.0, f64::max);
        let words: Vec<_> = (0..self.text_columns).collect();
        let for_words: f64 = words.iter().map(|&column| need(column)).sum();
        let (mut parts, mut columns, mut used) = (Vec::new(), words.clone(), for_words);
        for column in self.text_columns..self.header.len() {
            if columns.len() > words.len() && used + need(column) > room {
                parts.push(std::mem::replace(&mut columns, words.clone()));
                used = for_words;
            }
            columns.push(column);
            used += need(column);
        }
        parts.push(columns);
        let part = |columns: Vec<usize>| {
            let pick = |line: &Vec<String>| columns.iter().map(|&it| line[it].clone()).collect();
            Self {
                header: pick(&self.header),
                rows: self.rows.iter().map(pick).collect(),
                ..self.clone()
            }
        };
        parts.into_iter().map(part).collect()
    }

    /// As Markdown, with the title as a heading.
    pub fn markdown(&self) -> String {
        let line = |cells: &[String]| {
            format!(
                "| {} |\n",
                cells.iter().map(|it| markdown_text(it)).collect::<Vec<_>>().join(" | ")
            )
        };
        let rule: String = (0..self.header.len())
            .map(|it| if it < self.text_columns { " --- |" } else { " ---: |" })
            .collect();
        let rows: String = self.rows.iter().map(|row| line(row)).collect();
        let notes: String =
            self.notes.iter().map(|note| format!("\n{}\n", markdown_text(note))).collect();
        format!(
            "### {}\n\n{}|{rule}\n{rows}{notes}",
            markdown_text(&self.heading()),
            line(&self.header)
        )
    }

    pub(crate) fn html(&self) -> Markup {
        let class = |column| (column >= self.text_columns).then_some("number");
        html! {
            h3 { (printable(&self.heading())) }
            div.scroll {
                table {
                    thead { tr {
                        @for (column, label) in self.header.iter().enumerate() {
                            th class=[class(column)] { (printable(label)) }
                        }
                    } }
                    tbody {
                        @for row in &self.rows {
                            tr {
                                @for (column, cell) in row.iter().enumerate() {
                                    td class=[class(column)] { (printable(cell)) }
                                }
                            }
                        }
                    }
                }
            }
            @for note in &self.notes { p.note { (printable(note)) } }
        }
    }
}

pub(crate) fn markdown_text(text: &str) -> String {
    let escape = |it: char| if "\\|*_<>[]`&".contains(it) { format!("\\{it}") } else { it.into() };
    printable(text).chars().map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_stays_text_in_every_form() {
        let table = Table {
            title: "50 %".into(),
            header: vec!["a|b".into(), "x_1".into()],
            text_columns: 1,
            rows: vec![vec!["<b>\\input".into(), "1".into()]],
            ..Table::default()
        };
        assert_eq!(
            table.markdown(),
            "### 50 %\n\n| a\\|b | x\\_1 |\n| --- | ---: |\n| \\<b\\>\\\\input | 1 |\n"
        );
        assert!(table.html().into_string().contains("&lt;b&gt;"));
    }
}
