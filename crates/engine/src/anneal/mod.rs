//! Simulated annealing over any [`Representation`](crate::representation::Representation).
//!
//! There is one annealer, so that in a comparison nothing but the representation differs. `start`
//! builds a first floorplan. `run` then repeats one step: `moves` changes the floorplan, `state`
//! packs and scores it, and the change is kept or undone at the temperature that `schedule` gives.
//! `finish` turns the best state into a floorplan at full precision and shortens its wires.
//! `constrained` places the blocks of a circuit that has constraints.

mod annealer;
mod conformance;
mod constrained;
mod counters;
mod energy;
mod finish;
mod forms;
mod geometry;
mod moves;
pub(crate) mod parameters;
mod run;
mod schedule;
mod shares;
mod similar;
mod sized;
mod start;
mod state;
mod topology;
mod wires;

pub(crate) use annealer::{Annealer, AnyBlocks};
