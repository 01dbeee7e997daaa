//! Reading a DEF: its sections, and the statements outside them.

use std::collections::HashMap;

use super::super::diagnostic::{Diagnostic, Place, Result};
use super::super::limits;
use super::def::Def;
use super::lef::Library;
use super::words::{Words, shown};

impl Def {
    /// Reads a file whose masters are in `library`, and gives its warnings too.
    pub(crate) fn read(
        file: &str,
        bytes: Vec<u8>,
        library: &Library,
    ) -> Result<(Self, Vec<Diagnostic>)> {
        let text = super::unpack(file, bytes)?;
        let mut reader = Reader {
            words: Words::new(file, &text),
            library,
            def: Self { divider: b'/', ..Self::default() },
            components: HashMap::new(),
            pins: HashMap::new(),
            missing: None,
        };
        while reader.statement()? {}
        let Reader { words, def, missing, .. } = reader;
        let warnings = words.into_warnings();
        let lacks =
            |what: &str| Err(Place { file, line: None }.says(format!("there is no {what}")));
        match missing {
            Some(missing) => Err(missing.into_error()),
            None if def.units == 0.0 => lacks("UNITS DISTANCE MICRONS, so lengths have no scale"),
            None if def.die.is_empty() && def.rows.is_none() => lacks("DIEAREA and no ROW"),
            None => Ok((Self { text, ..def }, warnings)),
        }
    }
}

/// The masters and sites that no LEF defines. All are collected, so that one message names them.
pub(super) struct Missing<'a> {
    first: Diagnostic,
    names: Vec<&'a [u8]>,
}

impl Missing<'_> {
    const SHOWN: usize = 8;

    fn into_error(self) -> Diagnostic {
        let names: Vec<_> = self.names.iter().take(Self::SHOWN).map(|it| shown(it)).collect();
        let more = if self.names.len() > Self::SHOWN { " and others" } else { "" };
        let advice = "give the LEF files of the technology, the cells and the macros with `lef`";
        Diagnostic {
            cause: format!("no LEF defines {}{more}; {advice}", names.join(", ")),
            ..self.first
        }
    }
}

pub(super) struct Reader<'a> {
    pub(super) words: Words<'a>,
    pub(super) library: &'a Library,
    pub(super) def: Def,
    pub(super) components: HashMap<&'a [u8], u32>,
    pub(super) pins: HashMap<&'a [u8], u32>,
    pub(super) missing: Option<Missing<'a>>,
}

impl<'a> Reader<'a> {
    /// Reads a statement or a section, and says whether the design goes on.
    fn statement(&mut self) -> Result<bool> {
        let words = &mut self.words;
        if words.peek().is_empty() {
            return Err(words.says("there is no END DESIGN: the file is cut off, or is no DEF"));
        }
        match &*words.keyword()? {
            b"END" => return words.expect("DESIGN").map(|()| false),
            b"DESIGN" => {
                self.def.name = String::from_utf8_lossy(words.name("the design")?).into();
                words.expect(";")?;
            }
            b"DIVIDERCHAR" => {
                self.def.divider = words.next()?.get(1).copied().unwrap_or(b'/');
                words.expect(";")?;
            }
            b"UNITS" => self.units()?,
            b"DIEAREA" => self.die()?,
            b"ROW" => self.row()?,
            b"TRACKS" => self.tracks()?,
            b"REGIONS" => self.section(Self::region)?,
            b"COMPONENTS" => self.section(Self::component)?,
            b"PINS" => self.section(Self::pin)?,
            b"BLOCKAGES" => self.section(Self::blockage)?,
            b"NETS" => self.section(Self::net)?,
            b"GROUPS" => self.section(Self::group)?,
            b"PROPERTYDEFINITIONS"
            | b"VIAS"
            | b"STYLES"
            | b"NONDEFAULTRULES"
            | b"PINPROPERTIES"
            | b"SLOTS"
            | b"FILLS"
            | b"SPECIALNETS"
            | b"SCANCHAINS"
            | b"CONSTRAINTS"
            | b"ASSERTIONS"
            | b"IOTIMINGS" => words.skip_block(words.current())?,
            b"BEGINEXT" => words.skip_text("ENDEXT")?,
            b"HISTORY" => words.skip_text(";")?,
            b"VERSION" | b"BUSBITCHARS" | b"TECHNOLOGY" | b"NAMESCASESENSITIVE" => {
                words.next()?;
                words.expect(";")?;
            }
            b"GCELLGRID"
            | b"COMPONENTMASKSHIFT"
            | b"ARRAY"
            | b"FLOORPLAN"
            | b"CANPLACE"
            | b"CANNOTOCCUPY"
            | b"SITE" => words.skip_past(";")?,
            b"MACRO" | b"LAYER" | b"MANUFACTURINGGRID" => {
                return Err(words.says("this is a LEF, where a DEF should be"));
            }
            b";" => {}
            _ => return Err(words.expected("a statement of DEF")),
        }
        Ok(true)
    }

    fn units(&mut self) -> Result<()> {
        ["DISTANCE", "MICRONS"].iter().try_for_each(|it| self.words.expect(it))?;
        self.def.units = self.words.integer()? as f64;
        if !(1.0..=limits::UNITS).contains(&self.def.units) {
            return Err(self.words.expected(format!("1 to {} units in a micron", limits::UNITS)));
        }
        self.words.expect(";")
    }

    /// Reads a section after its keyword. `item` reads a statement after its `-`.
    fn section(&mut self, item: fn(&mut Self) -> Result<()>) -> Result<()> {
        let name = String::from_utf8_lossy(self.words.current()).to_uppercase();
        let (declared, mut count) = (self.words.integer()?, 0);
        self.words.expect(";")?;
        while !self.words.take("END") {
            match self.words.next()? {
                b"-" => item(self)?,
                b";" => continue,
                _ => return Err(self.words.expected(format!("`-` or `END {name}`"))),
            }
            count += 1;
            self.words.within(count, &name, limits::STATEMENTS)?;
        }
        if count as i64 != declared {
            self.words.warn("count", format!("{name} says {declared}, but lists {count}"));
        }
        self.words.expect(&name)
    }

    /// Notes that no LEF defines the last word.
    pub(super) fn miss(&mut self) {
        let (words, name) = (&self.words, self.words.current());
        let missing = self
            .missing
            .get_or_insert_with(|| Missing { first: words.says(""), names: Vec::new() });
        if missing.names.len() <= Missing::SHOWN && !missing.names.contains(&name) {
            missing.names.push(name);
        }
    }
}
