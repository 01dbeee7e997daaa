//! What a search minimises, and how it measures wirelength quickly.
//!
//! A [`Problem`] is a circuit with its conventions and an [`Objective`]. For the search, the nets
//! are compiled once into a form that vector instructions can sum (`netlist`), and into a graph
//! that estimates the effect of a single move (`ties`, `pull`). Both round; reported figures always
//! come from [`check`](crate::check) instead.

mod batch;
mod kernels;
mod lanes;
mod netlist;
mod objective;
mod pads;
mod problem;
mod pull;
mod rules;
mod ties;
mod wire;

pub use batch::Wirelengths;
pub(crate) use netlist::Netlist;
pub use objective::{Objective, Weights};
pub(crate) use pads::pad_positions;
pub use problem::{Problem, ProblemError};
pub(crate) use pull::Pull;
pub(crate) use rules::{BlockRules, Rules};
pub(crate) use ties::Ties;

pub use crate::grid::Vectors;
