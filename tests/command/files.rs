//! What the report's files hold.

use oblate::case::Case;
use oblate::orbit::{State, Vector3};

use crate::{Bench, CASE};

fn numbers(fields: &[String]) -> Vec<f64> {
    fields.iter().map(|field| field.parse().unwrap()).collect()
}

fn state(row: &[String]) -> State {
    let values = numbers(&row[2..]);
    State::new(Vector3::from_row_slice(&values[..3]), Vector3::from_row_slice(&values[3..]))
}

#[test]
fn states_read_back_exactly_and_errors_follow_from_them() {
    let bench = Bench::new("");
    bench.run("a.toml --no-figures", 0);
    let (states, errors) = (bench.rows("states.csv"), bench.rows("errors.csv"));
    assert_eq!(states[0].join(","), "model,t_s,x_km,y_km,z_km,vx_km_s,vy_km_s,vz_km_s");
    assert_eq!(
        errors[0].join(","),
        "theory,reference,t_s,position_m,velocity_m_s,radial_m,transverse_m,normal_m"
    );
    assert_eq!((states.len(), errors.len()), (1 + 8 * 25, 1 + 7 * 25));

    let case = Case::parse(CASE).unwrap();
    let study = oblate::comparison::run(&case).unwrap();
    for rows in states[1..].chunks(25) {
        assert_eq!(rows.iter().map(|row| state(row)).collect::<Vec<_>>(), study.states(&rows[0][0]).unwrap());
    }
    let find =
        |model: &str, t: &str| state(states.iter().find(|row| row[0] == model && row[1] == t).unwrap());
    for row in &errors[1..] {
        let (own, reference) = (find(&row[0], &row[2]), find(&row[1], &row[2]));
        let (offset, radial) =
            (1e3 * (own.position_km - reference.position_km), reference.position_km.normalize());
        let forward = (reference.velocity_km_s - radial * radial.dot(&reference.velocity_km_s)).normalize();
        let speed = 1e3 * (own.velocity_km_s - reference.velocity_km_s).norm();
        let expected = [
            offset.norm(),
            speed,
            offset.dot(&radial),
            offset.dot(&forward),
            offset.dot(&radial.cross(&forward)),
        ];
        assert!(
            numbers(&row[3..])
                .iter()
                .zip(expected)
                .all(|(value, expected)| (value - expected).abs() <= 1e-12 * offset.norm()),
            "{row:?}"
        );
    }
    assert_eq!(bench.summary()["theories"], serde_json::to_value(study.summary()).unwrap()["theories"]);
}

#[test]
fn a_taylor_cell_has_the_same_bytes_alone_and_beside_failed_cells() {
    let sweep = |periapses: &str, j3: &str, threads: usize| {
        let bench = Bench::new(&format!(
            "[reference]\nmethod = 'taylor'\n[compare]\ntheories = ['floria-2']\n[sweep]\nperiapsis_km = [{periapses}]\nj3 = [{j3}]"
        ));
        bench.run(&format!("a.toml --no-figures --threads {threads}"), 0);
        bench.rows("sweep.csv").split_off(1)
    };
    // Cells that hit the body, on the way or at the surface, and fields of two degrees share the lanes.
    let (periapses, j3) = ("7000, 3000, 9000, 6000, 4e4, 1000, 8000", "0, -2.5e-6, 1e-6");
    let all = sweep(periapses, j3, 1);
    assert_eq!(all, sweep(periapses, j3, 3));
    let count = |status: &str| all.iter().filter(|row| row[2] == "floria-2" && row[5] == status).count();
    assert_eq!((count("ok"), count("hits-body")), (12, 9));
    for rows in all.chunks(2) {
        // Alone, a cell without J3 has no row for `main-problem`.
        let count = if rows[0][1] == "0.0" { 1 } else { 2 };
        assert_eq!(sweep(&rows[0][0], &rows[0][1], 1), rows[..count]);
    }
}

