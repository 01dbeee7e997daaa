//! The floorplanning engine of floorlab: circuits, representations, sizers and one annealer.
//!
//! The engine has no files, clock or threads, and only the conformance suite's `assert` prints.
//! Data flows one way:
//! a [`circuit::Circuit`] under its [`circuit::Conventions`] is an [`circuit::Instance`]; with an
//! objective it is a [`cost::Problem`]; a [`solve::Request`] hands that to a [`search::Solver`];
//! and [`check::check`] scores the resulting [`circuit::Floorplan`] without any of the search's code.
//!
//! ```
//! use floorlab_engine::circuit::{Block, Circuit, Conventions, Instance, Shape};
//! use floorlab_engine::cost::{Objective, Problem, Weights};
//! use floorlab_engine::search::{Budget, Registry, Unobserved};
//! use floorlab_engine::solve::Request;
//!
//! let sizes = [("cpu", [4.0, 2.0]), ("cache", [2.0, 2.0]), ("io", [1.0, 6.0])];
//! let blocks = sizes.map(|(name, size)| Block::new(name, Shape::Hard(size)));
//! let mut conventions = Conventions::default();
//! conventions.max_aspect = Some(2.0);
//! let instance = Instance::new(Circuit::new(blocks.into()), conventions)?;
//! let problem = Problem::new(instance, Objective::Area, Weights::default())?;
//!
//! let mut request = Request::new(problem);
//! request.solver = Some("lcg".to_owned());
//! request.budget = Some(Budget::Moves(10_000));
//! let outcome = request.plan(&Registry::builtin())?.run(&mut Unobserved);
//!
//! assert!(outcome.verdict.is_legal());
//! assert_eq!(outcome.verdict.metrics.area, 18.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! What is documented here keeps working in every later release. Types that may gain a field or a
//! variant are `#[non_exhaustive]`: make one with `new` or `default`, and then set its fields.

mod analytic;
mod anneal;
pub mod check;
pub mod circuit;
pub mod cost;
pub mod design;
pub mod format;
pub mod generate;
pub mod graph;
mod grid;
mod names;
pub mod random;
pub mod repair;
pub mod representation;
pub mod search;
pub mod shapes;
pub mod sizing;
mod skyline;
pub mod solve;
mod stop;
pub mod structure;
pub mod whitespace;

pub use names::{UnknownName, nearest};
