//! Epochs, time scales, poles, and the rotations between sets of axes.
//!
//! The theories and the reference integration work in the body's axes, whose z is the pole, and in seconds from t = 0.
//! A [`Frame`] ties those to the axes that a case file states, and to the calendar. The pole stays where it is at the epoch.
//!
//! Leap seconds, TDB − TT, the frame bias and Earth's pole come from the crate `sofars`, whose routines
//! are derived from the IAU's SOFA software. This crate is not provided or endorsed by SOFA.

mod calendar;
mod date;
mod epoch;
pub(crate) mod pole;
mod rotation;
mod seconds;

use serde::{Serialize, Serializer};
use sofars::consts::{DAS2R, DJ00};

pub(crate) use calendar::Calendar;
pub(crate) use date::Date;
pub(crate) use epoch::{DateText, Epoch, SecondKind, TimeScale};
pub(crate) use rotation::Rotation;
pub(crate) use seconds::Seconds;

use crate::orbit::{State, Vector3};

/// The columns for the pole's components in a table with a row for each cell of a sweep, such as `cells.csv`.
pub(crate) const POLE_COLUMNS: [&str; 3] = ["pole_x", "pole_y", "pole_z"];

/// The obliquity that defines the ecliptic of J2000 in JPL's ephemerides: 84 381.448″. `DAS2R` turns arcseconds into radians.
const OBLIQUITY_RAD: f64 = 84_381.448 * DAS2R;

/// A set of inertial axes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Axes {
    /// z is the pole, and x the ascending node of the body's equator on the ICRF equator.
    #[default]
    Body,
    /// The International Celestial Reference Frame.
    Icrf,
    /// The mean equator and equinox of J2000, which are 23 mas from ICRF.
    Eme2000,
    /// The ecliptic and equinox of J2000, as JPL defines them.
    Ecliptic,
}

impl Axes {
    pub const ALL: [Self; 4] = [Self::Body, Self::Icrf, Self::Eme2000, Self::Ecliptic];

    /// The name that a case gives these axes.
    pub fn key(self) -> &'static str {
        match self {
            Self::Body => "body",
            Self::Icrf => "icrf",
            Self::Eme2000 => "eme2000",
            Self::Ecliptic => "ecliptic",
        }
    }

    /// What a sentence calls these axes.
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Body => "the body’s axes",
            Self::Icrf => "ICRF axes",
            Self::Eme2000 => "EME2000 axes",
            Self::Ecliptic => "ecliptic J2000 axes",
        }
    }
}

/// A case's axes, its epoch and its body's pole. The default is the body's axes, with no date.
#[derive(Clone, Copy, Debug, Default)]
pub struct Frame {
    pub(crate) axes: Axes,
    /// The date of t = 0.
    pub(crate) epoch: Option<Epoch>,
    /// Whether t counts the seconds of TDB or of TT.
    pub(crate) second_kind: SecondKind,
    /// The body's north pole in ICRF. A case that has an epoch, or other axes than the body's, is refused without one.
    pub(crate) pole: Option<Vector3<f64>>,
}

impl Frame {
    /// The body's north pole as a unit vector in ICRF, if the case states it, or has a preset body and an epoch.
    pub fn pole(&self) -> Option<Vector3<f64>> {
        self.pole
    }

    /// A `state` in the body's axes, as the theories give it, in the axes of the case and of `states.csv`.
    pub fn to_case_axes(&self, state: &State) -> State {
        self.body_to_case().rotate_state(state)
    }

    /// A `state` in the case's axes, turned into the body's. This undoes [`to_case_axes`](Self::to_case_axes).
    pub fn to_body_axes(&self, state: &State) -> State {
        self.body_to_case().inverse().rotate_state(state)
    }

    /// The body's north pole as a unit vector in the case's axes.
    pub(crate) fn pole_in_case_axes(&self) -> Vector3<f64> {
        self.body_to_case().rotate_vector(Vector3::z())
    }

    /// The conversion between dates and times t, if the frame has an epoch.
    pub(crate) fn calendar(&self) -> Option<Calendar> {
        Some(Calendar::new(&self.epoch?, self.second_kind))
    }

    /// The rotation from the body's axes into the case's.
    pub(crate) fn body_to_case(&self) -> Rotation {
        // The pole can be missing only if the case's axes are the body's, and then none is needed.
        self.rotation(Axes::Body, self.axes).unwrap_or_default()
    }

    /// The rotation between two sets of axes. `None` if it needs the pole, and that is not known.
    pub(crate) fn rotation(&self, from: Axes, to: Axes) -> Option<Rotation> {
        if from == to {
            return Some(Rotation::default());
        }
        Some(self.icrf_to(from)?.inverse().followed_by(&self.icrf_to(to)?))
    }

    /// The rotation from ICRF into these `axes`. `None` if they are the body's, and the pole is not known.
    fn icrf_to(&self, axes: Axes) -> Option<Rotation> {
        let into_axes_with = |x: Vector3<f64>, z: Vector3<f64>| Rotation::into_axes([x, z.cross(&x), z]);
        Some(match axes {
            Axes::Icrf => Rotation::default(),
            Axes::Eme2000 => {
                // SOFA's bias matrix, from ICRF to EME2000. `DJ00` is the Julian date of J2000.
                let (frame_bias, ..) = sofars::pnp::bp00(DJ00, 0.0);
                Rotation::into_axes(frame_bias.map(Vector3::from))
            }
            Axes::Ecliptic => {
                into_axes_with(Vector3::x(), Vector3::new(0.0, -OBLIQUITY_RAD.sin(), OBLIQUITY_RAD.cos()))
            }
            Axes::Body => {
                let pole = self.pole?;
                // If the body's equator coincides with ICRF's, there is no node, and x is ICRF's.
                let node = Vector3::z().cross(&pole).try_normalize(0.0);
                into_axes_with(node.unwrap_or(Vector3::x()), pole)
            }
        })
    }
}

impl Serialize for Frame {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Keys {
            axes: &'static str,
            epoch: Option<String>,
            pole: Option<[f64; 3]>,
            #[serde(skip_serializing_if = "Option::is_none")]
            seconds: Option<&'static str>,
        }
        let keys = Keys {
            axes: self.axes.key(),
            epoch: self.epoch.map(|epoch| epoch.to_string()),
            pole: self.pole.map(Into::into),
            seconds: if self.epoch.is_some() { Some(self.second_kind.key()) } else { None },
        };
        keys.serialize(serializer)
    }
}
