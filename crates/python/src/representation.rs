//! A representation that is written in Python, under the engine's annealer and conformance suite.
//!
//! The class has only `start`, `move`, `undo` and `pack`. [`State`] supplies the rest of the trait:
//! it exchanges two blocks by swapping their labels, and tells states apart by how they pack.
//!
//! The trait has no place for a class or an error. So the class is lent through the thread, and an
//! exception unwinds the search and is kept for the caller.

use std::cell::RefCell;
use std::panic::resume_unwind;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use floorlab::engine::circuit::AXES;
use floorlab::engine::random::Rng;
use floorlab::engine::representation::conformance::Suite;
use floorlab::engine::representation::{
    Blocks, Bound, GridPoint, GridSize, Packed, Packing, Representation,
};
use floorlab::engine::search::{Job, Observer, Parameter, Registry, Solution, Solver, Support};
use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;

use crate::work::{InputError, Stop, done};

/// No packing without gaps reaches further than this on the grid.
const REACH: i32 = 1 << 30;

/// A class, with what tables call it and its line of description.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Class {
    pub(crate) name: String,
    description: String,
    make: Py<PyAny>,
}

/// The first exception that any class of one call has raised.
#[derive(Clone, Default)]
pub(crate) struct Guests(Arc<Mutex<Option<PyErr>>>);

struct Lent {
    class: Class,
    guests: Guests,
    /// Ends the conformance suite, which has no observer.
    stop: Stop,
}

thread_local! {
    static LENT: RefCell<Option<Arc<Lent>>> = const { RefCell::new(None) };
}

impl Guests {
    /// The built-in solvers and sizers, and the annealer over each of `classes`.
    pub(crate) fn registry(&self, classes: Vec<Class>) -> PyResult<Registry> {
        let mut registry = Registry::builtin();
        for class in classes {
            if registry.solver(&class.name).is_ok() {
                let name = class.name;
                return Err(InputError::new_err(format!(
                    "there is a representation `{name}` already"
                )));
            }
            let mut annealer = Registry::default();
            annealer.add_representation::<State>();
            let lent = Arc::new(Lent { class, guests: self.clone(), stop: Stop::default() });
            registry.add_solver(Annealed { annealer, lent });
        }
        Ok(registry)
    }

    pub(crate) fn exception(&self) -> Option<PyErr> {
        self.0.lock().expect("no holder panics").take()
    }
}

impl Lent {
    /// The GIL is held throughout, since taking it for each call would cost more than the call.
    /// The interpreter still lets other threads take turns.
    fn during<T>(self: &Arc<Self>, work: impl FnOnce() -> T) -> T {
        LENT.set(Some(self.clone()));
        Python::attach(|_| work())
    }

    fn call<T>(&self, method: &str, call: impl FnOnce(Python<'_>) -> PyResult<T>) -> T {
        if self.stop.load(Relaxed) {
            resume_unwind(Box::new("interrupted"));
        }
        Python::attach(call).unwrap_or_else(|exception| {
            let message = format!("`{method}` of `{}` raised {exception}", self.class.name);
            self.guests.0.lock().expect("no holder panics").get_or_insert(exception);
            // Unlike `panic!`, this prints nothing.
            resume_unwind(Box::new(message))
        })
    }
}

/// The annealer over one class, under that class's name.
struct Annealed {
    annealer: Registry,
    lent: Arc<Lent>,
}

impl Annealed {
    fn inner(&self) -> &dyn Solver {
        self.annealer.solvers().next().expect("it was added")
    }
}

impl Solver for Annealed {
    fn name(&self) -> &str {
        &self.lent.class.name
    }

    fn description(&self) -> &str {
        &self.lent.class.description
    }

    fn support(&self) -> Support {
        self.inner().support()
    }

    fn parameters(&self) -> &[Parameter] {
        self.inner().parameters()
    }

    fn ignores(&self, parameter: &Parameter, job: &Job<'_>) -> Option<&str> {
        self.inner().ignores(parameter, job)
    }

