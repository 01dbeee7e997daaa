//! Shape lists, floorplan trees and rectilinear blocks.

#[macro_use]
#[path = "../support/mod.rs"]
mod support;

mod rectilinear;
mod recurrence;
mod selection;
mod slack;
mod text;
mod trees;
