//! Works out which records an experiment needs, and in which order to make them.
//!
//! Each cell gets two keys: a hash of its circuit, settings and seed, and a hash of the build. A
//! cell whose record exists under those keys is done. Cells that must run together, because one
//! takes another's CPU time as its budget, form a *task*.

use std::collections::HashMap;

use floorlab_engine::search::{Registry, Solver};
use serde::{Deserialize, Serialize};

use super::Options;
use super::host::{Builds, hash};
use crate::experiment::{Configuration, Matrix};
use crate::store::{Entry, FORMAT, Record, Setup, Store};
use crate::system::error::{Error, Result};

/// Cells that one worker does in order. Each is a record that has no result yet. Those after the
/// first take the first one's CPU time as their budget.
#[derive(Serialize, Deserialize)]
pub(super) struct Task {
    pub(super) cells: Vec<Record>,
    /// The build that the first cell would be run with, even if another build's record is reused
    /// for it.
    leading_build: String,
}

impl Task {
    /// Whether the outside program of `cell`, if it has one, is still the one that was planned.
    pub(super) fn has_planned_build(&self, cell: &Record, builds: &mut Builds) -> bool {
        let Some(program) = &cell.setup.program else { return true };
        builds.of(Some(program)).is_ok_and(|own| match cell.setup.budget.matched {
            Some(_) => cell.build == matched_build(&own, &self.leading_build),
            None => cell.build == own,
        })
    }
}

/// What tells one configuration's records from all others.
struct Key {
    setup: String,
    build: String,
}

