//! Solvers, the registry that names them, and the one annealer.

mod annealer;
mod choice;
mod counters;
mod energy;
mod finish;
mod forms;
mod grid;
mod moves;
mod pace;
mod registry;
mod run;
mod schedule;
mod settings;
mod shares;
mod similar;
mod sized;
mod solver;
mod start;
mod state;
mod topology;

pub use annealer::Annealer;
pub(crate) use grid::Grid;
pub(crate) use pace::Pace;
pub use registry::Registry;
pub use settings::{Parameter, SettingError, Settings};
pub use solver::{
    Budget, Job, Observer, Progress, Solution, Solver, Support, Unobserved, Unsupported,
};

/// A constant that is still being tuned.
#[inline(always)]
pub(crate) fn knob(name: &str, value: f64) -> f64 {
    if option_env!("KNOBS").is_some() {
        static KNOBS: std::sync::LazyLock<Vec<(String, f64)>> = std::sync::LazyLock::new(|| {
            std::env::vars()
                .filter_map(|(name, value)| {
                    Some((name.strip_prefix("K_")?.to_owned(), value.parse().ok()?))
                })
                .collect()
        });
        return KNOBS.iter().find(|(known, _)| known == name).map_or(value, |knob| knob.1);
    }
    value
}
