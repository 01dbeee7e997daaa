//! The error of a run, which becomes the status and the reason of its record.

use crate::store::Status;
use crate::system::error::Error;

/// Why a run has no result.
pub(super) struct Setback(pub(super) Status, pub(super) String);

impl From<Error> for Setback {
    fn from(error: Error) -> Self {
        Self(Status::Failed, error.to_string())
    }
}
