//! Finding another place for a block that is in the way.

use super::cells::Cells;
use super::model::Model;
use super::spot::Spot;
use crate::circuit::{Orientation, X, Y};

/// A block looks for a gap beside so many of the blocks nearest to it.
const HOSTS: usize = 200;

/// Moves each of `blocks` to the nearest gap that is at least `far` away, or else to where it
/// overlaps least.
pub(super) fn relocate(model: &Model<'_>, spots: &mut [Spot], blocks: &[usize], far: f32) {
    if blocks.is_empty() {
        return;
    }
    let mut cells = Cells::new(model.frame, &model.all_grown(spots));
    let mut hosts: Vec<usize> = (0..spots.len()).collect();
    for &block in blocks {
        let own = spots[block];
        let distance = |spot: &Spot| {
            (spot.centre[X] - own.centre[X]).abs() + (spot.centre[Y] - own.centre[Y]).abs()
        };
        let count = ((HOSTS as f32 * (1.0 + far)) as usize).min(hosts.len());
        hosts.select_nth_unstable_by_key(count - 1, |&host| {
            (distance(&spots[host]).to_bits(), host)
        });
        let is_twin = model.limits.get(block).is_some_and(|limit| limit.is_twin);
        let grown = |spot: Spot| model.grown(block, spot);
        let turned =
            (model.bodies[block].is_turnable && !is_twin).then(|| own.then(Orientation::FE));
        let forms = || [own].into_iter().chain(turned.filter(|it| it.fits(model.frame)));
        // A block of a group must lie beside another of that group.
        let mates = model.groups.iter().find(|group| group.contains(&block));
        let places = mates
            .map_or(&hosts[..count], |mates| mates)
            .iter()
            .filter(|&&it| mates.is_none() || it != block)
            .flat_map(|&host| {
                let host = model.grown(host, spots[host]);
                forms().flat_map(move |form| {
                    beside(host, grown(form)).map(move |it| Spot { size: form.size, ..it })
                })
            });
        let cost = |spot: &Spot| {
            distance(spot)
                + 50.0 * cells.cost(&grown(*spot), 1.0, [block; 2]) / model.bodies[block].area
        };
        let places =
            places.map(|spot| model.confine(block, spot)).filter(|spot| distance(spot) > far);
        let best = places.min_by_key(|spot| {
            (cost(spot).to_bits(), spot.centre.map(f32::to_bits), spot.orientation)
        });
        spots[block] = best.unwrap_or(own);
        cells.remove(block, &grown(own));
        cells.insert(block, &grown(spots[block]), 0.0);
    }
}

/// `spot` against each side of `host`, flush with either end of that side.
fn beside(host: Spot, spot: Spot) -> impl Iterator<Item = Spot> {
    (0..8).map(move |way: usize| {
        let (axis, sign) = (way % 2, |bit: usize| if way >> bit & 1 == 0 { -0.5 } else { 0.5 });
        let mut centre = host.centre;
        centre[axis] += sign(1) * (host.size[axis] + spot.size[axis] + 0.008);
        centre[1 - axis] += sign(2) * (host.size[1 - axis] - spot.size[1 - axis]);
        Spot { centre, ..spot }
    })
}
