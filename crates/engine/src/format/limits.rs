//! The most that is read. Input past a limit is refused before it can use much time or memory.

/// Bytes in one file.
pub const FILE_BYTES: usize = 64 << 20;
/// Bytes in a TOML circuit, which takes far more memory to parse than the other formats.
pub const TOML_BYTES: usize = 16 << 20;
/// Values in a TOML circuit, counted by the characters that open or separate them.
pub const TOML_VALUES: usize = 2_000_000;
/// Cells in a sheet, with the empty ones between the others.
pub const CELLS: usize = 30_000_000;
/// Filled cells in a sheet of a workbook.
pub const WORKBOOK_CELLS: usize = 5_000_000;
/// Blocks in a circuit, and likewise pads.
pub const BLOCKS: usize = 250_000;
/// Nets in a circuit.
pub const NETS: usize = 2_000_000;
/// Pins in a circuit.
pub const PINS: usize = 5_000_000;
/// Corners of all the blocks that are not rectangles.
pub const CORNERS: usize = 100_000;
/// Bytes in a name.
pub const NAME_BYTES: usize = 1_000;
/// The greatest magnitude of a number, and the inverse of the least size, so that no product of
/// lengths and weights can overflow or vanish.
pub const MAGNITUDE: f64 = 1e40;
/// The distance of a pin from its block's centre, in sizes of that block.
pub const OFFSET: f64 = 1e6;
/// Bytes in one LEF or DEF, after unzipping.
pub const DESIGN_BYTES: usize = 2 << 30;
/// Statements in one section of a DEF, such as its components or its nets.
pub const STATEMENTS: usize = 10_000_000;
/// Pins on the nets of a DEF.
pub const CONNECTIONS: usize = 50_000_000;
/// Macros in a DEF.
pub const MACROS: usize = 5_000;
/// Masters in a design's LEF files.
pub const MASTERS: usize = 1_000_000;
/// Regions in a DEF, and likewise patterns of tracks.
pub const REGIONS: usize = 10_000;
/// Corners of a die or a blockage.
pub const DESIGN_CORNERS: usize = 1_000;
/// Bytes in a name of a LEF or a DEF, as their reference has it.
pub const DESIGN_NAME_BYTES: usize = 2_048;
/// A side of a master, and a halo, in microns.
pub const MICRONS: f64 = 1e6;
/// A DEF's units in a micron.
pub const UNITS: f64 = 1e6;
