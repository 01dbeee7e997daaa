//! BloBB's list: the number of blocks, then a width and a height on each line.

use super::diagnostic::Result;
use super::draft::Draft;
use super::folder::Source;
use super::limits;
use super::lines::{Line, lines};
use crate::circuit::Shape;

/// The blocks have no names, and are called `b0`, `b1` and so on.
pub(super) fn read(source: &Source, draft: &mut Draft) -> Result<()> {
    let mut lines = lines(&source.name, &source.text);
    let Some(first) = lines.next() else { return Ok(()) };
    let declared = first.at.count(first.text, "blocks", limits::BLOCKS)?;
    for (index, Line { at, text }) in lines.enumerate() {
        let size = at.numbers(text.split_whitespace(), ["the width", "the height"])?;
        draft.add_block(at, &format!("b{index}"), Shape::Hard(size))?;
    }
    let found = draft.circuit.blocks.len();
    let cause = format!("{declared} blocks are declared and {found} listed");
    if found < declared {
        return Err(first.at.says(format!("the file is cut off: {cause}")));
    }
    if found > declared {
        draft.warnings.add("blocks", first.at, cause);
    }
    Ok(())
}
