//! CSV and Markdown, which have one header row.

use super::{Cell, Table};
use crate::system::text::{inert, printable};

impl Table {
    fn flat_headers(&self) -> impl Iterator<Item = String> {
        self.headers().map(|(group, column)| format!("{} {column}", group.heading).trim().into())
    }

    /// A header row and plain numbers at full precision; no title, marks or notes.
    pub(crate) fn csv(&self) -> String {
        let field = |cell: &Cell| match cell.value {
            Some(value) => value.to_string(),
            None if cell.is_text() => inert(&cell.shown),
            None => String::new(),
        };
        let header = self.flat_headers().map(|header| inert(&printable(&header))).collect();
        let rows = self.rows.iter().map(|row| row.iter().map(field).collect::<Vec<_>>());
        let mut writer = csv::Writer::from_writer(vec![]);
        for row in [header].into_iter().chain(rows) {
            writer.write_record(row).expect("rows are of one length, and memory takes them");
        }
        String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
    }

    /// GitHub's dialect, with the best figures in bold and published ones in italics.
    pub(crate) fn markdown(&self) -> String {
        let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
        let marked = |cell: &Cell| {
            let mark = "*".repeat(2 * usize::from(cell.best) + usize::from(cell.published));
            format!("{mark}{}{mark}", markdown_text(&cell.shown))
        };
        let rule = |right| String::from(if right { "--:" } else { ":--" });
        let mut text = format!("### {}\n\n", markdown_text(&self.title));
        text += &line(self.flat_headers().map(|header| markdown_text(&header)).collect());
        text += &line(self.flush_right().into_iter().map(rule).collect());
        text.extend(self.rows.iter().map(|row| line(row.iter().map(marked).collect())));
        text.extend(self.notes.iter().map(|note| format!("\n{}\n", markdown_text(note))));
        text
    }
}

pub(in crate::report) fn markdown_text(text: &str) -> String {
    let mut escaped = String::new();
    for letter in printable(text).chars() {
        if r"\`*_[]<>|&~$@#".contains(letter) {
            escaped.push('\\');
        }
        escaped.push(letter);
    }
    escaped
}
