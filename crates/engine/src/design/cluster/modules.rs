//! The hierarchy in the cells' names: `cpu/alu/g12` is in the module `alu` of the module `cpu`.

use std::collections::HashMap;

struct Module<'a> {
    path: &'a [u8],
    parent: u32,
    depth: u32,
}

/// A tree of modules. The first is the whole design.
pub(super) struct Modules<'a> {
    divider: u8,
    all: Vec<Module<'a>>,
    by_path: HashMap<&'a [u8], u32>,
}

impl<'a> Modules<'a> {
    pub(super) fn new(divider: u8) -> Self {
        let all = vec![Module { path: b"", parent: 0, depth: 0 }];
        Self { divider, all, by_path: HashMap::from([(&b""[..], 0)]) }
    }

    /// The module that holds the cell or the module called `name`.
    pub(super) fn of(&mut self, name: &'a [u8]) -> u32 {
        // Yosys joins the levels with dots when it flattens a design.
        let last = |divider: u8| name.iter().rposition(|&byte| byte == divider);
        let path = &name[..last(self.divider).or_else(|| last(b'.')).unwrap_or(0)];
        if let Some(&known) = self.by_path.get(path) {
            return known;
        }
        let parent = self.of(path);
        self.by_path.insert(path, self.all.len() as u32);
        self.all.push(Module { path, parent, depth: self.all[parent as usize].depth + 1 });
        self.all.len() as u32 - 1
    }

    pub(super) fn path(&self, module: u32) -> String {
        String::from_utf8_lossy(self.all[module as usize].path).trim_end_matches('\\').to_owned()
    }

    /// The share of their paths that two modules have in common, from 0 to 1.
    pub(super) fn kinship(&self, mut a: u32, mut b: u32) -> f64 {
        let depth = |module: u32| self.all[module as usize].depth;
        let deepest = depth(a).max(depth(b));
        while a != b {
            let deeper = if depth(a) >= depth(b) { &mut a } else { &mut b };
            *deeper = self.all[*deeper as usize].parent;
        }
        if deepest == 0 { 1.0 } else { f64::from(depth(a)) / f64::from(deepest) }
    }
}
