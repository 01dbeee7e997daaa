//! Aligned text, with headings that span columns.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::Table;
use crate::system::text::printable;

const GAP: &str = "  ";
const BETWEEN_GROUPS: &str = " | ";
const TABLE_WIDTH: usize = 140;
const NOTE_WIDTH: usize = 110;
/// The line under the headings and the headers.
const RULE: usize = 2;

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut columns = self.aligned_columns().into_iter();
        let mut blocks = vec![];
        for group in &self.groups {
            let columns: Vec<_> = columns.by_ref().take(group.columns.len()).collect();
            let join = |line: usize| {
                columns.iter().map(|column| column[line].as_str()).collect::<Vec<_>>().join(GAP)
            };
            let lines: Vec<_> = (0..=self.rows.len()).map(join).collect();
            let heading = printable(&group.heading);
            let span = lines[0].width().max(heading.width());
            let mut block = vec![pad(&heading, span, false)];
            block.extend(lines.iter().map(|line| pad(line, span, !heading.is_empty())));
            block.insert(RULE, "-".repeat(span));
            blocks.push(block);
        }
        write!(out, "{}", printable(&self.title))?;
        for (index, panel) in self.panels(&blocks).into_iter().enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            for line in usize::from(!self.has_headings())..self.rows.len() + 3 {
                let parts: Vec<_> = panel.iter().map(|block| block[line].as_str()).collect();
                let separator = if line == RULE { "-+-" } else { BETWEEN_GROUPS };
                write!(out, "\n{}", parts.join(separator).trim_end())?;
            }
        }
        let is_marked = self.rows.iter().flatten().any(|cell| cell.best);
        let legend = is_marked.then_some("* marks the best.");
        let notes = legend.into_iter().chain(self.notes.iter().map(String::as_str));
        notes.flat_map(wrap).try_for_each(|line| write!(out, "\n{line}"))
    }
}

impl Table {
    /// Splits a wide table into panels that each start with the first group, which names the rows.
    /// Published columns stay with the group before them. `blocks` has the lines of each group.
    fn panels<'a>(&self, blocks: &'a [Vec<String>]) -> Vec<Vec<&'a Vec<String>>> {
        let span = |blocks: &[&Vec<String>]| -> usize {
            blocks.iter().map(|block| block[RULE].len() + BETWEEN_GROUPS.len()).sum()
        };
        let groups: Vec<_> = self.groups.iter().zip(blocks).collect();
        let Some(((_, names), others)) = groups.split_first() else { return vec![] };
        let (mut panels, mut panel) = (vec![], vec![*names]);
        for unit in others.chunk_by(|_, (next, _)| next.published) {
            let unit: Vec<_> = unit.iter().map(|(_, block)| *block).collect();
            if panel.len() > 1 && span(&panel) + span(&unit) > TABLE_WIDTH {
                panels.push(std::mem::replace(&mut panel, vec![names]));
            }
            panel.extend(unit);
        }
        panels.push(panel);
        panels
    }

    /// Each column from its header down, at one width.
    fn aligned_columns(&self) -> Vec<Vec<String>> {
        let columns = self.headers().map(|(_, header)| header).zip(self.flush_right()).enumerate();
        let align = |(index, (header, right)): (usize, (&str, bool))| {
            let cells = || self.rows.iter().map(move |row| &row[index]);
            let unmarked = if cells().any(|cell| cell.best) { " " } else { "" };
            let mut lines = vec![printable(header) + unmarked];
            lines.extend(cells().map(|cell| {
                let mark = if cell.best { "*" } else { unmarked };
                format!("{}{mark}", cell.shown)
            }));
            let span = lines.iter().map(|line| line.width()).max().unwrap_or(0);
            lines.iter().map(|line| pad(line, span, right)).collect()
        };
        columns.map(align).collect()
    }
}

fn pad(text: &str, span: usize, right: bool) -> String {
    let fill = " ".repeat(span.saturating_sub(text.width()));
    if right { fill + text } else { text.to_owned() + &fill }
}

fn wrap(note: &str) -> Vec<String> {
    let mut lines: Vec<String> = vec![];
    for word in printable(note).split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < NOTE_WIDTH => *line += &format!(" {word}"),
            Some(_) => lines.push(format!("  {word}")),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}
