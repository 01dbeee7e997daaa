//! The catalogue, and the commands that read circuits: `info`, `verify` and `convert`.

mod catalogue;
mod commands;
mod outside;

use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// A folder to run in, with an empty cache, no data and no downloads.
struct Desk {
    folder: TempDir,
    variables: Vec<(&'static str, String)>,
}

struct Output {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Desk {
    fn new(files: &[(&str, &str)]) -> Self {
        let desk = Self { folder: TempDir::new().unwrap(), variables: Vec::new() };
        files.iter().for_each(|(name, text)| desk.write(name, text));
        desk
    }

    fn with(mut self, variable: &'static str, value: &str) -> Self {
        self.variables.push((variable, value.to_owned()));
        self
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    fn run(&self, arguments: &[&str]) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_floorlab"));
        command.args(arguments).current_dir(&self.folder).env_clear();
        command.env("FLOORLAB_OFFLINE", "1").env("FLOORLAB_CACHE", self.path("cache"));
        let output = command.envs(self.variables.clone()).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Output { status: output.status.code().unwrap(), stdout, stderr }
    }

    /// The object that a command prints with `--json`, where it must succeed.
    #[track_caller]
    fn json(&self, arguments: &[&str]) -> Value {
        let output = self.run(&[arguments, &["--json"]].concat());
        assert_eq!(output.status, 0, "{arguments:?}: {}", output.stderr);
        serde_json::from_str(&output.stdout).unwrap()
    }
}

impl Output {
    #[track_caller]
    fn is(&self, status: i32, message: &str) {
        assert!(
            self.status == status && self.stderr.contains(message),
            "{}: {}",
            self.status,
            self.stderr
        );
    }
}

/// The path `name` from `FLOORLAB_DATA`, or else a note that the test is skipped.
fn data(name: &str) -> Option<PathBuf> {
    let path = std::env::var_os("FLOORLAB_DATA").map(|data| PathBuf::from(data).join(name));
    let found = path.and_then(|path| path.canonicalize().ok());
    if found.is_none() {
        eprintln!("skipped: there is no $FLOORLAB_DATA/{name}");
    }
    found
}
