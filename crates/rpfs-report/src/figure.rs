//! A picture with its caption, and that picture as PDF.

use std::io;

use svg2pdf::{ConversionOptions, PageOptions, usvg};

/// A figure. Its caption stands outside the picture, as a paper sets its own.
#[derive(Clone, Debug)]
pub struct Figure {
    /// The stem of its files' names.
    pub name: String,
    /// What it shows.
    pub caption: String,
    /// The picture.
    pub svg: String,
}

impl Figure {
    /// As vector PDF with its font inside.
    ///
    /// The program carries that font, as a cluster's node may have none. Its letters are about as
    /// wide as Helvetica's, which the SVG names.
    pub fn pdf(&self) -> io::Result<Vec<u8>> {
        let mut options = usvg::Options::default();
        let fonts = options.fontdb_mut();
        fonts.load_font_data(dejavu::sans_condensed::regular().to_vec());
        let family = fonts.faces().find_map(|face| face.families.first().cloned());
        fonts.set_sans_serif_family(family.map(|(name, _)| name).unwrap_or_default());
        let tree = usvg::Tree::from_str(&self.svg, &options).map_err(io::Error::other)?;
        svg2pdf::to_pdf(&tree, ConversionOptions::default(), PageOptions { dpi: 96.0 })
            .map_err(|error| io::Error::other(error.to_string()))
    }
}
