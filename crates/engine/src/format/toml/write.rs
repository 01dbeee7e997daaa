//! Writing a TOML circuit.

use std::mem::discriminant;

use crate::circuit::{Circuit, Constraint, Halo, Orientation, Pin, Rect, Shape};
use crate::format::lines::Exact;

/// The text that reads back as exactly `circuit`, but for the order of its constraints.
///
/// # Panics
/// If a pin or a constraint is on a block or pad that `circuit` does not have.
pub fn write(circuit: &Circuit) -> String {
    let mut lines = Vec::new();
    lines.extend(circuit.outline.map(|size| format!("outline = {}", pair(size))));
    // A block's entry holds its first constraint of each kind.
    let (mut own, mut tables) = (vec![Vec::<&Constraint>::new(); circuit.blocks.len()], Vec::new());
    for constraint in &circuit.constraints {
        let is_alike = |other: &&Constraint| discriminant(*other) == discriminant(constraint);
        tables.push(match (constraint, constraint.blocks()) {
            (Constraint::KeepOut(_), _) => format!("\n[[keep-out]]\n{}", key(circuit, constraint)),
            (Constraint::Group(_), set) => format!("\n[[group]]\nblocks = {}", names(circuit, set)),
            (Constraint::SameShape(_), set) => {
                format!("\n[[same-shape]]\nblocks = {}", names(circuit, set))
            }
            (_, &[block]) if !own[block].iter().any(is_alike) => {
                own[block].push(constraint);
                continue;
            }
            _ => table("constraint", circuit, constraint),
        });
    }
    for (block, own) in circuit.blocks.iter().zip(own) {
        lines.push(format!("\n[[block]]\nname = {}", string(&block.name)));
        lines.push(match &block.shape {
            Shape::Hard(size) => format!("size = {}", pair(*size)),
            Shape::Soft { area, aspect } => {
                format!("area = {}\naspect = {}", Exact(*area), pair([aspect.min, aspect.max]))
            }
            Shape::Rectilinear(polygon) => {
                format!("corners = {}", array(polygon.corners().iter().copied().map(pair)))
            }
            Shape::Implementations(sizes) => {
                format!("implementations = {}", array(sizes.iter().copied().map(pair)))
            }
        });
        lines.extend((!block.turnable).then(|| "turnable = false".to_owned()));
        lines.extend(own.into_iter().map(|constraint| key(circuit, constraint)));
    }
    lines.extend(tables);
    lines.extend(circuit.wishes.iter().map(|wish| table("wish", circuit, wish)));
    for pad in &circuit.pads {
        lines.push(format!("\n[[pad]]\nname = {}", string(&pad.name)));
        lines.extend(pad.position.map(|point| format!("position = {}", pair(point))));
    }
    let pin = |pin: &Pin| match *pin {
        Pin::Pad(pad) => string(&circuit.pads[pad].name),
        Pin::Block { block, offset: [0.0, 0.0] } => string(&circuit.blocks[block].name),
        Pin::Block { block, offset } => {
            format!(
                "{{ block = {}, offset = {} }}",
                string(&circuit.blocks[block].name),
                pair(offset)
            )
        }
    };
    for net in &circuit.nets {
        lines.push("\n[[net]]".to_owned());
        lines.extend(net.name.as_ref().map(|name| format!("name = {}", string(name))));
        lines.extend((net.weight != 1.0).then(|| format!("weight = {}", Exact(net.weight))));
        lines.push(format!("pins = {}", array(net.pins.iter().map(pin))));
    }
    format!("{}\n", lines.join("\n").trim_start())
}

fn table(name: &str, circuit: &Circuit, constraint: &Constraint) -> String {
    let block = match constraint {
        Constraint::KeepOut(_) | Constraint::Group(_) | Constraint::SameShape(_) => String::new(),
        _ => format!("block = {}\n", string(&circuit.blocks[constraint.blocks()[0]].name)),
    };
    format!("\n[[{name}]]\n{block}{}", key(circuit, constraint))
}

fn key(circuit: &Circuit, constraint: &Constraint) -> String {
    let numbers = |numbers: &[f64]| array(numbers.iter().map(|&it| Exact(it).to_string()));
    let corners = |rect: Rect| numbers(&[rect.low, rect.high].concat());
    match *constraint {
        Constraint::PrePlaced { corner, orientation: Orientation::N, .. } => {
            format!("at = {}", pair(corner))
        }
        Constraint::PrePlaced { corner, orientation, .. } => {
            format!("at = {}\norientation = \"{orientation}\"", pair(corner))
        }
        Constraint::KeepOut(area) => format!("box = {}", corners(area)),
        Constraint::Region { region, .. } => format!("region = {}", corners(region)),
        Constraint::Edge { edge, .. } => format!("edge = \"{edge}\""),
        Constraint::Halo { halo, .. } if halo == Halo([halo.0[0]; 4]) => {
            format!("halo = {}", Exact(halo.0[0]))
        }
        Constraint::Halo { halo, .. } => format!("halo = {}", numbers(&halo.0)),
        Constraint::Group(ref blocks) => format!("group = {}", names(circuit, blocks)),
        Constraint::SameShape(ref blocks) => format!("same-shape = {}", names(circuit, blocks)),
        Constraint::Unmirrored { axis, .. } => format!("unmirrored = \"{}\"", ["x", "y"][axis]),
    }
}

fn names(circuit: &Circuit, blocks: &[usize]) -> String {
    array(blocks.iter().map(|&block| string(&circuit.blocks[block].name)))
}

fn string(text: &str) -> String {
    toml::Value::from(text).to_string()
}

fn pair([first, second]: [f64; 2]) -> String {
    format!("[{}, {}]", Exact(first), Exact(second))
}

fn array(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}
