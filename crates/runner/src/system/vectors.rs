//! Which vector instructions the user allows.

use floorlab_engine::cost::Vectors;

use super::error::{Error, Result};

/// The vector width that `FLOORLAB_VECTORS` asks for.
pub fn allowed() -> Result<Vectors> {
    match std::env::var("FLOORLAB_VECTORS").as_deref() {
        Ok("") | Err(_) => Ok(Vectors::default()),
        Ok(name) => {
            name.parse().map_err(|cause| Error::input(format!("FLOORLAB_VECTORS: {cause}")))
        }
    }
}
