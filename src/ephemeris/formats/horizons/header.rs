//! The lines before `$$SOE`: the centre, the axes, the units, the time scale and the columns.

use crate::ephemeris::dated::{Segment, UnitSizes, field};
use crate::ephemeris::notation::lines::filled_lines;
use crate::ephemeris::notation::units::Dimension;
use crate::frame::{Axes, TimeScale};
use crate::text::{Error, Source, excerpt};

const ASK_FOR_VECTORS: &str = "ask Horizons for a vector table: EPHEM_TYPE = VECTORS, with VEC_TABLE = 2";

const POSITION_NAMES: [&str; 3] = ["X", "Y", "Z"];
const VELOCITY_NAMES: [&str; 3] = ["VX", "VY", "VZ"];

/// What the header of a vector table says of its rows.
pub(super) struct VectorHeader<'a> {
    /// The table's segment, with no rows yet.
    pub empty_segment: Segment,
    pub scale: TimeScale,
    pub units: UnitSizes,
    pub is_csv: bool,
    /// The names of a row's values, after its Julian date.
    pub names: Vec<&'a str>,
    /// The places of X, Y and Z among the `names`, and of VX, VY and VZ if the table has those.
    pub components: Vec<usize>,
}

impl<'a> VectorHeader<'a> {
    /// Reads all the `text` that stands before the table's `start_mark`.
    pub fn read(source: &'a Source, text: &'a str, start_mark: &'a str) -> Result<Self, Error> {
        let header = HeaderText { source, text, start_mark };
        header.check_is_geometric_vectors()?;
        header.check_site()?;
        let axes = header.axes()?;
        let units = header.units()?;

        let date_line = header.date_line()?;
        let is_csv = date_line.contains(',');
        let mut names = if is_csv { split_csv(date_line) } else { header.words_from(date_line) };
        let date_name = names.remove(0);
        let scale = match &date_name["JD".len()..] {
            "TDB" | "CT" => TimeScale::Tdb,
            "TT" => TimeScale::Tt,
            "UT" | "UTC" => TimeScale::Utc,
            other => return Err(field::other_scale(source, other)),
        };

        let has_velocity = names.iter().any(|name| VELOCITY_NAMES.contains(name));
        let velocity_names: &[&str] = if has_velocity { &VELOCITY_NAMES } else { &[] };
        let place = |wanted: &&str| names.iter().position(|name| name == wanted);
        let Some(components) = POSITION_NAMES.iter().chain(velocity_names).map(place).collect() else {
            return Err(source
                .error_at(date_line, "the table has no whole vectors of position")
                .hint(ASK_FOR_VECTORS));
        };

        let empty_segment = Segment {
            object: header.value("Target body name").map(|name| source.range_of(name)),
            centre: source.range_of(header.require("Center body name")?),
            axes: Ok(axes),
            has_velocity,
            rows: Vec::new(),
        };
        Ok(Self { empty_segment, scale, units, is_csv, names, components })
    }
}

/// The fields of a `line` of CSV, which Horizons ends with a comma.
pub(super) fn split_csv(line: &str) -> Vec<&str> {
    line.trim_end_matches(',').split(',').map(str::trim).collect()
}

/// The text before a table, in which lines of the form `key : value {remark}` are looked up.
struct HeaderText<'a> {
    source: &'a Source,
    text: &'a str,
    /// The table's `$$SOE`, at which an error about a missing line points.
    start_mark: &'a str,
}

