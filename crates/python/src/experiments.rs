//! `run`, `report` and `compare`.

use std::path::PathBuf;

use floorlab::door::{self, Guest, Ran};
use pyo3::prelude::*;

use crate::representation::{Class, Guests};
use crate::work::{done, keywords, raised};

/// The cells of a dry run; or the results folder, and how many of its runs failed.
type Outcome = (Option<Vec<Vec<String>>>, PathBuf, Option<String>);

/// Each class comes with a hash of its code, and the file from which another process can load it.
/// The first exception that a class has raised is returned, since it only fails some rows.
#[pyfunction]
pub(crate) fn run(
    py: Python<'_>,
    path: String,
    text: Option<String>,
    added: String,
    flags: &str,
    classes: Vec<(Class, String, PathBuf)>,
) -> PyResult<(Outcome, Option<PyErr>)> {
    let guest = |(class, code, file): &(Class, String, PathBuf)| Guest {
        name: class.name.clone(),
        code: code.clone(),
        file: file.clone(),
    };
    let (flags, known, guests) =
        (keywords(flags)?, classes.iter().map(guest).collect(), Guests::default());
    let registry = guests.registry(classes.into_iter().map(|it| it.0).collect())?;
    let ran = done(py, move |stop| {
        let experiment = door::Experiment { path, text, added, guests: known };
        door::run(experiment, &flags, &registry, stop)
    })?;
    let outcome = match ran {
        Ran::Cells(rows) => (Some(rows), PathBuf::new(), None),
        Ran::Folder { path, failure } => (None, path, failure),
    };
    Ok((outcome, guests.exception()))
}

#[pyfunction]
pub(crate) fn report(
    py: Python<'_>,
    folders: Vec<String>,
    flags: &str,
) -> PyResult<(PathBuf, Vec<String>)> {
    let flags = keywords(flags)?;
    done(py, move |_| door::report(&Vec::from_iter(folders.iter().map(String::as_str)), &flags))
}

/// What `--json` prints, and the text.
#[pyfunction]
pub(crate) fn compare(
    py: Python<'_>,
    baseline: String,
    new: String,
    flags: &str,
) -> PyResult<(String, String)> {
    let flags = keywords(flags)?;
    let (json, text) = done(py, move |_| door::compare([&baseline, &new], &flags))?;
    Ok((json.to_string(), text))
}

#[pyfunction]
pub(crate) fn to_toml(tables: &str) -> PyResult<String> {
    door::to_toml(&keywords(tables)?).map_err(raised)
}
