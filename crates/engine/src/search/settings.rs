//! The annealer's parameters, by name, so that any of them can be an axis of an experiment.

use super::parameter::{Parameter, SettingError, Value};
use crate::circuit::Shape;
use crate::cost::Problem;
use crate::names::{UnknownName, named_enum};

named_enum! {
    /// When the sizer runs.
    pub(crate) SizingTime, "sizing time" {
        /// On every move in a small circuit that is mostly soft, and otherwise at the end.
        Auto = "auto",
        /// On every move, as in the LCG paper.
        EveryMove = "every-move",
        /// Once, on the best floorplan; the annealer reshapes blocks until then.
        Last = "last",
    }
}

named_enum! {
    /// The floorplan that a search starts from.
    pub(crate) StartRule, "start" {
        /// Rows in random order.
        Random = "random",
        /// Rows in the order of an analytical placement.
        Rows = "rows",
        /// That placement packed tightly. Only some representations can take it; others get rows.
        Packed = "packed",
    }
}

macro_rules! settings {
    ($($field:ident: $type:ty = $default:expr, $name:literal, $description:literal;)+) => {
        /// The annealer's parameters. They are the same for every representation.
        #[derive(Debug, Clone, Copy, PartialEq)]
        pub struct Settings { $(pub(crate) $field: $type,)+ }

        impl Default for Settings {
            fn default() -> Self {
                Self { $($field: $default,)+ }
            }
        }

        impl Settings {
            /// Every parameter.
            pub const PARAMETERS: &'static [Parameter] = &[$(Parameter {
                name: $name,
                description: $description,
                expected: <$type as Value>::EXPECTED,
            },)+];

            /// Sets the parameter `name` from its text, such as `0.5` or `off`.
            ///
            /// # Errors
            /// If there is no such parameter, or it cannot have that value. Nothing is then set.
            pub fn set(&mut self, name: &str, value: &str) -> Result<(), SettingError> {
                let Some(&parameter) = Self::PARAMETERS.iter().find(|it| it.name == name) else {
                    return Err(UnknownName::new("annealer parameter", name, [$($name),+]).into());
                };
                let refusal = || SettingError::Value { parameter, value: value.to_owned() };
                $(if name == $name {
                    self.$field = Value::parse(value).ok_or_else(refusal)?;
                })+
                Ok(())
            }

            /// Each parameter's name and value, as [`Settings::set`] takes them.
            pub fn entries(&self) -> Vec<(&'static str, String)> {
                vec![$(($name, Value::show(&self.$field)),)+]
            }
        }
    };
}

settings! {
    start_temperature: f64 = 1.0, "start-temperature",
        "A factor on the first temperature, which is derived from the circuit and the budget";
    end_temperature: f64 = 1.0, "end-temperature", "A factor on the last temperature";
    similar_exchanges: bool = true, "similar-exchanges",
        "Exchange a block with one of similar size, turned to match, rather than with any";
    screening: bool = true, "screening",
        "Rule a move out by its own wires, or by its chip, before measuring all the wires";
    adaptive_shares: bool = true, "adaptive-shares", "Try each kind of move in proportion to its recent yield";
    restarts: bool = true, "restarts", "Heat up again when a small circuit has moves to spare";
    redistribution: bool = true, "redistribution",
        "Move the blocks of the result within its whitespace, to shorten the wires";
    joint_sizing: bool = false, "joint-sizing",
        "Choose soft shapes and positions together for the shortest wires at the end, if the budget allows";
    start: StartRule = StartRule::Rows, "start",
        "The first floorplan: rows at random, rows ordered by the nets, or packed tightly where the representation can take that";
    sizing: SizingTime = SizingTime::Auto, "sizing",
        "When the sizer runs: on every move, or last, after cheap reshaping moves";
}

impl Settings {
    /// Whether a job's sizer, if it has one, runs on every move.
    pub(crate) fn sizes_every_move(&self, problem: &Problem) -> bool {
        problem.instance().has_soft_blocks()
            && match self.sizing {
                SizingTime::Auto => pays_to_size_every_move(problem),
                SizingTime::EveryMove => true,
                SizingTime::Last => false,
            }
    }
}

/// Sizing every move beats making some fifty times as many moves only on a small circuit whose
/// area is mostly soft. Hard blocks need the moves, and so do wires.
fn pays_to_size_every_move(problem: &Problem) -> bool {
    let (most_blocks, least_share) =
        if problem.objective().has_wirelength() { (60, 0.9) } else { (150, 0.5) };
    let circuit = problem.instance().circuit();
    let soft = circuit.blocks.iter().filter(|block| matches!(block.shape, Shape::Soft { .. }));
    let soft_area: f64 = soft.map(|block| block.shape.area()).sum();
    circuit.blocks.len() <= most_blocks && soft_area >= least_share * circuit.block_area()
}
