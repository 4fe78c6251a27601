//! One colour, dash and marker for each theory, the same in every figure.
//!
//! Each family has a look, and so has a theory or an external with no family. Where each order has a
//! panel, that is the look of all the family's members. Where orders share a panel, the six default
//! theories keep fixed looks, and any other member of a family has the family's colour with the dash of
//! the `floria` theory of its order. The weight of the line and the marker then tell the families apart in grey.

use plotters::style::RGBColor;

use crate::case::{Case, Entrant, Lineup};
use crate::catalogue::{DEFAULT_COUNT, LISTINGS};
use crate::report::plot::{Marker, Style};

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
    [0xcc_79_a7, 0x33_22_88, 0x11_66_22, 0x99_99_33, 0x88_22_55, 0xee_22_55, 0x88_77_ee, 0x8c_61_3c];
const DASHES: [&[f64]; 5] = [&[13.0, 4.0], &[5.0, 5.0], &[13.0, 2.5, 4.0, 2.5], &[2.0, 5.0], &[18.0, 2.0]];
const MARKERS: [Marker; 7] = [
    Marker::TurnedStar(4),
    Marker::Star(6),
    Marker::Polygon(6),
    Marker::Star(5),
    Marker::Star(3),
    Marker::Star(4),
    Marker::TurnedPolygon(5),
];

/// Look number `index`. When the colours run out they are used again, each time with another dash and another marker.
fn numbered(index: usize) -> Style {
    let (round, place) = (index / COLOURS.len(), index % COLOURS.len());
    look(COLOURS[place], DASHES[(place + 2 * round) % DASHES.len()], MARKERS[(place + round) % MARKERS.len()])
}

/// A family of default theories has the look of its first member.
fn of_default(family: &str) -> Option<Style> {
    LISTINGS
        .iter()
        .zip(DEFAULTS)
        .find(|(listing, _)| listing.family() == Some(family))
        .map(|(_, style)| style)
}

/// The look of a family that has no number.
fn fixed(entrant: &Entrant) -> Option<Style> {
    entrant
        .order
        .and(of_default(entrant.family))
        .or_else(|| entrant.model?.is_main_problem().then_some(MAIN_PROBLEM))
}

fn of_family(lineup: &Lineup, entrant: &Entrant) -> Style {
    // The catalogue's other families have the same number in every case.
    let mut ours: Vec<_> = LISTINGS.iter().filter_map(|listing| listing.family()).collect();
    ours.retain(|family| of_default(family).is_none());
    ours.dedup();
    let reserved =
        |entrant: &Entrant| entrant.order.and(ours.iter().position(|family| *family == entrant.family));

    // The remaining families take the numbers that are left, in the case's order.
    let families = lineup.families();
    let taken: Vec<_> = families.iter().filter_map(reserved).collect();
    let others = families.iter().filter(|first| fixed(first).is_none() && reserved(first).is_none());
    let mut others = others.zip((0..).filter(|number| !taken.contains(number)));
    let own = others.find(|(first, _)| first.is_in_family_of(entrant)).map(|(_, number)| number);
    fixed(entrant).unwrap_or(numbered(reserved(entrant).or(own).unwrap_or(0)))
}

/// The look of the whole family of a theory or an external of `case`.
pub(super) fn family_style(case: &Case, name: &str) -> Style {
    let lineup = case.lineup();
    lineup.get(name).map_or(DEFAULTS[1], |entrant| of_family(&lineup, entrant))
}

/// The look of this `order`, for a family that has `rank` others before it in the same panel.
fn of_order(order: usize, rank: usize) -> Style {
    let first = DEFAULTS[1..].get(order).copied().unwrap_or(numbered(order));
    let corners = 3 + (order % 5) as u8;
    match rank % 3 {
        0 => first,
        // Thin comes before heavy, since a thin line does not hide one that it runs on top of.
        1 => Style { width: 0.8, marker: Marker::Star(corners), ..first },
        _ => Style { width: 2.5, marker: Marker::TurnedStar(corners), ..first },
    }
}

