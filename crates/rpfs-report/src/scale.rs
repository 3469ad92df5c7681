//! Axes, and the small helpers that every picture needs.

use rpfs_core::printable;

/// A straight map from values to pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    pub(crate) values: (f64, f64),
    pub(crate) pixels: (f64, f64),
}

impl Scale {
    pub(crate) fn at(self, value: f64) -> f64 {
        let span = self.values.1 - self.values.0;
        let share = if span > 0.0 { (value - self.values.0) / span } else { 0.0 };
        self.pixels.0 + share * (self.pixels.1 - self.pixels.0)
    }

    /// About `count` round values within the range, each with its text.
    pub(crate) fn ticks(self, count: usize) -> Vec<(f64, String)> {
        let (low, high) = self.values;
        let step = round_step((high - low) / count as f64);
        let decimals = (-step.log10().floor()).max(0.0) as usize;
        let numbers = (low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64;
        numbers
            .map(|number| number as f64 * step)
            .map(|value| (value, format!("{value:.decimals$}")))
            .collect()
    }
}

/// The least of 1, 2, 5, 10, 20, ... and their fractions that is at least `rough`.
pub(crate) fn round_step(rough: f64) -> f64 {
    if !rough.is_normal() {
        return 1.0;
    }
    let power = 10_f64.powf(rough.log10().floor());
    [1.0, 2.0, 5.0]
        .map(|it| it * power)
        .into_iter()
        .find(|&it| it >= rough * 0.999)
        .unwrap_or(10.0 * power)
}

/// A coordinate, short enough to keep a large chart small.
pub(crate) fn px(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

/// A user's name, printable and of at most `length` characters.
pub(crate) fn short(name: &str, length: usize) -> String {
    let name = printable(name);
    if name.chars().count() <= length {
        name.into()
    } else {
        name.chars().take(length - 1).chain(['…']).collect()
    }
}

/// About the width of `text` at a font size of 1.
pub(crate) fn width(text: &str) -> f64 {
    text.chars()
        .map(|it| {
            if it >= '\u{2e80}' {
                1.0
            } else if it.is_uppercase() {
                0.68
            } else {
                0.56
            }
        })
        .sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round() {
        let texts = |values| -> Vec<_> {
            Scale { values, pixels: (0.0, 1.0) }.ticks(4).into_iter().map(|it| it.1).collect()
        };
        assert_eq!(texts((0.0, 72.0)), ["0", "20", "40", "60"]);
        assert_eq!(texts((0.0, 0.6)), ["0.0", "0.2", "0.4", "0.6"]);
        assert_eq!(texts((0.0, 0.0)), ["0"]);
    }
}
