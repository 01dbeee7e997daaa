//! A DEF's die, rows, tracks, blockages and regions.

use super::super::diagnostic::Result;
use super::super::limits;
use super::bounds::Bounds;
use super::def::{Region, Tracks};
use super::reader::Reader;
use super::values::repeat;
use crate::circuit::{AXES, Polygon, X, Y};

impl Reader<'_> {
    pub(super) fn die(&mut self) -> Result<()> {
        self.def.die = self.pieces()?;
        if self.def.die.iter().all(|piece| piece.area() == 0.0) {
            return Err(self.words.says("the die has no area"));
        }
        self.words.expect(";")
    }

    /// Reads two corners of a rectangle or all of a polygon, as disjoint rectangles.
    fn pieces(&mut self) -> Result<Vec<Bounds>> {
        let points = self.words.points()?;
        self.words.within(points.len(), "corners", limits::DESIGN_CORNERS)?;
        let Some(bounds) = Bounds::around(points.iter().copied()).filter(|_| points.len() > 1)
        else {
            self.words.next()?;
            return Err(self.words.expected("a point such as `( 0 0 )`, with its spaces"));
        };
        if points.len() == 2 {
            return Ok(vec![bounds]);
        }
        let corners: Vec<_> = points.iter().map(|point| point.map(|it| it as f64)).collect();
        let polygon = Polygon::new(&corners).map_err(|cause| self.words.says(cause))?;
        let back = |point: [f64; 2]| AXES.map(|axis| bounds.low[axis] + point[axis] as i64);
        Ok(polygon
            .slabs()
            .iter()
            .map(|it| Bounds { low: back(it.low), high: back(it.high) })
            .collect())
    }

    pub(super) fn row(&mut self) -> Result<()> {
        self.words.name("a row")?;
        let site = self.library.sites.get(self.words.name("a site")?);
        if site.is_none() {
            self.miss();
        }
        if self.def.units == 0.0 {
            return Err(self.words.says("UNITS DISTANCE MICRONS must come before the first ROW"));
        }
        let corner = [self.words.integer()?, self.words.integer()?];
        self.words.name("an orientation")?;
        let (count, step) = repeat(&mut self.words)?.unwrap_or(([1.0; 2], None));
        while self.words.clause()?.is_some() {
            self.words.skip_clause()?;
        }
        let Some(site) = site.filter(|site| !site.is_for_pads) else { return Ok(()) };
        let site = site.size.map(|side| self.def.whole(side));
        let step = step.unwrap_or(site.map(|side| side as f64));
        let reach = AXES.map(|axis| (count[axis] - 1.0).max(0.0) * step[axis]);
        if site.contains(&0) || reach.iter().any(|it| !(0.0..=f64::from(u32::MAX)).contains(it)) {
            return Err(self.words.says("the row's site has no SIZE, or its STEP is out of range"));
        }
        let row = Bounds::at(corner, AXES.map(|axis| site[axis] + reach[axis] as i64));
        let (all, lowest) = self.def.rows.unwrap_or((row, site));
        self.def.rows = Some((all.joined(row), if site[Y] < lowest[Y] { site } else { lowest }));
        Ok(())
    }

    pub(super) fn tracks(&mut self) -> Result<()> {
        let words = &mut self.words;
        let axis = match &*words.keyword()? {
            b"X" => X,
            b"Y" => Y,
            _ => return Err(words.expected("X or Y")),
        };
        let start = words.integer()?;
        words.expect("DO")?;
        let count = words.integer()?;
        words.expect("STEP")?;
        let step = words.integer()?;
        while !words.take("LAYER") && !words.sees(";") {
            words.next()?;
        }
        while !words.take(";") {
            let layer = words.next()?.to_vec();
            if layer.eq_ignore_ascii_case(b"TRACKS") {
                return Err(words.expected("`;`"));
            }
            if count > 1 && step > 0 {
                let end = start + (count - 1) * step;
                self.def.tracks.push(Tracks { axis, layer, start, end, step });
            }
        }
        words.within(self.def.tracks.len(), "patterns of tracks", limits::REGIONS)
    }

    pub(super) fn blockage(&mut self) -> Result<()> {
        match &*self.words.keyword()? {
            b"PLACEMENT" => {}
            b"LAYER" => return self.words.skip_past(";"),
            _ => return Err(self.words.expected("PLACEMENT or LAYER")),
        }
        let (mut pieces, mut is_hard, mut owner) = (Vec::new(), true, None);
        loop {
            match &*self.words.keyword()? {
                b";" => break,
                b"-" | b"(" => return Err(self.words.expected("RECT, POLYGON or `;`")),
                b"SOFT" | b"PARTIAL" => is_hard = false,
                b"COMPONENT" => owner = self.components.get(self.words.next()?).copied(),
                b"RECT" | b"POLYGON" if !is_hard => drop(self.words.points()?),
                b"RECT" | b"POLYGON" => {
                    let owner = owner.map(|index| index as usize);
                    pieces.extend(self.pieces()?.into_iter().map(|piece| (piece, owner)));
                }
                _ => {}
            }
        }
        self.def.blockages.extend(pieces.into_iter().filter(|_| is_hard));
        self.words.within(self.def.blockages.len(), "blockages", limits::STATEMENTS)
    }

    pub(super) fn region(&mut self) -> Result<()> {
        let mut region =
            Region { name: self.words.name("a region")?.to_vec(), ..Region::default() };
        let points = self.words.points()?;
        if points.is_empty() || points.len() % 2 == 1 {
            return Err(self.words.says("a region needs two corners for each of its rectangles"));
        }
        region.pieces = points.chunks(2).filter_map(|it| Bounds::around(it.to_vec())).collect();
        while let Some(keyword) = self.words.clause()? {
            if &*keyword == b"TYPE" {
                (region.is_fence, region.is_guide) =
                    (self.words.sees("FENCE"), self.words.sees("GUIDE"));
            }
            self.words.skip_clause()?;
        }
        self.def.regions.push(region);
        self.words.within(self.def.regions.len(), "regions", limits::REGIONS)
    }
}
