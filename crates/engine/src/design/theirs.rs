//! Another program's DEF, as a placement of a design.
//!
//! It may have placed the cells and added to the design, but must not have lost anything or moved
//! what is fixed. Components are matched by name, so their order does not matter.

use std::collections::{HashMap, HashSet};

use super::wiring::position;
use super::{Design, File, Macros};
use crate::check::Verdict;
use crate::circuit::{Rect, X, Y};
use crate::format::Diagnostic;
use crate::format::lefdef::{Bounds, Class, Def, End, Span, Spot, uncovered};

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
        let (ours, (theirs, warnings)) = (&self.def, Def::read(&name, bytes, &self.library)?);
        let (mut faults, mut spots) = (Vec::new(), Vec::new());
        let ratio = ours.units / theirs.units;
        let scaled = |point: [i64; 2]| point.map(|it| (it as f64 * ratio).round() as i64);
        let mut by_name: HashMap<_, _> =
            theirs.components.iter().map(|it| (it.name.of(&theirs.text), it)).collect();
        let is_macro = |master: u32| self.library.masters[master as usize].class == Class::Block;
        for own in &ours.components {
            let found = by_name.remove(own.name.of(&ours.text));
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
        faults.extend(lost("pin", [ours, &theirs], |def| def.pins.iter().map(|it| it.0).collect()));
        faults.extend(lost("net", [ours, &theirs], |def| def.nets.iter().map(|it| it.0).collect()));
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
