//! File formats: text in, circuit out, and back. Formats are told apart by their content.

pub mod bookshelf;
mod diagnostic;
mod draft;
mod folder;
pub mod limits;
mod lines;
pub mod pl;
mod text;

pub use diagnostic::Diagnostic;
pub use folder::Folder;
pub use text::{DecodeError, decode};

use crate::circuit::Circuit;
use crate::names::named_enum;
use draft::Draft;
use folder::Files;

named_enum! {
    /// A way of writing a circuit down.
    Format, "format" {
        /// GSRC Bookshelf and its course variants.
        Bookshelf = "bookshelf",
    }
}

/// A circuit as read.
#[derive(Debug, Clone, PartialEq)]
pub struct Reading {
    /// The circuit.
    pub circuit: Circuit,
    /// The format that it was in.
    pub format: Format,
    /// The names of the files that it was read from.
    pub files: Vec<String>,
    /// What was wrong but could be read, or was left out. Each kind is listed once.
    pub warnings: Vec<Diagnostic>,
}

/// A circuit as written.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Written {
    /// The extension and the text of each file.
    pub files: Vec<(&'static str, String)>,
    /// What the format cannot hold, and what was written in its place.
    pub losses: Vec<String>,
}

/// Reads the circuit in the file `name` of `folder`, with the files that belong to it.
pub fn read(name: &str, folder: &dyn Folder) -> Result<Reading, Diagnostic> {
    let mut files = Files::new(folder);
    let source = files.require(name)?;
    let mut draft = Draft::default();
    let format = bookshelf::read(&source, &mut files, &mut draft)?;
    let (circuit, warnings) = draft.finish(source.whole())?;
    Ok(Reading { circuit, format, files: files.into_names(), warnings })
}
