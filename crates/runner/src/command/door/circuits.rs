//! The door to circuits: reading and building one, describing it, and sending it elsewhere.

use std::path::PathBuf;
use std::sync::Arc;

use floorlab_engine::check::{Contest, pad_positions};
use floorlab_engine::circuit::{Circuit, Constraint, PadRule, Pin, Shape, X, Y};
use floorlab_engine::format::{self, Format, Options};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::floorplans::{instance, protect};
use super::keywords::{Keywords, parse};
use crate::catalog::{self, Benchmark, DesignFiles};
use crate::command::convert;
use crate::command::subject::Subject;
use crate::store::StoredCircuit;
use crate::system::error::{Error, Result};

/// Reads a circuit by any name or path that a command takes, with the flags for reading. Also gives
/// a name or a path that finds it from any folder.
pub fn load(benchmark: &str, keywords: &Keywords) -> Result<(Subject, PathBuf)> {
    catalog::try_the_server_again();
    let mut subject = Subject::read(benchmark, &parse(&[], keywords)?)?;
    let absolute = |path: &str| std::path::absolute(path).map_err(Error::input);
    for file in &mut subject.benchmark.files {
        *file = absolute(file)?.display().to_string();
    }
    if let Some((_, files)) = &mut subject.benchmark.design {
        *files = files.absolute().map_err(Error::Input)?;
    }
    let is_name = subject.benchmark.files.is_empty() || catalog::entry(benchmark).is_some();
    Ok((subject, if is_name { benchmark.into() } else { absolute(benchmark)? }))
}

/// The TOML text of these tables, without their nulls.
pub fn to_toml(tables: &Keywords) -> Result<String> {
    fn drop_nulls(value: &mut Value) {
        match value {
            Value::Object(table) => {
                table.retain(|_, value| !value.is_null());
                table.values_mut().for_each(drop_nulls);
            }
            Value::Array(items) => items.iter_mut().for_each(drop_nulls),
            _ => {}
        }
    }
    let mut tables = Value::Object(tables.clone());
    drop_nulls(&mut tables);
    toml::to_string(&tables).map_err(|cause| Error::input(format!("cannot take a value: {cause}")))
}

/// The circuit that a TOML file with these tables holds.
pub fn build(name: &str, tables: &Keywords) -> Result<Subject> {
    let (text, mut options) = (to_toml(tables)?, Options::default());
    options.format = Some(Format::Toml);
    // The user has never seen the text, so a message quotes the entry and not a line's number.
    let describe = |found: &format::Diagnostic| {
        let lines: Vec<_> = text.lines().collect();
        let at = found.line.unwrap_or(0).min(lines.len());
        let start = lines[..at].iter().rposition(|line| line.is_empty()).map_or(0, |it| it + 1);
        let entry = lines[start..].iter().take_while(|line| !line.is_empty() && at > 0);
        let entry: String = entry.take(12).map(|line| format!("\n    {line:.200}")).collect();
        format!("{name}: {}{entry}", found.cause)
    };
    let reading = format::read_with("circuit", &vec![("circuit", &text)], &options);
    let reading = reading.map_err(|found| Error::Input(describe(&found)))?;
    reading.warnings.iter().for_each(|found| tracing::warn!("{}", describe(found)));
    Ok(Subject::new(name, benchmark(name.to_owned(), reading.circuit)))
}

fn benchmark(name: String, circuit: Circuit) -> Benchmark {
    let format = Format::Toml.name();
    Benchmark {
        name,
        circuit,
        format,
        files: Vec::new(),
        warnings: Vec::new(),
        contest: None,
        design: None,
    }
}

/// `floorlab convert`. Gives the files that it wrote.
pub fn convert(subject: &Subject, target: &str, keywords: &Keywords) -> Result<Vec<PathBuf>> {
    protect(subject);
    convert::work(&parse(&[&subject.asked, target], keywords)?, &subject.benchmark)
}

#[derive(Serialize, Deserialize)]
struct Frozen {
    asked: String,
    name: String,
    files: Vec<String>,
    circuit: StoredCircuit,
    contest: Option<Contest>,
    design: Option<DesignFiles>,
}

/// A text from which [`thaw`] makes the same circuit. Only a design needs its files for that.
pub fn freeze(subject: &Subject) -> Result<String> {
    let Benchmark { name, circuit, files, contest, design, .. } = &subject.benchmark;
    let (asked, name, files) = (subject.asked.clone(), name.clone(), files.clone());
    let (contest, design) = (contest.clone(), design.as_ref().map(|(_, files)| files.clone()));
    let frozen = Frozen { asked, name, files, circuit: circuit.into(), contest, design };
    serde_json::to_string(&frozen).map_err(Error::failure)
}

