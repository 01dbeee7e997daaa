//! The command line of an outside program for one configuration: the entry's command, the arguments
//! whose conditions hold, and the values of their placeholders.

use std::path::{Path, PathBuf};

use floorlab_engine::UnknownName;
use floorlab_engine::circuit::{Circuit, Instance};
use floorlab_engine::cost::Objective;

use super::condition::{CONDITIONS, holds};
use super::function;
use super::program::{Input, ProgramEntry};
use super::written::{At, Checked};
use crate::catalog::DesignFiles;
use crate::setting::Given;
use crate::store::{Grace, Program, Setup};

/// The name of the circuit's files in a program's working folder, without an extension.
pub(crate) const INPUT: &str = "circuit";

/// The name of one of a design's LEF files there.
pub(crate) fn lef_name(index: usize) -> String {
    format!("{INPUT}-{}.lef", index + 1)
}

/// The file in which a program may report its progress, in its working folder.
pub(crate) const PROGRESS: &str = "progress.csv";

pub(super) const PLACEHOLDERS: [&str; 16] = [
    "input",
    "placement",
    "progress",
    "here",
    "seed",
    "c-seed",
    "time",
    "moves",
    "objective",
    "geometry-share",
    "wirelength-share",
    "outline-width",
    "outline-height",
    "max-aspect",
    "lef",
    "halo",
];

impl ProgramEntry {
    /// The command and the arguments under all conditions.
    pub(super) fn arguments(&self) -> impl Iterator<Item = &At<String>> {
        self.command.iter().chain(self.when.0.iter().flat_map(|case| &case.1))
    }

    /// Refuses an unknown condition or placeholder.
    pub(super) fn check_names(&self) -> Checked<()> {
        let conditions = CONDITIONS.map(|(name, _)| name);
        let keys = self.when.0.iter().map(|(key, _)| ("key", key));
        let mut named = keys.chain(self.cannot.iter().map(|name| ("condition", name)));
        if let Some((kind, name)) = named.find(|(_, name)| !conditions.contains(&name.as_str())) {
            return Err(name.with(UnknownName::new(kind, name, conditions).to_string()));
        }
        let own = self.parameters.0.iter().map(|(name, _)| name.as_str());
        let valid: Vec<&str> = PLACEHOLDERS.into_iter().chain(own).collect();
        let known = |name: &str| match valid.contains(&name) || name.starts_with("env:") {
            true => Ok(String::new()),
            false => Err(UnknownName::new("placeholder", name, valid.clone()).to_string()),
        };
        self.arguments()
            .try_for_each(|it| fill(it, known).map(drop).map_err(|cause| it.with(cause)))
    }

    /// Completes `setup` with the command line, and drops a budget that the program is not told.
    /// An error is the rest of a sentence that starts with the program's name.
    pub(super) fn fit(
        &self,
        setup: &mut Setup,
        (instance, circuit, design): (&Instance, &Circuit, Option<&(DesignFiles, f64)>),
        given: &Given,
        folder: &Path,
        warnings: &mut Vec<String>,
    ) -> Result<(), String> {
        let here = std::path::absolute(folder.join(".")).map_err(|cause| cause.to_string())?;
        let cases = self.when.0.iter().filter(|(condition, _)| holds(condition, setup, instance));
        let templates: Vec<_> =
            self.command.iter().chain(cases.flat_map(|(_, arguments)| arguments)).collect();
        let told = |name: &str| templates.iter().any(|it| it.contains(&format!("{{{name}}}")));
        setup.annealer = self.values(given);
        setup.annealer.retain(|name, _| told(name));
        let design = design.filter(|_| self.input == Input::Def);
        let value = |name: &str| {
            let of_design = match name {
                // Without a design the cell is refused, so the values do not matter.
                "halo" if self.input == Input::Def => {
                    Some(design.map_or(0.0, |it| it.1).to_string())
                }
                "lef" if self.input == Input::Def => Some("{lef}".to_owned()),
                _ => None,
            };
            of_design.or_else(|| self.value(name, setup, instance, &here)).ok_or_else(|| match name
                .strip_prefix("env:")
            {
                Some(variable) => format!("needs the environment variable {variable}"),
                None => format!("has no value for {{{name}}}; put that argument under `when`"),
            })
        };
        let words = templates.iter().map(|template| fill(template, value));
        let mut arguments = words.collect::<Result<Vec<_>, _>>()?;
        // A path from the environment starts where the user's shell is.
        let start = if self.command[0].starts_with("{env:") { Path::new(".") } else { &here };
        let executable = find_executable(&arguments.remove(0), start)?;
        // Records hold the command as text.
        let uses_here = told("here");
        if executable.to_str().is_none() || (uses_here && here.to_str().is_none()) {
            return Err("lies in a folder whose path is not UTF-8; rename that".to_owned());
        }
        for near in arguments.iter().filter(|it| !it.starts_with('/') && here.join(it).is_file()) {
            warnings.push(format!(
                "`{}` runs in a folder of its own; for the file beside the experiment, write \"{{here}}/{near}\"",
                self.name
            ));
        }
        let refusal = match design {
            _ if self.input != Input::Def => self.refusal(setup, instance, told),
            None => Some("it takes LEF and DEF, and this circuit is no design".to_owned()),
            Some((_, halo)) if *halo > 0.0 && !told("halo") => {
                Some("it is not told the halo; pass {halo}, or set `halo = 0`".to_owned())
            }
            Some(_) if changes_the_chip(instance, circuit) => Some(
                "a DEF cannot pass on `outline`, `whitespace`, `soft` or `rotation`".to_owned(),
            ),
            Some(_) => None,
        };
        let design = design.map(|(files, _)| files.absolute()).transpose()?;
        let budget = &mut setup.budget;
        if budget.matched.is_some() && !told("time") {
            return Err("has `match-time`, but no {time} in its arguments".to_owned());
        }
        // A program that is not told the time is still held to it.
        if let (Some(seconds), Some(grace)) = (budget.seconds, &mut budget.grace)
            && !told("time")
        {
            *grace = Grace { share: 0.0, seconds: grace.limit(seconds) };
        }
        let untold = [
            budget.moves.take_if(|_| !told("moves")).is_some(),
            budget.seconds.take_if(|_| !told("time")).is_some(),
        ];
        if untold.contains(&true) {
            warnings
                .push(format!("`{}` is not told the budget, and stops by its own rule", self.name));
        }
        budget.timeout = budget.timeout.into_iter().chain(self.timeout).reduce(f64::min);
        let (input, placement) = (self.input.to_string(), self.placement());
        let Self { tolerance, trust_dims, .. } = *self;
        setup.program = Some(Program {
            executable,
            arguments,
            input,
            placement,
            tolerance,
            trust_dims,
            refusal,
            finish: None,
            design,
        });
        Ok(())
    }

