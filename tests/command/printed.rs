//! What an author prints: rows, captions, rankings in words, and the names of the maps.

use crate::Bench;

const GTO: &str = "[body]\nname = 'earth'\n[orbit]\nbound = true\nsemi_major_axis_km = 24460\neccentricity = 0.73\n\
                   inclination_deg = 30\nargument_of_periapsis_deg = 280\n";

fn report(case: &str, flags: &str) -> Bench {
    let bench = Bench::new("");
    bench.write("a.toml", case);
    bench.run(&format!("a.toml {flags}"), 0);
    bench
}

#[test]
fn a_row_is_rounded_alike_and_a_column_has_one_notation() {
    let bench = report(
        &format!("{GTO}[span]\nend_days = 30\n[compare]\ntheories = ['floria-1', 'secular-2']"),
        "--no-figures",
    );
    let table = bench.read("table-errors.tex");
    let row = r"secular-2 & $1.9{\times}10^{-2}$ & $1.7{\times}10^{-2}$ & $1.2{\times}10^{-2}$";
    assert!(table.contains(row) && table.contains(r"floria-1 & $5.65{\times}10^{4}$"), "{table}");
    assert!(bench.read("table-drift.tex").contains("as a mean over each revolution"));
}

#[test]
fn a_caption_says_where_the_orbit_and_the_samples_start() {
    let caption = |orbit: &str, rest: &str, table: &str| {
        let bench = report(
            &format!("{orbit}[span]\nend_s = 7200\n{rest}\n[compare]\ntheories = ['kepler']"),
            "--no-figures",
        );
        bench.read(table).replace(['$', '~'], " ").split_whitespace().collect::<Vec<_>>().join(" ")
    };
    let at_apoapsis = format!("{GTO}mean_anomaly_deg = 180\n");
    let circle = GTO.replace("0.73", "0") + "true_anomaly_deg = 100\n";
    let aimed = "[body]\nname = 'earth'\n[orbit.b_plane]\nv_infinity_km_s = 7\nra_deg = 0\ndec_deg = 20\nb_t_km = 2e4\nb_r_km = 0\n";
    let sweep = "[sweep]\nj2 = [1e-3, 2e-3]";
    for (orbit, rest, table, words) in [
        (GTO, "", "errors", r"argument of periapsis 280 ^\circ , true anomaly 0 ^\circ"),
        (&at_apoapsis, "", "errors", "true anomaly 180 "),
        (&circle, "", "errors", "argument of latitude 20 "),
        (GTO, "start_s = 3600", "errors", "over 60 min from t = 3600 s"),
        (
            &at_apoapsis,
            sweep,
            "sweep",
            r"argument of periapsis \omega = 280 ^\circ , initial mean anomaly M = 180 ",
        ),
        (aimed, sweep, "sweep", "declination of the incoming asymptote = 20 "),
    ] {
        let caption = caption(orbit, rest, &format!("table-{table}.tex"));
        assert!(caption.contains(words), "{words}: {caption}");
    }
}

#[test]
fn the_page_names_a_best_theory_only_from_cells_in_which_it_has_its_rivals() {
    let case = |inclinations: &str| {
        let orbit = GTO.replace("24460", "7778").replace("0.73", "0.1");
        format!(
            "{orbit}[span]\nrevolutions = 10\n[compare]\ntheories = ['floria-2', 'secular-2']\n[sweep]\ninclination_deg = {inclinations}"
        )
    };
    let page = report(&case("[40, 63.3, 63.5]"), "--no-figures").read("report.html");
    assert!(
        page.contains(
            "the best theory of order 2 is secular-2 (in 1 of the 1 cell where its rivals apply too)"
        )
    );
    assert!(!report(&case("[63.3, 63.5]"), "--no-figures").read("report.html").contains("the best theory"));
}

#[test]
fn a_map_is_called_after_its_theory_and_keeps_its_number_too() {
    let bench = Bench::new(
        "[compare]\ntheories = ['kepler']\n[sweep]\nnode_deg = [1, 2]\neccentricity = [2, 3]\n[[external]]\nname = 'my theory'\nfile = 'x.csv'\n\
         [figures]\nonly = ['map-theory-2']",
    );
    bench.write("x.csv", "cell,t_s,x_km,y_km,z_km\n0,0,7000,0,0\n");
    bench.run("a.toml", 0);
    assert_eq!(bench.read("map-my-theory.svg"), bench.read("map-theory-2.svg"));
}

#[test]
fn a_series_is_headed_with_the_zonals_that_it_has() {
    let bench = Bench::new("");
    for (arguments, heading) in [
        ("secular-1 --degree 12", "for J2 to J6. It has no terms in any higher zonal."),
        ("floria-1 --degree 4", "for J2 alone. It has no"),
        ("floria-2 --degree 4", "for J2 to J4.\n"),
    ] {
        assert!(bench.run(&format!("--series {arguments}"), 0).out.contains(heading), "{arguments}");
    }
}
