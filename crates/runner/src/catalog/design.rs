//! Designs in LEF and DEF, and what a user says about them.
//!
//! [`DesignAs`] describes each setting once. Its flag, its key in a `[benchmark]` table, its entry
//! in the schema and its keyword in Python all follow from that.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use floorlab_engine::design::{Design, File, Options};
use floorlab_engine::format::limits;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Benchmark;
use crate::system::error::{Error, Result};
use crate::system::{files, number};

const HEADING: &str = "Designs in LEF and DEF";

#[derive(Debug, clap::Args, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, rename_all = "kebab-case")]
#[command(about = None, long_about = None)]
pub(crate) struct DesignAs {
    /// The LEF files of the technology, the cells and the macros; may be repeated
    #[arg(long, value_name = "FILE", num_args = 1.., help_heading = HEADING)]
    pub(crate) lef: Vec<PathBuf>,
    /// The margin around each macro, so that two are twice this apart [default: 4 rows, as far as they fit]
    #[arg(long, value_name = "MICRONS", value_parser = number::at_least_zero, help_heading = HEADING)]
    #[arg(allow_negative_numbers = true)]
    pub(crate) halo: Option<f64>,
    /// Gaps beside halos are closed or at least this wide; 0 leaves slivers and pockets [default: 4 rows]
    #[arg(long, value_name = "MICRONS", value_parser = number::at_least_zero, help_heading = HEADING)]
    #[arg(allow_negative_numbers = true)]
    channel: Option<f64>,
    /// How many soft blocks stand for the standard cells [default: 64, and 3 for each macro]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000), help_heading = HEADING)]
    clusters: Option<u32>,
    /// Place FIXED macros too, and disregard taps and fill
    #[arg(long, help_heading = HEADING)]
    free_macros: bool,
    /// Mirror macros whatever their SYMMETRY says
    #[arg(long, help_heading = HEADING)]
    allow_flips: bool,
    /// Give quarter turns to macros whose SYMMETRY has R90
    #[arg(long, help_heading = HEADING)]
    allow_turns: bool,
}

impl DesignAs {
    /// With the paths of the LEF files starting at `base`. A glob stands for the files that it finds.
    pub(crate) fn seen_from(&self, base: &Path) -> Self {
        let expand = |path: &PathBuf| {
            let pattern = Path::new(&glob::Pattern::escape(&base.to_string_lossy())).join(path);
            let found = glob::glob(&pattern.to_string_lossy()).into_iter().flatten().flatten();
            let found: Vec<_> = found.collect();
            if found.is_empty() || base.join(path).exists() { vec![base.join(path)] } else { found }
        };
        Self { lef: self.lef.iter().flat_map(expand).collect(), ..self.clone() }
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        (options.halo, options.channel) = (self.halo, self.channel);
        options.clusters = self.clusters.map(|count| count as usize);
        (options.allow_flips, options.allow_turns) = (self.allow_flips, self.allow_turns);
        options.free_macros = self.free_macros;
        options
    }
}

/// Where a design comes from: enough to read it again.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct DesignFiles {
    pub(crate) def: PathBuf,
    pub(crate) settings: DesignAs,
}

impl DesignFiles {
    pub(crate) fn read(&self) -> Result<Design> {
        let lefs = self.settings.lef.iter().map(|path| open(path)).collect::<Result<Vec<_>>>()?;
        Design::read(open(&self.def)?, lefs, &self.settings.options()).map_err(Error::input)
    }

    /// With paths that hold from any folder.
    pub(crate) fn absolute(&self) -> std::result::Result<Self, String> {
        let mut files = self.clone();
        for path in [&mut files.def].into_iter().chain(&mut files.settings.lef) {
            let real = path.canonicalize().ok().filter(|it| it.to_str().is_some());
            *path = real.ok_or_else(|| format!("cannot note where {} is", path.display()))?;
        }
        Ok(files)
    }

    pub(super) fn load(self) -> Result<Benchmark> {
        let design = self.read()?;
        let name =
            files::without_gz(&self.def).file_stem().unwrap_or_default().display().to_string();
        let paths = [&self.def].into_iter().chain(&self.settings.lef);
        Ok(Benchmark {
            name,
            circuit: design.circuit().clone(),
            format: "def",
            files: paths.map(|path| path.display().to_string()).collect(),
            warnings: design.warnings().iter().map(ToString::to_string).collect(),
            contest: None,
            design: Some((Arc::new(design), self)),
        })
    }
}

/// Whether the name ends in `.def` or `.def.gz`.
pub(crate) fn is_def(path: &Path) -> bool {
    files::has_extension(&files::without_gz(path), "def")
}

/// A LEF or a DEF, which then counts as an input.
pub(crate) fn open(path: &Path) -> Result<File> {
    files::note_input(path);
    let bytes = files::read_up_to(path, limits::DESIGN_BYTES);
    Ok((path.display().to_string(), bytes.map_err(|cause| files::unreadable(path, cause))?))
}
