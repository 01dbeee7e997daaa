//! Placements as files: Bookshelf's `.pl`, and CSV and JSON for spreadsheets and scripts.
//!
//! All three have a row for each block, with its name, its lower left corner, its size as placed and
//! its orientation, at full precision. So they differ only in how a row is spelled.

mod csv;
mod json;

use super::diagnostic::Diagnostic;
use super::pl::{self, Placed};
use crate::circuit::{Circuit, Floorplan};
use crate::names::named_enum;

named_enum! {
    /// A way of writing a placement down, by its extension.
    #[non_exhaustive]
    pub Notation, "placement format" {
        /// Bookshelf.
        Pl = "pl",
        /// A table with a header.
        Csv = "csv",
        /// An object whose `blocks` is a list of objects.
        Json = "json",
    }
}

impl Notation {
    /// The one that the extension of `file` names, in any case. All other files are Bookshelf's.
    pub fn of(file: &str) -> Self {
        let extension = file.rsplit('.').next().unwrap_or_default();
        extension.to_ascii_lowercase().parse().unwrap_or(Self::Pl)
    }

    /// The placement of `circuit`'s blocks. `floorplan` must be one of that circuit.
    pub fn write(self, circuit: &Circuit, floorplan: &Floorplan) -> String {
        match self {
            Self::Pl => pl::write(circuit, floorplan),
            Self::Csv => csv::write(circuit, floorplan),
            Self::Json => json::write(circuit, floorplan),
        }
    }

    /// Reads `text`, the content of `file`, as [`pl::read`] does. In CSV and JSON, a hard block
    /// without an orientation is turned if its size says so.
    ///
    /// # Errors
    /// If a row cannot be read or a block is placed twice.
    pub fn read(self, file: &str, text: &str, circuit: &Circuit) -> Result<Placed, Diagnostic> {
        let text = text.trim_start_matches('\u{feff}');
        match self {
            Self::Pl => pl::read(file, text, circuit),
            Self::Csv => pl::gather(csv::rows(file, text, circuit)?.into_iter().map(Ok), circuit),
            Self::Json => pl::gather(json::rows(file, text)?.into_iter().map(Ok), circuit),
        }
    }
}
