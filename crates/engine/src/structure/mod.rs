//! Structures of a given floorplan.
