//! From a draft and a circuit to a setup that is known to be runnable.

use floorlab_engine::circuit::{Instance, OutlineRule, PadRule};
use floorlab_engine::cost::{Objective, Problem, Weights};
use floorlab_engine::search::{self, Job, Settings};

use super::Experiment;
use super::benchmarks::Subject;
use super::choice::Choice;
use super::setting::{Draft, Effort, Setting};
use crate::store::{Budget, Conventions, NO_SIZER, Setup};
use crate::system::error::Result;

/// Whether weights mean anything to `objective`.
pub(crate) fn has_two_terms(objective: Objective) -> bool {
    objective.has_wirelength() && objective != Objective::Wirelength
}

/// What the user may not expect of `instance`'s pads, if anything.
pub(crate) fn odd_pads(instance: &Instance) -> Option<&'static str> {
    let is_line = instance.circuit().pad_frame().is_some_and(|frame| frame.size().contains(&0.0));
    (is_line && instance.conventions().pads == PadRule::Scaled)
        .then_some("the pads lie on one line, which scaling puts through the middle of the chip")
}

/// A setup in which whatever cannot matter has its default, so that equal runs have equal setups.
pub(super) struct Resolved {
    pub(super) setup: Setup,
    pub(super) warnings: Vec<String>,
    /// False if a glob asked for a solver or a sizer that cannot take the circuit.
    pub(super) is_supported: bool,
    anneals: bool,
    has_soft_blocks: bool,
    has_two_terms: bool,
}

impl Resolved {
    /// Why `setting` makes no difference here, if it makes none.
    pub(super) fn ignores(&self, setting: Setting) -> Option<&'static str> {
        let Setup { program, conventions, budget, .. } = &self.setup;
        let unlimited = (budget.moves, budget.seconds, &budget.matched) == (None, None, &None);
        match (setting.section, setting.slot()) {
            ("annealer", _) | (_, "sizer") if program.is_some() => Some("an outside program runs"),
            ("annealer", _) if !self.anneals => Some("a solver has no annealer"),
            (_, "budget") if unlimited => Some("a program takes no such budget"),
            (_, "sizer") if !self.has_soft_blocks => Some("a circuit has no soft blocks"),
            (_, "weights") if !self.has_two_terms => Some("the objective has one term"),
            (_, "outline-aspect") if conventions.whitespace.is_none() => {
                Some("`whitespace` is not set")
            }
            (_, "max-aspect") if conventions.outline.is_some() => Some("there is an outline"),
            _ => None,
        }
    }
}

fn instance(draft: &Draft, subject: &Subject) -> std::result::Result<Instance, String> {
    let mut conventions = draft.conventions;
    if let OutlineRule::Whitespace { aspect, .. } = &mut conventions.outline {
        *aspect = draft.outline_aspect.unwrap_or(*aspect);
    }
    Instance::new(subject.circuit.clone(), conventions).map_err(|cause| cause.to_string())
}

