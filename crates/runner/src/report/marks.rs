//! What a drawing shows of the constraints: a mark for each, in the floorplan's units.
//!
//! Blocks that belong together share a tag: `G1` for a group, `S1` for one shape, and `R1` for a
//! region, which has that tag too.

use floorlab_engine::check::Fault;
use floorlab_engine::circuit::{AXES, Circuit, Constraint, Edge, Floorplan, Rect};

/// How a mark looks, and what the legend calls it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Look {
    pub(super) name: &'static str,
    /// Attributes of an SVG polygon.
    pub(super) style: &'static str,
    pub(super) is_under_blocks: bool,
}

const fn look(name: &'static str, style: &'static str, is_under_blocks: bool) -> Look {
    Look { name, style, is_under_blocks }
}

const HALO: Look = look("halo", r##"fill="#dfe5ea" fill-opacity=".75""##, true);
const KEEP_OUT: Look = look("keep-out", r##"fill="url(#keep-out)" stroke="#e0a100""##, true);
const PRE_PLACED: Look =
    look("pre-placed", r##"fill="url(#pre-placed)" stroke="#111" stroke-width="2""##, false);
const REGION: Look = look(
    "region (R)",
    r##"fill="none" stroke="#b03be0" stroke-width="1.8" stroke-dasharray="5 3""##,
    false,
);
const GROUP: Look = look(
    "group (G)",
    r##"fill="#ff9838" fill-opacity=".4" stroke="#d95f00" stroke-width="1.5""##,
    false,
);
const SAME_SHAPE: Look = look(
    "same shape (S)",
    r##"fill="none" stroke="#1548e8" stroke-width="2" stroke-dasharray="2 2""##,
    false,
);
const EDGE: Look = look(
    "edge",
    r##"fill="none" stroke="#00a152" stroke-width="5" stroke-linejoin="round""##,
    false,
);
const FAULT: Look =
    look("fault", r##"fill="#f00" fill-opacity=".4" stroke="#e00000" stroke-width="2.5""##, false);
/// From the bottom layer up.
pub(super) const LOOKS: [Look; 8] =
    [HALO, KEEP_OUT, PRE_PLACED, GROUP, SAME_SHAPE, REGION, EDGE, FAULT];

pub(super) enum Figure {
    /// A block in its true shape.
    Block(usize),
    Rect(Rect),
}

pub(super) struct Mark {
    pub(super) look: Look,
    pub(super) figure: Figure,
    pub(super) title: String,
}

pub(super) struct Marks {
    pub(super) marks: Vec<Mark>,
    /// For each block, its tags.
    pub(super) tags: Vec<Vec<String>>,
    /// The different regions. The first is `R1`.
    pub(super) regions: Vec<Rect>,
}

impl Marks {
    /// Wishes are marked like constraints. `chip` is the rectangle whose edges count.
    pub(super) fn new(
        circuit: &Circuit,
        floorplan: &Floorplan,
        chip: Rect,
        faults: &[Fault],
    ) -> Self {
        let tags = vec![Vec::new(); floorplan.blocks.len()];
        let (mut all, mut sets) = (Self { marks: Vec::new(), tags, regions: Vec::new() }, [0; 2]);
        for constraint in circuit.constraints.iter().chain(&circuit.wishes) {
            let (look, figures, tag) = match *constraint {
                Constraint::PrePlaced { block, .. } => {
                    (PRE_PLACED, vec![Figure::Block(block)], None)
                }
                Constraint::KeepOut(area) => (KEEP_OUT, vec![Figure::Rect(area)], None),
                Constraint::Region { region, .. } => {
                    let known = all.regions.iter().position(|&it| it == region);
                    let tag = format!("R{}", 1 + known.unwrap_or(all.regions.len()));
                    all.regions.extend(known.is_none().then_some(region));
                    (
                        REGION,
                        Vec::from_iter(known.is_none().then_some(Figure::Rect(region))),
                        Some(tag),
                    )
                }
                Constraint::Edge { block, edge } => {
                    (EDGE, sides(floorplan.blocks[block].bounds(), edge, chip), None)
                }
                Constraint::Halo { block, halo } => {
                    let (placed, shape) = (floorplan.blocks[block], &circuit.blocks[block].shape);
                    let grown =
                        |piece| Figure::Rect(halo.oriented(placed.orientation).around(piece));
                    (HALO, placed.rectangles(shape).into_iter().map(grown).collect(), None)
                }
                Constraint::Group(ref blocks) | Constraint::SameShape(ref blocks) => {
                    let kind = usize::from(matches!(constraint, Constraint::SameShape(_)));
                    sets[kind] += 1;
                    let figures = blocks.iter().copied().map(Figure::Block).collect();
                    (
                        [GROUP, SAME_SHAPE][kind],
                        figures,
                        Some(format!("{}{}", ["G", "S"][kind], sets[kind])),
                    )
                }
                _ => continue,
            };
            constraint.blocks().iter().for_each(|&block| all.tags[block].extend(tag.clone()));
            let title = constraint.describe(circuit).replace('`', "");
            // A title for each member of a large set would make the file quadratic.
            let title = tag.filter(|_| constraint.blocks().len() > 10).unwrap_or(title);
            all.marks.extend(figures.into_iter().map(|figure| Mark {
                look,
                figure,
                title: title.clone(),
            }));
        }
        for fault in faults {
            let mark = |block| Mark {
                look: FAULT,
                figure: Figure::Block(block),
                title: fault.to_string(),
            };
            all.marks.extend(blocks_at_fault(circuit, floorplan, fault).into_iter().map(mark));
        }
        all
    }
}

/// The sides of `block` that must lie on the chip's edge; for any edge, the one that is nearest.
fn sides(block: Rect, edge: Edge, chip: Rect) -> Vec<Figure> {
    let at = |rect: Rect, (axis, end): (usize, usize)| [rect.low, rect.high][end][axis];
    let gap = |&side: &(usize, usize)| (at(block, side) - at(chip, side)).abs();
    let all = AXES.into_iter().flat_map(|axis| [(axis, 0), (axis, 1)]);
    let nearest =
        all.clone().min_by(|a, b| gap(a).total_cmp(&gap(b))).filter(|_| edge == Edge::Any);
    let line = |side: (usize, usize)| {
        let mut line = block;
        (line.low[side.0], line.high[side.0]) = (at(block, side), at(block, side));
        Figure::Rect(line)
    };
    all.filter(|&(axis, end)| edge.ends()[axis] == Some(end)).chain(nearest).map(line).collect()
}

fn blocks_at_fault(circuit: &Circuit, floorplan: &Floorplan, fault: &Fault) -> Vec<usize> {
    let is_it = |&block: &usize| match fault {
        Fault::Constraint(breach) => breach.block == block,
        Fault::Overlap(first, second) => [first, second].contains(&&circuit.blocks[block].name),
        Fault::Shape(name, ..) | Fault::Turned(name, _) | Fault::BelowOrigin(name) => {
            *name == circuit.blocks[block].name
        }
        Fault::Outline { outline, .. } => AXES.iter().any(|&axis| {
            floorplan.blocks[block].bounds().high[axis] > outline[axis] * (1.0 + 1e-6)
        }),
        _ => false,
    };
    (0..floorplan.blocks.len()).filter(is_it).collect()
}
