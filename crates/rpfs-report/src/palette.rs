//! Colours.

/// Okabe and Ito's colours, which stay apart under the common kinds of colour blindness. Their
/// vermilion is left out, as red marks lateness.
const DISTINCT: [[u8; 3]; 6] =
    [[0, 114, 178], [230, 159, 0], [0, 158, 115], [204, 121, 167], [86, 180, 233], [200, 188, 40]];

/// Six more, for products and stations. They are darker, which tells them from the first six.
const FURTHER: [[u8; 3]; 6] =
    [[106, 61, 154], [140, 86, 48], [0, 84, 84], [128, 134, 142], [34, 46, 110], [104, 128, 24]];

pub(crate) const INK: &str = "#1f2328";
pub(crate) const MUTED: &str = "#59636e";
pub(crate) const GRID: &str = "#dfe3e8";
pub(crate) const LATE: &str = "#cf222e";
pub(crate) const FONT: &str = "Helvetica, Arial, sans-serif";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Colour([u8; 3]);

impl Colour {
    pub(crate) const ON_TIME: Self = Self([158, 184, 208]);
    pub(crate) const LATE: Self = Self([207, 34, 46]);

    /// The colour of item `index`, however many there are.
    pub(crate) fn category(index: usize) -> Self {
        let named = DISTINCT.iter().chain(&FURTHER).nth(index);
        named.map_or_else(|| Self::of(index, usize::MAX), |&it| Self(it))
    }

    /// The colour of item `index` out of `count`.
    pub(crate) fn of(index: usize, count: usize) -> Self {
        if count <= DISTINCT.len() {
            return Self(DISTINCT[index]);
        }
        // Steps of the golden angle keep the hues of neighbours far apart.
        let hue = (210.0 + index as f64 * 137.508) / 30.0;
        let lightness = [0.42, 0.52, 0.35][index % 3];
        let channel = |offset: f64| {
            let k = (offset + hue) % 12.0;
            let chroma = 0.62 * f64::min(lightness, 1.0 - lightness);
            (255.0 * (lightness - chroma * (k - 3.0).min(9.0 - k).clamp(-1.0, 1.0))) as u8
        };
        Self([0.0, 8.0, 4.0].map(channel))
    }

    /// Mixed with this share of white.
    pub(crate) fn tint(self, share: f64) -> Self {
        Self(self.0.map(|it| (f64::from(it) + (255.0 - f64::from(it)) * share) as u8))
    }

    /// The colour for text on this one.
    pub(crate) fn ink(self) -> &'static str {
        let [red, green, blue] = self.0.map(f64::from);
        if 0.299 * red + 0.587 * green + 0.114 * blue < 135.0 { "#fff" } else { INK }
    }

    pub(crate) fn hex(self) -> String {
        format!("#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}
