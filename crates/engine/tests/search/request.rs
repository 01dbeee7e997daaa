use floorlab_engine::circuit::*;
use floorlab_engine::cost::Objective;
use floorlab_engine::generate::synthetic;
use floorlab_engine::search::*;
use floorlab_engine::solve::Request;

use super::problem;

fn request(objective: Objective, soft: bool, solver: Option<&str>, settings: &str) -> Request {
    let soft = soft.then_some(AspectRange { min: 0.5, max: 2.0 });
    let problem = problem(synthetic(8, 1), with!(Conventions::default(), soft), objective);
    with!(
        Request::new(problem),
        solver = solver.map(str::to_owned),
        budget = Some(Budget::Moves(300)),
        settings = settings.split(' ').filter_map(|pair| pair.split_once('=')).collect()
    )
}

fn planned(request: &Request, registry: &Registry) -> String {
    request.plan(registry).map_or_else(
        |refusal| refusal.to_string(),
        |plan| format!("{} {:?}", plan.solver.name(), plan.job.settings.iter().collect::<Vec<_>>()),
    )
}

#[test]
fn a_setting_that_would_change_nothing_is_refused_with_the_reason() {
    let registry = Registry::builtin();
    for (solver, setting, reason) in [
        ("skyline", "restarts=off", "no such parameter; these can: lcg"),
        ("lcg", "restarts=7", "must be `on` or `off`, not `7`"),
        ("lcg", "restart=off", "did you mean `restarts`?"),
        ("lcg", "sizing=every-move", "no block is soft"),
        ("lcg", "redistribution=off", "the objective has no wirelength"),
    ] {
        let answer = planned(&request(Objective::Area, false, Some(solver), setting), &registry);
        assert!(answer.contains(reason), "{answer}");
    }
}

#[test]
fn a_setting_is_refused_as_idle_only_where_it_leaves_the_floorplan_as_it_is() {
    let (registry, mut refused) = (Registry::builtin(), 0);
    let lcg = registry.solver("lcg").unwrap();
    for objective in [Objective::Area, Objective::AreaWirelength] {
        for soft in [false, true] {
            let request = request(objective, soft, Some("lcg"), "");
            let plain = request.plan(&registry).unwrap().job;
            let expected = lcg.solve(&plain, &mut Unobserved).floorplan;
            for parameter in lcg.parameters() {
                for value in ["2", "on", "off", "random", "packed", "every-move", "last"] {
                    let mut job = plain.clone();
                    job.settings.set(parameter.name, value);
                    if parameter.parse(value).is_ok() && registry.admit(lcg, &job).is_err() {
                        assert_eq!(lcg.solve(&job, &mut Unobserved).floorplan, expected);
                        refused += 1;
                    }
                }
            }
        }
    }
    assert!(refused >= 10, "{refused}");
}

#[test]
fn an_open_request_gets_a_solver_that_takes_its_settings() {
    let plan = |objective, settings| {
        planned(&request(objective, false, None, settings), &Registry::builtin())
    };
    assert_eq!(plan(Objective::Area, ""), "skyline []");
    assert_eq!(
        plan(Objective::Area, "restarts=off"),
        r#"sequence-pair [("restarts", "off"), ("start", "packed")]"#
    );
    assert_eq!(
        plan(Objective::AreaWirelength, "start=rows"),
        r#"sequence-pair [("start", "rows")]"#
    );
}

/// Sets blocks in a row, with the gap between them as its parameter.
struct Row;

const GAP: Parameter = Parameter::new("gap", Kind::Positive, "1", "The room between two blocks");

impl Solver for Row {
    fn name(&self) -> &str {
        "row"
    }

    fn description(&self) -> &str {
        "all blocks side by side"
    }

    fn support(&self) -> Support {
        with!(Support::default(), soft = true)
    }

    fn parameters(&self) -> &[Parameter] {
        &[GAP]
    }

    fn solve(&self, job: &Job<'_>, _: &mut dyn Observer) -> Solution {
        let (mut floorplan, mut corner) = (Floorplan::default(), [0.0; 2]);
        for block in &job.problem.instance().circuit().blocks {
            let size = block.shape.extreme_sizes()[0];
            floorplan.blocks.push(Placement { corner, size, orientation: Orientation::N });
            corner[X] += size[X] + job.settings.number(&GAP);
        }
        Solution::new(floorplan, 0)
    }
}

#[test]
fn a_solver_of_another_crate_has_its_own_parameters_and_no_others() {
    let mut registry = Registry::builtin();
    registry.add_solver(Row);
    let row = |settings| request(Objective::Area, true, Some("row"), settings);
    let width = |settings| {
        row(settings).plan(&registry).unwrap().run(&mut Unobserved).verdict.metrics.width
    };
    assert!((width("gap=3") - width("") - 14.0).abs() < 1e-9);
    assert!(planned(&row("restarts=off"), &registry).contains("no such parameter"));
    let sized = with!(row(""), sizer = Some("exact".to_owned()));
    assert!(planned(&sized, &registry).starts_with("`row` cannot take a sizer"));
}
