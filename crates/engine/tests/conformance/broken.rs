//! An LCG with one defect at a time shows that each rule can fail.

use std::hint::black_box;
use std::sync::atomic::{AtomicU64, Ordering};

use floorlab_engine::graph::ConstraintGraph;
use floorlab_engine::random::Rng;
use floorlab_engine::representation::conformance::{Drift, Rule};
use floorlab_engine::representation::{
    Blocks, Bound, GridPoint, Lcg, Packed, Packing, Representation,
};

use super::suite;

const PANICS: u8 = 0;
const OVERLAPS: u8 = 1;
const SKIPS_THE_CHIP: u8 = 2;
const INVENTS_A_FOOTPRINT: u8 = 3;
const STOPS_TOO_SOON: u8 = 4;
const KEEPS_EXCHANGES: u8 = 5;
const HAS_ITS_OWN_DICE: u8 = 6;
const IGNORES_EXCHANGES: u8 = 7;
const DENIES_ITS_MOVES: u8 = 8;
const HAS_NO_EDGES: u8 = 9;
const SWAPS_THE_GRAPHS: u8 = 10;
const IGNORES_THE_PACKING: u8 = 11;
const COUNTS_NONSENSE: u8 = 12;
const NEVER_MOVES: u8 = 13;
const ONLY_STACKS: u8 = 14;
const STARTS_IN_A_TRAP: u8 = 15;
const ALLOCATES: u8 = 16;
const FORGETS_AFTER_TWO_MOVES: u8 = 17;
const DRIFTS: u8 = 18;

struct Broken<const DEFECT: u8> {
    lcg: Lcg,
    is_moved: bool,
    accepted_moves: usize,
    is_trapped: bool,
}

impl<const DEFECT: u8> Broken<DEFECT> {
    fn new(lcg: Lcg) -> Self {
        Self { lcg, is_moved: false, accepted_moves: 0, is_trapped: false }
    }

    /// The chip's width if the blocks were unit squares.
    fn columns(&mut self) -> i32 {
        let count = self.lcg.code().len() / 2;
        let mut packing = Packing::new(count);
        self.lcg.pack(&Blocks::new(vec![[1, 1]; count]), &Bound::NONE, &mut packing);
        packing.chip[0]
    }

    fn faces(&mut self) -> f64 {
        let mut faces = 0.0;
        self.lcg.counters(&mut |name, value| faces += if name == "faces" { value } else { 0.0 });
        faces
    }
}

impl<const DEFECT: u8> Representation for Broken<DEFECT> {
    const NAME: &'static str = "broken";
    const DESCRIPTION: &'static str = "an LCG with a defect";
    const STARTS_FROM_PACKING: bool = true;
    const CHOOSES_FOOTPRINTS: bool = DEFECT == INVENTS_A_FOOTPRINT;

    fn from_rows(rows: &[Vec<usize>], blocks: &Blocks) -> Self {
        let is_trapped = DEFECT == STARTS_IN_A_TRAP && rows.len() > 1;
        let stack: Vec<_> = (0..blocks.len()).map(|block| vec![block]).collect();
        let lcg = Lcg::from_rows(if is_trapped { &stack } else { rows }, blocks);
        Self { is_trapped, ..Self::new(lcg) }
    }

    fn from_packing(corners: &[GridPoint], blocks: &Blocks) -> Option<Self> {
        let stack: Vec<_> = (0..blocks.len()).map(|block| vec![block]).collect();
        match DEFECT {
            IGNORES_THE_PACKING => Some(Self::from_rows(&stack, blocks)),
            _ => Lcg::from_packing(corners, blocks).map(Self::new),
        }
    }

    fn perturb(&mut self, rng: &mut Rng) -> bool {
        static DICE: AtomicU64 = AtomicU64::new(0);
        self.is_moved = true;
        match DEFECT {
            PANICS => panic!("no move"),
            HAS_ITS_OWN_DICE => {
                self.lcg.perturb(&mut Rng::new(DICE.fetch_add(1, Ordering::Relaxed)))
            }
            DENIES_ITS_MOVES => !self.lcg.perturb(rng),
            NEVER_MOVES => false,
            ONLY_STACKS => {
                let before = self.faces();
                self.lcg.perturb(rng);
                if self.faces() < before {
                    self.lcg.undo();
                }
                true
            }
            DRIFTS => loop {
                let before = self.columns();
                self.lcg.perturb(rng);
                if self.columns() >= before || rng.below(100) == 0 {
                    break true;
                }
                self.lcg.undo();
            },
            _ => !self.is_trapped && self.lcg.perturb(rng),
        }
    }

    fn exchange(&mut self, a: usize, b: usize) {
        if DEFECT != IGNORES_EXCHANGES {
            self.lcg.exchange(a, b);
        }
        if DEFECT == KEEPS_EXCHANGES {
            self.lcg.accept();
        }
    }

    fn undo(&mut self) {
        if DEFECT != FORGETS_AFTER_TWO_MOVES || self.accepted_moves < 2 {
            self.lcg.undo();
        }
        self.is_moved = false;
    }

