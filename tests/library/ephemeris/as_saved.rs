//! External ephemerides, and case files, as programs and people save them.

use oblate::case::Case;
use oblate::comparison;
use oblate::orbit::{PolarNodal, State};
use oblate::reference::{Method, Trajectory};
use oblate::solver::{Floria, Theory, Transform};
use serde_json::Value;

use crate::support::{assert_near, load_beside, near, number};

const HEADER: &str = "t_s,x_km,y_km,z_km,vx_km_s,vy_km_s,vz_km_s";
const ROWS: &str = "0.5,1250.25,-2000.5,3000.125,1.5,-2.25,0.75\n60.5,1300.75,-2100.5,3100.5,1.25,-2.5,0.5\n";

fn load(case: &[u8], ephemeris: &[u8]) -> Result<Case, String> {
    load_beside(case, &[("mes données/é 1.csv", ephemeris)])
}

fn case(rest: &str) -> String {
    near(&format!(
        "[compare]\ntheories = ['floria-1']\n[[external]]\nname = 'mine'\nfile = 'mes données\\é 1.csv' # 108°\n{rest}"
    ))
}

fn states(ephemeris: &[u8]) -> Vec<State> {
    let case = load(case("").as_bytes(), ephemeris).unwrap_or_else(|error| panic!("{error}"));
    comparison::run(&case).unwrap().states("mine").unwrap().to_vec()
}

fn expected() -> Vec<State> {
    vec![
        State::new([1250.25, -2000.5, 3000.125], [1.5, -2.25, 0.75]),
        State::new([1300.75, -2100.5, 3100.5], [1.25, -2.5, 0.5]),
    ]
}

/// The text in each encoding and with each line end that editors write.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        marked.chars().flat_map(|c| (c as u32).to_le_bytes()).collect(),
        text.chars().map(|c| c as u8).collect(),
    ]
}

#[test]
fn every_encoding_gives_the_same_result() {
    let ephemeris = format!("# 108°\n{HEADER}\n{ROWS}");
    for bytes in encodings(&ephemeris) {
        assert_eq!(states(&bytes), expected());
    }
    let clean = load(case("").as_bytes(), ephemeris.as_bytes()).unwrap().to_toml();
    for bytes in encodings(&case("")) {
        assert_eq!(load(&bytes, ephemeris.as_bytes()).unwrap().to_toml(), clean);
    }
}

