//! An outline that can be met is met.

use floorlab_engine::circuit::*;
use floorlab_engine::cost::Objective;
use floorlab_engine::generate::{perfect, synthetic};
use floorlab_engine::search::*;
use floorlab_engine::solve::Request;

use super::{hard, problem};

fn misfits(circuit: &Circuit, outline: Size, objective: Objective) -> Vec<String> {
    let conventions = with!(Conventions::default(), outline = OutlineRule::Fixed(outline));
    let (registry, problem) =
        (Registry::builtin(), problem(circuit.clone(), conventions, objective));
    let fails = |name: &String| {
        let budget = Some(Budget::Moves(5000));
        let request = with!(Request::new(problem.clone()), solver = Some(name.clone()), budget);
        request.plan(&registry).is_ok_and(|plan| !plan.run(&mut Unobserved).verdict.is_legal())
    };
    registry.solvers().map(|solver| solver.name().to_owned()).filter(fails).collect()
}

#[test]
fn blocks_that_fit_only_when_all_are_turned_fit_in_every_representation() {
    assert_eq!(misfits(&hard(&[[26.0, 8.0]; 4]), [25.0, 104.0], Objective::Area), [""; 0]);
    assert_eq!(misfits(&hard(&[[8.0, 26.0]; 3]), [78.0, 9.0], Objective::Area), [""; 0]);
}

#[test]
fn three_or_four_blocks_fit_an_outline_without_whitespace_in_every_representation() {
    let mut failures = Vec::new();
    for seed in 0..30 {
        let (circuit, floorplan) = perfect(3 + seed as usize % 2, seed);
        let outline = floorplan.bounds().unwrap().high;
        for objective in [Objective::Area, Objective::Wirelength] {
            failures.extend(
                misfits(&circuit, outline, objective).into_iter().map(|it| (seed, objective, it)),
            );
        }
    }
    assert_eq!(failures, []);
}

#[test]
fn the_default_method_fits_first_where_the_annealer_alone_does_not() {
    let outline = OutlineRule::Whitespace { percent: 3.0, aspect: 3.0 };
    let conventions = with!(Conventions::default(), outline);
    let problem = problem(synthetic(40, 1), conventions, Objective::Wirelength);
    let request = with!(Request::new(problem), budget = Some(Budget::Moves(150_000)));
    let registry = Registry::builtin();
    let plan = request.plan(&registry).unwrap();
    let alone = plan.solver.solve(&plan.job, &mut Unobserved).floorplan;
    assert!(!floorlab_engine::check::check(request.problem.instance(), &alone, 1e-6).is_legal());
    let outcome = plan.run(&mut Unobserved);
    assert_eq!((outcome.verdict.faults, outcome.solution.moves), (vec![], 150_000));
}
