//! Shape lists.
