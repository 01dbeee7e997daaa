//! Finds the least area of a floorplan tree whose blocks each have a list of implementations.
//!
//! Each node keeps the sizes that its part can take, and drops any size that another fits inside.
//! The lists are merged from the leaves up (`tree`, `wheel`), and the placement is read back from
//! the root. Long lists can be thinned with little loss (`selection`). The method is that of Wang
//! and Wong, "A Graph Theoretic Technique to Speed up Floorplan Area Optimization" (1991).
//!
//! ```
//! use floorlab_engine::shapes::{FloorplanTree, Limits};
//!
//! let tree = FloorplanTree::parse("block a 4x1 2x2\nblock b 3x2 1x7\ntree beside(a, b)")?;
//! let shapes = tree.solve(&Limits::default())?;
//! assert_eq!(shapes.curve(), [[3.0, 7.0], [5.0, 2.0]]);
//!
//! let best = shapes.least_area(|_| true).unwrap();
//! assert_eq!(shapes.floorplan(best).blocks[1].corner, [2.0, 0.0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod limits;
mod path;
mod selection;
mod tree;
mod wheel;

pub use limits::{Limits, Usage};
pub use selection::{select_ls, select_rectangles};
pub use tree::{OverCap, TreeShapes};

pub use crate::circuit::FloorplanTree;
pub use crate::format::tree_text::TreeError;
