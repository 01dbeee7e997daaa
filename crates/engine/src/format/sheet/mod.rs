//! Spreadsheets of blocks and nets, as CSV files or as workbooks.
//!
//! Both become grids of cells, in which tables are found by their headers. Sheets are made for
//! people, so they also hold titles, totals, units and remarks. These are told from the circuit by
//! the table's own evidence, and what could be either is refused with its cell.

mod blocks;
mod columns;
mod constraints;
mod csv;
mod entry;
mod further;
mod grid;
mod heading;
mod labels;
mod layout;
mod lookalikes;
mod marks;
mod nets;
mod notes;
mod numbers;
mod outline;
mod pins;
mod strays;
mod sums;
mod table;
mod units;
mod unread;
mod workbook;

use super::diagnostic::{Place, Result, quote};
use super::draft::Draft;
use super::folder::{File, Source};
use super::lines::is_any_of;
use columns::BlockColumn;
use further::Area;
use labels::Labels;
use layout::{Kind, Part};
pub(super) use marks::{Mark, Marks};
use table::Table;
pub(super) use unread::names_constraints;
use workbook::Sheet;

/// What a refusal says about nets that the user may not want.
pub(super) const WITHOUT_NETS: &str = "give `--nets none` to go without";

/// Whether the top of `source` has the header of a table of blocks or of nets.
pub(super) fn is_table(source: &Source) -> bool {
    csv::header(source).is_some_and(|(_, kind)| kind != Kind::Pads || source.is_csv())
}

/// The sheets of a workbook, or the one sheet of a CSV file.
pub(super) struct Book {
    name: String,
    sheets: Vec<Sheet>,
}

impl Book {
    pub(super) fn of_csv(source: &Source) -> Result<Self> {
        let sheet = Sheet { title: String::new(), is_hidden: false, grid: csv::read(source)? };
        Ok(Self { name: source.name.clone(), sheets: vec![sheet] })
    }

    pub(super) fn of_workbook(file: &File) -> Result<Self> {
        Ok(Self { name: file.name.clone(), sheets: workbook::read(file)? })
    }