impl<'a> HeaderText<'a> {
    /// The value on the last line of this `key`.
    fn value(&self, key: &str) -> Option<&'a str> {
        let mut upward = filled_lines(self.text).rev();
        let value = upward.find_map(|line| line.strip_prefix(key)?.trim_start().strip_prefix(':'))?;
        value.split('{').next().map(str::trim)
    }

    /// The value of a `key` that must be there.
    fn require(&self, key: &str) -> Result<&'a str, Error> {
        self.value(key).ok_or_else(|| {
            self.source
                .error_at(self.start_mark, format!("the header of this Horizons table has no line `{key}`"))
                .hint("keep the whole of Horizons’ answer")
        })
    }

    /// Refuses an observer table, a table of elements, and vectors that are corrected for light time.
    fn check_is_geometric_vectors(&self) -> Result<(), Error> {
        if let Some(observed) = self.value("Atmos refraction").or(self.value("RA format")) {
            let message = "this is an observer table, and not one of vectors";
            return Err(self.source.error_at(observed, message).hint(ASK_FOR_VECTORS));
        }
        let kind = self.require("Output type")?;
        let refusal = |cause: &str| {
            self.source.error_at(kind, format!("the table holds {}, {cause}", excerpt(kind, 60)))
        };
        if !kind.to_lowercase().contains("cartesian") {
            return Err(refusal("which are not vectors").hint(ASK_FOR_VECTORS));
        }
        if !kind.starts_with("GEOMETRIC") {
            return Err(refusal(
                "which are corrected for light time, and so are not where the spacecraft is",
            )
            .hint("ask Horizons for geometric states: VEC_CORR = NONE"));
        }
        Ok(())
    }

    /// Refuses states about a site on the body.
    fn check_site(&self) -> Result<(), Error> {
        let site = self.require("Center-site name")?;
        if ["BODY CENTER", "GEOCENTRIC"].contains(&site) {
            return Ok(());
        }
        let name = excerpt(site, 60);
        let cause = format!("the states are about the site {name}, and not about the body’s centre");
        let cure = "ask Horizons for the centre itself: CENTER = 500@ and the body’s number";
        Err(self.source.error_at(site, cause).hint(cure))
    }

    /// The table's axes. Old tables have the frame ICRF/J2000.0 even for the ecliptic, and name the plane on a line of its own.
    fn axes(&self) -> Result<Axes, Error> {
        const KNOWN: &str =
            "ICRF or the ecliptic of J2000: REF_SYSTEM = ICRF, with REF_PLANE = FRAME or ECLIPTIC";
        let refusal = |name| field::other_frame(self.source, name, KNOWN);

        let plane = self.value("Coordinate systm");
        let frame = match (self.require("Reference frame"), plane) {
            // A plane of date may have no frame beside it, and is refused for what it is.
            (Err(_), Some(plane)) if plane.ends_with("Date") => return Err(refusal(plane)),
            (frame, _) => frame?,
        };
        match plane {
            None => match frame {
                "ICRF" => Ok(Axes::Icrf),
                "Ecliptic of J2000.0" => Ok(Axes::Ecliptic),
                "ICRF/J2000.0" => Err(self
                    .source
                    .error_at(frame, "this frame needs the line `Coordinate systm`, which names its plane")),
                _ => Err(refusal(frame)),
            },
            Some(plane) if frame.starts_with("ICRF") => match plane {
                "Ecliptic and Mean Equinox of Reference Epoch" | "Ecliptic of J2000.0" => Ok(Axes::Ecliptic),
                "Earth Mean Equator and Equinox of Reference Epoch" => Ok(Axes::Icrf),
                _ => Err(refusal(plane)),
            },
            Some(plane) if plane == frame => Err(refusal(plane)),
            Some(_) => Err(refusal(frame)),
        }
    }

    /// The units, which are written as one of speed, such as KM-S.
    fn units(&self) -> Result<UnitSizes, Error> {
        let unit = self.require("Output units")?;
        if let Some((length, _)) = unit.split_once('-')
            && let Some(length_km) = Dimension::Length.size(length)
            && let Some(speed_km_s) = Dimension::Speed.size(unit)
        {
            return Ok(UnitSizes { length_km, speed_km_s });
        }
        let message = format!("the units are `{}`, but must be KM-S, KM-D or AU-D", excerpt(unit, 40));
        Err(self.source.error_at(unit, message))
    }

    /// The line that names the Julian date. The names of the columns run from there to the end of the header.
    fn date_line(&self) -> Result<&'a str, Error> {
        let line = filled_lines(self.text).rev().take(20).find(|line| line.starts_with("JD"));
        line.ok_or_else(|| {
            self.source.error_at(self.start_mark, "no line above this one names the columns, from JDTDB on")
        })
    }

    /// The words from the `first_line` to the end of the header, without the rules of asterisks.
    fn words_from(&self, first_line: &str) -> Vec<&'a str> {
        let offset = self.source.range_of(first_line).start - self.source.range_of(self.text).start;
        let lines = filled_lines(&self.text[offset..]).filter(|line| !line.starts_with('*'));
        lines.flat_map(str::split_whitespace).collect()
    }
}
