//! Cuts a rectangle into a given number of rectangles with whole sides, by dividing it recursively
//! into halves and pinwheels.

use crate::circuit::{AXES, Rect, X, Y};
use crate::random::Rng;

/// Exactly `count` rectangles that tile `whole`.
pub(super) fn dissect(whole: Rect, count: usize, rng: &mut Rng) -> Vec<Rect> {
    let mut rooms = Vec::with_capacity(count);
    if count > 0 {
        divide(whole, count, rng, &mut rooms);
    }
    rooms
}

fn divide(room: Rect, count: usize, rng: &mut Rng, rooms: &mut Vec<Rect>) {
    if count == 1 {
        return rooms.push(room);
    }
    let size = room.size();
    let is_squat = size[X].max(size[Y]) < 1.5 * size[X].min(size[Y]);
    let parts =
        if count >= 5 && is_squat && rng.coin() { pinwheel(room, rng) } else { halves(room, rng) };
    // Each part gets one block, and a share of the rest by its area.
    let area = |part: &Rect| part.size()[X] * part.size()[Y];
    let (mut blocks_left, mut area_left) = (count, area(&room));
    for (index, part) in parts.iter().enumerate() {
        let most = blocks_left - (parts.len() - index - 1);
        let share = ((blocks_left as f64 * area(part) / area_left).round() as usize).clamp(1, most);
        divide(*part, share, rng, rooms);
        (blocks_left, area_left) = (blocks_left - share, area_left - area(part));
    }
}

/// A whole coordinate between the shares `from` and `to` of the room's side.
fn cut(room: Rect, axis: usize, [from, to]: [f64; 2], rng: &mut Rng) -> f64 {
    room.low[axis] + (room.size()[axis] * (from + (to - from) * rng.unit())).round()
}

fn halves(room: Rect, rng: &mut Rng) -> Vec<Rect> {
    let axis = if room.size()[X] >= room.size()[Y] { X } else { Y };
    let (mut first, mut second) = (room, room);
    first.high[axis] = cut(room, axis, [0.3, 0.7], rng);
    second.low[axis] = first.high[axis];
    vec![first, second]
}

fn pinwheel(room: Rect, rng: &mut Rng) -> Vec<Rect> {
    let near = AXES.map(|axis| cut(room, axis, [0.25, 0.4], rng));
    let far = AXES.map(|axis| cut(room, axis, [0.6, 0.75], rng));
    let Rect { low, high } = room;
    vec![
        Rect { low: near, high: far },
        Rect { low, high: [far[X], near[Y]] },
        Rect { low: [far[X], low[Y]], high: [high[X], far[Y]] },
        Rect { low: [near[X], far[Y]], high },
        Rect { low: [low[X], near[Y]], high: [near[X], high[Y]] },
    ]
}