    fn solve(&self, job: &Job<'_>, observer: &mut dyn Observer) -> Solution {
        self.lent.during(|| self.inner().solve(job, observer))
    }
}

/// Runs the conformance suite, and gives its report if a rule is broken.
#[pyfunction]
pub(crate) fn conform(
    py: Python<'_>,
    representation: Class,
    seeds: u64,
    steps: usize,
    long_run: u64,
) -> PyResult<Option<String>> {
    let (kept, name) = (Guests::default(), representation.name.clone());
    let (guests, class) = (kept.clone(), representation);
    let failure = done(py, move |stop| {
        let suite = Suite::new().seeds(seeds).steps(steps).long_run(long_run);
        let lent = Arc::new(Lent { class, guests, stop: stop.clone() });
        Ok(lent.during(|| suite.check::<State>()).err().map(|failure| failure.to_string()))
    })?;
    kept.exception().map_or(Ok(failure.map(|text| text.replacen(State::NAME, &name, 1))), Err)
}

/// What has changed since the last accepted state.
enum Change {
    Moved,
    Exchanged(usize, usize),
}

struct State {
    lent: Arc<Lent>,
    object: Py<PyAny>,
    /// A `random.Random`, which is seeded for each move from the annealer's own generator.
    random: Py<PyAny>,
    /// The block that stands where the object has each number.
    labels: Vec<usize>,
    change: Option<Change>,
}

impl State {
    /// The corner of each block of these sizes, or none if the state has no packing.
    fn corners(&self, sizes: &[GridSize]) -> Option<Vec<GridPoint>> {
        let own: Vec<(i32, i32)> = self.labels.iter().map(|&block| sizes[block].into()).collect();
        self.lent.call("pack", |py| {
            let packed = self.object.bind(py).call_method1(intern!(py, "pack"), (&own,))?;
            let Some(packed) = packed.extract::<Option<Vec<GridPoint>>>()? else { return Ok(None) };
            if packed.len() != sizes.len() {
                let (given, wanted) = (packed.len(), sizes.len());
                let cause = format!("`pack` gave {given} corners for {wanted} blocks");
                return Err(PyValueError::new_err(cause));
            }
            let mut corners = vec![[0; 2]; sizes.len()];
            for (corner, &block) in packed.into_iter().zip(&self.labels) {
                if AXES
                    .iter()
                    .any(|&axis| !(0..=REACH - sizes[block][axis]).contains(&corner[axis]))
                {
                    let cause = format!("`pack` put a block at {corner:?}, outside 0 to {REACH}");
                    return Err(PyValueError::new_err(cause));
                }
                corners[block] = corner;
            }
            Ok(Some(corners))
        })
    }

    fn swap_labels(&mut self, a: usize, b: usize) {
        for label in self.labels.iter_mut().filter(|label| [a, b].contains(label)) {
            *label = a + b - *label;
        }
    }
}

impl Representation for State {
    const NAME: &'static str = "python";
    const DESCRIPTION: &'static str = "A representation that is written in Python";

    fn from_rows(rows: &[Vec<usize>], blocks: &Blocks) -> Self {
        let lent = LENT.with_borrow(Option::clone).expect("a class is lent before any search");
        let (object, random) = lent.call("start", |py| {
            let object = lent.class.make.call0(py)?;
            object.call_method1(py, intern!(py, "start"), (rows,))?;
            Ok((object, py.import("random")?.call_method1("Random", (0,))?.unbind()))
        });
        Self { lent, object, random, labels: (0..blocks.len()).collect(), change: None }
    }

    fn perturb(&mut self, rng: &mut Rng) -> bool {
        let has_moved = self.lent.call("move", |py| {
            self.random.call_method1(py, intern!(py, "seed"), (rng.bits(),))?;
            let answer = self.object.bind(py).call_method1(intern!(py, "move"), (&self.random,))?;
            Ok(answer.is_none() || answer.is_truthy()?)
        });
        self.change = has_moved.then_some(Change::Moved);
        has_moved
    }

    fn exchange(&mut self, a: usize, b: usize) {
        self.swap_labels(a, b);
        self.change = Some(Change::Exchanged(a, b));
    }

    fn undo(&mut self) {
        match self.change.take() {
            Some(Change::Exchanged(a, b)) => self.swap_labels(a, b),
            Some(Change::Moved) => self
                .lent
                .call("undo", |py| self.object.call_method0(py, intern!(py, "undo")).map(drop)),
            None => {}
        }
    }

    fn accept(&mut self) {
        self.change = None;
    }

    fn pack(&mut self, blocks: &Blocks, _: &Bound, packing: &mut Packing) -> Packed {
        let Some(corners) = self.corners(blocks.sizes()) else { return Packed::Infeasible };
        packing.chip = AXES.map(|axis| {
            let ends = corners.iter().zip(blocks.sizes()).map(|(at, size)| at[axis] + size[axis]);
            ends.max().unwrap_or(0)
        });
        packing.corners = corners;
        Packed::Done
    }

    /// The packing of blocks whose sizes are so irregular that no two arrangements coincide.
    fn code(&self) -> Vec<u32> {
        let mut rng = Rng::new(0);
        let mut size = |_| [0; 2].map(|_| 50_000 + rng.below(50_000) as i32);
        let sizes: Vec<GridSize> = self.labels.iter().map(&mut size).collect();
        match self.corners(&sizes) {
            Some(corners) => corners.as_flattened().iter().map(|&it| it as u32).collect(),
            None => self.labels.iter().map(|&block| block as u32).collect(),
        }
    }
}
