//! A circuit as the door keeps it, and the ways to get one.

use std::ffi::OsString;
use std::sync::Arc;

use floorlab::door;
use pyo3::prelude::*;

use crate::work::{done, keywords};

/// A circuit as it was read or built.
#[pyclass(frozen, module = "floorlab._native")]
pub(crate) struct Subject(pub(crate) Arc<door::Subject>);

#[pymethods]
impl Subject {
    #[getter]
    fn name(&self) -> &str {
        self.0.name()
    }

    #[getter]
    fn hash(&self) -> &str {
        self.0.hash()
    }

    #[getter]
    fn blocks(&self) -> usize {
        self.0.circuit().blocks.len()
    }

    /// The text that `thaw` reads.
    fn freeze(&self, py: Python<'_>) -> PyResult<String> {
        let subject = self.0.clone();
        done(py, move |_| door::freeze(&subject))
    }

    /// The circuit under these conventions, as JSON.
    fn describe(&self, py: Python<'_>, flags: &str) -> PyResult<String> {
        let (subject, flags) = (self.0.clone(), keywords(flags)?);
        done(py, move |_| door::describe(&subject, &flags))
    }

    /// `floorlab convert`.
    fn convert(&self, py: Python<'_>, path: String, flags: &str) -> PyResult<Vec<String>> {
        let (subject, flags) = (self.0.clone(), keywords(flags)?);
        let paths = done(py, move |_| door::convert(&subject, &path, &flags))?;
        Ok(paths.iter().map(|path| path.display().to_string()).collect())
    }
}

impl From<door::Subject> for Subject {
    fn from(subject: door::Subject) -> Self {
        Self(Arc::new(subject))
    }
}

/// The circuit, and a name or a path that finds it from any folder.
#[pyfunction]
pub(crate) fn load(
    py: Python<'_>,
    benchmark: String,
    flags: &str,
) -> PyResult<(Subject, OsString)> {
    let flags = keywords(flags)?;
    let (subject, source) = done(py, move |_| door::load(&benchmark, &flags))?;
    Ok((subject.into(), source.into()))
}

/// The circuit that has the keys of a TOML circuit in `tables`.
#[pyfunction]
pub(crate) fn build(py: Python<'_>, name: String, tables: &str) -> PyResult<Subject> {
    let tables = keywords(tables)?;
    done(py, move |_| door::build(&name, &tables)).map(Subject::from)
}

#[pyfunction]
pub(crate) fn thaw(py: Python<'_>, text: String) -> PyResult<Subject> {
    done(py, move |_| door::thaw(&text)).map(Subject::from)
}
