//! Floorplan trees against known optima and brute force.

use floorlab_engine::check::check;
use floorlab_engine::circuit::{Conventions, Instance, Orientation, Size};
use floorlab_engine::generate::TreeStandIn as StandIn;
use floorlab_engine::random::Rng;
use floorlab_engine::shapes::{FloorplanTree, Limits, TreeShapes};

/// The area of the shape at `place`, once its placement is found legal and of that size.
fn checked_area(tree: &FloorplanTree, shapes: &TreeShapes<'_>, place: usize) -> f64 {
    let instance = Instance::new(tree.circuit().clone(), Conventions::default()).unwrap();
    let verdict = check(&instance, &shapes.floorplan(place), 1e-12);
    assert_eq!(verdict.faults, []);
    let [width, height] = shapes.curve()[place];
    assert!((verdict.metrics.width - width).abs() + (verdict.metrics.height - height).abs() < 1e-9);
    verdict.metrics.area
}

fn least_area(text: &str, limits: &Limits) -> f64 {
    let tree = FloorplanTree::parse(text).unwrap();
    let shapes = tree.solve(limits).unwrap();
    checked_area(&tree, &shapes, shapes.least_area(|_| true).unwrap())
}

#[test]
fn modules_of_all_whole_shapes_give_the_known_optima() {
    let optima = |stand_in: StandIn| {
        [4u32, 6, 16, 12, 24].map(|area| {
            let widths = (1..=area).filter(|width| area % width == 0);
            let sizes: Vec<Size> = widths.map(|w| [w, area / w].map(f64::from)).collect();
            least_area(&stand_in.text(|| sizes.clone()), &Limits::default())
        })
    };
    assert_eq!(optima(StandIn::Fp1), [121.0, 176.0, 484.0, 352.0, 660.0]);
    assert_eq!(optima(StandIn::Fp2), [360.0, 441.0, 1008.0, 750.0, 1406.0]);
    assert_eq!(optima(StandIn::Fp3), [728.0, 988.0, 2464.0, 1734.0, 3328.0]);
    assert_eq!(optima(StandIn::Fp4), [2808.0, 3025.0, 5544.0, 4209.0, 7304.0]);
}

/// A random tree of `leaves` blocks with up to `most` sizes each, which it declares in `blocks`,
/// and its size under every choice of them. Only equal sizes are merged.
fn random_tree(
    leaves: usize,
    most: usize,
    rng: &mut Rng,
    blocks: &mut String,
) -> (String, Vec<[usize; 2]>) {
    if leaves == 1 {
        let name = format!("m{}", blocks.len());
        let sizes: Vec<_> = (0..=rng.below(most))
            .map(|_| (1 + rng.below(12), rng.below(3)))
            .map(|(width, extra)| [width, 14 - width + extra])
            .collect();
        let list: String = sizes.iter().map(|[w, h]| format!(" {w}x{h}")).collect();
        *blocks += &format!("block {name}{list}\n");
        return (name, sizes);
    }
    let kind = if leaves >= 5 && rng.below(5) > 0 { 2 + rng.below(2) } else { rng.below(2) };
    let mut counts = vec![1; if kind >= 2 { 5 } else { leaves.min(2 + rng.below(2)) }];
    let mut favoured = 0;
    for extra in 0..leaves - counts.len() {
        favoured = if extra % 4 == 0 { rng.below(counts.len()) } else { favoured };
        counts[favoured] += 1;
    }
    let (names, lists): (Vec<_>, Vec<_>) =
        counts.iter().map(|&count| random_tree(count, most, rng, blocks)).unzip();
    let mut choices = vec![vec![]];
    for list in &lists {
        let longer = |choice: &Vec<_>| {
            list.iter().map(|&s| [&choice[..], &[s]].concat()).collect::<Vec<_>>()
        };
        choices = choices.iter().flat_map(longer).collect();
    }
    let size = |parts: &Vec<[usize; 2]>| {
        if kind < 2 {
            return [0, 1].map(|axis| {
                let lengths = parts.iter().map(|part| part[axis]);
                if axis == kind { lengths.sum() } else { lengths.max().unwrap() }
            });
        }
        let [a, b, c, d, e] = [0, 1 + 2 * (kind - 2), 2, 3 - 2 * (kind - 2), 4].map(|at| parts[at]);
        [
            (a[0] + d[0]).max(b[0] + c[0] + d[0]).max(b[0] + e[0]),
            (a[1] + b[1]).max(a[1] + c[1] + e[1]).max(d[1] + e[1]),
        ]
    };
    let mut sizes: Vec<_> = choices.iter().map(size).collect();
    sizes.sort_unstable();
    sizes.dedup();
    let kind = ["beside", "stack", "wheel", "mirrored-wheel"][kind];
    (format!("{kind}({})", names.join(", ")), sizes)
}

