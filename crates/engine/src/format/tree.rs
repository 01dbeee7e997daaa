//! A floorplan tree as a circuit: its blocks, without the tree.

use super::diagnostic::{Place, Result};
use super::draft::Draft;
use super::folder::Source;
use super::lines::{first_word, is_any_of, lines};
use crate::circuit::FloorplanTree;

/// A list of blocks may have one called `block`, but not also one whose line is a tree.
pub(super) fn is_tree(source: &Source) -> bool {
    let mut statements =
        lines(&source.name, &source.text).map(|line| first_word(line.text)).peekable();
    let is_tree = |(keyword, rest): (&str, &str)| {
        is_any_of(keyword, &["tree"])
            && first_word(rest.split('(').next().unwrap_or("").trim()).1.is_empty()
    };
    statements.peek().is_some_and(|(keyword, _)| is_any_of(keyword, &["block", "tree"]))
        && statements.any(is_tree)
}

pub(super) fn read(source: &Source, draft: &mut Draft) -> Result<()> {
    let tree = FloorplanTree::parse(&source.text).map_err(|error| {
        let line = source.text.bytes().take(error.span.start).filter(|&byte| byte == b'\n').count();
        Place { file: &source.name, line: Some(line + 1) }.says(error.cause)
    })?;
    for block in &tree.circuit().blocks {
        draft.add_block(source.whole(), &block.name, block.shape.clone())?.turnable =
            block.turnable;
    }
    draft.warnings.add(
        "tree",
        source.whole(),
        "only the blocks are read; `floorlab tree` uses the tree",
    );
    Ok(())
}
