//! File formats: files in, circuit out, and back. Formats are told apart by their content.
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
mod constraints;
mod detect;
mod diagnostic;
mod draft;
mod floorset;
mod folder;
mod header;
mod hotspot;
pub(crate) mod lefdef;
pub mod limits;
mod lines;
mod netlist;
mod options;
pub mod pl;
pub mod placement;
mod sheet;
pub mod text;
pub mod toml;
mod tree;
pub(crate) mod tree_text;
mod yal;

pub use diagnostic::Diagnostic;
pub use folder::Folder;
pub use options::{Nets, Options};

use crate::check::Contest;
use crate::circuit::Circuit;
use crate::names::named_enum;
use diagnostic::{Place, quote};
use draft::Draft;
use folder::{File, Files};
use netlist::Netlist;
use sheet::Book;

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
        /// An `.xlsx`, `.xlsm`, `.xlsb`, `.xls` or `.ods` file, with blocks and nets as sheets.
        Workbook = "workbook",
        /// The two PyTorch files of a FloorSet-Lite case.
        FloorSet = "floorset",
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
    /// What scores a FloorSet case. It is kept out of the circuit, and so away from the search.
    pub contest: Option<Contest>,
}

/// A circuit as written.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Written {
    /// The extension and the text of each file.
    pub files: Vec<(&'static str, String)>,
    /// What the format cannot hold, and what was written in its place.
    pub losses: Vec<String>,
    /// The constraints and wishes that the files lack, in words. If there are any, the files pose
    /// another problem.
    pub unsaid: Vec<String>,
}

/// Reads the circuit in the file `name` of `folder`, with the files that belong to it.
///
/// # Errors
/// If a file cannot be opened or decoded, is in an unknown format, is malformed, ambiguous or cut
/// off, is past a limit, or gives a circuit that has no blocks or is not valid.
pub fn read(name: &str, folder: &dyn Folder) -> Result<Reading, Diagnostic> {
    read_with(name, folder, &Options::default())
}

/// As [`read`], with what the user has said about the files.
///
/// # Errors
/// As for [`read`], and if a file or a sheet that `options` name is missing.
pub fn read_with(
    name: &str,
    folder: &dyn Folder,
    options: &Options,
) -> Result<Reading, Diagnostic> {
    let (mut files, mut draft) = (Files::new(folder), Draft::default());
    let file = files.require(name)?;
    let mut given = match &options.nets {
        Nets::Found => None,
        Nets::File(name) => Some(Netlist::open(files.require(name)?, &mut files)?),
        Nets::None => Some(Netlist::Empty),
    };
    let is_floorset =
        options.format.map_or_else(|| floorset::is_torch(&file), |it| it == Format::FloorSet);
    let (format, contest) = match is_floorset {
        true => (Format::FloorSet, Some(floorset::read(file, &mut files, &mut draft)?)),
        false => (read_blocks(file, options, &mut given, &mut files, &mut draft)?, None),
    };
    // With other nets it is no longer the case that the reference's figures are for.
    let contest = contest.filter(|_| given.is_none());
    if let Some(netlist) = given {
        draft.clear_nets();
        netlist.read(&options.sheets, &mut files, &mut draft)?;
    }
    let at = Place { file: name, line: None };
    if let Some(title) = options.sheets.iter().find(|title| !draft.sheets.contains(title)) {
        return Err(at.says(format!("there is no sheet {} with blocks or nets", quote(title))));
    }
    files.report_encodings(&mut draft);
    let (circuit, warnings) = draft.finish(at)?;
    Ok(Reading { circuit, format, files: files.names, warnings, contest })
}

/// Reads the blocks, and their own nets unless others are `given`. It may take and read those.
fn read_blocks(
    file: File,
    options: &Options,
    given: &mut Option<Netlist>,
    files: &mut Files<'_>,
    draft: &mut Draft,
) -> Result<Format, Diagnostic> {
    let (book, format) = match options.format {
        None if file.is_workbook() => (Book::of_workbook(&file)?, Format::Workbook),
        Some(Format::Workbook) => (Book::of_workbook(&file)?, Format::Workbook),
        asked => {
            let source = files.decode(file).map_err(|error| detect::with_formats(error, asked))?;
            let format = asked.map_or_else(|| detect::format(&source), Ok)?;
            match format {
                Format::Bookshelf | Format::Course => {
                    let nets = given.take_if(|it| matches!(it, Netlist::Bookshelf(_)));
                    let nets = match nets {
                        Some(Netlist::Bookshelf(source)) => bookshelf::NetsFrom::File(source),
                        _ if given.is_some() => bookshelf::NetsFrom::Nowhere,
                        _ => bookshelf::NetsFrom::Companion,
                    };
                    return bookshelf::read(source, nets, files, draft);
                }
                Format::HotSpotDescription | Format::HotSpotFloorplan => {
                    return hotspot::read(&source, asked, draft);
                }
                Format::Yal => return yal::read(&source, draft).map(|()| format),
                Format::Blobb => return blobb::read(&source, draft).map(|()| format),
                Format::Toml => return toml::read(&source, draft).map(|()| format),
                Format::Tree => return tree::read(&source, draft).map(|()| format),
                Format::Csv | Format::Workbook | Format::FloorSet => {
                    (Book::of_csv(&source)?, format)
                }
            }
        }
    };
    book.read_blocks(&options.sheets, draft)?;
    if given.is_none() {
        netlist::find(&book, &options.sheets, files, draft)?;
    }
    book.judge_unread(given.is_none(), draft)?;
    netlist::warn_of_constraints(&book, files, draft);
    Ok(format)
}
