//! Reading a `.pl`, `.csv` or `.json` file as a placement of a circuit.

use std::path::Path;

use floorlab_engine::circuit::{Block, Floorplan, Instance, Orientation, Placement, Shape, X, Y};
use floorlab_engine::format::pl::Placed;
use floorlab_engine::format::placement::Notation;

use crate::system::error::{Error, Result};
use crate::system::files::read_text;

pub(crate) fn notation(path: &Path) -> Notation {
    Notation::of(&path.to_string_lossy())
}

/// The placement exactly as the file gives it.
pub(crate) fn read_placement(path: &Path, instance: &Instance) -> Result<Placed> {
    let file = path.display().to_string();
    notation(path).read(&file, &read_text(path)?, instance.circuit()).map_err(Error::input)
}

/// A start, which may be partial or illegal, and the blocks that it marks as fixed. It refuses only
/// what a repair would have to guess at.
pub(crate) fn load_start(path: &Path, instance: &Instance) -> Result<(Floorplan, Vec<usize>)> {
    let Placed { partial, fixed, stranger, .. } = read_placement(path, instance)?;
    if let Some(stranger) = stranger {
        return Err(Error::failure(stranger));
    }
    for (block, placed) in instance.circuit().blocks.iter().zip(&partial.blocks) {
        let turned = placed.orientation.then(Orientation::E).footprint(placed.size);
        if contradicts(block, placed) && block.shape == Shape::Hard(turned) {
            return Err(Error::failure(format!(
                "{}: the size of {} contradicts its orientation {}; change both, or leave the size out",
                path.display(),
                block.name,
                placed.orientation
            )));
        }
    }
    Ok((partial, fixed))
}

/// The floorplan in `path`, not yet checked. A block that is missing or unknown is a failure.
/// With `trust_dims`, a block whose `DIMS` contradict its orientation takes a quarter turn, so that
/// a floorplan made from this one is legal without that leniency.
pub(crate) fn load_placement(
    path: &Path,
    instance: &Instance,
    trust_dims: bool,
) -> Result<Floorplan> {
    let Placed { floorplan, faults, .. } = read_placement(path, instance)?;
    let Some(mut floorplan) = floorplan.filter(|_| faults.is_empty()) else {
        let shown = faults[..faults.len().min(3)].join("; ");
        return Err(Error::failure(format!("{}: {shown}", path.display())));
    };
    if trust_dims {
        turn_to_fit(instance, &mut floorplan);
    }
    Ok(floorplan)
}

/// Gives a quarter turn to each block whose size contradicts its orientation.
pub(crate) fn turn_to_fit(instance: &Instance, floorplan: &mut Floorplan) {
    for (block, placed) in instance.circuit().blocks.iter().zip(&mut floorplan.blocks) {
        if contradicts(block, placed) {
            placed.orientation = placed.orientation.then(Orientation::E);
        }
    }
}

/// The instance against which another program's floorplan is scored. With `trust_dims`, a block
/// whose `DIMS` contradict its orientation has the size that they give, and its pins still follow
/// the orientation, as they do in the programs that write such rows.
pub(crate) fn trusting(
    trust_dims: bool,
    instance: &Instance,
    floorplan: &Floorplan,
) -> Result<Instance> {
    let mut circuit = instance.circuit().clone();
    for (block, placed) in circuit.blocks.iter_mut().zip(&floorplan.blocks) {
        if trust_dims
            && block.turnable
            && contradicts(block, placed)
            && let Shape::Hard(size) = &mut block.shape
        {
            size.reverse();
        }
    }
    Instance::new(circuit, *instance.conventions()).map_err(Error::input)
}

/// Whether a hard rectangle's size is nearer to that of the other quarter turn than to its own.
fn contradicts(block: &Block, placed: &Placement) -> bool {
    let Shape::Hard(size) = block.shape else { return false };
    let expected = placed.orientation.footprint(size);
    (placed.size[X] - expected[Y]).abs() < (placed.size[X] - expected[X]).abs()
}
