//! The census of representations: how many states each has, and how long it takes to pack one.
//!
//! For a few blocks, it follows each representation's moves from a row until no new *shape*
//! appears. A shape is a state without the blocks' names. The study fails if the count differs from
//! the known formula, or if some shape has no way back. The O-tree is counted before its
//! compaction.

mod decoding;
mod family;

use floorlab_engine::representation::conformance::Space;
use floorlab_engine::representation::{
    Acg, BStarTree, Bsg, CornerBlockList, Lcg, OTree, Representation, SequencePair, SlicingTree,
    Tcg, TwinBinarySequence,
};
use rayon::prelude::*;

use self::family::Family;
use super::Context;
use crate::report::{Cell, Table};
use crate::system::error::{Error, Result};

/// The most blocks in the table of formulas, as in the handbook's table.
const MOST_COUNTED: usize = 17;

/// Drops the labels from a state's code, given the number of blocks.
type Unlabel = fn(Vec<u32>, usize) -> Vec<u32>;

/// One representation.
struct Subject {
    name: &'static str,
    family: Family,
    unlabel: Unlabel,
    explore: fn(usize, usize, Unlabel) -> Option<Space>,
    time: fn(usize, f64) -> Result<Option<f64>>,
}

impl Subject {
    fn new<R: Representation>(family: Family, unlabel: Unlabel) -> Self {
        let explore = |blocks, limit, unlabel: Unlabel| {
            Space::explore_by(blocks, limit, |state: &R| unlabel(state.code(), blocks))
        };
        Self { name: R::NAME, family, unlabel, explore, time: decoding::seconds::<R> }
    }

    /// The number of shapes that the moves reach, unless the formula gives more than `limit`.
    fn enumerate(&self, blocks: usize, limit: u128) -> Result<Option<usize>> {
        let expected = self.family.count(blocks);
        if expected > limit {
            return Ok(None);
        }
        let fault = match (self.explore)(blocks, expected as usize, self.unlabel) {
            None => format!("its moves reach more than the {expected} shapes there should be"),
            Some(space) if space.state_count() as u128 != expected => {
                format!("its moves reach {} of {expected} shapes", space.state_count())
            }
            Some(space) if !space.is_strongly_connected() => {
                "its moves lead to a shape with no way back".to_owned()
            }
            Some(space) => return Ok(Some(space.state_count())),
        };
        Err(Error::failure(format!("`{}` on {blocks} blocks: {fault}", self.name)))
    }
}

fn subjects() -> [Subject; 10] {
    [
        Subject::new::<Lcg>(Family::SemiBaxter, relative_order),
        Subject::new::<Acg>(Family::Baxter, |code, blocks| code[blocks..].to_vec()),
        Subject::new::<SequencePair>(Family::Factorial, relative_order),
        Subject::new::<Tcg>(Family::Factorial, without_first_of_each),
        Subject::new::<BStarTree>(Family::Catalan, |code, _| {
            code.into_iter().map(|node| u32::from(node == u32::MAX)).collect()
        }),
        Subject::new::<OTree>(Family::Catalan, without_first_of_each),
        Subject::new::<TwinBinarySequence>(Family::Baxter, without_first_of_each),
        Subject::new::<CornerBlockList>(Family::Baxter, without_first_of_each),
        Subject::new::<Bsg>(Family::Rooms(Bsg::side_for), |mut code, _| {
            code.as_chunks_mut::<2>().0.sort_unstable();
            code
        }),
        Subject::new::<SlicingTree>(Family::Schroeder, |code, _| {
            code.into_iter().map(|symbol| symbol.min(2)).collect()
        }),
    ]
}

/// Removes the labels from a code of two orders, by listing where each block of the second stands
/// in the first.
fn relative_order(code: Vec<u32>, blocks: usize) -> Vec<u32> {
    let mut places = vec![0; blocks];
    (0..).zip(&code[..blocks]).for_each(|(place, &block)| places[block as usize] = place);
    code[blocks..].iter().map(|&block| places[block as usize]).collect()
}

