//! The experiment file. Serde reads its tables into a [`File`], and then each key that names a
//! setting is looked up and its value is checked. No circuit is read yet.

use std::collections::HashSet;
use std::path::Path;

use floorlab_engine::UnknownName;
use floorlab_engine::search::Registry;
use schemars::JsonSchema;
use serde::Deserialize;

use super::choice::Choice;
use super::parameters;
use super::program::ProgramEntry;
use super::reading;
use super::seeds::Seeds;
use super::slurm::{SlurmSettings, SlurmTable};
use super::source::Source;
use super::written::{At, Checked, Table, Value};
use crate::catalog::ReadAs;
use crate::setting;
use crate::system::error::{Error, Result};

// The comments on the fields are also their descriptions in the schema.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(title = "floorlab experiment", extend("required" = ["matrix"]))]
pub(super) struct File {
    /// What reports call the experiment
    name: Option<String>,
    description: Option<String>,
    /// The axes, each with a list of values
    matrix: At<Table>,
    budget: Table,
    conventions: Table,
    cost: Table,
    /// The parameters of the solvers
    annealer: Table,
    /// Named columns, each with settings of its own
    #[schemars(with = "Vec<Table>")]
    variant: Option<Value<Table>>,
    /// Settings by benchmark, suite or glob
    benchmark: Table<Table>,
    /// Cells to leave out
    #[schemars(with = "Vec<Table>")]
    exclude: Option<Value<Table>>,
    /// Outside programs, by name
    program: Table<ProgramEntry>,
    slurm: SlurmTable,
}

/// Choices under a name: those of a variant, or of the benchmarks that fit a pattern.
pub(super) struct Named {
    pub(super) name: At<String>,
    pub(super) choices: Vec<Choice>,
}

impl Named {
    /// Whether the variant names its own representation.
    pub(super) fn is_column(&self) -> bool {
        self.choices.iter().any(|choice| choice.setting.name == "representation")
    }
}

/// Leaves out the cells that have one of the values of each list that is not empty.
#[derive(Default)]
pub(super) struct Exclusion {
    pub(super) benchmarks: Vec<At<String>>,
    pub(super) variants: Vec<At<String>>,
    pub(super) settings: Vec<Vec<Choice>>,
}

/// What a file says of its cells.
#[derive(Default)]
pub(super) struct Cells {
    pub(super) benchmarks: Vec<At<String>>,
    pub(super) representations: Vec<Choice>,
    /// The other axes, slowest first.
    pub(super) axes: Vec<Vec<Choice>>,
    pub(super) seeds: Seeds,
    pub(super) common: Vec<Choice>,
    pub(super) per_benchmark: Vec<Named>,
    /// How the benchmarks that fit each pattern are read.
    pub(super) readings: Vec<(At<String>, ReadAs)>,
    pub(super) variants: Vec<Named>,
    pub(super) exclusions: Vec<At<Exclusion>>,
}

pub(crate) struct Experiment<'a> {
    pub(crate) name: String,
    pub(crate) description: Option<String>,
    pub(crate) slurm: SlurmSettings,
    pub(super) source: Source<'a>,
    pub(super) registry: &'a Registry,
    pub(super) programs: Vec<ProgramEntry>,
    pub(super) cells: Cells,
}

/// The entries that every experiment may use.
pub(crate) fn shipped_programs() -> Result<Vec<ProgramEntry>> {
    let text = include_str!("../../experiments/programs/parquet.toml");
    let source = Source { path: Path::new("parquet.toml"), text, settings: Vec::new() };
    Ok(source.parse::<File>()?.program.0.into_iter().map(named).collect())
}

fn named((name, program): (At<String>, ProgramEntry)) -> ProgramEntry {
    ProgramEntry { name: name.value, ..program }
}

impl<'a> Experiment<'a> {
    /// Parses `text`. Messages name `path`, and relative paths start at its folder.
    pub(crate) fn parse(text: &'a str, path: &'a Path, registry: &'a Registry) -> Result<Self> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let mut source = Source { path, text, settings: setting::all(registry, Vec::new()) };
        let mut file: File = source.parse()?;
        file.check_programs(registry).map_err(|it| source.refuse(it))?;
        // The file's programs come first, so that one can replace a shipped one.
        let own = file.program.0.drain(..).map(named);
        let programs: Vec<_> = own.chain(shipped_programs()?).collect();
        source.settings =
            setting::all(registry, programs.iter().map(|it| it.name.clone()).collect());
        let mut seen = HashSet::new();
        if let Some(twin) = source.settings.iter().find(|it| !seen.insert(it.name)) {
            return Err(Error::input(format!(
                "the parameter `{}` has a setting's name",
                twin.name
            )));
        }
        for program in &programs {
            program.check_parameters(&source.settings).map_err(|it| source.refuse(it))?;
        }
        source.settings.extend(parameters::settings(&programs));
        let cells = file.cells(&source).map_err(|it| source.refuse(it))?;
        let slurm = SlurmSettings::new(&file.slurm, &source).map_err(|it| source.refuse(it))?;
        let File { name, description, .. } = file;
        let name = name.unwrap_or(path.file_stem().unwrap_or_default().to_string_lossy().into());
        Ok(Self { name, description, slurm, source, registry, programs, cells })
    }
}

