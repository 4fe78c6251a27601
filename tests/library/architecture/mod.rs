//! The rules of `docs/architecture.md` hold.

mod imports;
mod source;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use imports::{Crate, cycles};
use source::{SourceFile, files_under};

/// The files of `src/` under a `folder` whose code holds any of the `words`, in the order of their names.
fn holding(folder: &str, words: &[&str]) -> Vec<String> {
    let holds = |file: &SourceFile| words.iter().any(|word| file.code.contains(word));
    let files = files_under("src").into_iter().filter(|file| file.path.starts_with(folder));
    files.filter(holds).map(|file| file.path).collect()
}

#[test]
fn only_the_catalogue_knows_a_theory_by_name() {
    let models = oblate::catalogue::models();
    let references = ["main-problem", "zonal-problem", "deprit"];
    let names: BTreeSet<_> = models.iter().map(|model| model.name()).chain(references).collect();
    // A name counts anywhere in a string, and so in a hint too.
    let has_a_name = |text: &String| {
        text.split(|letter: char| !(letter.is_alphanumeric() || "-_".contains(letter)))
            .any(|word| names.contains(word))
    };
    let files = files_under("src").into_iter().chain(files_under("python/src"));
    let knowing: Vec<_> =
        files.filter(|file| file.strings.iter().any(has_a_name)).map(|file| file.path).collect();
    assert_eq!(knowing, ["catalogue/advice.rs", "catalogue/sources.rs", "catalogue/theories.rs"]);
}

#[test]
fn a_study_starts_its_theories_in_one_place() {
    let starts = [".start(", ".end_state(", ".end_states(", "Integrated::over(", "Propagator"];
    // The timing's calls of those names are the runner's own.
    assert_eq!(
        holding("comparison", &starts),
        ["comparison/scoring/runner.rs", "comparison/timing/workload.rs"]
    );
    assert!(holding("comparison/timing/workload.rs", &["Model", "Listing"]).is_empty());
}

#[test]
fn each_part_asks_for_the_kind_of_orbit_in_one_place() {
    // The blank keeps a sweep's status `Self::BoundOrbit` from matching.
    for (words, folder) in
        [(["Kind::Flyby", "Self::Flyby"], "flyby"), (["Kind::Bound", "Self::Bound "], "bound")]
    {
        assert_eq!(holding("", &words), ["case/kind.rs", "comparison/kind.rs", "report/mod.rs"]);
        let mut users = holding("", &[&format!("{folder}::")]);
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
    let manual =
        fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/architecture.md")).unwrap();
    let rows = manual.split("\n## ").next().unwrap().lines();
    let parts: Vec<_> = rows.filter_map(|row| row.strip_prefix("| `")?.split(['`', '/']).next()).collect();
    let part_of = |path: &str| path.split(['/', '.']).next().unwrap().to_owned();
    let row_of =
        |part: &str| parts.iter().position(|row| *row == part).unwrap_or_else(|| panic!("{part} has no row"));
    for (file, imported) in Crate::new(files_under("src")).imports() {
        if file == "lib.rs" {
            continue;
        }
        let part = part_of(&file);
        let row = row_of(&part);
        for other in imported {
            let is_judged = part == "reference" && part_of(&other) == "solver";
            assert!(row_of(&part_of(&other)) <= row && !is_judged, "{file} imports {other}");
        }
    }
}

#[test]
fn no_files_import_each_other() {
    for folder in ["src", "python/src"] {
        let imports = Crate::new(files_under(folder)).imports();
        assert!(imports.values().map(BTreeSet::len).sum::<usize>() > imports.len() / 2);
        assert_eq!(cycles(&imports), Vec::<String>::new());
    }
}

#[test]
fn a_cycle_is_found_through_a_re_export_and_a_path() {
    let cycles_of = |files: &[(&str, &str)]| {
        cycles(&Crate::new(files.iter().map(|(path, text)| SourceFile::new(path, text)).collect()).imports())
    };
    let root = ("lib.rs", "mod a; mod b;");
    let folder = ("a/mod.rs", "mod inner; pub use inner::{Other, Thing as Renamed}; pub struct Shared;");
    let b = ("b.rs", "use crate::a::{self, Shared}; fn f() { a::Renamed::new(); }");
    assert!(cycles_of(&[root, folder, b, ("a/inner.rs", "use super::Shared; // crate::b::f")]).is_empty());
    assert_eq!(
        cycles_of(&[root, folder, b, ("a/inner.rs", "fn g() { crate::b::f() }")]),
        ["a/inner.rs → b.rs → a/inner.rs"]
    );
}
