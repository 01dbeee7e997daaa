//! The masters, sites, layers and manufacturing grid of some LEF files, in microns.

mod pins;

use std::collections::HashMap;

use super::super::diagnostic::{Diagnostic, Place, Result};
use super::super::limits;
use super::values::point;
use super::words::{Words, shown};
use crate::circuit::{AXES, Point, Size, X, Y};

/// No standard cell is higher than so many rows.
const MOST_CELL_ROWS: f64 = 6.0;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Class {
    /// A standard cell: CORE or ENDCAP.
    #[default]
    Cell,
    /// A macro.
    Block,
    Pad,
    /// COVER or RING, which lie over other components.
    Cover,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Master {
    pub(crate) name: String,
    pub(crate) class: Class,
    has_class: bool,
    pub(crate) size: Size,
    /// Whether it may be mirrored left to right, and top to bottom.
    pub(crate) mirrors: [bool; 2],
    pub(crate) turns: bool,
    pub(crate) pins: Vec<MasterPin>,
    /// By name without backslashes, since a LEF and a DEF may escape a bus bit differently.
    pub(super) pin_names: HashMap<Vec<u8>, u32>,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct MasterPin {
    /// The centre of its shapes' bounding box, from the outline's lower left corner.
    pub(crate) centre: Option<Point>,
    /// The centre of its first shape, which a wire can reach, and that shape's layer.
    pub(crate) access: Option<Point>,
    pub(crate) layer: Vec<u8>,
    pub(crate) is_supply: bool,
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Site {
    pub(crate) size: Size,
    pub(crate) is_for_pads: bool,
}

/// Where several files define one name, the first holds.
#[derive(Debug, Clone, Default)]
pub(crate) struct Library {
    pub(crate) grid: Option<f64>,
    pub(crate) masters: Vec<Master>,
    pub(super) master_names: HashMap<Vec<u8>, u32>,
    pub(crate) sites: HashMap<Vec<u8>, Site>,
    /// For each routing layer, the axis along which its tracks follow one another.
    pub(crate) track_axes: HashMap<Vec<u8>, usize>,
}

impl Library {
    /// Adds what a file defines, and gives its warnings.
    pub(crate) fn read(&mut self, file: &str, bytes: Vec<u8>) -> Result<Vec<Diagnostic>> {
        let text = super::unpack(file, bytes)?;
        let (mut words, mut is_lef) = (Words::new(file, &text), false);
        while !words.peek().is_empty() {
            is_lef |= self.statement(&mut words)?;
        }
        match is_lef {
            true => Ok(words.into_warnings()),
            false => Err(Place { file, line: None }.says("this is no LEF: it defines nothing")),
        }
    }

    /// Makes a macro of each master that has no CLASS and is too high for a cell, and gives their
    /// names. The sites may come from any file, so this is for after the last.
    pub(crate) fn infer_macros(&mut self) -> Vec<String> {
        let heights = self.sites.values().filter(|site| !site.is_for_pads).map(|it| it.size[Y]);
        let row = heights.filter(|&height| height > 0.0).fold(f64::INFINITY, f64::min);
        let mut names = Vec::new();
        for master in &mut self.masters {
            if !master.has_class && master.size[Y] > MOST_CELL_ROWS * row {
                master.class = Class::Block;
                names.push(master.name.clone());
            }
        }
        names
    }

    /// Reads one statement or block, and says whether only a LEF has such a one.
    fn statement(&mut self, words: &mut Words<'_>) -> Result<bool> {
        match &*words.keyword()? {
            b"MACRO" => self.master(words)?,
            b"SITE" => self.site(words)?,
            b"LAYER" => self.layer(words)?,
            b"MANUFACTURINGGRID" => {
                self.grid = self.grid.or(Some(words.number()?).filter(|grid| *grid > 0.0));
                words.expect(";")?;
            }
            b"VIA" | b"VIARULE" | b"NONDEFAULTRULE" | b"ARRAY" => {
                let name = words.next()?;
                words.skip_block(name)?;
            }
            b"UNITS"
            | b"PROPERTYDEFINITIONS"
            | b"SPACING"
            | b"IRDROP"
            | b"NOISETABLE"
            | b"CORRECTIONTABLE" => words.skip_block(words.current())?,
            b"BEGINEXT" => words.skip_text("ENDEXT")?,
            // Files are often joined end to end, so reading goes on.
            b"END" => words.expect("LIBRARY")?,
            b"DESIGN" => return Err(words.says("this is a DEF, where a LEF should be")),
            b";" => return Ok(false),
            _ => return words.skip_past(";").map(|()| false),
        }
        Ok(true)
    }

    fn layer(&mut self, words: &mut Words<'_>) -> Result<()> {
        let name = words.name("a layer")?;
        while !words.take("END") {
            if words.take("DIRECTION") && (words.sees("VERTICAL") || words.sees("HORIZONTAL")) {
                let axis = if words.sees("VERTICAL") { X } else { Y };
                self.track_axes.entry(name.to_vec()).or_insert(axis);
            }
            words.next()?;
        }
        close(words, name)
    }

    fn site(&mut self, words: &mut Words<'_>) -> Result<()> {
        let (name, mut site) = (words.name("a site")?, Site::default());
        while !words.take("END") {
            if words.take("SIZE") {
                site.size = size(words)?;
            } else {
                site.is_for_pads |= words.take("CLASS") && words.sees("PAD");
                words.skip_past(";")?;
            }
        }
        self.sites.entry(name.to_vec()).or_insert(site);
        close(words, name)
    }

    fn master(&mut self, words: &mut Words<'_>) -> Result<()> {
        let name = words.name("a macro")?;
        let mut master = Master { name: String::from_utf8_lossy(name).into(), ..Master::default() };
        let mut origin = [0.0; 2];
        loop {
            match &*words.keyword()? {
                b"END" => break close(words, name)?,
                b"CLASS" => (master.class, master.has_class) = (class(words)?, true),
                b"SIZE" => master.size = size(words)?,
                b"ORIGIN" => {
                    origin = point(words)?;
                    words.expect(";")?;
                }
                b"SYMMETRY" => symmetry(words, &mut master)?,
                b"PIN" => pins::master_pin(words, &mut master)?,
                b"OBS" | b"DENSITY" => words.skip_past("END")?,
                b"TIMING" => words.skip_block(b"TIMING")?,
                b"MACRO" => return Err(words.expected(format!("the END of {}", shown(name)))),
                b";" => {}
                b"FOREIGN" | b"SITE" | b"PROPERTY" | b"FIXEDMASK" | b"EEQ" | b"LEQ" | b"SOURCE"
                | b"POWER" => skip_statement(words)?,
                _ => {
                    // A misspelt CLASS would make a cell of a macro.
                    words.warn(
                        "keyword",
                        format!("{} is unknown in a MACRO, and is skipped", shown(words.current())),
                    );
                    skip_statement(words)?;
                }
            }
        }
        for point in
            master.pins.iter_mut().flat_map(|pin| pin.centre.iter_mut().chain(&mut pin.access))
        {
            *point = AXES.map(|axis| point[axis] + origin[axis]);
        }
        if let Some(&known) = self.master_names.get(name) {
            if self.masters[known as usize].size != master.size {
                let cause = "is defined again with another size; the first definition holds";
                words.warn("twice", format!("{} {cause}", shown(name)));
            }
            return Ok(());
        }
        self.master_names.insert(name.to_vec(), self.masters.len() as u32);
        self.masters.push(master);
        words.within(self.masters.len(), "masters", limits::MASTERS)
    }
}

/// Skips the rest of a statement of a master, but not the next one if the `;` is missing.
fn skip_statement(words: &mut Words<'_>) -> Result<()> {
    while !words.take(";") {
        if matches!(words.next()?, b"CLASS" | b"SIZE" | b"ORIGIN" | b"SYMMETRY" | b"PORT" | b"END")
        {
            return Err(words.expected("`;`"));
        }
    }
    Ok(())
}

/// Reads the name after the END of a block.
fn close(words: &mut Words<'_>, name: &[u8]) -> Result<()> {
    match words.next()?.eq_ignore_ascii_case(name) {
        true => Ok(()),
        false => Err(words.expected(format!("{} after END", shown(name)))),
    }
}

fn size(words: &mut Words<'_>) -> Result<Size> {
    let width = words.number()?;
    words.expect("BY")?;
    let size = [width, words.number()?];
    if size.iter().any(|side| !(0.0..=limits::MICRONS).contains(side)) {
        return Err(words.says(format!("a SIZE must be from 0 to {} microns", limits::MICRONS)));
    }
    words.expect(";").map(|()| size)
}

fn class(words: &mut Words<'_>) -> Result<Class> {
    let class = match &*words.keyword()? {
        b"BLOCK" => Class::Block,
        b"PAD" => Class::Pad,
        b"COVER" | b"RING" => Class::Cover,
        // The corners of the pad ring are end caps too.
        b"ENDCAP" if !["PRE", "POST", ";"].iter().any(|it| words.sees(it)) => Class::Pad,
        b"CORE" | b"ENDCAP" | b"NONE" | b"VIRTUAL" => Class::Cell,
        _ => return Err(words.expected("CORE, BLOCK, PAD, ENDCAP, COVER or RING")),
    };
    skip_statement(words).map(|()| class)
}

fn symmetry(words: &mut Words<'_>, master: &mut Master) -> Result<()> {
    loop {
        match &*words.keyword()? {
            // Symmetry about one axis lets the other be mirrored.
            b"X" => master.mirrors[Y] = true,
            b"Y" => master.mirrors[X] = true,
            b"R90" => master.turns = true,
            b";" => return Ok(()),
            _ => return Err(words.expected("X, Y, R90 or `;`")),
        }
    }
}