    fn value(&self, name: &str, setup: &Setup, instance: &Instance, here: &Path) -> Option<String> {
        let [geometry, wirelength] = match setup.objective.parse() {
            Ok(Objective::Area | Objective::Perimeter) => [1.0, 0.0],
            Ok(Objective::Wirelength) => [0.0, 1.0],
            _ => setup.weights,
        };
        Some(match name {
            "input" if self.input == Input::Bookshelf => INPUT.to_owned(),
            "input" => format!("{INPUT}.{}", self.input),
            "placement" => self.placement(),
            "here" => here.to_string_lossy().into_owned(),
            function::KEYWORDS => function::keywords(setup, instance),
            "progress" => PROGRESS.to_owned(),
            // These three differ from run to run.
            "seed" | "c-seed" => format!("{{{name}}}"),
            "time" => holds("time", setup, instance).then_some("{time}")?.to_owned(),
            "moves" => setup.budget.moves?.to_string(),
            "objective" => setup.objective.clone(),
            "geometry-share" => (geometry / (geometry + wirelength)).to_string(),
            "wirelength-share" => (wirelength / (geometry + wirelength)).to_string(),
            "outline-width" => instance.outline()?[0].to_string(),
            "outline-height" => instance.outline()?[1].to_string(),
            "max-aspect" => instance.max_aspect()?.to_string(),
            _ if setup.annealer.contains_key(name) => setup.annealer[name].clone(),
            _ => std::env::var(name.strip_prefix("env:")?).ok().filter(|it| !it.is_empty())?,
        })
    }
}

/// Whether the conventions have given `circuit` another outline or other blocks.
fn changes_the_chip(instance: &Instance, circuit: &Circuit) -> bool {
    let conventions = instance.conventions();
    instance.outline() != circuit.outline || conventions.soft.is_some() || !conventions.rotation
}

pub(super) fn is_placeholder_name(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.chars().all(|it| it.is_ascii_alphanumeric() || "-_:".contains(it))
}

/// Replaces each `{name}`. Braces around anything but a name are left as they are.
fn fill(template: &str, value: impl Fn(&str) -> Result<String, String>) -> Result<String, String> {
    let mut pieces = template.split('{');
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once('}').filter(|(name, _)| is_placeholder_name(name)) {
            Some((name, rest)) => filled += &(value(name)? + rest),
            None => filled += &format!("{{{piece}"),
        }
    }
    Ok(filled)
}

/// As a shell finds it: by its path if it has a slash, and otherwise in `PATH`.
fn find_executable(name: &str, start: &Path) -> Result<PathBuf, String> {
    (which::which_in(name, std::env::var_os("PATH"), start).ok())
        .and_then(|path| std::path::absolute(path).ok())
        .ok_or_else(|| format!("cannot start: found no executable file `{name}`"))
}
