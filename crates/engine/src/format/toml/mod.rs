//! floorlab's own format, which holds all that a circuit can.

mod constraints;
mod read;
mod write;

pub(super) use read::read;
pub use write::write;
