//! The rectangle at the origin that the blocks are placed in. With an outline it is that, or the
//! useful part of it. Without one it is as small as the blocks can be expected to fit.

use crate::circuit::{AXES, Block, Instance, Orientation, Point, Rect, Shape, Size, X, Y};
use crate::cost::{Rules, pad_positions};

/// Without an outline, the blocks get this much whitespace if all are soft, and if none is.
const WHITESPACE: [f64; 2] = [0.015, 0.09];
/// Hard blocks that swell get so much more.
const SWOLLEN: f64 = 0.04;
/// An outline is cut down to so many times the blocks' area, as far as the pads allow.
const ROOMY: f64 = 2.5;
/// Pads suggest a chip that is at most so many times as long as it is wide.
const LONGEST: f64 = 3.0;
/// Blocks that are held on a side leave less whitespace than this only by luck.
const LEAST_WHITESPACE: f64 = 0.005;

/// The least room that a block needs: one that may turn lies flat, and a soft one is squarest.
fn need(block: &Block) -> Size {
    let sizes = match block.shape {
        Shape::Soft { area, aspect } => {
            let [least, most] = aspect.widths(area);
            let width = area.sqrt().clamp(least, most);
            vec![[width, area / width]]
        }
        _ => block.shape.extreme_sizes(),
    };
    let [a, b] = sizes
        .into_iter()
        .min_by(|a, b| (a[X] + a[Y]).total_cmp(&(b[X] + b[Y])))
        .unwrap_or_default();
    if block.turnable { [a.max(b), a.min(b)] } else { [a, b] }
}

/// The area to allow for blocks that cover `area`.
fn padded(blocks: &[Block], area: f64, swelling: f32) -> f64 {
    let soft = blocks.iter().filter(|block| matches!(block.shape, Shape::Soft { .. })).count();
    let hard = 1.0 - soft as f64 / blocks.len() as f64;
    let if_hard = WHITESPACE[1] + SWOLLEN * f64::from(swelling);
    area * (1.0 + WHITESPACE[0] + (if_hard - WHITESPACE[0]) * hard)
}

pub(super) fn frame(instance: &Instance, swelling: f32) -> Size {
    let (blocks, area) = (&instance.circuit().blocks, instance.circuit().block_area());
    let least = blocks
        .iter()
        .map(need)
        .fold([0.0; 2], |most: Size, it| AXES.map(|axis| most[axis].max(it[axis])));
    let longest = least[X].max(least[Y]);
    let Some(outline) = instance.outline() else {
        let area = padded(blocks, area, swelling);
        let width = area.sqrt().min(area / least[Y]).max(least[X]);
        return [width, (area / width).max(least[Y])];
    };
    // Beyond the pads, room is of no use to the wires, and would only make the grids coarse.
    let pads = pad_positions(instance, outline);
    AXES.map(|axis| {
        let reach = pads.iter().flatten().map(|pad| pad[axis]).fold(0.0, f64::max);
        let roomy =
            (ROOMY * area / outline[1 - axis].min((ROOMY * area).sqrt())).max(2.0 * longest);
        outline[axis].min(roomy.max(reach + area.sqrt()))
    })
}

/// The frame of a circuit with constraints. Without an outline, `slack` multiplies its area.
pub(super) fn constrained(instance: &Instance, rules: &Rules, slack: f64, swelling: f32) -> Size {
    if let Some(outline) = instance.outline() {
        return outline;
    }
    let blocks = &instance.circuit().blocks;
    // How far the blocks must reach, and how far one that is fixed on the high side does.
    let (mut least, mut fixed, mut area) = ([0f64; 2], [0f64; 2], 0.0);
    for (block, own) in blocks.iter().zip(&rules.blocks) {
        let upright = Block { turnable: block.turnable && !own.is_pre_placed, ..block.clone() };
        let orientation = Orientation::ALL.iter().copied().find(|&it| own.may_take(it));
        let size = orientation.unwrap_or_default().footprint(need(&upright));
        area +=
            (size[X] + own.halo.0[0] + own.halo.0[2]) * (size[Y] + own.halo.0[1] + own.halo.0[3]);
        for axis in AXES {
            let reach = own.ends[axis][0][0] + size[axis];
            least[axis] = least[axis].max(reach);
            if own.is_pre_placed && own.touches[axis][1] {
                fixed[axis] = fixed[axis].max(reach);
            }
        }
    }
    let mut is_fixed = AXES.map(|axis| fixed[axis] >= least[axis]);
    is_fixed[Y] &= !is_fixed[X] || fixed[X] * fixed[Y] >= area * (1.0 + LEAST_WHITESPACE);
    let limit = instance.max_aspect();
    let aspect =
        pad_aspect(instance).clamp(1.0 / limit.unwrap_or(LONGEST), limit.unwrap_or(LONGEST));
    let shaped = |room: f64| {
        let width = match is_fixed {
            [true, _] => fixed[X],
            [_, true] => (room / fixed[Y]).max(least[X]),
            _ => (room * aspect).sqrt().min(room / least[Y]).max(least[X]),
        };
        [width, if is_fixed[Y] { fixed[Y] } else { (room / width).max(least[Y]) }]
    };
    // A keep-out takes only the room that it has inside the frame, so the frame is found by bisection.
    let (needed, low) = (padded(blocks, area, swelling) * slack, low_corner(instance));
    let is_enough = |room: f64| free_area(Rect { low, high: shaped(room) }, rules) >= needed;
    let mut doublings = (0..80).map(|power| libm::ldexp(needed, power));
    let mut rooms = [needed, doublings.find(|&room| is_enough(room)).unwrap_or(needed)];
    for _ in 0..40 {
        let middle = (rooms[0] * rooms[1]).sqrt();
        rooms[usize::from(is_enough(middle))] = middle;
    }
    let frame = shaped(rooms[1]);
    limit.map_or(frame, |limit| crate::circuit::padded(frame, limit))
}

/// The chip's lower left corner. A pre-placed block that must touch a low side says where that is.
pub(super) fn low_corner(instance: &Instance) -> Point {
    let demanded = Rules::of(instance, &instance.circuit().constraints);
    AXES.map(|axis| {
        let fixing = demanded.blocks.iter().filter(|it| it.is_pre_placed && it.touches[axis][0]);
        fixing.map(|it| it.ends[axis][0][0]).fold(0.0, f64::max)
    })
}

/// The area of `chip` less that of the keep-outs in it.
fn free_area(chip: Rect, rules: &Rules) -> f64 {
    let within = |rect: &Rect| {
        let length =
            |axis: usize| rect.high[axis].min(chip.high[axis]) - rect.low[axis].max(chip.low[axis]);
        length(X).max(0.0) * length(Y).max(0.0)
    };
    within(&chip) - rules.keep_outs.iter().map(within).sum::<f64>()
}

/// The width over the height of the chip that the pads were laid around, or 1 without such pads.
fn pad_aspect(instance: &Instance) -> f64 {
    let pads: Vec<_> = pad_positions(instance, [1.0; 2]).into_iter().flatten().collect();
    // The pads of one side may stand off from the chip. Those along the others show its length.
    let [width, height] = AXES.map(|axis| {
        let places = || pads.iter().map(|pad| pad[axis]);
        let outermost = places().fold(0.0, f64::max);
        places().filter(|&at| at < outermost).fold(0.0, f64::max).max(0.75 * outermost)
    });
    if width > 0.0 && height > 0.0 { width / height } else { 1.0 }
}
