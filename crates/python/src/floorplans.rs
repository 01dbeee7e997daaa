//! `solve`, `verify` and `improve`, and the saving and drawing of their results.

use floorlab::door::{self, Boxes, Placed};
use floorlab::engine::circuit::{Floorplan, Orientation, Placement};
use floorlab::engine::format::pl;
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;

use crate::circuit::Subject;
use crate::representation::{Class, Guests};
use crate::work::{InputError, done, done_or_stopped, keywords};

/// Rows of x, y, width and height, and perhaps an index into [`Orientation::ALL`] for each.
#[derive(FromPyObject)]
pub(crate) struct Arrays(PyBuffer<f64>, Option<Vec<u8>>);

impl Arrays {
    /// The numbers, and the orientations if any were given.
    pub(crate) fn copied(&self, py: Python<'_>) -> PyResult<(Vec<f64>, Vec<Orientation>)> {
        let named = |&index: &u8| Orientation::ALL.get(usize::from(index)).copied();
        let orientations = self.1.iter().flatten().map(named).collect::<Option<_>>();
        Ok((self.0.to_vec(py)?, orientations.ok_or(InputError::new_err("no such orientation"))?))
    }

    fn boxes(&self, py: Python<'_>) -> PyResult<Boxes> {
        let (numbers, orientations) = self.copied(py)?;
        Ok(boxes(numbers.as_chunks().0, &orientations))
    }
}

pub(crate) fn boxes(rows: &[[f64; 4]], orientations: &[Orientation]) -> Boxes {
    let mut blocks: Vec<_> = rows.iter().copied().map(Placement::from).collect();
    blocks.iter_mut().zip(orientations).for_each(|(placed, &it)| placed.orientation = it);
    Boxes { floorplan: Floorplan { blocks }, is_oriented: !orientations.is_empty() }
}

/// A placement's file, or its arrays.
#[derive(FromPyObject)]
pub(crate) enum Source {
    File(String),
    Given(Arrays),
}

impl Source {
    fn placement(self, py: Python<'_>) -> PyResult<door::Placement> {
        Ok(match self {
            Self::File(path) => door::Placement::File(path),
            Self::Given(arrays) => door::Placement::Given(arrays.boxes(py)?),
        })
    }
}

/// The figures as JSON, the bytes of the boxes and of the orientations, and the faults.
type Answer = (String, Vec<u8>, Vec<u8>, Vec<String>);

fn answer(Placed { figures, floorplan, faults }: Placed) -> Answer {
    let blocks = floorplan.unwrap_or_default().blocks;
    let numbers = blocks.iter().flat_map(|placed| [placed.corner, placed.size]).flatten();
    let orientations = blocks.iter().map(|placed| placed.orientation as u8).collect();
    let figures = serde_json::Value::Object(figures).to_string();
    (figures, numbers.flat_map(f64::to_ne_bytes).collect(), orientations, faults)
}

/// After a signal it gives the best floorplan so far, and the exception to raise.
#[pyfunction]
pub(crate) fn solve(
    py: Python<'_>,
    subject: &Subject,
    start: Option<Arrays>,
    flags: &str,
    classes: Vec<Class>,
) -> PyResult<(Answer, Option<PyErr>)> {
    let (subject, flags, guests) = (subject.0.clone(), keywords(flags)?, Guests::default());
    let (start, registry) = (start.map(|it| it.boxes(py)).transpose()?, guests.registry(classes)?);
    let outcome = done_or_stopped(py, move |stop| {
        door::solve(&subject, start.as_ref(), &flags, &registry, stop).map(answer)
    });
    guests.exception().map_or(outcome, Err)
}

#[pyfunction]
pub(crate) fn verify(
    py: Python<'_>,
    subject: &Subject,
    placement: Source,
    flags: &str,
) -> PyResult<Answer> {
    let (subject, placement, flags) =
        (subject.0.clone(), placement.placement(py)?, keywords(flags)?);
    done(py, move |_| door::verify(&subject, &placement, &flags).map(answer))
}

#[pyfunction]
pub(crate) fn improve(
    py: Python<'_>,
    subject: &Subject,
    placement: Source,
    flags: &str,
) -> PyResult<Answer> {
    let (subject, placement, flags) =
        (subject.0.clone(), placement.placement(py)?, keywords(flags)?);
    done(py, move |stop| door::improve(&subject, &placement, &flags, stop).map(answer))
}

#[pyfunction]
pub(crate) fn save(
    py: Python<'_>,
    subject: &Subject,
    placement: Arrays,
    figures: &str,
    flags: &str,
) -> PyResult<()> {
    let floorplan = Some(placement.boxes(py)?.floorplan);
    let placed = Placed { figures: keywords(figures)?, floorplan, faults: Vec::new() };
    let (subject, flags) = (subject.0.clone(), keywords(flags)?);
    done(py, move |_| door::save(&subject, placed, &flags))
}

#[pyfunction]
pub(crate) fn draw(
    py: Python<'_>,
    subject: &Subject,
    placement: Arrays,
    marked: bool,
    flags: &str,
) -> PyResult<String> {
    let (subject, boxes, flags) = (subject.0.clone(), placement.boxes(py)?, keywords(flags)?);
    done(py, move |_| door::draw(&subject, &boxes, marked, &flags))
}

/// The `.pl` file of any boxes, legal or not.
#[pyfunction]
pub(crate) fn placement_text(
    py: Python<'_>,
    subject: &Subject,
    placement: Arrays,
) -> PyResult<String> {
    let (subject, boxes) = (subject.0.clone(), placement.boxes(py)?);
    done(py, move |_| {
        let instance = door::instance(&subject, &door::Keywords::new())?;
        Ok(pl::write(instance.circuit(), &boxes.on(&instance)))
    })
}