#[test]
fn a_sweep_gives_the_same_bytes_on_any_number_of_threads() {
    let bench = Bench::new(
        "[compare]\ntheories = ['floria-1', 'floria-4']\n[sweep]\nperiapsis_km = [9000, 6000]\neccentricity = { from = 0.9, to = 3, steps = 22 }",
    );
    bench.run("a.toml --threads 1", 0);
    let mut by_full_path = bench.command("--threads 3 --out again");
    by_full_path.arg(bench.path("a.toml"));
    assert_eq!(crate::Outcome::of(by_full_path).code, Some(0));
    assert!(bench.tree("reports") == bench.tree("again"));

    let rows = bench.rows("sweep.csv");
    assert_eq!(
        rows[0].join(","),
        "periapsis_km,eccentricity,theory,max_position_error_m,error_floor_m,status"
    );
    assert_eq!(rows[1].join(","), "9000.0,0.9,floria-1,,,bound");
    assert_eq!([&rows[43][5], &rows[44][5], &rows[88][5]], ["ok", "below-floor", "hits-body"]);
    let map = bench.read("map-floria-4.svg");
    assert!(
        ["bound orbit", "hits the body", "not resolved"]
            .iter()
            .all(|words| map.contains(&format!("\n{words}\n")))
    );
    assert!(bench.read("lowest-order.svg").contains("floria-4 is within 1 m"));
}

#[test]
fn a_timing_has_every_task_and_changes_only_its_own_files() {
    let bench = Bench::new("[compare]\ntheories = ['floria-2']\n[timing]\nrepeats = 1");
    bench.run("a.toml", 0);
    let rows = bench.rows("timing.csv");
    assert_eq!(rows[0].join(","), "method,setting,task,position_error_m,seconds");
    for task in ["end-state", "ephemeris", "batch"] {
        let of = |method: &str| {
            rows.iter()
                .filter(|row| row[0] == method && row[2] == task)
                .map(|row| numbers(&row[3..]))
                .collect::<Vec<_>>()
        };
        let (theory, dop853) = (of("floria-2"), of("dop853"));
        assert!((0.047..0.06).contains(&theory[0][0]) && theory[0][1] > 0.0);
        assert!(dop853.len() >= 25 && dop853[0][0] > 1e3 && dop853.last().unwrap()[0] < 1e-4);
    }
    assert!(
        bench.read("timing.html").contains("timing-work-precision.pdf")
            && bench.read("timing.json").contains("processor")
    );
    let is_debug = std::path::Path::new(env!("CARGO_BIN_EXE_oblate")).parent().unwrap().ends_with("debug");
    assert_eq!(bench.read("timing.html").contains("time a release build"), is_debug);
    assert!(
        ["a scalar loop", "a restart at each sample"]
            .iter()
            .all(|words| bench.read("timing.html").contains(words))
    );

    bench.run("a.toml --out again", 0);
    let steady = |folder| {
        bench
            .tree(folder)
            .into_iter()
            .filter(|(name, _)| !name.to_str().unwrap().starts_with("timing"))
            .collect::<Vec<_>>()
    };
    assert!(steady("reports/a") == steady("again/a"));
}

#[test]
fn the_users_text_stays_text() {
    let bench = Bench::new("");
    let name = r"=1+1;@<b>../x_{y}&\input";
    let file = bench.path("mine.csv");
    bench.write("mine.csv", "0 50058.2 290870.5 122727.0\n");
    let title = r#"title = "</title><script>\u001b[2J\u0001 100% $x$ 中""#;
    bench.write(
        "a.toml",
        format!(
            "{title}\n{CASE}[compare]\ntheories = []\n[[external]]\nname = '{name}'\nfile = '{}'",
            file.display()
        ),
    );
    assert!(!bench.run("a.toml", 0).out.contains('\u{1b}'));
    for file in ["report.html", "position-error.svg"] {
        let text = bench.read(file);
        assert!(
            !["<script", "<b>.", "\u{1b}", "\u{1}"].iter().any(|raw| text.contains(raw))
                && text.contains("&lt;script&gt;")
                && text.contains("&lt;b&gt;")
        );
    }
    let tex = bench.read("table.tex");
    assert!(
        tex.contains(r"100\% $\$$x$\$$ {[}U+4E2D{]}") && tex.contains(r"x\_\{y\}\&\textbackslash{}input")
    );
    assert!(tex.contains("is scored at its own times: 1 sample, from 0~s to the final 0~s"));
    assert_eq!(bench.rows("errors.csv")[1][0], r"'=1+1;'@<b>../x_{y}&\input");
    assert!(
        bench.summary()["theories"][name]["resolved"] == true
            && bench.summary()["case"]["external"][0]["file"] == "mine.csv"
    );
    assert!(bench.tree("reports").keys().all(|path| path.parent().unwrap().as_os_str() == "a"));
}

