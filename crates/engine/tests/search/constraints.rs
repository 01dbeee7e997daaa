//! The check of each constraint, and the circuits that are generated with them.

use floorlab_engine::check::{DEFAULT_TOLERANCE, Fault, check};
use floorlab_engine::circuit::*;
use floorlab_engine::generate::{Mix, constrained};

use super::hard;

pub(super) fn rect([x0, y0, x1, y1]: [f64; 4]) -> Rect {
    Rect { low: [x0, y0], high: [x1, y1] }
}

pub(super) fn place(corner: Point, size: Size) -> Placement {
    Placement { corner, size, orientation: Orientation::N }
}

pub(super) fn pre_placed(block: usize, corner: Point) -> Constraint {
    Constraint::PrePlaced { block, corner, orientation: Orientation::N }
}

fn faults_of(circuit: Circuit, blocks: Vec<Placement>) -> Vec<Fault> {
    let instance = Instance::new(circuit, Conventions::default()).unwrap();
    check(&instance, &Floorplan { blocks }, DEFAULT_TOLERANCE).faults
}

/// What is said of b0, which is 4 x 2 at (1, 1), and b1, which is 2 x 2 at `corner`.
fn said(constraints: &[Constraint], outline: Option<Size>, corner: Point) -> String {
    let circuit = hard(&[[4.0, 2.0], [2.0, 2.0]]);
    let circuit = with!(circuit, constraints = constraints.to_vec(), outline = outline);
    let faults = faults_of(circuit, vec![place([1.0; 2], [4.0, 2.0]), place(corner, [2.0; 2])]);
    faults.iter().map(Fault::to_string).collect::<Vec<_>>().join("; ")
}

#[test]
fn each_constraint_names_the_block_and_the_amount() {
    let said = |constraint, corner| said(&[constraint], Some([10.0; 2]), corner);
    let edge = |edge| Constraint::Edge { block: 1, edge };
    let region = Constraint::Region { block: 1, region: rect([5.0, 5.0, 8.0, 8.0]) };
    let keep_out = Constraint::KeepOut(rect([5.0, 5.0, 8.0, 8.0]));
    let halo = Constraint::Halo { block: 0, halo: Halo([9.0, 0.0, 1.5, 0.0]) };
    let group = Constraint::Group(vec![0, 1]);
    for (constraint, kept, broken, message) in [
        (pre_placed(1, [6.0; 2]), [6.0; 2], [7.0, 6.5], "b1 is 1.5 from its place (6, 6)"),
        (keep_out, [8.0, 5.0], [7.5, 5.0], "b1 is 0.5 into the keep-out from (5, 5) to (8, 8)"),
        (region, [6.0; 2], [4.0, 6.0], "b1 is 1 out of its region from (5, 5) to (8, 8)"),
        (edge(Edge::Top), [3.0, 8.0], [8.0, 7.0], "b1 is 1 from the top edge"),
        (edge(Edge::Left), [0.0, 5.0], [8.0, 5.0], "b1 is 8 from the left edge"),
        (edge(Edge::BottomRight), [8.0, 0.0], [8.0, 3.0], "b1 is 3 from the bottom-right corner"),
        (edge(Edge::Any), [8.0, 4.0], [6.0, 7.0], "b1 is 1 from the nearest edge"),
        (halo, [6.5, 1.0], [6.0, 1.0], "b1 is 0.5 too near for the halo of b0"),
        (group.clone(), [5.0, 2.9], [7.0, 1.0], "b1 is 2 from b0, and so from its group"),
        (group, [4.0, 3.0], [5.0, 3.0 - 1e-7], "b1 touches b0 of its group only at a corner"),
    ] {
        assert_eq!(said(constraint.clone(), kept), "", "{message}");
        assert_eq!(said(constraint.clone(), [kept[X] + 1e-7, kept[Y] - 1e-7]), "", "{message}");
        assert_eq!(said(constraint, broken), message);
    }
    let unlike = said(Constraint::SameShape(vec![0, 1]), [6.0; 2]);
    assert_eq!(unlike, "b1 measures 2 x 2, 2 off the 4 x 2 of b0, whose shape it must have");
}

#[test]
fn without_an_outline_the_edges_are_those_of_the_bounding_box() {
    let corner = [Constraint::Edge { block: 0, edge: Edge::BottomLeft }];
    assert_eq!(said(&corner, None, [6.0; 2]), "");
    assert_eq!(said(&corner, None, [0.5, 6.0]), "b0 is 0.5 from the bottom-left corner");
}

#[test]
fn halos_add_up_and_may_meet_only_between_pre_placed_blocks() {
    let halo = |block| Constraint::Halo { block, halo: Halo([1.0; 4]) };
    let all = [halo(0), halo(1), pre_placed(0, [1.0; 2]), pre_placed(1, [6.5, 1.0])];
    assert_eq!(said(&all[..3], None, [6.5, 1.0]), "b1 is 0.5 too near for its halo and that of b0");
    assert_eq!(said(&all, None, [6.5, 1.0]), "");
}

