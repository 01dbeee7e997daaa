//! GSRC Bookshelf, and the course formats that grew out of it.

mod blocks;
mod counts;
mod fixed;
mod index;
mod nets;
mod pads;
mod percent;
mod weights;
mod write;

pub(super) use blocks::{is_record, keyword_record};
pub(super) use index::is_index;
pub(super) use nets::is_nets;
pub use write::{names, write};

use super::diagnostic::Result;
use super::draft::Draft;
use super::folder::{Files, Source};
use super::lines::lines;
use super::{Format, header};
use index::Companions;

/// Where the nets of a Bookshelf circuit come from.
pub(super) enum NetsFrom {
    /// The file that has the blocks' name, or that the `.aux` file lists.
    Companion,
    File(Source),
    Nowhere,
}

/// Reads a file of blocks with the files of the same name beside it, or the files of an `.aux`.
pub(super) fn read(
    source: Source,
    nets: NetsFrom,
    files: &mut Files<'_>,
    draft: &mut Draft,
) -> Result<Format> {
    let has_own_nets = matches!(nets, NetsFrom::Companion);
    let is_listing = lines(&source.name, &source.text)
        .next()
        .is_some_and(|it| is_index(it.text) && !is_record(it.text));
    let (blocks, mut companions) = if is_listing {
        index::open(&source, has_own_nets, files, draft)?
    } else {
        let extensions: &[&str] = if has_own_nets { &["nets", "net"] } else { &[] };
        let companions = Companions {
            nets: files.sibling(&source, extensions)?,
            positions: files.sibling(&source, &["pl"])?,
            weights: files.sibling(&source, &["wts"])?,
        };
        if has_own_nets && companions.nets.is_none() {
            let cause = format!(
                "there is no {} beside it, so there are no nets; `--nets` names another file",
                source.sibling("nets")
            );
            draft.warnings.add("no nets", source.whole(), cause);
        }
        (source, companions)
    };
    match nets {
        NetsFrom::Companion => {}
        NetsFrom::File(nets) => {
            companions.weights = files.sibling(&nets, &["wts"])?.or(companions.weights);
            companions.nets = Some(nets);
        }
        NetsFrom::Nowhere => companions.weights = None,
    }
    read_all(&blocks, &companions, draft)
}

/// Reads a `.nets` file, and the `.wts` beside it, for blocks that came in another format.
pub(super) fn read_nets(source: Source, files: &mut Files<'_>, draft: &mut Draft) -> Result<()> {
    nets::read(&source, &mut pads::Undeclared::default(), draft)?;
    files.sibling(&source, &["wts"])?.map_or(Ok(()), |weights| weights::read(&weights, draft))
}

fn read_all(blocks: &Source, companions: &Companions, draft: &mut Draft) -> Result<Format> {
    let (format, mut terminals) = blocks::read(blocks, draft)?;
    let mut undeclared = pads::Undeclared::default();
    if let Some(source) = &companions.positions {
        undeclared = pads::read(source, &mut terminals, draft)?;
    }
    if let Some((_, refusal)) = terminals.unplaced.pop_first() {
        return Err(refusal);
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
