//! Constraints under the annealer, its sizers and its finish.

use floorlab_engine::check::{DEFAULT_TOLERANCE, Metrics, check};
use floorlab_engine::circuit::*;
use floorlab_engine::cost::{Objective, Problem};
use floorlab_engine::generate::{Mix, constrained};
use floorlab_engine::search::*;
use floorlab_engine::sizing::{Goal, Task};
use floorlab_engine::solve::Request;
use floorlab_engine::whitespace::{Fenced, redistribute, reshape};

use super::annealer::with_offsets;
use super::{hard, problem};

fn solve(name: &str, job: &Job<'_>) -> Floorplan {
    Registry::builtin().solver(name).unwrap().solve(job, &mut Unobserved).floorplan
}

#[track_caller]
fn legal(problem: &Problem, floorplan: &Floorplan) -> Metrics {
    let verdict = check(problem.instance(), floorplan, DEFAULT_TOLERANCE);
    assert_eq!(verdict.faults, []);
    verdict.metrics
}

/// The least area that the sequence pair finds for a small circuit.
#[track_caller]
fn smallest(circuit: Circuit, conventions: Conventions) -> (Floorplan, f64) {
    let problem = problem(circuit, conventions, Objective::Area);
    let floorplan = solve("sequence-pair", &Job::new(&problem, Budget::Moves(3000), 1));
    let area = legal(&problem, &floorplan).area;
    (floorplan, area)
}

fn generated(blocks: usize, seed: u64, outline: OutlineRule) -> (Problem, Floorplan) {
    let (circuit, hidden) = constrained(blocks, Mix::all_kinds(blocks), seed);
    let objective = if outline == OutlineRule::Free {
        Objective::AreaWirelength
    } else {
        Objective::Wirelength
    };
    (problem(circuit, with!(Conventions::default(), outline), objective), hidden)
}

fn pre_placed(block: usize, corner: Point) -> Constraint {
    Constraint::PrePlaced { block, corner, orientation: Orientation::N }
}

fn soft(name: &str, area: f64) -> Block {
    Block::new(name, Shape::Soft { area, aspect: AspectRange { min: 0.1, max: 10.0 } })
}

#[test]
fn every_representation_meets_all_kinds_with_and_without_an_outline() {
    let registry = Registry::builtin();
    let names = registry.solvers().filter(|it| it.support().sizer).map(|it| it.name());
    let names: Vec<_> = names.collect();
    assert_eq!(names.len(), 10);
    for outline in [OutlineRule::FromFile, OutlineRule::Free] {
        for name in &names {
            // A mosaic or a slicing tree cannot hold every floorplan, so some circuits may defeat it.
            let is_met = (1..=8).any(|seed| {
                let (problem, _) = generated(12, seed, outline);
                let floorplan = solve(name, &Job::new(&problem, Budget::Moves(8000), seed));
                check(problem.instance(), &floorplan, DEFAULT_TOLERANCE).is_legal()
            });
            assert!(is_met, "{name}, {outline:?}");
        }
    }
}

#[test]
fn the_search_goes_on_from_a_legal_start_and_from_a_packed_one() {
    let (problem, hidden) = generated(14, 2, OutlineRule::FromFile);
    let before = legal(&problem, &hidden).hpwl.unwrap();
    for name in ["sequence-pair", "b-star-tree", "slicing-tree"] {
        let mut job = Job::new(&problem, Budget::Moves(8000), 1);
        job.settings.set("redistribution", "off");
        let started = solve(name, &with!(job.clone(), start = Some(&hidden)));
        assert!(legal(&problem, &started).hpwl.unwrap() < before, "{name}");
    }
    let mut job = Job::new(&problem, Budget::Moves(20_000), 1);
    job.settings.set("start", "packed");
    legal(&problem, &solve("sequence-pair", &job));
}

#[test]
fn a_halo_may_leave_the_outline_cover_a_keep_out_and_meet_a_pre_placed_one() {
    let halo = |block| Constraint::Halo { block, halo: Halo([1.0; 4]) };
    let keep_out = Constraint::KeepOut(Rect { low: [8.0, 0.0], high: [9.0, 2.0] });
    let mut constraints = vec![pre_placed(0, [0.0; 2]), pre_placed(1, [2.0, 0.0]), keep_out];
    constraints.extend([0, 1, 2].map(halo));
    let circuit = with!(hard(&[[2.0; 2]; 3]), constraints, outline = Some([9.0, 2.0]));
    assert_eq!(smallest(circuit, Conventions::default()).0.blocks[2].corner, [6.0, 0.0]);
}

#[test]
fn a_lopsided_halo_is_turned_outwards_unless_the_block_may_not_be_mirrored() {
    let halo = Constraint::Halo { block: 0, halo: Halo([0.0, 5.0, 5.0, 5.0]) };
    let constraints = vec![halo, Constraint::Edge { block: 0, edge: Edge::Left }];
    let mut circuit = with!(hard(&[[2.0; 2]; 2]), constraints, outline = Some([20.0, 2.0]));
    assert_eq!(smallest(circuit.clone(), Conventions::default()).1, 8.0);
    circuit.constraints.push(Constraint::Unmirrored { block: 0, axis: X });
    assert_eq!(smallest(circuit, Conventions::default()).1, 18.0);
}

#[test]
fn twins_of_different_kinds_take_the_one_size_that_they_share() {
    let mut circuit = hard(&[[2.0, 6.0]]);
    circuit.blocks[0].turnable = false;
    circuit.blocks.push(soft("soft", 12.0));
    circuit.blocks.push(Block::new("listed", Shape::Implementations(vec![[3.0; 2], [6.0, 2.0]])));
    circuit.constraints =
        vec![Constraint::SameShape(vec![1, 2]), Constraint::SameShape(vec![0, 1])];
    let (floorplan, _) = smallest(circuit, Conventions::default());
    assert!(floorplan.blocks.iter().all(|placed| placed.size == [2.0, 6.0]));
}

