//! One colour, dash and marker for each theory, the same in every figure. A fitted theory has those of its plain twin.
//!
//! Each family has a style, and so has a theory or an external with no family. Where each order has a
//! panel, that is the style of all the family's members. Where orders share a panel, the six default
//! theories keep fixed styles, and any other member of a family has the family's colour with the dash of
//! the `floria` theory of its order. The weight of the line and the marker then tell the families apart in grey.

use plotters::style::RGBColor;

use crate::case::{Case, Entrant, Lineup};
use crate::catalogue::{DEFAULT_COUNT, LISTINGS, Listing};
use crate::report::plot::{Marker, Style};

/// A style of the usual width, whose colour is written as 0xRRGGBB.
const fn new_style(colour: u32, dash: &'static [f64], marker: Marker) -> Style {
    let [_, red, green, blue] = colour.to_be_bytes();
    Style { colour: RGBColor(red, green, blue), dash, width: 1.6, marker }
}

/// The styles of the default theories, in the catalogue's order. They have Okabe and Ito's colours, which readers with
/// a colour deficiency tell apart. Dashes and markers keep the theories apart in grey.
const DEFAULT_STYLES: [Style; DEFAULT_COUNT] = [
    new_style(0x44_44_44, &[1.6, 2.2], Marker::Circle),
    new_style(0xe6_9f_00, &[], Marker::TurnedPolygon(4)),
    new_style(0x56_b4_e9, &[7.0, 2.5], Marker::Polygon(3)),
    new_style(0x00_9e_73, &[7.0, 2.2, 1.6, 2.2], Marker::Polygon(4)),
    new_style(0x00_72_b2, &[3.5, 2.0], Marker::TurnedPolygon(3)),
    new_style(0xd5_5e_00, &[9.0, 2.0, 1.6, 2.0, 1.6, 2.0], Marker::Polygon(5)),
];

/// The place of the two-body solution among the default theories.
const TWO_BODY_PLACE: usize = 0;
/// The place of the paper's solution among the default theories. Its higher orders follow it.
const PAPER_PLACE: usize = 1;

/// The style of `main-problem`, where it is scored. It is thin, since it often runs on top of `floria-1`.
const MAIN_PROBLEM_STYLE: Style =
    Style { width: 1.1, ..new_style(0x00_00_00, &[15.0, 3.0], Marker::Star(5)) };

// The palette, for all other curves.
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

/// A style of the palette. When the colours run out they are used again, each time with another dash and another marker.
fn palette_style(index: usize) -> Style {
    let round = index / COLOURS.len();
    let place = index % COLOURS.len();
    let dash = DASHES[(place + 2 * round) % DASHES.len()];
    let marker = MARKERS[(place + round) % MARKERS.len()];
    new_style(COLOURS[place], dash, marker)
}

/// The style of a `family` that has default theories, which is that of its first member.
fn default_family_style(family: &str) -> Option<Style> {
    let mut defaults = LISTINGS.iter().zip(DEFAULT_STYLES);
    defaults.find(|(listing, _)| listing.family() == Some(family)).map(|(_, style)| style)
}

/// The style of the `entrant`'s family, if that is not from the palette.
fn fixed_family_style(entrant: &Entrant) -> Option<Style> {
    if entrant.order.is_some()
        && let Some(style) = default_family_style(entrant.family)
    {
        Some(style)
    } else if entrant.model.is_some_and(Listing::is_main_problem) {
        Some(MAIN_PROBLEM_STYLE)
    } else {
        None
    }
}

/// The palette's index for the family of an `entrant` that has no fixed style.
fn palette_index(lineup: &Lineup, entrant: &Entrant) -> usize {
    // The catalogue's other families have the same index in every case.
    let mut catalogued: Vec<_> = LISTINGS.iter().filter_map(|listing| listing.family()).collect();
    catalogued.retain(|family| default_family_style(family).is_none());
    catalogued.dedup();
    let reserved_index = |entrant: &Entrant| {
        entrant.order?;
        catalogued.iter().position(|family| *family == entrant.family)
    };
    if let Some(index) = reserved_index(entrant) {
        return index;
    }

    // The remaining families take the indices that are left, in the case's order.
    let families = lineup.families();
    let taken: Vec<_> = families.iter().filter_map(reserved_index).collect();
    let free_indices = (0..).filter(|index| !taken.contains(index));
    let remaining = families
        .iter()
        .filter(|member| fixed_family_style(member).is_none() && reserved_index(member).is_none());
    remaining
        .zip(free_indices)
        .find(|(member, _)| member.is_in_family_of(entrant))
        .map_or(0, |(_, index)| index)
}

/// The style of the whole family of a theory or an external of `case`.
///
/// The paper's solution is drawn in its check even where it is not compared, so a name that the case lacks has its style.
pub(super) fn family_style(case: &Case, name: &str) -> Style {
    let lineup = case.lineup();
    let Some(entrant) = lineup.get(name) else { return DEFAULT_STYLES[PAPER_PLACE] };
    fixed_family_style(entrant).unwrap_or_else(|| palette_style(palette_index(&lineup, entrant)))
}

