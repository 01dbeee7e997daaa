//! Constraints as files give them: their spellings, and the faults that every format refuses.

use super::diagnostic::{Place, Result, quote};
use super::draft::{Draft, Node};
use crate::circuit::{Constraint, Edge, Orientation, X, Y};
use crate::names::UnknownName;

/// The edge that `text` spells, such as `Top Left`, `upper-left corner`, `north` or `NW`.
pub(super) fn edge(text: &str) -> std::result::Result<Edge, UnknownName> {
    const SIDES: [(&str, Edge); 18] = [
        ("left", Edge::Left),
        ("west", Edge::Left),
        ("right", Edge::Right),
        ("east", Edge::Right),
        ("bottom", Edge::Bottom),
        ("lower", Edge::Bottom),
        ("south", Edge::Bottom),
        ("top", Edge::Top),
        ("upper", Edge::Top),
        ("north", Edge::Top),
        ("l", Edge::Left),
        ("w", Edge::Left),
        ("r", Edge::Right),
        ("e", Edge::Right),
        ("b", Edge::Bottom),
        ("s", Edge::Bottom),
        ("t", Edge::Top),
        ("n", Edge::Top),
    ];
    let lower = text.to_lowercase();
    let words = lower.split([' ', '-', '_', '–', '\u{a0}']);
    let letters: String = words.filter(|word| !["edge", "side", "corner"].contains(word)).collect();
    let side = |text: &str| SIDES.iter().find(|side| side.0 == text).map(|side| side.1);
    let corner = |&(word, first): &(&str, Edge)| {
        let (first, second) = (first.ends(), side(letters.strip_prefix(word)?)?.ends());
        let ends = [first[X].xor(second[X]), first[Y].xor(second[Y])];
        Edge::ALL.iter().copied().find(|edge| edge.ends() == ends && !ends.contains(&None))
    };
    let is_any = letters == "any" && !lower.contains("corner");
    (is_any.then_some(Edge::Any).or(side(&letters)).or_else(|| SIDES.iter().find_map(corner)))
        .ok_or_else(|| UnknownName::new("edge", text, Edge::ALL.iter().map(|edge| edge.name())))
}

/// The orientation that `text` spells, by its Bookshelf name or as layout tools write it.
pub(super) fn orientation(text: &str) -> std::result::Result<Orientation, UnknownName> {
    match text.to_uppercase().as_str() {
        "R0" | "0" => Ok(Orientation::N),
        "R90" => Ok(Orientation::W),
        "R180" | "180" => Ok(Orientation::S),
        "R270" => Ok(Orientation::E),
        "MX" => Ok(Orientation::FS),
        "MY" => Ok(Orientation::FN),
        "MXR90" | "MX90" => Ok(Orientation::FE),
        "MYR90" | "MY90" => Ok(Orientation::FW),
        name => name.parse(),
    }
}

impl Draft {
    /// The index of the block `name`, for a constraint.
    pub(super) fn require_block(&self, at: Place<'_>, name: &str) -> Result<usize> {
        match self.require(at, name)? {
            Node::Block(block) => Ok(block),
            Node::Pad(_) => {
                Err(at.says(format!("{} is a pad; constraints are for blocks", quote(name))))
            }
        }
    }

    pub(super) fn constrain(&mut self, at: Place<'_>, constraint: Constraint) -> Result<()> {
        self.check_constraint(at, &constraint)?;
        self.circuit.constraints.push(constraint);
        Ok(())
    }

    pub(super) fn check_constraint(&self, at: Place<'_>, constraint: &Constraint) -> Result<()> {
        let bounded = |numbers: &[f64], what| {
            numbers.iter().try_for_each(|&it| at.bounded(it, what).map(drop))
        };
        let cause = match constraint {
            Constraint::PrePlaced { corner, .. } => return bounded(corner, "the block's place"),
            Constraint::KeepOut(rect) | Constraint::Region { region: rect, .. } => {
                bounded(&[rect.low, rect.high].concat(), "a corner's coordinate")?;
                (!rect.size().iter().all(|&side| side > 0.0)).then(|| {
                    "is empty; it goes from the lower left corner to the upper right".to_owned()
                })
            }
            Constraint::Halo { halo, .. } => {
                bounded(&halo.0, "the halo")?;
                halo.0.iter().any(|&margin| margin < 0.0).then(|| "is negative".to_owned())
            }
            Constraint::Group(blocks) | Constraint::SameShape(blocks) => {
                if blocks.is_empty() {
                    return Err(at.says("the list of blocks is empty"));
                }
                let mut seen = std::collections::HashSet::new();
                let again = blocks.iter().find(|&&block| !seen.insert(block));
                again.map(|&block| format!("lists `{}` twice", self.circuit.blocks[block].name))
            }
            _ => None,
        };
        cause.map_or(Ok(()), |cause| {
            Err(at.says(format!("{} {cause}", constraint.describe(&self.circuit))))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edges_are_read_as_people_spell_them() {
        for text in
            ["top-left", "Left Top", "upper-left corner", "TOP_LEFT", "NW", "tl", "northwest"]
        {
            assert_eq!(edge(text), Ok(Edge::TopLeft), "{text}");
        }
        assert_eq!(["South edge", "any side"].map(edge), [Ok(Edge::Bottom), Ok(Edge::Any)]);
        for text in ["left right", "top top", "left/top", "any corner", "edge", "centre", "ll"] {
            assert!(edge(text).is_err(), "{text}");
        }
    }
}
