//! The outputs that only a design has: the placed DEF, and the script for OpenROAD.

use std::path::Path;

use floorlab_engine::circuit::Floorplan;
use floorlab_engine::design::{Design, Macros};

use crate::catalog::is_def;
use crate::system::error::{Error, Result};
use crate::system::files::{has_extension, without_gz};
use crate::system::output::Kind;

/// The kind of output that `path` names, if it is one of these.
pub(super) fn kind_of(path: &Path) -> Option<Kind> {
    let script = has_extension(&without_gz(path), "tcl").then_some(Kind::Script);
    is_def(path).then_some(Kind::PlacedDesign).or(script)
}

/// The macros of `floorplan`, which are checked once more as the files will have them.
pub(super) fn legal_macros(design: &Design, floorplan: &Floorplan) -> Result<Macros> {
    let macros = design.macros_of(floorplan);
    match design.check(&macros, design.halo()).faults.first() {
        None => Ok(macros),
        Some(fault) => {
            Err(Error::failure(format!("nothing is saved, since {fault}; `improve` mends that")))
        }
    }
}

pub(super) fn content(kind: Kind, design: &Design, macros: &Macros) -> Vec<u8> {
    if kind == Kind::Script {
        design.write_tcl(macros).into_bytes()
    } else {
        design.write_def(macros)
    }
}
