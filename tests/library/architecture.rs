//! The parts of `src/` import each other only as the manual's table says.

use std::fs;
use std::path::Path;

/// Each Rust file at or under `path` in `src/`, with its code but without its comments and tests.
fn files(path: &str) -> Vec<(String, String)> {
    let full = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(path);
    if let Ok(entries) = full.read_dir() {
        let inner = |entry: fs::DirEntry| {
            files(format!("{path}/{}", entry.file_name().display()).trim_start_matches('/'))
        };
        return entries.flatten().flat_map(inner).filter(|(name, _)| name.ends_with(".rs")).collect();
    }
    let text = fs::read_to_string(full).unwrap();
    let lines = text.lines().take_while(|line| *line != "mod tests {");
    vec![(path.into(), lines.filter(|line| !line.trim_start().starts_with("//")).collect())]
}

/// The files that hold any of the `words`, in the order of their names.
fn holding(path: &str, words: &[impl AsRef<str>]) -> Vec<String> {
    let holds = |(_, code): &(String, String)| words.iter().any(|word| code.contains(word.as_ref()));
    let mut names: Vec<_> = files(path).into_iter().filter(holds).map(|(name, _)| name).collect();
    names.sort();
    names
}

#[test]
fn only_the_catalogue_knows_a_theory_by_name() {
    let models = oblate::catalogue::on_any_conic();
    let names = models.iter().map(|model| model.name()).chain(["main-problem", "zonal-problem", "deprit"]);
    assert_eq!(holding("", &names.map(|name| format!("{name:?}")).collect::<Vec<_>>()), ["catalogue/mod.rs"]);
}

#[test]
fn each_part_asks_for_the_kind_of_orbit_in_one_place() {
    // The blank keeps a sweep's status `Self::BoundOrbit` from matching.
    for (words, folder) in
        [(["Kind::Flyby", "Self::Flyby"], "flyby"), (["Kind::Bound", "Self::Bound "], "bound")]
    {
        assert_eq!(holding("", &words), ["case/kind.rs", "comparison/kind.rs", "report/mod.rs"]);
        let mut users = holding("", &[format!("{folder}::")]);
        users.retain(|name| !name.contains(&format!("/{folder}/")));
        // The summary has a place for each kind's metrics, and the library exports their types.
        assert_eq!(
            users,
            ["comparison/kind.rs", "comparison/mod.rs", "comparison/nominal/summary.rs", "report/mod.rs"]
        );
    }
}

#[test]
fn the_reference_uses_none_of_the_solvers_formulas_that_stand_above_it() {
    let formulas = ["conic::", "kepler_equation::", "elementary::", "Keplerian", "BPlane"];
    assert!(holding("reference", &formulas).is_empty() && !holding("solver", &formulas).is_empty());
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
        let code: String =
            files(path.file_name().unwrap().to_str().unwrap()).into_iter().map(|(_, code)| code).collect();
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
