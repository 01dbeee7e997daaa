//! The size and orientation that each block has now, called its form.
//!
//! The annealer owns the forms, so that no representation has to turn or reshape blocks. Every change
//! is logged, and a rejected move is undone by playing the log backwards.

use crate::circuit::{Block, Orientation, Shape, Size, X, Y};
use crate::graph::ConstraintGraph;
use crate::grid::{Grid, GridSize, Vectors};
use crate::representation::Blocks;
use crate::sizing::WidthRange;

/// The shapes into which a soft block is sampled for a representation that chooses footprints.
const SOFT_SAMPLES: usize = 9;

/// One way for a block to lie.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Form {
    /// The bounding box as placed.
    pub(super) size: Size,
    pub(super) orientation: Orientation,
}

impl Form {
    /// The same shape, turned or mirrored by `change`.
    pub(super) fn then(self, change: Orientation) -> Self {
        Self { size: change.footprint(self.size), orientation: self.orientation.then(change) }
    }
}

pub(super) struct Forms<'a> {
    pub(super) circuit: &'a [Block],
    grid: Grid,
    /// No block that lies within this size is given a form beyond it.
    room: Size,
    forms: Vec<Form>,
    blocks: Blocks,
    /// The forms behind `Blocks::footprints`.
    choices: Vec<Vec<Form>>,
    /// What was overwritten since the last accepted state.
    log: Vec<(usize, Form)>,
}

impl<'a> Forms<'a> {
    /// Every block upright, as square as it can be.
    pub(super) fn new(circuit: &'a [Block], grid: Grid, vectors: Vectors) -> Self {
        let forms: Vec<Form> =
            circuit.iter().map(|block| upright(squarest(&block.shape))).collect();
        let mut blocks = Blocks::new(forms.iter().map(|form| grid.block(form.size)).collect());
        blocks.vectors = vectors;
        blocks.rounded = !grid.is_exact();
        for (index, block) in circuit.iter().enumerate() {
            if let Shape::Rectilinear(polygon) = &block.shape {
                blocks.polygons.resize(circuit.len(), Vec::new());
                blocks.outlines.resize(circuit.len(), None);
                blocks.outlines[index] = Some(polygon.clone());
                let on_grid = |&corner: &Size| {
                    [X, Y].map(|axis| if corner[axis] > 0.0 { grid.block(corner)[axis] } else { 0 })
                };
                blocks.polygons[index] = polygon.corners().iter().map(on_grid).collect();
            }
        }
        Self {
            circuit,
            grid,
            room: [f64::INFINITY; 2],
            forms,
            blocks,
            choices: Vec::new(),
            log: Vec::with_capacity(2 * circuit.len() + 4),
        }
    }

    /// Gives each rectangle a form that fits `outline`, and keeps it to such forms. Otherwise
    /// several blocks may be too wide at once, and then turning any one of them gains nothing.
    pub(super) fn confine(&mut self, outline: Size) {
        self.room = self.grid.outline(outline).map(|units| self.grid.length(units));
        for (index, block) in self.circuit.iter().enumerate() {
            if self.fits(self.forms[index]) || matches!(block.shape, Shape::Rectilinear(_)) {
                continue;
            }
            let widest = |form| stretched(block, form, outline[X]);
            let mut candidates =
                choices(block, &self.grid).into_iter().flat_map(|form| [form, widest(form)]);
            if let Some(form) = candidates.find(|&form| self.fits(form)) {
                self.write(index, form);
            }
        }
    }

    #[inline]
    pub(super) fn fits(&self, form: Form) -> bool {
        form.size[X] <= self.room[X] && form.size[Y] <= self.room[Y]
    }

    /// Lists each block's footprints, for a representation that chooses among them.
    pub(super) fn offer_footprints(&mut self) {
        let fitting = |(block, &now): (&Block, &Form)| {
            let mut forms = choices(block, &self.grid);
            forms.retain(|&form| self.fits(form));
            if forms.is_empty() { vec![now] } else { forms }
        };
        self.choices = self.circuit.iter().zip(&self.forms).map(fitting).collect();
        let on_grid =
            |forms: &Vec<Form>| forms.iter().map(|form| self.grid.block(form.size)).collect();
        self.blocks.footprints = self.choices.iter().map(on_grid).collect();
    }

    /// Takes the footprints that a packing chose. A block keeps its mirroring where it can.
    pub(super) fn adopt(&mut self, footprints: &[u16]) {
        for (block, &footprint) in footprints.iter().enumerate() {
            if self.blocks.sizes[block] != self.blocks.footprints[block][usize::from(footprint)] {
                let chosen = self.choices[block][usize::from(footprint)];
                let now = self.forms[block].orientation;
                let same = now.is_turned() == chosen.orientation.is_turned();
                self.set(
                    block,
                    Form {
                        orientation: if same { now } else { now.then(Orientation::FE) },
                        ..chosen
                    },
                );
            }
        }
    }