#[test]
fn root_lists_equal_brute_force() {
    let mut rng = Rng::new(1);
    for case in 0..900 {
        let (leaves, most) = if case % 3 == 0 { (1 + rng.below(13), 3) } else { (5, 9) };
        let mut text = String::new();
        let (root, mut expected) = random_tree(leaves, most, &mut rng, &mut text);
        expected.sort_unstable();
        expected.dedup_by(|next, kept| next[1] >= kept[1]);
        text += &format!("tree {root}");
        let tree = FloorplanTree::parse(&text).unwrap();
        let shapes = tree.solve(&Limits::default()).unwrap();
        let curve: Vec<_> = shapes.curve().iter().map(|size| size.map(|l| l as usize)).collect();
        assert_eq!(curve, expected, "{text}");
        for place in 0..curve.len() {
            checked_area(&tree, &shapes, place);
        }
    }
}

#[test]
fn the_two_wheels_are_mirror_images() {
    let corners = |kind: &str| {
        let blocks = "block b 2x1\nblock l 1x2\nblock c 1x1\nblock r 1x2\nblock t 2x1";
        let tree = FloorplanTree::parse(&format!("{blocks}\ntree {kind}(b, l, c, r, t)")).unwrap();
        let floorplan = tree.solve(&Limits::default()).unwrap().floorplan(0);
        floorplan.blocks.iter().map(|block| block.corner.map(|c| c as u8)).collect::<Vec<_>>()
    };
    assert_eq!(corners("wheel"), [[0, 0], [0, 1], [1, 1], [2, 0], [1, 2]]);
    assert_eq!(corners("mirrored-wheel"), [[1, 0], [0, 0], [1, 1], [2, 1], [0, 2]]);
}

#[test]
fn each_limit_stores_less_and_costs_little_area() {
    let text = StandIn::Fp1.random_text(20, 1);
    let tree = FloorplanTree::parse(&text).unwrap();
    let stored = |limits: &Limits| tree.solve(limits).unwrap().usage().peak_unfreed;
    let exact = Limits::default();
    let k1 = with!(exact, rectangles = Some(20));
    let k2 = with!(k1, l_shapes = Some(150));
    let first_pass = with!(k2, first_pass = Some(200));
    assert!(stored(&exact) > stored(&k1) && stored(&k1) > stored(&k2));
    assert!(stored(&first_pass) < stored(&k1) && stored(&first_pass) != stored(&k2));
    assert_eq!(stored(&with!(k2, threshold = 1e-6)), stored(&k1));
    let optimum = least_area(&text, &exact);
    for limits in [k1, k2, first_pass] {
        assert!((1.0..1.1).contains(&(least_area(&text, &limits) / optimum)));
    }
}

#[test]
fn the_cap_is_the_peak_and_names_the_node() {
    let text = StandIn::Fp1.random_text(8, 1);
    let tree = FloorplanTree::parse(&text).unwrap();
    let peak = tree.solve(&Limits::default()).unwrap().usage().peak as u32;
    assert!(tree.solve(&with!(Limits::default(), cap = peak)).is_ok());
    let error = tree.solve(&with!(Limits::default(), cap = peak - 1)).unwrap_err();
    assert_eq!(&text[error.span], "wheel");
    let greedy = FloorplanTree::parse("block a soft 1 1 2 samples 99999999999999\ntree a").unwrap();
    assert!(greedy.solve(&Limits::default()).is_err());
}

#[test]
fn soft_blocks_are_sampled_and_turnable_ones_turn() {
    let text = "block a soft 4 0.25 4 samples 3\nblock b 4x3 turnable\ntree beside(a, b)";
    let tree = FloorplanTree::parse(text).unwrap();
    let shapes = tree.solve(&Limits::default()).unwrap();
    assert_eq!(shapes.curve(), [[4.0, 4.0], [6.0, 3.0]]);
    assert_eq!(shapes.floorplan(0).blocks[1].orientation, Orientation::E);
    assert_eq!(shapes.least_area(|[_, height]| height <= 3.0), Some(1));
    let finely = with!(Limits::default(), samples = 2000);
    assert!(
        (16.0..16.01)
            .contains(&least_area("block a soft 4 0.3 4\nblock b 4x3\ntree beside(a,b)", &finely))
    );
}
