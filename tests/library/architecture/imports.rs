//! Which file imports from which. A name counts for the file that defines it, however it is re-exported.

use std::collections::{BTreeMap, BTreeSet};

use super::source::SourceFile;

/// A path in Rust, split at its `::`.
type RustPath = Vec<String>;

/// Each file, with the files that it imports from.
pub type Imports = BTreeMap<String, BTreeSet<String>>;

struct Module {
    file: String,
    /// Each name that a `use` brings in, with its path.
    used: Vec<(String, RustPath)>,
    /// The paths in the rest of the code, as `crate::a::f` or `a::f`.
    inline_paths: Vec<RustPath>,
}

/// The modules of a crate, by their paths from its root.
pub struct Crate(BTreeMap<RustPath, Module>);

fn segments(path: &str) -> RustPath {
    path.split("::").map(str::trim).filter(|segment| !segment.is_empty()).map(String::from).collect()
}

/// The names that the tree of a `use` brings in, each with its path.
fn expand(tree: &str) -> Vec<(String, RustPath)> {
    let mut used = Vec::new();
    // The prefix of each brace that is open.
    let mut prefixes = Vec::new();
    for piece in tree.split_inclusive(['{', '}', ',']) {
        let text = piece.trim_end_matches(['{', '}', ',']).trim();
        if piece.ends_with('{') {
            prefixes.push(text);
        } else if !text.is_empty() {
            let (text, alias) =
                text.split_once(" as ").map_or((text, None), |(text, alias)| (text, Some(alias)));
            let mut path = segments(&(prefixes.concat() + text));
            if path.last().unwrap() == "self" {
                path.pop();
            }
            used.push((alias.unwrap_or(path.last().unwrap()).to_owned(), path));
        }
        if piece.ends_with('}') {
            prefixes.pop();
        }
    }
    used
}

impl Module {
    fn new(SourceFile { path, code, .. }: SourceFile) -> Self {
        let mut module = Self { file: path, used: Vec::new(), inline_paths: Vec::new() };
        for statement in code.split(';') {
            let is_keyword =
                |place: usize| statement[..place].chars().next_back().is_none_or(char::is_whitespace);
            let keyword = statement.match_indices("use ").find(|(place, _)| is_keyword(*place));
            let (other_code, tree) = match keyword {
                Some((place, keyword)) => (&statement[..place], &statement[place + keyword.len()..]),
                None => (statement, ""),
            };
            module.used.extend(expand(tree));
            let other_code = other_code.replace("pub(in crate::", "");
            let words = other_code.split(|letter: char| !(letter.is_alphanumeric() || "_:".contains(letter)));
            module.inline_paths.extend(words.map(segments).filter(|path| path.len() > 1));
        }
        module
    }
}

impl Crate {
    pub fn new(files: Vec<SourceFile>) -> Self {
        let mut modules = BTreeMap::new();
        for file in files {
            let mut path = segments(&file.path.trim_end_matches(".rs").replace('/', "::"));
            if file.path == "lib.rs" || file.path.ends_with("/mod.rs") {
                path.pop();
            }
            modules.insert(path, Module::new(file));
        }
        Self(modules)
    }

    /// The module that a `path` written in the module `from` leads to: the one that it names, or that defines its item.
    /// A path into another crate stays at `from`.
    fn resolve(&self, from: &RustPath, path: &[String]) -> RustPath {
        let Some((first, rest)) = path.split_first() else { return from.clone() };
        let child = [from.clone(), vec![first.clone()]].concat();
        match first.as_str() {
            "crate" => self.resolve(&Vec::new(), rest),
            "self" => self.resolve(from, rest),
            "super" => self.resolve(&from[..from.len() - 1].to_vec(), rest),
            _ if self.0.contains_key(&child) => self.resolve(&child, rest),
            _ => match self.0[from].used.iter().find(|(name, target)| name == first && target[0] != *first) {
                Some((_, target)) => self.resolve(from, &[target, rest].concat()),
                None => from.clone(),
            },
        }
    }

    pub fn imports(&self) -> Imports {
        let mut imports = Imports::new();
        for (name, module) in &self.0 {
            let paths = module.used.iter().map(|(_, path)| path).chain(&module.inline_paths);
            let sources = paths.map(|path| self.resolve(name, path)).filter(|source| source != name);
            imports.insert(module.file.clone(), sources.map(|source| self.0[&source].file.clone()).collect());
        }
        imports
    }
}

/// Whether the `file` opens a folder, as `mod.rs` does, and the `other` is inside that folder.
fn is_root_of(file: &str, other: &str) -> bool {
    let folder = match file.strip_suffix("mod.rs") {
        Some(folder) => folder.to_owned(),
        None => file.replace(".rs", "/"),
    };
    file == "lib.rs" || other.starts_with(&folder)
}

/// Some cycles of `imports`, and at least one if there is any. A `mod.rs` may both serve the files of its folder and call them.
pub fn cycles(imports: &Imports) -> Vec<String> {
    fn visit<'a>(
        imports: &'a Imports,
        trail: &mut Vec<&'a str>,
        seen: &mut BTreeSet<&'a str>,
        found: &mut Vec<String>,
    ) {
        let file = *trail.last().unwrap();
        for other in imports[file].iter().filter(|other| !is_root_of(file, other)) {
            if let Some(start) = trail.iter().position(|earlier| earlier == other) {
                found.push(format!("{} → {other}", trail[start..].join(" → ")));
            } else if seen.insert(other) {
                trail.push(other);
                visit(imports, trail, seen, found);
                trail.pop();
            }
        }
    }
    let mut seen = BTreeSet::new();
    let mut found = Vec::new();
    for file in imports.keys() {
        if seen.insert(file.as_str()) {
            visit(imports, &mut vec![file], &mut seen, &mut found);
        }
    }
    found
}
