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

use std::ffi::OsString;
use std::process::ExitCode;

use system::{console, interrupt};

/// The circuits, representations, sizers and annealer.
pub use floorlab_engine as engine;

pub use command::door;

/// Runs the command line of this process with the solvers and sizers of `registry`.
pub fn main(registry: engine::search::Registry) -> ExitCode {
    ExitCode::from(main_with(std::env::args_os(), &registry))
}

/// As [`main`], for a program that has its arguments from elsewhere. The first word is its name.
/// Like `main`, this takes the process over: it prints, catches signals and may exit. Otherwise it
/// returns the exit status.
pub fn main_with(words: impl Iterator<Item = OsString>, registry: &engine::search::Registry) -> u8 {
    interrupt::own_the_process();
    match command::run(words, registry).and_then(|()| console::check_printed()) {
        Ok(()) => 0,
        Err(error) => {
            console::show_error(&error);
            error.exit_status()
        }
    }
}
