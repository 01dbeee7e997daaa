//! Shape lists, floorplan trees and rectilinear blocks.

mod selection;
mod text;
mod trees;
