//! One `MODULE` of a YAL file.

use std::collections::HashMap;

use super::statements::{Statement, Statements};
use crate::circuit::{Point, Polygon, Rect, X, Y};
use crate::format::diagnostic::{Place, Result, Warnings, quote};
use crate::format::limits;
use crate::format::lines::{is_any_of, is_number};

pub(super) struct Module<'a> {
    pub(super) at: Place<'a>,
    pub(super) name: String,
    pub(super) is_parent: bool,
    pub(super) corners: Vec<Point>,
    pub(super) terminals: Vec<Terminal<'a>>,
    /// Each has an instance's name, its module's name, and its signals.
    pub(super) instances: Vec<Statement<'a>>,
}

pub(super) struct Terminal<'a> {
    pub(super) at: Place<'a>,
    pub(super) name: &'a str,
    pub(super) position: Option<Point>,
    /// Whether it only lets a wire cross the module.
    pub(super) is_feedthrough: bool,
}

impl<'a> Module<'a> {
    /// Reads up to `ENDMODULE`. `pins` counts the terminals and signals of the whole file.
    pub(super) fn read(
        opening: Statement<'a>,
        statements: &mut Statements<'a>,
        pins: &mut usize,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let Statement { at, words } = opening;
        if words.len() < 2 || !words[0].eq_ignore_ascii_case("MODULE") {
            return Err(at.says(format!("expected `MODULE` and a name, not {}", quote(words[0]))));
        }
        let (name, terminals, instances) = (words[1..].join(" "), Vec::new(), Vec::new());
        let mut module =
            Self { at, name, is_parent: false, corners: Vec::new(), terminals, instances };
        let mut size = [0.0; 2];
        while let Some(Statement { at, words }) = statements.before("ENDMODULE")? {
            match (words[0].to_ascii_uppercase().as_str(), &words[1..]) {
                ("TYPE", [kind]) => module.is_parent = kind.eq_ignore_ascii_case("PARENT"),
                ("DIMENSIONS", numbers) => module.corners = corners(at, numbers)?,
                (side @ ("WIDTH" | "HEIGHT"), [length]) => {
                    size[usize::from(side == "HEIGHT")] = at.number(length, "the length")?;
                    module.corners = vec![[0.0; 2], [size[X], 0.0], size, [0.0, size[Y]]];
                }
                ("IOLIST", []) => {
                    let bounds = module.bounds();
                    while let Some(entry) = statements.before("ENDIOLIST")? {
                        *pins = entry.at.within(*pins + 1, "pins", limits::PINS)?;
                        module.terminals.push(terminal(&entry, bounds)?);
                    }
                }
                ("NETWORK", []) => {
                    while let Some(instance) = statements.before("ENDNETWORK")? {
                        let at = instance.at;
                        at.within(module.instances.len() + 1, "blocks", limits::BLOCKS)?;
                        if instance.words.len() < 2 {
                            return Err(at.says("expected an instance, its module and its signals"));
                        }
                        *pins =
                            at.within(*pins + instance.words.len() - 2, "pins", limits::PINS)?;
                        module.instances.push(instance);
                    }
                }
                (section @ ("PLACEMENT" | "CRITICALNETS"), []) => {
                    warnings.add("section", at, format_args!("the {section} section is not used"));
                    while statements.before(&format!("END{section}"))?.is_some() {}
                }
                _ => {
                    let shown = quote(&words[..words.len().min(4)].join(" "));
                    return Err(at.says(format!("unknown statement {shown}; is a `;` missing?")));
                }
            }
        }
        Ok(module)
    }

    /// For each terminal, which of an instance's `count` signals it takes, if `count` fits.
    ///
    /// Terminals that share a name are one pin, reached from several sides, and take one signal.
    /// Feedthroughs may go without. The macro circuits give a signal for every terminal.
    pub(super) fn signal_slots(&self, count: usize) -> Option<Vec<Option<usize>>> {
        if count == self.terminals.len() {
            return Some((0..count).map(Some).collect());
        }
        [true, false].into_iter().find_map(|with_feedthroughs| {
            let mut names = HashMap::new();
            let slot = |terminal: &Terminal<'a>| {
                let next = names.len();
                let has_signal = with_feedthroughs || !terminal.is_feedthrough;
                has_signal.then(|| *names.entry(terminal.name).or_insert(next))
            };
            let slots = self.terminals.iter().map(slot).collect();
            (names.len() == count).then_some(slots)
        })
    }

    pub(super) fn bounds(&self) -> Option<Rect> {
        Rect::around(self.corners.iter().copied())
    }
}

fn corners(at: Place<'_>, words: &[&str]) -> Result<Vec<Point>> {
    at.within(words.len() / 2, "corners", Polygon::MAX_CORNERS)?;
    let corner = |pair: &[&str]| at.numbers(pair.iter().copied(), ["a corner's x", "a corner's y"]);
    words.chunks(2).map(corner).collect()
}

/// `name type`, then `x y`, or a side and the position along it, or neither.
fn terminal<'a>(entry: &Statement<'a>, bounds: Option<Rect>) -> Result<Terminal<'a>> {
    const TYPES: &[&str] = &["I", "O", "B", "PI", "PO", "PB", "F", "PWR", "GND"];
    const SIDES: [&str; 4] = ["LEFT", "BOTTOM", "RIGHT", "TOP"];
    let Statement { at, ref words } = *entry;
    let word = |index| words.get(index).copied().unwrap_or("");
    if !is_any_of(word(1), TYPES) {
        return Err(at.says(format!("terminal {} needs a type such as B or PWR", quote(word(0)))));
    }
    let side = SIDES.iter().position(|side| word(2).eq_ignore_ascii_case(side));
    let position = match (side, bounds) {
        (Some(side), Some(bounds)) if is_number(word(3)) => {
            let mut point = if side < 2 { bounds.low } else { bounds.high };
            point[1 - side % 2] = at.number(word(3), "the terminal's position")?;
            Some(point)
        }
        (Some(_), _) => None,
        _ if is_any_of(word(2), &["", "CURRENT", "VOLTAGE"]) => None,
        _ => {
            Some([at.number(word(2), "the terminal's x")?, at.number(word(3), "the terminal's y")?])
        }
    };
    Ok(Terminal { at, name: words[0], position, is_feedthrough: is_any_of(word(1), &["F"]) })
}
