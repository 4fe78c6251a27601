//! Flags, streams and exit codes.

use crate::{Bench, CASE};

#[test]
fn the_example_writes_a_full_report() {
    let bench = Bench::new("");
    bench.write("a.toml", bench.run("--example", 0).out);
    let outcome = bench.run("a.toml", 0);
    assert_eq!(outcome.err, "");
    let row = |name: &str| outcome.out.lines().find(|line| line.starts_with(name)).unwrap().to_owned();
    assert!(
        row("floria-2").contains("47.6 mm") && row("floria-4").matches("< ").count() == 4,
        "{}",
        outcome.out
    );

    let (files, page) = (bench.tree("reports/a"), bench.read("report.html"));
    let figures = [
        "position-error",
        "velocity-error",
        "error-components",
        "closed-form-check",
        "jacobi-drift",
        "trajectory",
    ];
    for name in figures {
        for (extension, start) in [("svg", &b"<svg"[..]), ("pdf", b"%PDF"), ("png", b"\x89PNG")] {
            assert!(files[std::path::Path::new(&format!("{name}.{extension}"))].starts_with(start));
        }
        assert!(page.contains(&format!("href=\"{name}.pdf\"")));
    }
    assert_eq!(page.matches(" src=").count(), page.matches(" src=\"data:").count());
    assert!(!page.contains("://") && !page.contains("<script") && !page.contains("url("));
    assert!(bench.read("table.tex").lines().any(|line| line.contains("floria-4 & $< ")));
}

#[test]
fn help_fits_a_screen_and_has_an_example() {
    let help = Bench::new("").run("--help", 0).out;
    assert!(
        help.lines().count() <= 24
            && help.lines().all(|line| line.len() <= 80)
            && help.contains("oblate --example >"),
        "{help}"
    );
}

#[test]
fn a_bad_case_writes_nothing_and_does_not_stop_the_others() {
    let bench = Bench::new("");
    bench.write("cases/1 bad.toml", CASE.replace("1.8135", "0.5"));
    bench.write("cases/2 low.toml", CASE.replace("6911", "533"));
    bench.write("cases/3 é.TOML", format!("{CASE}[expect]\nkepler = {{ max_position_error_m = 1 }}"));
    bench.write("cases/notes.txt", "no case");
    let outcome = bench.run("cases a.toml missing.toml --json --no-figures --out there", 2);
    let summaries: Vec<serde_json::Value> =
        outcome.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(
        summaries.iter().map(|summary| summary["case"]["title"].as_str().unwrap()).collect::<Vec<_>>(),
        ["3 é", "a"]
    );
    assert_eq!(bench.path("there").read_dir().unwrap().count(), 2);
    for words in [
        "1 bad.toml:5: the orbit is bound",
        "2 low.toml:4: ",
        "above the bound",
        "missing.toml: the file cannot be read",
    ] {
        assert!(outcome.err.contains(words), "{}", outcome.err);
    }
}

#[test]
fn a_failed_bound_is_status_1_with_a_report() {
    let bench = Bench::new("[expect]\nfloria-4 = { max_position_error_m = 1e-9 }");
    let outcome = bench.run("a.toml --no-figures --quiet", 1);
    assert!(outcome.out.is_empty() && outcome.err.contains("cannot resolve"));
    assert!(
        bench.read("report.html").contains("Bound failed")
            && !bench.path("reports/a/position-error.png").exists()
    );
}

#[test]
fn bad_arguments_are_status_2() {
    let bench = Bench::new("");
    bench.write("other/A.toml", CASE);
    bench.write("...toml", CASE);
    std::fs::create_dir(bench.path("empty")).unwrap();
    std::fs::File::create(bench.path("huge.toml")).unwrap().set_len(33 << 20).unwrap();
    std::fs::File::create(bench.path("huge.csv")).unwrap().set_len(257 << 20).unwrap();
    bench.write("b.toml", format!("{CASE}[[external]]\nname = 'b'\nfile = 'huge.csv'"));
    for (arguments, words) in [
        ("a.toml other", "same stem"),
        ("...toml", "cannot name"),
        ("empty", "no .toml"),
        ("a.toml --threads 0", "--threads"),
        ("", "Usage"),
        ("huge.toml", "32 MB"),
        ("b.toml", "256 MB"),
    ] {
        assert!(bench.run(arguments, 2).err.contains(words), "{arguments}");
    }
    assert!(!bench.path("reports").exists());
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let bench = Bench::new("[compare]\ntheories = ['kepler']");
    for arguments in ["a.toml --no-figures", "a.toml --no-figures --json", "--example"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(
            bench
                .command(arguments)
                .stdout(writer.try_clone().unwrap())
                .stderr(writer)
                .status()
                .unwrap()
                .code(),
            Some(0)
        );
    }
}

#[test]
fn a_run_over_a_folder_ends_with_what_passed() {
    let bench = Bench::new("");
    bench.write("cases/good.toml", CASE);
    assert!(bench.run("cases --no-figures", 0).out.ends_with("\n1 of 1 case passed.\n"));
    bench.write("cases/bad.toml", "[body]");
    bench.write("cases/tight.toml", format!("{CASE}[expect]\nkepler = {{ max_position_error_m = 1 }}"));
    let line = "1 of 3 cases passed. A bound failed: cases/tight.toml. Bad input: cases/bad.toml.\n";
    assert!(bench.run("cases --no-figures", 2).out.replace('\\', "/").ends_with(line));
    assert!(bench.run("cases --no-figures --json", 2).err.replace('\\', "/").ends_with(line));
    assert!(bench.run("cases --no-figures --quiet", 2).out.is_empty());
}

#[test]
fn the_command_prints_a_theorys_series() {
    let bench = Bench::new("");
    assert!(bench.run("--series secular-1", 0).out.contains("# S, J2\n(-1/2 + 3/4*s^2)\n"));
    assert!(bench.run("--series floria-2 --degree 3 --latex", 0).out.contains(
        "% V/Theta, J3\n\\begin{align*}\n& V_{J_{3}}/\\Theta = \\\\*\n& \\bigl(\\tfrac{5}{16} s^{3}"
    ));
    for (arguments, words) in
        [("--series vinti", "has no series"), ("a.toml --degree 3", "cannot be used with")]
    {
        assert!(bench.run(arguments, 2).err.contains(words), "{arguments}");
    }
    for flag in ["--latex", "--degree 3"] {
        let error = bench.run(flag, 2).err;
        let missing = error.split("Usage").next().unwrap();
        assert!(missing.contains("--series") && !missing.contains("CASE"), "{error}");
    }
}
