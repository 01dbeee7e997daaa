//! The commands as functions, for a binding to another language.
//!
//! Each takes the command's flags as [`Keywords`] and returns what the command would print. None
//! prints a result, catches a signal or ends the process; warnings go to `tracing`. Call each on a
//! new thread, since a budget in seconds and the list of files that were read start with the thread.
//!
//! The door is made for floorlab's own Python package, and may change with any release.

mod experiments;
mod floorplans;
mod keywords;

pub use super::answer::Boxes;
pub use super::subject::Subject;
pub use crate::system::error::Error;
pub use experiments::{Ran, compare, report, run};
pub use floorplans::{Placed, Placement, improve, instance, load, problem, save, solve, verify};
pub use keywords::Keywords;