    pub(super) fn whole(&self) -> Place<'_> {
        Place { file: &self.name, line: None }
    }

    pub(super) fn has_blocks(&self) -> bool {
        self.sheets.iter().any(|sheet| !tables(sheet, Kind::Blocks).is_empty())
    }

    pub(super) fn has_nets(&self) -> bool {
        self.sheets.iter().any(|sheet| !tables(sheet, Kind::Nets).is_empty())
    }

    /// Whether one of its sheets seems to hold nets between the blocks of `draft`.
    pub(super) fn connects_blocks(&self, stem: &str, draft: &Draft) -> bool {
        self.sheets.iter().any(|sheet| {
            let title = if sheet.title.is_empty() { stem } else { &sheet.title };
            pins::connects_blocks(&sheet.grid, title, draft)
        })
    }

    /// Reads the blocks and pads. `wanted` are the titles of sheets that the user has asked for.
    pub(super) fn read_blocks(&self, wanted: &[String], draft: &mut Draft) -> Result<()> {
        let parts = self.choose(Kind::Blocks, wanted, draft)?;
        if parts.is_empty() {
            let columns = "a `name` column, and `width` and `height` or `area`";
            let mut cause = format!("a table of blocks needs a header row with {columns}");
            if self.has_nets() {
                cause += "; this file holds only nets, so name the circuit's file of blocks";
            }
            return Err(self.whole().says(cause));
        }
        let (mut unit, mut labels) = (None, Labels::default());
        for part in &parts {
            let first = layout::first_header(part.header.grid).map(|(row, _)| row.at().line);
            if first == Some(part.header.at().line) {
                strays::refuse_titles(part)?;
            }
            blocks::read(part, None, &mut unit, &mut labels, draft)?;
        }
        for sheet in self.sheets.iter().filter(|it| !it.is_hidden || wanted.contains(&it.title)) {
            for part in layout::parts(&sheet.grid) {
                if let Some(area) = Area::of(&part, sheet) {
                    draft.sheets.push(sheet.title.clone());
                    blocks::read(&part, Some(area), &mut unit, &mut labels, draft)?;
                }
            }
        }
        for part in self.choose(Kind::Pads, wanted, draft)? {
            let table = Table::new(&part, &mut Default::default())?;
            let sheet = self.sheets.iter().find(|it| std::ptr::eq(&it.grid, part.header.grid));
            let titles = [part.title, sheet.map_or("", |it| &it.title)];
            if further::constrain(&part, unit, &mut labels, draft)? {
                continue;
            }
            let is_known = |&row| draft.find(table.text(row, BlockColumn::Name)).is_some();
            let has_known = table.rows.iter().any(is_known);
            if titles
                .iter()
                .any(|it| Area::named(it).is_some() || (has_known && names_constraints(it)))
            {
                return Err(unread::refusal(part.header.at()));
            } else if table.index(BlockColumn::X).is_none() {
                draft.warnings.add(
                    "unused table",
                    part.header.at(),
                    "this table names no block; left out",
                );
            } else if has_known {
                let cause = "this table places blocks or pads that are listed before; left out";
                draft.warnings.add("placement", part.header.at(), cause);
            } else {
                blocks::read(&part, None, &mut unit, &mut labels, draft)?;
            }
        }
        labels.finish(self.whole(), draft)?;
        draft.require_blocks(self.whole())
    }

    /// Reads the nets, and says whether it has a table of them.
    pub(super) fn read_nets(&self, wanted: &[String], draft: &mut Draft) -> Result<bool> {
        let parts = self.choose(Kind::Nets, wanted, draft)?;
        parts.iter().try_for_each(|part| nets::read(part, draft))?;
        Ok(!parts.is_empty())
    }

    /// Refuses or warns of each visible sheet that has given nothing. Other tables of blocks and nets
    /// were left out by the user's choice.
    pub(super) fn judge_unread(&self, may_hold_nets: bool, draft: &mut Draft) -> Result<()> {
        for sheet in self.sheets.iter().filter(|it| !it.is_hidden && it.grid.rows().len() > 0) {
            let has_table =
                [Kind::Blocks, Kind::Nets].iter().any(|&it| !tables(sheet, it).is_empty());
            if !has_table && !draft.sheets.contains(&sheet.title) {
                unread::judge(sheet, may_hold_nets, draft)?;
            }
        }
        Ok(())
    }

    /// Refuses connections that stand in this book in a form that is not read.
    pub(super) fn refuse_stray_nets(&self, draft: &Draft) -> Result<()> {
        let advice = "put the nets in a table of their own, with the headings `net` and `pins`";
        let advice = format!("{advice}, or {WITHOUT_NETS}");
        for sheet in self.sheets.iter().filter(|sheet| !sheet.is_hidden) {
            let parts = tables(sheet, Kind::Blocks);
            let is_called_nets =
                is_any_of(&sheet.title, &["nets", "netlist"]) && sheet.grid.rows().len() > 1;
            if parts.is_empty()
                && (is_called_nets || pins::connects_blocks(&sheet.grid, &sheet.title, draft))
            {
                let cause = format!("this sheet seems to connect the blocks; {advice}");
                return Err(sheet.grid.whole().says(cause));
            }
            for part in parts {
                let table = Table::new(&part, &mut Default::default())?;
                if let Some(index) = pins::column_of_connections(&table, draft) {
                    let heading = quote(part.header.text(index));
                    let cause = format!("column {heading} seems to connect the blocks; {advice}");
                    return Err(part.header.says(index, cause));
                }
            }
        }
        Ok(())
    }

    /// The tables of one kind: those of the sheets asked for, or else of the only visible sheet.
    fn choose(&self, kind: Kind, wanted: &[String], draft: &mut Draft) -> Result<Vec<Part<'_>>> {
        let found = self.sheets.iter().map(|sheet| (sheet, tables(sheet, kind)));
        let mut found: Vec<_> = found.filter(|(_, parts)| !parts.is_empty()).collect();
        let is_wanted = |sheet: &Sheet| wanted.contains(&sheet.title);
        // A template's empty table is no rival to a full one.
        let rank = |(sheet, parts): &(&Sheet, Vec<Part<'_>>)| {
            (is_wanted(sheet), !sheet.is_hidden || is_wanted(sheet), !parts[0].rows.is_empty())
        };
        let Some(best @ (is_asked, is_shown, _)) = found.iter().map(rank).max() else {
            return Ok(Vec::new());
        };
        found.retain(|candidate| rank(candidate) == best);
        let titles: Vec<_> = found.iter().map(|(sheet, _)| quote(&sheet.title)).collect();
        let (titles, things) = (titles.join(", "), format!("{kind:?}").to_lowercase());
        let advice = match kind {
            Kind::Nets => format!("name each that is meant with `--sheet`, or {WITHOUT_NETS}"),
            _ => "name each that is meant with `--sheet`".to_owned(),
        };
        if !is_shown && kind == Kind::Pads {
            return Ok(Vec::new());
        } else if !is_shown {
            let cause = format!("only hidden sheets hold {things}: {titles}; {advice}");
            return Err(self.whole().says(cause));
        } else if !is_asked && found.len() > 1 && kind != Kind::Pads {
            return Err(self
                .whole()
                .says(format!("several sheets hold {things}: {titles}; {advice}")));
        }
        draft.sheets.extend(found.iter().map(|(sheet, _)| sheet.title.clone()));
        Ok(found.into_iter().flat_map(|(_, parts)| parts).collect())
    }
}

fn tables(sheet: &Sheet, kind: Kind) -> Vec<Part<'_>> {
    let is_meant = |part: &Part<'_>| match kind {
        Kind::Blocks => Area::of(part, sheet).is_none(),
        // A table of groups has names and lists of blocks too.
        Kind::Nets => !is_any_of(&sheet.title, &["group", "groups"]),
        Kind::Pads => true,
    };
    layout::parts(&sheet.grid)
        .into_iter()
        .filter(|part| part.kind == kind && is_meant(part))
        .collect()
}
