//! Makes room for a block that finds none, by taking others out.
//!
//! Places are drawn at random, more of them near the block's target. The one is taken where the
//! blocks that cannot be pushed aside have the least tenure.

use super::Attempt;
use crate::circuit::{AXES, X, Y};
use crate::repair::insert::Insertion;
use crate::repair::layout::{Layout, Play, Spot, apart, distance, nearest, point};
use crate::repair::rooms::{obstacles, play, rooms};

/// The places that a block without room considers.
const SAMPLES: usize = 48;

impl Attempt<'_> {
    pub(super) fn force(&mut self, insertion: Insertion<'_>) -> Option<Layout> {
        let Insertion { model, layout, block, .. } = insertion;
        let (mut play, target) = (play(layout, model.give, |_| true), layout[block].target);
        let mut best: Option<(f64, Spot, Vec<usize>)> = None;
        for body in &model.bodies[block] {
            let fixed = obstacles(layout, body, |it| layout[it].body.is_fixed().then(|| play[it]));
            let (cores, size) = (obstacles(layout, body, |it| Some(play[it])), body.bounds.size());
            let whole = insertion.whole(size[X] + size[Y]);
            let mut stretches = Vec::new();
            for room in rooms(whole, &fixed, model.least_room(block, body), model.give) {
                let Some(body) = model.fitted(block, body, room) else { continue };
                let found = model.stretches(layout, block, &body, room);
                stretches.extend(found.into_iter().map(|it| (it, body.clone())));
            }
            self.effort.spend(SAMPLES * layout.len() / 64);
            for sample in 0..SAMPLES {
                let spread = (sample as f64 / SAMPLES as f64).powi(2);
                let aim = AXES.map(|axis| {
                    (target[axis] + spread * whole.high[axis] * (2.0 * self.rng.unit() - 1.0))
                        .round()
                });
                let away = |it: &&(Play, _)| distance(nearest(it.0, aim), aim) as u64;
                let Some((stretch, body)) = stretches.iter().min_by_key(away) else { break };
                let spot = Spot {
                    body: body.clone(),
                    corner: nearest(*stretch, aim),
                    target,
                    is_placed: true,
                };
                let stuck = cores.iter().filter(|it| apart(it.0, spot.bounds()) < -model.give);
                let stuck: Vec<usize> =
                    stuck.map(|it| it.1).filter(|&it| !layout[it].body.is_fixed()).collect();
                // A place where nothing seems stuck has just failed, so it is no better than others.
                let lost =
                    self.tenure[block] / 4.0 + stuck.iter().map(|&it| self.tenure[it]).sum::<f64>();
                let far = spot.displacement() / (whole.high[X] + whole.high[Y]);
                let score = lost * (1.0 + 2.0 * far) * (1.0 + self.rng.unit() / 4.0);
                if best.as_ref().is_none_or(|it| score < it.0) {
                    best = Some((score, spot, stuck));
                }
            }
        }
        let mut layout = layout.to_vec();
        let Some((_, spot, stuck)) = best else {
            // Its group may hold it away from every place that it could take.
            let mates = model.groups[block].iter().flat_map(|&it| &model.rules.groups[it]);
            let mates: Vec<_> =
                mates.filter(|&&it| layout[it].is_placed && !layout[it].body.is_fixed()).collect();
            self.tenure[block] += mates.iter().map(|&&it| self.tenure[it]).reduce(f64::max)?;
            mates.into_iter().for_each(|&it| layout[it].is_placed = false);
            return Some(layout);
        };
        for other in stuck {
            layout[other].is_placed = false;
            self.tenure[other] *= 1.5;
        }
        self.tenure[block] *= 2.0;
        play[block] = point(spot.corner);
        layout[block] = spot;
        self.settle(layout, vec![block], Some(&play))
    }
}
