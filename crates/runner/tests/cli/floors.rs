//! Imports run only downwards, in both crates.
//!
//! The test reads every path in the source that starts in the same crate, and follows re-exports to
//! the module that defines the name. Modules with one parent may not import each other in a circle,
//! at any depth; an import from or of a folder's file counts for the whole folder. A module and its
//! own children may use each other, and unit tests may use anything.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Each crate's top modules, from the highest floor down. Modules on a floor may import each other
/// where a space divides them, and not where a `|` does.
const RUNNER: &[&str] = &[
    "command",
    "study",
    "execute report",
    "experiment store",
    "catalog | placement | setting",
    "system",
];
const ENGINE: &[&str] = &[
    "solve",
    "design",
    "anneal | analytic | skyline | shapes",
    "search",
    "representation sizing whitespace repair structure",
    "graph cost",
    "grid",
    "circuit check format generate random names stop",
];

/// A module or an item, by its names from the crate's root.
type Names = Vec<String>;

#[derive(Default)]
struct Crate {
    /// The paths that each module mentions.
    paths: BTreeMap<Names, Vec<Names>>,
    /// The path that each name in a `use` stands for.
    aliases: BTreeMap<Names, Names>,
}

impl Crate {
    /// Reads files, given by their paths below `src` and their texts.
    fn new(files: &[(String, String)]) -> Self {
        let mut all = Self::default();
        for (path, text) in files {
            let names = path.trim_end_matches(".rs").split('/');
            let module: Names =
                names.filter(|it| !["mod", "lib"].contains(it)).map(Into::into).collect();
            if !module.iter().any(|name| name == "tests" || name == "main") {
                all.read(&module, text.parse().unwrap());
            }
        }
        all
    }

    fn read(&mut self, module: &Names, code: TokenStream) {
        self.paths.entry(module.clone()).or_default();
        let tokens: Vec<TokenTree> = code.into_iter().collect();
        let is =
            |index: usize, word: &str| tokens.get(index).is_some_and(|it| it.to_string() == word);
        let mut index = 0;
        while index < tokens.len() {
            match (&tokens[index], tokens.get(index + 2)) {
                (_, Some(TokenTree::Group(body))) if is(index, "mod") => {
                    if !is(index + 1, "tests") {
                        let inner = [&module[..], &[tokens[index + 1].to_string()]].concat();
                        self.read(&inner, body.stream());
                    }
                    index += 3;
                }
                (TokenTree::Group(group), _) => {
                    self.read(module, group.stream());
                    index += 1;
                }
                (TokenTree::Ident(_), _) if is(index + 1, ":") && is(index + 2, ":") => {
                    let is_use = index > 0 && is(index - 1, "use");
                    index += self.read_path(module, module.clone(), &tokens[index..], is_use);
                }
                _ => index += 1,
            }
        }
    }

    /// Reads a path such as `super::a::{b, c as d}`, and returns how many tokens it has.
    fn read_path(
        &mut self,
        module: &Names,
        mut path: Names,
        tokens: &[TokenTree],
        is_use: bool,
    ) -> usize {
        let word = |index: usize| tokens.get(index).map(ToString::to_string).unwrap_or_default();
        let mut index = 0;
        loop {
            match (&tokens[index], word(index).as_str()) {
                (TokenTree::Group(list), _) if list.delimiter() == Delimiter::Brace => {
                    let items: Vec<TokenTree> = list.stream().into_iter().collect();
                    for item in items.split(|it| it.to_string() == ",").filter(|it| !it.is_empty())
                    {
                        self.read_path(module, path.clone(), item, is_use);
                    }
                    return index + 1;
                }
                (_, "crate") => path.clear(),
                (_, "super") => drop(path.pop()),
                (TokenTree::Ident(_), name) if name != "self" => path.push(name.to_owned()),
                _ => {}
            }
            if word(index + 1) + &word(index + 2) != "::" {
                break;
            }
            index += 3;
        }
        let name =
            if word(index + 1) == "as" { Some(word(index + 2)) } else { path.last().cloned() };
        if let (true, Some(name)) = (is_use, name) {
            self.aliases.insert([&module[..], &[name]].concat(), path.clone());
        }
        self.paths.entry(module.clone()).or_default().push(path);
        index + 1
    }

