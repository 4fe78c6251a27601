//! One colour, dash and marker for each theory, the same in every figure.
//!
//! The six default theories and `main-problem` have fixed looks. Any other member of a family has the family's colour,
//! and the dash and marker of the `floria` theory of its order. A theory with no family, and an
//! external, gets a combination of its own.

use plotters::style::RGBColor;

use crate::case::Case;
use crate::catalogue::{self, DEFAULT_COUNT};
use crate::report::plot::{Marker, Style};
use crate::solver::Model;

const fn rgb(colour: u32) -> RGBColor {
    let [_, red, green, blue] = colour.to_be_bytes();
    RGBColor(red, green, blue)
}

const fn look(colour: u32, dash: &'static [f64], marker: Marker) -> Style {
    Style { colour: rgb(colour), dash, width: 1.6, marker }
}

/// Okabe and Ito's colours, which readers with a colour deficiency tell apart. Dashes and markers
/// keep the theories apart in grey.
const DEFAULTS: [Style; DEFAULT_COUNT] = [
    look(0x44_44_44, &[1.6, 2.2], Marker::Circle),
    look(0xe6_9f_00, &[], Marker::TurnedPolygon(4)),
    look(0x56_b4_e9, &[7.0, 2.5], Marker::Polygon(3)),
    look(0x00_9e_73, &[7.0, 2.2, 1.6, 2.2], Marker::Polygon(4)),
    look(0x00_72_b2, &[3.5, 2.0], Marker::TurnedPolygon(3)),
    look(0xd5_5e_00, &[9.0, 2.0, 1.6, 2.0, 1.6, 2.0], Marker::Polygon(5)),
];

/// `main-problem`, where it is scored. It is thin, since it often runs on top of `floria-1`.
const MAIN_PROBLEM: Style = Style { width: 1.1, ..look(0x00_00_00, &[15.0, 3.0], Marker::Star(5)) };

// For all other curves.
const COLOURS: [u32; 8] =
    [0xcc_79_a7, 0x33_22_88, 0x88_22_55, 0x99_99_33, 0x11_55_22, 0xee_22_55, 0x88_77_ee, 0x8c_61_3c];
const DASHES: [&[f64]; 5] = [&[13.0, 4.0], &[5.0, 5.0], &[13.0, 2.5, 4.0, 2.5], &[2.0, 5.0], &[18.0, 2.0]];
const MARKERS: [Marker; 7] = [
    Marker::TurnedPolygon(5),
    Marker::Star(4),
    Marker::Polygon(6),
    Marker::Star(5),
    Marker::Star(3),
    Marker::TurnedStar(4),
    Marker::Star(6),
];

