//! Asking a cell's solver whether it takes the cell, and which settings it would ignore.
//!
//! An ignored parameter goes back to its default, with a warning, so that it labels no row. It is
//! an error if a variant gives it to a named solver that has no use for it, or if no solver of the
//! experiment has any.

use std::collections::{BTreeMap, BTreeSet};

use floorlab_engine::cost::{Objective, Problem};
use floorlab_engine::search::{Budget, Job, Registry, Settings};

use super::choice::Choice;
use super::draft::Draft;
use super::written::{At, Checked};
use crate::setting::{FINISH, PARAMETERS};
use crate::store::Setup;

/// What has been found in the cells so far.
#[derive(Default)]
pub(super) struct Findings {
    pub(super) warnings: BTreeSet<String>,
    /// A refusal for each parameter that no solver has had a use for, by its name.
    pub(super) unused: BTreeMap<&'static str, Option<At<String>>>,
}

impl Draft<'_> {
    /// Puts the solver's parameters into `setup`, and returns the names of those that it ignores.
    /// Returns nothing if the cell is left out.
    pub(super) fn admit(
        &self,
        setup: &mut Setup,
        problem: Option<&Problem>,
        registry: &Registry,
        findings: &mut Findings,
    ) -> Checked<Option<Vec<&'static str>>> {
        let (name, solver) = (&setup.representation, registry.solver(&setup.representation).ok());
        let declared = solver.map_or(&[][..], |solver| solver.parameters());
        // The runner finishes the result of a method that has no finish of its own.
        let has_wires = setup.objective.parse().is_ok_and(Objective::has_wirelength);
        let finish = (has_wires && declared.iter().all(|it| it.name != FINISH))
            .then(|| self.given.get(FINISH).unwrap_or(true));
        let is_for_method = |it: &&&Choice| finish.is_none() || it.setting.name != FINISH;
        let parameters = || self.choices.values().filter(|it| it.setting.table == PARAMETERS);
        let given = || parameters().filter(is_for_method);
        let words =
            || given().map(|it| (it.setting.name.to_owned(), it.setting.form.show(&it.value)));
        // There is no job if the outline is too small. Nothing runs then, so nothing is ignored.
        let mut job = problem.map(|problem| Job::new(problem, Budget::Moves(1), 0));
        if let Some(job) = &mut job {
            (job.sizer, job.settings) = (registry.sizer(&setup.sizer).ok(), words().collect());
        }
        // A variant that also sets something else, such as a convention, keeps its meaning.
        let mut own = self.own.iter().filter(|it| it.setting.name != "representation");
        let is_only_parameters = own.all(|it| it.setting.table == PARAMETERS);
        let mut ignored: Vec<&str> = Vec::new();
        for choice in given() {
            let key = choice.setting.name;
            let objection = |solver| job.as_ref()?.objection(solver, key);
            // A program's parameters are in the setup already.
            let is_declared =
                declared.iter().any(|it| it.name == key) || setup.annealer.contains_key(key);
            let lack = || (!is_declared).then(|| "it has no such parameter".to_owned());
            let Some(why) = solver.and_then(objection).or_else(lack) else {
                findings.unused.insert(key, None);
                continue;
            };
            let cause = format!("`{name}` cannot take {key}={}: {why}", *choice.word);
            // If every solver would ignore it here, the circuit or the objective is the reason.
            if is_declared && registry.solvers().all(|other| objection(other).is_some()) {
                findings.unused.insert(key, None);
            } else if !self.own.iter().any(|own| std::ptr::eq(*own, *choice)) {
                findings.unused.entry(key).or_insert_with(|| Some(self.refusal(key, &cause)));
            } else if !self.is_from_glob("representation") || is_only_parameters {
                return self.leave_out("representation", key, &cause, findings);
            }
            findings.warnings.insert(format!("`{key}` adds nothing for `{name}`: {why}"));
            ignored.push(key);
        }
        let settings: Settings = words().filter(|(key, _)| !ignored.contains(&&**key)).collect();
        setup.annealer.extend(declared.iter().map(|it| (it.name.into(), settings.text(it))));
        if let Some(is_on) = finish {
            findings.unused.insert(FINISH, None);
            if let Some(program) = &mut setup.program {
                program.finish = finish;
            } else {
                setup.annealer.insert(FINISH.into(), if is_on { "on" } else { "off" }.into());
            }
        }
        job.iter_mut().for_each(|job| job.settings = settings.clone());
        if let Some(Err(cause)) = solver.zip(job).map(|(solver, job)| registry.admit(solver, &job))
        {
            let culprit = if cause.name == setup.sizer { "sizer" } else { "representation" };
            return self.leave_out(culprit, culprit, &cause.to_string(), findings);
        }
        Ok(Some(ignored))
    }

    /// Leaves the cell out if a glob chose its `method`, and otherwise refuses the `culprit`.
    pub(super) fn leave_out<T>(
        &self,
        method: &str,
        culprit: &str,
        cause: &str,
        findings: &mut Findings,
    ) -> Checked<Option<T>> {
        if !self.is_from_glob(method) {
            return Err(
                self.refusal(culprit, format!("{cause}. An [[exclude]] leaves such cells out"))
            );
        }
        findings.warnings.insert(format!("left out: {}", cause.split(';').next().unwrap_or(cause)));
        Ok(None)
    }
}
