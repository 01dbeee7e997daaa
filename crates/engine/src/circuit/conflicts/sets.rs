//! Finds blocks that cannot have one shape, and groups that cannot be joined.

use super::scene::{Conflict, Scene};
use super::spots::Sizes;
use crate::circuit::{AXES, Constraint};

/// The most members of a group that are compared pair by pair.
const MEMBERS: usize = 2000;

pub(super) fn no_common_shape(scene: &Scene<'_>) -> Option<Conflict> {
    let sizes = |block: usize| scene.spots[block].iter().map(|spot| spot.sizes);
    scene.circuit.constraints.iter().enumerate().find_map(|(index, constraint)| {
        let Constraint::SameShape(blocks) = constraint else { return None };
        let mut common: Vec<Sizes> = sizes(blocks[0]).collect();
        let last = blocks.iter().position(|&block| {
            common = common.iter().filter_map(|it| it.shared(sizes(block))).collect();
            common.is_empty()
        })?;
        let (name, before) = (scene.name(blocks[last]), &blocks[..last]);
        let is_unlike =
            |&&other: &&usize| sizes(other).all(|it| it.shared(sizes(blocks[last])).is_none());
        let (others, whom) = match before.iter().find(is_unlike) {
            Some(other) => (std::slice::from_ref(other), scene.name(*other)),
            None => (before, "those before it".to_owned()),
        };
        let placing = others.iter().chain([&blocks[last]]).flat_map(|&it| scene.placing(it, false));
        let why = format!("{name} can take no shape in common with {whom}");
        Some(scene.conflict([index].into_iter().chain(placing), false, why))
    })
}

pub(super) fn broken_group(scene: &Scene<'_>) -> Option<Conflict> {
    scene.circuit.constraints.iter().enumerate().find_map(|(index, constraint)| {
        let Constraint::Group(blocks) = constraint else { return None };
        let blame = |blocks: &[usize], with_halos: bool, why: String| {
            let placing = blocks.iter().flat_map(|&block| scene.placing(block, with_halos));
            scene.conflict([index].into_iter().chain(placing), false, why)
        };
        if let Some(ends) = too_far_apart(scene, blocks) {
            let [first, last] = ends.map(|block| scene.name(block));
            return Some(blame(
                &ends,
                false,
                format!("the group cannot reach from {first} to {last}"),
            ));
        }
        [false, true].into_iter().filter(|_| blocks.len() <= MEMBERS).find_map(|with_halos| {
            let stray = stray(scene, blocks, with_halos)?;
            let hint = if with_halos { ", since a halo keeps other blocks away" } else { "" };
            let why = format!(
                "{} cannot be joined to {}{hint}",
                scene.name(stray),
                scene.name(blocks[0])
            );
            Some(blame(blocks, with_halos, why))
        })
    })
}

/// Two members that lie further apart than all members can reach, end to end.
fn too_far_apart(scene: &Scene<'_>, blocks: &[usize]) -> Option<[usize; 2]> {
    AXES.into_iter().find_map(|axis| {
        let cores = blocks.iter().map(|&block| (scene.core(block), block));
        let (start, first) =
            cores.clone().min_by(|a, b| a.0.low[axis].total_cmp(&b.0.low[axis]))?;
        let (end, last) = cores.max_by(|a, b| a.0.high[axis].total_cmp(&b.0.high[axis]))?;
        let reach = blocks.iter().map(|&block| scene.most(block, |spot| spot.sizes.sides[axis][1]));
        (end.high[axis] - start.low[axis] > reach.sum()).then_some([first, last])
    })
}

/// A member that no chain of blocks that may touch leads to from the first.
fn stray(scene: &Scene<'_>, blocks: &[usize], with_halos: bool) -> Option<usize> {
    let member = |&block: &usize| {
        // For each side, whether it can be without a halo.
        let is_bare: [bool; 4] = std::array::from_fn(|side| {
            !with_halos || scene.least(block, |it| it.halo.0[side]) <= scene.give
        });
        (block, scene.hull(block), is_bare)
    };
    let mut unseen: Vec<_> = blocks.iter().map(member).collect();
    let mut open = vec![unseen.remove(0)];
    while let Some((block, hull, is_bare)) = open.pop() {
        open.extend(unseen.extract_if(.., |(other, other_hull, other_is_bare)| {
            let are_pre_placed = scene.is_pre_placed[block] && scene.is_pre_placed[*other];
            hull.shared(*other_hull).iter().all(|&length| length >= -scene.give)
                && (are_pre_placed
                    || (0..4).any(|side| is_bare[side] && other_is_bare[(side + 2) % 4]))
        }));
    }
    unseen.first().map(|member| member.0)
}
