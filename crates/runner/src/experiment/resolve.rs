//! From the choices of one cell to its setup, which is known to be runnable on its circuit.
//!
//! A setting that cannot matter to the cell is left at its default, so that equal runs have equal
//! setups and so equal hashes.

use floorlab_engine::circuit::{Instance, PadRule};
use floorlab_engine::cost::{Objective, Problem};

use super::admission::Findings;
use super::draft::Draft;
use super::file::Experiment;
use super::written::Checked;
use crate::setting::CONVENTIONS;
use crate::store::{Budget, Conventions, NO_SIZER, Setup};

/// Whether weights mean anything to `objective`.
pub(crate) fn has_two_terms(objective: Objective) -> bool {
    objective.has_wirelength() && objective != Objective::Wirelength
}

/// A warning about `instance`'s pads, if they will not go where the user expects.
pub(crate) fn odd_pads(instance: &Instance) -> Option<&'static str> {
    let is_line = instance.circuit().pad_frame().is_some_and(|frame| frame.size().contains(&0.0));
    (is_line && instance.conventions().pads == PadRule::Scaled)
        .then_some("the pads lie on one line, which scaling puts through the middle of the chip")
}

pub(super) struct Resolved {
    pub(super) setup: Setup,
    /// The slots whose settings make no difference to the cell, each with the reason.
    pub(super) idle: Vec<(&'static str, &'static str)>,
    /// The parameters that its solver would ignore.
    pub(super) ignored: Vec<&'static str>,
}

impl Experiment<'_> {
    /// The setup of `draft`. There is none if a glob asked for a method that cannot take it.
    pub(super) fn resolve(
        &self,
        draft: &Draft<'_>,
        budget_factor: f64,
        findings: &mut Findings,
    ) -> Checked<Option<Resolved>> {
        let Draft { subject, choices, given, .. } = draft;
        let mut warnings = Vec::new();
        let instance =
            draft.instance.as_ref().map_err(|cause| draft.refusal("max-aspect", cause))?;
        if choices.contains_key("outline-aspect") && !self.mentions("whitespace") {
            return Err(draft.refusal("outline-aspect", "`outline-aspect` needs `whitespace`"));
        }
        warnings.extend(odd_pads(instance).map(|oddity| format!("on {}, {oddity}", subject.name)));
        let name = &choices["representation"].word.value;
        let objective = given.named("objective").unwrap_or(Objective::default_for(instance));
        let weights = given.weights().filter(|_| has_two_terms(objective)).unwrap_or_default();
        let mut setup = Setup {
            representation: name.clone(),
            sizer: NO_SIZER.to_owned(),
            objective: objective.to_string(),
            weights: [weights.geometry, weights.wirelength],
            conventions: Conventions::resolve(&CONVENTIONS, given, subject.circuit.outline),
            budget: draft.budget(budget_factor),
            ..Setup::default()
        };
        let takes_sizer = self.registry.solver(name).is_ok_and(|solver| solver.support().sizer);
        if let Some(program) = self.programs.iter().find(|program| program.name == *name) {
            (program.fit(
                &mut setup,
                (instance, &subject.circuit, subject.design.as_ref()),
                given,
                self.source.folder(),
                &mut warnings,
            ))
            .map_err(|cause| draft.refusal("representation", format!("`{name}` {cause}")))?;
            if let Some(cause) = setup.program.as_ref().and_then(|it| it.refusal.as_ref()) {
                let advice = "An [[exclude]] leaves such cells out";
                warnings
                    .push(format!("on {}, `{name}` is refused: {cause}. {advice}", subject.name));
            }
        } else if !choices.contains_key("budget") {
            let cause = format!("`{name}` needs `moves` or `time` in [budget]");
            return Err(draft.refusal("representation", cause));
        } else if instance.has_soft_blocks() {
            // A variant's own sizer is kept, so that a solver that takes none refuses it.
            if takes_sizer || draft.own.iter().any(|it| it.setting.name == "sizer") {
                setup.sizer = given.get("sizer").unwrap_or_default();
            }
        } else if given.value("sizer").is_some_and(|sizer| sizer != NO_SIZER) {
            warnings.push(format!("{} has no soft blocks, so no sizer runs", subject.name));
        }
        let problem = Problem::new(instance.clone(), objective, weights);
        match &problem {
            // An outline that is too small is a finding, so its cells get rows that say so.
            Err(cause) if cause.is_infeasible() => {
                warnings.push(format!("on {}, {cause}", subject.name))
            }
            Err(cause) => {
                return draft.leave_out("objective", "objective", &cause.to_string(), findings);
            }
            Ok(_) => {}
        }
        findings.warnings.extend(warnings);
        let ignored = draft.admit(&mut setup, problem.as_ref().ok(), self.registry, findings)?;
        let Budget { moves, seconds, matched, grace, .. } = &setup.budget;
        // A program that is not told the time is held to it through its grace.
        let is_unlimited =
            moves.is_none() && seconds.is_none() && matched.is_none() && grace.is_none();
        let idle = [
            (is_unlimited, "budget", "a program takes no such budget"),
            (grace.is_none(), "grace", "the budget is not in seconds"),
            (!instance.has_soft_blocks(), "sizer", "a circuit has no soft blocks"),
            (!takes_sizer, "sizer", "a solver or a program takes no sizer"),
            (!has_two_terms(objective), "weights", "the objective has one term"),
            (given.get::<f64>("whitespace").is_none(), "outline-aspect", "`whitespace` is not set"),
            (instance.outline().is_some(), "max-aspect", "there is an outline"),
        ];
        let idle = idle.iter().filter(|it| it.0).map(|it| (it.1, it.2)).collect();
        Ok(ignored.map(|ignored| Resolved { setup, idle, ignored }))
    }

    /// Whether the file sets `name` for any cell.
    fn mentions(&self, name: &str) -> bool {
        let cells = &self.cells;
        let named = cells.variants.iter().chain(&cells.per_benchmark).map(|named| &named.choices);
        let mut choices = named.chain(&cells.axes).flatten().chain(&cells.common);
        choices.any(|choice| choice.setting.name == name)
    }
}
