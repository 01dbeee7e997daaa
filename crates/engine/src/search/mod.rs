//! The contract between a solver and its callers: the [`Job`] that it gets, the [`Solution`] that it
//! returns, the [`Observer`] that times and stops it, and the [`Registry`] that knows it by name.
//!
//! A [`Representation`](crate::representation::Representation) gets the annealer through
//! [`Registry::add_representation`]. Any other method implements [`Solver`]:
//!
//! ```
//! use floorlab_engine::check::{DEFAULT_TOLERANCE, check};
//! use floorlab_engine::circuit::{Conventions, Floorplan, Instance, Orientation, Placement, X};
//! use floorlab_engine::cost::{Objective, Problem, Weights};
//! use floorlab_engine::generate::synthetic;
//! use floorlab_engine::search::{
//!     Budget, Job, Observer, Registry, Solution, Solver, Support, Unobserved,
//! };
//!
//! struct OneRow;
//!
//! impl Solver for OneRow {
//!     fn name(&self) -> &str {
//!         "one-row"
//!     }
//!
//!     fn description(&self) -> &str {
//!         "all blocks side by side"
//!     }
//!
//!     fn support(&self) -> Support {
//!         Support::default()
//!     }
//!
//!     fn solve(&self, job: &Job<'_>, _: &mut dyn Observer) -> Solution {
//!         let (mut floorplan, mut corner) = (Floorplan::default(), [0.0; 2]);
//!         for block in &job.problem.instance().circuit().blocks {
//!             let size = block.shape.extreme_sizes()[0];
//!             floorplan.blocks.push(Placement { corner, size, orientation: Orientation::N });
//!             corner[X] += size[X];
//!         }
//!         Solution::new(floorplan, 0)
//!     }
//! }
//!
//! let mut registry = Registry::builtin();
//! registry.add_solver(OneRow);
//!
//! let instance = Instance::new(synthetic(10, 1), Conventions::default())?;
//! let problem = Problem::new(instance, Objective::Area, Weights::default())?;
//! let job = Job::new(&problem, Budget::Moves(1000), 1);
//! let solver = registry.solver("one-row")?;
//! registry.admit(solver, &job)?;
//! let solution = solver.solve(&job, &mut Unobserved);
//! assert!(check(problem.instance(), &solution.floorplan, DEFAULT_TOLERANCE).is_legal());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod admission;
mod observer;
mod pace;
mod parameter;
mod rank;
mod registry;
mod solver;
mod support;
mod watch;

pub use observer::{Observer, Progress, Unobserved};
pub(crate) use pace::Pace;
pub(crate) use parameter::REDISTRIBUTION;
pub use parameter::{Kind, Parameter, Settings};
pub(crate) use rank::Rank;
pub use registry::Registry;
pub use solver::{Budget, Job, Solution, Solver};
pub use support::{Support, Unsupported};
pub(crate) use watch::Watch;