/// The style of this `order`, for a family that has `family_rank` others before it in the same panel.
fn order_style(order: usize, family_rank: usize) -> Style {
    let paper_styles = &DEFAULT_STYLES[PAPER_PLACE..];
    let base = paper_styles.get(order).copied().unwrap_or(palette_style(order));
    let corners = 3 + (order % 5) as u8;
    match family_rank % 3 {
        0 => base,
        // Thin comes before heavy, since a thin line does not hide one that it runs on top of.
        1 => Style { width: 0.8, marker: Marker::Star(corners), ..base },
        _ => Style { width: 2.5, marker: Marker::TurnedStar(corners), ..base },
    }
}

/// The place of the `entrant`'s family, from 0, among the families that have orders. `floria` comes first, if it is compared.
fn family_rank(lineup: &Lineup, entrant: &Entrant) -> usize {
    // The two-body solution has its own dash and marker, so it does not count.
    let mut ranked = lineup.clone();
    ranked.entrants.retain(|member| member.order.is_some() && member.default_place() != Some(TWO_BODY_PLACE));
    ranked.entrants.sort_by_key(|member| member.default_place().is_none());
    ranked.families().iter().take_while(|member| !member.is_in_family_of(entrant)).count()
}

/// The style of one theory's curve, among those of other orders.
pub(super) fn curve_style(case: &Case, name: &str) -> Style {
    let lineup = case.lineup();
    let family = family_style(case, name);
    let Some(entrant) = lineup.get(name) else { return family };
    match (entrant.default_place(), entrant.order) {
        (Some(place), _) => DEFAULT_STYLES[place],
        (None, Some(order)) => {
            Style { colour: family.colour, ..order_style(order, family_rank(&lineup, entrant)) }
        }
        (None, None) => family,
    }
}

/// A colour mixed with white, so that a `strength` from 0 to 1 of it is left.
pub(super) fn tinted(RGBColor(red, green, blue): RGBColor, strength: f64) -> RGBColor {
    let tint = |channel: u8| 255 - (strength * f64::from(255 - channel)).round() as u8;
    RGBColor(tint(red), tint(green), tint(blue))
}

/// The colour of a theory's area in a map of several orders. The members of a family get darker with their order,
/// except the default theories, which have a colour each.
pub(super) fn area_colour(case: &Case, name: &str) -> RGBColor {
    let strength = match case.lineup().get(name) {
        Some(entrant @ Entrant { order: Some(order), .. }) if entrant.default_place().is_none() => {
            (0.3 + 0.175 * *order as f64).min(1.0)
        }
        _ => 1.0,
    };
    tinted(curve_style(case, name).colour, strength)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::{Kepler, Model};

    fn case_with(user_models: &[Model]) -> Case {
        Case::parse_with(Case::EXAMPLE.split("[compare]").next().unwrap(), user_models).unwrap()
    }

    #[test]
    fn no_two_of_many_curves_share_more_than_one_of_colour_dash_and_marker() {
        let case =
            case_with(&(0..20).map(|index| Model::of::<Kepler>(format!("{index}"))).collect::<Vec<_>>());
        let styles: Vec<_> = case.models.iter().map(|model| curve_style(&case, model.name())).collect();
        assert_eq!(styles[..DEFAULT_COUNT], DEFAULT_STYLES);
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
        let case = case_with(
            &members.map(|(name, family, order)| Model::of::<Kepler>(name).in_family(family, order)),
        );
        let [a1, b1, a2, twin, k2] = members.map(|(name, ..)| curve_style(&case, name));
        assert!(
            a1.colour == a2.colour
                && a1.colour != b1.colour
                && k2.colour == curve_style(&case, "kepler").colour
        );
        assert!(a1.dash != a2.dash && a1.marker != a2.marker && twin.colour != a2.colour);
        assert_eq!([b1.dash, curve_style(&case, "floria-1").dash], [a1.dash; 2]);
        assert_ne!(area_colour(&case, "a1"), area_colour(&case, "a2"));
        assert_eq!(area_colour(&case, "floria-2"), DEFAULT_STYLES[3].colour);
    }

    #[test]
    fn three_families_differ_in_grey_and_a_lone_one_has_the_styles_of_floria() {
        let styles = |names: &[&str]| {
            let start = Case::EXAMPLE.split("[compare]").next().unwrap();
            let case = Case::parse(&format!("{start}[compare]\ntheories = {names:?}")).unwrap();
            names.iter().map(|name| curve_style(&case, name)).collect::<Vec<_>>()
        };
        let rivals = styles(&["secular-2", "kepler-2", "floria-2"]);
        for (one, other) in rivals.iter().zip(rivals.iter().cycle().skip(1)) {
            assert!(one.marker != other.marker && (one.width / other.width).ln().abs() > 1.5_f64.ln());
        }
        let lone = styles(&["kepler", "secular-2"])[1];
        assert_eq!(Style { colour: DEFAULT_STYLES[3].colour, ..lone }, DEFAULT_STYLES[3]);
    }
}
