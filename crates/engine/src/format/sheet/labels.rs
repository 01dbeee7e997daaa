//! Regions, groups and shapes that cells give by name.
//!
//! The rows that a name joins may come later, even in another table. So names are collected, and
//! become constraints when all tables are read.

use std::collections::{HashMap, HashSet};

use super::columns::BlockColumn as Column;
use crate::circuit::{Constraint, Rect};
use crate::format::diagnostic::{Diagnostic, Place, Result, quote};
use crate::format::draft::{Draft, Node};

/// The columns that name a set, in the order of [`Labels::members`].
pub(super) const SETS: [Column; 2] = [Column::Group, Column::SameShape];

/// What rows have said by name.
#[derive(Default)]
pub(super) struct Labels {
    pub(super) regions: HashMap<String, Rect>,
    /// A block, the name of its region, and what to say if there is no such region.
    pub(super) confined: Vec<(usize, String, Diagnostic)>,
    /// For groups and for shapes: a label, a block that has it, and a warning if no other has.
    pub(super) members: [Vec<(String, usize, Diagnostic)>; 2],
    /// What to say if constraints have coordinates, since the outline was put off the origin.
    pub(super) shifted: Option<Diagnostic>,
}

impl Labels {
    /// Blocks with one label are a set. So is a block whose name is that label.
    pub(super) fn finish(self, at: Place<'_>, draft: &mut Draft) -> Result<()> {
        let mut unused: Vec<&String> = self.regions.keys().collect();
        let used: HashSet<&String> = self.confined.iter().map(|it| &it.1).collect();
        unused.retain(|name| !used.contains(name));
        if let Some(name) = unused.into_iter().min() {
            let cause = format!("no block has the region {} in its column `region`", quote(name));
            draft.warnings.add("unused region", at, cause);
        }
        for (block, name, refusal) in self.confined {
            draft.constrain(
                at,
                Constraint::Region { block, region: *self.regions.get(&name).ok_or(refusal)? },
            )?;
        }
        for (members, kind) in
            self.members.into_iter().zip([Constraint::Group, Constraint::SameShape])
        {
            let (mut sets, mut known) = (Vec::<(Vec<usize>, Diagnostic)>::new(), HashMap::new());
            for (label, block, alone) in members {
                let index = *known.entry(label.to_lowercase()).or_insert(sets.len());
                sets.extend((index == sets.len()).then(|| (Vec::new(), alone)));
                let named = draft
                    .find(&label)
                    .and_then(|it| if let Node::Block(it) = it { Some(it) } else { None });
                sets[index].0.extend([block].into_iter().chain(named));
            }
            let mut seen = HashSet::new();
            for (mut blocks, Diagnostic { file, line, cause }) in sets {
                blocks.sort_unstable();
                blocks.dedup();
                if blocks.len() == 1 {
                    draft.warnings.add("lone label", Place { file: &file, line }, cause);
                } else if seen.insert(blocks.clone()) {
                    draft.constrain(at, kind(blocks))?;
                }
            }
        }
        let has_place = |it: &Constraint| {
            matches!(
                it,
                Constraint::PrePlaced { .. } | Constraint::KeepOut(_) | Constraint::Region { .. }
            )
        };
        self.shifted.filter(|_| draft.circuit.constraints.iter().any(has_place)).map_or(Ok(()), Err)
    }
}
