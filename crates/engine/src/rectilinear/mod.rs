//! Rectilinear blocks.

use crate::search::Registry;

pub(crate) fn register(_registry: &mut Registry) {}