#[test]
fn every_layout_gives_the_same_states() {
    let table = format!("{HEADER}\n{ROWS}");
    let each_line = |text: &str, change: fn(&str) -> String| {
        text.lines().map(|line| change(line) + "\n").collect::<String>()
    };
    let german = table.replace(',', ";").replace('.', ",");
    for text in [
        ROWS.to_owned(),
        format!("     2\n{ROWS}"),
        format!("{HEADER}\n2\n{ROWS}"),
        ROWS.replace(',', "   "),
        ROWS.replace(',', " ").replace('.', ","),
        table.replace(',', "\t"),
        table.replace(',', "\t").replace('.', ","),
        table.replace(',', " , ").to_uppercase(),
        table.replace(',', "|").replace('-', "−"),
        format!("sep=;\n{german};;;;;;\n"),
        german.replace("1250,25", "1.250,25").replace("1300,75", "1\u{a0}300,75"),
        table.replace("1250.25", "\"1,250.25\""),
        format!("My propagator, run 3\n2026 12 20\n\n{table}\n\n# end\n"),
        format!("Output of x, y and z for one flyby\n-----\n{}", ROWS.replace(',', " ")),
        format!("% MATLAB\n! Fortran\n{HEADER}\n// C\n{ROWS}{HEADER}\n{ROWS}"),
        format!("# t_s z_km y_km x_km vx_km_s vy_km_s vz_km_s\n{}", "0.5 3000.125 -2000.5 1250.25 1.5 -2.25 0.75\n60.5 3100.5 -2100.5 1300.75 1.25 -2.5 0.5"),
        format!("Time (s)  X (km)  Y (km)  Z (km)  VX (km/s)  VY (km/s)  VZ (km/s)\n{}", ROWS.replace(',', "  ")),
        format!("t,x,y,z,vx,vy,vz\ns,km,km,km,km/s,km/s,km/s\n{ROWS}"),
        " 5.0D-01 1.25025D+03 -2.0005d3 3.000125E+03 1.5 -2.25 7.5-001\n 60.5 1300.75 -2100.5 3100.5 1.25 -2.5 .5 ! last".to_owned(),
        "t [s],x [m],y [m],z [m],vx [m/s],vy [m/s],vz [m/s],note\n0.5,1250250,-2000500,3000125,1500,-2250,750\n60.5,1300750,-2100500,3100500,1250,-2500,500".to_owned(),
        each_line(&table, |line| line.split(',').rev().collect::<Vec<_>>().join(",")),
        each_line(&table, |line| format!("\"{}\"", line.replace(',', "\",\""))),
        each_line(&table, |line| format!(",{line},")),
        format!("0,1,2,3,4,5,6\n{ROWS}"),
        format!(",0,1,2,3,4,5,6\n{}", each_line(ROWS, |line| format!("9,{line}"))),
        format!("Var1,Var2,Var3,Var4,Var5,Var6,Var7\n{ROWS}"),
        format!("t,x,y,z,u,v,w\n{ROWS}"),
        format!("\"t\",\"x\",\"y\",\"z\",\"vx\",\"vy\",\"vz\"\n{}", each_line(ROWS, |line| format!("\"1\",{line}"))).replace(',', " "),
        format!("# columns: t x y z vx vy vz (s, km, km/s)\n{ROWS}"),
        format!("# time [s], position x y z [km], velocity vx vy vz [km/s]\n{ROWS}"),
        each_line(ROWS, |line| format!("\"{}\",", line.replace(',', " "))),
        each_line(ROWS, |line| format!("{};", line.replace(',', " "))),
        format!("```\ntime,pos_x,pos_y,pos_z,dx/dt,dy/dt,dz/dt\n{ROWS}```"),
        format!("model,{HEADER},x_error\n{}", each_line(ROWS, |line| format!("run 1,{line},0.1"))),
    ] {
        assert_eq!(states(text.as_bytes()), expected(), "{text}");
    }
}

#[test]
fn a_damaged_or_ambiguous_file_is_refused_with_its_line() {
    let table = format!("{HEADER}\n{ROWS}");
    for (text, line, words) in [
        (table.replace("1300.75", "NaN"), 3, "not finite"),
        (table.replace("1250.25", "********"), 2, "overflowed"),
        (table.replace("1300.75", ""), 3, "missing"),
        (table.replace(",0.5\n", ",\n"), 3, "vz_km_s (column 7) is ``: the value is missing"),
        (table.replace("60.5", "#N/A"), 3, "not a number"),
        (table.replace(",0.5\n", "\n"), 3, "has 6 columns"),
        (table.replace("60.5", "0.5"), 3, "another state on line 2"),
        (table.replace("60.5", "2e12"), 3, "limit"),
        (table.replace('.', ","), 2, "decimal commas need semicolons"),
        (table.replace(',', ";").replace("1300.75", "1300,75"), 3, "decimal comma"),
        (table.replace("z_km,vx", "w_km,vx"), 1, "no column z_km"),
        (table.replace("y_km,z", "x_km,z"), 1, "both hold x_km"),
        (table.replace("x_km,y", "x_ft,y"), 1, "unit"),
        ("date_utc,x,y,z\n01/02/2000 12:00,7000,0,0\n".to_owned(), 1, "write dates as 1998-01-22T19:23:00"),
        (table.replace(",vz_km_s", ""), 1, "no column vz_km_s"),
        (format!("a,b,c,d,e,f,g\n{ROWS}"), 1, "names are not known"),
        (format!("{table}END\n"), 4, "has 1 column,"),
        (ROWS.replacen("0.5", "O.5", 1), 1, "not a number"),
        (format!("0 NaN NaN NaN NaN NaN NaN\n{}", ROWS.replace(',', " ")), 1, "row"),
        (ROWS.replace(',', " ").replace(" -2100", "-2100"), 2, "run together"),
        (format!("3\n{ROWS}"), 1, "may be cut short"),
        ("1 ".repeat(60_000), 1, "longer than"),
        ("0.0 ****** ****** ******\n60.5 1300.75 -2100.5 3100.5\n".to_owned(), 1, "damaged row"),
        ("0,1,2,3,5\n".to_owned(), 1, "4 or 7 columns"),
        // The first line is the header that pandas gives by default.
        ("0,1,2,3,4\n0,1,2,3,5\n".to_owned(), 2, "4 or 7 columns"),
        ("0\t1,250\t2,000\t3,000\n".to_owned(), 1, "ambiguous"),
    ] {
        let message = load(case("").as_bytes(), text.as_bytes()).map(|_| ()).expect_err(&text);
        assert!(
            message.contains(&format!("é 1.csv:{line}: ")) && message.contains(words),
            "{text}\n{message}"
        );
    }
    for (bytes, words) in [
        (&b""[..], "no row"),
        (HEADER.as_bytes(), "no row"),
        (b"PK\x03\x04", "workbook"),
        (b"\xff\xfe1\0,", "cut short"),
    ] {
        assert!(load(case("").as_bytes(), bytes).unwrap_err().contains(words));
    }
}

