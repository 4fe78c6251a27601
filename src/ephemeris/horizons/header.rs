//! The lines before `$$SOE`: the centre, the axes, the units, the time scale and the columns.

use crate::ephemeris::dated::{self, Segment, lines};
use crate::ephemeris::units::Dimension;
use crate::frame::{Axes, TimeScale};
use crate::text::{Error, Source, excerpt};

const ASK_FOR_VECTORS: &str = "ask Horizons for a vector table: EPHEM_TYPE = VECTORS, with VEC_TABLE = 2";

pub(super) struct Header<'a> {
    /// With no rows yet.
    pub segment: Segment,
    pub scale: TimeScale,
    /// The sizes of the units of length and speed, in km and km/s.
    pub units: [f64; 2],
    pub is_csv: bool,
    /// The names of a row's values, after its Julian date.
    pub names: Vec<&'a str>,
    /// The places of X, Y and Z among them, and of VX, VY and VZ if the table has those.
    pub components: Vec<usize>,
}

/// The value of the last line `key : value {remark}` in the `text`.
fn value<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    let value = lines(text).rev().find_map(|line| line.strip_prefix(key)?.trim_start().strip_prefix(':'))?;
    value.split('{').next().map(str::trim)
}

/// Old tables have the frame ICRF/J2000.0 even for the ecliptic, and name the `plane` on a line of its own.
fn axes(source: &Source, frame: &str, plane: Option<&str>) -> Result<Axes, Error> {
    let known = "ICRF or the ecliptic of J2000: REF_SYSTEM = ICRF, with REF_PLANE = FRAME or ECLIPTIC";
    let refuse = |name| dated::other_frame(source, name, known);
    match (frame, plane) {
        ("ICRF", None) => Ok(Axes::Icrf),
        ("Ecliptic of J2000.0", None) => Ok(Axes::Ecliptic),
        ("ICRF/J2000.0", None) => {
            Err(source.error_at(frame, "this frame needs the line `Coordinate systm`, which names its plane"))
        }
        (_, Some("Ecliptic and Mean Equinox of Reference Epoch" | "Ecliptic of J2000.0"))
            if frame.starts_with("ICRF") =>
        {
            Ok(Axes::Ecliptic)
        }
        (_, Some("Earth Mean Equator and Equinox of Reference Epoch")) if frame.starts_with("ICRF") => {
            Ok(Axes::Icrf)
        }
        (_, Some(plane)) if frame.starts_with("ICRF") || frame == plane => Err(refuse(plane)),
        _ => Err(refuse(frame)),
    }
}

impl<'a> Header<'a> {
    /// `text` is all that stands before the table's `start`.
    pub fn read(source: &Source, text: &'a str, start: &str) -> Result<Self, Error> {
        let require = |key: &str| {
            value(text, key).ok_or_else(|| {
                source
                    .error_at(start, format!("the header of this Horizons table has no line `{key}`"))
                    .hint("keep the whole of Horizons’ answer")
            })
        };
        if let Some(observed) = value(text, "Atmos refraction").or(value(text, "RA format")) {
            return Err(source
                .error_at(observed, "this is an observer table, and not one of vectors")
                .hint(ASK_FOR_VECTORS));
        }
        let kind = require("Output type")?;
        let refuse =
            |cause: &str| source.error_at(kind, format!("the table holds {}, {cause}", excerpt(kind, 60)));
        if !kind.to_lowercase().contains("cartesian") {
            return Err(refuse("which are not vectors").hint(ASK_FOR_VECTORS));
        } else if !kind.starts_with("GEOMETRIC") {
            return Err(refuse("which are corrected for light time, and so are not where the spacecraft is")
                .hint("ask Horizons for geometric states: VEC_CORR = NONE"));
        }
        let site = require("Center-site name")?;
        if !["BODY CENTER", "GEOCENTRIC"].contains(&site) {
            let name = excerpt(site, 60);
            let cause = format!("the states are about the site {name}, and not about the body’s centre");
            let cure = "ask Horizons for the centre itself: CENTER = 500@ and the body’s number";
            return Err(source.error_at(site, cause).hint(cure));
        }
        let plane = value(text, "Coordinate systm");
        let of_date = plane.filter(|plane| plane.ends_with("Date"));
        let axes = axes(source, require("Reference frame").or_else(|error| of_date.ok_or(error))?, plane)?;
        let unit = require("Output units")?;
        let units = unit
            .split_once('-')
            .and_then(|(length, _)| Some([Dimension::Length.size(length)?, Dimension::Speed.size(unit)?]));
        let units = units.ok_or_else(|| {
            let message = format!("the units are `{}`, but must be KM-S, KM-D or AU-D", excerpt(unit, 40));
            source.error_at(unit, message)
        })?;

        // The names are the last lines, from that of the Julian date on.
        let date_line = lines(text).rev().take(20).find(|line| line.starts_with("JD"));
        let date_line = date_line.ok_or_else(|| {
            source.error_at(start, "no line above this one names the columns, from JDTDB on")
        })?;
        let is_csv = date_line.contains(',');
        let mut names: Vec<_> = match is_csv {
            true => date_line.trim_end_matches(',').split(',').map(str::trim).collect(),
            false => lines(&text[source.range_of(date_line).start - source.range_of(text).start..])
                .filter(|line| !line.starts_with('*'))
                .flat_map(str::split_whitespace)
                .collect(),
        };
        let scale = match &names.remove(0)[2..] {
            "TDB" | "CT" => TimeScale::Tdb,
            "TT" => TimeScale::Tt,
            "UT" | "UTC" => TimeScale::Utc,
            other => return Err(dated::other_scale(source, other)),
        };
        let place = |name: &&str| names.iter().position(|own| own == name);
        let components: Vec<_> = ["X", "Y", "Z", "VX", "VY", "VZ"].iter().map_while(place).collect();
        if components.len() != if names.iter().any(|name| ["VX", "VY", "VZ"].contains(name)) { 6 } else { 3 }
        {
            return Err(source
                .error_at(date_line, "the table has no whole vectors of position")
                .hint(ASK_FOR_VECTORS));
        }
        let segment = Segment {
            object: value(text, "Target body name").map(|name| source.range_of(name)),
            centre: source.range_of(require("Center body name")?),
            axes: Ok(axes),
            has_velocity: components.len() == 6,
            rows: Vec::new(),
        };
        Ok(Self { segment, scale, units, is_csv, names, components })
    }
}
