//! Legal places for macros, in whole units and on their lattices.
//!
//! [`snap`] keeps the order of a floorplan that is legal or nearly so, and only rounds and pushes.
//! [`insert`] places the macros one by one, each at the free place nearest to where it is wanted. If
//! all are wanted in a corner, that is bottom-left packing.

use super::floor::{Body, Floor};
use crate::circuit::{AXES, Orientation, X, Y};
use crate::format::lefdef::{Bounds, Spot};
use crate::random::Rng;

/// [`insert`] tries other orders until it has looked at so many rectangles.
const WORK: usize = 4_000_000;
/// In a packing, a macro goes no lower than the lowest of so many before it. That bounds the time.
const LOOK_BACK: usize = 100;

/// Moves the macros as little as their order allows. Each pair stays apart along the axis on which
/// it has more room.
pub(super) fn snap(floor: &Floor, wanted: &[Spot]) -> Option<Vec<Spot>> {
    let (bodies, mut spots) = (floor.bodies(wanted), wanted.to_vec());
    for axis in AXES {
        let middle = |body: &Body| body.bounds.low[axis] + body.bounds.high[axis];
        let is_along = |a: &Body, b: &Body| usize::from(a.slack(b, Y) > a.slack(b, X)) == axis;
        // How far the corner of `b` must be after that of `a`.
        let step = |a: &Body, b: &Body| a.bounds.size()[axis] + a.distance_to(b, axis);
        let lattice = |index: usize| floor.lattice(index, wanted[index].orientation, axis);
        let mut order = floor.movable();
        order.sort_by_key(|&index| middle(&bodies[index]));
        let mut ranges = vec![[0; 2]; bodies.len()];
        for (rank, &index) in order.iter().enumerate().rev() {
            let ([mut low, mut high], own) =
                (floor.range(index, wanted[index].orientation, axis), &bodies[index]);
            for other in standing(floor, index).filter(|other| is_along(own, other)) {
                match middle(&other) < middle(own) {
                    true => low = low.max(other.bounds.low[axis] + step(&other, own)),
                    false => high = high.min(other.bounds.low[axis] - step(own, &other)),
                }
            }
            for &later in order[rank + 1..].iter().filter(|&&it| is_along(own, &bodies[it])) {
                high = high.min(ranges[later][1] - step(own, &bodies[later]));
            }
            ranges[index] = [low, lattice(index).below(high)];
        }
        for (rank, &index) in order.iter().enumerate() {
            let own = &bodies[index];
            let earlier = order[..rank].iter().filter(|&&it| is_along(own, &bodies[it]));
            let lows = earlier.map(|&it| spots[it].corner[axis] + step(&bodies[it], own));
            let low = lattice(index).above(lows.fold(ranges[index][0], i64::max));
            let high = Some(ranges[index][1]).filter(|high| low <= *high)?;
            spots[index].corner[axis] =
                lattice(index).nearest(own.bounds.low[axis]).clamp(low, high);
        }
    }
    Some(spots)
}

/// What stands in a macro's way from the start: obstacles and fixed macros.
fn standing(floor: &Floor, index: usize) -> impl Iterator<Item = Body> {
    let fixed = floor.macros.iter().enumerate();
    let fixed = fixed.filter_map(|(index, it)| Some(floor.body(index, it.fixed?)));
    floor.obstacles_to(index).map(|it| Body::of_obstacle(it.bounds)).chain(fixed)
}

/// Places each macro near its `wanted` spot, or without those packs them all. The error is a macro
/// that found no place.
pub(super) fn insert(floor: &Floor, wanted: Option<&[Spot]>) -> Result<Vec<Spot>, usize> {
    let (mut order, mut rng, mut work) = (floor.movable(), Rng::new(1), 0);
    let size = |index: usize| floor.macros[index].size.map(|side| side as f64);
    let mut attempt = 0;
    loop {
        // The tallest, the largest or the widest goes first, and later any order near to those.
        let keys: Vec<f64> = (0..floor.macros.len())
            .map(|index| {
                let [width, height] = size(index);
                let key = [height, (width * height).sqrt(), width][attempt % 3];
                let is_confined = floor.macros[index].within != floor.core;
                let noise = if attempt < 6 { 1.0 } else { 0.3 + rng.unit() };
                key * noise * if is_confined { 1e6 } else { 1.0 }
            })
            .collect();
        order.sort_by(|&a, &b| keys[b].total_cmp(&keys[a]));
        let mut pass = Pass { floor, placed: Vec::new(), work: 0, lead: 1 - attempt % 2 };
        match pass.run(&order, wanted, (attempt >= 6).then_some(&mut rng)) {
            Ok(spots) => return Ok(spots),
            // The first has the whole core to itself, so no other order can help it.
            Err(index) if index == order[0] || work + pass.work > WORK => return Err(index),
            Err(_) => (work, attempt) = (work + pass.work + 1000, attempt + 1),
        }
    }
}

