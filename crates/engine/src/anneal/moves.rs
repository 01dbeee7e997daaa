//! The moves of the annealer.
//!
//! One kind is the representation's own. The others work alike for all representations: two blocks
//! change places, or one block is turned, mirrored or reshaped.

use super::forms::{Form, Forms};
use super::parameters::SIMILAR_EXCHANGES;
use super::shares::Shares;
use super::similar::Similar;
use super::state::State;
use crate::circuit::{Orientation, Shape, X, Y};
use crate::random::Rng;
use crate::search::Job;

/// An exchange gives up after this many pairs whose wires rule it out.
const LOOKS: usize = 16;
/// There are two kinds of exchange by similarity, which draw a block's partner from so many of the
/// blocks most like it.
const CLOSELY_SIMILAR: usize = 6;
const LOOSELY_SIMILAR: usize = 40;
/// With no more blocks than this, the wide kind is no different from a partner at random.
const FEW_BLOCKS: usize = 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Move {
    /// One of the representation's own.
    Perturb,
    /// Two blocks change places; the second is among so many most like the first.
    ExchangeSimilar(usize),
    ExchangeAny,
    /// A block that misses a constraint changes places with one near where it should be.
    Mend,
    Turn,
    Mirror,
    /// Another implementation, or another width for a soft block.
    Reshape,
}

/// The blocks that each move applies to, and how partners are found.
pub(super) struct Moves {
    similar: Option<Similar>,
    turnable: Vec<usize>,
    mirrorable: Vec<usize>,
    reshapable: Vec<usize>,
    /// Whether an exchanged block takes the form most like its partner's.
    matching: bool,
    is_constrained: bool,
}

impl Moves {
    pub(super) fn new(job: &Job<'_>, state: &State<'_>, rng: &mut Rng) -> Self {
        let Forms { circuit, .. } = state.geometry.forms;
        let forms = state.geometry.forms.all();
        let by_similarity = job.settings.is_on(&SIMILAR_EXCHANGES);
        let may_mirror = job.problem.instance().conventions().rotation;
        let placer = state.placer.as_deref();
        let owns_shapes = placer.is_some() || !state.geometry.topology.chooses_footprints();
        let is_fixed = |block: usize| placer.is_some_and(|placer| placer.extents.is_fixed[block]);
        let select = |keep: &dyn Fn(usize) -> bool| {
            (0..circuit.len()).filter(|&block| keep(block) && !is_fixed(block)).collect()
        };
        let is_chiral = |block: usize| {
            state.wires.as_ref().is_some_and(|wires| wires.netlist.has_offsets(block))
                || matches!(circuit[block].shape, Shape::Rectilinear(_))
                || placer.is_some_and(|placer| placer.extents.is_lopsided(block))
        };
        let turning_matters = |block: usize| match &circuit[block].shape {
            Shape::Hard(size) => size[X] != size[Y],
            Shape::Soft { aspect, .. } => (aspect.min * aspect.max - 1.0).abs() > 0.02,
            _ => true,
        };
        let similar =
            (by_similarity && circuit.len() > 4).then(|| Similar::new(circuit, forms, rng));
        Self {
            similar,
            turnable: select(&|block| {
                owns_shapes
                    && circuit[block].turnable
                    && (turning_matters(block) || is_chiral(block))
            }),
            mirrorable: select(&|block| may_mirror && is_chiral(block)),
            reshapable: select(&|block| {
                owns_shapes
                    && match &circuit[block].shape {
                        Shape::Soft { aspect, .. } => {
                            aspect.min < aspect.max && state.sizer.is_none()
                        }
                        Shape::Implementations(sizes) => sizes.len() > 1,
                        _ => false,
                    }
            }),
            matching: by_similarity && owns_shapes,
            is_constrained: placer.is_some(),
        }
    }

