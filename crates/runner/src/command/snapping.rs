//! The flag `--grid`, and what a command says about a repair and about snapping.

use floorlab_engine::circuit::{Circuit, Readable};
use floorlab_engine::repair::{Changes, OffGrid, Snapped};
use tracing::warn;

use super::figures::Figures;
use crate::system::error::Error;
use crate::system::number;

/// A warning names no more blocks.
const NAMED: usize = 3;

#[derive(clap::Args)]
pub(super) struct GridFlag {
    /// Put every corner on a multiple of this length, and keep what abuts
    #[arg(long, value_name = "STEP", value_parser = number::positive)]
    pub(super) grid: Option<f64>,
}

impl GridFlag {
    /// Adds what became of the snapping, and warns of what is still off the grid. If it failed, this
    /// gives the error to end with once the floorplan is saved as it was found.
    pub(super) fn report(
        &self,
        snapped: Option<&Result<Snapped, OffGrid>>,
        circuit: &Circuit,
        figures: &mut Figures,
    ) -> Option<Error> {
        let (step, snapped) = self.grid.zip(snapped)?;
        figures.add("grid", step).add("snapped", snapped.is_ok());
        let (step, names) = (Readable(step), |blocks: &[usize]| listed(blocks, circuit));
        let Snapped { changes, off_sides, off_corners, .. } = match snapped {
            Ok(snapped) => snapped,
            Err(cause) => {
                return Some(Error::failure(format!(
                    "the floorplan does not fit a grid of {step}, so the result is not snapped: \
                     {cause}. Take a finer grid or more room, with the outline and sizes on it"
                )));
            }
        };
        figures.add("grid_max_distance", changes.greatest_distance);
        figures.add("grid_off_sides", off_sides.len()).add("grid_off_corners", off_corners.len());
        if !off_sides.is_empty() {
            warn!(
                "{} cannot have both sides on the grid and keep the exact area, so only the lower \
                 left corner and at most one side are on it",
                names(off_sides)
            );
        }
        if !off_corners.is_empty() {
            warn!("{} must stay where pre-placed, which is off the grid", names(off_corners));
        }
        None
    }
}

fn listed(blocks: &[usize], circuit: &Circuit) -> String {
    let names = blocks.iter().take(NAMED).map(|&block| format!("`{}`", circuit.blocks[block].name));
    let more = (blocks.len() > NAMED).then(|| format!(" and {} more", blocks.len() - NAMED));
    names.collect::<Vec<_>>().join(", ") + &more.unwrap_or_default()
}

impl Figures {
    /// What a repair did to the start.
    pub(super) fn add_repair(&mut self, changes: &Changes, circuit: &Circuit) -> &mut Self {
        self.add("repair_moved", changes.moved).add("repair_reshaped", changes.reshaped);
        self.add("repair_added", changes.added).add("repair_distance", changes.total_distance);
        self.add("repair_max_distance", changes.greatest_distance);
        self.add("repair_furthest", changes.furthest.map(|it| circuit.blocks[it].name.as_str()))
    }
}
