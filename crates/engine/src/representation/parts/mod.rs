//! Data structures that several representations are built from.

pub(crate) mod contour;
pub(crate) mod logged;
pub(crate) mod sequence;
pub(crate) mod slots;
