//! Shape lists, and the choice among blocks' implementations on floorplan trees.

mod list;

pub use list::{Implementation, ShapeList};
