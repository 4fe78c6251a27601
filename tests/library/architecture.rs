//! The parts of `src/` import each other only as the manual's table says.

use std::fs;
use std::path::Path;

/// The code of a file, or of all files in a folder, without comments.
fn code(path: &Path) -> String {
    match path.read_dir() {
        Ok(entries) => entries.map(|entry| code(&entry.unwrap().path())).collect(),
        Err(_) => {
            let text = fs::read_to_string(path).unwrap();
            text.lines().filter(|line| !line.trim_start().starts_with("//")).collect()
        }
    }
}

#[test]
fn each_part_imports_only_from_those_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let manual = fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let rows = manual.split("\n## ").next().unwrap().lines();
    let parts: Vec<_> = rows.filter_map(|row| row.strip_prefix("| `")?.split(['`', '/']).next()).collect();
    for path in root.join("src").read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        if name == "lib" {
            continue;
        }
        let row = parts.iter().position(|part| *part == name).unwrap_or_else(|| panic!("{name} has no row"));
        let code = code(&path);
        for path in code.split("crate::").skip(1) {
            // Either `crate::{a, b}` or `crate::a::…`.
            let names = match path.strip_prefix('{') {
                Some(list) => list.split('}').next().unwrap(),
                None => path.split(|c: char| !c.is_alphanumeric()).next().unwrap(),
            };
            for other in names.split(", ") {
                let is_judged = (name, other) == ("reference", "solver");
                assert!(parts[..=row].contains(&other) && !is_judged, "{name} imports {other}");
            }
        }
    }
}
