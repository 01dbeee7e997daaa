//! Sheets and tables that gave nothing to the circuit.
//!
//! Most are notes or figures of power, and get a warning. One that seems to hold constraints, nets
//! or the outline is refused, since a floorplan without those would wrongly pass as legal.

use super::columns::{BlockColumn as Column, Meaning};
use super::further::Area;
use super::heading::Heading;
use super::lookalikes;
use super::pins::{self, SAMPLE_ROWS};
use super::workbook::Sheet;
use crate::format::diagnostic::{Diagnostic, Place, Result};
use crate::format::draft::Draft;
use crate::format::lines::is_number;

/// Titles of a sheet that gives the chip's size or closes a part of it.
const RECTANGLES: [&str; 4] = ["die", "diesize", "outline", "nogo"];

/// Whether a title is that of a constraint and says no more, such as `Halos` or `Fixed macros`.
pub(in crate::format) fn names_constraints(title: &str) -> bool {
    let name = Heading::new(title).name;
    let name = name.trim_end_matches('s').trim_end_matches("macro").trim_end_matches("block");
    Column::of(name).is_some_and(Column::is_constraint)
        || (lookalikes::STEMS.iter().any(|stem| name.starts_with(stem)) && !title.contains(' '))
        || ["constraint", "placementconstraint"].contains(&name)
        || Area::named(title).is_some()
}

pub(super) fn refusal(at: Place<'_>) -> Diagnostic {
    at.says(
        "this seems to hold constraints or the outline, but not in a form that is read; give it \
         the headings `name`, `kind`, `x`, `y`, `width` and `height`, or `name` and such as \
         `fixed`, `edge`, `halo` and `group`; or else hide the sheet",
    )
}

/// Refuses `sheet`, or warns that it is not used. Its nets matter only if it `may_hold_nets`.
pub(super) fn judge(sheet: &Sheet, may_hold_nets: bool, draft: &mut Draft) -> Result<()> {
    let (at, title) = (sheet.grid.whole(), Heading::new(&sheet.title).name);
    let cells = || sheet.grid.rows().take(SAMPLE_ROWS).flat_map(|row| row.filled());
    let names_blocks =
        cells().any(|it| !is_number(it) && pins::named(it, draft).is_ok_and(|it| !it.is_empty()));
    let is_rectangles = Area::named(&sheet.title).is_some()
        || RECTANGLES.contains(&title.trim_end_matches('s').trim_end_matches("area"));
    let header = sheet.grid.rows().take(SAMPLE_ROWS).find(|row| row.filled().count() > 1);
    let headings: Vec<_> =
        header.iter().flat_map(|row| row.filled()).map(|it| Heading::new(it).name).collect();
    let has = |names: &[&str]| headings.iter().any(|it| names.contains(&it.as_str()));
    // Among other figures, a margin is more likely one of timing or power.
    let has_heading = has(&["side", "constraint", "minaspect", "maxaspect"])
        || (has(&["margin"]) && headings.len() == 2);
    let says_nets =
        has(&["net", "netname", "signal"]) || title.contains("net") || title.contains("connect");
    if (is_rectangles && cells().any(is_number))
        || (title.trim_end_matches('s') == "constraint" && sheet.grid.rows().len() > 1)
        || (names_blocks && (has_heading || names_constraints(&sheet.title)))
    {
        return Err(refusal(at));
    } else if may_hold_nets && says_nets && pins::connects_blocks(&sheet.grid, &sheet.title, draft)
    {
        let advice = "move its rows to the table of nets, or else hide it";
        return Err(at.says(format!("this sheet seems to connect the blocks; {advice}")));
    }
    draft.warnings.add("unused sheet", at, "this sheet is not used");
    Ok(())
}
