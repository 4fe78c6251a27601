//! An exact flyby across a leap second, written in the layouts of other programs.

use nalgebra::{Matrix3, Rotation3};
use oblate::case::Case;
use oblate::comparison;
use oblate::orbit::{State, Vector3};
use oblate::reference::{Method, Trajectory};
use serde_json::Value;

use crate::support::load_beside;

pub const EPOCH: &str = "2016-12-31T23:00:00 UTC";
pub const AU: f64 = 149_597_870.7;

/// From ICRF into the named axes. The frame bias is that of ERFA's `bp00`.
pub fn from_icrf(axes: &str, pole: Vector3<f64>) -> Matrix3<f64> {
    let about = |axis, angle: f64| Rotation3::from_axis_angle(&axis, -angle).into_inner();
    match axes {
        "icrf" => Matrix3::identity(),
        "ecliptic" => about(Vector3::x_axis(), (84_381.448_f64 / 3600.0).to_radians()),
        "eme2000" => Matrix3::from_row_slice(&[
            0.9999999999999942,
            -7.078279744199198e-08,
            8.056217146976134e-08,
            7.078279477857338e-08,
            0.9999999999999969,
            3.3060414542221364e-08,
            -8.056217380986972e-08,
            -3.306040883980552e-08,
            0.9999999999999962,
        ]),
        _ => {
            let (ra, colatitude) = (pole.y.atan2(pole.x), pole.xy().norm().atan2(pole.z));
            about(Vector3::x_axis(), colatitude) * about(Vector3::z_axis(), ra + std::f64::consts::FRAC_PI_2)
        }
    }
}

pub fn turned(matrix: Matrix3<f64>, state: &State) -> State {
    State::new(matrix * state.position_km, matrix * state.velocity_km_s)
}

/// Two hours about periapsis in the body's axes, followed by `rest`.
pub fn flyby(body: &str, rest: &str) -> String {
    format!(
        "[body]\nname = '{body}'\n[frame]\nepoch = '{EPOCH}'\n[orbit]\naltitude_km = 533\neccentricity = 1.8135\ninclination_deg = 108\n\
         node_deg = 88\nargument_of_periapsis_deg = 145\ntime_from_periapsis_s = -3600\n[span]\nend_s = 7200\nsamples = 7\n\
         [compare]\ntheories = ['kepler']\n{rest}"
    )
}

pub const EXTERNAL: &str = "[[external]]\nname = 'mine'\nfile = 'data'\n";

/// Loads a case beside a file called `data`.
pub fn load(case: &str, data: &str) -> Result<Case, String> {
    load_beside(case, &[("data", data)])
}

#[track_caller]
pub fn run(case: &str, data: &str) -> Value {
    let case = load(case, data).unwrap_or_else(|error| panic!("{error}\n{data}"));
    serde_json::to_value(comparison::run(&case).unwrap().summary()).unwrap()
}

#[derive(Clone)]
pub struct Row {
    pub date: &'static str,
    pub elapsed_s: &'static str,
    pub t_s: f64,
    pub delta_t: &'static str,
    pub state: [f64; 6],
}

#[derive(Clone)]
pub struct Track {
    pub body: &'static str,
    pub axes: &'static str,
    pub scale: &'static str,
    pub rows: Vec<Row>,
}

/// The year, the month, the day and the time of a row.
fn calendar(row: &Row) -> (&str, &str, &str, &str) {
    let (year, month) = if row.date.starts_with("2016") { ("2016", "Dec") } else { ("2017", "Jan") };
    (year, month, &row.date[8..10], &row.date[11..])
}

fn joined(values: &[f64], between: &str) -> String {
    values.iter().map(|value| format!("{value:.15E}")).collect::<Vec<_>>().join(between)
}

