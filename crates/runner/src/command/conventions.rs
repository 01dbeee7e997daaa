//! The flags for conventions and costs, which several subcommands share. They are made from the
//! descriptions in [`crate::setting`].

use std::path::Path;

use clap::{Arg, ArgMatches, Command};
use floorlab_engine::circuit::Instance;
use floorlab_engine::cost::{Objective, Problem};
use serde_json::Value;
use tracing::warn;

use crate::catalog::{self, Benchmark, ReadAs};
use crate::experiment::{has_two_terms, odd_pads};
use crate::setting::{self, CONVENTIONS, Given, Setting};
use crate::system::error::{Error, Result};

#[derive(clap::Args)]
#[command(next_help_heading = "Conventions", args = flags(&CONVENTIONS))]
#[command(mut_arg("outline-aspect", |flag| flag.requires("whitespace")))]
pub(super) struct ConventionFlags {
    #[command(flatten)]
    pub(super) given: Given,
    #[command(flatten)]
    pub(super) read_as: ReadAs,
}

impl ConventionFlags {
    /// Finds and reads `benchmark`, and applies the conventions to it.
    pub(super) fn load(&self, benchmark: &str) -> Result<Instance> {
        self.apply(&catalog::load(benchmark, Path::new(""), &self.read_as)?)
    }

    /// As [`ConventionFlags::load`], for a benchmark that is read already.
    pub(super) fn apply(&self, benchmark: &Benchmark) -> Result<Instance> {
        let instance = Instance::new(benchmark.circuit.clone(), self.given.conventions())
            .map_err(Error::input)?;
        if instance.conventions().max_aspect.is_some() && instance.outline().is_some() {
            warn!("--max-aspect has no effect within the file's outline; see `--outline none`");
        }
        if let Some(oddity) = odd_pads(&instance) {
            warn!("{oddity}");
        }
        Ok(instance)
    }
}

#[derive(clap::Args)]
#[command(args = flags(&setting::cost()))]
pub(super) struct CostFlags {
    #[command(flatten)]
    given: Given,
}

impl CostFlags {
    /// The problem on `instance`, which the user calls `benchmark`.
    pub(super) fn problem(&self, instance: Instance, benchmark: &str) -> Result<Problem> {
        let objective = self.given.named("objective").unwrap_or(Objective::default_for(&instance));
        if self.given.weights().is_some() && !has_two_terms(objective) {
            warn!("--weights has no effect, since {objective} has one term");
        }
        Problem::new(instance, objective, self.given.weights().unwrap_or_default())
            .map_err(|cause| Error::input(format!("{benchmark}: {cause}")))
    }
}

fn flags(settings: &[Setting]) -> Vec<Arg> {
    let flag = |setting: &Setting| {
        let (name, form) = (setting.name, setting.form.clone());
        let rivals = settings.iter().filter(|it| it.name != name && it.slot() == setting.slot());
        let flag = Arg::new(name).long(name).help(setting.description());
        let flag = flag.value_name(form.describe().0).allow_negative_numbers(true);
        let flag = flag.conflicts_with_all(rivals.map(|it| it.name));
        flag.value_parser(move |word: &str| form.parse(word))
    };
    settings.iter().map(flag).collect()
}

/// Collects the values of the flags that [`flags`] made, which alone are JSON.
impl clap::FromArgMatches for Given {
    fn from_arg_matches(matches: &ArgMatches) -> clap::error::Result<Self> {
        let mut given = Self::default();
        given.update_from_arg_matches(matches).map(|()| given)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> clap::error::Result<()> {
        for name in matches.ids().map(clap::Id::as_str) {
            if let Ok(Some(value)) = matches.try_get_one::<Value>(name) {
                self.set(name, value.clone());
            }
        }
        Ok(())
    }
}

impl clap::Args for Given {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}
