//! Tests that need a solver that misbehaves. The rest is tested through the command line.

use std::path::Path;

use floorlab_engine::circuit::{Floorplan, Placement};
use floorlab_engine::search::{
    Job, Kind, Observer, Parameter, Registry, Solution, Solver, Support,
};

use super::{Options, run_text};
use crate::store::{Record, Status};

/// Panics with seed 2, heaps the blocks up with seed 3, and is otherwise the sequence pair.
struct Unsound(&'static [Parameter]);

impl Solver for Unsound {
    fn name(&self) -> &str {
        "unsound"
    }

    fn description(&self) -> &str {
        "fails on purpose"
    }

    fn support(&self) -> Support {
        let mut support = Support::default();
        (support.wirelength, support.max_blocks) = (true, 10);
        support
    }

    fn parameters(&self) -> &[Parameter] {
        self.0
    }

    fn solve(&self, job: &Job<'_>, observer: &mut dyn Observer) -> Solution {
        assert!(job.seed != 2, "seed {} is unlucky", job.seed);
        let mut solution =
            Registry::builtin().solver("sequence-pair").unwrap().solve(job, observer);
        if job.seed == 3 {
            let heaped = |it: &Placement| Placement { corner: [0.0; 2], ..*it };
            solution.floorplan =
                Floorplan { blocks: solution.floorplan.blocks.iter().map(heaped).collect() };
        }
        solution
    }
}

fn registry() -> Registry {
    let mut registry = Registry::builtin();
    registry.add_solver(Unsound(&[]));
    registry
}

#[test]
fn a_panic_and_an_overlap_are_rows_and_only_they_are_run_again() {
    let text =
        "matrix = { benchmarks = 'synthetic-6', representations = 'unsound', seeds = '1..4' }
        budget.moves = 500";
    let folder = tempfile::tempdir().unwrap();
    let run =
        || run_text(text, Path::new("a.toml"), folder.path(), &registry(), &Options::default());
    let first = run().unwrap();
    let records = first.store.records().unwrap();
    let statuses: Vec<_> = records.iter().map(|record| record.status).collect();
    assert_eq!(statuses, [Status::Ok, Status::Failed, Status::Illegal, Status::Ok]);
    assert_eq!(records[1].reason.as_deref(), Some("panic: seed 2 is unlucky"));
    assert!(records[2].metrics.is_none() && records[2].placement.is_none());
    assert_eq!(records[0].trace.last().map(|point| point.cost), records[0].cost);
    let second = run().unwrap();
    assert_eq!((first.ran, second.ran, second.kept, second.failed), (4, 2, 2, 2));
}

#[test]
fn a_solver_without_a_finish_of_its_own_gets_the_common_one() {
    let text =
        "budget.moves = 50\n[matrix]\nbenchmarks = 'synthetic-9'\nrepresentations = 'unsound'
        redistribution = [true, false]";
    let folder = tempfile::tempdir().unwrap();
    let done = run_text(text, Path::new("a.toml"), folder.path(), &registry(), &Options::default());
    let records = done.unwrap().store.records().unwrap();
    let finish = |it: &Record| (it.is_finished(), it.counters.contains_key("finish_s"));
    assert_eq!(
        records.iter().map(finish).collect::<Vec<_>>(),
        [(Some(true), true), (Some(false), false)]
    );
}

#[test]
fn a_cell_that_a_solver_cannot_take_is_refused_unless_a_glob_found_it() {
    let cells = |representations: &str| {
        let text = format!(
            "matrix = {{ benchmarks = ['synthetic-6', 'synthetic-11'], representations = {representations} }}
            budget.moves = 1"
        );
        let (path, options) = (Path::new("a.toml"), Options::default());
        super::plan(&text, path, Path::new("absent"), &registry(), &options)
            .map(|it| it.cell_count())
    };
    let refusal = cells("'unsound'").unwrap_err().to_string();
    assert!(refusal.contains("a.toml:1: on synthetic-11, `unsound` cannot take more than 10"));
    assert_eq!(cells("'uns*'"), Ok(1));
}

#[test]
fn a_users_parameter_is_an_axis_and_changes_only_the_cells_that_set_it() {
    // `start` is also one of the annealer's parameters, with other values.
    const GAINED: &[Parameter] = &[
        Parameter::new("luck", Kind::Positive, "1", "How lucky it is"),
        Parameter::new("start", Kind::OneOf(&["early", "late"]), "early", "When it starts"),
    ];
    let cells = |parameters, axes: &str, filter: &str| -> Vec<(String, String)> {
        let text = format!(
            "budget.moves = 1\n[matrix]\nbenchmarks = 'synthetic-6'\nrepresentations = 'unsound'\n{axes}"
        );
        let mut registry = Registry::builtin();
        registry.add_solver(Unsound(parameters));
        let options = Options { filters: vec![filter.parse().unwrap()], ..Options::default() };
        let plan =
            super::plan(&text, Path::new("a.toml"), Path::new("absent"), &registry, &options);
        plan.unwrap().selected().map(|(it, _)| (it.variant, it.cell)).collect()
    };
    let before = cells(&[], "", "seed=1");
    assert_eq!(cells(GAINED, "", "luck=1"), before);
    let varied = cells(GAINED, "luck = [1.0, '1/2']\nstart = ['early', 'late']", "start=early");
    assert_eq!(varied[0], ("unsound luck=1 start=early".to_owned(), before[0].1.clone()));
    assert_eq!((varied.len(), varied[1].0.as_str()), (2, "unsound luck=1/2 start=early"));
    assert_ne!(varied[1].1, before[0].1);
}