impl Experiment<'_> {
    /// Names the objective and the sizer where the file does not, so that exclusions see them.
    pub(super) fn fill_defaults(&self, draft: &mut Draft, subject: &Subject) {
        if let Ok(instance) = instance(draft, subject) {
            draft.objective.get_or_insert(Objective::default_for(&instance));
            let sizer = self.registry.default_sizer(&instance).map_or(NO_SIZER, |it| it.name());
            draft.sizer.get_or_insert_with(|| sizer.to_owned());
        }
    }

    /// The setup of `draft`, which `choices` made, on `subject`.
    pub(super) fn resolve(
        &self,
        draft: &Draft,
        choices: &[&Choice],
        subject: &Subject,
        budget_factor: f64,
    ) -> Result<Resolved> {
        let chosen = |name: &str| choices.iter().rfind(|choice| choice.setting.name == name);
        let refuse = |culprit: &str, cause: String| {
            let span = chosen(culprit).map_or(&subject.span, |choice| &choice.span);
            self.source.error(span, format!("on {}, {cause}", subject.name))
        };
        let instance = instance(draft, subject).map_err(|cause| refuse("max-aspect", cause))?;
        if draft.outline_aspect.is_some() && !self.mentions("whitespace") {
            return Err(refuse("outline-aspect", "`outline-aspect` needs `whitespace`".to_owned()));
        }
        let objective = draft.objective.unwrap_or(Objective::default_for(&instance));
        let has_two_terms = has_two_terms(objective);
        let weights = if has_two_terms { draft.weights } else { Weights::default() };
        let has_soft_blocks = instance.has_soft_blocks();
        let mut setup = Setup {
            representation: draft.representation.clone(),
            sizer: NO_SIZER.to_owned(),
            objective: objective.to_string(),
            weights: [weights.geometry, weights.wirelength],
            conventions: Conventions::resolve(instance.conventions(), subject.circuit.outline),
            budget: budget(draft, subject.circuit.blocks.len(), budget_factor),
            ..Setup::default()
        };
        let mut warnings = Vec::new();
        if let Some(oddity) = odd_pads(&instance) {
            warnings.push(format!("on {}, {oddity}", subject.name));
        }
        let solver = self.registry.solver(&draft.representation);
        let anneals = solver.as_ref().is_ok_and(|solver| !solver.parameters().is_empty());
        let program = self.programs.iter().find(|program| program.name == draft.representation);
        if let Some(program) = program {
            (program.fit(&mut setup, &instance, self.source.folder(), &mut warnings))
                .map_err(|cause| refuse("representation", format!("`{}` {cause}", program.name)))?;
        } else if draft.effort.is_none() {
            let cause = format!("`{}` needs `moves` or `time` in [budget]", draft.representation);
            return Err(refuse("representation", cause));
        } else {
            if let (true, Some(sizer)) = (has_soft_blocks, &draft.sizer) {
                setup.sizer.clone_from(sizer);
            } else if chosen("sizer").is_some_and(|sizer| sizer.word != NO_SIZER) {
                warnings.push(format!("{} has no soft blocks, so no sizer runs", subject.name));
            }
            let settings = if anneals { draft.annealer.clone() } else { Settings::default() };
            if settings != draft.annealer {
                warnings.push(format!("`{}` has no annealer to set", draft.representation));
            }
            setup.annealer = self
                .registry
                .parameters()
                .map(|it| (it.name.to_owned(), settings.text(it)))
                .collect();
        }
        let mut is_supported = true;
        match (Problem::new(instance, objective, weights), solver) {
            // That is a finding, and gets its rows.
            (Err(cause), _) if cause.is_infeasible() => {
                warnings.push(format!("on {}, {cause}", subject.name));
            }
            (Err(cause), _) => return Err(refuse("objective", cause.to_string())),
            (Ok(problem), Ok(solver)) => {
                let mut job = Job::new(&problem, search::Budget::Moves(1), 0);
                job.sizer = self.registry.sizer(&setup.sizer).ok();
                if let Err(cause) = self.registry.admit(solver, &job) {
                    let culprit =
                        if cause.name == setup.sizer { "sizer" } else { "representation" };
                    if !chosen(culprit).is_some_and(|choice| choice.is_from_glob) {
                        return Err(refuse(
                            culprit,
                            format!("{cause}. An [[exclude]] leaves such cells out"),
                        ));
                    }
                    warnings.push(format!("left out: `{}` cannot take {}", cause.name, cause.what));
                    is_supported = false;
                }
            }
            (Ok(_), Err(_)) => {}
        }
        Ok(Resolved { setup, warnings, is_supported, anneals, has_soft_blocks, has_two_terms })
    }

    fn mentions(&self, name: &str) -> bool {
        let named = self.variants.iter().chain(&self.per_benchmark).map(|named| &named.choices);
        let mut choices = named.chain(&self.axes).flatten().chain(&self.common);
        choices.any(|choice| choice.setting.name == name)
    }
}

fn budget(draft: &Draft, blocks: usize, factor: f64) -> Budget {
    let mut budget = Budget { timeout: draft.timeout, ..Budget::default() };
    let per_block = factor * blocks.max(1) as f64;
    let moves = |moves: u64, factor: f64| Some(((moves as f64 * factor).round() as u64).max(1));
    match &draft.effort {
        Some(Effort::Moves(count)) => budget.moves = moves(*count, factor),
        Some(Effort::MovesPerBlock(count)) => budget.moves = moves(*count, per_block),
        Some(Effort::Seconds(seconds)) => budget.seconds = Some(seconds * factor),
        Some(Effort::SecondsPerBlock(seconds)) => budget.seconds = Some(seconds * per_block),
        Some(Effort::Matched(column)) => budget.matched = Some(column.clone()),
        None => {}
    }
    budget
}