/// What shares a colour.
#[derive(Clone, Copy, PartialEq)]
enum Group<'a> {
    Family(&'a str),
    Alone(&'a str),
}

/// The colour of a family of the catalogue, which is the same in every case.
fn family_colour(family: &str) -> Option<RGBColor> {
    if family == "kepler" {
        return Some(DEFAULTS[0].colour);
    }
    let (catalogue, mut families) = (catalogue::all(), Vec::new());
    for other in catalogue[DEFAULT_COUNT..].iter().filter_map(Model::family) {
        if other != "kepler" && !families.contains(&other) {
            families.push(other);
        }
    }
    families.iter().position(|other| *other == family).map(|index| rgb(COLOURS[index % COLOURS.len()]))
}

/// The look of the curve of a theory or an external of `case`.
pub(super) fn style(case: &Case, name: &str) -> Style {
    look_and_order(case, name).0
}

/// The colour of a theory's area in a map. The members of a family get darker with their order.
pub(super) fn area_colour(case: &Case, name: &str) -> RGBColor {
    let (Style { colour: RGBColor(red, green, blue), .. }, order) = look_and_order(case, name);
    let strength = order.map_or(1.0, |order| (0.3 + 0.175 * order as f64).min(1.0));
    let [red, green, blue] =
        [red, green, blue].map(|part| 255 - (strength * f64::from(255 - part)).round() as u8);
    RGBColor(red, green, blue)
}

/// The look, and the order if the colour is a family's.
fn look_and_order(case: &Case, name: &str) -> (Style, Option<usize>) {
    let default_look = |model: &Model| {
        if model.name() == "main-problem" { Some(MAIN_PROBLEM) } else { DEFAULTS.get(model.place?).copied() }
    };
    let model = case.models.iter().find(|model| model.name() == name);
    if let Some(style) = model.and_then(default_look) {
        return (style, None);
    }
    let others = || case.models.iter().filter(|model| default_look(model).is_none());
    // A second theory of the same family and order would look like the first, so it stands alone.
    let family_of = |model: &Model| {
        let first =
            others().find(|other| (other.family(), other.order()) == (model.family(), model.order()))?;
        first.family().filter(|_| first.name() == model.name())
    };
    let theories = others().map(|model| family_of(model).map_or(Group::Alone(model.name()), Group::Family));
    // The catalogue's families keep their colours. The other groups take the rest, in the case's order.
    let (mut free, mut groups) = (COLOURS.map(rgb).to_vec(), Vec::new());
    for group in theories.chain(case.externals.iter().map(|external| Group::Alone(&external.name))) {
        match group {
            Group::Family(family) if let Some(taken) = family_colour(family) => {
                free.retain(|colour| *colour != taken)
            }
            _ if groups.contains(&group) => (),
            _ => groups.push(group),
        }
    }
    let family = model.and_then(family_of);
    let own = family.map_or(Group::Alone(name), Group::Family);
    let index = groups.iter().position(|group| *group == own).unwrap_or(0);
    if free.is_empty() {
        free = COLOURS.map(rgb).into();
    }
    // When the colours run out they are used again, each time with another dash and another marker.
    let (round, place) = (index / free.len(), index % free.len());
    let of_its_own = |place: usize| {
        look(0, DASHES[(place + 2 * round) % DASHES.len()], MARKERS[(place + round) % MARKERS.len()])
    };
    let order = family.and(model.and_then(Model::order));
    let line = order.map_or(of_its_own(place), |order| {
        DEFAULTS[1..].get(order).copied().unwrap_or(of_its_own(order % MARKERS.len()))
    });
    (Style { colour: family.and_then(family_colour).unwrap_or(free[place]), ..line }, order)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::Kepler;

    fn case(own: &[Model]) -> Case {
        Case::parse_with(Case::EXAMPLE.split("[compare]").next().unwrap(), own).unwrap()
    }

    #[test]
    fn no_two_of_many_curves_share_more_than_one_of_colour_dash_and_marker() {
        let case = case(&(0..20).map(|index| Model::of::<Kepler>(format!("{index}"))).collect::<Vec<_>>());
        let styles: Vec<_> = case.models.iter().map(|model| style(&case, model.name())).collect();
        assert_eq!(styles[..DEFAULT_COUNT], DEFAULTS);
        for (index, one) in styles.iter().enumerate() {
            for other in &styles[..index] {
                let same = [one.colour == other.colour, one.dash == other.dash, one.marker == other.marker];
                assert!(same.iter().filter(|same| **same).count() <= 1, "{one:?} and {other:?}");
            }
        }
    }

    #[test]
    fn a_family_shares_a_colour_and_an_order_a_dash_and_a_marker() {
        let members = [("a1", "a", 1), ("b1", "b", 1), ("a2", "a", 2), ("twin", "a", 2), ("k2", "kepler", 2)];
        let case =
            case(&members.map(|(name, family, order)| Model::of::<Kepler>(name).in_family(family, order)));
        let [a1, b1, a2, twin, k2] = members.map(|(name, ..)| style(&case, name));
        assert!(
            a1.colour == a2.colour && a1.colour != b1.colour && k2.colour == style(&case, "kepler").colour
        );
        assert!(a1.dash != a2.dash && a1.marker != a2.marker && twin.colour != a2.colour);
        assert_eq!(
            [Style { colour: a1.colour, ..b1 }, Style { colour: a1.colour, ..style(&case, "floria-1") }],
            [a1; 2]
        );
        assert_ne!(area_colour(&case, "a1"), area_colour(&case, "a2"));
        assert_eq!(area_colour(&case, "floria-2"), DEFAULTS[3].colour);
    }
}