/// One try at placing all macros.
struct Pass<'a> {
    floor: &'a Floor,
    placed: Vec<Body>,
    work: usize,
    /// The axis along which a packing grows.
    lead: usize,
}

impl Pass<'_> {
    fn run(
        &mut self,
        order: &[usize],
        wanted: Option<&[Spot]>,
        mut rng: Option<&mut Rng>,
    ) -> Result<Vec<Spot>, usize> {
        let floor = self.floor;
        let mut spots: Vec<Spot> =
            floor.macros.iter().map(|it| it.fixed.unwrap_or_default()).collect();
        for &index in order {
            let mut orientations = floor.macros[index].orientations.clone();
            if let Some(rng) = &mut rng {
                rng.shuffle(&mut orientations);
            }
            let (mut target, mut least) = (floor.core.low, i64::MIN);
            if let Some(wanted) = wanted {
                target = wanted[index].corner;
                orientations.insert(0, wanted[index].orientation);
            } else if self.placed.len() > LOOK_BACK && floor.macros[index].within == floor.core {
                let recent = self.placed.iter().rev().take(LOOK_BACK);
                least = recent.map(|body| body.bounds.low[self.lead]).min().unwrap_or(least);
            }
            let weight = if wanted.is_some() { 1.0 } else { 1e-9 };
            let mut tries = [least, i64::MIN].into_iter().flat_map(|least| {
                orientations.iter().map(move |&orientation| (orientation, least))
            });
            let found =
                tries.find_map(|(it, least)| self.nearest(index, it, target, weight, least));
            spots[index] = found.ok_or(index)?;
            self.placed.push(floor.body(index, spots[index]));
        }
        Ok(spots)
    }

    /// The free spot nearest to `target` that is not before `least` on the leading axis. Distance
    /// along the other axis counts with `weight`.
    fn nearest(
        &mut self,
        index: usize,
        orientation: Orientation,
        target: [i64; 2],
        weight: f64,
        least: i64,
    ) -> Option<Spot> {
        let (floor, lead, cross) = (self.floor, self.lead, 1 - self.lead);
        let own = floor.body(index, Spot { corner: [0; 2], orientation });
        let lattices = AXES.map(|axis| floor.lattice(index, orientation, axis));
        let mut ranges = AXES.map(|axis| floor.range(index, orientation, axis));
        ranges[lead][0] = lattices[lead].above(ranges[lead][0].max(least));
        // The corner must not lie strictly inside any of these.
        let bar = |other: Body| Bounds {
            low: AXES
                .map(|it| other.bounds.low[it] - own.bounds.high[it] - own.distance_to(&other, it)),
            high: AXES.map(|it| other.bounds.high[it] + other.distance_to(&own, it)),
        };
        let others = standing(floor, index).chain(self.placed.iter().copied());
        let mut bars: Vec<Bounds> = others.map(bar).filter(|it| it.high[lead] > least).collect();
        bars.sort_unstable_by_key(|bar| bar.low[cross]);
        let sides = |bar: &Bounds| {
            [lattices[lead].below(bar.low[lead]), lattices[lead].above(bar.high[lead])]
        };
        let mut lines: Vec<i64> = bars.iter().flat_map(sides).chain(ranges[lead]).collect();
        lines.push(lattices[lead].nearest(target[lead]));
        lines.retain(|line| (ranges[lead][0]..=ranges[lead][1]).contains(line));
        lines.sort_unstable_by_key(|&line| ((line - target[lead]).abs(), line));
        lines.dedup();
        self.work += 20 * bars.len();
        let (mut best, mut shortest) = (None, f64::INFINITY);
        for line in lines {
            let away = (line - target[lead]).abs() as f64;
            if away >= shortest {
                break;
            }
            self.work += bars.len();
            let crossed = bars.iter().filter(|bar| bar.low[lead] < line && line < bar.high[lead]);
            let [mut from, last] = ranges[cross];
            for [to, next] in crossed.map(|it| [it.low[cross], it.high[cross]]).chain([[last; 2]]) {
                let [low, high] =
                    [lattices[cross].above(from), lattices[cross].below(to.min(last))];
                from = from.max(next);
                if low > high {
                    continue;
                }
                let mut corner = [line; 2];
                corner[cross] = lattices[cross].nearest(target[cross]).clamp(low, high);
                let distance = away + weight * (corner[cross] - target[cross]).abs() as f64;
                if distance < shortest {
                    (best, shortest) = (Some(Spot { corner, orientation }), distance);
                }
            }
        }
        best
    }
}
