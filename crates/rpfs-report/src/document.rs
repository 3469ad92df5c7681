//! A report made of sentences, tables and figures.

use maud::{PreEscaped, html};
use rpfs_core::printable;

use crate::page::page;
use crate::table::markdown_text;
use crate::{Figure, Table};

/// One topic of a report.
#[derive(Clone, Debug, Default)]
pub struct Section {
    /// Its heading.
    pub title: String,
    /// The paragraphs that open it.
    pub text: Vec<String>,
    /// Its tables.
    pub tables: Vec<Table>,
    /// Its figures.
    pub figures: Vec<Figure>,
}

/// A whole report.
#[derive(Clone, Debug, Default)]
pub struct Document {
    /// Its title.
    pub title: String,
    /// What a reader must know before any figure, such as that the study is partial.
    pub warnings: Vec<String>,
    /// Its topics.
    pub sections: Vec<Section>,
}

impl Document {
    /// As one HTML file with the figures inside it.
    pub fn html(&self) -> String {
        let body = html! {
            main.report {
                h1 { (printable(&self.title)) }
                @for warning in &self.warnings { p.warning { (printable(warning)) } }
                @for section in &self.sections {
                    h2 { (printable(&section.title)) }
                    @for paragraph in &section.text { p { (printable(paragraph)) } }
                    @for table in &section.tables { (table.html()) }
                    div.figures {
                        @for it in &section.figures {
                            figure { (PreEscaped(&it.svg)) figcaption { (printable(&it.caption)) } }
                        }
                    }
                }
            }
        };
        page(&printable(&self.title), "", body)
    }

    /// As Markdown that links to the figures in `figures/`.
    pub fn markdown(&self) -> String {
        let mut blocks = vec![format!("# {}\n", markdown_text(&self.title))];
        blocks.extend(self.warnings.iter().map(|it| format!("**{}**\n", markdown_text(it))));
        for section in &self.sections {
            blocks.push(format!("## {}\n", markdown_text(&section.title)));
            blocks.extend(section.text.iter().map(|it| markdown_text(it) + "\n"));
            blocks.extend(section.tables.iter().map(Table::markdown));
            blocks.extend(section.figures.iter().map(|Figure { name, caption, .. }| {
                format!("![{name}](figures/{name}.svg)\n\n{}\n", markdown_text(caption))
            }));
        }
        blocks.join("\n")
    }
}
