//! A report that compares intermediaries, and the files of a round trip through another program.

use oblate::orbit::{Body, State};
use oblate::solver::{Floria, Theory};

use crate::figures::labels;
use crate::{Bench, CASE};

const MANY: &str = "[compare]\ntheories = ['kepler', 'kepler-1', 'kepler-2', 'floria', 'floria-1', 'floria-2', \
                    'cid', 'cid-1', 'cid-2', 'vinti']\n";

#[test]
fn many_theories_get_a_panel_for_each_order_and_a_row_for_each_family() {
    let bench = Bench::new(&format!("{MANY}[sweep]\nj2 = [1e-3, 2e-3]\n[timing]\nrepeats = 1"));
    let out = bench.run("a.toml", 0).out;
    let rows: Vec<_> =
        out.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for row in [
        "Family Order 0 Order 1 Order 2",
        "cid 13.5 km 64.3 m 60.9 mm",
        "vinti 15.5 m",
        "kepler 1.00 2.00 3.00",
    ] {
        assert!(rows.iter().any(|own| own == row), "{row}\n{out}");
    }
    assert!(bench.read("table.tex").contains("vinti &  & $15.5$ &  \\\\"));
    for figure in ["position-error", "velocity-error", "error-components", "sweep-error", "observed-order"] {
        let labels = labels(&bench, figure);
        let count = |start: &str| labels.iter().filter(|label| label.starts_with(start)).count();
        assert_eq!([count("Order "), count("cid")], [3, 1], "{figure}");
    }

    assert!(labels(&bench, "position-error").contains(&"integrated rivals’ floor".into()));

    let said = "Integrated numerically, with that integration’s error in their floors: cid and vinti.";
    assert!([out, bench.read("table.tex"), bench.read("report.html")].iter().all(|text| text.contains(said)));
    let timed: Vec<_> = bench.rows("timing.csv").into_iter().map(|row| row[0].clone()).collect();
    assert!(
        timed.contains(&"kepler-2".into())
            && !timed.iter().any(|name| name.starts_with("cid") || name == "vinti")
    );
}

#[test]
fn the_page_lists_the_sources_that_it_used_and_no_others() {
    let bench = Bench::new("");
    let page = |body: &str, theories: &str| {
        bench.write(
            "a.toml",
            CASE.replace("name = 'earth'", body) + &format!("[compare]\ntheories = {theories}"),
        );
        bench.run("a.toml --no-figures", 0);
        bench.read("report.html")
    };
    let preset = page("name = 'earth'\ndegree = 4\nj3 = -2.5e-6", "['sterne', 'sterne-1', 'kepler']");
    for text in
        ["<b>sterne, sterne-1</b>: the intermediary of Sterne (1957)", "EGM2008", "The case sets its own j3."]
    {
        assert!(preset.contains(text), "{text}");
    }
    let own = page("mu_km3_s2 = 398600\nradius_km = 6378\nj2 = 1e-3", "['vinti', 'floria']");
    assert!(
        own.contains("Biria and Russell")
            && own.contains("Floría (1994)")
            && own.contains("given by the case")
    );
    assert!(!own.contains("Sterne") && !own.contains("EGM2008") && !preset.contains("Floría (1994)"));
}

#[test]
fn a_theory_flown_from_the_exported_cells_gets_the_results_of_the_same_one_built_in() {
    let case = CASE.replace("[orbit]", "degree = 4\n[orbit]")
        + "[compare]\ntheories = ['floria-2', 'cid-2']\n[export]\ncells = true\n\
           [sweep]\nj2 = [1e-3, 2e-3]\nperiapsis_km = [6000, 7000, 9000]\n";
    let bench = Bench::new("");
    bench.write("a.toml", &case);
    bench.run("a.toml --no-figures", 0);
    let cells = bench.rows("cells.csv");
    assert_eq!(
        cells[0].join(","),
        "cell,j2,periapsis_km,mu_km3_s2,radius_km,j3,j4,x_km,y_km,z_km,vx_km_s,vy_km_s,vz_km_s"
    );
    assert_eq!(cells[1..].iter().map(|row| &row[0]).collect::<Vec<_>>(), ["1", "2", "4", "5"]);

    let mut table = "cell,t_s,x_km,y_km,z_km\n".to_owned();
    for row in &cells[1..4] {
        let [cell, j2, _, mu, radius, j3, j4, x, y, z, vx, vy, vz] =
            std::array::from_fn(|i| row[i].parse::<f64>().unwrap());
        let body =
            Body::new(mu, radius, j2).and_then(|body| body.with_zonal(3, j3)?.with_zonal(4, j4)).unwrap();
        let theory = Floria::<2>::new(&body, &State::new([x, y, z], [vx, vy, vz])).unwrap();
        for t in (0..25).map(|hour| 3600.0 * f64::from(hour)) {
            let r = theory.state_at(t).unwrap().position_km;
            table += &format!("{cell},{t},{},{},{}\n", r.x, r.y, r.z);
        }
    }
    bench.write("mine.csv", table);
    let external = |name: &str| format!("[[external]]\nname = '{name}'\nfile = 'mine.csv'\norder = 2\n");
    bench.write(
        "a.toml",
        [
            case,
            external("my_own"),
            external("../<b>"),
            "[expect]\nmy_own = { max_position_error_m = 1 }".into(),
        ]
        .concat(),
    );
    bench.run("a.toml", 1);

    let swept = bench.rows("sweep.csv");
    let of = |name: &str| {
        swept.iter().filter(|row| row[2] == name).map(|row| row[3..].join(" ")).collect::<Vec<_>>()
    };
    assert_eq!(of("my_own")[..5], of("floria-2")[..5]);
    assert!(of("my_own")[5].ends_with(" no-rows") && of("floria-2")[5].ends_with(" ok"));
    for figure in ["map-my_own", "map-theory-5", "best-intermediary"] {
        assert!(labels(&bench, figure).contains(&"no rows".into()), "{figure}");
    }
    assert!(!bench.read("report.html").contains("../<b>"));
    assert!(bench.read("table.tex").contains("(not ranked) & 3 \\\\"));
    let recorded = &bench.summary()["case"];
    assert!(recorded["export"]["cells"] == true && recorded["external"][0]["order"] == 2);
}

#[test]
fn no_column_of_the_cells_stands_twice_and_each_has_the_value_in_use() {
    let bench = Bench::new("");
    bench.write(
        "a.toml",
        "[body]\nmu_km3_s2 = 4e5\nradius_km = 6e3\nj2 = 1e-3\nj3 = 1e-6\ndegree = 3\n[orbit]\nposition_km = [7e3, 0, 0]\n\
         velocity_km_s = [0, 9, 9]\n[span]\nend_s = 100\n[export]\ncells = true\n[sweep]\nvy_km_s = [10]\nj4 = [1e-6]",
    );
    bench.run("a.toml --no-figures", 0);
    assert_eq!(
        bench.read("cells.csv"),
        "cell,vy_km_s,j4,mu_km3_s2,radius_km,j2,j3,x_km,y_km,z_km,vx_km_s,vz_km_s\n\
         0,10.0,0.0,400000.0,6000.0,0.001,1e-6,7000.0,0.0,0.0,0.0,9.0\n"
    );
}
