//! Validates a circuit and applies its conventions, once, so that later code can rely on finite
//! sizes and valid pins and need not look at most conventions again.

use super::{Circuit, Constraint, Conventions, OutlineRule, PadRule, Pin, PinRule, Shape, Size};

/// Why a circuit and conventions don't make an [`Instance`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InstanceError {
    /// A convention has an invalid value.
    #[error("`{name}` must be {expected}")]
    Convention {
        /// The convention, as users spell it.
        name: &'static str,
        /// What it may be.
        expected: &'static str,
    },
    /// A block's size, area or aspect range is not positive and finite.
    #[error("block `{0}` needs a positive, finite size")]
    Block(String),
    /// A net, numbered from 1, has a bad weight or a pin on nothing.
    #[error("net {0} needs a finite weight of at least 0 and finite pins on known blocks or pads")]
    Net(usize),
    /// A constraint or a wish is malformed.
    #[error("{list} {number} needs {expected}")]
    Constraint {
        /// `constraint` or `wish`.
        list: &'static str,
        /// Its place in that list, from 1.
        number: usize,
        /// What it lacks.
        expected: &'static str,
    },
}

/// A valid circuit under its conventions: all that is needed to score a floorplan.
#[derive(Debug, Clone, PartialEq)]
pub struct Instance {
    circuit: Circuit,
    conventions: Conventions,
}

impl Instance {
    /// Applies `conventions` to `circuit`.
    ///
    /// # Errors
    /// If a convention, a block, a net, a constraint or the outline has an
    /// invalid value.
    pub fn new(mut circuit: Circuit, conventions: Conventions) -> Result<Self, InstanceError> {
        validate_conventions(&conventions)?;
        validate_circuit(&circuit)?;
        validate_constraints(&circuit)?;
        let (is_pre_placed, has_wishes) = (circuit.pre_placed(), !circuit.wishes.is_empty());
        for (block, is_pre_placed) in circuit.blocks.iter_mut().zip(is_pre_placed) {
            match (&mut block.shape, conventions.soft) {
                // Where constraints are scored, as in FloorSet, a fixed shape is one of the rules.
                (Shape::Soft { aspect, .. }, Some(range)) if has_wishes => *aspect = range,
                (Shape::Hard(_), Some(aspect)) if !has_wishes && !is_pre_placed => {
                    block.shape = Shape::Soft { area: block.shape.area(), aspect };
                }
                _ => {}
            }
            block.turnable &= conventions.rotation;
        }
        for net in &mut circuit.nets {
            net.pins
                .retain(|pin| conventions.pads != PadRule::Ignored || !matches!(pin, Pin::Pad(_)));
            for pin in &mut net.pins {
                if let (Pin::Block { offset, .. }, PinRule::Centres) = (pin, conventions.pins) {
                    *offset = [0.0; 2];
                }
            }
        }
        circuit.outline = match conventions.outline {
            OutlineRule::FromFile => circuit.outline,
            OutlineRule::Free => None,
            OutlineRule::Fixed(size) => Some(size),
            OutlineRule::Whitespace { percent, aspect } => {
                let area = circuit.block_area() * (1.0 + percent / 100.0);
                Some([(area * aspect).sqrt(), (area / aspect).sqrt()])
            }
        };
        let is_sound = circuit.outline.is_none_or(|size| size.into_iter().all(is_positive));
        // With `whitespace`, a circuit without blocks gets an outline of size zero, which is fine.
        require(is_sound || circuit.blocks.is_empty(), "outline", "a positive width and height")?;
        Ok(Self { circuit, conventions })
    }

    /// The circuit as the conventions make it: blocks softened, pins centred, ignored pads taken
    /// off their nets and the outline resolved. Scaled pads are still where the file puts them.
    pub fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    /// The conventions that were applied.
    pub fn conventions(&self) -> &Conventions {
        &self.conventions
    }

    /// The fixed outline, if there is one.
    pub fn outline(&self) -> Option<Size> {
        self.circuit.outline
    }

    /// The limit on the chip's longer side over its shorter. An outline takes its place.
    pub fn max_aspect(&self) -> Option<f64> {
        self.conventions.max_aspect.filter(|_| self.outline().is_none())
    }

    /// Whether any block is soft.
    pub fn has_soft_blocks(&self) -> bool {
        self.circuit.blocks.iter().any(|block| matches!(block.shape, Shape::Soft { .. }))
    }

    /// Whether any block is a polygon.
    pub fn has_polygons(&self) -> bool {
        self.circuit.blocks.iter().any(|block| matches!(block.shape, Shape::Rectilinear(_)))
    }

    /// The name of a pad that is on a net but has no position. If there is one, wirelength is
    /// undefined.
    pub fn unplaced_pad(&self) -> Option<&str> {
        self.circuit.nets.iter().flat_map(|net| &net.pins).find_map(|pin| match *pin {
            Pin::Pad(pad) if self.circuit.pads[pad].position.is_none() => {
                Some(self.circuit.pads[pad].name.as_str())
            }
            _ => None,
        })
    }
}