/// Removes the labels from a code that has one record for each block, with the block first.
fn without_first_of_each(mut code: Vec<u32>, blocks: usize) -> Vec<u32> {
    let record = code.len() / blocks;
    code.iter_mut().step_by(record).for_each(|block| *block = 0);
    code
}

pub(super) fn run(context: &mut Context<'_>) -> Result<()> {
    let subjects = subjects();
    context.emit(counts())?;
    let (most_blocks, most_shapes) = if context.quick { (5, 200) } else { (7, 6000) };
    context.emit(enumeration(&subjects, most_blocks, most_shapes)?)?;
    context.emit(decoding::table(&subjects, context.quick)?)
}

fn counts() -> Table {
    let mut table = Table::new("census-counts", "States of n blocks over n!, by formula");
    let families = [
        (Family::Catalan, "o-tree, b-star-tree"),
        (Family::Schroeder, "slicing-tree"),
        (Family::Baxter, "mosaics, acg"),
        (Family::SemiBaxter, "lcg"),
        (Family::Factorial, "sequence-pair, tcg"),
        (Family::Rooms(|blocks| blocks), "bsg, n x n"),
    ];
    table.columns(["n"]);
    for (family, members) in families {
        table.group(family.to_string(), [members]);
    }
    for blocks in 1..=MOST_COUNTED {
        let cell = |(family, _): (Family, _)| match family.count(blocks) {
            // A cell holds a float, which is exact only up to 2^53.
            count @ ..=0x20_0000_0000_0000 => Cell::number(count as f64, 0),
            count => Cell::significant(count as f64, 6),
        };
        table.row([Cell::count(blocks)].into_iter().chain(families.map(cell)));
    }
    let slopes = families[..3].iter().map(|(family, _)| {
        let step = family.count(MOST_COUNTED) as f64 / family.count(MOST_COUNTED - 1) as f64;
        format!("{family} {:.2}", step.log10())
    });
    table.note("The mosaics are twin-binary-sequence and corner-block-list.");
    table.note(format!(
        "Slopes of log10 at n = {MOST_COUNTED}: {}. They still rise; the handbook's published \
         slopes are 0.59, 0.76 and 0.89.",
        slopes.collect::<Vec<_>>().join(", ")
    ));
    table
}

fn enumeration(subjects: &[Subject], most_blocks: usize, most_shapes: u128) -> Result<Table> {
    let mut table = Table::new("census-enumeration", "Shapes that each set of moves reaches");
    table.columns(["representation", "formula"]).group("blocks", 1..=most_blocks);
    let count = |subject: &Subject| -> Result<Vec<_>> {
        (1..=most_blocks).map(|blocks| subject.enumerate(blocks, most_shapes)).collect()
    };
    let counts: Vec<_> = subjects.par_iter().map(count).collect::<Result<_>>()?;
    for (subject, counts) in subjects.iter().zip(counts) {
        let counts = counts.into_iter().map(|count| count.map_or_else(Cell::empty, Cell::count));
        let names = [Cell::text(subject.name), Cell::text(subject.family)];
        table.row(names.into_iter().chain(counts));
    }
    table.note(format!(
        "A shape is a state without its labels. Each count equals its formula, and moves lead from \
         every shape to every other. Spaces of more than {most_shapes} shapes are not searched."
    ));
    Ok(table)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_move_set_reaches_its_formula() {
        for subject in subjects() {
            let blocks = if subject.name == Bsg::NAME { 3 } else { 5 };
            let expected = subject.family.count(blocks) as usize;
            assert_eq!(subject.enumerate(blocks, 200), Ok(Some(expected)));
        }
    }

    #[test]
    fn a_count_that_differs_from_the_formula_is_a_failure() {
        for (family, words) in
            [(Family::Catalan, "more than the 14"), (Family::Factorial, "22 of 24")]
        {
            let subject = Subject::new::<CornerBlockList>(family, without_first_of_each);
            assert!(subject.enumerate(4, 200).unwrap_err().to_string().contains(words));
        }
    }
}
