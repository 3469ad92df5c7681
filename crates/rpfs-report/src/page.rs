//! The frames of HTML and SVG files, which need nothing outside themselves.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use crate::palette::{FONT, INK};

const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

pub(crate) fn page(title: &str, style: &'static str, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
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

/// A whole SVG file.
pub(crate) fn picture(title: &str, (width, height): (f64, f64), content: Markup) -> String {
    let svg = html! {
        svg xmlns="http://www.w3.org/2000/svg" viewBox=(format!("0 0 {width} {height}"))
            width=(width) height=(height) font-family=(FONT) font-size="12" fill=(INK) role="img" {
            title { (title) }
            rect width="100%" height="100%" fill="#fff" {}
            (content)
        }
    };
    svg.into_string() + "\n"
}
