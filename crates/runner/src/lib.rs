//! The floorlab command line as a library, so that a program with a representation, a sizer or a
//! solver of its own gets every subcommand: add that to a registry, and pass the registry to
//! [`main`].
//!
//! ```no_run
//! use floorlab::engine::search::Registry;
//!
//! fn main() -> std::process::ExitCode {
//!     let registry = Registry::builtin();
//!     floorlab::main(registry)
//! }
//! ```

mod catalog;
mod command;
mod execute;
mod experiment;
mod placement;
mod report;
mod setting;
mod store;
mod study;
mod system;

use std::process::ExitCode;

use system::console;

/// The circuits, representations, sizers and annealer.
pub use floorlab_engine as engine;

/// Runs the command line of this process with the solvers and sizers of `registry`.
pub fn main(registry: engine::search::Registry) -> ExitCode {
    match command::run(&registry).and_then(|()| console::check_printed()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            console::show_error(&error);
            error.exit_code()
        }
    }
}
