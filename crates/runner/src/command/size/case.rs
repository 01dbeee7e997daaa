//! A JSON case: blocks and a sequence pair.

use std::collections::HashMap;
use std::path::Path;

use floorlab_engine::circuit::{
    AspectRange, Block, Circuit, Conventions, Floorplan, Instance, Placement, Shape,
};
use floorlab_engine::graph::ConstraintGraph;
use floorlab_engine::representation::{Representation, SequencePair};
use serde::Deserialize;

use super::Topology;
use crate::system::error::{Error, Result};
use crate::system::files;

/// Other keys, such as a case's known optima, are left unread.
#[derive(Deserialize)]
struct Case {
    blocks: Vec<CaseBlock>,
    gamma_plus: Vec<String>,
    gamma_minus: Vec<String>,
}

#[derive(Deserialize)]
#[serde(try_from = "Fields")]
struct CaseBlock(Block);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Fields {
    name: String,
    area: Option<f64>,
    min_aspect: Option<f64>,
    max_aspect: Option<f64>,
    width: Option<f64>,
    height: Option<f64>,
}

impl TryFrom<Fields> for CaseBlock {
    type Error = String;

    fn try_from(fields: Fields) -> std::result::Result<Self, String> {
        let Fields { name, area, min_aspect, max_aspect, width, height } = fields;
        let shape = match [area, min_aspect, max_aspect, width, height] {
            numbers if numbers.iter().flatten().any(|&number| number <= 0.0) => {
                Err("needs positive numbers")
            }
            [_, Some(min), Some(max), ..] if min > max => {
                Err("has `min_aspect` above `max_aspect`")
            }
            [Some(area), Some(min), Some(max), None, None] => {
                Ok(Shape::Soft { area, aspect: AspectRange { min, max } })
            }
            [None, None, None, Some(width), Some(height)] => Ok(Shape::Hard([width, height])),
            _ => Err("needs either `area`, `min_aspect` and `max_aspect`, or `width` and `height`"),
        };
        let shape = shape.map_err(|cause| format!("block `{name}` {cause}"))?;
        let mut block = Block::new(name, shape);
        block.turnable = false;
        Ok(Self(block))
    }
}

pub(super) fn read(path: &Path, conventions: Conventions) -> Result<Topology> {
    let refusal = |cause: String| Error::input(format!("{}: {cause}", path.display()));
    let named_json = files::has_extension(path, "json");
    let text = match files::read_text(path) {
        Ok(text) if named_json || text.trim_start().starts_with('{') => text,
        Err(error) if named_json => return Err(error),
        _ => return Err(refusal("not a JSON case; a benchmark needs a PLACEMENT.pl too".into())),
    };
    let case: Case = serde_json::from_str(&text)
        .map_err(|cause| Error::input(format!("{}:{}: {cause}", path.display(), cause.line())))?;
    let blocks: Vec<Block> = case.blocks.into_iter().map(|block| block.0).collect();
    let fault = |key: &str, cause: String| {
        let start = text.find(&format!("\"{key}\"")).unwrap_or(0);
        Error::at(path, &text, start..start + key.len() + 2, format!("`{key}` {cause}"))
    };
    let mut numbers = HashMap::new();
    for (number, block) in blocks.iter().enumerate() {
        if numbers.insert(&block.name, number).is_some() {
            return Err(fault("blocks", format!("names `{}` twice", block.name)));
        }
    }
    let order = |key: &str, names: &[String]| {
        let mut unseen = numbers.clone();
        let number = |name: &String| {
            let how =
                if numbers.contains_key(name) { "twice" } else { "but there is no such block" };
            unseen.remove(name).ok_or_else(|| fault(key, format!("names `{name}` {how}")))
        };
        let order = names.iter().map(number).collect::<Result<Vec<_>>>()?;
        let lacks = |lost: usize| Err(fault(key, format!("lacks block `{}`", blocks[lost].name)));
        unseen.into_values().min().map_or(Ok(order), lacks)
    };
    let orders = [order("gamma_plus", &case.gamma_plus)?, order("gamma_minus", &case.gamma_minus)?];
    let mut graph = ConstraintGraph::default();
    SequencePair::new(&orders[0], &orders[1]).constraint_graph(&mut graph);

    let upright =
        |block: &Block| Placement { size: block.shape.extreme_sizes()[0], ..Placement::default() };
    let start = Floorplan { blocks: blocks.iter().map(upright).collect() };
    let instance = Instance::new(Circuit::new(blocks), conventions);
    Ok(Topology { instance: instance.map_err(|cause| refusal(cause.to_string()))?, graph, start })
}
