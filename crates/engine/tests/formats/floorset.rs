//! FloorSet cases, which the tests write themselves, and their score.

#[path = "../support/floorset.rs"]
mod case;

use case::{Case, Entries};
use floorlab_engine::check::{Contest, DEFAULT_TOLERANCE, Score, check};
use floorlab_engine::circuit::{
    AspectRange, Circuit, Constraint, Conventions, Edge, Floorplan, Instance, Orientation, Shape,
};
use floorlab_engine::cost::{Objective, Problem, Weights};
use floorlab_engine::format::{self, Format};

fn read(case: &Case) -> (Circuit, Contest) {
    let reading = format::read("litedata_1.pth", &case.files()).unwrap();
    assert_eq!((reading.format, reading.warnings), (Format::FloorSet, vec![]));
    (reading.circuit, reading.contest.unwrap())
}

fn edited(edit: impl FnOnce(&mut Case)) -> Case {
    let mut case = Case::small();
    edit(&mut case);
    case
}

#[track_caller]
fn refused(files: Entries, start: &str, cause: &str) {
    let error = format::read("litedata_1.pth", &files).unwrap_err().to_string();
    assert!(error.starts_with(start) && error.contains(cause), "{error}");
}

/// The score of the small case's reference after `edit`.
fn score(edit: impl FnOnce(&mut Floorplan)) -> Score {
    let (circuit, contest) = read(&Case::small());
    let mut floorplan = Case::small().floorplan();
    edit(&mut floorplan);
    contest.score(&circuit, &floorplan).unwrap()
}

#[test]
fn a_case_is_read_from_either_file() {
    let (circuit, _) = read(&Case::small());
    let soft = |area| Shape::Soft { area, aspect: AspectRange { min: 1.0 / 3.0, max: 3.0 } };
    let hard = || Shape::Hard([4.0, 3.0]);
    let shapes: Vec<_> = circuit.blocks.iter().map(|block| block.shape.clone()).collect();
    assert_eq!(shapes, [hard(), hard(), soft(6.0), soft(12.0), soft(18.0)]);
    assert!(circuit.blocks.iter().all(|block| !block.turnable));
    assert_eq!([&circuit.blocks[4].name, &circuit.pads[1].name], ["b4", "p1"]);
    assert_eq!(circuit.nets.iter().map(|net| net.weight).collect::<Vec<_>>(), [2.0, 1.0, 2.0]);
    let orientation = Orientation::N;
    let placed = Constraint::PrePlaced { block: 0, corner: [0.0; 2], orientation };
    assert_eq!(circuit.constraints, [placed]);
    let wishes = [
        Constraint::Edge { block: 0, edge: Edge::BottomLeft },
        Constraint::Edge { block: 4, edge: Edge::Top },
        Constraint::Group(vec![2, 4]),
        Constraint::SameShape(vec![1, 3]),
    ];
    assert_eq!(circuit.wishes, wishes);
    assert_eq!(format::read("litelabel_1.pth", &Case::small().files()).unwrap().circuit, circuit);
    let instance = Instance::new(circuit, Conventions::default()).unwrap();
    assert_eq!(Objective::default_for(&instance), Objective::AreaWirelength);
}

#[test]
fn the_circuit_holds_nothing_of_the_reference_but_what_is_prescribed() {
    let other = edited(|case| {
        case.figures = vec![99.0; 8];
        case.reference[1] = [20.0, 20.0, 24.0, 23.0];
        case.reference[4] = [40.0, 0.0, 42.0, 9.0];
    });
    assert_eq!(read(&other).0, read(&Case::small()).0);
}

#[test]
fn rounding_neither_makes_pre_placed_blocks_overlap_nor_parts_twins() {
    let (circuit, contest) = read(&edited(|case| {
        case.blocks[1][2] = 1.0;
        case.reference[1][0] = 3.99999;
        case.blocks[3][0] = 12.00002;
    }));
    let Constraint::PrePlaced { corner, .. } = circuit.constraints[1] else { panic!() };
    assert_eq!((corner, &circuit.blocks[1].shape), ([4.0, 0.0], &Shape::Hard([4.0, 3.0])));
    assert_eq!(circuit.blocks[3].shape.area(), 12.0);
    assert_eq!(contest.score(&circuit, &Case::small().floorplan()).unwrap().cost, 1.0);
}

#[test]
fn a_soft_twin_may_take_a_fixed_shape_beyond_the_usual_range() {
    let (circuit, _) = read(&edited(|case| case.reference[1] = [20.0, 0.0, 32.0, 1.0]));
    let aspect = AspectRange { min: 1.0 / 3.0, max: 12.0 };
    assert_eq!(circuit.blocks[3].shape, Shape::Soft { area: 12.0, aspect });
}

#[test]
fn bad_numbers_are_refused_with_file_and_cause() {
    let (data, label) = ("litedata_1.pth: ", "litelabel_1.pth: ");
    let refuses = |edit: fn(&mut Case), file, cause| refused(edited(edit).files(), file, cause);
    refuses(|it| it.blocks[2][0] = f32::NAN, data, "the area of `b2` is NaN");
    refuses(|it| it.blocks[2][5] = 16.0, data, "`b2` has 16 as its boundary code");
    refuses(|it| it.blocks[2][4] = 1.5, data, "`b2` has 1.5 as its group");
    refuses(|it| it.wires[0][1] = 5.0, data, "names block 5, and there are 5");
    refuses(|it| it.pin_wires[0][0] = 2.0, data, "names pin 2, and there are 2");
    refuses(|it| it.wires[0][2] = -0.5, data, "negative weight");
    refuses(|it| it.reference.truncate(4), label, "there are 5 blocks");
    refuses(|it| it.reference[0][2] = 0.0, label, "`b0` is not a rectangle");
    refuses(|it| it.figures.truncate(7), label, "8 figures");
    refused(Case::small().files()[..1].to_vec(), label, "no such file");
}