#[test]
fn a_table_says_what_its_rows_are_over() {
    let bench = Bench::new("");
    let case = CASE.replace("periapsis_km = 6911\n", "").replace("end_s", "start_s = -90000\nend_s");
    bench.write("a.toml", case + "[sweep]\nperiapsis_km = [3000, 7000, 8000]");
    let out = bench.run("a.toml --no-figures", 0).out;
    for remark in ["which leaves 2 of 3.", "7000, from the sweep.", "at the last sample, t = 86400 s."] {
        assert!(out.contains(remark) && bench.read("table.tex").replace('~', " ").contains(remark), "{out}");
    }
}

#[test]
fn only_an_error_within_its_own_rounding_level_is_marked() {
    let bench = Bench::new("");
    bench.write("x.csv", "0 7000 0 0 0 13 0");
    let orbit = "[body]\nname = 'earth'\n[orbit]\nposition_km = [7000, 0, 0]\nvelocity_km_s = [0, 12, 0]";
    let external = "[compare]\ntheories = []\n[[external]]\nname = 'x'\nfile = 'x.csv'";
    bench.write("a.toml", format!("{orbit}\n[span]\ntimes_s = [0]\n{external}"));
    let out = bench.run("a.toml --no-figures", 0).out;
    assert!(out.contains("1.00 km/s") && !out.contains('†'), "{out}");

    // The far sample's rounding is 170 µm. The final one's is 1.4 µm, and floria-3 is above that.
    let span = "times_s = [1e7, 86400]\n[reference]\nmethod = 'taylor'";
    bench.write("a.toml", CASE.replace("end_s = 86400\nsamples = 25", span));
    let out = bench.run("a.toml --no-figures", 0).out;
    let row = |name: &str| out.lines().find(|line| line.starts_with(name)).unwrap();
    assert!(row("floria-3").contains(" 34 µm") && !row("floria-3").contains("† 34 µm"), "{out}");
    assert!(row("floria-4").contains('†'), "{out}");
}

#[test]
fn the_tables_say_how_an_externals_asymptote_is_found() {
    let bench = Bench::new("[[external]]\nname = 'x'\nfile = 'x.csv'");
    bench.write("x.csv", "86400 -9e4 -2e4 -3e5 -2.2 -0.1 -6.7");
    bench.run("a.toml --no-figures", 0);
    let tex = bench.read("table.tex");
    assert!(tex.contains("its state at 86400~s (outgoing) is carried to infinity by the reference"));
    // The values of tests/data/asymptotes.csv.
    assert!(
        tex.contains(
            "outgoing & $6.849789$ & $46.91961$ & $183.03865$ & ${-}71.93722$ & ${-}12809.25$ & ${-}1069.01$"
        ),
        "{tex}"
    );
}

#[test]
fn the_files_name_the_field_that_errors_are_against() {
    let bench = Bench::new("");
    let rest = "[compare]\ntheories = ['floria-2']\n[sweep]\neccentricity = [1.5, 2]\nnode_deg = [0, 1]";
    for (degree, reference, words) in
        [(2, "main-problem", "(J2 only)"), (4, "zonal-problem", "zonal field to degree 4")]
    {
        bench.write("a.toml", CASE.replace("[orbit]", &format!("degree = {degree}\n[orbit]")) + rest);
        assert!(bench.run("a.toml", 0).out.contains(words));
        assert_eq!(
            (&bench.rows("states.csv")[1][0][..], &bench.rows("errors.csv")[1][1][..]),
            (reference, reference)
        );
        let (page, tex) = (bench.read("report.html"), bench.read("table.tex"));
        assert_eq!(
            page.matches("against the integrated").count() - page.matches("the integrated Deprit").count(),
            1
        );
        assert!(page.split("<figure").next().unwrap().contains(words));
        let captions: Vec<_> = tex.lines().filter(|line| line.contains("\\caption")).collect();
        assert!(captions.len() >= 7, "{captions:?}");
        captions
            .iter()
            .for_each(|caption| assert!(caption.contains(&words.replace("J2", "$J_{2}$")), "{caption}"));
    }
    assert!(bench.rows("errors.csv").iter().any(|row| row[..2] == ["main-problem", "zonal-problem"]));
    assert!(bench.read("table.tex").contains("$J_{3}$ & $21.4$"));
    assert!(bench.read("table.tex").contains("goes on to degree 120,"));
    for (figure, has_main_problem) in
        [("position-error", true), ("map-main-problem", true), ("lowest-order", false)]
    {
        assert_eq!(
            bench.read(&format!("{figure}.svg")).contains("main-problem"),
            has_main_problem,
            "{figure}"
        );
    }
    assert!(bench.read("degree-error.svg").contains("the whole field has 4"));
}