    /// The module that defines `path`. Another crate's path leads to the module that mentions it.
    fn home(&self, path: &[String]) -> Names {
        let depth =
            (0..=path.len()).rfind(|&depth| self.paths.contains_key(&path[..depth])).unwrap();
        match path.get(..=depth).and_then(|item| self.aliases.get(item)) {
            Some(target) if !target.starts_with(&path[..=depth]) => {
                self.home(&[target, &path[depth + 1..]].concat())
            }
            _ => path[..depth].to_vec(),
        }
    }

    /// Each import, between the two modules at which the importer's and the imported's paths part.
    fn imports(&self) -> BTreeSet<(String, String)> {
        let mut imports = BTreeSet::new();
        for (from, paths) in &self.paths {
            for to in paths.iter().map(|path| self.home(path)) {
                if let Some(depth) = from.iter().zip(&to).position(|(ours, theirs)| ours != theirs)
                {
                    imports.insert((from[..=depth].join("::"), to[..=depth].join("::")));
                }
            }
        }
        imports
    }
}

fn faults(files: &[(String, String)], floors: &[&str]) -> Vec<String> {
    let all = Crate::new(files);
    let imports = all.imports();
    let floor = |name: &str| floors.iter().position(|it| it.split(' ').any(|it| it == name));
    let tops = all.paths.keys().filter(|module| module.len() == 1);
    let mut faults: Vec<String> = tops
        .filter(|it| floor(&it[0]).is_none())
        .map(|it| format!("{} has no floor", it[0]))
        .collect();
    for (from, to) in &imports {
        if let (Some(ours), Some(theirs)) = (floor(from), floor(to)) {
            if theirs < ours {
                faults.push(format!("{from} imports {to}, which is above it"));
            } else if (theirs == ours && floors[ours].contains('|'))
                || (from == "check" && to != "circuit")
            {
                faults.push(format!("{from} must be independent of {to}"));
            }
        }
        let (mut reached, mut next) = (BTreeSet::new(), vec![to]);
        while let Some(module) = next.pop() {
            let onward = imports.iter().filter(|it| it.0 == *module).map(|it| &it.1);
            next.extend(onward.filter(|&it| reached.insert(it)));
        }
        if reached.contains(from) {
            faults.push(format!("{from} imports {to} in a circle"));
        }
    }
    faults
}

fn sources(name: &str) -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(name).join("src");
    let pattern = format!("{}/**/*.rs", glob::Pattern::escape(folder.to_str().unwrap()));
    let read = |path: &Path| {
        let below = path.strip_prefix(&folder).unwrap().to_str().unwrap();
        (below.to_owned(), std::fs::read_to_string(path).unwrap())
    };
    glob::glob(&pattern).unwrap().map(|path| read(&path.unwrap())).collect()
}

#[test]
fn no_import_runs_up_a_floor_or_in_a_circle() {
    let found = [faults(&sources("engine"), ENGINE), faults(&sources("runner"), RUNNER)].concat();
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn a_planted_import_is_caught() {
    for (name, file, line, fault) in [
        ("engine", "cost/mod.rs", "use crate::search::Job;", "cost imports search, which is above"),
        (
            "engine",
            "grid/mod.rs",
            "use crate::{circuit::X, cost::{self}};",
            "grid imports cost in a circle",
        ),
        (
            "engine",
            "skyline/mod.rs",
            "fn f() { crate::anneal::g() }",
            "skyline must be independent",
        ),
        (
            "engine",
            "check/mod.rs",
            "use super::format as f;",
            "check must be independent of format",
        ),
        ("engine", "extra.rs", "", "extra has no floor"),
        (
            "runner",
            "store/mod.rs",
            "use crate::experiment::*;",
            "store imports experiment in a circle",
        ),
        (
            "runner",
            "experiment/seeds.rs",
            "use super::Matrix;",
            "seeds imports experiment::matrix in a",
        ),
    ] {
        let mut files = sources(name);
        let floors = if name == "engine" { ENGINE } else { RUNNER };
        let is_caught = |files: &[_]| faults(files, floors).iter().any(|it| it.contains(fault));
        assert!(!is_caught(&files));
        files.push((file.to_owned(), line.to_owned()));
        assert!(is_caught(&files), "{file}: {line}");
    }
}
