//! What a user says about a circuit's files, as flags or in an experiment file.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use floorlab_engine::format::{Format, Nets, Options};

use super::design::{DesignAs, DesignFiles, is_def};
use crate::system::error::{Error, Result};

/// The value of `nets` that asks for a circuit without them.
const NO_NETS: &str = "none";

#[derive(clap::Args, Clone, Default, PartialEq)]
pub(crate) struct ReadAs {
    /// The format of the circuit's file [default: told from its content]
    #[arg(long, value_name = "NAME", value_parser = format(), help_heading = "Reading")]
    pub(crate) format: Option<Format>,
    /// The file of the circuit's nets, where it is not found by its name; or `none`
    #[arg(long, value_name = "FILE", help_heading = "Reading")]
    pub(crate) nets: Option<PathBuf>,
    /// The sheet of a workbook to read, where several could be meant; may be repeated
    #[arg(long = "sheet", value_name = "NAME", help_heading = "Reading")]
    pub(crate) sheets: Vec<String>,
    #[command(flatten)]
    pub(crate) design: DesignAs,
}

fn format() -> impl TypedValueParser<Value = Format> {
    let names = Format::ALL.iter().map(|format| format.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Format>())
}

impl ReadAs {
    /// The file of nets, if one is named.
    pub(crate) fn file_of_nets(&self) -> Option<&Path> {
        self.nets.as_deref().filter(|path| *path != Path::new(NO_NETS))
    }

    /// The files of the design at `path`, if that is one. The paths of its LEF files start at `base`.
    pub(super) fn design(&self, path: &Path, base: &Path) -> Result<Option<DesignFiles>> {
        let is_design = is_def(path) || !self.design.lef.is_empty();
        let has_others = self.format.is_some() || self.nets.is_some() || !self.sheets.is_empty();
        let cause = match is_design {
            true if has_others => {
                "is read as a DEF, and `format`, `nets` and `sheet` are for other files"
            }
            false if self.design != DesignAs::default() => {
                "is no DEF, and `halo` and the like are for designs"
            }
            false => return Ok(None),
            true => {
                return Ok(Some(DesignFiles {
                    def: path.into(),
                    settings: self.design.seen_from(base),
                }));
            }
        };
        Err(Error::input(format!("{} {cause}", path.display())))
    }

    /// The options for a circuit that lies in `folder`. The path of its nets starts at `base`.
    pub(super) fn options(&self, base: &Path, folder: &Path) -> Result<Options> {
        let mut options = Options::default();
        (options.format, options.sheets) = (self.format, self.sheets.clone());
        if let Some(path) = self.file_of_nets().map(|path| base.join(path)) {
            // The engine names files from the circuit's folder.
            let name = match path.strip_prefix(folder) {
                Ok(inside) => inside.to_owned(),
                Err(_) => std::path::absolute(&path).map_err(Error::input)?,
            };
            options.nets = Nets::File(name.to_string_lossy().into_owned());
        } else if self.nets.is_some() {
            options.nets = Nets::None;
        }
        Ok(options)
    }
}
