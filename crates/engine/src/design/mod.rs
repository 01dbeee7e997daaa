//! Macro placement: a design in LEF and DEF as a circuit, and a floorplan of that as a placed DEF.
//!
//! [`Design::read`] makes the circuit. Its outline is the core, its hard blocks are the macros, and
//! its soft blocks are clusters of standard cells. Lengths are in microns, from the core's lower
//! left corner. Any solver can place that circuit. [`finish`](crate::solve::finish) then moves the
//! macros onto the manufacturing grid and the tracks, and closes slivers and pockets. The clusters
//! only stand in for the cells, so a result is legal if [`Design::check`] passes its macros.
//!
//! ```
//! use floorlab_engine::circuit::{Conventions, Instance};
//! use floorlab_engine::cost::{Objective, Problem, Weights};
//! use floorlab_engine::design::{Design, Options};
//! use floorlab_engine::search::{Budget, Registry, Unobserved};
//! use floorlab_engine::solve::{Request, finish};
//!
//! let lef = "MACRO ram CLASS BLOCK ; SIZE 40 BY 30 ; END ram";
//! let def = "DESIGN chip ; UNITS DISTANCE MICRONS 1000 ; DIEAREA ( 0 0 ) ( 90000 50000 ) ;
//!     COMPONENTS 2 ; - a ram ; - b ram ; END COMPONENTS END DESIGN";
//! let file = |name: &str, text: &str| (name.to_owned(), text.as_bytes().to_vec());
//! let design = Design::read(file("chip.def", def), [file("ram.lef", lef)], &Options::default())?;
//!
//! let instance = Instance::new(design.circuit().clone(), Conventions::default())?;
//! let request = Request::new(Problem::new(instance, Objective::Area, Weights::default())?);
//! let found = request.plan(&Registry::builtin())?.run(&mut Unobserved).solution.floorplan;
//! let placed = finish(&design, &request.problem, &found, Budget::Moves(1000), 1, &mut Unobserved)?;
//! assert!(design.check(&placed.macros, design.halo()).faults.is_empty());
//! assert!(String::from_utf8(design.write_def(&placed.macros))?.contains("- a ram + FIXED ("));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod cluster;
mod fit;
mod floor;
mod lattice;
mod model;
mod obstacles;
mod placing;
mod room;
mod theirs;
mod tidy;
mod waste;
mod wiring;
mod write;

pub use check::Report;
pub use placing::NoRoom;
pub use theirs::Theirs;
pub(crate) use tidy::Effort;

use self::floor::Floor;
use crate::circuit::{Circuit, Point, Size};
use crate::format::lefdef::{Def, Library, Spot};
use crate::format::{Diagnostic, limits};

/// The name of a file, and its content. That may be gzipped.
pub type File = (String, Vec<u8>);

/// The plain text of a LEF or a DEF.
///
/// # Errors
/// If it is damaged, is not text, or is past [`limits::DESIGN_BYTES`].
pub fn unpack((name, bytes): File) -> Result<Vec<u8>, Diagnostic> {
    crate::format::lefdef::unpack(&name, bytes)
}

/// What a user can say about a design. Lengths are in microns.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The margin around each macro, so that two are at least twice this apart. By default it is
    /// four rows high, or as much of that as fits.
    pub halo: Option<f64>,
    /// A gap beside a halo is either closed or at least this wide; by default four rows.
    pub channel: Option<f64>,
    /// About how many clusters the cells form. By default that grows with the number of macros.
    pub clusters: Option<usize>,
    /// Place FIXED macros too, and disregard the fixed cells that are on no net, such as taps.
    pub free_macros: bool,
    /// Mirror macros whatever their SYMMETRY says.
    pub allow_flips: bool,
    /// Give quarter turns to macros whose SYMMETRY has R90.
    pub allow_turns: bool,
}

