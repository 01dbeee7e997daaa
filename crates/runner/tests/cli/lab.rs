//! A folder to run floorlab in, with an empty cache, no data and no downloads.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub(crate) type Row = BTreeMap<String, String>;

pub(crate) const FLOORLAB: &str = env!("CARGO_BIN_EXE_floorlab");

/// Three hard blocks that fill a 9 x 2 strip.
pub(crate) const THREE_BLOCKS: &str = "block = [
    { name = 'a', size = [2, 2] }, { name = 'b', size = [3, 2] }, { name = 'c', size = [4, 2] }]";

pub(crate) struct Lab {
    folder: TempDir,
    variables: Vec<(&'static str, String)>,
}

pub(crate) struct Reply {
    pub(crate) status: Option<i32>,
    pub(crate) out: String,
    pub(crate) log: String,
}

impl Lab {
    /// With these names and contents.
    pub(crate) fn new(files: &[(&str, &str)]) -> Self {
        let lab = Self { folder: TempDir::new().unwrap(), variables: Vec::new() };
        files.iter().for_each(|(name, text)| lab.write(name, text));
        lab
    }

    /// With `study.toml`, and the circuit `three.toml`.
    pub(crate) fn of_study(experiment: &str) -> Self {
        Self::new(&[("study.toml", experiment), ("three.toml", THREE_BLOCKS)])
    }

    /// With a copy of the content of each of these folders of `tests/fixtures`.
    pub(crate) fn of_fixtures(names: &[&str]) -> Self {
        let lab = Self::new(&[]);
        let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
        names.iter().for_each(|name| copy(&fixtures.join(name), &lab.path("")));
        lab
    }

    pub(crate) fn with(mut self, variable: &'static str, value: &str) -> Self {
        self.variables.push((variable, value.to_owned()));
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn edit(&self, name: &str, old: &str, new: &str) {
        assert!(self.read(name).contains(old), "{name} has no {old}");
        self.write(name, &self.read(name).replace(old, new));
    }

    /// Any program, in this folder and environment.
    pub(crate) fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        for (name, _) in std::env::vars_os() {
            let upper = name.to_string_lossy().to_uppercase();
            if upper.starts_with("FLOORLAB_")
                || upper.ends_with("_PROXY")
                || upper.contains("COLOR")
            {
                command.env_remove(name);
            }
        }
        command.current_dir(&self.folder).env_remove("PARQUET");
        command.env("FLOORLAB_OFFLINE", "1").env("FLOORLAB_CACHE", self.path("cache"));
        command.envs(self.variables.clone());
        command
    }

    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = self.program(FLOORLAB);
        command.args(line.split_whitespace());
        command
    }

    /// For arguments that hold spaces.
    pub(crate) fn run(&self, arguments: &[&str]) -> Reply {
        Reply::to(self.command("").args(arguments))
    }

    /// What a command prints with `--json`, where it must succeed.
    #[track_caller]
    pub(crate) fn json(&self, arguments: &[&str]) -> Value {
        let reply = self.run(&[arguments, &["--json"]].concat());
        reply.is(0, "");
        serde_json::from_str(&reply.out).unwrap()
    }

    /// As [`Lab::json`], for a line of words.
    #[track_caller]
    pub(crate) fn figures(&self, line: &str) -> Value {
        self.json(&line.split_whitespace().collect::<Vec<_>>())
    }

    /// Runs floorlab, which must end with `status`.
    #[track_caller]
    pub(crate) fn expect(&self, status: i32, line: &str) -> Reply {
        let reply = Reply::to(&mut self.command(line));
        assert_eq!(reply.status, Some(status), "floorlab {line}\n{}", reply.log);
        reply
    }

    pub(crate) fn rows(&self, folder: &str) -> Vec<Row> {
        let mut table = csv::Reader::from_path(self.path(folder).join("runs.csv")).unwrap();
        table.deserialize().map(Result::unwrap).collect()
    }

    /// Some columns of each row, with spaces between.
    pub(crate) fn columns(&self, folder: &str, names: &str) -> Vec<String> {
        let line = |row: &Row| names.split(' ').map(|it| &*row[it]).collect::<Vec<_>>().join(" ");
        self.rows(folder).iter().map(line).collect()
    }

    /// The rows apart from times, with the text of each placement.
    pub(crate) fn results(&self, folder: &str) -> Vec<Row> {
        let mut rows = self.rows(folder);
        for row in &mut rows {
            row.retain(|name, _| !name.ends_with("_s"));
            row.insert("text".to_owned(), self.read(&format!("{folder}/{}", row["placement"])));
        }
        rows
    }
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            copy(&entry.path(), &to.join(entry.file_name()));
        } else {
            fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
        }
    }
}

impl Reply {
    pub(crate) fn to(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), out: text(output.stdout), log: text(output.stderr) }
    }

    #[track_caller]
    pub(crate) fn is(&self, status: i32, message: &str) {
        assert!(
            self.status == Some(status) && self.log.contains(message),
            "expected status {status} and `{message}`, not {:?} and:\n{}",
            self.status,
            self.log
        );
    }

    #[track_caller]
    pub(crate) fn logs(self, text: &str) -> Self {
        assert!(self.log.contains(text), "no `{text}` in:\n{}", self.log);
        self
    }
}

/// Waits for something that another process is about to do.
#[track_caller]
pub(crate) fn wait_until(mut is_so: impl FnMut() -> bool) {
    for _ in 0..60_000 {
        if is_so() {
            return;
        }
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    panic!("it never happened");
}

/// Says that `test` is skipped for want of `what`. CI forbids that where it has everything.
pub(crate) fn skip(test: &str, what: &str) {
    assert!(std::env::var_os("FLOORLAB_REQUIRE_DATA").is_none(), "{test} needs {what}");
    // The test harness would swallow `eprintln!`.
    writeln!(std::io::stderr(), "skipped {test}: it needs {what}").ok();
}

/// The folder that `variable` names, or else a note that this test is skipped.
pub(crate) fn data(variable: &str) -> Option<PathBuf> {
    let folder = std::env::var_os(variable).and_then(|path| fs::canonicalize(path).ok());
    if folder.is_none() {
        skip(std::thread::current().name().unwrap_or("a test"), variable);
    }
    folder
}
