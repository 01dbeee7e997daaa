//! File formats: text in, circuit out, and back. Formats are told apart by their content.
//!
//! The engine opens no files, so [`read`] takes them from a [`Folder`], here one in memory.
//!
//! ```
//! use floorlab_engine::format::{self, Format};
//!
//! let folder = vec![
//!     ("chip.csv", "name,width,height\ncpu,100,40\ncache,30,40\n"),
//!     ("chip.nets.csv", "net,pins\nbus,cpu cache\n"),
//! ];
//! let reading = format::read("chip.csv", &folder)?;
//! assert_eq!((reading.format, reading.circuit.pin_count()), (Format::Csv, 2));
//!
//! let text = format::toml::write(&reading.circuit);
//! let again = format::read("chip.toml", &vec![("chip.toml", text)])?;
//! assert_eq!(again.circuit, reading.circuit);
//! # Ok::<(), format::Diagnostic>(())
//! ```

mod blobb;
pub mod bookshelf;
mod csv;
mod detect;
mod diagnostic;
mod draft;
mod folder;
mod hotspot;
pub mod limits;
mod lines;
pub mod pl;
pub mod text;
pub mod toml;
mod tree;
pub(crate) mod tree_text;
mod yal;

pub use diagnostic::Diagnostic;
pub use folder::Folder;

use crate::circuit::Circuit;
use crate::names::named_enum;
use detect::Kind;
use draft::Draft;
use folder::Files;

named_enum! {
    /// A way of writing a circuit down.
    #[non_exhaustive]
    pub Format, "format" {
        /// GSRC Bookshelf and its course variants.
        Bookshelf = "bookshelf",
        /// The course format, with `Outline:` and `NumBlocks:`.
        Course = "course",
        /// MCNC's YAL.
        Yal = "yal",
        /// HotSpot's description of soft blocks and their connections.
        HotSpotDescription = "hotspot-desc",
        /// HotSpot's floorplan of placed rectangles.
        HotSpotFloorplan = "hotspot-flp",
        /// BloBB's count and list of sizes.
        Blobb = "blobb",
        /// floorlab's own, which holds all that a circuit can.
        Toml = "toml",
        /// A spreadsheet of blocks, and one of nets.
        Csv = "csv",
        /// The blocks of a floorplan tree, with their lists of implementations.
        Tree = "tree",
    }
}

/// A circuit as read.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The circuit.
    pub circuit: Circuit,
    /// The format that it was in.
    pub format: Format,
    /// The names of the files that it was read from.
    pub files: Vec<String>,
    /// What was wrong but could be read, or was left out. Each kind is listed once for each file.
    pub warnings: Vec<Diagnostic>,
}

/// A circuit as written.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Written {
    /// The extension and the text of each file.
    pub files: Vec<(&'static str, String)>,
    /// What the format cannot hold, and what was written in its place.
    pub losses: Vec<String>,
}

/// Reads the circuit in the file `name` of `folder`, with the files that belong to it.
///
/// # Errors
/// If a file cannot be opened or decoded, is malformed or cut off, is past a limit, or gives a
/// circuit that has no blocks or is not valid.
pub fn read(name: &str, folder: &dyn Folder) -> Result<Reading, Diagnostic> {
    let mut files = Files::new(folder);
    let source = files.require(name)?;
    let mut draft = Draft::default();
    let format = match detect::kind(&source)? {
        Kind::Blocks => bookshelf::read(&source, &mut files, &mut draft),
        Kind::Index => bookshelf::read_index(&source, &mut files, &mut draft),
        Kind::Yal => yal::read(&source, &mut draft).map(|()| Format::Yal),
        Kind::HotSpot => hotspot::read(&source, &mut draft),
        Kind::Blobb => blobb::read(&source, &mut draft).map(|()| Format::Blobb),
        Kind::Toml => toml::read(&source, &mut draft).map(|()| Format::Toml),
        Kind::Csv => csv::read(&source, &mut files, &mut draft).map(|()| Format::Csv),
        Kind::Tree => tree::read(&source, &mut draft).map(|()| Format::Tree),
    }?;
    let (circuit, warnings) = draft.finish(source.whole())?;
    Ok(Reading { circuit, format, files: files.into_names(), warnings })
}