/// What the DEF lists, and its sizes in microns.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The name after DESIGN.
    pub name: String,
    /// Components of CLASS BLOCK.
    pub macros: usize,
    /// The macros that stay where they are.
    pub fixed_macros: usize,
    /// All other components.
    pub cells: usize,
    /// The design's own pins.
    pub pins: usize,
    /// The nets, without the special ones.
    pub nets: usize,
    /// The soft blocks that stand for the cells.
    pub clusters: usize,
    /// The size of the die's bounding box.
    pub die: Size,
    /// The core's lower left corner, which is the circuit's origin.
    pub origin: Point,
}

/// A place for each macro of one [`Design`], in the DEF's whole units.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Macros(Vec<Spot>);

/// A DEF with its LEF files, and the circuit that stands for it.
#[derive(Debug)]
pub struct Design {
    library: Library,
    def: Def,
    options: Options,
    floor: Floor,
    circuit: Circuit,
    /// Each macro's block. A fixed macro that overlaps something has none, and is a keep-out.
    blocks: Vec<Option<usize>>,
    /// A legal packing of the macros, for when no better one is found.
    spare: Option<Vec<Spot>>,
    warnings: Vec<Diagnostic>,
}

impl Design {
    /// Reads a DEF and its LEF files, and clusters the cells. The same files and options always give
    /// the same circuit, which does not depend on where the DEF has what is to be placed.
    ///
    /// # Errors
    /// If a file is malformed, cut off or past a limit, if no LEF defines a master or a site, or if
    /// the design has nothing to place.
    pub fn read(
        (name, bytes): File,
        lefs: impl IntoIterator<Item = File>,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        let says = |cause: String| Diagnostic { file: name.clone(), line: None, cause };
        let lengths = [options.halo, options.channel];
        if lengths.into_iter().flatten().any(|it| !(0.0..=limits::MICRONS).contains(&it)) {
            return Err(says(format!("`halo` and `channel` go from 0 to {}", limits::MICRONS)));
        }
        let (mut library, mut warnings) = (Library::default(), Vec::new());
        for (name, bytes) in lefs {
            warnings.extend(library.read(&name, bytes)?);
        }
        let inferred = library.infer_macros().into_iter();
        let mut notes: Vec<_> = inferred
            .map(|it| format!("the LEF gives `{it}` no CLASS; by its height it is a macro"))
            .collect();
        let (def, found) = Def::read(&name, bytes, &library)?;
        let cells = cluster::Cells::new(&def, &library);
        let mut floor = Floor::new(&def, &library, options, &mut notes).map_err(says)?;
        let spare = room::settle(&mut floor, options.halo.is_none(), cells.area(), &mut notes);
        let clusters = cells.cluster(&def, options.clusters, floor.macros.len());
        let (circuit, blocks) = model::circuit(&def, &library, &floor, &clusters, &mut notes);
        if circuit.blocks.is_empty() {
            let macros = match floor.macros.is_empty() {
                true => "no macro",
                false => "only fixed macros that leave the core or overlap (see `free-macros`)",
            };
            return Err(says(format!("there is nothing to place: {macros}, and no cell on a net")));
        }
        warnings.extend(found.into_iter().chain(notes.into_iter().map(says)));
        Ok(Self { library, def, options: options.clone(), floor, circuit, blocks, spare, warnings })
    }

    /// The macros and the clusters of cells, in the core.
    pub fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    /// What was odd in the files, was left out, or had to give way.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The halo in microns: the one that was asked for, or the default as far as it fits.
    pub fn halo(&self) -> f64 {
        self.floor.halo as f64 / self.def.units
    }

    /// Its counts and sizes.
    pub fn summary(&self) -> Summary {
        let (def, macros) = (&self.def, &self.floor.macros);
        Summary {
            name: def.name.clone(),
            macros: macros.len(),
            fixed_macros: macros.iter().filter(|it| it.fixed.is_some()).count(),
            cells: def.components.len() - macros.len(),
            pins: def.pins.len(),
            nets: def.nets.len(),
            clusters: self.circuit.blocks.len() - self.blocks.iter().flatten().count(),
            die: self.floor.die.size().map(|side| side as f64 / def.units),
            origin: self.floor.core.low.map(|value| value as f64 / def.units),
        }
    }
}
