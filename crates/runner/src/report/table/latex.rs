//! LaTeX, for the booktabs package.

use super::{Cell, Table};
use crate::system::text::printable;

impl Table {
    /// A `table` float, with the best figures in bold and published ones in italics.
    pub(crate) fn latex(&self) -> String {
        let line = |cells: Vec<String>| format!("{} \\\\\n", cells.join(" & "));
        let alignment: String =
            self.flush_right().into_iter().map(|right| if right { 'r' } else { 'l' }).collect();
        let mut text = String::from("% Needs \\usepackage{booktabs,graphicx}.\n");
        text += &format!("\\begin{{table*}}\n\\centering\n\\caption{{{}}}\n", escape(&self.title));
        text += "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n";
        text += &format!("\\begin{{tabular}}{{{alignment}}}\n\\toprule\n");
        if self.has_headings() {
            let (mut spans, mut rules, mut last) = (vec![], String::new(), 0);
            for group in &self.groups {
                let (count, heading) = (group.columns.len(), escape(&group.heading));
                spans.push(format!("\\multicolumn{{{count}}}{{c}}{{{heading}}}"));
                if !heading.is_empty() {
                    rules += &format!("\\cmidrule(lr){{{}-{}}}", last + 1, last + count);
                }
                last += count;
            }
            text += &format!("{}{rules}\n", line(spans));
        }
        text += &line(self.headers().map(|(_, column)| escape(column)).collect());
        text += "\\midrule\n";
        text.extend(self.rows.iter().map(|row| line(row.iter().map(marked).collect())));
        text += "\\bottomrule\n\\end{tabular}}\n";
        if !self.notes.is_empty() {
            let notes = escape(&self.notes.join(" "));
            text += &format!("\\par\\smallskip{{\\footnotesize\\raggedright {notes}\\par}}\n");
        }
        text + "\\end{table*}\n"
    }
}

fn marked(cell: &Cell) -> String {
    let marks = [(cell.best, "textbf"), (cell.published, "textit")];
    let marks = marks.into_iter().filter(|(applies, _)| *applies);
    marks.fold(escape(&cell.shown), |text, (_, command)| format!("\\{command}{{{text}}}"))
}

fn escape(text: &str) -> String {
    let escaped = |letter| match letter {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{letter}"),
        // At the start of a row, these would be arguments of the line break before it.
        '[' | ']' | '*' => format!("{{{letter}}}"),
        '\\' => r"\textbackslash{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '<' => r"\textless{}".into(),
        '>' => r"\textgreater{}".into(),
        '|' => r"\textbar{}".into(),
        '±' => r"$\pm$".into(),
        other => other.to_string(),
    };
    printable(text).chars().map(escaped).collect()
}
