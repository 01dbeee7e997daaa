//! Changes in the instructions that fixed runs execute. Unlike seconds, these don't depend on the
//! machine or its load.

use std::path::Path;

use super::sheet::Sheet;
use super::{Comparison, rise, verdict};
use crate::report::{Cell, Table};
use crate::system::error::Result;

const FILE: &str = "instructions.csv";

struct Count {
    workload: String,
    instructions: f64,
    /// The compiler, the target and the vector width: a count holds for these alone.
    toolchain: String,
}

fn read(folder: &Path) -> Result<Vec<Count>> {
    let sheet = Sheet::read(folder.join(FILE), &["workload", "instructions", "toolchain"])?;
    let count = |row| {
        let instructions = sheet.number(row, "instructions")?.filter(|count| *count > 0.0);
        Ok(Count {
            workload: sheet.text(row, "workload").to_owned(),
            instructions: instructions
                .ok_or_else(|| sheet.error(row, "expected a positive count"))?,
            toolchain: sheet.text(row, "toolchain").to_owned(),
        })
    };
    sheet.rows.iter().map(count).collect()
}

pub(super) fn compare(folders: [&Path; 2], limit: f64, comparison: &mut Comparison) -> Result<()> {
    match folders.map(|folder| folder.join(FILE).exists()) {
        [true, true] => {}
        [false, false] => return Ok(()),
        _ => {
            tracing::warn!("only one of the folders has {FILE}, so speed is not judged");
            return Ok(());
        }
    }
    let (old, new) = (read(folders[0])?, read(folders[1])?);
    let mut table = Table::new("instructions", "Instructions executed");
    table.columns(["workload", "verdict"]).group("millions", ["baseline", "new", "change (%)"]);
    for old in &old {
        let new = new.iter().find(|new| new.workload == old.workload);
        let change = new.map(|new| rise([old.instructions, new.instructions]));
        let failure = match new.zip(change) {
            None => Some("its count is missing".to_owned()),
            Some((new, _)) if new.toolchain != old.toolchain => Some(format!(
                "not comparable: counted with {} and {}",
                old.toolchain, new.toolchain
            )),
            Some((_, change)) => {
                (change > limit).then(|| format!("{change:.1}% more instructions"))
            }
        };
        let millions =
            |count: Option<&Count>| Cell::number(count.map(|it| it.instructions / 1e6), 1);
        let names = [Cell::text(&old.workload), verdict(failure.as_slice(), "passes")];
        table.row(names.into_iter().chain([
            millions(Some(old)),
            millions(new),
            Cell::number(change, 1),
        ]));
        comparison.problems.extend(failure.map(|failure| format!("{}: {failure}", old.workload)));
    }
    table.note(format!("A count may rise by {limit}%."));
    comparison.tables.push(table);
    Ok(())
}
