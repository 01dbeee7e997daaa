//! The repair against exhaustive search, with all blocks equally firm.

use super::layout::{apart, distance};
use super::*;
use crate::circuit::{Block, Circuit, Conventions, Orientation, Placement, Rect, Shape};
use crate::random::Rng;

const SIDE: usize = 7;

/// The least total displacement below `bound`. With whole sizes, some optimum has whole corners.
fn least(given: &[Placement], taken: &mut Vec<Rect>, mut bound: f64) -> f64 {
    let Some((first, rest)) = given.split_first() else { return 0.0 };
    let [across, up] = first.size.map(|side| SIDE + 1 - side as usize);
    for corner in (0..across * up).map(|it| [(it / up) as f64, (it % up) as f64]) {
        let (own, moved) =
            (Placement { corner, ..*first }.bounds(), distance(corner, first.corner));
        if moved < bound && taken.iter().all(|&other| apart(own, other) >= 0.0) {
            taken.push(own);
            bound = bound.min(moved + least(rest, taken, bound - moved));
            taken.pop();
        }
    }
    bound
}

#[test]
fn small_heaps_are_parted_with_nearly_the_least_displacement() {
    let (mut rng, mut sums, mut exact, mut cases) = (Rng::new(1), [0.0; 2], 0, 0);
    while cases < 40 {
        let mut random = || {
            let size = [0; 2].map(|_| 2 + rng.below(3));
            let corner = size.map(|side| rng.below(SIDE + 1 - side) as f64);
            Placement { corner, size: size.map(|it| it as f64), orientation: Orientation::N }
        };
        let given = Floorplan { blocks: (0..4).map(|_| random()).collect() };
        let best = least(&given.blocks, &mut Vec::new(), 99.0);
        if best == 99.0 {
            continue;
        }
        let block = |it: &Placement| Block::new(format!("{it:?}"), Shape::Hard(it.size));
        let circuit = Circuit::new(given.blocks.iter().map(block).collect());
        let circuit = Circuit { outline: Some([SIDE as f64; 2]), ..circuit };
        let instance =
            Instance::new(circuit, Conventions { rotation: false, ..Default::default() }).unwrap();
        let model = Model::new(&instance, &given, None).unwrap();
        let effort = Effort { stop: &Stop::never(), tally: &Tally::default(), most_moves: 100_000 };
        let mut search = Search::new(&model, &effort);
        search.run(&[]);
        let found = Changes::new(&given, &search.floorplan().unwrap()).total_distance;
        assert!(found >= best, "{given:?}");
        (sums, exact, cases) =
            ([sums[0] + found, sums[1] + best], exact + u32::from(found == best), cases + 1);
    }
    assert!(exact >= 36 && sums[0] <= 1.04 * sums[1], "{exact} of {cases} are exact; {sums:?}");
}
