use floorlab_engine::check::{DEFAULT_TOLERANCE, Fault, Verdict, check};
use floorlab_engine::circuit::*;
use floorlab_engine::cost::{Objective, Problem, ProblemError, Weights};

use super::{hard, problem};

/// A 4 x 2 and a 2 x 2 block, a net between them, and a net of weight 2 to one of two pads.
fn wired() -> Circuit {
    let net = Net::new;
    let pad = |name: &str, at| Pad::new(name, Some(at));
    with!(
        hard(&[[4.0, 2.0], [2.0, 2.0]]),
        pads = vec![pad("p", [20.0, 5.0]), pad("q", [10.0, 5.0])],
        nets = vec![
            net(1.0, vec![Pin::Block { block: 0, offset: [0.5, -0.5] }, Pin::centre(1)]),
            net(2.0, vec![Pin::centre(1), Pin::Pad(0)]),
        ]
    )
}

fn stacked() -> Floorplan {
    let place = |corner, size| Placement { corner, size, orientation: Orientation::N };
    Floorplan { blocks: vec![place([0.0, 0.0], [4.0, 2.0]), place([0.0, 2.0], [2.0, 2.0])] }
}

fn verdict(conventions: Conventions, edit: impl Fn(&mut Vec<Placement>)) -> Verdict {
    let mut floorplan = stacked();
    edit(&mut floorplan.blocks);
    check(&Instance::new(wired(), conventions).unwrap(), &floorplan, DEFAULT_TOLERANCE)
}

#[test]
fn metrics_follow_their_definitions() {
    let verdict = verdict(Conventions::default(), |_| {});
    assert!(verdict.is_legal());
    let metrics = verdict.metrics;
    assert_eq!((metrics.area, metrics.deadspace_pct), (16.0, 25.0));
    assert!((metrics.whitespace_pct - 100.0 / 3.0).abs() < 1e-12);
    let cost = |objective| problem(wired(), Conventions::default(), objective).cost(&metrics);
    assert_eq!(cost(Objective::PerimeterWirelength), 8.0 + 48.0 / 2.0);
    assert!((cost(Objective::AreaWirelength) - (16.0f64 * 48.0).ln()).abs() < 1e-12);
}

#[test]
fn each_convention_moves_the_pins_it_should() {
    let hpwl = |conventions| verdict(conventions, |_| {}).metrics.hpwl.unwrap();
    let plain = Conventions::default();
    assert_eq!(hpwl(plain), 6.0 + 2.0 * 21.0);
    assert_eq!(hpwl(with!(plain, pins = PinRule::Centres)), 3.0 + 2.0 * 21.0);
    assert_eq!(hpwl(with!(plain, pads = PadRule::Ignored)), 6.0);
    // The pads have no extent in y, so the pad goes to the middle of the right side.
    let scaled = with!(plain, pads = PadRule::Scaled);
    assert_eq!(hpwl(scaled), 6.0 + 2.0 * 4.0);
    assert_eq!(hpwl(with!(scaled, outline = OutlineRule::Fixed([8.0, 6.0]))), 6.0 + 2.0 * 7.0);
}

#[test]
fn the_box_starts_at_the_origin_only_without_an_outline() {
    let shift =
        |blocks: &mut Vec<Placement>| blocks.iter_mut().for_each(|block| block.corner[X] += 1.0);
    assert_eq!(verdict(Conventions::default(), shift).metrics.width, 5.0);
    let outline = with!(Conventions::default(), outline = OutlineRule::Fixed([8.0, 8.0]));
    assert_eq!(verdict(outline, shift).metrics.width, 4.0);
}

#[test]
fn every_kind_of_fault_is_found() {
    let plain = Conventions::default();
    let fault = |conventions, edit: fn(&mut Vec<Placement>)| {
        verdict(conventions, edit).faults.into_iter().next()
    };
    assert_eq!(fault(plain, |b| b[1].corner[Y] -= 1e-7), None);
    assert!(matches!(fault(plain, |b| b[1].corner[Y] -= 1e-4), Some(Fault::Overlap(..))));
    assert!(matches!(fault(plain, |b| b[1].corner[X] = -0.1), Some(Fault::BelowOrigin(_))));
    assert!(matches!(fault(plain, |b| b[1].corner[X] = f64::NAN), Some(Fault::NotFinite(_))));
    assert!(matches!(fault(plain, |b| b[0].orientation = Orientation::E), Some(Fault::Shape(..))));
    assert!(matches!(fault(plain, |b| b.truncate(1)), Some(Fault::Count { .. })));
    let still = with!(plain, rotation = false);
    assert!(matches!(
        fault(still, |b| b[1].orientation = Orientation::FN),
        Some(Fault::Turned(..))
    ));
    let tight = with!(plain, outline = OutlineRule::Fixed([6.0, 3.0]));
    assert!(matches!(fault(tight, |_| {}), Some(Fault::Outline { .. })));
    let square = with!(plain, max_aspect = Some(2.0));
    assert!(matches!(fault(square, |b| b[1].corner = [4.0, 0.0]), Some(Fault::Aspect { .. })));
    let soft = with!(plain, soft = Some(AspectRange { min: 0.5, max: 2.0 }));
    assert_eq!(fault(soft, |b| b[1].size = [2.5, 1.6]), None);
    assert!(matches!(fault(soft, |b| b[1].size = [4.0, 1.0]), Some(Fault::Shape(..))));
    assert!(matches!(fault(soft, |b| b[1].size = [2.0, 1.9]), Some(Fault::Shape(..))));
}

