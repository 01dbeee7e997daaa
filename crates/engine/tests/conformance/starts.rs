//! How near to a given placement each representation starts.

use floorlab_engine::generate::perfect;
use floorlab_engine::random::Rng;
use floorlab_engine::representation::{
    Acg, Blocks, Bound, Bsg, CornerBlockList, GridPoint, Packing, Representation, SequencePair,
    SlicingTree, TwinBinarySequence,
};

fn packed(mut state: impl Representation, blocks: &Blocks) -> Packing {
    let mut packing = Packing::new(blocks.len());
    state.pack(blocks, &Bound::NONE, &mut packing);
    packing
}

/// Blocks of random sizes, packed after a random walk of `R`.
fn walked<R: Representation>(count: usize, seed: u64) -> (Blocks, Packing) {
    let mut rng = Rng::new(seed);
    let blocks =
        Blocks::new((0..count).map(|_| [(); 2].map(|()| 1 + rng.below(30) as i32)).collect());
    let mut state = R::from_rows(&[(0..count).collect()], &blocks);
    for _ in 0..20 * count {
        state.pack(&blocks, &Bound::NONE, &mut Packing::new(count));
        state.accept();
        state.perturb(&mut rng);
    }
    let packing = packed(state, &blocks);
    (blocks, packing)
}

fn holds<R: Representation>((blocks, given): &(Blocks, Packing)) -> bool {
    let near = packed(R::near_packing(&given.corners, blocks), blocks);
    near.chip[0] <= given.chip[0] && near.chip[1] <= given.chip[1]
}

#[test]
fn an_acg_holds_general_packings() {
    for (seed, count) in (0..).zip([4, 5, 8, 13, 30, 30, 60, 100, 200]) {
        assert!(holds::<Acg>(&walked::<SequencePair>(count, seed)), "{count} blocks");
    }
}

#[test]
fn slicing_trees_and_mosaics_hold_slicing_floorplans() {
    for (seed, count) in (0..).zip([2, 5, 13, 30, 60]) {
        let given = walked::<SlicingTree>(count, seed);
        assert!(holds::<SlicingTree>(&given), "{count} blocks");
        let area = |packing: &Packing| packing.chip[0] * packing.chip[1];
        let (blocks, corners) = (&given.0, &given.1.corners);
        let list = packed(CornerBlockList::near_packing(corners, blocks), blocks);
        let twins = packed(TwinBinarySequence::near_packing(corners, blocks), blocks);
        assert!(area(&list).max(area(&twins)) <= area(&given.1), "{count} blocks");
    }
}

/// The chip's area over that of a dissection with pinwheels, which has no deadspace.
fn growth<R: Representation>(count: usize) -> f64 {
    let (circuit, floorplan) = perfect(count, 1);
    let whole = |pair: [f64; 2]| pair.map(|length| length as i32);
    let corners: Vec<GridPoint> = floorplan.blocks.iter().map(|it| whole(it.corner)).collect();
    let blocks = Blocks::new(floorplan.blocks.iter().map(|it| whole(it.size)).collect());
    let [width, height] = packed(R::near_packing(&corners, &blocks), &blocks).chip.map(f64::from);
    width * height / circuit.block_area()
}

#[test]
fn a_dissection_stays_tight_where_it_can_be_expressed_and_compact_elsewhere() {
    assert_eq!(growth::<Acg>(1000), 1.0);
    assert!(growth::<CornerBlockList>(1000) < 1.3);
    assert!(growth::<SlicingTree>(1000) < 1.3);
    assert!(growth::<Bsg>(1000) < 2.0);
}
