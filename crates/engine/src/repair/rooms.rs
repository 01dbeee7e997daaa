//! Where one more block could go: the largest empty rectangles among the others.
//!
//! If the others may be pushed, each counts only with its core, the part that it covers however far
//! it is pushed. The rooms among the cores are then the places for which the others can give way.

use super::layout::{Body, Play, Role, Spot, apart, core, placed, point, shifted, swept};
use crate::circuit::{AXES, Rect, Size, X, Y};
use crate::whitespace::neighbours::facing;

/// How far each spot can be pushed along each axis by itself, if only those that `may_move` do.
pub(super) fn play(layout: &[Spot], give: f64, may_move: impl Fn(usize) -> bool) -> Vec<Play> {
    let own = |(index, spot): (usize, &Spot)| match spot.body.role {
        Role::Side => spot.body.limits,
        Role::Free if may_move(index) => spot.body.limits,
        _ => point(spot.corner),
    };
    let mut play: Vec<Play> = layout.iter().enumerate().map(own).collect();
    let pieces = placed(layout).flat_map(|(index, spot)| {
        spot.body.pieces.iter().map(move |it| (shifted(it[1], spot.corner), index))
    });
    let pieces: Vec<_> = pieces.collect();
    for axis in AXES {
        let (pairs, at) = (facing(axis, &pieces, give), |it: usize| layout[it].corner[axis]);
        for pair in &pairs {
            let back = at(pair.behind) - play[pair.behind].low[axis] + pair.gap;
            play[pair.ahead].low[axis] = play[pair.ahead].low[axis].max(at(pair.ahead) - back);
        }
        for pair in pairs.iter().rev() {
            let forth = play[pair.ahead].high[axis] - at(pair.ahead) + pair.gap;
            play[pair.behind].high[axis] =
                play[pair.behind].high[axis].min(at(pair.behind) + forth);
        }
    }
    play
}

/// What the bounding box of `body` must stay out of, if the spots have this `play`.
pub(super) fn obstacles(
    layout: &[Spot],
    body: &Body,
    play: impl Fn(usize) -> Option<Play>,
) -> Vec<(Rect, usize)> {
    let halo = Rect {
        low: AXES.map(|axis| body.bounds.high[axis] - body.grown.high[axis]),
        high: AXES.map(|axis| body.bounds.low[axis] - body.grown.low[axis]),
    };
    let mut obstacles = Vec::new();
    for (index, spot) in placed(layout) {
        let Some(play) = play(index) else { continue };
        let margins = if spot.body.role == Role::KeepOut { point([0.0; 2]) } else { halo };
        let rects = spot.body.pieces.iter().map(|it| swept(core(it[1], play), margins));
        obstacles.extend(rects.map(|rect| (rect, index)));
    }
    obstacles
}

/// The maximal rectangles in `window`, of at least the size `least`, that enter no obstacle by more
/// than `give`. A sweep from the left splits each room that an obstacle cuts into up to four.
pub(super) fn rooms(
    window: Rect,
    obstacles: &[(Rect, usize)],
    least: Size,
    give: f64,
) -> Vec<Rect> {
    let cuts = |obstacle: Rect, room: Rect| apart(obstacle, room) < -give;
    let mut inside: Vec<Rect> =
        obstacles.iter().map(|it| it.0).filter(|&it| cuts(it, window)).collect();
    inside.sort_by(|a, b| a.low[X].total_cmp(&b.low[X]));
    let is_large =
        |room: &Rect| AXES.iter().all(|&it| room.high[it] - room.low[it] + give >= least[it]);
    let holds = |a: &Rect, b: &Rect| {
        a.low[X] <= b.low[X]
            && a.low[Y] <= b.low[Y]
            && a.high[X] >= b.high[X]
            && a.high[Y] >= b.high[Y]
    };
    let (mut open, mut done) = (Vec::from_iter(Some(window).filter(is_large)), Vec::new());
    let mut parts = Vec::new();
    for obstacle in inside {
        done.extend(open.extract_if(.., |room| room.high[X] <= obstacle.low[X]));
        for room in open.extract_if(.., |room| cuts(obstacle, *room)) {
            for axis in AXES {
                let (mut before, mut after) = (room, room);
                (before.high[axis], after.low[axis]) = (obstacle.low[axis], obstacle.high[axis]);
                parts.extend([before, after].into_iter().filter(is_large));
            }
        }
        while let Some(part) = parts.pop() {
            if !open.iter().chain(&parts).any(|other| holds(other, &part)) {
                open.push(part);
            }
        }
    }
    done.extend(open);
    done
}