    #[inline]
    pub(super) fn blocks(&self) -> &Blocks {
        &self.blocks
    }

    #[inline]
    pub(super) fn all(&self) -> &[Form] {
        &self.forms
    }

    #[inline]
    pub(super) fn set(&mut self, block: usize, form: Form) {
        if self.fits(form) || !self.fits(self.forms[block]) {
            self.log.push((block, self.forms[block]));
            self.write(block, form);
        }
    }

    /// As [`Forms::set`], even if the form does not fit the outline.
    pub(super) fn force(&mut self, block: usize, form: Form) {
        if form != self.forms[block] {
            self.log.push((block, self.forms[block]));
            self.write(block, form);
        }
    }

    #[inline]
    fn write(&mut self, block: usize, form: Form) {
        self.forms[block] = form;
        self.blocks.sizes[block] = self.grid.block(form.size);
        self.blocks.orientations[block] = form.orientation;
    }

    /// Whether `graph` packs the blocks at their true sizes. Only one with polygons can fail to.
    pub(super) fn have_packing(&self, graph: &ConstraintGraph) -> bool {
        let sizes: Vec<Size> = self.forms.iter().map(|form| form.size).collect();
        graph.pack(&sizes, &mut Default::default()).is_some()
    }

    /// The blocks changed since the last accepted state, as they are now.
    pub(super) fn changed(&self) -> impl Iterator<Item = (usize, Form)> {
        self.log.iter().map(|&(block, _)| (block, self.forms[block]))
    }

    /// The same blocks, as they were before.
    pub(super) fn overwritten(&self) -> &[(usize, Form)] {
        &self.log
    }

    pub(super) fn accept(&mut self) {
        self.log.clear();
    }

    /// Returns to the last accepted state, and tells `restored` of each block as it does.
    #[inline]
    pub(super) fn undo(&mut self, mut restored: impl FnMut(usize, Form)) {
        while let Some((block, form)) = self.log.pop() {
            self.write(block, form);
            restored(block, form);
        }
    }

    /// The form of `block` most like a room of this size, as far as the block can change.
    #[inline]
    pub(super) fn nearest(&self, block: usize, room: Size) -> Form {
        let form = self.forms[block];
        let Block { shape, turnable, .. } = &self.circuit[block];
        match shape {
            Shape::Soft { area, .. } => self.with_width(block, (area * room[X] / room[Y]).sqrt()),
            _ if *turnable && (form.size[X] - form.size[Y]) * (room[X] - room[Y]) < 0.0 => {
                form.then(Orientation::FE)
            }
            _ => form,
        }
    }

    /// The form of `block`, as it lies, whose width is nearest to `width`.
    #[inline]
    pub(super) fn with_width(&self, block: usize, width: f64) -> Form {
        stretched(&self.circuit[block], self.forms[block], width)
    }
}

/// `form` with the width nearest to `width` that `block` allows as it lies.
pub(super) fn stretched(block: &Block, form: Form, width: f64) -> Form {
    let range = WidthRange::of(&block.shape, form.size, form.orientation);
    if range.min == range.max {
        form
    } else {
        Form { size: range.size(range.clamp(width)), ..form }
    }
}

fn upright(size: Size) -> Form {
    Form { size, orientation: Orientation::N }
}

fn squarest(shape: &Shape) -> Size {
    if let Shape::Soft { area, aspect } = *shape {
        let [min, max] = aspect.widths(area);
        let width = area.sqrt().clamp(min, max);
        return [width, area / width];
    }
    let perimeter = |size: &Size| size[X] + size[Y];
    let sizes = shape.extreme_sizes().into_iter();
    sizes.min_by(|a, b| perimeter(a).total_cmp(&perimeter(b))).unwrap_or([1.0; 2])
}

/// The useful forms of `block`, by rising width. One is left out if another fits inside it.
pub(super) fn choices(block: &Block, grid: &Grid) -> Vec<Form> {
    let mut forms: Vec<Form> = match block.shape {
        Shape::Soft { area, aspect } => {
            let [min, max] = aspect.widths(area);
            let step =
                |sample: usize| libm::pow(max / min, sample as f64 / (SOFT_SAMPLES - 1) as f64);
            let widths = (0..SOFT_SAMPLES).map(|sample| (min * step(sample)).min(max));
            widths.map(|width| upright([width, area / width])).collect()
        }
        _ => block.shape.extreme_sizes().into_iter().map(upright).collect(),
    };
    if block.turnable {
        forms.extend(forms.clone().into_iter().map(|form| form.then(Orientation::E)));
    }
    forms.sort_by_key(|form| grid.block(form.size));
    let mut lowest: GridSize = [0, i32::MAX];
    forms.retain(|form| {
        // Samples that differ only by rounding, as a turned soft block's do, count once.
        let size = grid.block(form.size);
        let lower = size[Y] < lowest[Y] - i32::from(!grid.is_exact());
        lowest = if lower { size } else { lowest };
        lower
    });
    forms.truncate(usize::from(u16::MAX));
    forms
}
