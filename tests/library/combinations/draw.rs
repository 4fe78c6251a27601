//! A random combination of a case's features, and of another program's.

use oblate::case::Case;
use oblate::orbit::Body;
use qd::Quad;

use super::clock::{Date, ERAS_MS, SCALES};
use super::exact::{Exact, Matrix, Vector, about, cos_sin, direction, from_icrf, q, radians, unit};
use super::file::{Format, Row};
use crate::support::Dice;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Cartesian,
    Anomaly,
    Time,
    Radius,
    BPlane,
    PolarNodal,
    /// The external's own file.
    File,
}

#[derive(Debug)]
pub struct Combination {
    name: &'static str,
    /// `[body]`, `[frame]`, `[span]`, `[reference]` and any `[sweep]`.
    tables: String,
    orbit: String,
    pub form: Form,
    pub is_swept: bool,
    /// The state at t = 0 that the case means, and the pole, in the case's axes.
    pub start: Exact,
    pub pole: Vector,
    pub format: Format,
    file_axes: &'static str,
    to_file: Matrix,
    /// The keys of `[[external]]` that the file needs.
    keys: String,
    epoch: Date,
    /// What the case counts.
    pub second: &'static str,
    /// Each row's date, and its time in a table of elapsed time.
    times: Vec<(Date, i64)>,
    pub initialize_at_s: f64,
}

/// The text of `[orbit]` in this `form`, and its state. The time from periapsis is `t`.
fn orbit(
    dice: &mut Dice,
    form: Form,
    body: &Body,
    (periapsis, e, t): (f64, f64, f64),
    to_body: Matrix,
) -> (String, Exact) {
    let mu = q(body.mu_km3_s2());
    let [tilt, node, apse] =
        [(1.0, 179.0), (0.0, 360.0), (0.0, 360.0)].map(|(least, most)| dice.between(least, most));
    let placed =
        |tilt: Quad| (about(2, radians(apse)) * about(0, tilt) * about(2, radians(node))).transpose();
    let elements = format!(
        "[orbit]\nperiapsis_km = {periapsis}\neccentricity = {e}\ninclination_deg = {tilt}\nnode_deg = {node}\nargument_of_periapsis_deg = {apse}"
    );
    let planar = Exact::at_time(mu, q(periapsis), q(e), t);
    let (state, near) = (planar.turned(placed(radians(tilt))), planar.rounded());
    let (r, h) = (near.position_km, near.angular_momentum_km2_s().z);
    match form {
        Form::Radius if r.y < 0.0 => {
            let (radius, f) = (r.norm(), q(r.y.atan2(r.x)));
            // One step of Newton's method on e cos f = p/r − 1.
            let (cos, sin) = cos_sin(f);
            let f = f + (cos - (q(periapsis) * (q(1.0) + q(e)) / q(radius) - q(1.0)) / q(e)) / sin;
            let state = Exact::at_anomaly(mu, q(periapsis), q(e), f).turned(placed(radians(tilt)));
            (format!("{elements}\nstart_radius_km = {radius}"), state)
        }
        Form::Time | Form::Radius => (format!("{elements}\ntime_from_periapsis_s = {t}"), state),
        Form::Anomaly => {
            let f = r.y.atan2(r.x).to_degrees();
            let state = Exact::at_anomaly(mu, q(periapsis), q(e), radians(f)).turned(placed(radians(tilt)));
            (format!("{elements}\ntrue_anomaly_deg = {f}"), state)
        }
        Form::Cartesian => {
            let typed = state.rounded();
            let [r, v] = [typed.position_km, typed.velocity_km_s].map(<[f64; 3]>::from);
            (format!("[orbit]\nposition_km = {r:?}\nvelocity_km_s = {v:?}"), Exact::of(&typed))
        }
        Form::File => ("[orbit]\nfile = 'data'".into(), state),
        Form::PolarNodal => {
            let (r, rate, polar) =
                (r.norm(), near.velocity_km_s.dot(&r.normalize()), h * tilt.to_radians().cos());
            let cosine = q(polar) / q(h);
            // One step of Newton's method doubles the digits of the inclination.
            let (cos, sin) = cos_sin(radians(tilt));
            let tilt = radians(tilt) + (cos - cosine) / sin;
            let local = Exact(Vector::x() * q(r), Vector::new(q(rate), q(h) / q(r), q(0.0)));
            let keys = format!(
                "r_km = {r}\ntheta_deg = {apse}\nnu_deg = {node}\np_r_km_s = {rate}\np_theta_km2_s = {h}\np_nu_km2_s = {polar}"
            );
            (format!("[orbit.polar_nodal]\n{keys}"), local.turned(to_body.transpose() * placed(tilt)))
        }
        Form::BPlane => {
            let (speed, dec) = ((mu.0 * (e - 1.0) / periapsis).sqrt(), tilt - 90.0);
            let [b_t, b_r] =
                [apse.to_radians().cos(), apse.to_radians().sin()].map(|share| share * h / speed);
            let s = direction(node, dec);
            let along_t = unit(s.cross(&Vector::z()));
            let (a, b) = (mu / (q(speed) * q(speed)), along_t * q(b_t) + s.cross(&along_t) * q(b_r));
            let (e, out, normal) =
                ((q(1.0) + b.dot(&b) / (a * a)).sqrt(), unit(s * a + b), unit(b.cross(&s)));
            let state = Exact::at_time(mu, a * (e - q(1.0)), e, t).turned(Matrix::from_columns(&[
                out,
                normal.cross(&out),
                normal,
            ]));
            let keys = format!(
                "v_infinity_km_s = {speed}\nra_deg = {node}\ndec_deg = {dec}\nb_t_km = {b_t}\nb_r_km = {b_r}"
            );
            (format!("[orbit.b_plane]\n{keys}\ntime_from_periapsis_s = {t}"), state)
        }
    }
}

