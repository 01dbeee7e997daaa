//! LaTeX, for the booktabs package. A table that would not fit a page becomes several floats.

use unicode_width::UnicodeWidthStr;

use super::panels::WIDEST_CELL;
use super::{Cell, Table};
use crate::system::text::printable;

/// The lines of small type that fit a page with a caption and notes.
const PAGE_LINES: usize = 40;
/// The lines that a panel's headings and rules take.
const HEAD_LINES: usize = 4;
/// LaTeX stops with an error when too many floats wait for a page.
const MOST_WAITING_FLOATS: usize = 10;
/// The accented Latin letters that pdfLaTeX's default font encoding lacks.
const NOT_IN_DEFAULT_FONT: &str = "ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų";

impl Table {
    /// Floats labelled `tab:NAME`, with the best figures in bold and published ones in italics.
    pub(crate) fn latex(&self) -> String {
        let (mut floats, mut lines) = (vec![String::new()], 0);
        for panel in self.split_for_page() {
            for rows in panel.rows.chunks(PAGE_LINES - HEAD_LINES) {
                let height = HEAD_LINES + rows.iter().map(|row| height(row)).sum::<usize>();
                if lines > 0 && lines + height > PAGE_LINES {
                    floats.push(String::new());
                    lines = 0;
                }
                lines += height;
                floats.last_mut().into_iter().for_each(|it| *it += &panel.tabular(rows));
            }
        }
        let (title, count) = (escape(&self.title), floats.len());
        let mut text = String::from("% Needs \\usepackage{booktabs,graphicx}.\n");
        for (number, tabulars) in (1..).zip(floats) {
            text += "\\begin{table*}[tp]\n\\centering\\small\n";
            text += &match number {
                1 => format!("\\caption{{{title}}}\\label{{tab:{}}}\n", self.name),
                _ => format!("\\addtocounter{{table}}{{-1}}\\caption[]{{{title} (continued)}}\n"),
            };
            text += &format!("\\smallskip\n{tabulars}");
            if number == count && !self.notes.is_empty() {
                let notes = escape(&self.notes.join(" "));
                text += &format!("{{\\footnotesize\\raggedright {notes}\\par}}\n");
            }
            text += "\\end{table*}\n";
            text += if number % MOST_WAITING_FLOATS == 0 { "\\clearpage\n" } else { "" };
        }
        text
    }

    fn tabular(&self, rows: &[Vec<Cell>]) -> String {
        let line = |cells: Vec<String>| format!("{} \\\\\n", cells.join(" & "));
        let alignment: String =
            self.flush_right().into_iter().map(|right| if right { 'r' } else { 'l' }).collect();
        let mut text =
            "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n".to_owned();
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
        text.extend(rows.iter().map(|row| line(row.iter().map(marked).collect())));
        text + "\\bottomrule\n\\end{tabular}}\\par\\medskip\n"
    }
}

/// The lines that a row takes once its long cells are broken.
fn height(row: &[Cell]) -> usize {
    row.iter().map(|cell| cell.shown.width().div_ceil(WIDEST_CELL)).fold(1, usize::max)
}

fn marked(cell: &Cell) -> String {
    let (figure, mark) = cell.figure_and_mark();
    let styles = [(cell.best, "textbf"), (cell.published, "textit")];
    let styles = styles.into_iter().filter(|(applies, _)| *applies);
    let text = styles.fold(escape(figure), |text, (_, command)| format!("\\{command}{{{text}}}"));
    match mark {
        // The mark takes no room, so that the digits of a column stay in line.
        Some(mark) => format!("{text}\\rlap{{$^{{{mark}}}$}}"),
        None if figure.width() > WIDEST_CELL => {
            format!("\\parbox[t]{{17em}}{{\\raggedright {text}\\strut}}")
        }
        None => text,
    }
}

fn escape(text: &str) -> String {
    let escaped = |letter: char| match letter {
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
        ' '..='~' => letter.to_string(),
        'À'..='ž' if !NOT_IN_DEFAULT_FONT.contains(letter) => letter.to_string(),
        // pdfLaTeX stops at a letter that it has no font for, so there its number stands in.
        _ => format!("\\ifdefined\\Umathchar {letter}\\else{{[U+{:04X}]}}\\fi{{}}", letter as u32),
    };
    printable(text).chars().map(escaped).collect()
}