/// The faults of hard blocks of these sizes, placed at these corners with the sizes `written`.
fn faults_of(
    sizes: &[Size],
    corners: &[Point],
    written: &[Size],
    outline: OutlineRule,
) -> Vec<Fault> {
    let place = |(&corner, &size)| Placement { corner, size, orientation: Orientation::N };
    let floorplan = Floorplan { blocks: corners.iter().zip(written).map(place).collect() };
    let instance = Instance::new(hard(sizes), with!(Conventions::default(), outline = outline));
    check(&instance.unwrap(), &floorplan, DEFAULT_TOLERANCE).faults
}

#[test]
fn an_overlap_is_never_legal_however_far_away_it_is() {
    for side in [1e-9, 1.0, 1e9] {
        let sizes = [[side; 2]; 2];
        for (exponent, axis) in (0..=290).flat_map(|exponent| AXES.map(|axis| (exponent, axis))) {
            let faults = |apart: f64| {
                let mut corners = [[0.0; 2]; 2];
                corners[0][axis] = side * 10f64.powi(exponent);
                corners[1][axis] = corners[0][axis] + side * apart;
                faults_of(&sizes, &corners, &sizes, OutlineRule::Free)
            };
            assert!(!faults(0.0).is_empty() && !faults(0.9999).is_empty(), "{side} {exponent}");
            assert!(exponent > 9 || faults(1.0).is_empty(), "{side} {exponent}");
        }
    }
    let stacked = faults_of(&[[1.0; 2]; 4], &[[1e17, 0.0]; 4], &[[1.0; 2]; 4], OutlineRule::Free);
    assert!(stacked[0].to_string().contains("lies at (1e17, 0), so far from the origin"));
}

#[test]
fn a_small_block_or_a_short_side_cannot_hide_in_the_tolerance() {
    let sizes = [[1e7, 1e7], [1.0, 1.0]];
    let first = |corner, outline| faults_of(&sizes, &[[0.0; 2], corner], &sizes, outline).pop();
    assert_eq!(first([1e7, 0.0], OutlineRule::Free), None);
    assert!(matches!(first([-1.0, 0.0], OutlineRule::Free), Some(Fault::BelowOrigin(_))));
    let outline = OutlineRule::Fixed([1e7, 1e7]);
    assert!(matches!(first([1e7, 0.0], outline), Some(Fault::Outline { .. })));
    let flattened = faults_of(&[[1e7, 1.0]], &[[0.0; 2]], &[[1e7, 0.001]], OutlineRule::Free);
    assert!(matches!(flattened[..], [Fault::Shape(..)]));
}

#[test]
fn messages_round_their_lengths() {
    let (sizes, outline) = ([[0.1 + 0.2, 1.0]], OutlineRule::Fixed([2f64.sqrt(), 1.0 / 3.0]));
    let fault = faults_of(&sizes, &[[0.0; 2]], &sizes, outline)[0].to_string();
    assert_eq!(fault, "the blocks reach 0.3 x 1, outside the outline of 1.4142136 x 0.33333333");
    let instance =
        Instance::new(hard(&[[3.0, 0.1]; 3]), with!(Conventions::default(), outline = outline));
    let refusal = Problem::new(instance.unwrap(), Objective::Area, Weights::default()).unwrap_err();
    assert_eq!(
        refusal.to_string(),
        "the blocks' area of 0.9 exceeds the outline's 1.4142136 x 0.33333333"
    );
}

#[test]
fn meaningless_problems_are_refused() {
    let refusal = |circuit, objective| {
        Problem::new(
            Instance::new(circuit, Conventions::default()).unwrap(),
            objective,
            Weights::default(),
        )
        .err()
    };
    let objective = Objective::AreaWirelength;
    assert_eq!(refusal(hard(&[[1.0, 1.0]]), objective), Some(ProblemError::NoNets(objective)));
    assert_eq!(refusal(wired(), Objective::Wirelength), Some(ProblemError::NoOutline));
    let mut unplaced = wired();
    unplaced.pads[0].position = None;
    assert_eq!(refusal(unplaced.clone(), objective), Some(ProblemError::UnplacedPad("p".into())));
    assert_eq!(refusal(unplaced, Objective::Area), None);
    assert!(Instance::new(hard(&[[0.0, 1.0]]), Conventions::default()).is_err());
}

#[test]
fn the_hash_sees_a_moved_pad_and_not_a_net_name() {
    let (mut moved, mut named) = (wired(), wired());
    moved.pads[1].position = Some([10.0, 6.0]);
    named.nets[0].name = Some("clock".into());
    assert_ne!(moved.hash(), wired().hash());
    assert_eq!(named.hash(), wired().hash());
}
