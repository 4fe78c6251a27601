//! One colour, dash and marker for each theory, the same in every figure.

use plotters::style::RGBColor;

use crate::case::Case;
use crate::solver::Model;

pub(in crate::report) const INK: RGBColor = RGBColor(0, 0, 0);
/// The shade of what the reference cannot resolve.
pub(in crate::report) const FLOOR: RGBColor = RGBColor(0xdd, 0xdd, 0xdd);
/// The line that marks periapsis.
pub(in crate::report) const GUIDE: Style =
    Style { colour: RGBColor(0x66, 0x66, 0x66), dash: &[], width: 0.7, corners: 0 };

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::report) struct Style {
    pub colour: RGBColor,
    /// Lengths of dashes and gaps, in pixels.
    pub dash: &'static [f64],
    pub width: f64,
    /// The corners of the marker, negative if it stands on its head. 0 is a circle.
    pub corners: i8,
}

const fn style(colour: u32, dash: &'static [f64], corners: i8) -> Style {
    let [_, red, green, blue] = colour.to_be_bytes();
    Style { colour: RGBColor(red, green, blue), dash, width: 1.6, corners }
}

/// Okabe and Ito's colours, which readers with a colour deficiency tell apart. Dashes and markers
/// keep the theories apart in grey.
const BUILT_IN: [Style; 6] = [
    style(0x44_44_44, &[1.6, 2.2], 0),
    style(0xe6_9f_00, &[], -4),
    style(0x56_b4_e9, &[7.0, 2.5], 3),
    style(0x00_9e_73, &[7.0, 2.2, 1.6, 2.2], 4),
    style(0x00_72_b2, &[3.5, 2.0], -3),
    style(0xd5_5e_00, &[9.0, 2.0, 1.6, 2.0, 1.6, 2.0], 5),
];

const OTHER_COLOURS: [u32; 4] = [0xcc_79_a7, 0x33_22_88, 0x88_22_55, 0x99_99_33];
const OTHER_DASHES: [&[f64]; 5] =
    [&[13.0, 4.0], &[5.0, 5.0], &[13.0, 2.5, 4.0, 2.5], &[2.0, 5.0], &[18.0, 2.0]];

impl Style {
    /// A thin line in one colour.
    pub const fn solid(colour: RGBColor, width: f64) -> Self {
        Self { colour, dash: &[], width, corners: 0 }
    }

    /// The style of a theory or an external of `case`.
    pub fn of(case: &Case, name: &str) -> Self {
        let fixed = |name: &str| BUILT_IN.get(Model::rank(name)?).copied();
        fixed(name).unwrap_or_else(|| {
            let names = case
                .models
                .iter()
                .map(Model::name)
                .chain(case.externals.iter().map(|external| external.name.as_str()));
            let index =
                names.filter(|name| fixed(name).is_none()).position(|other| other == name).unwrap_or(0);
            style(
                OTHER_COLOURS[index % OTHER_COLOURS.len()],
                OTHER_DASHES[index % OTHER_DASHES.len()],
                -5 - (index % 2) as i8,
            )
        })
    }
}