impl Combination {
    pub fn draw(dice: &mut Dice) -> Self {
        let (name, preset) = dice.pick(&Body::presets().collect::<Vec<_>>());
        let degree = dice.pick(&[2, 2, 3, 4, 8, 14]).min(Body::preset_in_full(name).unwrap().degree());
        let has_frame = dice.pick(&[true, true, true, true, true, false]);
        let is_swept = dice.pick(&[false, false, true]);
        let format = dice.pick(
            &Format::ALL[..if !has_frame {
                2
            } else if is_swept {
                3
            } else {
                7
            }],
        );
        let all_axes = &["body", "icrf", "eme2000", "ecliptic"][..if has_frame { 4 } else { 1 }];
        let forms = [
            Form::Cartesian,
            Form::Cartesian,
            Form::Anomaly,
            Form::Time,
            Form::Radius,
            Form::BPlane,
            Form::PolarNodal,
            Form::File,
        ];
        let (axes, form) = (dice.pick(all_axes), dice.pick(&forms[..8 - usize::from(is_swept)]));
        // The table of [orbit] has no key for its axes.
        let file_axes = Some(dice.pick(format.axes()))
            .filter(|_| has_frame && !(form == Form::File && format.is_table()));
        let file_axes = file_axes.unwrap_or(axes);
        let keys = if format.is_table() && file_axes != axes {
            format!("axes = '{file_axes}'\n")
        } else {
            String::new()
        };

        let epoch = Date { ms: dice.pick(&ERAS_MS), scale: dice.pick(&SCALES) };
        let stated = dice.pick(&[None, Some("tdb"), Some("tt")]);
        let angles =
            Some((dice.between(0.0, 360.0), dice.between(-90.0, 90.0))).filter(|_| dice.pick(&[false, true]));
        let frame = format!(
            "[frame]\naxes = '{axes}'\nepoch = '{} {}'\n{}{}",
            epoch.iso(),
            epoch.scale,
            stated.map_or(String::new(), |second| format!("seconds = '{second}'\n")),
            angles.map_or(String::new(), |(ra, dec)| format!("pole_ra_deg = {ra}\npole_dec_deg = {dec}\n"))
        );
        let mut tables =
            format!("[body]\nname = '{name}'\ndegree = {degree}\n{}", if has_frame { &frame } else { "" });
        // A preset's pole is data, which another test holds against SPICE and ERFA.
        let of_preset = || {
            let any_flyby =
                "[orbit]\naltitude_km = 1e3\neccentricity = 2\ninclination_deg = 0\n[span]\nend_s = 1";
            Case::parse(&format!("{tables}{any_flyby}"))
                .unwrap()
                .frame()
                .pole()
                .map_or(Vector::z(), |pole| unit(pole.map(q)))
        };
        let pole = angles.filter(|_| has_frame).map_or_else(of_preset, |(ra, dec)| direction(ra, dec));
        let from_case = |other: &str| from_icrf(other, pole) * from_icrf(axes, pole).transpose();

        let is_bound = dice.pick(&[false, false, true]) && form != Form::BPlane;
        let periapsis = dice.between(1.1, 3.0) * preset.radius_km();
        let e = if is_bound { dice.between(0.2, 0.9) } else { 1.0 + 10_f64.powf(dice.between(-0.7, 1.0)) };
        let time_scale = (periapsis.powi(3) / (preset.mu_km3_s2() * (1.0 + e))).sqrt();
        // A bound orbit makes up to seven revolutions.
        let far = if is_bound { -30.0 } else { -100.0 };
        let t = dice.pick(&[0.0, -1.0, -10.0, -10.0, far, 3.0]) * dice.between(0.5, 1.0) * time_scale;
        let (orbit, start) = orbit(dice, form, &preset, (periapsis, e, t), from_case("body"));
        let orbit = if is_bound {
            format!("[orbit]\nbound = true\n{}", orbit.trim_start_matches("[orbit]\n"))
        } else {
            orbit
        };

        // Rows from t = 0 or before it to as far beyond periapsis as the start is before it, and some near periapsis.
        let minutes = |seconds: f64| 60 * (seconds / 60.0).round() as i64;
        let (reach, (before, count)) =
            (2.0 * t.abs().max(time_scale), (dice.pick(&[0, 0, 2]), dice.pick(&[3, 8, 16])));
        let even = (-before..=count).map(|row| minutes(reach * f64::from(row) / f64::from(count)));
        let mut elapsed: Vec<_> =
            even.chain((-2..=2).map(|row| minutes(0.15 * time_scale * f64::from(row) - t))).collect();
        elapsed.sort();
        elapsed.dedup();
        let zero = epoch.about_the_same_in(dice.pick(format.scales()));
        // The epoch must be inside the file of [orbit], and a row in another scale may be 2 ms after it.
        if form == Form::File && elapsed[0] == 0 && zero.ms != epoch.ms {
            elapsed.insert(0, -60);
        }
        let times = elapsed.iter().map(|&t| (Date { ms: zero.ms + 1000 * t, ..zero }, t)).collect();

        let initialize_at_s = dice.pick(&[0.0, 0.0, -t, 0.3 * reach]);
        let sweeps = [
            format!("j2 = [{}, {}]", 0.5 * preset.j2(), preset.j2()),
            format!("mu_km3_s2 = [{}, {}]", 0.99 * preset.mu_km3_s2(), preset.mu_km3_s2()),
            if degree > 2 { format!("degree = [2, {degree}]") } else { "j3 = [-1e-5, 0]".into() },
            "zonal_scale = [0.5, 1.25]".into(),
        ];
        let sweep = &sweeps[dice.pick(&[0, 1, 2, 3])];
        tables += &format!("[reference]\nmethod = '{}'\n", dice.pick(&["taylor", "taylor", "dop853"]));
        tables +=
            &if is_swept { format!("[sweep]\n{sweep}\n[export]\ncells = true\n") } else { String::new() };
        let (pole, to_file, second) =
            (from_icrf(axes, pole) * pole, from_case(file_axes), stated.unwrap_or("tdb"));
        Self {
            name,
            tables,
            orbit,
            form,
            is_swept,
            start,
            pole,
            format,
            file_axes,
            to_file,
            keys,
            epoch,
            second,
            times,
            initialize_at_s,
        }
    }

