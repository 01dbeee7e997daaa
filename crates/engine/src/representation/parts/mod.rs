//! Containers with undo, which several representations build their states from. Most moves are
//! rejected, so taking a move back must cost no more than making it.

pub(crate) mod cuts;
pub(crate) mod logged;
pub(crate) mod rows;
pub(crate) mod sequence;
pub(crate) mod slots;
pub(crate) mod supports;
