//! What a user can say about a circuit's files, where their content leaves it open.

use super::Format;

/// How to read a circuit. By default everything is told from the files.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The format of the file that is named.
    pub format: Option<Format>,
    /// Where the nets are.
    pub nets: Nets,
    /// The sheets of a workbook to read, where several hold blocks or nets, or where one is hidden.
    pub sheets: Vec<String>,
}

/// Where a circuit's nets are.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Nets {
    /// In the circuit's file, or in one beside it.
    #[default]
    Found,
    /// In this file of the folder: a table, or Bookshelf's `.nets`. They replace any others.
    File(String),
    /// The circuit is read without nets.
    None,
}
