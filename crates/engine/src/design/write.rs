//! The placed DEF, and the same placement as a script for OpenROAD.

use std::fmt::Write as _;

use super::{Design, Macros};
use crate::circuit::Orientation;
use crate::format::lefdef::{Spot, def_name};

impl Design {
    /// The DEF as it was read, with each macro that was to be placed FIXED at its new place.
    pub fn write_def(&self, macros: &Macros) -> Vec<u8> {
        self.with_clauses(|index| {
            let Spot { corner: [x, y], orientation } = macros.0[index];
            format!("+ FIXED ( {x} {y} ) {}", def_name(orientation))
        })
    }

    /// The DEF with those macros UNPLACED, as the input of another program.
    pub fn write_unplaced(&self) -> Vec<u8> {
        self.with_clauses(|_| "+ UNPLACED".to_owned())
    }

    fn with_clauses(&self, clause_of: impl Fn(usize) -> String) -> Vec<u8> {
        let text = &self.def.text;
        let room = text.len() + 64 * self.floor.macros.len();
        let (mut placed, mut copied) = (Vec::with_capacity(room), 0);
        for index in self.floor.movable() {
            let clause = self.floor.macros[index].entry.clause;
            let space = if clause.start == clause.end { " " } else { "" };
            placed.extend_from_slice(&text[copied..clause.start as usize]);
            placed.extend(format!("{space}{}", clause_of(index)).bytes());
            copied = clause.end as usize;
        }
        placed.extend_from_slice(&text[copied..]);
        placed
    }

    /// A `place_macro` command for each macro that was to be placed.
    pub fn write_tcl(&self, macros: &Macros) -> String {
        let mut before = "# Macro placement for OpenROAD, in microns.\n".to_owned();
        let mut commands = String::new();
        for index in self.floor.movable() {
            let (own, Spot { corner, orientation }) = (&self.floor.macros[index], macros.0[index]);
            let (name, turn) = (tcl_word(&own.name), tcl_name(orientation));
            let instance = format!("[[ord::get_db_block] findInst {name}]");
            let given = self.def.components[own.entry.component].spot;
            // place_macro refuses to move a fixed macro, or to cover one that has not moved yet.
            if given.is_some() {
                writeln!(before, "{instance} setPlacementStatus NONE").expect("a String takes all");
            }
            // It also tests whether the macro fits the core before it turns it.
            if given.unwrap_or_default().orientation.is_turned() != orientation.is_turned() {
                writeln!(before, "{instance} setOrient {turn}").expect("a String takes all");
            }
            let [x, y] = corner.map(|value| value as f64 / self.def.units);
            // Without -exact it would snap the macro again, perhaps onto a neighbour.
            commands += &format!(
                "place_macro -macro_name {name} -location {{{x} {y}}} -orientation {turn} -exact\n"
            );
        }
        before + &commands
    }
}

fn tcl_name(orientation: Orientation) -> &'static str {
    match orientation {
        Orientation::N => "R0",
        Orientation::W => "R90",
        Orientation::S => "R180",
        Orientation::E => "R270",
        Orientation::FN => "MY",
        Orientation::FS => "MX",
        Orientation::FE => "MXR90",
        Orientation::FW => "MYR90",
    }
}

/// `name` as one word that Tcl takes literally. Braces do that, unless the name could end them.
fn tcl_word(name: &str) -> String {
    if !name.contains(['{', '}']) && !name.ends_with('\\') && !name.contains(char::is_control) {
        return format!("{{{name}}}");
    }
    let escape = |letter: char| match letter {
        _ if letter.is_ascii_control() => format!("\\u{:04x}", u32::from(letter)),
        _ if letter.is_ascii_punctuation() || letter == ' ' => format!("\\{letter}"),
        _ => letter.to_string(),
    };
    name.chars().map(escape).collect()
}
