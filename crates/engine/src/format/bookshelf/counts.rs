//! The numbers of blocks and terminals that a header declares, against those that follow it.

use super::header::Key;
use crate::circuit::{Block, Shape};
use crate::format::diagnostic::{Place, Result};
use crate::format::draft::Draft;
use crate::format::limits;

/// What the header declares.
#[derive(Default)]
pub(super) struct Counts<'a>(Vec<(Key, usize, Place<'a>)>);

impl<'a> Counts<'a> {
    pub(super) fn declare(&mut self, at: Place<'a>, key: Key, value: &str) -> Result<()> {
        let count = at.count(value, things(key), limits::BLOCKS)?;
        self.0.retain(|(known, ..)| *known != key);
        self.0.push((key, count, at));
        Ok(())
    }

    /// Declares counts that stand without keys. They come in the order of Bookshelf's header:
    /// soft blocks, hard blocks and terminals, or just blocks (or nodes) and terminals.
    pub(super) fn declare_bare(
        &mut self,
        counts: &[(Place<'a>, &str)],
        draft: &Draft,
    ) -> Result<()> {
        let nodes = (draft.circuit.blocks.len() + draft.circuit.pads.len()).to_string();
        let keys: &[Key] = match counts {
            [_, _, _, (at, _), ..] => return Err(at.says("expected at most three counts")),
            [_, _, _] => &[Key::SoftBlocks, Key::HardBlocks, Key::Terminals],
            [(_, first), ..] if *first == nodes => &[Key::Nodes, Key::Terminals],
            _ => &[Key::Blocks, Key::Terminals],
        };
        counts.iter().zip(keys).try_for_each(|(&(at, count), &key)| self.declare(at, key, count))
    }

    pub(super) fn get(&self, key: Key) -> Option<usize> {
        self.0.iter().find(|(known, ..)| *known == key).map(|&(_, count, _)| count)
    }

    /// Refuses fewer blocks in all than are declared, and warns of any other wrong count.
    /// `fixed` of the blocks were declared as terminals.
    pub(super) fn check(&self, fixed: usize, draft: &mut Draft) -> Result<()> {
        let (blocks, pads) = (draft.circuit.blocks.len() - fixed, draft.circuit.pads.len() + fixed);
        let is_soft = |block: &&Block| matches!(block.shape, Shape::Soft { .. });
        let soft = draft.circuit.blocks.iter().filter(is_soft).count();
        let count = |key| self.get(key).unwrap_or(0);
        for &(key, declared, at) in &self.0 {
            // What was found of this kind, and the blocks of all kinds that the count promises.
            let (found, in_all) = match key {
                Key::SoftBlocks => (soft, declared + count(Key::HardBlocks)),
                Key::HardBlocks => (blocks - soft, declared + count(Key::SoftBlocks)),
                Key::Nodes => {
                    (blocks + pads, declared.saturating_sub(count(Key::Terminals).max(pads)))
                }
                Key::Terminals => (pads, 0),
                _ => (blocks, declared),
            };
            if blocks < in_all {
                let cause = format!("{in_all} blocks are declared and {blocks} listed");
                return Err(at.says(format!("the file is cut off: {cause}")));
            }
            if found != declared {
                let things = things(key);
                let cause = format_args!("{declared} {things} are declared and {found} listed");
                draft.warnings.add(things, at, cause);
            }
        }
        Ok(())
    }
}

fn things(key: Key) -> &'static str {
    match key {
        Key::SoftBlocks => "soft blocks",
        Key::HardBlocks => "hard blocks",
        Key::Nodes => "nodes",
        Key::Terminals => "terminals",
        _ => "blocks",
    }
}
