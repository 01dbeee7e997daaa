//! The command line that an outside program's entry gives for one configuration.

use std::path::{Path, PathBuf};

use floorlab_engine::UnknownName;
use floorlab_engine::circuit::{Instance, PadRule};
use floorlab_engine::cost::Objective;

use super::program::{Input, ProgramEntry};
use super::written::Checked;
use crate::store::{Grace, Program, Setup};

/// The name of the circuit's files in a program's working folder, without an extension.
pub(crate) const INPUT: &str = "circuit";

/// When more arguments are added: the key in `when`, and its meaning.
pub(super) const CONDITIONS: [(&str, &str); 9] = [
    ("time", "The budget is in seconds, or matched to another column"),
    ("moves", "The budget is in moves"),
    ("wirelength", "The objective has a wirelength term"),
    ("outline", "There is a fixed outline"),
    ("no-outline", "There is none"),
    ("soft", "A block is soft"),
    ("no-rotation", "Blocks may not be turned"),
    ("scaled-pads", "Pads are scaled"),
    ("unscaled-pads", "Pads are fixed or ignored"),
];

const PLACEHOLDERS: [&str; 11] = [
    "input",
    "placement",
    "here",
    "seed",
    "time",
    "moves",
    "objective",
    "geometry-share",
    "wirelength-share",
    "outline-width",
    "outline-height",
];

impl ProgramEntry {
    /// Refuses an unknown condition or placeholder.
    pub(super) fn check_names(&self) -> Checked<()> {
        let conditions = CONDITIONS.map(|(name, _)| name);
        if let Some((key, _)) =
            self.when.0.iter().find(|(key, _)| !conditions.contains(&key.as_str()))
        {
            return Err(key.with(UnknownName::new("key", key, conditions).to_string()));
        }
        let known = |name: &str| match PLACEHOLDERS.contains(&name) || name.starts_with("env:") {
            true => Ok(String::new()),
            false => Err(UnknownName::new("placeholder", name, PLACEHOLDERS).to_string()),
        };
        let mut arguments = self.command.iter().chain(self.when.0.iter().flat_map(|case| &case.1));
        arguments.try_for_each(|it| fill(it, known).map(drop).map_err(|cause| it.with(cause)))
    }

    /// Completes `setup` with the command line, and drops a budget that the program is not told.
    /// An error is a predicate of the program's name.
    pub(super) fn fit(
        &self,
        setup: &mut Setup,
        instance: &Instance,
        folder: &Path,
        warnings: &mut Vec<String>,
    ) -> Result<(), String> {
        let here = std::path::absolute(folder.join(".")).map_err(|cause| cause.to_string())?;
        let cases = self.when.0.iter().filter(|(condition, _)| holds(condition, setup, instance));
        let templates: Vec<_> =
            self.command.iter().chain(cases.flat_map(|(_, arguments)| arguments)).collect();
        let value = |name: &str| {
            self.value(name, setup, instance, &here).ok_or_else(|| {
                match name.strip_prefix("env:") {
                    Some(variable) => format!("needs the environment variable {variable}"),
                    None => format!("has no value for {{{name}}}; put that argument under `when`"),
                }
            })
        };
        let words = templates.iter().map(|template| fill(template, value));
        let mut arguments = words.collect::<Result<Vec<_>, _>>()?;
        // A path from the environment starts where the user's shell is.
        let start = if self.command[0].starts_with("{env:") { Path::new(".") } else { &here };
        let executable = find_executable(&arguments.remove(0), start)?;
        // Records hold the command as text.
        let uses_here = templates.iter().any(|template| template.contains("{here}"));
        if executable.to_str().is_none() || (uses_here && here.to_str().is_none()) {
            return Err("lies in a folder whose path is not UTF-8; rename that".to_owned());
        }
        for near in arguments.iter().filter(|it| !it.starts_with('/') && here.join(it).is_file()) {
            warnings.push(format!(
                "`{}` runs in a folder of its own; for the file beside the experiment, write \"{{here}}/{near}\"",
                self.name
            ));
        }
        let told = |placeholder| templates.iter().any(|template| template.contains(placeholder));
        let budget = &mut setup.budget;
        if budget.matched.is_some() && !told("{time}") {
            return Err("has `match-time`, but no {time} in its arguments".to_owned());
        }
        // A program that is not told the time is still held to it.
        if let (Some(seconds), Some(grace)) = (budget.seconds, &mut budget.grace)
            && !told("{time}")
        {
            *grace = Grace { share: 0.0, seconds: grace.limit(seconds) };
        }
        let untold = [
            budget.moves.take_if(|_| !told("{moves}")).is_some(),
            budget.seconds.take_if(|_| !told("{time}")).is_some(),
        ];
        if untold.contains(&true) {
            warnings
                .push(format!("`{}` is not told the budget, and stops by its own rule", self.name));
        }
        budget.timeout = budget.timeout.into_iter().chain(self.timeout).reduce(f64::min);
        let (input, placement) = (self.input.to_string(), self.placement.clone());
        let Self { tolerance, trust_dims, .. } = *self;
        setup.program =
            Some(Program { executable, arguments, input, placement, tolerance, trust_dims });
        Ok(())
    }

    fn value(&self, name: &str, setup: &Setup, instance: &Instance, here: &Path) -> Option<String> {
        let [geometry, wirelength] = match setup.objective.parse() {
            Ok(Objective::Area | Objective::Perimeter) => [1.0, 0.0],
            Ok(Objective::Wirelength) => [0.0, 1.0],
            _ => setup.weights,
        };
        Some(match name {
            "input" if self.input == Input::Toml => format!("{INPUT}.toml"),
            "input" => INPUT.to_owned(),
            "placement" => self.placement.clone(),
            "here" => here.to_string_lossy().into_owned(),
            // These two differ from run to run.
            "seed" => "{seed}".to_owned(),
            "time" => holds("time", setup, instance).then_some("{time}")?.to_owned(),
            "moves" => setup.budget.moves?.to_string(),
            "objective" => setup.objective.clone(),
            "geometry-share" => (geometry / (geometry + wirelength)).to_string(),
            "wirelength-share" => (wirelength / (geometry + wirelength)).to_string(),
            "outline-width" => instance.outline()?[0].to_string(),
            "outline-height" => instance.outline()?[1].to_string(),
            _ => std::env::var(name.strip_prefix("env:")?).ok().filter(|it| !it.is_empty())?,
        })
    }
}

fn holds(condition: &str, setup: &Setup, instance: &Instance) -> bool {
    match condition {
        "time" => setup.budget.seconds.is_some() || setup.budget.matched.is_some(),
        "moves" => setup.budget.moves.is_some(),
        "wirelength" => setup.objective.parse().is_ok_and(Objective::has_wirelength),
        "outline" => instance.outline().is_some(),
        "no-outline" => instance.outline().is_none(),
        "soft" => instance.has_soft_blocks(),
        "no-rotation" => !instance.conventions().rotation,
        "scaled-pads" => instance.conventions().pads == PadRule::Scaled,
        _ => instance.conventions().pads != PadRule::Scaled,
    }
}

/// Replaces each `{name}`. Braces around anything but a name are left as they are.
fn fill(template: &str, value: impl Fn(&str) -> Result<String, String>) -> Result<String, String> {
    let is_name = |name: &str| {
        name.starts_with(|first: char| first.is_ascii_lowercase())
            && name.chars().all(|it| it.is_ascii_alphanumeric() || "-_:".contains(it))
    };
    let mut pieces = template.split('{');
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once('}').filter(|(name, _)| is_name(name)) {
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
