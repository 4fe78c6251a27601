//! Follows the tutorial in an empty folder, and checks the output that it shows.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::Outcome;

/// The language and the text of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

#[test]
fn the_tutorial_runs_and_prints_what_it_shows() {
    let page = fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/tutorial.md")).unwrap();
    // The last step needs the Python package, so `python/tests/test_manual.py` takes it.
    let (page, _) = page.split_once("\n## 6. ").unwrap();
    // The folder stays, so that the tutorial's figures can be renewed from it.
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("tutorial");
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    let installed = Path::new(env!("CARGO_BIN_EXE_oblate")).parent().unwrap();
    let path = format!("{}:{}", installed.display(), env::var("PATH").unwrap());
    let read = |name: &str| fs::read_to_string(folder.join(name)).unwrap();

    let (mut printed, mut checked) = (String::new(), 0);
    for (language, text) in blocks(page) {
        let (first, rest) = text.split_once('\n').unwrap();
        match language {
            "sh" if text.contains("python3") && Command::new("python3").arg("-V").output().is_err() => {
                // `.ci/run` needs Python, so it always goes on.
                return eprintln!("The rest of the tutorial needs Python 3.");
            }
            "sh" => {
                let mut shell = Command::new("sh");
                shell.args(["-ec", text]).env("PATH", &path).current_dir(&folder);
                let outcome = Outcome::of(shell);
                assert_eq!((outcome.code, &outcome.err[..]), (Some(0), ""), "{text}");
                printed = outcome.out;
            }
            "text" => {
                assert!(printed.contains(text), "The tutorial shows\n{text}but the output is\n{printed}");
                checked += 1;
            }
            "toml" | "python" => match first.strip_prefix("# Add at the end of ") {
                Some(name) => fs::write(folder.join(name), read(name) + rest).unwrap(),
                None => fs::write(folder.join(first.strip_prefix("# ").unwrap()), text).unwrap(),
            },
            "diff" => {
                let name = first.strip_prefix("--- ").unwrap();
                let without = |mark: char| -> String {
                    rest.split_inclusive('\n')
                        .filter(|line| !line.starts_with(mark))
                        .map(|line| &line[1..])
                        .collect()
                };
                assert!(read(name).contains(&without('+')), "{text}");
                fs::write(folder.join(name), read(name).replacen(&without('+'), &without('-'), 1)).unwrap();
            }
            "latex" => {
                let files: Vec<_> =
                    text.split(['{', '}']).filter(|part| part.starts_with("reports/")).collect();
                assert!(
                    files.len() == 2 && files.iter().all(|file| folder.join(file).is_file()),
                    "{files:?}"
                );
            }
            _ => panic!("no step is written in {language}"),
        }
    }
    assert!(checked >= 5);
}
