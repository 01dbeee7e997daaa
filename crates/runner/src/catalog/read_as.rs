//! What a user says about a circuit's files, as flags or in an experiment file.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use floorlab_engine::format::{Format, Nets, Options};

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
