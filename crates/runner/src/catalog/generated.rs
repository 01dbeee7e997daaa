//! Recognises the names of generated circuits, such as `synthetic-100`, `perfect-50-seed-7` and
//! `rectilinear-a`, and calls the engine's generators.

use floorlab_engine::circuit::{Circuit, Instance};
use floorlab_engine::format::limits;
use floorlab_engine::generate;
use floorlab_engine::generate::{Mix, Proved, RectilinearStandIn as StandIn};

use super::Benchmark;
use crate::system::error::{Error, Result};

/// Each family's name, which takes `-N` and then optionally `-seed-S`, and what it makes.
pub(crate) const FAMILIES: [(&str, &str); 6] = [
    ("synthetic", "N hard blocks with local nets and pads, like the GSRC circuits"),
    ("perfect", "N hard blocks cut from a square, so that the least deadspace is zero"),
    ("squares", "N equal hard squares without pads, whose least HPWL is proved"),
    ("chains", "N soft blocks on chains of nets from pad to pad, whose least HPWL is proved"),
    ("constrained", "N hard and soft blocks with all seven constraints, which can be met"),
    ("pinned", "N hard blocks, some pre-placed and some on edges, which can be met"),
];

/// The generated circuits whose names are fixed, each with what it holds.
pub(crate) fn stand_ins() -> [(&'static str, String); 3] {
    StandIn::CASES.map(|StandIn { name, blocks, polygons, .. }| {
        (name, format!("{blocks} generated blocks, {polygons} of them polygons; no nets"))
    })
}

/// The circuit that `name` stands for, if it has the form of a generator's name.
pub(super) fn load(name: &str) -> Option<Result<Benchmark>> {
    let stand_in = StandIn::CASES.iter().find(|case| case.name == name);
    let circuit = stand_in.map(|case| Ok(case.circuit())).or_else(|| of_family(name))?;
    Some(circuit.map(|circuit| Benchmark {
        name: name.to_owned(),
        circuit,
        format: "generated",
        files: Vec::new(),
        warnings: Vec::new(),
        contest: None,
        design: None,
    }))
}

/// The name of the figure that [`over_optimum`] gives.
pub(crate) const OVER_OPTIMUM: &str = "hpwl_over_optimum";

/// `hpwl` over the least that `instance` allows, where `name` says that this is proved.
pub(crate) fn over_optimum(name: &str, instance: &Instance, hpwl: Option<f64>) -> Option<f64> {
    let blocks = instance.circuit().blocks.len();
    let proved = match parse(name)? {
        ("squares", _, seed) => Proved::squares(blocks, seed),
        ("chains", _, seed) => Proved::chains(blocks, seed),
        _ => return None,
    };
    Some(hpwl? / proved.least_wirelength(instance)?)
}

/// The family, the number of blocks and the seed.
fn parse(name: &str) -> Option<(&str, u128, u64)> {
    let (family, rest) = name.split_once('-')?;
    let (blocks, seed) = rest.split_once("-seed-").unwrap_or((rest, "1"));
    Some((family, blocks.parse().ok()?, seed.parse().ok()?))
}

fn of_family(name: &str) -> Option<Result<Circuit>> {
    let (family, blocks, seed) = parse(name)?;
    let make = match family {
        "synthetic" => generate::synthetic,
        "perfect" => |blocks, seed| generate::perfect(blocks, seed).0,
        "squares" => |blocks, seed| Proved::squares(blocks, seed).circuit,
        "chains" => |blocks, seed| Proved::chains(blocks, seed).circuit,
        "constrained" => |n, seed| generate::constrained(n, Mix::all_kinds(n), seed).0,
        "pinned" => |n, seed| generate::constrained(n, Mix::pinned(n), seed).0,
        _ => return None,
    };
    if !(1..=limits::BLOCKS as u128).contains(&blocks) {
        let cause = format!("`{name}`: the number of blocks must be from 1 to {}", limits::BLOCKS);
        return Some(Err(Error::Input(cause)));
    }
    Some(Ok(make(blocks as usize, seed)))
}
