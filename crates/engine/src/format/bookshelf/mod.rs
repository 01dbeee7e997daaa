//! GSRC Bookshelf, and the course formats that grew out of it.

mod blocks;
mod counts;
pub(super) mod header;
mod index;
mod nets;
mod pads;
mod percent;
mod weights;
mod write;

pub(super) use blocks::keyword_record;
pub(super) use index::{is_index, read_index};
pub use write::{names, write};

use super::Format;
use super::diagnostic::Result;
use super::draft::Draft;
use super::folder::{Files, Source};

/// The files that go with a file of blocks.
#[derive(Default)]
struct Companions {
    nets: Option<Source>,
    positions: Option<Source>,
    weights: Option<Source>,
}

/// Reads a file of blocks with the files of the same name beside it.
pub(super) fn read(blocks: &Source, files: &mut Files<'_>, draft: &mut Draft) -> Result<Format> {
    let companions = Companions {
        nets: files.first_of(["nets", "net"].map(|extension| blocks.sibling(extension)))?,
        positions: files.first_of([blocks.sibling("pl")])?,
        weights: files.first_of([blocks.sibling("wts")])?,
    };
    if companions.nets.is_none() {
        let cause =
            format!("there is no {} beside it, so there are no nets", blocks.sibling("nets"));
        draft.warnings.add("no nets", blocks.whole(), cause);
    }
    read_all(blocks, &companions, draft)
}

fn read_all(blocks: &Source, companions: &Companions, draft: &mut Draft) -> Result<Format> {
    let (format, terminals) = blocks::read(blocks, draft)?;
    let mut undeclared = pads::Undeclared::default();
    if let Some(source) = &companions.positions {
        undeclared = pads::read(source, terminals, draft)?;
    }
    if let Some(source) = &companions.nets {
        nets::read(source, &mut undeclared, draft)?;
    }
    undeclared.report_unused(draft);
    if let Some(source) = &companions.weights {
        weights::read(source, draft)?;
    }
    Ok(format)
}