/// The summary for an ephemeris of `floria-1` every `step` seconds, with `change` applied to each row.
fn scored(step: usize, rest: &str, change: impl Fn(f64, State) -> Vec<f64>) -> Result<Value, String> {
    let own = Case::parse(&near("")).unwrap();
    let theory = Floria::<1>::new(own.body(), own.initial_state()).unwrap();
    let row = |t: f64| {
        change(t, theory.state_at(t).unwrap()).iter().map(|value| format!("{value:e} ")).collect::<String>()
            + "\n"
    };
    let text: String = (0..=86_400).step_by(step).map(f64::from).map(row).collect();
    Ok(serde_json::to_value(
        comparison::run(&load(case(rest).as_bytes(), text.as_bytes())?).unwrap().summary(),
    )
    .unwrap())
}

fn row(t: f64, state: State) -> Vec<f64> {
    [&[t], state.position_km.as_slice(), state.velocity_km_s.as_slice()].concat()
}

#[test]
fn an_ephemeris_scores_as_the_theory_that_wrote_it() {
    let summary = scored(60, "[expect]\nmine = { max_position_error_m = 30 }", row).unwrap();
    let (mine, own) = (&summary["theories"]["mine"], &summary["theories"]["floria-1"]);
    assert_eq!(mine["max_position_error_m"], own["max_position_error_m"]);
    for key in ["closest_approach_time_s", "closest_approach_radius_m", "asymptote_direction_rad"] {
        assert_near(number(&mine["flyby"][key]["value"]) / number(&own["flyby"][key]["value"]), 1.0, 1e-3);
    }
    // The reference flies on from the last row, without the 2 mm that the theory would still add to B.
    for key in ["b_t_m", "b_r_m"] {
        assert_near(number(&mine["flyby"][key]["value"]), number(&own["flyby"][key]["value"]), 3e-3);
    }
    // The reference keeps the last row's energy, which is v∞²/2.
    let case = Case::parse(&near("")).unwrap();
    let last = Floria::<1>::end_state(case.body(), case.initial_state(), 86_400.0).unwrap();
    let speed = |state: &State| 1e3 * (2.0 * state.main_problem_energy_km2_s2(case.body())).sqrt();
    let excess = speed(&last) - speed(case.initial_state());
    assert_near(number(&mine["flyby"]["v_infinity_m_s"]["value"]) / excess, 1.0, 1e-3);
    // Its first row is the start, where it has not yet flown.
    assert!(mine["outgoing_asymptote"]["carried_from_s"] == 86_400.0 && mine["incoming_asymptote"].is_null());
    assert_eq!(
        (&summary["expect"][0]["passed"], summary["warnings"].to_string()),
        (&false.into(), "[]".into())
    );
    assert_eq!(
        mine["own_times"],
        serde_json::json!({ "earliest_s": 0.0, "latest_s": 86400.0, "final_s": 86400.0, "samples": 1441 })
    );
    // Too few samples near periapsis to place it.
    assert!(scored(3600, "", row).unwrap()["theories"]["mine"]["flyby"]["closest_approach_time_s"].is_null());
}

