//! A figure as PDF, for pdfLaTeX. The font is built in, so the result is the same on any machine.

use std::sync::LazyLock;

use svg2pdf::usvg::{Options, Tree};
use svg2pdf::{ConversionOptions, PageOptions};

use crate::system::error::{Error, Result};

/// One column of a two-column paper, so that a figure needs no scaling.
const WIDTH_INCHES: f32 = 3.15;

static OPTIONS: LazyLock<Options<'static>> = LazyLock::new(|| {
    let mut options = Options::default();
    options.fontdb_mut().load_font_data(dejavu::sans::regular().to_vec());
    options.fontdb_mut().set_sans_serif_family("DejaVu Sans");
    options
});

pub(in crate::report) fn pdf(svg: &str) -> Result<Vec<u8>> {
    let tree = Tree::from_str(svg, &OPTIONS).map_err(Error::failure)?;
    let page = PageOptions { dpi: tree.size().width() / WIDTH_INCHES };
    svg2pdf::to_pdf(&tree, ConversionOptions::default(), page).map_err(Error::failure)
}