#[test]
fn an_aspect_limit_is_met_without_moving_a_pre_placed_block() {
    let circuit =
        with!(hard(&[[10.0, 1.0], [1.0; 2]]), constraints = vec![pre_placed(0, [0.0; 2])]);
    assert_eq!(smallest(circuit, with!(Conventions::default(), max_aspect = Some(2.0))).1, 50.0);
}

#[test]
fn a_polygon_joins_its_group_by_its_own_sides() {
    let corners = [[0.0, 0.0], [4.0, 0.0], [4.0, 1.0], [1.0, 1.0], [1.0, 4.0], [0.0, 4.0]];
    let mut circuit = hard(&[[1.0; 2], [1.0, 3.0]]);
    circuit.blocks.push(Block::new("ell", Shape::Rectilinear(Polygon::new(&corners).unwrap())));
    circuit.constraints = vec![pre_placed(2, [0.0; 2]), Constraint::Group(vec![0, 2])];
    assert_eq!(smallest(circuit, Conventions::default()).1, 20.0);
}

#[test]
fn a_wish_that_cannot_be_met_leaves_the_others_met() {
    let corner = |block| Constraint::Edge { block, edge: Edge::TopRight };
    let wishes = vec![corner(0), corner(1), Constraint::Group(vec![2, 3])];
    let (floorplan, area) = smallest(with!(hard(&[[1.0; 2]; 4]), wishes), Conventions::default());
    let [a, b, c, d] = [0, 1, 2, 3].map(|block| floorplan.blocks[block].bounds());
    assert_eq!(area, 4.0);
    assert!([a.high, b.high].contains(&floorplan.bounds().unwrap().high));
    assert_eq!((c.low[X] - d.low[X]).abs() + (c.low[Y] - d.low[Y]).abs(), 1.0);
}

#[test]
fn sizing_every_move_is_refused() {
    let mut request = Request::new(generated(12, 1, OutlineRule::FromFile).0);
    request.solver = Some("lcg".to_owned());
    request.settings.set("sizing", "every-move");
    let refusal = request.plan(&Registry::builtin()).err().unwrap().to_string();
    assert!(refusal.contains("under constraints the sizer runs last"), "{refusal}");
}

#[test]
fn the_finish_keeps_every_constraint_and_still_shortens_the_wires() {
    for seed in 1..=4 {
        let (problem, hidden) = generated(30, seed, OutlineRule::FromFile);
        let [given, slid, reshaped] =
            [&hidden, &redistribute(&problem, &hidden), &reshape(&problem, &hidden)]
                .map(|floorplan| legal(&problem, floorplan).hpwl.unwrap());
        assert!(slid < 0.995 * given && reshaped < slid, "{given}, {slid}, {reshaped}");
    }
}

#[test]
fn the_finish_mirrors_only_the_blocks_that_may_be() {
    let mut circuit = with_offsets(12);
    let free = problem(circuit.clone(), Conventions::default(), Objective::AreaWirelength);
    let mut job = Job::new(&free, Budget::Moves(0), 1);
    job.settings.set("redistribution", "off");
    let mut given = solve("sequence-pair", &job);
    for (block, placed) in circuit.blocks.iter_mut().zip(&mut given.blocks) {
        (block.shape, placed.orientation) = (Shape::Hard(placed.size), Orientation::N);
    }
    circuit.constraints = (0..12).map(|block| Constraint::Unmirrored { block, axis: X }).collect();
    let problem = problem(circuit, Conventions::default(), Objective::AreaWirelength);
    let finished = redistribute(&problem, &given);
    legal(&problem, &finished);
    assert!(finished.blocks.iter().any(|placed| placed.orientation == Orientation::FS));
}

fn sized(name: &str, problem: &Problem, given: &Floorplan, goal: Goal) -> Floorplan {
    let fenced = Fenced::new(problem.instance(), given, goal);
    let mut widths = fenced.widths.clone();
    let task = Task::new(&fenced.graph, &fenced.blocks, goal, 1e-8);
    Registry::builtin().sizer(name).unwrap().start().size(&task, &mut widths);
    fenced.floorplan(&widths)
}

#[test]
fn a_sizer_s_graph_packs_the_blocks_within_every_constraint() {
    for seed in 1..=4 {
        let (problem, hidden) = generated(30, seed, OutlineRule::FromFile);
        for goal in [Goal::Outline(problem.instance().outline().unwrap()), Goal::Area] {
            let floorplan = sized("exact", &problem, &hidden, goal);
            legal(&problem, &floorplan);
            assert_ne!(floorplan, hidden);
        }
    }
}

#[test]
fn every_sizer_fits_a_soft_block_between_a_halo_and_the_outline() {
    let mut circuit = with!(hard(&[[2.0; 2]]), outline = Some([5.0, 8.0]));
    circuit.blocks.push(soft("soft", 16.0));
    circuit.constraints =
        vec![pre_placed(0, [0.0, 3.0]), Constraint::Halo { block: 0, halo: Halo([0.9; 4]) }];
    let problem = problem(circuit, Conventions::default(), Objective::Area);
    let placed = |corner, size| Placement { corner, size, orientation: Orientation::N };
    let given =
        Floorplan { blocks: vec![placed([0.0, 3.0], [2.0; 2]), placed([3.0, 2.0], [4.0; 2])] };
    for name in ["exact", "trust-region", "convex", "convex-full"] {
        let floorplan = sized(name, &problem, &given, Goal::Outline([5.0, 8.0]));
        legal(&problem, &floorplan);
    }
}