#[test]
fn positions_alone_have_no_velocity_error() {
    let positions = |t, state| row(t, state)[..4].to_vec();
    let mine = &scored(3600, "", positions).unwrap()["theories"]["mine"];
    assert!(mine["max_velocity_error_m_s"].is_null() && mine["resolved"] == true);
    assert!(
        scored(3600, "[expect]\nmine = { max_velocity_error_m_s = 1 }", positions)
            .unwrap_err()
            .contains("no velocities")
    );
}

#[test]
fn an_ephemeris_of_something_else_is_warned_of_with_the_cause() {
    let warning =
        |change: &dyn Fn(f64, State) -> Vec<f64>| scored(3600, "", change).unwrap()["warnings"].to_string();
    let ecliptic = nalgebra::Rotation3::from_euler_angles(-0.409, 0.0, 0.0);
    let nutation = nalgebra::Rotation3::from_euler_angles(4e-5, -3e-5, 0.0);
    for (warning, words) in [
        (warning(&|t, s| row(t, State::new(nutation * s.position_km, s.velocity_km_s))), "another frame"),
        (warning(&|t, s| row(t - 18.0, s)), "+18 s from there"),
        (
            warning(&|t, s| row(t, if t == 7200.0 { State::new(s.position_km, [1.0; 3]) } else { s })),
            "the velocity at t = 7200 s",
        ),
        (
            warning(&|t, s| row(t, State::new(1e3 * s.position_km, 1e3 * s.velocity_km_s))),
            "in metres, not km",
        ),
        (warning(&|t, s| row(t, State::new(s.position_km, 1e3 * s.velocity_km_s))), "metres per second"),
        (
            warning(&|t, s| row(t, State::new(ecliptic * s.position_km, ecliptic * s.velocity_km_s))),
            "another frame",
        ),
        (
            warning(&|t, s| row(t + 600.0, s)),
            "-600 s from there, so its times seem to count from another epoch",
        ),
        (warning(&|t, s| row(t - 43_200.0, s)), "another epoch"),
        (warning(&|t, s| row(t / 3600.0, s)), "hours"),
        (
            warning(&|t, s| row(t, s).iter().map(|x| format!("{x:.4e}").parse().unwrap()).collect()),
            "position errors jump",
        ),
        (
            warning(&|t, s| row(t, s).iter().map(|x| format!("{x:.1}").parse().unwrap()).take(4).collect()),
            "position errors jump",
        ),
        (warning(&|t, s| row(t + 0.05 * (t * t).sin(), s)), "the rounding of its times"),
        (
            warning(&|t, s| row(t, s).iter().map(|x| f64::from(*x as f32)).collect()),
            "single precision: compute them in double precision\"",
        ),
        (
            warning(&|t, s| {
                row(t, State::new(s.position_km, s.velocity_km_s.map(|v| (v * 1e4).round() / 1e4)))
            }),
            "velocity errors jump",
        ),
        (
            warning(&|t, s| row(t, if t == 7200.0 { State::new([1.0; 3], [1.0; 3]) } else { s })),
            "a row (t = 7200 s)",
        ),
    ] {
        assert!(warning.contains(words), "{warning}");
    }
}

