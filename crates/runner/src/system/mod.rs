//! What any command needs from the operating system: files, the console, signals and errors.
//! Nothing here knows of experiments or results.

pub(crate) mod console;
pub(crate) mod embedding;
pub(crate) mod error;
pub(crate) mod files;
pub(crate) mod interrupt;
pub(crate) mod number;
pub(crate) mod output;
pub(crate) mod stopwatch;
pub(crate) mod text;
pub(crate) mod vectors;
