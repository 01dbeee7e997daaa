//! What passes between `solve`, `verify` or `improve` and its caller.
//!
//! Each has a function `work`, which takes its flags and a [`Call`], prints nothing and gives an
//! [`Answer`]. The command line prints that, and the [door](super::door) returns it. So a flag or
//! a figure that is added to `work` reaches both.

use floorlab_engine::circuit::{Floorplan, Instance};

use super::figures::Figures;
use super::output::FloorplanFiles;
use super::subject::Subject;
use crate::system::error::{Error, Result};
use crate::system::interrupt;

/// A placement in memory.
#[derive(Debug, Clone)]
pub struct Boxes {
    /// A place for each block.
    pub floorplan: Floorplan,
    /// Whether its orientations were given. If not, they are told from the sizes.
    pub is_oriented: bool,
}

impl Boxes {
    /// The floorplan, as a placement of `instance`.
    pub fn on(&self, instance: &Instance) -> Floorplan {
        let mut floorplan = self.floorplan.clone();
        if !self.is_oriented {
            floorplan.orient(instance.circuit());
        }
        floorplan
    }
}

/// What a command is given besides its flags.
pub(super) struct Call<'a> {
    pub(super) subject: &'a Subject,
    /// A placement in memory. It takes the place of the file, which for `solve` is `--start`.
    pub(super) placement: Option<&'a Boxes>,
    /// Whether the user wants the work to stop.
    pub(super) is_stopped: &'a (dyn Fn() -> bool + Sync),
    pub(super) shows_progress: bool,
}

impl<'a> Call<'a> {
    pub(super) fn from_command_line(subject: &'a Subject) -> Self {
        Self { subject, placement: None, is_stopped: &interrupt::requested, shows_progress: true }
    }
}

pub(super) struct Answer {
    pub(super) figures: Figures,
    pub(super) instance: Instance,
    /// None if a placement lacks some block.
    pub(super) floorplan: Option<Floorplan>,
    /// Why the floorplan is not legal.
    pub(super) faults: Vec<String>,
    /// What the command line ends with in place of saving.
    pub(super) failure: Option<Error>,
    /// What it ends with after saving.
    pub(super) setback: Option<Error>,
    /// The claimed files of `--out`.
    pub(super) files: Option<FloorplanFiles>,
}

impl Answer {
    /// An answer with nothing wrong and nothing to save.
    pub(super) fn new(figures: Figures, instance: Instance, floorplan: Option<Floorplan>) -> Self {
        Self {
            figures,
            instance,
            floorplan,
            faults: Vec::new(),
            failure: None,
            setback: None,
            files: None,
        }
    }

    /// Writes the files of `--out`, or gives the failure.
    pub(super) fn save(&mut self) -> Result<()> {
        match (&self.failure, self.files.take(), &self.floorplan) {
            (Some(failure), ..) => Err(failure.clone()),
            (None, Some(files), Some(floorplan)) => files.save(&self.instance, floorplan),
            _ => Ok(()),
        }?;
        self.setback.clone().map_or(Ok(()), Err)
    }

    /// How a command ends.
    pub(super) fn print_and_save(mut self, json: bool) -> Result<()> {
        self.figures.print(json);
        self.save()
    }
}