    /// The rows' times for a program that counts this `second`.
    pub fn times(&self, second: &str) -> Vec<Quad> {
        let time = |&(date, elapsed_s): &(Date, i64)| match self.format.is_dated() {
            true => date.count(second) - self.epoch.count(second),
            false => q(elapsed_s as f64),
        };
        self.times.iter().map(time).collect()
    }

    /// The case with a sample at each row, and with this `theory`.
    pub fn case(&self, theory: &str) -> String {
        let times: Vec<_> = self.times(self.second).iter().map(|t| t.0).collect();
        let Self { tables, orbit, initialize_at_s, .. } = self;
        format!(
            "{tables}{orbit}\n[span]\ntimes_s = {times:?}\ninitialize_at_s = {initialize_at_s:?}\n[compare]\ntheories = ['{theory}']\n"
        )
    }

    pub fn external(&self) -> String {
        format!("[[external]]\nname = 'mine'\nfile = 'data'\n{}", self.keys)
    }

    /// The file of these `flights` in the case's axes: one, or one for each cell.
    pub fn file(&self, flights: &[Vec<Exact>], digits: usize) -> String {
        let mut rows = Vec::new();
        for (cell, states) in flights.iter().enumerate() {
            let row = |(state, &(date, elapsed_s)): (&Exact, _)| Row {
                cell: self.is_swept.then_some(cell),
                date,
                elapsed_s,
                state: state.turned(self.to_file),
            };
            rows.extend(states.iter().zip(&self.times).map(row));
        }
        self.format.write(self.name, self.file_axes, digits, &rows)
    }
}
