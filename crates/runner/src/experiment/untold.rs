//! The parts of a problem that an outside program would not learn from its files and arguments.
//!
//! Such a program would solve another problem than the one it is scored on, so its cell is refused.
//! An entry that has a condition under `when`, even with no arguments, has provided for it.

use floorlab_engine::circuit::{Circuit, Instance, Pin, Shape};
use floorlab_engine::format::bookshelf;

use super::condition::{CONDITIONS, holds};
use super::program::{Input, ProgramEntry};
use crate::store::Setup;

impl ProgramEntry {
    /// Why the program cannot take this cell, if it cannot. `uses` says whether the cell's
    /// arguments have a placeholder.
    pub(super) fn refusal(
        &self,
        setup: &Setup,
        instance: &Instance,
        uses: impl Fn(&str) -> bool,
    ) -> Option<String> {
        let holds = |condition: &str| holds(condition, setup, instance);
        let is_barred = |name: &str| self.cannot.iter().any(|it| **it == name) && holds(name);
        if let Some((name, meaning)) = CONDITIONS.iter().find(|(name, _)| is_barred(name)) {
            return Some(format!(
                "{}, and its entry has `{name}` in `cannot`",
                meaning.to_lowercase()
            ));
        }
        let provides = |condition: &str| self.when.0.iter().any(|(key, _)| **key == condition);
        let lacks = |condition: &str| holds(condition) && !provides(condition);
        let (circuit, is_bookshelf) = (instance.circuit(), self.input == Input::Bookshelf);
        // On an outline, scaled pads are put in their places beforehand.
        let pads_move = ["scaled-pads", "no-outline", "wirelength"].into_iter().all(holds)
            && circuit.nets.iter().flat_map(|net| &net.pins).any(|pin| matches!(pin, Pin::Pad(_)));
        let cause = if is_bookshelf
            && lacks("outline")
            && !uses("outline-width")
            && !uses("outline-height")
        {
            "it is not told the outline; pass {outline-width} and {outline-height} under `when.outline`"
        } else if lacks("max-aspect") && !uses("max-aspect") {
            "it is not told the aspect limit; pass {max-aspect} under `when.max-aspect`"
        } else if is_bookshelf && lacks("no-rotation") {
            "it is not told that blocks may not be turned; give its flag under `when.no-rotation`"
        } else if is_bookshelf && let Some(first) = first_unsaid(circuit) {
            return Some(format!(
                "Bookshelf cannot tell it of {first}. It needs `input = \"toml\"`"
            ));
        } else if is_bookshelf && lacks("pre-placed") {
            "it is not known to keep blocks that are /FIXED; if it does, give `when.pre-placed`"
        } else if pads_move && lacks("scaled-pads") && !provides("unscaled-pads") {
            "it is not told that pads move with the chip; give its flag under `when.scaled-pads`"
        } else if pads_move && circuit.pad_frame().is_some_and(|frame| frame.size().contains(&0.0))
        {
            "the pads lie on one line, so it cannot scale them as they are scored; set an outline"
        } else {
            let loss = is_bookshelf.then(|| lost_in_bookshelf(instance))??;
            return Some(format!("in Bookshelf {loss}. It needs `input = \"toml\"`"));
        };
        Some(cause.to_owned())
    }
}

/// The first constraint or wish that the Bookshelf files would lack.
fn first_unsaid(circuit: &Circuit) -> Option<String> {
    circuit.is_constrained().then(|| bookshelf::write(circuit).unsaid.into_iter().next())?
}

/// What the Bookshelf files would lose of the blocks, apart from what reaches the program in
/// another way: names are mapped back, and a ban on all turning is an argument.
fn lost_in_bookshelf(instance: &Instance) -> Option<String> {
    let mut circuit = Circuit::new(instance.circuit().blocks.clone());
    let names = bookshelf::names(&circuit);
    for (block, name) in circuit.blocks.iter_mut().zip(names) {
        block.name = name;
        block.turnable |= !instance.conventions().rotation;
        if let Shape::Implementations(sizes) = &block.shape
            && let [only] = sizes[..]
        {
            block.shape = Shape::Hard(only);
        }
    }
    bookshelf::write(&circuit).losses.into_iter().next()
}
