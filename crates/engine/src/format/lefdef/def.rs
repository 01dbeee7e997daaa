//! A DEF as read.

use super::bounds::{Bounds, Spot};
use super::lef::Master;
use super::words::Span;
use crate::circuit::Point;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Component {
    pub(crate) name: Span,
    pub(crate) master: u32,
    pub(crate) spot: Option<Spot>,
    /// FIXED or COVER.
    pub(crate) is_fixed: bool,
    pub(crate) is_cover: bool,
}

/// One of the design's own pins.
#[derive(Debug, Clone, Copy)]
pub(crate) struct DesignPin {
    pub(crate) name: Span,
    pub(crate) position: Option<Point>,
    pub(crate) is_fixed: bool,
}

/// What a macro has beyond other components.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct MacroEntry {
    pub(crate) component: usize,
    /// Its `+ PLACED ...` or the like; without one, the empty span after its master's name.
    pub(crate) clause: Span,
    pub(crate) halo: [i64; 4],
    pub(crate) is_halo_soft: bool,
    pub(crate) region: Option<usize>,
}

/// One end of a net.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum End {
    /// A component, and the index of the pin in its master. That is out of range if the LEF lacks it.
    Component(u32, u32),
    /// One of the design's own pins.
    Pin(u32),
}

/// Routing tracks at every `step` from `start` to `end`.
#[derive(Debug, Clone)]
pub(crate) struct Tracks {
    pub(crate) axis: usize,
    pub(crate) layer: Vec<u8>,
    pub(crate) start: i64,
    pub(crate) end: i64,
    pub(crate) step: i64,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Region {
    pub(crate) name: Vec<u8>,
    pub(crate) pieces: Vec<Bounds>,
    /// Others stay out of a fence. A guide is only a preference.
    pub(crate) is_fence: bool,
    pub(crate) is_guide: bool,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Def {
    pub(crate) text: Vec<u8>,
    pub(crate) name: String,
    /// The units in a micron.
    pub(crate) units: f64,
    pub(crate) divider: u8,
    /// Disjoint rectangles that make up the die.
    pub(crate) die: Vec<Bounds>,
    /// The bounding box of the rows for cells, and the size of their lowest site.
    pub(crate) rows: Option<(Bounds, [i64; 2])>,
    pub(crate) tracks: Vec<Tracks>,
    pub(crate) components: Vec<Component>,
    pub(crate) macros: Vec<MacroEntry>,
    /// The hard halos of the components that are no macros.
    pub(crate) halos: Vec<(usize, [i64; 4])>,
    pub(crate) pins: Vec<DesignPin>,
    /// Each net's name, and where its ends stop in `ends`. Power and ground have none.
    pub(crate) nets: Vec<(Span, u32)>,
    pub(super) ends: Vec<End>,
    /// The hard placement blockages, each with the component that it belongs to.
    pub(crate) blockages: Vec<(Bounds, Option<usize>)>,
    pub(crate) regions: Vec<Region>,
}

impl Def {
    pub(crate) fn spell(&self, name: Span) -> String {
        String::from_utf8_lossy(name.of(&self.text)).into_owned()
    }

    /// A length of a LEF in this file's units.
    pub(crate) fn whole(&self, microns: f64) -> i64 {
        (microns * self.units).round() as i64
    }

    /// A LEF may be finer than this file. Rounding down would then let neighbours overlap.
    pub(crate) fn size(&self, master: &Master) -> [i64; 2] {
        master.size.map(|side| (side * self.units - 1e-3).ceil() as i64)
    }

    /// A pin's distance from its master's lower left corner. One without a shape is in the middle.
    pub(crate) fn offset(&self, master: &Master, pin: u32) -> Point {
        match master.pins.get(pin as usize).and_then(|pin| pin.centre) {
            Some(centre) => centre.map(|value| value * self.units),
            None => self.size(master).map(|side| side as f64 / 2.0),
        }
    }

    /// The region that a macro must lie in. A guide is none.
    pub(crate) fn region_of(&self, entry: MacroEntry) -> Option<&Region> {
        entry.region.map(|it| &self.regions[it]).filter(|it| !it.is_guide)
    }

    /// The ends of each net.
    pub(crate) fn wiring(&self) -> impl Iterator<Item = &[End]> {
        let starts = [0].into_iter().chain(self.nets.iter().map(|net| net.1));
        starts.zip(&self.nets).map(|(start, net)| &self.ends[start as usize..net.1 as usize])
    }
}