fn is_positive(value: f64) -> bool {
    value > 0.0 && value.is_finite()
}

fn require(holds: bool, name: &'static str, expected: &'static str) -> Result<(), InstanceError> {
    if holds { Ok(()) } else { Err(InstanceError::Convention { name, expected }) }
}

fn validate_conventions(conventions: &Conventions) -> Result<(), InstanceError> {
    let soft = conventions.soft.is_none_or(|range| range.is_valid());
    require(soft, "soft", "two positive aspects, the lesser first")?;
    let limit = conventions.max_aspect;
    require(
        limit.is_none_or(|limit| limit >= 1.0 && limit.is_finite()),
        "max-aspect",
        "at least 1",
    )?;
    match conventions.outline {
        OutlineRule::FromFile | OutlineRule::Free => return Ok(()),
        OutlineRule::Fixed(size) => {
            require(size.into_iter().all(is_positive), "outline", "a positive width and height")?;
        }
        OutlineRule::Whitespace { percent, aspect } => {
            require(percent >= 0.0 && percent.is_finite(), "whitespace", "at least 0")?;
            require(is_positive(aspect), "outline-aspect", "positive")?;
        }
    }
    require(limit.is_none(), "max-aspect", "left out when there is a fixed outline")
}

fn validate_circuit(circuit: &Circuit) -> Result<(), InstanceError> {
    for block in &circuit.blocks {
        let has_bad_range = matches!(block.shape, Shape::Soft { aspect, .. } if !aspect.is_valid());
        let lengths = block.shape.extreme_sizes().into_iter().flatten();
        if has_bad_range || !lengths.chain([block.shape.area()]).all(is_positive) {
            return Err(InstanceError::Block(block.name.clone()));
        }
    }
    let is_finite = |point: [f64; 2]| point.iter().all(|value| value.is_finite());
    let is_known = |pin: &Pin| match *pin {
        Pin::Block { block, offset } => block < circuit.blocks.len() && is_finite(offset),
        Pin::Pad(pad) => {
            circuit.pads.get(pad).is_some_and(|pad| pad.position.is_none_or(is_finite))
        }
    };
    for (index, net) in circuit.nets.iter().enumerate() {
        if !(net.weight >= 0.0 && net.weight.is_finite() && net.pins.iter().all(is_known)) {
            return Err(InstanceError::Net(index + 1));
        }
    }
    Ok(())
}

fn validate_constraints(circuit: &Circuit) -> Result<(), InstanceError> {
    for (list, constraints) in [("constraint", &circuit.constraints), ("wish", &circuit.wishes)] {
        for (constraint, number) in constraints.iter().zip(1..) {
            let may_be_wished = matches!(
                constraint,
                Constraint::Edge { .. } | Constraint::Group(_) | Constraint::SameShape(_)
            );
            let kind =
                (list == "wish" && !may_be_wished).then_some("to be an edge, a group or a shape");
            if let Some(expected) = kind.or_else(|| lack(constraint, circuit.blocks.len())) {
                return Err(InstanceError::Constraint { list, number, expected });
            }
        }
    }
    Ok(())
}

/// What `constraint` lacks to be well formed among `count` blocks.
fn lack(constraint: &Constraint, count: usize) -> Option<&'static str> {
    let mut blocks = constraint.blocks().to_vec();
    blocks.sort_unstable();
    let is_keep_out = matches!(constraint, Constraint::KeepOut(_));
    let is_known = blocks.last().map_or(is_keep_out, |&last| last < count);
    if !is_known || !blocks.is_sorted_by(|a, b| a < b) {
        return Some("known blocks, each once");
    }
    match constraint {
        _ if !constraint.numbers().1.iter().all(|number| number.is_finite()) => {
            Some("finite numbers")
        }
        Constraint::KeepOut(rect) | Constraint::Region { region: rect, .. } => {
            (!rect.size().into_iter().all(is_positive)).then_some("a positive width and height")
        }
        Constraint::Halo { halo, .. } => {
            halo.0.iter().any(|&margin| margin < 0.0).then_some("margins of at least 0")
        }
        Constraint::Unmirrored { axis, .. } => (*axis > 1).then_some("the axis 0 or 1"),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::Block;

    #[test]
    fn the_circuit_s_own_outline_must_be_a_size() {
        let instance = |outline| {
            let circuit = Circuit::new(vec![Block::new("a", Shape::Hard([1.0; 2]))]);
            Instance::new(Circuit { outline: Some(outline), ..circuit }, Conventions::default())
        };
        assert!(instance([2.0, 2.0]).is_ok());
        for side in [0.0, -2.0, f64::NAN, f64::INFINITY] {
            let error = instance([2.0, side]).unwrap_err().to_string();
            assert_eq!(error, "`outline` must be a positive width and height");
        }
    }
}
