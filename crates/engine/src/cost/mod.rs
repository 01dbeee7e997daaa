//! Objectives, the problem of minimising one, and the netlist compiled for a search.

mod kernels;
mod lanes;
mod netlist;
mod objective;
mod pads;
mod problem;
mod pull;
mod ties;
mod wire;

pub(crate) use netlist::Netlist;
pub use objective::{Objective, Weights};
pub(crate) use pads::pad_positions;
pub use problem::{Problem, ProblemError};
pub(crate) use pull::Pull;
pub(crate) use ties::Ties;

pub use crate::grid::Vectors;