impl File {
    fn check_programs(&mut self, registry: &Registry) -> Checked<()> {
        for (name, program) in &mut self.program.0 {
            if registry.solver(name).is_ok() {
                return Err(name.with("a representation has this name".into()));
            } else if program.command.is_empty() && program.function.is_none() {
                return Err(name.with("a program needs a `command`, or a Python `function`".into()));
            }
            program.check_names()?;
            program.call_function()?;
        }
        Ok(())
    }

    fn cells(&self, source: &Source<'_>) -> Checked<Cells> {
        let mut cells = Cells::default();
        self.matrix.0.iter().try_for_each(|(key, value)| cells.add_axis(source, key, value))?;
        // Rows come by sizer and then by objective, however the file is arranged.
        cells.axes.sort_by_key(|axis| ["sizer", "objective"].map(|it| it != axis[0].setting.name));
        let tables = [&self.budget, &self.conventions, &self.cost, &self.annealer];
        for (table, name) in tables.into_iter().zip(COMMON_TABLES) {
            cells.common.extend(source.choices(table, |it| it.table == name, &[])?);
        }
        for (name, table) in &self.benchmark.0 {
            let keys = reading::keys();
            let keys: Vec<&str> = keys.iter().map(String::as_str).collect();
            let choices = source.choices(table, |it| it.name != "representation", &keys)?;
            cells.readings.push((name.clone(), reading::parse(table)?));
            cells.per_benchmark.push(Named { name: name.clone(), choices });
        }
        for table in self.variant.as_ref().map_or(Ok(&[][..]), Value::items)? {
            cells.add_variant(source, table.one()?)?;
        }
        for table in self.exclude.as_ref().map_or(Ok(&[][..]), Value::items)? {
            cells.exclusions.push(table.with(exclusion(source, table.one()?.value)?));
        }
        let complete = !cells.variants.is_empty() && cells.variants.iter().all(Named::is_column);
        if cells.benchmarks.is_empty() {
            return Err(self.matrix.with("[matrix] needs `benchmarks`".into()));
        } else if cells.representations.is_empty() && !complete {
            let cause = "[matrix] needs `representations`, unless every [[variant]] names its own";
            return Err(self.matrix.with(cause.into()));
        }
        source.refuse_rivals(cells.axes.iter().map(|axis| &axis[0]).chain(&cells.common))?;
        Ok(cells)
    }
}

/// The tables that set something for all cells.
pub(super) const COMMON_TABLES: [&str; 4] = ["budget", "conventions", "cost", setting::PARAMETERS];

impl Cells {
    fn add_axis(&mut self, source: &Source<'_>, key: &At<String>, value: &Value) -> Checked<()> {
        match (key.as_str(), source.settings.iter().find(|it| it.axis() == **key)) {
            ("benchmarks", _) => self.benchmarks = names(value)?,
            ("seeds", _) => self.seeds = Seeds::parse(source.text, value)?,
            ("representations", Some(it)) => self.representations = Choice::list(it, value)?,
            (_, Some(setting)) => self.axes.push(Choice::list(setting, value)?),
            (_, None) => {
                let axes: Vec<String> = source.settings.iter().map(|it| it.axis()).collect();
                let valid = ["benchmarks", "seeds"].into_iter().chain(axes.iter().map(|it| &**it));
                return Err(key.with(UnknownName::new("key", key, valid).to_string()));
            }
        }
        Ok(())
    }

    fn add_variant(&mut self, source: &Source<'_>, table: At<&Table>) -> Checked<()> {
        let choices = source.choices(&table, |_| true, &["name"])?;
        let name = table.0.iter().find(|(key, _)| **key == "name");
        let name =
            name.ok_or_else(|| table.with("a [[variant]] needs a `name`".into()))?.1.one()?;
        if self.variants.iter().any(|variant| *variant.name == **name) {
            return Err(name.with("another variant has this name".into()));
        }
        self.variants.push(Named { name: name.with(name.value.clone()), choices });
        Ok(())
    }
}

fn exclusion(source: &Source<'_>, table: &Table) -> Checked<Exclusion> {
    let mut exclusion = Exclusion::default();
    for (key, value) in &table.0 {
        match key.as_str() {
            "benchmark" => exclusion.benchmarks = names(value)?,
            "variant" => exclusion.variants = names(value)?,
            _ => {
                let setting = source.setting(key, |_| true, &["benchmark", "variant"])?;
                // Where the value is a pair, `[1, 2]` is one value and not a list of two.
                let one = Choice::one(setting, value).map(|one| vec![one]);
                exclusion.settings.push(one.or_else(|_| Choice::list(setting, value))?);
            }
        }
    }
    Ok(exclusion)
}

fn names(list: &Value) -> Checked<Vec<At<String>>> {
    list.items()?.iter().map(|item| Ok(item.with(item.one()?.value.clone()))).collect()
}
