//! Shape lists, and the choice among blocks' implementations on floorplan trees, after Wang and
//! Wong, "A Graph Theoretic Technique to Speed up Floorplan Area Optimization" (1991).

mod limits;
mod list;
mod path;
mod selection;
mod stand_in;
mod text;
mod tree;
mod wheel;

pub use limits::{Limits, Usage};
pub use list::{Implementation, ShapeList};
pub use path::constrained_shortest_path;
pub use selection::{select_ls, select_rectangles};
pub use stand_in::StandIn;
pub use text::TreeError;
pub use tree::{FloorplanTree, OverCap, TreeShapes, sample_curve};