#[test]
fn a_theory_whose_own_start_is_off_is_not_taken_for_a_slip() {
    // The intermediary's state, as a theory without its direct map would print it: kilometres off at t = 0.
    let body = *Case::parse(&near("")).unwrap().body();
    let unmapped = |t, state: State| {
        let osculating = PolarNodal::from_cartesian(&state).unwrap();
        row(t, Transform::of_order(1).unwrap().to_intermediary(&body, &osculating).unwrap().to_cartesian())
    };
    let summary = scored(3600, "", unmapped).unwrap();
    assert!(number(&summary["theories"]["mine"]["max_position_error_m"]) > 1e3);
    assert_eq!(summary["warnings"].to_string(), "[]");

    // Far from Jupiter, order 1 misses its own start by kilometres, almost all of them in direction.
    let jupiter = "[body]\nname = 'jupiter'\n[orbit]\nperiapsis_km = 76000\neccentricity = 1.47\ninclination_deg = 133\n\
                   argument_of_periapsis_deg = 90\ntime_from_periapsis_s = -950000\n[span]\ntimes_s = [0]\n";
    let own = Case::parse(jupiter).unwrap();
    let start = Floria::<1>::end_state(own.body(), own.initial_state(), 0.0).unwrap().position_km;
    assert!((start - own.initial_state().position_km).norm() > 1e-6 * start.norm());
    let text = format!("{jupiter}[[external]]\nname = 'mine'\nfile = 'mes données/é 1.csv'");
    let case = load(text.as_bytes(), format!("0 {} {} {}", start.x, start.y, start.z).as_bytes()).unwrap();
    let warnings = comparison::run(&case).unwrap().summary().warnings.join(" ");
    assert!(!warnings.contains("mine"), "{warnings}");
}

#[test]
fn every_long_stretch_that_an_ephemeris_leaves_out_is_warned_of() {
    let warnings = |step: usize, keep: fn(f64) -> bool| {
        scored(step, "", |t, s| if keep(t) { row(t, s) } else { Vec::new() }).unwrap()["warnings"].to_string()
    };
    for (warning, words) in [
        (warnings(3600, |t| t <= 7200.0), "only from 0 s to 7200 s"),
        (warnings(3600, |t| t <= 75_600.0), "no row from 75600 s to 86400 s"),
        (warnings(36_000, |t| t <= 36_000.0), "it ends before periapsis"),
        (warnings(3600, |t| t >= 50_400.0), "it starts after periapsis"),
        (warnings(86_400, |t| t > 0.0), "no row from 0 s to 86400 s"),
        (warnings(86_400, |_| true), "a gap over periapsis"),
        // Ten minutes are long at periapsis, even between two of the case's samples.
        (warnings(60, |t| !(42_901.0..43_500.0).contains(&t)), "from 42900 s to 43500 s, so"),
        (warnings(60, |t| !(43_261.0..43_800.0).contains(&t)), "from 43260 s to 43800 s, so"),
        (warnings(600, |t| !(1.0..2e4).contains(&t) && t < 7e4), "from 0 s to 20400 s, nor from 69600 s"),
        // Holes side by side.
        (
            warnings(60, |t| t == 43_200.0 || (t - 43_200.0).abs() >= 1080.0),
            "from 42120 s to 43200 s, nor from 43200 s to 44280 s",
        ),
        (
            warnings(600, |t| t <= 46_200.0 || [53_400.0, 63_600.0, 73_800.0].contains(&t)),
            "from 46200 s to 53400 s, nor from 53400 s to 63600 s, nor from 63600 s to 73800 s, nor from 73800 s",
        ),
    ] {
        assert!(warning.contains(words), "{warning}");
    }
    // Far out they are short. A half-open range lacks only the last step.
    assert_eq!(warnings(60, |t| !(601.0..1200.0).contains(&t)), "[]");
    assert_eq!(warnings(3600, |t| t < 86_400.0), "[]");
}

#[test]
fn a_missing_last_step_is_warned_of_if_it_holds_periapsis() {
    let own = Case::parse(&near("")).unwrap();
    let line = |step: i32| {
        let t = f64::from(480 + 600 * step);
        let state = Floria::<1>::end_state(own.body(), own.initial_state(), t).unwrap();
        row(t, state).iter().map(|value| format!("{value} ")).collect::<String>() + "\n"
    };
    let rows: String = (0..72).map(line).collect();
    let case = load(case("").replace("86400", "43800").as_bytes(), rows.as_bytes()).unwrap();
    let warnings = comparison::run(&case).unwrap().summary().warnings.join(" ");
    assert!(
        warnings.contains("no row from 43080 s to 43800 s") && warnings.contains("ends before periapsis")
    );
}

