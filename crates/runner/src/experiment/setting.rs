//! Every setting of a run, once: the parser, the axes, the exclusions and the schema read this table.

use std::str::FromStr;

use floorlab_engine::circuit::{AspectRange, Conventions, OutlineRule, PadRule, PinRule};
use floorlab_engine::cost::{Objective, Weights};
use floorlab_engine::search::{Registry, Settings};

use crate::system::number::{self, Parsed, at_least, count, positive};

/// How long a run is to be, before the circuit is known.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Effort {
    Moves(u64),
    MovesPerBlock(u64),
    Seconds(f64),
    SecondsPerBlock(f64),
    /// The CPU time of this column.
    Matched(String),
}

/// The settings of a cell as the file gives them.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Draft {
    pub(super) representation: String,
    pub(super) sizer: Option<String>,
    pub(super) objective: Option<Objective>,
    pub(super) weights: Weights,
    pub(super) conventions: Conventions,
    pub(super) outline_aspect: Option<f64>,
    pub(super) effort: Option<Effort>,
    pub(super) timeout: Option<f64>,
    pub(super) annealer: Settings,
}

/// What a setting's value looks like, for the schema.
#[derive(Clone, Copy)]
pub(super) enum Form {
    Name,
    Count,
    Number,
    /// A number, or `none`.
    Limit,
    Pair,
    Switch,
    OneOf(fn() -> Vec<&'static str>),
    /// A parameter of the annealer, which describes its own values.
    Any,
}

#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub(super) name: &'static str,
    /// The table in which it is set for all cells; for `matrix`, by its plural.
    pub(super) section: &'static str,
    pub(super) form: Form,
    pub(super) description: &'static str,
}

impl Setting {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        let declared: Vec<_> = Registry::builtin().parameters().copied().collect();
        let parameters = declared.into_iter().map(|parameter| Self {
            name: parameter.name,
            section: "annealer",
            form: Form::Any,
            description: parameter.description,
        });
        let own = OWN.iter().map(|&(section, name, form, description)| Self {
            name,
            section,
            form,
            description,
        });
        own.chain(parameters)
    }

    /// Its key in `[matrix]`.
    pub(super) fn axis_name(self) -> &'static str {
        match self.name {
            "representation" => "representations",
            "sizer" => "sizers",
            "objective" => "objectives",
            name => name,
        }
    }

    /// Settings with one slot replace each other.
    pub(super) fn slot(self) -> &'static str {
        match self.name {
            "moves" | "moves-per-block" | "time" | "time-per-block" | "match-time" => "budget",
            "whitespace" => "outline",
            name => name,
        }
    }

    /// Sets it in `draft`, from its value as a flag would take it.
    pub(super) fn apply(self, draft: &mut Draft, word: &str) -> Parsed<()> {
        let given = !matches!(word, "none" | "off");
        let conventions = &mut draft.conventions;
        match self.name {
            "representation" => draft.representation = word.to_owned(),
            "sizer" => draft.sizer = Some(word.to_owned()),
            "objective" => draft.objective = Some(named(word)?),
            "weights" => {
                let [geometry, wirelength] = pair(word, "[1, 2]")?;
                draft.weights = Weights::new(geometry, wirelength);
            }
            "moves" => draft.effort = Some(Effort::Moves(count(word)?)),
            "moves-per-block" => draft.effort = Some(Effort::MovesPerBlock(count(word)?)),
            "time" => draft.effort = Some(Effort::Seconds(positive(word)?)),
            "time-per-block" => draft.effort = Some(Effort::SecondsPerBlock(positive(word)?)),
            "match-time" => draft.effort = Some(Effort::Matched(word.to_owned())),
            "timeout" => draft.timeout = given.then(|| positive(word)).transpose()?,
            "pads" => conventions.pads = named(word)?,
            "pins" => conventions.pins = named(word)?,
            "soft" => {
                let range = given.then(|| pair(word, "[0.5, 2]")).transpose()?;
                if range.is_some_and(|[min, max]| min > max) {
                    return Err("expected the lesser aspect first".to_owned());
                }
                conventions.soft = range.map(|[min, max]| AspectRange { min, max });
            }
            "whitespace" | "outline" if !given => conventions.outline = OutlineRule::Free,
            "whitespace" => {
                let percent = at_least(0.0, word)?;
                conventions.outline = OutlineRule::Whitespace { percent, aspect: 1.0 };
            }
            "outline" => conventions.outline = OutlineRule::Fixed(pair(word, "[440, 440]")?),
            "outline-aspect" => draft.outline_aspect = Some(positive(word)?),
            "max-aspect" => {
                conventions.max_aspect = given.then(|| at_least(1.0, word)).transpose()?
            }
            "rotation" => conventions.rotation = switch(word)?,
            name => {
                let parameter =
                    *Registry::builtin().parameter(name).map_err(|it| it.to_string())?;
                draft.annealer.set(name, &parameter.parse(word)?);
            }
        }
        Ok(())
    }
}

#[rustfmt::skip]
const OWN: &[(&str, &str, Form, &str)] = &[
    ("matrix", "representation", Form::Name, "A representation, or an outside program"),
    ("matrix", "sizer", Form::Name, "What shapes soft blocks; `none` leaves that to the annealer's moves"),
    ("matrix", "objective", Form::OneOf(|| Objective::ALL.iter().map(|it| it.name()).collect()), "What is minimised"),
    ("cost", "weights", Form::Pair, "The weights of the area or perimeter, and of the wirelength"),
    ("budget", "moves", Form::Count, "The moves of a run; the result then repeats exactly"),
    ("budget", "moves-per-block", Form::Count, "The moves of a run, per block of the circuit"),
    ("budget", "time", Form::Number, "The CPU seconds of a run"),
    ("budget", "time-per-block", Form::Number, "The CPU seconds of a run, per block of the circuit"),
    ("budget", "match-time", Form::Name, "The column whose CPU time, on the same circuit and seed, is the budget"),
    ("budget", "timeout", Form::Limit, "The seconds after which a run is ended and counts as failed"),
    ("conventions", "pads", Form::OneOf(|| PadRule::ALL.iter().map(|it| it.name()).collect()), "Where pads are"),
    ("conventions", "pins", Form::OneOf(|| PinRule::ALL.iter().map(|it| it.name()).collect()), "Where pins are"),
    ("conventions", "soft", Form::Pair, "Makes every hard rectangle soft, with this range of width over height"),
    ("conventions", "whitespace", Form::Limit, "A fixed outline this many per cent larger than the block area"),
    ("conventions", "outline", Form::Pair, "The width and height of a fixed outline; `none` drops the file's"),
    ("conventions", "outline-aspect", Form::Number, "Width over height of the outline that `whitespace` makes"),
    ("conventions", "max-aspect", Form::Limit, "Without an outline, a limit on the chip's longer side over its shorter"),
    ("conventions", "rotation", Form::Switch, "Whether blocks may be turned and mirrored"),
];

fn named<T: FromStr<Err: ToString>>(word: &str) -> Parsed<T> {
    word.parse().map_err(|cause: T::Err| cause.to_string())
}

fn pair(word: &str, example: &str) -> Parsed<[f64; 2]> {
    number::pair(word).filter(|pair| pair.iter().all(|value| *value > 0.0)).ok_or_else(|| {
        format!("expected two positive numbers such as {example}, or in [matrix] a list of such")
    })
}

pub(super) fn switch(word: &str) -> Parsed<bool> {
    match word {
        "on" => Ok(true),
        "off" => Ok(false),
        _ => Err(format!("expected `on` or `off`, not `{word}`")),
    }
}
