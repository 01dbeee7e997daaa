//! Experiments from end to end, through the command line.

mod matrices;
mod programs;
mod refusals;
mod resuming;
mod stored;

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

type Row = BTreeMap<String, String>;

/// Three hard blocks that fill a 9 x 2 strip.
const THREE_BLOCKS: &str = "block = [
    { name = 'a', size = [2, 2] }, { name = 'b', size = [3, 2] }, { name = 'c', size = [4, 2] }]";

/// A folder with `study.toml` and the circuit `three.toml`.
struct Lab(tempfile::TempDir);

struct Reply {
    status: Option<i32>,
    out: String,
    log: String,
}

impl Lab {
    fn new(experiment: &str) -> Self {
        let lab = Self(tempfile::tempdir().unwrap());
        lab.write("study.toml", experiment);
        lab.write("three.toml", THREE_BLOCKS);
        lab
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn edit(&self, name: &str, old: &str, new: &str) {
        assert!(self.read(name).contains(old), "{name} has no {old}");
        self.write(name, &self.read(name).replace(old, new));
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_floorlab"));
        command.args(line.split_whitespace()).current_dir(&self.0);
        command.env("FLOORLAB_OFFLINE", "1").env_remove("PARQUET");
        command
    }

    /// Runs floorlab, which must end with `status`.
    #[track_caller]
    fn expect(&self, status: i32, line: &str) -> Reply {
        let reply = Reply::to(&mut self.command(line));
        assert_eq!(reply.status, Some(status), "floorlab {line}\n{}", reply.log);
        reply
    }

    fn rows(&self, folder: &str) -> Vec<Row> {
        let mut table = csv::Reader::from_path(self.path(folder).join("runs.csv")).unwrap();
        table.deserialize().map(Result::unwrap).collect()
    }

    /// Some columns of each row, with spaces between.
    fn columns(&self, folder: &str, names: &str) -> Vec<String> {
        let line = |row: &Row| names.split(' ').map(|it| &*row[it]).collect::<Vec<_>>().join(" ");
        self.rows(folder).iter().map(line).collect()
    }

    /// The rows apart from times, with the text of each placement.
    fn results(&self, folder: &str) -> Vec<Row> {
        let mut rows = self.rows(folder);
        for row in &mut rows {
            row.retain(|name, _| !name.ends_with("_s"));
            row.insert("text".to_owned(), self.read(&format!("{folder}/{}", row["placement"])));
        }
        rows
    }
}

impl Reply {
    fn to(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), out: text(output.stdout), log: text(output.stderr) }
    }

    #[track_caller]
    fn logs(self, text: &str) -> Self {
        assert!(self.log.contains(text), "no `{text}` in:\n{}", self.log);
        self
    }
}

/// Waits for something that another process is about to do.
#[track_caller]
fn wait_until(mut is_so: impl FnMut() -> bool) {
    for _ in 0..60_000 {
        if is_so() {
            return;
        }
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    panic!("it never happened");
}
