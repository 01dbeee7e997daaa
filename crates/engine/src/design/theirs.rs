//! Another program's DEF, as a placement of a design.
//!
//! It may have placed the cells and added to the design, but must not have lost anything or moved
//! what is fixed. Components are matched by name, so their order does not matter.

use std::collections::{HashMap, HashSet};

use super::wiring::position;
use super::{Design, File, Macros};
use crate::check::Verdict;
use crate::circuit::{AXES, Point, Rect, RectTree, X, Y};
use crate::format::Diagnostic;
use crate::format::lefdef::{Bounds, Class, Component, Def, End, Span, Spot, uncovered};

/// What [`Design::read_placed`] found. The macros have not been checked yet.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Theirs {
    /// The macros' places, unless one has none.
    pub macros: Option<Macros>,
    /// What is missing, or has changed and must not.
    pub faults: Vec<String>,
    /// The wirelength in microns between the pins' centres, if all components on nets are placed.
    pub hpwl: Option<f64>,
    /// What was odd in the file.
    pub warnings: Vec<Diagnostic>,
}

impl Design {
    /// Reads a placed DEF of this design.
    ///
    /// # Errors
    /// As for [`Design::read`].
    pub fn read_placed(&self, (name, bytes): File) -> Result<Theirs, Diagnostic> {
        let (ours, (theirs, mut warnings)) = (&self.def, Def::read(&name, bytes, &self.library)?);
        let (mut faults, mut spots) = (Vec::new(), Vec::new());
        let ratio = ours.units / theirs.units;
        let scaled = |point: [i64; 2]| point.map(|it| (it as f64 * ratio).round() as i64);
        let mut by_name: HashMap<_, _> =
            theirs.components.iter().map(|it| it.name.of(&theirs.text)).zip(0u32..).collect();
        let is_macro = |master: u32| self.library.masters[master as usize].class == Class::Block;
        let mut matches = Vec::with_capacity(ours.components.len());
        for own in &ours.components {
            let index = by_name.remove(own.name.of(&ours.text));
            matches.push(index);
            let found = index.map(|it| theirs.components[it as usize]);
            let given = found.and_then(|it| it.spot);
            let spot = given.map(|it| Spot { corner: scaled(it.corner), ..it });
            let is_between =
                |it: Spot| it.corner.iter().any(|&it| (it as f64 * ratio).fract() != 0.0);
            let is_macro = is_macro(own.master);
            spots.extend(spot.filter(|_| is_macro));
            let cause = match found {
                None => "is missing",
                Some(it) if is_macro && it.master != own.master => "has another master",
                Some(_) if is_macro && spot.is_none() => "is not placed",
                Some(_) if is_macro && given.is_some_and(is_between) => "is off the DEF's units",
                Some(_) if !is_macro && own.is_fixed && spot != own.spot => {
                    "is fixed, and has moved"
                }
                Some(_) => continue,
            };
            if faults.len() < Verdict::MAX_FAULTS {
                faults.push(format!("`{}` {cause}", ours.spell(own.name)));
            }
        }
        let added = theirs.macros.iter().map(|entry| theirs.components[entry.component].name);
        let added = added.filter(|name| by_name.contains_key(name.of(&theirs.text)));
        faults.extend(added.map(|name| format!("macro `{}` has been added", theirs.spell(name))));
        faults.extend(lost("pin", [ours, &theirs], |def| {
            def.pins.iter().map(|it| it.name).collect()
        }));
        faults.extend(lost("net", [ours, &theirs], |def| def.nets.iter().map(|it| it.0).collect()));
        faults.extend(moved_pin([ours, &theirs]));
        // Whatever has been lost takes its connections with it.
        faults.extend(faults.is_empty().then(|| loose_end([ours, &theirs], &matches)).flatten());
        let is_added =
            |it: &&Component| it.is_fixed && by_name.contains_key(it.name.of(&theirs.text));
        let covered = self.covered_cells(&theirs);
        let under = |it: &Component| format!("cell `{}` lies under a macro", theirs.spell(it.name));
        faults.extend(
            covered.iter().find(is_added).map(|it| format!("the added fixed {}", under(it))),
        );
        warnings.extend(covered.iter().find(|it| !it.is_fixed).map(|it| Diagnostic {
            file: name,
            line: None,
            cause: format!("{}, so the wirelength is not that of a legal layout", under(it)),
        }));
        let die = theirs.die.iter().map(|it| Bounds { low: scaled(it.low), high: scaled(it.high) });
        let frame = self.floor.die.grown([1; 4]);
        let outside = [uncovered(frame, ours.die.iter().copied()), uncovered(frame, die)];
        if !ours.die.is_empty() && outside[0] != outside[1] {
            faults.push("the DIEAREA has changed".to_owned());
        }
        faults.truncate(Verdict::MAX_FAULTS);
        let macros = (spots.len() == ours.macros.len()).then_some(Macros(spots));
        Ok(Theirs { macros, faults, hpwl: self.wirelength(&theirs), warnings })
    }