    fn accept(&mut self) {
        self.lcg.accept();
        self.accepted_moves += usize::from(std::mem::take(&mut self.is_moved));
    }

    fn pack(&mut self, blocks: &Blocks, bound: &Bound, packing: &mut Packing) -> Packed {
        let chip = packing.chip;
        self.lcg.pack(blocks, &Bound::NONE, packing);
        match DEFECT {
            OVERLAPS if blocks.len() > 2 => packing.corners[2] = packing.corners[0],
            SKIPS_THE_CHIP => packing.chip = chip,
            INVENTS_A_FOOTPRINT => packing.footprints.fill(2),
            STOPS_TOO_SOON if bound.is_exceeded(packing.chip.map(|side| side + 1)) => {
                return Packed::OverBound;
            }
            ALLOCATES => drop(black_box(packing.clone())),
            _ => {}
        }
        Packed::Done
    }

    fn constraint_graph(&mut self, graph: &mut ConstraintGraph) -> bool {
        self.lcg.constraint_graph(graph);
        match DEFECT {
            HAS_NO_EDGES => {
                graph.clear(graph.block_count());
                graph.finish();
            }
            SWAPS_THE_GRAPHS => graph.axes.reverse(),
            _ => {}
        }
        true
    }

    fn counters(&mut self, report: &mut dyn FnMut(&'static str, f64)) {
        report("nonsense", if DEFECT == COUNTS_NONSENSE { f64::NAN } else { 0.0 });
    }

    fn code(&self) -> Vec<u32> {
        self.lcg.code()
    }
}

fn broken_rule<const DEFECT: u8>() -> Option<Rule> {
    suite().steps(20).long_run(200).check::<Broken<DEFECT>>().err().map(|failure| failure.rule())
}

#[test]
fn each_defect_breaks_its_rule() {
    assert_eq!(broken_rule::<{ u8::MAX }>(), None);
    assert_eq!(broken_rule::<PANICS>(), Some(Rule::NoPanic));
    assert_eq!(broken_rule::<OVERLAPS>(), Some(Rule::Legal));
    assert_eq!(broken_rule::<SKIPS_THE_CHIP>(), Some(Rule::Legal));
    assert_eq!(broken_rule::<INVENTS_A_FOOTPRINT>(), Some(Rule::Footprints));
    assert_eq!(broken_rule::<STOPS_TOO_SOON>(), Some(Rule::Bound));
    assert_eq!(broken_rule::<KEEPS_EXCHANGES>(), Some(Rule::Undo));
    assert_eq!(broken_rule::<HAS_ITS_OWN_DICE>(), Some(Rule::Repeatable));
    assert_eq!(broken_rule::<IGNORES_EXCHANGES>(), Some(Rule::Exchange));
    assert_eq!(broken_rule::<DENIES_ITS_MOVES>(), Some(Rule::Perturb));
    assert_eq!(broken_rule::<HAS_NO_EDGES>(), Some(Rule::Graph));
    assert_eq!(broken_rule::<SWAPS_THE_GRAPHS>(), Some(Rule::Graph));
    assert_eq!(broken_rule::<IGNORES_THE_PACKING>(), Some(Rule::FromPacking));
    assert_eq!(broken_rule::<COUNTS_NONSENSE>(), Some(Rule::Counters));
    assert_eq!(broken_rule::<NEVER_MOVES>(), Some(Rule::Connected));
    assert_eq!(broken_rule::<ONLY_STACKS>(), Some(Rule::Connected));
    assert_eq!(broken_rule::<STARTS_IN_A_TRAP>(), Some(Rule::Optimum));
    assert_eq!(broken_rule::<ALLOCATES>(), Some(Rule::Allocation));
}

#[test]
fn a_failure_shows_its_seed_and_the_shortest_run() {
    let failure = suite().check::<Broken<FORGETS_AFTER_TWO_MOVES>>().unwrap_err();
    let report = failure.to_string();
    let lines: Vec<_> = report.lines().collect();
    assert_eq!((failure.rule(), lines.len()), (Rule::Undo, 6), "{report}");
    assert!(lines[0].starts_with("`broken` breaks the rule Undo: "), "{report}");
    assert!(lines[1].starts_with("seed 0, blocks [["), "{report}");
    assert!(lines[3].starts_with("move 1: perturb(Rng::new("), "{report}");
    assert!(lines[4].ends_with("pack, accept") && lines[5].ends_with("pack, undo"), "{report}");
}

#[test]
fn moves_that_favour_wide_chips_fail_on_the_long_run_and_the_report_names_the_drift() {
    let failure = suite().steps(20).check::<Broken<DRIFTS>>().unwrap_err();
    assert_eq!(failure.rule(), Rule::Budget, "{failure}");
    let drift = Drift::of::<Broken<DRIFTS>>();
    assert!(drift.aspect > 2.0 && failure.to_string().contains(&drift.to_string()), "{failure}");
}