    /// The kinds that apply, at their starting shares; none if nothing can move.
    pub(super) fn shares(&self, blocks: usize) -> Option<Shares<Move>> {
        let part = |list: &[usize]| (list.len() as f64 / blocks as f64).sqrt();
        let when = |applies: bool| f64::from(u8::from(applies));
        let kinds = [
            (Move::Perturb, 7.0 * when(blocks > 1)),
            (Move::ExchangeSimilar(CLOSELY_SIMILAR), when(self.similar.is_some())),
            (
                Move::ExchangeSimilar(LOOSELY_SIMILAR),
                when(self.similar.is_some() && blocks > FEW_BLOCKS),
            ),
            (Move::ExchangeAny, 0.5 * when(blocks > 1)),
            (Move::Mend, 0.5 * when(self.is_constrained && blocks > 1)),
            (Move::Turn, 0.5 * part(&self.turnable)),
            (Move::Mirror, 0.5 * part(&self.mirrorable)),
            (Move::Reshape, 2.0 * part(&self.reshapable)),
        ];
        let mut kinds = kinds.into_iter().filter(|&(_, weight)| weight > 0.0).peekable();
        kinds.peek().is_some().then(|| Shares::new(kinds))
    }

    /// Makes a move of this kind, unless it finds none whose energy could rise by less than
    /// `allowance`.
    #[inline]
    pub(super) fn make(
        &self,
        kind: Move,
        state: &mut State<'_>,
        allowance: f64,
        rng: &mut Rng,
    ) -> bool {
        let mut pick = |list: &[usize]| list[rng.below(list.len())];
        let forms = &mut state.geometry.forms;
        match kind {
            Move::Perturb => return state.geometry.topology.perturb(rng),
            Move::ExchangeSimilar(_) | Move::ExchangeAny => {
                return self.exchange(kind, state, allowance, rng);
            }
            Move::Mend => return mend(state, rng),
            Move::Turn => {
                let block = pick(&self.turnable);
                let turns = [Orientation::E, Orientation::W, Orientation::FE, Orientation::FW];
                forms.set(block, forms.all()[block].then(turns[rng.below(4)]));
            }
            Move::Mirror => {
                let block = pick(&self.mirrorable);
                let mirrors = [Orientation::FN, Orientation::FS, Orientation::S];
                forms.set(block, forms.all()[block].then(mirrors[rng.below(3)]));
            }
            Move::Reshape => {
                let block = pick(&self.reshapable);
                forms.set(block, reshaped(forms, block, rng));
            }
        }
        true
    }

    /// Looks at several pairs, since ruling one out by its own wires costs far less than packing.
    #[inline]
    fn exchange(&self, kind: Move, state: &mut State<'_>, allowance: f64, rng: &mut Rng) -> bool {
        let blocks = state.geometry.forms.all().len();
        for _ in 0..LOOKS {
            let a = rng.below(blocks);
            let b = match (kind, &self.similar) {
                (Move::ExchangeSimilar(among), Some(similar)) => similar.draw(a, among, rng),
                _ => rng.below_except(blocks, a),
            };
            if state.exchange_estimate(a, b) > allowance {
                continue;
            }
            // Among few blocks, some exchanges must keep their forms to reach every floorplan.
            if self.matching && (kind != Move::ExchangeAny || blocks > FEW_BLOCKS || rng.coin()) {
                match_forms(&mut state.geometry.forms, a, b);
            }
            state.geometry.topology.exchange(a, b);
            return true;
        }
        false
    }
}

#[inline(never)]
fn mend(state: &mut State<'_>, rng: &mut Rng) -> bool {
    let Some([a, b]) = state.placer.as_ref().and_then(|placer| placer.penalty.draw_mending(rng))
    else {
        return false;
    };
    match_forms(&mut state.geometry.forms, a, b);
    state.geometry.topology.exchange(a, b);
    true
}

/// Gives each of two blocks the form most like the other's.
#[inline]
fn match_forms(forms: &mut Forms<'_>, a: usize, b: usize) {
    let rooms = [b, a].map(|partner| forms.all()[partner].size);
    for (block, room) in [a, b].into_iter().zip(rooms) {
        forms.set(block, forms.nearest(block, room));
    }
}

fn reshaped(forms: &Forms<'_>, block: usize, rng: &mut Rng) -> Form {
    let form = forms.all()[block];
    if let Shape::Implementations(sizes) = &forms.circuit[block].shape {
        return Form { size: form.orientation.footprint(sizes[rng.below(sizes.len())]), ..form };
    }
    // Steps of every scale, since the right one shrinks as the floorplan tightens.
    let step = 1.0 + rng.unit() / f64::from(1 << rng.below(5));
    forms.with_width(block, if rng.coin() { form.size[X] * step } else { form.size[X] / step })
}
