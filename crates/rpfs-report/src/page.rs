//! The frame of an HTML file that needs nothing outside itself.

use maud::{DOCTYPE, Markup, PreEscaped, html};

pub(crate) fn page(title: &str, style: &'static str, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy"
                    content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";
                // Without an icon of its own, a browser asks for one.
                link rel="icon" href="data:,";
                title { (title) }
                style { (PreEscaped(include_str!("../assets/page.css"))) (PreEscaped(style)) }
            }
            body { (body) }
        }
    };
    page.into_string() + "\n"
}
