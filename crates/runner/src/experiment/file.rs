//! The experiment file, parsed. No circuit has been read yet.

use std::path::Path;

use floorlab_engine::search::Registry;
use toml::Spanned;

use super::choice::Choice;
use super::program::{ProgramEntry, shipped_programs};
use super::seeds::Seeds;
use super::setting::{Form, Setting};
use super::slurm::SlurmSettings;
use super::source::{Field, Source, Span, Value};
use crate::system::error::Result;

/// The tables that set something for all cells.
pub(super) const SECTIONS: [&str; 4] = ["budget", "conventions", "cost", "annealer"];
const OTHER_KEYS: [&str; 8] =
    ["name", "description", "matrix", "variant", "benchmark", "exclude", "program", "slurm"];

/// Choices under a name: a variant, or the benchmarks that fit a pattern.
pub(super) struct Named {
    pub(super) name: Spanned<String>,
    pub(super) choices: Vec<Choice>,
}

/// Cells to leave out: those that have one of the values of every list that is not empty.
#[derive(Default)]
pub(super) struct Exclusion {
    pub(super) span: Span,
    pub(super) benchmarks: Vec<String>,
    pub(super) variants: Vec<String>,
    pub(super) settings: Vec<Vec<Choice>>,
}

pub(crate) struct Experiment<'a> {
    pub(crate) name: String,
    pub(crate) description: Option<String>,
    pub(crate) slurm: SlurmSettings,
    pub(super) source: Source<'a>,
    pub(super) registry: &'a Registry,
    pub(super) benchmarks: Vec<Spanned<String>>,
    pub(super) representations: Vec<Choice>,
    /// The other axes, slowest first.
    pub(super) axes: Vec<Vec<Choice>>,
    pub(super) seeds: Seeds,
    pub(super) common: Vec<Choice>,
    pub(super) per_benchmark: Vec<Named>,
    pub(super) variants: Vec<Named>,
    pub(super) exclusions: Vec<Exclusion>,
    pub(super) programs: Vec<ProgramEntry>,
}

impl<'a> Experiment<'a> {
    /// Parses `text`. Messages name `path`, and relative paths start at its folder.
    pub(crate) fn parse(text: &'a str, path: &'a Path, registry: &'a Registry) -> Result<Self> {
        let source = Source::new(path, text);
        let mut experiment = Self {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            description: None,
            slurm: SlurmSettings::default(),
            source,
            registry,
            benchmarks: Vec::new(),
            representations: Vec::new(),
            axes: Vec::new(),
            seeds: Seeds::default(),
            common: Vec::new(),
            per_benchmark: Vec::new(),
            variants: Vec::new(),
            exclusions: Vec::new(),
            programs: shipped_programs()?,
        };
        let root = source.parse()?;
        let mut fields = source.fields(&root)?;
        // The rest may use the programs' names.
        fields.sort_by_key(|field| field.key != "program");
        for field in &fields {
            experiment.read(field)?;
        }
        let matrix = fields.iter().find(|field| field.key == "matrix");
        experiment.check(&matrix.map_or(0..0, |field| field.key_span.clone()))?;
        Ok(experiment)
    }

    fn read(&mut self, field: &Field<'_>) -> Result<()> {
        let (source, value) = (self.source, field.value);
        match field.key {
            "name" => self.name = source.string(value)?,
            "description" => self.description = Some(source.string(value)?),
            "slurm" => self.slurm = SlurmSettings::parse(source, value)?,
            "matrix" => source.fields(value)?.iter().try_for_each(|axis| self.read_axis(axis))?,
            "variant" => source.items(value)?.iter().try_for_each(|it| self.read_variant(it))?,
            "exclude" => source.items(value)?.iter().try_for_each(|it| self.read_exclusion(it))?,
            "benchmark" => {
                for table in source.fields(value)? {
                    let choices = self.choices(&source.fields(table.value)?, |setting| {
                        setting.name != "representation"
                    })?;
                    let name = Spanned::new(table.key_span, table.key.to_owned());
                    self.per_benchmark.push(Named { name, choices });
                }
            }
            "program" => {
                for table in source.fields(value)? {
                    if self.registry.solver(table.key).is_ok() {
                        return Err(source.error(&table.key_span, "a representation has this name"));
                    }
                    self.programs.retain(|shipped| shipped.name != table.key);
                    self.programs.push(ProgramEntry::parse(source, &table)?);
                }
            }
            section if SECTIONS.contains(&section) => {
                let choices = self.choices(&source.fields(value)?, |it| it.section == section)?;
                self.common.extend(choices);
            }
            _ => return Err(self.stray(field, SECTIONS.into_iter().chain(OTHER_KEYS))),
        }
        Ok(())
    }

