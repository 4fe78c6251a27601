//! That program's files.

use qd::Quad;

use super::clock::Date;
use super::exact::{Exact, q};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Table,
    /// In metres and minutes.
    Ecsv,
    /// A table with dates alone.
    Dates,
    Oem,
    Xml,
    Stk,
    Horizons,
}

pub struct Row {
    pub cell: Option<usize>,
    pub date: Date,
    /// For a table of elapsed time.
    pub elapsed_s: i64,
    pub state: Exact,
}

impl Format {
    /// The plain tables come first.
    pub const ALL: [Self; 7] =
        [Self::Table, Self::Ecsv, Self::Dates, Self::Oem, Self::Xml, Self::Stk, Self::Horizons];

    pub fn is_dated(self) -> bool {
        !matches!(self, Self::Table | Self::Ecsv)
    }

    pub fn is_table(self) -> bool {
        Self::ALL[..3].contains(&self)
    }

    pub fn axes(self) -> &'static [&'static str] {
        match self {
            Self::Stk => &["icrf", "eme2000"],
            Self::Horizons => &["icrf", "ecliptic"],
            _ => &["icrf", "eme2000", "ecliptic", "body"][..3 + usize::from(self.is_table())],
        }
    }

    pub fn scales(self) -> &'static [&'static str] {
        match self {
            Self::Stk => &["UTC"],
            Self::Horizons => &["TDB", "TT"],
            _ => &super::clock::SCALES,
        }
    }

    pub fn write(self, body: &str, axes: &str, digits: usize, rows: &[Row]) -> String {
        let factor = q(if matches!(self, Self::Ecsv | Self::Stk) { 1e3 } else { 1.0 });
        let numbers = |row: &Row| {
            let written = |x: &Quad| format!("{:.*e}", digits - 1, (*x * factor).0);
            row.state.0.iter().chain(&row.state.1).map(written).collect::<Vec<_>>()
        };
        let lines = |start: &dyn Fn(&Row) -> String, between: &str| {
            let cell = |row: &Row| row.cell.map_or(String::new(), |cell| format!("{between}{cell}"));
            rows.iter()
                .map(|row| format!("{}{between}{}{}\n", start(row), numbers(row).join(between), cell(row)))
                .collect::<String>()
        };
        let (first, last, scale) = (rows[0].date, rows[rows.len() - 1].date, rows[0].date.scale);
        let names = ["x", "y", "z", "vx", "vy", "vz", "cell"];
        let names = &names[..6 + usize::from(rows[0].cell.is_some())];
        let frame = axes.to_uppercase().replace("ECLIPTIC", "ECLIPJ2000");
        let metadata = [
            ("OBJECT_NAME", "PROBE"),
            ("CENTER_NAME", body),
            ("REF_FRAME", &frame),
            ("TIME_SYSTEM", scale),
            ("START_TIME", &first.iso()),
            ("STOP_TIME", &last.iso()),
        ];
        let element = |(key, value): (&str, &str)| format!("<{key}>{value}</{key}>");
        match self {
            Self::Table => format!("t,{}\n{}", names.join(","), lines(&|row| row.elapsed_s.to_string(), ",")),
            Self::Dates => format!(
                "datetime,{}\n{}",
                names.join(","),
                lines(&|row| format!("{} {scale}", row.date.iso()), ",")
            ),
            Self::Ecsv => {
                let units =
                    names.iter().zip(["m", "m", "m", "m / s", "m / s", "m / s"]).chain([(&"t", "min")]);
                let units: String = units
                    .map(|(name, unit)| format!("# - {{name: {name}, unit: {unit}, datatype: float64}}\n"))
                    .collect();
                let rows = lines(&|row| (row.elapsed_s / 60).to_string(), " ");
                format!(
                    "# %ECSV 1.0\n# ---\n# datatype:\n{units}# schema: astropy-2.0\nt {}\n{rows}",
                    names.join(" ")
                )
            }
            Self::Oem => format!(
                "CCSDS_OEM_VERS = 2.0\nMETA_START\n{}META_STOP\n{}",
                metadata.map(|(key, value)| format!("{key} = {value}\n")).concat(),
                lines(&|row| row.date.iso(), " ")
            ),
            Self::Xml => {
                let vector = |row: &Row| {
                    let values = [vec![row.date.iso()], numbers(row)].concat();
                    let keys = ["EPOCH", "X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"].into_iter();
                    element((
                        "stateVector",
                        &keys.zip(&values).map(|(key, value)| element((key, value))).collect::<String>(),
                    ))
                };
                format!(
                    "<oem id=\"CCSDS_OEM_VERS\" version=\"3.0\"><body><segment><metadata>{}</metadata><data>{}</data></segment></body></oem>",
                    metadata.map(element).concat(),
                    rows.iter().map(vector).collect::<String>()
                )
            }
            Self::Stk => format!(
                "stk.v.12.0\nBEGIN Ephemeris\nScenarioEpoch {}\nCentralBody {body}\nCoordinateSystem {}\nEphemerisTimePosVel\n{}END Ephemeris\n",
                first.named("D M Y T"),
                frame.replace("EME", "J"),
                lines(&|row| ((row.date.ms - first.ms) / 1000).to_string(), " ")
            ),
            Self::Horizons => {
                let time = |row: &Row| {
                    format!(
                        "{:.9}, A.D. {}0",
                        2_451_544.5 + row.date.reading_ms() as f64 / 864e5,
                        row.date.named("Y-M-D T")
                    )
                };
                format!(
                    "Center body name: {body} (99)\nCenter-site name: BODY CENTER\nOutput units    : KM-S\nOutput type     : GEOMETRIC cartesian states\n\
                     Reference frame : {}\n****\nJD{scale}, Calendar Date ({scale}), X, Y, Z, VX, VY, VZ,\n****\n$$SOE\n{}$$EOE\n",
                    frame.replace("ECLIPJ2000", "Ecliptic of J2000.0"),
                    lines(&time, ", ")
                )
            }
        }
    }
}
