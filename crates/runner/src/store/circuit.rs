//! The JSON form in which a results folder keeps each circuit, so that reports and replays need no
//! other file. It mirrors the engine's types, which can then change without changing the stored
//! format.

use floorlab_engine::circuit::{self, AspectRange, Circuit, Point, Polygon, Size};
use serde::{Deserialize, Serialize};

use super::constraint::Stored;

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredCircuit {
    format: u32,
    blocks: Vec<Block>,
    pads: Vec<Pad>,
    nets: Vec<Net>,
    outline: Option<Size>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    constraints: Vec<Stored>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    wishes: Vec<Stored>,
}

#[derive(Serialize, Deserialize)]
struct Block {
    name: String,
    shape: Shape,
    turnable: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Shape {
    Hard(Size),
    Soft { area: f64, aspect: [f64; 2] },
    Rectilinear(Vec<Point>),
    Implementations(Vec<Size>),
}

#[derive(Serialize, Deserialize)]
struct Pad {
    name: String,
    position: Option<Point>,
}

#[derive(Serialize, Deserialize)]
struct Net {
    name: Option<String>,
    weight: f64,
    pins: Vec<Pin>,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Pin {
    Block { block: usize, offset: [f64; 2] },
    Pad { pad: usize },
}

impl From<&Circuit> for StoredCircuit {
    fn from(circuit: &Circuit) -> Self {
        let block = |block: &circuit::Block| Block {
            name: block.name.clone(),
            turnable: block.turnable,
            shape: match &block.shape {
                circuit::Shape::Hard(size) => Shape::Hard(*size),
                circuit::Shape::Soft { area, aspect } => {
                    Shape::Soft { area: *area, aspect: [aspect.min, aspect.max] }
                }
                circuit::Shape::Rectilinear(shape) => Shape::Rectilinear(shape.corners().to_vec()),
                circuit::Shape::Implementations(sizes) => Shape::Implementations(sizes.clone()),
                other => unreachable!("the stored format has no form for {other:?}"),
            },
        };
        let pad = |pad: &circuit::Pad| Pad { name: pad.name.clone(), position: pad.position };
        let pin = |pin: &circuit::Pin| match *pin {
            circuit::Pin::Block { block, offset } => Pin::Block { block, offset },
            circuit::Pin::Pad(pad) => Pin::Pad { pad },
        };
        let net = |net: &circuit::Net| Net {
            name: net.name.clone(),
            weight: net.weight,
            pins: net.pins.iter().map(pin).collect(),
        };
        Self {
            format: super::FORMAT,
            blocks: circuit.blocks.iter().map(block).collect(),
            pads: circuit.pads.iter().map(pad).collect(),
            nets: circuit.nets.iter().map(net).collect(),
            outline: circuit.outline,
            constraints: circuit.constraints.iter().map(Stored::from).collect(),
            wishes: circuit.wishes.iter().map(Stored::from).collect(),
        }
    }
}

impl TryFrom<StoredCircuit> for Circuit {
    type Error = Box<dyn std::error::Error>;

    fn try_from(stored: StoredCircuit) -> Result<Self, Self::Error> {
        let block = |Block { name, shape, turnable }| {
            let shape = match shape {
                Shape::Hard(size) => circuit::Shape::Hard(size),
                Shape::Soft { area, aspect: [min, max] } => {
                    circuit::Shape::Soft { area, aspect: AspectRange { min, max } }
                }
                Shape::Rectilinear(corners) => circuit::Shape::Rectilinear(Polygon::new(&corners)?),
                Shape::Implementations(sizes) => circuit::Shape::Implementations(sizes),
            };
            let mut block = circuit::Block::new(name, shape);
            block.turnable = turnable;
            Ok(block)
        };
        let pad = |Pad { name, position }| circuit::Pad::new(name, position);
        let pin = |pin| match pin {
            Pin::Block { block, offset } => circuit::Pin::Block { block, offset },
            Pin::Pad { pad } => circuit::Pin::Pad(pad),
        };
        let net = |Net { name, weight, pins }| {
            let mut net = circuit::Net::new(weight, pins.into_iter().map(pin).collect());
            net.name = name;
            net
        };
        let mut circuit =
            Self::new(stored.blocks.into_iter().map(block).collect::<Result<_, Self::Error>>()?);
        circuit.pads = stored.pads.into_iter().map(pad).collect();
        circuit.nets = stored.nets.into_iter().map(net).collect();
        circuit.outline = stored.outline;
        let read =
            |list: Vec<Stored>| list.into_iter().map(Stored::try_into).collect::<Result<_, _>>();
        (circuit.constraints, circuit.wishes) = (read(stored.constraints)?, read(stored.wishes)?);
        Ok(circuit)
    }
}