/// Undoes [`freeze`]. A design whose files are gone or have changed becomes a plain circuit.
pub fn thaw(text: &str) -> Result<Subject> {
    let Frozen { asked, name, files, circuit, contest, design } =
        serde_json::from_str(text).map_err(Error::input)?;
    let circuit = Circuit::try_from(circuit).map_err(Error::input)?;
    let design = design.and_then(|files| {
        let same = files.read().ok().filter(|design| *design.circuit() == circuit);
        if same.is_none() {
            let def = files.def.display();
            tracing::warn!("{def} or its LEF has changed or is gone, so no DEF can be saved");
        }
        Some((Arc::new(same?), files))
    });
    Ok(Subject::new(&asked, Benchmark { files, contest, design, ..benchmark(name, circuit) }))
}

/// The circuit under the conventions in `keywords`, as JSON with a list for each property. A pin is
/// a block's index, or the number of blocks plus a pad's.
pub fn describe(subject: &Subject, keywords: &Keywords) -> Result<String> {
    let instance = instance(subject, keywords)?;
    let Circuit { blocks, pads, nets, outline, constraints, wishes, .. } = instance.circuit();
    let positions = match (instance.conventions().pads, outline) {
        (PadRule::Scaled, Some(outline)) => pad_positions(&instance, *outline),
        _ => pads.iter().map(|pad| pad.position).collect(),
    };
    let pins = nets.iter().flat_map(|net| &net.pins).map(|&pin| match pin {
        Pin::Block { block, offset } => (block, offset),
        Pin::Pad(pad) => (blocks.len() + pad, [0.0; 2]),
    });
    let (pins, offsets): (Vec<_>, Vec<_>) = pins.unzip();
    let ends = nets.iter().scan(0, |end, net| {
        *end += net.pins.len();
        Some(*end)
    });
    let each =
        |value: fn(&Shape) -> Value| Vec::from_iter(blocks.iter().map(|it| value(&it.shape)));
    let description = json!({
        "names": Vec::from_iter(blocks.iter().map(|block| &block.name)),
        "sizes": each(|shape| match *shape {
            Shape::Soft { area, aspect } => {
                let width = (area * 1f64.clamp(aspect.min, aspect.max)).sqrt();
                json!([width, area / width])
            }
            _ => json!(shape.extreme_sizes().first()),
        }),
        "areas": each(|shape| shape.area().into()),
        "aspects": each(|shape| match shape {
            Shape::Soft { aspect, .. } => json!([aspect.min, aspect.max]),
            _ => {
                let aspects = shape.extreme_sizes().into_iter().map(|size| size[X] / size[Y]);
                json!([aspects.clone().reduce(f64::min), aspects.reduce(f64::max)])
            }
        }),
        "soft": each(|shape| matches!(shape, Shape::Soft { .. }).into()),
        "shapes": each(|shape| match shape {
            Shape::Rectilinear(polygon) => json!({ "corners": polygon.corners() }),
            Shape::Implementations(sizes) => json!({ "implementations": sizes }),
            _ => Value::Null,
        }),
        "turnable": Vec::from_iter(blocks.iter().map(|block| block.turnable)),
        "pad_names": Vec::from_iter(pads.iter().map(|pad| &pad.name)),
        "pads": Vec::from_iter(positions.iter().map(|it| it.unwrap_or([f64::NAN; 2]))),
        "pins": pins,
        "pin_offsets": offsets,
        "net_starts": Vec::from_iter([0].into_iter().chain(ends)),
        "weights": Vec::from_iter(nets.iter().map(|net| net.weight)),
        "outline": outline,
        "constraints": Vec::from_iter(constraints.iter().map(constraint)),
        "wishes": Vec::from_iter(wishes.iter().map(constraint)),
    });
    Ok(description.to_string())
}

/// Its kind and its values have the names that a TOML circuit gives them.
fn constraint(constraint: &Constraint) -> Value {
    let mut table = match constraint {
        Constraint::PrePlaced { corner, orientation, .. } => {
            json!({ "kind": "at", "at": corner, "orientation": orientation.name() })
        }
        Constraint::KeepOut(area) => {
            json!({ "kind": "keep-out", "box": ([area.low, area.high].concat()) })
        }
        Constraint::Region { region, .. } => {
            json!({ "kind": "region", "region": ([region.low, region.high].concat()) })
        }
        Constraint::Edge { edge, .. } => json!({ "kind": "edge", "edge": edge.name() }),
        Constraint::Halo { halo, .. } => json!({ "kind": "halo", "halo": halo.0 }),
        Constraint::Group(_) => json!({ "kind": "group" }),
        Constraint::SameShape(_) => json!({ "kind": "same-shape" }),
        Constraint::Unmirrored { axis, .. } => {
            json!({ "kind": "unmirrored", "unmirrored": (["x", "y"][*axis]) })
        }
        other => unreachable!("there is no form for {other:?}"),
    };
    table["blocks"] = json!(constraint.blocks());
    table
}