#[test]
fn a_pickle_can_neither_run_anything_nor_ask_for_much() {
    let refuses = |pickle: &[u8], cause| {
        let mut entries = Case::small().entries();
        entries[0][0].1 = pickle.to_vec();
        refused(case::files(&entries), "litedata_1.pth: ", cause);
    };
    refuses(b"\x80\x02cbuiltins\nprint\n)R.", "asks for `builtins.print`");
    refuses(b"\x8c\x08builtins\x8c\x05print\x93)R.", "asks for `builtins.print`");
    refuses(b"\x80\x02}.", "more than lists of tensors");
    refuses(b"X\xff\xff\xff\xff", "damaged");
    refuses(b"]q\0h\0a.", "one FloorSet-Lite case");
    refuses(&[b")", &[0x85; 200_000][..], b"."].concat(), "one FloorSet-Lite case");
    let sound = Case::small().entries()[0][0].1.clone();
    let rows = sound.windows(3).position(|it| it == b"(J\x05").unwrap() + 2;
    for (count, cause) in [(i32::MAX, "too many numbers"), (6, "`data/0` is too short")] {
        refuses(&[&sound[..rows], &count.to_le_bytes(), &sound[rows + 4..]].concat(), cause);
    }
    (0..sound.len()).step_by(3).for_each(|length| refuses(&sound[..length], "cut off"));
    let mut files = Case::small().files();
    files[0].1.truncate(500);
    refused(files, "litedata_1.pth: ", "damaged or cut off");
}

#[test]
fn wishes_are_counted_with_the_contest_s_tolerances() {
    let missed = |edit: fn(&mut Floorplan)| {
        let missed = score(edit).missed;
        assert_eq!(missed.possible, 4);
        [missed.edges, missed.groups, missed.shapes]
    };
    assert_eq!(missed(|_| {}), [0; 3]);
    assert_eq!(missed(|it| it.blocks[4].corner[1] = 3.0_f64.next_up()), [0, 1, 0]);
    assert_eq!(missed(|it| it.blocks[2].corner[0] = 10.0), [0, 1, 0], "a corner is no contact");
    assert_eq!(missed(|it| it.blocks[3].corner[1] += 9e-7), [0; 3]);
    assert_eq!(missed(|it| it.blocks[3].corner[1] += 2e-6), [1, 0, 0]);
    assert_eq!(missed(|it| it.blocks[3].corner = [-1.0, 6.0]), [2, 0, 0]);
    assert_eq!(missed(|it| it.blocks[3].size[0] -= 4e-5), [0; 3]);
    assert_eq!(missed(|it| it.blocks[3].size[0] -= 6e-5), [0, 0, 1]);
}

#[test]
fn the_cost_clamps_its_gaps_and_is_ten_for_a_breach() {
    assert_eq!(score(|_| {}).cost, 1.0);
    // b3 rises by 1 towards its pin, and b4 is then off the top.
    let risen = score(|it| it.blocks[3].corner[1] = 4.0);
    assert_eq!([risen.hpwl_gap, risen.area_gap], [-2.0 / 18.0, 10.0 / 60.0]);
    assert!((risen.cost - (1.0 + 1.0 / 12.0) * 0.5_f64.exp()).abs() < 1e-12);
    let breaches = |edit: fn(&mut Floorplan)| {
        let Score { cost, hard: it, .. } = score(edit);
        (cost == 10.0, [it.overlaps, it.areas, it.shapes, it.places])
    };
    assert_eq!(breaches(|it| it.blocks[2].size[0] *= 0.991), (false, [0; 4]));
    assert_eq!(breaches(|it| it.blocks[2].corner[0] -= 2e-6), (true, [1, 0, 0, 0]));
    assert_eq!(breaches(|it| it.blocks[2].size[0] *= 0.989), (true, [0, 1, 0, 0]));
    assert_eq!(breaches(|it| it.blocks[1].size[0] -= 2e-4), (true, [0, 0, 1, 0]));
    assert_eq!(breaches(|it| it.blocks[0].corner[0] -= 2e-4), (true, [0, 0, 0, 1]));
}

#[test]
fn a_missed_wish_multiplies_area_and_wirelength() {
    let (circuit, _) = read(&Case::small());
    let mut floorplan = Case::small().floorplan();
    floorplan.blocks[3].corner[1] = 4.0;
    let instance = Instance::new(circuit, Conventions::default()).unwrap();
    let verdict = check(&instance, &floorplan, DEFAULT_TOLERANCE);
    assert!(verdict.is_legal());
    let factor = 0.5_f64.exp();
    for (objective, expected) in [
        (Objective::Area, 70.0 * factor),
        (Objective::PerimeterWirelength, (17.0 + 16.0 / 3.0) * factor),
        (Objective::AreaWirelength, (70.0 * factor).ln() + (16.0 * factor).ln()),
    ] {
        let problem = Problem::new(instance.clone(), objective, Weights::default()).unwrap();
        assert!((problem.cost(&verdict.metrics) - expected).abs() < 1e-12, "{objective}");
    }
}
