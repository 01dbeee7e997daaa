//! The JSON form of a stored circuit's constraints and wishes.

use floorlab_engine::UnknownName;
use floorlab_engine::circuit::{Constraint, Halo, Point, Rect};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Stored {
    PrePlaced { block: usize, corner: Point, orientation: String },
    KeepOut([Point; 2]),
    Region { block: usize, region: [Point; 2] },
    Edge { block: usize, edge: String },
    Halo { block: usize, halo: [f64; 4] },
    Group(Vec<usize>),
    SameShape(Vec<usize>),
    Unmirrored { block: usize, axis: usize },
}

impl From<&Constraint> for Stored {
    fn from(constraint: &Constraint) -> Self {
        match constraint.clone() {
            Constraint::PrePlaced { block, corner, orientation } => {
                Self::PrePlaced { block, corner, orientation: orientation.to_string() }
            }
            Constraint::KeepOut(Rect { low, high }) => Self::KeepOut([low, high]),
            Constraint::Region { block, region: Rect { low, high } } => {
                Self::Region { block, region: [low, high] }
            }
            Constraint::Edge { block, edge } => Self::Edge { block, edge: edge.to_string() },
            Constraint::Halo { block, halo: Halo(halo) } => Self::Halo { block, halo },
            Constraint::Group(blocks) => Self::Group(blocks),
            Constraint::SameShape(blocks) => Self::SameShape(blocks),
            Constraint::Unmirrored { block, axis } => Self::Unmirrored { block, axis },
            other => unreachable!("the stored format has no form for {other:?}"),
        }
    }
}

impl TryFrom<Stored> for Constraint {
    type Error = UnknownName;

    fn try_from(stored: Stored) -> Result<Self, UnknownName> {
        Ok(match stored {
            Stored::PrePlaced { block, corner, orientation } => {
                Self::PrePlaced { block, corner, orientation: orientation.parse()? }
            }
            Stored::KeepOut([low, high]) => Self::KeepOut(Rect { low, high }),
            Stored::Region { block, region: [low, high] } => {
                Self::Region { block, region: Rect { low, high } }
            }
            Stored::Edge { block, edge } => Self::Edge { block, edge: edge.parse()? },
            Stored::Halo { block, halo } => Self::Halo { block, halo: Halo(halo) },
            Stored::Group(blocks) => Self::Group(blocks),
            Stored::SameShape(blocks) => Self::SameShape(blocks),
            Stored::Unmirrored { block, axis } => Self::Unmirrored { block, axis },
        })
    }
}

#[cfg(test)]
mod tests {
    use floorlab_engine::circuit::{Circuit, Edge, Orientation};

    use super::super::circuit::StoredCircuit;
    use super::*;

    #[test]
    fn every_kind_comes_back_as_it_was_stored() {
        let (block, region) = (1, Rect { low: [0.1, 2.0], high: [3.0, 4.0] });
        let mut circuit = Circuit::default();
        circuit.constraints = vec![
            Constraint::PrePlaced { block, corner: [0.3, 1.0], orientation: Orientation::E },
            Constraint::KeepOut(region),
            Constraint::Region { block, region },
            Constraint::Halo { block, halo: Halo([1.0, 2.0, 3.0, 4.0]) },
            Constraint::Group(vec![0, 2]),
            Constraint::Unmirrored { block, axis: 0 },
        ];
        circuit.wishes = vec![
            Constraint::Edge { block, edge: Edge::TopLeft },
            Constraint::SameShape(vec![3, 1]),
        ];
        let text = serde_json::to_string(&StoredCircuit::from(&circuit)).unwrap();
        let stored: StoredCircuit = serde_json::from_str(&text).unwrap();
        assert_eq!(Circuit::try_from(stored).unwrap(), circuit);
    }
}
