//! The wires of the floorplan under search: their exact length, and quick estimates of it.

use super::forms::{Form, Forms};
use super::parameters::SCREENING;
use crate::circuit::Size;
use crate::cost::{Netlist, Pull, Ties};
use crate::grid::{Grid, GridPoint};
use crate::search::Job;

pub(super) struct Wires {
    pub(super) netlist: Netlist,
    /// Estimates what an exchange does to the wires of its two blocks; none without screening.
    pub(super) pull: Option<Pull>,
    /// No move is expected to leave less than this share of the wirelength: it can save at most
    /// about one block's share.
    pub(super) floor: f64,
    /// Whether the netlist has taken the forms of a move that is not yet accepted.
    pins_moved: bool,
}

impl Wires {
    pub(super) fn new(job: &Job<'_>, grid: &Grid, forms: &[Form], ties: &Ties) -> Self {
        let (instance, screens) = (job.problem.instance(), job.settings.is_on(&SCREENING));
        let mut netlist = Netlist::new(instance, grid, job.vectors);
        for (block, form) in forms.iter().enumerate() {
            netlist.reshape(block, form.size, form.orientation);
        }
        let pull = || Pull::new(instance, ties, grid, super::start::frame(instance), job.vectors);
        let floor = if screens { 1.0 - 1.0 / forms.len() as f64 } else { 0.0 };
        Self { netlist, pull: screens.then(pull), floor, pins_moved: false }
    }

    /// The wirelength with the blocks at these corners, in the forms that they have now.
    #[inline]
    pub(super) fn length(&mut self, forms: &Forms<'_>, corners: &[GridPoint], chip: Size) -> f64 {
        self.pins_moved = true;
        for (block, form) in forms.changed() {
            self.netlist.reshape(block, form.size, form.orientation);
        }
        self.netlist.wirelength(corners, forms.blocks().sizes(), chip)
    }

    #[inline]
    pub(super) fn accept(&mut self, forms: &Forms<'_>, corners: &[GridPoint]) {
        self.pins_moved = false;
        if let Some(pull) = &mut self.pull {
            pull.locate(corners, forms.blocks().sizes());
        }
    }

    /// Returns `forms`, and the pins with them, to the last accepted state.
    #[inline]
    pub(super) fn undo(&mut self, forms: &mut Forms<'_>) {
        let pins_moved = std::mem::take(&mut self.pins_moved);
        forms.undo(|block, form| {
            if pins_moved {
                self.netlist.reshape(block, form.size, form.orientation);
            }
        });
    }
}
