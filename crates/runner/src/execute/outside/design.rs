//! An outside program that takes LEF and DEF, and gives a DEF.
//!
//! It places only the macros. They are checked in the DEF's units, and floorlab then places the
//! clusters around them, so that the wirelength compares with that of the other columns.

use std::path::Path;

use floorlab_engine::check::{DEFAULT_TOLERANCE, Verdict, check};
use floorlab_engine::circuit::{Floorplan, Instance};
use floorlab_engine::design::{self, Design};
use floorlab_engine::solve::around;

use super::super::setback::Setback;
use crate::catalog::{DesignFiles, open_design};
use crate::experiment::{INPUT, lef_name};
use crate::store::Status;
use crate::system::error::{Error, Result};
use crate::system::files;

/// Reads the design again, and writes its files into `folder`, unzipped and with nothing placed that
/// the program is to place.
pub(super) fn write(source: &DesignFiles, hash: &str, folder: &Path) -> Result<Design> {
    let design = source.read()?;
    if design.circuit().hash() != hash {
        let def = source.def.display();
        return Err(Error::input(format!(
            "{def} or its LEF files have changed since the run was planned"
        )));
    }
    files::write(&folder.join(format!("{INPUT}.def")), design.write_unplaced())?;
    for (index, path) in source.settings.lef.iter().enumerate() {
        let text = design::unpack(open_design(path)?).map_err(Error::input)?;
        files::write(&folder.join(lef_name(index)), text)?;
    }
    Ok(design)
}

/// The floorplan that the program's DEF at `path` stands for.
pub(super) fn read(
    design: &Design,
    instance: &Instance,
    path: &Path,
) -> std::result::Result<(Floorplan, Verdict), Setback> {
    let name = path.file_name().unwrap_or_default().display().to_string();
    let theirs = design.read_placed((name, open_design(path)?.1)).map_err(Error::input)?;
    let checked = theirs.macros.as_ref().map(|macros| design.check(macros, design.halo()).faults);
    let fault = theirs.faults.into_iter().chain(checked.unwrap_or_default()).next();
    let (Some(macros), None) = (&theirs.macros, &fault) else {
        return Err(Setback(Status::Illegal, fault.unwrap_or_default()));
    };
    let floorplan = around(design, instance, macros);
    let mut verdict = check(instance, &floorplan, DEFAULT_TOLERANCE);
    // Clusters that do not fit as rectangles are not the program's fault.
    verdict.faults.clear();
    Ok((floorplan, verdict))
}
