//! Marks that tell lines apart without colour.

use maud::{Markup, html};

use crate::scale::px;

/// Around (0, 0): a circle, a square, a triangle, a diamond, a triangle upside down, a plus, a
/// triangle to the right, an hourglass and a triangle to the left.
const SHAPES: [&str; 9] = [
    "M-3.8 0a3.8 3.8 0 1 0 7.6 0a3.8 3.8 0 1 0-7.6 0z",
    "M-3.3-3.3h6.6v6.6h-6.6z",
    "M0-4.8 4.4 3.2H-4.4z",
    "M0-4.8 4 0 0 4.8-4 0z",
    "M0 4.8 4.4-3.2H-4.4z",
    "M-1.2-4.6h2.4v3.4h3.4v2.4h-3.4v3.4h-2.4v-3.4h-3.4v-2.4h3.4z",
    "M4.8 0-3.2 4.4V-4.4z",
    "M-3.8-4h7.6l-7.6 8h7.6z",
    "M-4.8 0 3.2 4.4V-4.4z",
];
/// For each further round through the shapes.
const DASHES: [Option<&str>; 4] = [None, Some("9 3"), Some("1.5 2.5"), Some("9 3 2 3")];

/// How one line is drawn.
pub(crate) struct Pen {
    colour: String,
    shape: &'static str,
    is_hollow: bool,
    dashes: Option<&'static str>,
    width: f64,
}

impl Pen {
    /// A line that `is_quoted` from elsewhere has its group's shape, but hollow, and is dashed.
    pub(crate) fn new(group: usize, is_quoted: bool, colour: String) -> Self {
        let round = group / SHAPES.len();
        Self {
            colour,
            shape: SHAPES[group % SHAPES.len()],
            is_hollow: is_quoted || round % 2 == 1,
            dashes: if is_quoted { Some("4 4") } else { DASHES[round % DASHES.len()] },
            width: if is_quoted { 1.0 } else { 1.6 },
        }
    }

    /// A line through `points`, with a marker on each of `marked`. All are in pixels.
    pub(crate) fn line<'a>(
        &self,
        points: &[(f64, f64)],
        marked: impl Iterator<Item = &'a (f64, f64)>,
    ) -> Markup {
        let points: Vec<_> = points.iter().map(|&(x, y)| format!("{},{}", px(x), px(y))).collect();
        html! {
            g stroke=(self.colour) fill=(if self.is_hollow { "#fff" } else { &self.colour }) {
                polyline points=(points.join(" ")) fill="none" stroke-width=(self.width)
                    stroke-dasharray=[self.dashes] {}
                @for &(x, y) in marked {
                    path d=(self.shape) transform=(format!("translate({} {})", px(x), px(y))) {}
                }
            }
        }
    }
}
