//! `floorlab._native`, the compiled part of the Python package.
//!
//! It only converts values and calls `floorlab::door`. Keywords and figures cross as JSON, and
//! boxes as arrays. What users see, with its documentation, is in `python/floorlab`.

#![cfg(feature = "extension")]

mod circuit;
mod command;
mod experiments;
mod floorplans;
mod representation;
mod scoring;
mod work;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::circuit::{Subject, build, load, thaw};
    #[pymodule_export]
    use crate::command::{embed, keywords, main};
    #[pymodule_export]
    use crate::experiments::{compare, report, run, to_toml};
    #[pymodule_export]
    use crate::floorplans::{draw, improve, placement_text, save, solve, verify};
    #[pymodule_export]
    use crate::representation::conform;
    #[pymodule_export]
    use crate::scoring::Scorer;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
