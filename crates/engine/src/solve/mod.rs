//! The built-in solvers, and which one suits a job.

mod builtin;
mod choice;
