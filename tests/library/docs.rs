//! The manual's TOML examples are valid cases, and it names every key.

use std::fs;
use std::path::Path;

use oblate::case::Case;

use crate::support::near;

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap().replace('\r', "")
}

/// Loads an example. NEAR's tables stand in for those that it leaves out.
fn load(example: &str) {
    let mut tables: toml::Table = near("").parse().unwrap();
    tables.extend(example.parse::<toml::Table>().unwrap_or_else(|error| panic!("{example}\n{error}")));
    let files = [
        ("my-theory.csv", "0 7000 0 0 0 12 0".into()),
        ("voyager.oem", read("cases/flown/voyager-2.oem")),
        ("galileo.oem", read("cases/flown/galileo.oem")),
    ];
    crate::support::load_beside(tables.to_string(), &files)
        .unwrap_or_else(|error| panic!("{example}\n{error}"));
}

#[test]
fn every_toml_example_loads() {
    let pages = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        // The tutorial's examples build on each other, and `tests/command` runs them.
        .filter(|path| !path.ends_with("tutorial.md"))
        .map(read);
    let text: String = pages.chain([read("README.md")]).collect();
    let examples: Vec<_> =
        text.split("```toml\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert!(examples.len() >= 6);
    examples.into_iter().for_each(load);
}

#[test]
fn the_example_loads_with_its_optional_tables() {
    let (required, optional) = Case::EXAMPLE.split_once("to use it.").unwrap();
    load(&format!("{required}{}", optional.replace("\n# ", "\n")));
}

#[test]
fn the_manual_names_every_key() {
    let manual = read("docs/case-file.md") + &read("docs/other-programs.md");
    for table in [
        "",
        "[body]",
        "[orbit]",
        "[orbit.b_plane]",
        "[frame]",
        "[span]",
        "[reference]",
        "[compare]",
        "[expect.floria]",
        "[sweep]",
        "[timing]",
        "[[external]]",
        "[export]",
        "[figures]",
    ] {
        let case = if table.is_empty() || near("").contains(table) {
            near("").replacen(table, &format!("{table}\nqqq = 1\n"), 1)
        } else {
            near(&format!("{table}\nqqq = 1"))
        };
        let message = Case::parse(&case).unwrap_err().to_string();
        for key in message.split("allowed here: ").nth(1).unwrap().split(", ") {
            assert!(
                [format!("`{key}`"), format!("{key}]")].iter().any(|form| manual.contains(form)),
                "{key}"
            );
        }
    }
}
