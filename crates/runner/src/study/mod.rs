//! The papers' tables and the longer studies.

mod census;
mod comparison;
mod convex;
mod edges;
mod rectilinear;
mod selection;

/// What a study runs with.
pub(crate) struct Context<'a> {
    pub(crate) registry: &'a floorlab_engine::search::Registry,
    /// Whether to use a small budget.
    pub(crate) quick: bool,
}
