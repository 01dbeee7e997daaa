//! A DEF's own pins, and the ends of its nets. Routing is skipped, and so are power and ground.

use super::super::diagnostic::Result;
use super::super::limits;
use super::def::{DesignPin, End};
use super::reader::Reader;
use super::values::{centre, spot, unescaped};
use super::words::{Words, shown};

impl Reader<'_> {
    pub(super) fn pin(&mut self) -> Result<()> {
        self.pins.insert(self.words.name("a pin")?, self.def.pins.len() as u32);
        self.def.pins.push(design_pin(&mut self.words)?);
        Ok(())
    }

    pub(super) fn net(&mut self) -> Result<()> {
        self.words.name("a net")?;
        let (name, first) = (self.words.last, self.def.ends.len());
        while self.words.take("(") {
            let end = self.end()?;
            self.def.ends.extend(end);
            self.words.within(self.def.ends.len(), "pins on nets", limits::CONNECTIONS)?;
            if self.words.take("+") {
                self.words.expect("SYNTHESIZED")?;
            }
            self.words.expect(")")?;
        }
        let mut is_supply = self.def.ends[first..].iter().any(|&end| self.is_supply(end));
        while let Some(keyword) = self.words.clause()? {
            is_supply |=
                &*keyword == b"USE" && (self.words.sees("POWER") || self.words.sees("GROUND"));
            self.words.skip_clause()?;
        }
        if is_supply {
            self.def.ends.truncate(first);
        }
        self.def.nets.push((name, self.def.ends.len() as u32));
        Ok(())
    }

    /// Whether the LEF says that this is a pin for power or ground.
    fn is_supply(&self, end: End) -> bool {
        let End::Component(component, pin) = end else { return false };
        let master = &self.library.masters[self.def.components[component as usize].master as usize];
        master.pins.get(pin as usize).is_some_and(|pin| pin.is_supply)
    }

    fn end(&mut self) -> Result<Option<End>> {
        let (owner, pin) = (self.words.name("a component")?, self.words.name("a pin")?);
        let component = self.components.get(owner).filter(|_| owner != b"PIN");
        let Some(&component) = component else {
            if owner.eq_ignore_ascii_case(b"PIN") {
                let found = self.pins.get(pin).map(|&index| End::Pin(index));
                if found.is_none() {
                    self.words
                        .warn("pin", format!("PINS does not list {}; it is left out", shown(pin)));
                }
                return Ok(found);
            }
            // `( * VDD )` joins every component's supply.
            return match owner.contains(&b'*') {
                true => Ok(None),
                false => Err(self.words.says(format!("COMPONENTS does not list {}", shown(owner)))),
            };
        };
        let master = self.def.components[component as usize].master;
        // A master that is missing has been noted already.
        let Some(master) = self.library.masters.get(master as usize) else { return Ok(None) };
        let index = master.pin_names.get(pin).or_else(|| master.pin_names.get(&unescaped(pin)));
        if index.is_none() {
            let (master, pin) = (shown(master.name.as_bytes()), shown(pin));
            let cause = format!("the LEF's {master} has no pin {pin}; its centre is taken instead");
            self.words.warn("master pin", cause);
        }
        Ok(Some(End::Component(component, index.copied().unwrap_or(u32::MAX))))
    }
}

/// Reads a DEF pin after its name.
fn design_pin(words: &mut Words<'_>) -> Result<DesignPin> {
    let (name, mut is_fixed) = (words.last, false);
    let (mut corners, mut shapes, mut place) = (Vec::new(), Vec::new(), None);
    loop {
        let clause = words.clause()?;
        match clause.as_deref() {
            Some(b"LAYER" | b"POLYGON" | b"VIA") => {
                while !matches!(words.peek(), b"(" | b"+" | b";") {
                    words.next()?;
                }
                shapes.extend(words.points()?);
            }
            Some(status @ (b"PLACED" | b"FIXED" | b"COVER")) => {
                is_fixed |= status != b"PLACED";
                place = Some(spot(words)?);
            }
            // A port's shapes are measured from its place, and turn with it.
            Some(b"PORT") | None => {
                shapes.extend(shapes.is_empty().then_some([0; 2]));
                let placed =
                    |shape: [i64; 2]| Some(place?.point([0; 2], shape.map(|it| it as f64)));
                corners.extend(shapes.drain(..).filter_map(placed));
                place = None;
            }
            Some(_) => words.skip_clause()?,
        }
        if clause.is_none() {
            return Ok(DesignPin { name, position: centre(corners), is_fixed });
        }
    }
}
