//! The flags for outputs, and what the rule of [`crate::system::output`] cannot know by itself:
//! which paths belong to a circuit or to a results folder.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use floorlab_engine::circuit::{Floorplan, Instance};
use floorlab_engine::design::Design;
use floorlab_engine::format::placement::Notation;

use super::design_files;
use super::subject::Subject;
use crate::placement::notation;
use crate::report::Drawing;
use crate::system::error::{Error, Result};
use crate::system::files::{has_extension, is_input, real_path};
use crate::system::output::{Claim, Kind, refusal};
use crate::{catalog, store};

#[derive(clap::Args)]
pub(super) struct Force {
    /// Also replace files that are not this command's own, unchanged output
    #[arg(long)]
    pub(super) force: bool,
}

impl Force {
    /// Claims all of a command's outputs. Call it after reading the inputs, and before the work.
    pub(super) fn claim(&self, files: Vec<(PathBuf, Kind)>) -> Result<Claim> {
        let real = |path: &Path| real_path(path).unwrap_or_default();
        let outputs: Vec<_> = files.iter().map(|(path, _)| real(path)).collect();
        // The rule has its own message for an input.
        for (path, _) in files.iter().filter(|(path, _)| !self.force && !is_input(path)) {
            if store::is_stored_placement(&real(path)) {
                return Err(refusal(path, "belongs to a results folder"));
            }
            let readers = [catalog::readers(path), catalog::readers(&real(path))].concat();
            if let Some(circuit) = readers.iter().find(|it| !outputs.contains(&real(it))) {
                let cause = format!("would be read as part of the circuit {}", circuit.display());
                return Err(refusal(path, cause));
            }
        }
        Claim::new(files, self.force)
    }

    /// As [`Force::claim`], for a flag that names one file.
    pub(super) fn claim_one(&self, path: Option<&Path>, kind: Kind) -> Result<Claim> {
        self.claim(path.map(|path| (path.to_owned(), kind)).into_iter().collect())
    }
}

/// The flags of the subcommands that end with a floorplan and its figures.
#[derive(clap::Args)]
pub(super) struct OutputFlags {
    /// Save the floorplan as FILE.pl, FILE.csv or FILE.json, or draw it as FILE.svg; a design also as FILE.def, FILE.def.gz or FILE.tcl. May be repeated
    #[arg(short = 'o', long = "out", value_name = "FILE", value_parser = placement_or_drawing)]
    pub(super) files: Vec<PathBuf>,
    #[command(flatten)]
    force: Force,
    /// Print one JSON object
    #[arg(long)]
    pub(super) json: bool,
}

fn placement_or_drawing(text: &str) -> std::result::Result<PathBuf, &'static str> {
    let is_other =
        has_extension(Path::new(text), "svg") || design_files::kind_of(Path::new(text)).is_some();
    let known = is_other.then(|| text.into()).or(placement_file(text).ok());
    known.ok_or(
        "the name must end in .pl, .csv, .json or .svg, or for a design in .def, .def.gz or .tcl",
    )
}

pub(super) fn placement_file(text: &str) -> std::result::Result<PathBuf, &'static str> {
    let is_known = Notation::ALL.iter().any(|known| has_extension(Path::new(text), known.name()));
    if is_known { Ok(text.into()) } else { Err("the name must end in .pl, .csv or .json") }
}

pub(super) fn kind_of(path: &Path) -> Kind {
    match notation(path) {
        _ if has_extension(path, "svg") => Kind::Drawing,
        Notation::Csv => Kind::CsvPlacement,
        Notation::Json => Kind::JsonPlacement,
        _ => Kind::Placement,
    }
}

impl OutputFlags {
    /// Claims the files of `--out`, as [`Force::claim`] does.
    pub(super) fn claim(&self) -> Result<FloorplanFiles> {
        self.claim_with(|path| {
            Err(Error::input(format!("this command cannot write {}", path.display())))
        })
    }

    /// As [`OutputFlags::claim`], where `subject` may be a design.
    pub(super) fn claim_for(
        &self,
        subject: &Subject,
        instance: &Instance,
    ) -> Result<FloorplanFiles> {
        self.claim_with(|path| subject.design_for(instance, path).cloned())
    }

    fn claim_with(&self, design: impl Fn(&Path) -> Result<Arc<Design>>) -> Result<FloorplanFiles> {
        let wanted = self.files.iter().find(|path| design_files::kind_of(path).is_some());
        let design = wanted.map(|path| design(path)).transpose()?;
        let kind = |path: &Path| design_files::kind_of(path).unwrap_or(kind_of(path));
        let files = self.files.iter().map(|path| (path.clone(), kind(path)));
        Ok(FloorplanFiles(self.force.claim(files.collect())?, design))
    }
}

/// The claimed files of [`OutputFlags`], and the design if one of them needs that.
pub(super) struct FloorplanFiles(Claim, Option<Arc<Design>>);

impl FloorplanFiles {
    pub(super) fn save(self, instance: &Instance, floorplan: &Floorplan) -> Result<()> {
        let legal = |design| Ok((design, design_files::legal_macros(design, floorplan)?));
        let placed = self.1.as_deref().map(legal).transpose()?;
        let text = |path: &Path| match kind_of(path) {
            Kind::Drawing => Drawing::new(instance, floorplan).to_string(),
            _ => notation(path).write(instance.circuit(), floorplan),
        };
        self.0.write_bytes(|path| match design_files::kind_of(path).zip(placed.as_ref()) {
            Some((kind, (design, macros))) => design_files::content(kind, design, macros),
            None => text(path).into_bytes(),
        })
    }
}

/// Refuses an `--out` that has another extension.
pub(super) fn check_extension(out: Option<&Path>, extension: &str) -> Result<()> {
    match out.filter(|out| !has_extension(out, extension)) {
        Some(out) => Err(Error::input(format!("--out {} must end in .{extension}", out.display()))),
        None => Ok(()),
    }
}
