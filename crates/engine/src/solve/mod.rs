//! The door to the engine: a [`Request`] goes in, and a checked [`Outcome`] comes out.
//!
//! [`Request::plan`] fills in what the request leaves open (the solver, the sizer and the budget)
//! and refuses what cannot be done. [`Plan::run`] then searches, and has the independent
//! [`check`](crate::check::check) score the floorplan. Every command that searches comes this way.

mod builtin;
mod choice;
mod design;
mod fit;
mod plan;
mod repair;
mod request;
mod stages;
mod tiles;

pub use design::{Finished, around, design_budget, finish};
pub use plan::{Outcome, Plan};
pub use request::{NO_SIZER, Refusal, Request};