impl Track {
    pub fn new(body: &'static str, axes: &'static str, scale: &'static str) -> Self {
        let case = Case::parse(&flyby(body, "")).unwrap();
        let arc =
            Trajectory::main_problem(case.body(), case.initial_state(), &[7300.0], Method::Taylor).unwrap();
        let pole = case.frame().pole().unwrap();
        let matrix = from_icrf(axes, pole) * from_icrf("body", pole).transpose();
        let row = |fields: Vec<&'static str>| {
            let t_s = fields[3].parse().unwrap();
            let State { position_km: r, velocity_km_s: v } = turned(matrix, &arc.state_at(t_s).unwrap());
            Row {
                date: fields[1],
                elapsed_s: fields[2],
                t_s,
                delta_t: fields[4],
                state: [r.x, r.y, r.z, v.x, v.y, v.z],
            }
        };
        let lines = include_str!("../../data/dates.csv").lines().filter(|line| line.starts_with(scale));
        Self { body, axes, scale, rows: lines.map(|line| row(line.split(',').collect())).collect() }
    }

    fn metadata(&self) -> Vec<(&str, String)> {
        let frame = if self.axes == "ecliptic" { "ECLIPJ2000".into() } else { self.axes.to_uppercase() };
        vec![
            ("OBJECT_NAME", "PROBE".into()),
            ("CENTER_NAME", self.body.to_uppercase()),
            ("REF_FRAME", frame),
            ("TIME_SYSTEM", self.scale.into()),
            ("START_TIME", self.rows[0].date.into()),
            ("STOP_TIME", self.rows.last().unwrap().date.into()),
        ]
    }

    fn keyed(row: &Row) -> Vec<(&'static str, String)> {
        let components =
            ["X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"].into_iter().zip(row.state.map(|x| joined(&[x], "")));
        [("EPOCH", row.date.into())].into_iter().chain(components).collect()
    }

    /// An OEM without its header.
    pub fn segment(&self) -> String {
        let metadata: String =
            self.metadata().iter().map(|(key, value)| format!("{key} = {value}\n")).collect();
        let rows: String =
            self.rows.iter().map(|row| format!("{} {}\n", row.date, joined(&row.state, " "))).collect();
        format!("META_START\n{metadata}META_STOP\nCOMMENT X = 0\n{rows}")
    }

    pub fn oem(&self) -> String {
        format!("CCSDS_OEM_VERS = 2.0\nORIGINATOR = TEST\n{}", self.segment())
    }

    /// Of the row at the leap second.
    pub fn opm(&self) -> String {
        let unit = |key: &str| if key.ends_with("DOT") { " [km/s]" } else { "" };
        let entries = self.metadata().into_iter().take(4).chain(Self::keyed(&self.rows[5]));
        format!(
            "CCSDS_OPM_VERS = 3.0\n{}",
            entries.map(|(key, value)| format!("{key} = {value}{}\n", unit(key))).collect::<String>()
        )
    }

    /// `kind` is oem or opm.
    pub fn xml(&self, kind: &str) -> String {
        let elements = |entries: &[(&str, String)]| {
            entries.iter().map(|(key, value)| format!("<{key}>{value}</{key}>\n")).collect::<String>()
        };
        let (rows, keys) = if kind == "oem" { (&self.rows[..], 6) } else { (&self.rows[5..6], 4) };
        let states: String = rows
            .iter()
            .map(|row| format!("<stateVector>\n{}</stateVector>\n", elements(&Self::keyed(row))))
            .collect();
        format!(
            "<?xml version=\"1.0\"?>\n<{kind} id=\"CCSDS_{}_VERS\" version=\"3.0\">\n<header><COMMENT>R &amp; D</COMMENT></header>\n<body><segment>\n\
             <metadata>\n{}</metadata>\n<data>\n{}</data>\n</segment></body></{kind}>\n",
            kind.to_uppercase(),
            elements(&self.metadata()[..keys]),
            states.replace("<Z>", "<Z units=\"km\">")
        )
    }

    /// In metres, which is the default.
    pub fn stk(&self) -> String {
        let (year, month, day, time) = calendar(&self.rows[0]);
        let row = |row: &Row| format!("{} {}\n", row.elapsed_s, joined(&row.state.map(|x| 1e3 * x), " "));
        format!(
            "stk.v.12.0\n# WrittenBy a test\nBEGIN Ephemeris\nNumberOfEphemerisPoints {}\nScenarioEpoch\t{day} {month} {year} {time}\n\
             InterpolationMethod Lagrange\nCentralBody {}\nCoordinateSystem {}\nEphemerisTimePosVel\n{}END Ephemeris\n",
            self.rows.len(),
            self.body,
            if self.axes == "icrf" { "ICRF" } else { "J2000" },
            self.rows.iter().map(row).collect::<String>()
        )
    }

    /// `layout` has any of the words csv, bare (no labels), old, delta, json, and KM-D or AU-D.
    pub fn horizons(&self, layout: &str) -> String {
        let has = |word| layout.contains(word);
        let units = [("AU-D", AU, AU / 86_400.0), ("KM-D", 1.0, 1.0 / 86_400.0)];
        let (units, length, speed) = units.into_iter().find(|unit| has(unit.0)).unwrap_or(("KM-S", 1.0, 1.0));
        let frame = match (self.axes, has("old")) {
            ("icrf", false) => "ICRF",
            ("icrf", true) => {
                "ICRF/J2000.0\nCoordinate systm: Earth Mean Equator and Equinox of Reference Epoch"
            }
            (_, false) => "Ecliptic of J2000.0",
            (_, true) => "ICRF/J2000.0\nCoordinate systm: Ecliptic and Mean Equinox of Reference Epoch",
        };
        let scale = if self.scale == "TDB" && has("old") { "CT" } else { self.scale };
        let (short, has_delta) = (scale.replace("UTC", "UT "), has("delta") && scale == "UTC");
        let names = match has("csv") {
            true => format!(
                "JD{short}, Calendar Date ({short}), {}X, Y, Z, VX, VY, VZ, LT,",
                if has_delta { "delta-T, " } else { "" }
            ),
            false => format!("JD{short}\n X Y Z\n VX VY VZ\n LT"),
        };
        let row = |row: &Row| {
            let (year, month, day, time) = calendar(row);
            let seconds = time.split(':').fold(0.0, |sum, field| 60.0 * sum + field.parse::<f64>().unwrap());
            let days = 2_457_753.5 + f64::from(year == "2017") + seconds / 86_400.0;
            let date = format!("A.D. {year}-{month}-{day} {time}0");
            let values: Vec<_> =
                (0..6).map(|i| row.state[i] / if i < 3 { length } else { speed }).chain([0.1]).collect();
            if has("csv") {
                let delta = if has_delta { format!("{}, ", row.delta_t) } else { String::new() };
                return format!("{days:.9}, {date}, {delta}{},\n", joined(&values, ", "));
            }
            let delta = if has_delta { format!("[del_T=     {} s]", row.delta_t) } else { String::new() };
            let labels = ["\n X =", " Y =", " Z =", "\n VX=", " VY=", " VZ=", "\n LT="];
            let labels = labels.map(|label| if has("bare") { &label[..1] } else { label });
            let values: String =
                labels.iter().zip(values).map(|(label, value)| format!("{label}{value:.15E}")).collect();
            format!("{days:.9} = {date} {scale} {delta}{values}\n")
        };
        let text = format!(
            "****\nTarget body name: Probe (-1) {{source: test}}\nCenter body name: {} (99)   {{source: test}}\nCenter-site name: BODY CENTER\n\
             Output units    : {units}\nOutput type     : GEOMETRIC cartesian states\nReference frame : {frame}\n****\n{names}\n****\n$$SOE\n{}$$EOE\n****\nTIME\n",
            self.body,
            self.rows.iter().map(row).collect::<String>()
        );
        if has("json") { serde_json::json!({ "signature": {}, "result": text }).to_string() } else { text }
    }

    /// GMAT's report, with dates alone.
    pub fn report(&self) -> String {
        let row = |row: &Row| {
            let (year, month, day, time) = calendar(row);
            format!("{day} {month} {year} {time}   {}\n", joined(&row.state, "   "))
        };
        format!(
            "Sat.{}Gregorian Sat.X Sat.Y Sat.Z Sat.VX Sat.VY Sat.VZ\n{}",
            self.scale,
            self.rows.iter().map(row).collect::<String>()
        )
    }

    /// Every file in a format that names its own axes, and that can have these axes and this scale.
    pub fn files(&self) -> Vec<String> {
        let mut files = vec![self.oem(), self.xml("oem"), self.opm(), self.xml("opm")];
        if self.scale == "UTC" && self.axes != "ecliptic" {
            files.push(self.stk());
        }
        if ["TDB", "TT", "UTC"].contains(&self.scale) && self.axes != "eme2000" {
            let layouts = ["csv", "labels delta", "bare KM-D", "old AU-D", "old csv delta", "json csv"];
            files.extend(layouts.map(|layout| self.horizons(layout)));
        }
        files
    }
}