#[test]
fn rows_of_dashes_are_warned_of_and_a_ruled_line_is_not() {
    let warnings = |text: String| {
        let case = load(case("").as_bytes(), text.as_bytes()).unwrap();
        comparison::run(&case).unwrap().summary().warnings.join(" ")
    };
    for dashes in ["-,-,-,-,-,-,-", "--  --  --  --", "\"-\";\"-\";\"-\";\"-\""] {
        let warning =
            warnings(format!("{dashes}\n{}", ROWS.replace("\n60", &format!("\n{dashes}\n{dashes}\n60"))));
        assert!(warning.contains("3 rows of dashes, from line 1 to line 4"), "{warning}");
    }
    let ends = warnings(format!("{HEADER}\n-,-,-,-,-,-,-\n{ROWS}----,----,----,----,----,----,----\n"));
    assert!(ends.contains("2 rows of dashes, from line 2 to line 5"), "{ends}");
    for rule in ["---|---|---|---|---|---|---", "|-|-|-|-|", "--- --- --- ---", "---,----,----,----"] {
        for (header, last) in
            [(HEADER, "|---|---|---|---|"), (&*format!("# {HEADER}"), "------- ---- ---- ----")]
        {
            assert!(!warnings(format!("{header}\n{rule}\n{ROWS}{last}\n")).contains("dashes"), "{rule}");
        }
    }
}

#[test]
fn an_integrators_jumping_error_is_not_taken_for_rounding() {
    let text = near("[[external]]\nname = 'mine'\nfile = 'mes données/é 1.csv'")
        .replace("-43200", "-3600")
        .replace("86400\nsamples = 25", "7200\nsamples = 13");
    let full = include_str!("../../data/rk45.txt");
    let rounded = |digits: usize| {
        let row = |line: &str| {
            line.split(' ')
                .map(|x| format!("{:.*e} ", digits - 1, x.parse::<f64>().unwrap()))
                .collect::<String>()
        };
        full.lines().map(|line| row(line) + "\n").collect::<String>()
    };
    let run = |file: &str| {
        comparison::run(&load(text.as_bytes(), file.as_bytes()).unwrap()).unwrap().summary().clone()
    };
    assert_near(run(full).theory("mine").unwrap().score.unwrap().max_position_error_m, 21.1, 0.05);
    assert!(run(full).warnings.is_empty() && run(&rounded(12)).warnings.is_empty());
    assert!(run(&rounded(5)).warnings[0].contains("to 5 digits: use double precision and write 17 digits"));
    assert!(run(&rounded(9)).warnings.is_empty());
}

#[test]
fn rounding_is_named_by_the_digits_of_most_rows() {
    let warnings = |write: fn(f64, f64) -> f64| {
        let own = Case::parse(&near("")).unwrap();
        let exact = |t| Floria::<4>::end_state(own.body(), own.initial_state(), t).unwrap();
        let line = |t, _| [t].into_iter().chain(row(t, exact(t))[1..].iter().map(|&x| write(t, x))).collect();
        scored(600, "", line).unwrap()["warnings"].to_string()
    };
    // The first row is the case's own state, pasted in full.
    let pasted = warnings(|t, x| if t == 0.0 { x } else { format!("{x:.7e}").parse().unwrap() });
    assert!(pasted.contains("to 8 digits: use double"), "{pasted}");
    let single = warnings(|_, x| format!("{:.8e}", x as f32).parse().unwrap());
    assert!(single.contains("to single precision"), "{single}");
}

