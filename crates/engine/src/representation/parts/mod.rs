//! Data structures that several representations and packers are built from.

pub(crate) mod logged;
pub(crate) mod sequence;
pub(crate) mod slots;
