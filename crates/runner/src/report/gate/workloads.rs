//! `instructions.csv`: counts of work that is no cell of an experiment, made by a user's script.

use std::path::Path;

use super::figure::Figure;
use super::finding::{Finding, Verdict};
use super::sheet::Sheet;
use super::{Comparison, Thresholds};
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

pub(super) fn compare(
    folders: [&Path; 2],
    given: &Thresholds,
    into: &mut Comparison,
) -> Result<()> {
    let are_there = folders.map(|folder| folder.join(FILE).exists());
    if are_there != [true; 2] {
        let one_sided = || format!("{FILE}, which only one of the folders has");
        into.unjudged.extend(are_there.contains(&true).then(one_sided));
        return Ok(());
    }
    let (figure, new) = (Figure::Instructions, read(folders[1])?);
    for old in read(folders[0])? {
        let problem = match new.iter().find(|new| new.workload == old.workload) {
            None => Some("its count is missing".to_owned()),
            Some(new) if new.toolchain != old.toolchain => Some(format!(
                "not comparable: counted with {} and {}",
                old.toolchain, new.toolchain
            )),
            Some(new) => {
                let change = 100.0 * (new.instructions / old.instructions - 1.0);
                let fails = change > given.instructions.unwrap_or(figure.negligible());
                into.findings.push(Finding {
                    names: [FILE.to_owned(), String::new(), old.workload.clone()],
                    figure,
                    pairs: 1,
                    means: Some([old.instructions, new.instructions]),
                    change,
                    interval: None,
                    p: None,
                    verdict: if fails { Verdict::Fails } else { Verdict::Negligible },
                    problem: None,
                });
                fails.then(|| format!("{change:.1}% more instructions"))
            }
        };
        into.problems.extend(problem.map(|problem| format!("{}: {problem}", old.workload)));
    }
    Ok(())
}