/// The place of the `entrant`'s family, from 0, among the families that have orders. `floria` comes first, if it is compared.
fn rank(lineup: &Lineup, entrant: &Entrant) -> usize {
    // Plain `kepler`, the first default theory, has its own dash and marker. So it does not count.
    let mut members = lineup.clone();
    members.0.retain(|member| member.order.is_some() && member.default_place() != Some(0));
    members.0.sort_by_key(|member| member.default_place().is_none());
    members.families().iter().take_while(|first| !first.is_in_family_of(entrant)).count()
}

/// The look of its own curve, among those of other orders. `floria` has one even where it is not compared.
pub(super) fn style(case: &Case, name: &str) -> Style {
    let (lineup, family) = (case.lineup(), family_style(case, name));
    let Some(entrant) = lineup.get(name) else { return family };
    match (entrant.default_place(), entrant.order) {
        (Some(place), _) => DEFAULTS[place],
        (None, Some(order)) => Style { colour: family.colour, ..of_order(order, rank(&lineup, entrant)) },
        (None, None) => family,
    }
}

/// The `colour` mixed with white, so that a `strength` from 0 to 1 of it is left.
pub(super) fn tinted(RGBColor(red, green, blue): RGBColor, strength: f64) -> RGBColor {
    let [red, green, blue] =
        [red, green, blue].map(|part| 255 - (strength * f64::from(255 - part)).round() as u8);
    RGBColor(red, green, blue)
}

/// The colour of a theory's area in a map of several orders. The members of a family get darker with their order.
pub(super) fn area_colour(case: &Case, name: &str) -> RGBColor {
    let lineup = case.lineup();
    let entrant = lineup.get(name).filter(|entrant| entrant.default_place().is_none());
    let order = entrant.and_then(|entrant| entrant.order);
    tinted(style(case, name).colour, order.map_or(1.0, |order| (0.3 + 0.175 * order as f64).min(1.0)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::{Kepler, Model};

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
    fn a_family_shares_a_colour_and_an_order_a_dash() {
        let members = [("a1", "a", 1), ("b1", "b", 1), ("a2", "a", 2), ("twin", "a", 2), ("k2", "kepler", 2)];
        let case =
            case(&members.map(|(name, family, order)| Model::of::<Kepler>(name).in_family(family, order)));
        let [a1, b1, a2, twin, k2] = members.map(|(name, ..)| style(&case, name));
        assert!(
            a1.colour == a2.colour && a1.colour != b1.colour && k2.colour == style(&case, "kepler").colour
        );
        assert!(a1.dash != a2.dash && a1.marker != a2.marker && twin.colour != a2.colour);
        assert_eq!([b1.dash, style(&case, "floria-1").dash], [a1.dash; 2]);
        assert_ne!(area_colour(&case, "a1"), area_colour(&case, "a2"));
        assert_eq!(area_colour(&case, "floria-2"), DEFAULTS[3].colour);
    }

    #[test]
    fn three_families_differ_in_grey_and_a_lone_one_has_the_looks_of_floria() {
        let styles = |names: &[&str]| {
            let start = Case::EXAMPLE.split("[compare]").next().unwrap();
            let case = Case::parse(&format!("{start}[compare]\ntheories = {names:?}")).unwrap();
            names.iter().map(|name| style(&case, name)).collect::<Vec<_>>()
        };
        let rivals = styles(&["secular-2", "kepler-2", "floria-2"]);
        for (one, other) in rivals.iter().zip(rivals.iter().cycle().skip(1)) {
            assert!(one.marker != other.marker && (one.width / other.width).ln().abs() > 1.5_f64.ln());
        }
        let lone = styles(&["kepler", "secular-2"])[1];
        assert_eq!(Style { colour: DEFAULTS[3].colour, ..lone }, DEFAULTS[3]);
    }
}
