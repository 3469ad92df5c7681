//! Demšar's critical-difference diagram.

use std::ops::RangeInclusive;

use maud::html;

use crate::Figure;
use crate::page::picture;
use crate::palette::{INK, MUTED};
use crate::scale::{Scale, px, short, width};

const LEAST_WIDTH: f64 = 560.0;
const SHORTEST_AXIS: f64 = 280.0;
const AXIS: f64 = 62.0;
const BAR_ROW: f64 = 8.0;
const LABEL_ROW: f64 = 19.0;
const FONT_SIZE: f64 = 12.0;

/// Methods along an axis of mean ranks. A bar joins those that a test does not tell apart.
#[derive(Clone, Debug)]
pub struct Ranks {
    /// What it shows. It is not drawn.
    pub caption: String,
    /// Each label with its mean rank.
    pub methods: Vec<(String, f64)>,
    /// The least difference in rank that tells two apart.
    pub critical: f64,
}

impl Ranks {
    /// Draws it, with the better half of the methods on the left.
    pub fn figure(mut self, name: impl Into<String>) -> Figure {
        self.methods.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (count, ranks) =
            (self.methods.len(), Vec::from_iter(self.methods.iter().map(|it| it.1)));
        let label = |(name, rank): &(String, f64)| format!("{} ({rank:.2})", short(name, 60));
        let labels: Vec<_> = self.methods.iter().map(label).collect();
        let margin = 26.0 + FONT_SIZE * labels.iter().map(|it| width(it)).fold(0.0, f64::max);
        let whole = (2.0 * margin + SHORTEST_AXIS).max(LEAST_WIDTH).ceil();
        let (left, right) = (px(margin), px(whole - margin));
        // With few instances, the critical difference is longer than the ranks reach.
        let last = count.max(self.critical.ceil() as usize + 1);
        let x = Scale { values: (1.0, last as f64), pixels: (left, right) };
        let at = |rank: f64| px(x.at(rank));
        let bars = groups(&ranks, self.critical);
        let top = AXIS + 22.0 + BAR_ROW * bars.len() as f64;

        let content = html! {
            g stroke=(INK) fill="none" {
                path d=(format!("M{left} 20v8m0-4H{}m0-4v8", at(1.0 + self.critical))) {}
                path d=(format!("M{left} {AXIS}H{right}")) {}
            }
            text x=(at(1.0 + self.critical / 2.0)) y="16" text-anchor="middle" { "CD" }
            @for rank in (1..=last).step_by(last.div_ceil(16)) {
                @let x = at(rank as f64);
                line x1=(x) x2=(x) y1=(AXIS - 5.0) y2=(AXIS) stroke=(INK) {}
                text x=(x) y=(AXIS - 10.0) text-anchor="middle" { (rank) }
            }
            @for (index, (label, &rank)) in labels.iter().zip(&ranks).enumerate() {
                @let is_left = 2 * index < count;
                @let y = top + LABEL_ROW * index.min(count - 1 - index) as f64;
                @let (end, gap) = if is_left { (left - 10.0, -5.0) } else { (right + 10.0, 5.0) };
                path d=(format!("M{} {AXIS}V{y}H{}", at(rank), px(end))) stroke=(MUTED) fill="none" {}
                text x=(px(end + gap)) y=(y + 4.0) text-anchor=(if is_left { "end" } else { "start" }) {
                    (label)
                }
            }
            @for (row, bar) in bars.iter().enumerate() {
                @let y = AXIS + 12.0 + BAR_ROW * row as f64;
                line x1=(px(at(ranks[*bar.start()]) - 3.0)) x2=(px(at(ranks[*bar.end()]) + 3.0))
                    y1=(y) y2=(y) stroke=(INK) stroke-width="3.5" {}
            }
        };
        let height = top + LABEL_ROW * count.div_ceil(2) as f64;
        let svg = picture(&short(&self.caption, 200), (whole, height), content);
        Figure { name: name.into(), caption: self.caption, svg }
    }
}

/// The longest stretches of two or more rising `ranks` whose ends are less than `critical` apart.
fn groups(ranks: &[f64], critical: f64) -> Vec<RangeInclusive<usize>> {
    let mut groups: Vec<RangeInclusive<usize>> = Vec::new();
    for (first, rank) in ranks.iter().enumerate() {
        let last = ranks.partition_point(|other| other - rank < critical).saturating_sub(1);
        if last > groups.last().map_or(first, |it| first.max(*it.end())) {
            groups.push(first..=last);
        }
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bars_may_overlap_but_none_lies_within_another() {
        assert_eq!(groups(&[1.2, 1.5, 2.1, 2.9, 4.5], 1.0), [0..=2, 2..=3]);
        assert_eq!(groups(&[1.0, 2.0, 3.0], 0.5), []);
    }
}
