//! The names of generated circuits: `synthetic-100`, or `synthetic-100-seed-7`.

use floorlab_engine::format::limits;
use floorlab_engine::generate;

use super::Benchmark;
use crate::error::{Error, Result};

/// Each family's name, which takes `-N` and then optionally `-seed-S`, and what it makes.
pub(crate) const FAMILIES: [(&str, &str); 2] = [
    ("synthetic", "N hard blocks with local nets and pads, like the GSRC circuits"),
    ("perfect", "N hard blocks cut from a square, so that the least deadspace is zero"),
];

/// The circuit that `name` stands for, if it has the form of a generator's name.
pub(super) fn load(name: &str) -> Option<Result<Benchmark>> {
    let (family, rest) = name.split_once('-')?;
    let (blocks, seed) = rest.split_once("-seed-").unwrap_or((rest, "1"));
    let (blocks, seed) = (blocks.parse::<u128>().ok()?, seed.parse().ok()?);
    let make = match family {
        "synthetic" => generate::synthetic,
        "perfect" => |blocks, seed| generate::perfect(blocks, seed).0,
        _ => return None,
    };
    if !(1..=limits::BLOCKS as u128).contains(&blocks) {
        let cause = format!("`{name}`: the number of blocks must be from 1 to {}", limits::BLOCKS);
        return Some(Err(Error::Input(cause)));
    }
    Some(Ok(Benchmark {
        name: name.to_owned(),
        circuit: make(blocks as usize, seed),
        format: "generated",
        files: Vec::new(),
        warnings: Vec::new(),
    }))
}
