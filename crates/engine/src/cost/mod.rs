//! Objectives, and the problem of minimising one.

mod objective;
mod problem;
mod vectors;

pub use objective::{Objective, Weights};
pub use problem::{Problem, ProblemError};
pub use vectors::Vectors;