#[test]
fn an_exact_ephemeris_has_the_true_asymptotes_wherever_it_ends() {
    let own = Case::parse(&near("")).unwrap();
    let arc = Trajectory::main_problem(own.body(), own.initial_state(), &[5e4], Method::Taylor).unwrap();
    let flyby = |times: [f64; 2]| {
        let line =
            |t| row(t, arc.state_at(t).unwrap()).iter().map(|x| format!("{x} ")).collect::<String>() + "\n";
        let case = load(case("").as_bytes(), times.map(line).concat().as_bytes()).unwrap();
        serde_json::to_value(comparison::run(&case).unwrap().summary()).unwrap()["theories"]["mine"]["flyby"]
            .clone()
    };
    for times in [[100.0, 5e4], [43_500.0, 43_000.0]] {
        for (key, error) in
            flyby(times).as_object().unwrap().iter().filter(|(key, _)| !key.starts_with("closest"))
        {
            assert_eq!(error["resolved"], false, "{key}");
        }
    }
    // The reference would fly the encounter for it.
    assert!(flyby([100.0, 4e4])["b_t_m"].is_null());
}

#[test]
fn a_file_cut_within_its_last_value_is_warned_of() {
    let is_warned_of = |text: &str| {
        let case = load(case("").as_bytes(), text.as_bytes()).ok()?;
        let warnings = comparison::run(&case).unwrap().summary().warnings.join(" ");
        Some(warnings.contains("mine: its file seems to be cut off: on line 6, z_km"))
    };
    type Format = fn(f64) -> String;
    let formats: [(Format, usize); 3] =
        [(|z| format!("{z:.6}"), 1), (|z| format!("{:.9}D+05", z / 1e5), 1), (|z| z.to_string(), 5)];
    for (format, least_cut) in formats {
        let z = |row: i32| format(1e5 * (2.0 + f64::from(row)).sqrt() + 0.1_f64.sqrt());
        let whole = (0..6).map(|row| format!("{row} 1e5 1e5 {}", z(row))).collect::<Vec<_>>().join("\n");
        assert_eq!(is_warned_of(&whole), Some(false), "{whole}");
        for cut in least_cut..z(5).len() {
            // What is no number any more is refused.
            assert_ne!(is_warned_of(&whole[..whole.len() - cut]), Some(false), "{whole} less {cut}");
        }
        let short = &whole[..whole.len() - 6];
        assert_eq!([is_warned_of(short), is_warned_of(&format!("{short}\n"))], [Some(true), Some(false)]);
    }
}

#[test]
fn columns_that_may_be_a_velocity_are_not_dropped_in_silence() {
    let case = load(case("").as_bytes(), format!("t,x,y,z,v1,v2,v3\n{ROWS}").as_bytes()).unwrap();
    assert!(comparison::run(&case).unwrap().summary().warnings[0].contains("mine: no velocity is read"));
}

#[test]
fn the_final_error_is_where_the_span_ends_in_any_order_of_rows() {
    for end in [86_400.0, -86_400.0] {
        let text = case("").replace("86400", &end.to_string());
        let own = Case::parse(&near("")).unwrap();
        let line = |share: &f64| {
            let state = Floria::<1>::end_state(own.body(), own.initial_state(), share * end).unwrap();
            row(share * end, state).iter().map(|value| format!("{value} ")).collect::<String>() + "\n"
        };
        for shares in [[0.0, 0.5, 1.0], [1.0, 0.5, 0.0], [0.0, 1.0, 0.5]] {
            let case = load(text.as_bytes(), shares.iter().map(line).collect::<String>().as_bytes()).unwrap();
            let study = comparison::run(&case).unwrap();
            let last = |name| study.summary().theory(name).unwrap().score.unwrap().final_position_error_m;
            assert_near(last("mine"), last("floria-1"), 1e-5);
        }
    }
}

#[test]
fn the_floor_of_an_interpolated_closest_approach_covers_the_interpolation() {
    for step in [20, 37, 60, 83, 110, 131] {
        let theories = &scored(step, "", row).unwrap()["theories"];
        for key in ["closest_approach_time_s", "closest_approach_radius_m"] {
            let [mine, own] = ["mine", "floria-1"].map(|name| &theories[name]["flyby"][key]);
            assert_near(number(&mine["value"]), number(&own["value"]), number(&mine["floor"]));
            assert_eq!(mine["resolved"], true);
        }
    }
}