    fn read_axis(&mut self, field: &Field<'_>) -> Result<()> {
        let source = self.source;
        match (field.key, Setting::all().find(|setting| setting.axis_name() == field.key)) {
            ("seeds", _) => self.seeds = Seeds::parse(source, field.value)?,
            ("benchmarks", _) => {
                for item in source.items(field.value)? {
                    self.benchmarks.push(Spanned::new(item.span(), source.string(item)?));
                }
            }
            ("representations", Some(it)) => self.representations = self.list(it, field.value)?,
            (_, Some(setting)) => {
                self.axes.push(self.list(setting, field.value)?);
                // Rows have the order of the columns of runs.csv, however the file is arranged.
                self.axes.sort_by_key(|axis| {
                    ["sizer", "objective"].map(|name| name != axis[0].setting.name)
                });
            }
            (_, None) => {
                let axes = Setting::all().map(Setting::axis_name);
                return Err(source.unknown(field, ["benchmarks", "seeds"].into_iter().chain(axes)));
            }
        }
        Ok(())
    }

    fn read_variant(&mut self, table: &Value<'_>) -> Result<()> {
        let source = self.source;
        let (names, settings): (Vec<_>, Vec<_>) =
            source.fields(table)?.into_iter().partition(|field| field.key == "name");
        let Some(Field { value, .. }) = names.first() else {
            return Err(source.error(&table.span(), "a [[variant]] needs a `name`"));
        };
        let name = Spanned::new(value.span(), source.string(value)?);
        if self.variants.iter().any(|variant| variant.name == name) {
            return Err(source.error(&value.span(), "another variant has this name"));
        }
        self.variants.push(Named { name, choices: self.choices(&settings, |_| true)? });
        Ok(())
    }

    fn read_exclusion(&mut self, table: &Value<'_>) -> Result<()> {
        let source = self.source;
        let mut exclusion = Exclusion { span: table.span(), ..Exclusion::default() };
        let names = |value| -> Result<Vec<String>> {
            source.items(value)?.iter().map(|it| source.string(it)).collect()
        };
        for field in source.fields(table)? {
            match (field.key, Setting::all().find(|setting| setting.name == field.key)) {
                ("benchmark", _) => exclusion.benchmarks = names(field.value)?,
                ("variant", _) => exclusion.variants = names(field.value)?,
                (_, Some(setting)) => exclusion.settings.push(match setting.form {
                    // Two numbers are one pair here, not two values.
                    Form::Pair => (self.list(setting, field.value))
                        .or_else(|_| self.choice(setting, field.value).map(|one| vec![one]))?,
                    _ => self.list(setting, field.value)?,
                }),
                (_, None) => {
                    let settings = Setting::all().map(|setting| setting.name);
                    let valid = ["benchmark", "variant"].into_iter().chain(settings);
                    return Err(source.unknown(&field, valid));
                }
            }
        }
        self.exclusions.push(exclusion);
        Ok(())
    }

    fn check(&self, matrix: &Span) -> Result<()> {
        if self.benchmarks.is_empty() {
            return Err(self.source.error(matrix, "[matrix] needs `benchmarks`"));
        }
        let complete = !self.variants.is_empty() && self.variants.iter().all(Named::is_column);
        if self.representations.is_empty() && !complete {
            let cause = "[matrix] needs `representations`, unless every [[variant]] names its own";
            return Err(self.source.error(matrix, cause));
        }
        let axes = self.axes.iter().map(|axis| &axis[0]);
        self.refuse_rivals(&axes.chain(&self.common).collect::<Vec<_>>())
    }
}

impl Named {
    /// Whether the variant names its own representation.
    pub(super) fn is_column(&self) -> bool {
        self.choices.iter().any(|choice| choice.setting.name == "representation")
    }
}
