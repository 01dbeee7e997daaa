//! A table that is built once and rendered as terminal text, CSV, Markdown or LaTeX.

mod cell;
mod latex;
mod panels;
mod plain;
mod terminal;
#[cfg(test)]
mod tests;

pub(crate) use cell::Cell;
pub(super) use plain::markdown_text;

/// Neighbouring columns under one heading, which may be empty.
#[derive(Debug, Clone)]
pub(super) struct Group {
    pub(super) heading: String,
    pub(super) columns: Vec<String>,
    pub(super) published: bool,
}

/// Add the columns first, from left to right, and then the rows. `Display` gives terminal text.
#[derive(Debug, Clone)]
pub(crate) struct Table {
    /// The stem of its files.
    pub(crate) name: String,
    pub(super) title: String,
    pub(super) groups: Vec<Group>,
    pub(super) rows: Vec<Vec<Cell>>,
    pub(crate) notes: Vec<String>,
}

impl Table {
    /// An empty table whose files will be `name.csv` and so on.
    pub(crate) fn new(name: impl Into<String>, title: impl Into<String>) -> Self {
        Self { name: name.into(), title: title.into(), groups: vec![], rows: vec![], notes: vec![] }
    }

    /// Adds columns under no heading. Units belong here, not in the cells.
    pub(crate) fn columns(&mut self, columns: impl IntoIterator<Item: ToString>) -> &mut Self {
        self.group("", columns)
    }

    /// Adds columns under one heading.
    pub(crate) fn group(
        &mut self,
        heading: impl Into<String>,
        columns: impl IntoIterator<Item: ToString>,
    ) -> &mut Self {
        let columns: Vec<_> = columns.into_iter().map(|column| column.to_string()).collect();
        if !columns.is_empty() {
            self.groups.push(Group { heading: heading.into(), columns, published: false });
        }
        self
    }

    /// Adds columns of other people's figures, and says so in the heading. Cite them in a note.
    pub(crate) fn published_group(
        &mut self,
        heading: &str,
        columns: impl IntoIterator<Item: ToString>,
    ) -> &mut Self {
        let first = self.groups.len();
        self.group(format!("{heading} (published)"), columns);
        self.groups[first..].iter_mut().for_each(|group| group.published = true);
        self
    }

    /// Adds a row. A short one is filled with empty cells.
    pub(crate) fn row(&mut self, cells: impl IntoIterator<Item = Cell>) -> &mut Self {
        let mut row: Vec<_> = cells.into_iter().collect();
        debug_assert!(row.len() <= self.headers().count(), "{}: too many cells", self.name);
        row.resize(self.headers().count(), Cell::empty());
        for (cell, (group, _)) in row.iter_mut().zip(self.headers()) {
            cell.published = group.published;
        }
        self.rows.push(row);
        self
    }

    /// Adds a sentence below the table.
    pub(crate) fn note(&mut self, note: impl Into<String>) -> &mut Self {
        self.notes.push(note.into());
        self
    }

    /// Adds a remark to the title, in brackets.
    pub(crate) fn qualify(&mut self, remark: &str) -> &mut Self {
        self.title = format!("{} [{remark}]", self.title);
        self
    }

    /// In each row, marks the least of the figures in the columns called `column`. Published
    /// figures take no part.
    pub(crate) fn mark_least(&mut self, column: &str) -> &mut Self {
        let rivals: Vec<_> = self.headers().map(|(_, name)| name == column).collect();
        for row in &mut self.rows {
            let cells = row.iter_mut().zip(&rivals).filter(|(_, rival)| **rival);
            Cell::mark_least(cells.map(|(cell, _)| cell));
        }
        self
    }

    /// Its first `rows` rows, with a note on the rest.
    pub(super) fn abridged(mut self, rows: usize) -> Self {
        if self.rows.len() > rows {
            self.note(format!("{}.csv has all {} rows.", self.name, self.rows.len()));
            self.rows.truncate(rows);
        }
        self
    }

    /// The names of the CSV, Markdown and LaTeX files of a table called `stem`.
    pub(crate) fn file_names(stem: &str) -> [String; 3] {
        ["csv", "md", "tex"].map(|extension| format!("{stem}.{extension}"))
    }

    /// The name and the text of each of its files.
    pub(crate) fn files(&self) -> [(String, String); 3] {
        let [csv, markdown, latex] = Self::file_names(&self.name);
        [(csv, self.csv()), (markdown, self.markdown()), (latex, self.latex())]
    }

    pub(super) fn headers(&self) -> impl Iterator<Item = (&Group, &str)> {
        self.groups
            .iter()
            .flat_map(|group| group.columns.iter().map(move |column| (group, column.as_str())))
    }

    pub(super) fn has_headings(&self) -> bool {
        self.groups.iter().any(|group| !group.heading.is_empty())
    }

    /// For each column, whether it holds figures and so is set flush right.
    pub(super) fn flush_right(&self) -> Vec<bool> {
        let is_words = |column: usize| {
            let cells = || self.rows.iter().map(move |row| &row[column]);
            cells().any(Cell::is_text) && cells().all(|cell| cell.value.is_none())
        };
        (0..self.headers().count()).map(|column| !is_words(column)).collect()
    }
}