    /// The standard cells of `def` that overlap one of its macros.
    fn covered_cells(&self, def: &Def) -> Vec<Component> {
        let master = |it: &Component| &self.library.masters[it.master as usize];
        let bounds = |it: &Component| Some(it.spot?.bounds(def.size(master(it))));
        let rect = |it: Bounds| Rect {
            low: it.low.map(|at| at as f64),
            high: it.high.map(|at| at as f64),
        };
        let macros: Vec<_> =
            def.macros.iter().filter_map(|it| bounds(&def.components[it.component])).collect();
        let tree = RectTree::new(macros.iter().copied().map(rect).zip(0..).collect());
        let is_covered =
            |own: Bounds| tree.meeting(rect(own)).any(|(_, it)| macros[it].overlaps(own));
        let cells = def.components.iter().filter(|it| master(it).class == Class::Cell);
        cells.filter(|it| bounds(it).is_some_and(is_covered)).copied().collect()
    }

    fn wirelength(&self, def: &Def) -> Option<f64> {
        let (mut total, mut points) = (0.0, Vec::new());
        for ends in def.wiring() {
            for &end in ends {
                match position(def, &self.library, end, |index| def.components[index].spot) {
                    None if matches!(end, End::Component(..)) => return None,
                    point => points.extend(point),
                }
            }
            total += Rect::around(points.drain(..)).map_or(0.0, |it| it.size()[X] + it.size()[Y]);
        }
        Some(total / def.units)
    }
}

/// The fault if a pin of the first DEF has no place in the second, or is fixed and has another.
fn moved_pin([ours, theirs]: [&Def; 2]) -> Option<String> {
    let places: HashMap<_, _> =
        theirs.pins.iter().map(|it| (it.name.of(&theirs.text), it.position)).collect();
    ours.pins.iter().find_map(|own| {
        let (before, ratio) = (own.position?, ours.units / theirs.units);
        let is_far = |now: Point| {
            AXES.iter().any(|&it| (now[it] * ratio - before[it]).abs() > ratio.max(1.0))
        };
        let cause = match *places.get(own.name.of(&ours.text))? {
            None => "has lost its place",
            Some(now) if own.is_fixed && is_far(now) => "is fixed, and has moved",
            Some(_) => return None,
        };
        Some(format!("pin `{}` {cause}", ours.spell(own.name)))
    })
}

/// The fault if a pin on a net of the first DEF is on no net of the second. It may be on another,
/// since buffers split nets. `matches` has the second's index for each component of the first.
fn loose_end([ours, theirs]: [&Def; 2], matches: &[Option<u32>]) -> Option<String> {
    let wired: HashSet<End> = theirs.wiring().flatten().copied().collect();
    let pins: HashMap<_, _> =
        theirs.pins.iter().map(|it| it.name.of(&theirs.text)).zip(0..).collect();
    let loose = |end: &End| {
        let (name, same) = match *end {
            End::Pin(pin) => {
                let name = ours.pins[pin as usize].name;
                (name, End::Pin(*pins.get(name.of(&ours.text))?))
            }
            End::Component(index, pin) => {
                let (own, same) = (ours.components[index as usize], matches[index as usize]?);
                // A cell that was resized has other pins.
                let is_kept = theirs.components[same as usize].master == own.master;
                is_kept.then_some((own.name, End::Component(same, pin)))?
            }
        };
        (!wired.contains(&same)).then_some(name)
    };
    let mut nets = ours.wiring().zip(&ours.nets).filter(|(ends, _)| ends.len() > 1);
    let (name, net) = nets.find_map(|(ends, net)| Some((ends.iter().find_map(loose)?, net.0)))?;
    Some(format!("`{}` has been cut off net `{}`", ours.spell(name), ours.spell(net)))
}

/// The fault if the second DEF lacks some of the first one's `names`.
fn lost(kind: &str, [ours, theirs]: [&Def; 2], names: fn(&Def) -> Vec<Span>) -> Option<String> {
    let kept: HashSet<_> = names(theirs).into_iter().map(|name| name.of(&theirs.text)).collect();
    let mut lost = names(ours).into_iter().filter(|name| !kept.contains(name.of(&ours.text)));
    let first = ours.spell(lost.next()?);
    Some(match lost.count() {
        0 => format!("{kind} `{first}` is missing"),
        more => format!("{kind} `{first}` and {more} more are missing"),
    })
}
