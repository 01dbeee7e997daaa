//! Shape lists, floorplan trees and rectilinear blocks.

mod rectilinear;
mod selection;
mod slack;
mod text;
mod trees;
