//! The manual's TOML examples are valid cases, it names every key, and its links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

use oblate::case::Case;

use crate::support::near;

fn in_root(path: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(in_root(path)).unwrap().replace('\r', "")
}

/// The README, and every page in `docs` and its folders.
fn pages() -> Vec<PathBuf> {
    let mut pages = vec![in_root("README.md")];
    let mut folders = vec![in_root("docs")];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            if path.is_dir() {
                folders.push(path);
            } else if is_page(&path) {
                pages.push(path);
            }
        }
    }
    pages
}

fn is_page(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "md")
}

/// Loads an example. NEAR's tables stand in for those that it leaves out.
fn load(example: &str) {
    let mut tables: toml::Table = near("").parse().unwrap();
    tables.extend(example.parse::<toml::Table>().unwrap_or_else(|error| panic!("{example}\n{error}")));
    let files = [
        ("my-theory.csv", "0 7000 0 0 0 12 0".into()),
        ("cases/flown/voyager-2.oem", read("cases/flown/voyager-2.oem")),
        ("JGM3.gfc", crate::support::gravity::Model::jgm_3().icgem()),
        ("galileo.oem", read("cases/flown/galileo.oem")),
    ];
    crate::support::load_beside(tables.to_string(), &files)
        .unwrap_or_else(|error| panic!("{example}\n{error}"));
}

#[test]
fn every_toml_example_loads() {
    // The tutorial's examples build on each other, and `tests/command` runs them.
    let text: String = pages().iter().filter(|page| !page.ends_with("tutorial.md")).map(read).collect();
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
fn the_page_of_the_case_file_names_every_key() {
    let manual = read("docs/case-file.md");
    for table in [
        "",
        "[body]",
        "[orbit]",
        "[orbit.b_plane]",
        "[frame]",
        "[span]",
        "[reference]",
        "[compare]",
        "[fit]",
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
        for key in message.split("allowed here: ").nth(1).unwrap().split(", ").filter(|key| *key != "…") {
            assert!(
                [format!("`{key}`"), format!("{key}]")].iter().any(|form| manual.contains(form)),
                "{key}"
            );
        }
    }
}

/// A page without its fenced blocks, in which `#` opens no heading and `](` no link.
fn prose(page: &Path) -> String {
    read(page).split("\n```").step_by(2).collect()
}

/// Where each link and each image of this `prose` leads.
fn link_targets(prose: &str) -> Vec<&str> {
    let mut targets = Vec::new();
    for (opening, closing) in [("](", ')'), ("src=\"", '"')] {
        for rest in prose.split(opening).skip(1) {
            targets.push(rest.split(closing).next().unwrap());
        }
    }
    targets
}

/// The anchor that GitHub gives a heading: in lower case, without punctuation, and with hyphens for blanks.
fn anchor_of(heading: &str) -> String {
    let mut anchor = heading.trim_start_matches('#').trim().to_lowercase();
    anchor.retain(|letter| letter.is_alphanumeric() || " -_".contains(letter));
    anchor.replace(' ', "-")
}

/// Whether a link on `page` to the relative `target` finds its file, and its heading if it names one.
fn resolves(page: &Path, target: &str) -> bool {
    let (path, anchor) = target.split_once('#').unwrap_or((target, ""));
    let file = if path.is_empty() { page.to_owned() } else { page.parent().unwrap().join(path) };
    if !file.exists() {
        return false;
    }
    if anchor.is_empty() {
        return true;
    }
    is_page(&file) && prose(&file).lines().any(|line| line.starts_with('#') && anchor_of(line) == anchor)
}

#[test]
fn every_relative_link_resolves() {
    let mut checked = 0;
    let mut broken = Vec::new();
    for page in pages() {
        for target in link_targets(&prose(&page)) {
            if target.contains("://") {
                continue;
            }
            checked += 1;
            if !resolves(&page, target) {
                broken.push(format!("{}: {target}", page.display()));
            }
        }
    }
    assert!(checked >= 100);
    assert!(broken.is_empty(), "These links lead nowhere:\n{}", broken.join("\n"));
}

#[test]
fn a_link_to_a_missing_file_or_heading_does_not_resolve() {
    let page = in_root("docs/theories/floria.md");
    assert!(resolves(&page, "#limits"));
    assert!(resolves(&page, "../case-file.md#reference-and-compare"));
    assert!(!resolves(&page, "case-file.md"));
    assert!(!resolves(&page, "#reference-and-compare"));
    // The tutorial has this line, but as a comment in a block of code.
    assert!(!resolves(&page, "../tutorial.md#neartoml"));
}
