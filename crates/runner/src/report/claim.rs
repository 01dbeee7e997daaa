//! Claiming the folder of a report, and flagging a report that its results have left behind.

use std::fs;
use std::path::Path;

use super::page::PAGE;
use super::tidy;
use super::unlisted::unlisted_report;
use crate::store::Store;
use crate::system::error::Result;
use crate::system::output::{Folder, check_folder};

const OUTDATED: &str = "<p class=\"warning\">This report is out of date: the results have changed. \
    Make it again with <code>floorlab report</code>.</p>\n";

/// Refuses `path` if a report would replace a file there that is not a report's.
pub(crate) fn claim(path: &Path, force: bool) -> Result<Folder> {
    check_folder(path)?;
    let mut folder = Folder::open(path, "report", force);
    if !folder.has_list() {
        folder.adopt(unlisted_report(&folder))?;
    }
    folder.check([PAGE].into_iter().chain(tidy::FILES))?;
    Ok(folder)
}

/// Does `work` on a results folder. If that changes the rows, the report in the folder is marked
/// as out of date. It is not made again, since its options are not known.
pub(crate) fn flag_if_outdated<T>(store: &Store, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let path = store.report_folder();
    let Ok(page) = fs::read_to_string(path.join(PAGE)) else { return work() };
    let before = store.table_hash();
    let outcome = work();
    if store.table_hash() != before || page.contains(OUTDATED) {
        let (report, results) = (path.display(), store.folder().display());
        tracing::warn!("{report} is out of date; `floorlab report {results}` makes it again");
        // A page that the user has edited is left alone, and the warning must do.
        mark_page(&path).ok();
    }
    outcome
}

fn mark_page(path: &Path) -> Result<()> {
    let folder = claim(path, false)?;
    match fs::read_to_string(folder.path(PAGE)) {
        Ok(page) if !page.contains(OUTDATED) => {
            let marked = page.replacen("<h1>", &format!("{OUTDATED}<h1>"), 1);
            folder.write_with(PAGE, |file| file.write_all(marked.as_bytes()))
        }
        _ => Ok(()),
    }
}
