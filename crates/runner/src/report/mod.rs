//! Statistics, tables, plots and drawings. Everything here is made from finished results.

mod drawing;
mod table;

pub(crate) use drawing::Drawing;
pub(crate) use table::{Cell, Table};
