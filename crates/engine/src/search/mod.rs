//! Solvers, the registry that names them, and the one annealer.

mod annealer;
mod registry;
mod settings;
mod solver;

pub use annealer::Annealer;
pub use registry::Registry;
pub use settings::{Parameter, SettingError, Settings};
pub use solver::{
    Budget, Job, Observer, Progress, Solution, Solver, Support, Unobserved, Unsupported,
};
