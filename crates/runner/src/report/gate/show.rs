//! A comparison as terminal text, as Markdown for a pull request, and as JSON.

use std::collections::BTreeSet;
use std::fmt;

use serde_json::json;

use super::Comparison;
use super::figure::Figure;
use super::finding::{Finding, LEVEL, Verdict};
use crate::report::table::markdown_text;
use crate::report::{Cell, Table};
use crate::system::text::printable;

impl Comparison {
    fn figures(&self) -> BTreeSet<Figure> {
        self.findings.iter().map(|finding| finding.figure).collect()
    }

    /// The outcome in one sentence, which claims no more than was judged.
    fn headline(&self) -> String {
        let names: Vec<_> = self.figures().iter().map(Figure::to_string).collect();
        let judged = match names.split_last() {
            Some((last, [])) => last.clone(),
            Some((last, others)) => format!("{} or {last}", others.join(", ")),
            None => "anything".to_owned(),
        };
        let identical = if self.is_identical { "The results are identical. " } else { "" };
        match self.problems.len() {
            0 if self.unjudged.is_empty() => format!("{identical}No regression in {judged}."),
            0 => format!("{identical}No loss found in {judged}, where judged."),
            count => format!("The gate fails ({count})."),
        }
    }

    /// A table for each figure that has changed.
    fn tables(&self) -> impl Iterator<Item = Table> {
        self.figures().into_iter().filter_map(|figure| {
            let findings = self.findings.iter().filter(|finding| finding.figure == figure);
            let (same, changed): (Vec<_>, Vec<_>) =
                findings.partition(|finding| finding.verdict == Verdict::Identical);
            let mut table = Table::new("change", format!("Change in {figure}"));
            table.columns(["benchmark", "objective", "variant", "verdict", "pairs"]);
            table.group("mean", ["baseline", "new"]);
            let heading = format!("change ({})", figure.unit().trim());
            table.group(heading, ["mean", "95% from", "to", "p"]);
            for finding in &changed {
                table.row(finding.cells());
            }
            if !same.is_empty() {
                table.note(format!("Identical rows, which are left out: {}.", same.len()));
            }
            if changed.iter().any(|finding| finding.p.is_some()) {
                table.note(format!("p is corrected for all rows; noise is p of {LEVEL} or more."));
            }
            (!changed.is_empty()).then_some(table)
        })
    }

    fn remarks(&self) -> impl Iterator<Item = String> {
        let unjudged = self.unjudged.iter().map(|what| format!("Not judged: {what}."));
        let is_stale = self.is_exact && self.problems.is_empty() && !self.is_identical;
        let renew = "Some results have changed. Renew the baseline to hold later work to them.";
        self.problems.iter().cloned().chain(unjudged).chain(is_stale.then(|| renew.to_owned()))
    }

    /// The verdict first, and the tables folded away.
    pub(crate) fn markdown(&self) -> String {
        let mut text = format!("## floorlab\n\n**{}**\n\n", self.headline());
        text.extend(self.remarks().map(|remark| format!("- {}\n", markdown_text(&remark))));
        let tables: String = self.tables().map(|table| table.markdown() + "\n").collect();
        if !tables.is_empty() {
            text += &format!("\n<details><summary>All figures</summary>\n\n{tables}</details>\n");
        }
        text
    }

    pub(crate) fn json(&self) -> serde_json::Value {
        let finding = |finding: &Finding| {
            let mut object = json!(finding);
            for (key, name) in ["benchmark", "objective", "variant"].iter().zip(&finding.names) {
                object[key] = json!(name);
            }
            object["unit"] = json!(finding.figure.unit().trim());
            object
        };
        json!({
            "passed": self.problems.is_empty(),
            "identical": self.is_identical,
            "problems": self.problems,
            "not_judged": self.unjudged,
            "findings": self.findings.iter().map(finding).collect::<Vec<_>>(),
        })
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tables().try_for_each(|table| writeln!(out, "{table}\n"))?;
        self.remarks().try_for_each(|remark| writeln!(out, "{}", printable(&remark)))?;
        out.write_str(&self.headline())
    }
}

impl Finding {
    fn cells(&self) -> Vec<Cell> {
        let mut cells = Vec::from(self.names.each_ref().map(Cell::text));
        cells.extend([Cell::text(self.verdict), Cell::count(self.pairs)]);
        cells.extend([0, 1].map(|side| match self.means.map(|means| means[side]) {
            mean if self.figure.is_share() => Cell::number(mean, 2),
            mean => Cell::significant(mean, 5),
        }));
        cells.push(Cell::number(self.change, 2));
        cells.extend([0, 1].map(|end| Cell::number(self.interval.map(|ends| ends[end]), 2)));
        cells.push(Cell::significant(self.p, 2));
        cells
    }
}
