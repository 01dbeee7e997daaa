//! The rule for every file that a command writes: it replaces its own earlier output of the same
//! kind, and anything else only with `--force`.
//!
//! A command first claims its outputs, which applies the rule before any work is done, and then
//! writes through the claim, which applies it again. A checksum tells an untouched output from a
//! user's file: a [`Claim`] puts it into each file, and a [`Folder`] keeps a list of them.

mod claim;
mod folder;
mod packed;
mod rule;
mod seal;

pub(crate) use claim::Claim;
pub(crate) use folder::Folder;
pub(crate) use rule::{Origin, check, check_folder, refusal, rescue};
pub(crate) use seal::{Kind, seal, unsealed};
