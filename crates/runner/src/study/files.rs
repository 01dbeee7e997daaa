//! Claiming the files of a study, before it runs.

use std::path::Path;

use super::Study;
use crate::report::{Table, unlisted_table};
use crate::system::error::Result;
use crate::system::output::{Folder, check_folder};

impl Study {
    /// Refuses `out` if the study would replace a file there that is not its own.
    pub(crate) fn claim(&self, out: &Path, force: bool) -> Result<Folder> {
        check_folder(out)?;
        let mut folder = Folder::open(out, self.name, force);
        let (others, stems): (Vec<&str>, Vec<&str>) =
            self.files.iter().partition(|pattern| pattern.contains('.'));
        let others: Vec<_> = others.iter().flat_map(|pattern| folder.find(pattern)).collect();
        let patterns = stems.iter().flat_map(|stem| Table::file_names(stem));
        let tables: Vec<_> = patterns.flat_map(|pattern| folder.find(&pattern)).collect();
        if !folder.has_list() {
            let stems = tables.iter().filter_map(|name| name.strip_suffix(".tex"));
            let known: Vec<_> = stems.flat_map(|stem| unlisted_table(&folder, stem)).collect();
            // The other files have no mark, but the study's tables show that it has run here.
            if !known.is_empty() {
                folder.adopt(known.iter().chain(&others))?;
            }
        }
        folder.check(tables.iter().chain(&others))?;
        Ok(folder)
    }
}