#[test]
fn a_halo_turns_with_its_block() {
    let halo = Constraint::Halo { block: 0, halo: Halo([0.0, 0.0, 0.0, 1.0]) };
    let circuit = with!(hard(&[[2.0; 2]; 2]), constraints = vec![pre_placed(1, [2.0, 0.0]), halo]);
    let breaches = |orientation| {
        let first = Placement { orientation, ..place([0.0; 2], [2.0; 2]) };
        let faults = faults_of(circuit.clone(), vec![first, place([2.0, 0.0], [2.0; 2])]);
        let breaches = faults.iter().map(|fault| fault.breach().unwrap());
        breaches.map(|it| (it.constraint, it.block, it.amount)).collect::<Vec<_>>()
    };
    assert_eq!((breaches(Orientation::W), breaches(Orientation::E)), (vec![], vec![(1, 1, 1.0)]));
}

#[test]
fn a_polygon_counts_by_its_pieces() {
    let corners = [[0, 0], [4, 0], [4, 1], [1, 1], [1, 4], [0, 4]].map(|it| it.map(f64::from));
    let mut circuit = hard(&[[1.0; 2]; 2]);
    circuit.blocks[0].shape = Shape::Rectilinear(Polygon::new(&corners).unwrap());
    let count = |constraint: &Constraint, corner| {
        let circuit = with!(circuit.clone(), constraints = vec![constraint.clone()]);
        faults_of(circuit, vec![place([0.0; 2], [4.0; 2]), place(corner, [1.0; 2])]).len()
    };
    let halo = Constraint::Halo { block: 0, halo: Halo([1.0; 4]) };
    assert_eq!([count(&halo, [2.0; 2]), count(&halo, [1.5; 2])], [0, 1]);
    let group = Constraint::Group(vec![0, 1]);
    assert_eq!([count(&group, [1.0, 2.0]), count(&group, [4.0, 3.0])], [0, 1]);
    let keep_out = |low| Constraint::KeepOut(rect([low, low, 4.0, 4.0]));
    assert_eq!([count(&keep_out(1.0), [5.0; 2]), count(&keep_out(0.5), [5.0; 2])], [0, 1]);
}

#[test]
fn a_pre_placed_block_keeps_its_orientation_and_its_shape_under_any_conventions() {
    let fixed = Constraint::PrePlaced { block: 0, corner: [0.0; 2], orientation: Orientation::E };
    let unmirrored = Constraint::Unmirrored { block: 0, axis: X };
    let circuit = with!(hard(&[[4.0, 2.0]]), constraints = vec![fixed, unmirrored.clone()]);
    let soft = Some(AspectRange { min: 0.1, max: 10.0 });
    let conventions = with!(Conventions::default(), rotation = false, soft = soft);
    let instance = Instance::new(circuit, conventions).unwrap();
    assert!(!instance.has_soft_blocks());
    let placed = |orientation| vec![Placement { orientation, ..place([0.0; 2], [2.0, 4.0]) }];
    let faults = |it| check(&instance, &Floorplan { blocks: placed(it) }, 0.0).faults;
    assert_eq!(faults(Orientation::E), []);
    assert_eq!(
        faults(Orientation::W)[0].to_string(),
        "b0 has orientation W, but is pre-placed in E"
    );

    let free = with!(hard(&[[2.0, 4.0]]), constraints = vec![unmirrored]);
    let counts =
        [Orientation::FS, Orientation::FN].map(|it| faults_of(free.clone(), placed(it)).len());
    assert_eq!(counts, [0, 1]);
}

#[test]
fn a_malformed_constraint_is_refused() {
    for (constraint, cause) in [
        (pre_placed(2, [0.0; 2]), "known blocks"),
        (Constraint::Group(vec![0, 0]), "each once"),
        (Constraint::SameShape(vec![]), "known blocks"),
        (pre_placed(0, [f64::NAN, 0.0]), "finite"),
        (Constraint::KeepOut(rect([2.0, 0.0, 1.0, 1.0])), "positive width"),
        (Constraint::Halo { block: 0, halo: Halo([-1.0; 4]) }, "at least 0"),
        (Constraint::Unmirrored { block: 0, axis: 2 }, "axis"),
    ] {
        let circuit = with!(hard(&[[1.0; 2]; 2]), constraints = vec![constraint]);
        let error = Instance::new(circuit, Conventions::default()).unwrap_err().to_string();
        assert!(error.starts_with("constraint 1 needs") && error.contains(cause), "{error}");
    }
}

#[test]
fn a_generated_circuit_has_all_kinds_and_its_hidden_floorplan_is_legal() {
    for (seed, blocks) in (0..60).chain([10; 60]).chain([100, 300]).enumerate() {
        let (circuit, floorplan) = constrained(blocks, Mix::all_kinds(blocks), seed as u64);
        let [width, height] = circuit.outline.unwrap();
        let room = width * height / circuit.block_area();
        let kinds = circuit.constraints.iter().map(std::mem::discriminant);
        let kinds = kinds.collect::<std::collections::HashSet<_>>().len();
        assert!(
            blocks < 10 || (kinds == 7 && (1.2..1.205).contains(&room)),
            "{seed}: {kinds}, {room}"
        );
        let instance = Instance::new(circuit, Conventions::default()).unwrap();
        assert_eq!(check(&instance, &floorplan, 0.0).faults, [], "seed {seed}");
    }
}

#[test]
fn a_mix_gives_exactly_what_it_asks_for() {
    for seed in 0..20 {
        let constraints = constrained(33, Mix::pinned(33), seed).0.constraints;
        let edges = constraints.iter().filter(|it| matches!(it, Constraint::Edge { .. })).count();
        assert_eq!((constraints.len(), edges), (7, 4));
    }
}
