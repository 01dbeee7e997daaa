//! The circuit's files for an outside program, with the conventions applied.

use std::path::Path;

use floorlab_engine::check::pad_positions;
use floorlab_engine::circuit::{Instance, PadRule};
use floorlab_engine::format::{bookshelf, toml};

use crate::experiment::INPUT;
use crate::store::Program;
use crate::system::error::{Error, Result};
use crate::system::files;

/// Writes the files into `folder`, and returns the circuit with the names that the program sees.
pub(super) fn write(program: &Program, instance: &Instance, folder: &Path) -> Result<Instance> {
    let mut circuit = instance.circuit().clone();
    // Scaled pads are put on the outline. Without one, their frame is moved to the origin, because
    // Parquet scales them about the origin and the check scales them about the frame's corner.
    if let (PadRule::Scaled, Some(frame)) = (instance.conventions().pads, circuit.pad_frame()) {
        let positions = pad_positions(instance, frame.size());
        circuit.pads.iter_mut().zip(positions).for_each(|(pad, scaled)| pad.position = scaled);
    }
    let written = match program.input.as_str() {
        "toml" => vec![("toml", toml::write(&circuit))],
        _ => {
            let written = bookshelf::write(&circuit).files;
            let names = bookshelf::names(&circuit);
            let blocks = circuit.blocks.iter_mut().map(|block| &mut block.name);
            let own = blocks.chain(circuit.pads.iter_mut().map(|pad| &mut pad.name));
            own.zip(names).for_each(|(own, new)| *own = new);
            written
        }
    };
    for (extension, text) in &written {
        files::write(&folder.join(format!("{INPUT}.{extension}")), text)?;
    }
    Instance::new(circuit, *instance.conventions()).map_err(Error::input)
}
