//! The commands as functions, for a binding to another language.
//!
//! Each takes the command's flags as [`Keywords`] and returns what the command would print. None
//! prints a result, catches a signal or ends the process; warnings go to `tracing`. Call each on a
//! new thread, since a budget in seconds and the list of files that were read start with the thread.
//!
//! The door is made for floorlab's own Python package, and may change with any release.

mod circuits;
mod experiments;
mod floorplans;
mod keywords;

pub use circuits::{build, convert, describe, freeze, load, thaw, to_toml};
pub use experiments::{Experiment, Ran, compare, report, run};
pub use floorplans::{Placed, Placement, draw, improve, instance, problem, save, solve, verify};
pub use keywords::Keywords;

pub use super::answer::Boxes;
pub use super::subject::Subject;
pub use crate::system::console::log_to;
pub use crate::system::embedding::{Guest, embed};
pub use crate::system::error::Error;
pub use crate::system::vectors::allowed as vectors;

use super::conventions::{ConventionFlags, CostFlags};
use crate::catalog::ReadAs;

/// The keywords of a command or of [`problem`], or of a group that several commands share:
/// `reading`, `conventions` or `cost`. Any other name has none.
pub fn keywords_of(name: &str) -> Vec<String> {
    use keywords::names;
    match name {
        "solve" => names::<super::solve::Args>(),
        "verify" => names::<super::verify::Args>(),
        "improve" => names::<super::improve::Args>(),
        "run" => names::<super::run::Args>(),
        "report" => names::<super::report::Args>(),
        "compare" => names::<super::compare::Args>(),
        "problem" => names::<floorplans::ProblemFlags>(),
        "reading" => names::<ReadAs>(),
        "cost" => names::<CostFlags>(),
        "conventions" => {
            let reading = names::<ReadAs>();
            names::<ConventionFlags>().into_iter().filter(|it| !reading.contains(it)).collect()
        }
        _ => Vec::new(),
    }
}