pub(crate) struct Plan<'a> {
    pub(super) matrix: Matrix,
    pub(super) store: Store,
    pub(super) options: &'a Options,
    keys: Vec<Key>,
    /// Groups of configurations that run as one task: a leader, followed by those that equal it or
    /// take its time as their budget.
    teams: Vec<Vec<usize>>,
    /// The other builds whose records may be reused.
    other_builds: Vec<String>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(
        matrix: Matrix,
        store: Store,
        registry: &Registry,
        options: &'a Options,
        builds: &mut Builds,
    ) -> Result<Self> {
        let all = &matrix.configurations;
        options
            .filters
            .iter()
            .try_for_each(|filter| filter.check(all.iter().map(|it| &it.setup)))?;
        let mut key = |it: &Configuration| -> Result<Key> {
            let setup = hash([&matrix.subjects[it.subject].hash, &identity(&it.setup, registry)]);
            let build = builds.of(it.setup.program.as_ref())?;
            let guest = options.guests.iter().find(|guest| guest.name == it.setup.representation);
            Ok(Key { setup, build: guest.map(|it| hash([&build, &it.code])).unwrap_or(build) })
        };
        let mut keys: Vec<Key> = Vec::new();
        for configuration in all {
            let mut own = key(configuration)?;
            // Include the keys of the run whose time this one matches, so that both are redone
            // together.
            if let Some(pacer) = configuration.pacer {
                let pacer = key(&all[pacer])?;
                own.setup = hash([own.setup, pacer.setup]);
                own.build = matched_build(&own.build, &pacer.build);
            }
            keys.push(own);
        }
        let (mut teams, mut team_of) = (Vec::<Vec<usize>>::new(), HashMap::new());
        for (index, configuration) in all.iter().enumerate() {
            let leader = configuration.pacer.unwrap_or(index);
            let team =
                *team_of.entry((&keys[leader].setup, &keys[leader].build)).or_insert_with(|| {
                    teams.push(vec![leader]);
                    teams.len() - 1
                });
            if teams[team][0] != index {
                teams[team].push(index);
            }
        }
        let other_builds = if options.reuse { store.builds() } else { Vec::new() };
        let plan = Self { matrix, store, options, keys, teams, other_builds };
        plan.warn_of_repeats();
        if !options.filters.is_empty() && plan.tasks().next().is_none() && options.shard.is_none() {
            return Err(Error::input("no cell passes the filter; --dry-run lists the cells"));
        }
        Ok(plan)
    }

    fn warn_of_repeats(&self) {
        let all = &self.matrix.configurations;
        let name = |index: usize| {
            format!("`{}` on {}", all[index].variant, self.matrix.subjects[all[index].subject].name)
        };
        let mut repeats = self.teams.iter().flat_map(|team| {
            team[1..].iter().filter(|&&it| all[it].pacer.is_none()).map(|&it| (team[0], it))
        });
        if let Some((first, second)) = repeats.next() {
            let more = match repeats.count() {
                0 => String::new(),
                count => format!(", as do {count} more"),
            };
            let [first, second] = [first, second].map(name);
            tracing::warn!("{second} repeats {first}{more}; such rows share one run");
        }
    }

    pub(super) fn cell_count(&self) -> usize {
        self.keys.len() * self.matrix.seeds.count()
    }

    fn cell(&self, index: usize, seed: u64) -> Record {
        let (configuration, key) = (&self.matrix.configurations[index], &self.keys[index]);
        let subject = &self.matrix.subjects[configuration.subject];
        let mut cell = Record {
            format: FORMAT,
            cell: hash([&key.setup, &seed.to_string()]),
            build: key.build.clone(),
            benchmark: subject.name.clone(),
            variant: configuration.variant.clone(),
            circuit_hash: subject.hash.clone(),
            blocks: subject.circuit.blocks.len(),
            setup: configuration.setup.clone(),
            seed,
            ..Record::default()
        };
        // A program's finish is not in the cell's hash, so a stand-in has to agree about it.
        let finish = |record: &Record| record.setup.program.as_ref()?.finish;
        let stands_in = |other: Record| finish(&other).is_none_or(|it| Some(it) == finish(&cell));
        let has_it = |build: &&String| self.store.success(build, &cell.cell).is_some_and(stands_in);
        if self.options.reuse
            && !has_it(&&key.build)
            && let Some(other) = self.other_builds.iter().find(has_it)
        {
            (cell.build, cell.reused) = (other.clone(), true);
        }
        cell
    }

    /// Every cell, in matrix order.
    pub(super) fn entries(&self) -> impl Iterator<Item = Entry> {
        let cells = (0..self.keys.len()).flat_map(move |index| {
            self.matrix.seeds.iter().map(move |seed| self.cell(index, seed))
        });
        cells.map(|Record { cell, build, reused, benchmark, variant, seed, setup, .. }| Entry {
            cell,
            build,
            reused,
            benchmark,
            variant,
            seed,
            grace: setup.budget.grace,
        })
    }

    /// The cells of a team and a seed that the filter and the shard select, if any.
    fn task(&self, team: usize, (position, seed): (usize, u64)) -> Option<Task> {
        let number = team * self.matrix.seeds.count() + position;
        if self.options.shard.is_some_and(|shard| !shard.has(number)) {
            return None;
        }
        let (mut cells, mut is_wanted) = (Vec::<Record>::new(), false);
        for &member in &self.teams[team] {
            let cell = self.cell(member, seed);
            let passes = self.options.filters.iter().all(|filter| filter.admits(&cell));
            let is_new = cells.iter().all(|it| (&it.cell, &it.build) != (&cell.cell, &cell.build));
            is_wanted |= passes;
            if cells.is_empty() || (passes && is_new) {
                cells.push(cell);
            }
        }
        is_wanted
            .then(|| Task { cells, leading_build: self.keys[self.teams[team][0]].build.clone() })
    }

    /// The selected cells, and whether each has been done.
    pub(crate) fn selected(&self) -> impl Iterator<Item = (Record, bool)> {
        let tasks = (0..self.teams.len()).flat_map(move |team| {
            self.matrix.seeds.iter().enumerate().filter_map(move |seed| self.task(team, seed))
        });
        tasks.flat_map(|task| task.cells).map(|cell| {
            let is_done = self.store.success(&cell.build, &cell.cell).is_some();
            (cell, is_done)
        })
    }

    /// The selected tasks, longest first, so that no worker starts a long one at the very end.
    /// Among equally long tasks the variants take turns, so that a drift in the machine's speed
    /// favours none.
    pub(super) fn tasks(&self) -> impl Iterator<Item = Task> {
        let mut order: Vec<(f64, usize)> = (self.teams.iter().enumerate())
            .map(|(team, members)| (self.seconds(members[0]) * members.len() as f64, team))
            .collect();
        order.sort_by(|a, b| b.0.total_cmp(&a.0));
        let classes: Vec<Vec<usize>> = (order.chunk_by(|a, b| a.0 == b.0))
            .map(|class| class.iter().map(|(_, team)| *team).collect())
            .collect();
        classes.into_iter().flat_map(move |class| {
            self.matrix.seeds.iter().enumerate().flat_map(move |seed| {
                class.clone().into_iter().filter_map(move |team| self.task(team, seed))
            })
        })
    }

    /// A guess at a run's time, good only for putting runs in order.
    fn seconds(&self, index: usize) -> f64 {
        let Configuration { subject, setup, .. } = &self.matrix.configurations[index];
        let blocks = self.matrix.subjects[*subject].circuit.blocks.len() as f64;
        let per_move = blocks * if setup.sizer == crate::store::NO_SIZER { 2e-8 } else { 2e-6 };
        let by_moves = setup.budget.moves.map(|moves| moves as f64 * per_move);
        setup.budget.seconds.or(by_moves).unwrap_or(1e-4 * blocks * blocks)
    }
}

/// The build of a cell that takes its time from another build's run.
fn matched_build(own: &str, pacer: &str) -> String {
    hash([own, pacer])
}

/// The part of a setup that decides a successful run. Parameters at their default are left out,
/// so that a solver can gain a parameter and its stored cells keep their hashes.
fn identity(setup: &Setup, registry: &Registry) -> String {
    let declared = registry.solver(&setup.representation).map_or(&[][..], Solver::parameters);
    let mut setup = Setup { program: None, ..setup.clone() };
    (setup.budget.timeout, setup.budget.matched, setup.budget.grace) = (None, None, None);
    setup
        .annealer
        .retain(|name, value| !declared.iter().any(|it| it.name == name && it.default == value));
    serde_json::to_string(&setup).expect("a setup is plain data")
}
