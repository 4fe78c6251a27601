//! Error growth along the arc.

use super::panels::Panels;
use super::thin::thinned;
use super::timeline::{Curve, Floors, Timeline, drawn, peaks};
use super::{Data, Figure};
use crate::catalogue::Listing;
use crate::comparison::nominal::{Outline, PairedStates};
use crate::comparison::{Score, Study, TheorySummary};
use crate::report::place::Question;
use crate::report::plot::{Anchor, Axis, Canvas, Sheet, TITLE, Tiles};
use crate::report::{particulars, sources};
use crate::sequence::min_max;

const FLOOR: &str = "The shaded band ends at the reference’s error floor: a curve in it, or within three times it, shows the reference’s error as much as the theory’s. A curve breaks where it is exactly zero.";

/// One for each of [`SampleError::sizes`](crate::comparison::SampleError::sizes).
fn curves(pair: &PairedStates, outline: &Outline) -> [Vec<(f64, f64)>; 5] {
    let (times, at_sample) = (pair.model.times, |sample: usize| pair.error(sample).sizes());
    match outline {
        Outline::Envelope(curves) => curves.clone(),
        Outline::Line(between) => {
            let all: Vec<_> = times.iter().copied().chain(between.iter().map(|error| error.t_s)).collect();
            thinned(&all, |point| {
                point
                    .checked_sub(times.len())
                    .map_or_else(|| at_sample(point), |probe| between[probe].sizes())
            })
        }
        // A curve breaks at a NaN.
        Outline::Points => thinned(times, at_sample)
            .map(|curve| curve.into_iter().flat_map(|point| [point, (point.0, f64::NAN)]).collect()),
    }
}

/// What the curves are.
fn outline_notes<'a>(outlines: impl Iterator<Item = &'a Outline> + Clone) -> Vec<&'static str> {
    let has = |test: fn(&Outline) -> bool| outlines.clone().any(test);
    let envelope = has(|outline| matches!(outline, Outline::Envelope(_)))
        .then_some("A curve is the envelope: it joins the largest values of single revolutions.");
    let points = has(|outline| matches!(outline, Outline::Points))
        .then_some("Points alone are rows too sparse to show the error between them.");
    envelope.into_iter().chain(points).collect()
}

/// What a panel shows.
#[derive(Clone, Copy)]
struct Quantity<'a> {
    /// Its name in the figure's data.
    key: &'static str,
    label: &'a str,
    curves: &'a [Curve<'a>],
}

fn data(quantities: &[Quantity]) -> Data {
    Data::Curves(quantities.iter().flat_map(|quantity| drawn(quantity.key, quantity.curves)).collect())
}

fn all<'a>(curves: &'a [Curve]) -> Vec<&'a Curve<'a>> {
    curves.iter().collect()
}

/// One panel for each quantity, one above the other, on the same scale.
fn stack(timeline: &Timeline, quantities: &[Quantity], floors: Floors) -> Canvas {
    let ((mut canvas, top), floor) = (timeline.canvas(quantities[0].curves, Some(floors)), floors.reference);
    let panels: Vec<Vec<_>> = quantities.iter().map(|quantity| all(quantity.curves)).collect();
    let highest: Vec<_> = panels.iter().flat_map(|curves| peaks(curves)).collect();
    // Room below the floor, and more if a whole curve runs there.
    let lowest = highest.iter().map(|peak| 0.03 * peak.max(1e-3 * floor)).fold(0.2 * floor, f64::min);
    let tiles = Tiles::stacked(timeline.sheet, top, panels.len());
    for (index, (Quantity { label, .. }, curves)) in quantities.iter().zip(&panels).enumerate() {
        let y = Axis::decades(
            label,
            highest.iter().copied().chain([floor, lowest]).chain(floors.rivals),
            tiles.labels(),
        );
        timeline.panel(&mut canvas, (&tiles, index), y, curves, Some(floors));
    }
    canvas
}

/// The scale of one order, which reaches two decades below its best curve. It may end above the floor.
fn scale(label: &str, peaks: impl Iterator<Item = f64>, labels: i32) -> Axis {
    let (lowest, highest) = min_max(peaks.filter(|peak| *peak > 0.0));
    Axis::decades(label, [0.01 * lowest, highest], labels)
}

/// One quantity, with a panel for each order. `floors` gives the floors under a panel's curves.
fn by_order(
    timeline: &Timeline,
    Quantity { label, curves, .. }: Quantity,
    floors: impl Fn(&[&Curve]) -> Floors,
) -> Canvas {
    let (mut canvas, top) = timeline.canvas(curves, Some(floors(&all(curves))));
    let tiles = timeline.panels.tiles(timeline.sheet, top);
    for (index, (title, curves)) in timeline.panels.share(curves).iter().enumerate() {
        let y = timeline.panels.head(
            &mut canvas,
            &tiles,
            index,
            title,
            scale(label, peaks(curves), tiles.labels()),
        );
        timeline.panel(&mut canvas, (&tiles, index), y, curves, Some(floors(curves)));
    }
    canvas
}

/// The three components side by side, under their `names`, with a row for each order.
fn components_by_order(
    timeline: &Timeline,
    (components, names): (&[Quantity], [&str; 3]),
    floors: impl Fn(&[&Curve]) -> Floors,
) -> Canvas {
    let (sheet, first) = (timeline.sheet, components[0].curves);
    let (mut canvas, top) = timeline.canvas(first, Some(floors(&all(first))));
    let columns: Vec<_> =
        components.iter().map(|component| timeline.panels.share(component.curves)).collect();
    let (height, gaps) = (sheet.pick(112.0, 90.0), (sheet.pick(20.0, 10.0), 16.0));
    let tiles =
        Tiles { columns: 3, height, gaps, ..Tiles::stacked(sheet, top + TITLE, 3 * columns[0].len()) };
    for (column, panels) in columns.iter().enumerate() {
        let (frame, heading) = (tiles.frame(column), sheet.pick(components[column].label, names[column]));
        canvas.text(heading, (0.5 * (frame.left + frame.right), frame.top - 9.0), Anchor::Middle);
        for (row, (title, curves)) in panels.iter().enumerate() {
            let y = scale(
                &format!("{title} (m)"),
                columns.iter().flat_map(|panels| peaks(&panels[row].1)),
                tiles.labels(),
            );
            let y = if column == 0 { y } else { y.muted() };
            timeline.panel(&mut canvas, (&tiles, 3 * row + column), y, curves, Some(floors(curves)));
        }
    }
    canvas
}

pub(super) fn figures(study: &Study, sheet: Sheet) -> Vec<Figure> {
    let timeline = Timeline::new(study, Panels::of(study.case(), study.case.nominal_lineup()), sheet);
    let (is_split, summary, names) =
        (timeline.panels.is_split(), study.summary(), particulars(study).components);
    let outlines = outline_notes(summary.theories.iter().map(|theory| &theory.outline));
    let mut by_quantity = [const { Vec::new() }; 5];
    for (pair, theory) in study.pairs().filter_map(|pair| Some((pair, summary.theory(pair.model.name)?))) {
        for (all, points) in by_quantity.iter_mut().zip(curves(&pair, &theory.outline)) {
            all.push((pair.model.name, points));
        }
    }
    let [position, velocity, radial, transverse, normal] = &mut by_quantity;
    velocity.retain(|(name, _)| study.models().any(|model| model.name == *name && model.has_velocity));
    let draw = |quantities: &[Quantity], of_reference: f64, of_score: fn(Score) -> f64| {
        let floors = |curves: &[&Curve]| {
            let theories = || curves.iter().filter_map(|(name, _)| summary.theory(name));
            let floor = |theory: &TheorySummary| {
                theory.score.into_iter().chain(theory.probed).map(of_score).reduce(f64::max)
            };
            let is_rival = |name: &str| study.case.model(name).is_some_and(Listing::is_integrated_rival);
            // At an external's times, or at the probes, the reference can have a higher floor than at the samples.
            let is_elsewhere = |theory: &&TheorySummary| {
                theory.own_times.is_some() || (theory.probed.is_some() && !theory.integrated)
            };
            let elsewhere = theories().filter(is_elsewhere).filter_map(floor);
            let rivals = theories().filter(|theory| is_rival(&theory.name)).filter_map(floor);
            Floors { reference: elsewhere.fold(of_reference, f64::max), rivals: rivals.reduce(f64::max) }
        };
        match quantities {
            _ if !is_split => stack(&timeline, quantities, floors(&all(quantities[0].curves))),
            [one] => by_order(&timeline, *one, floors),
            _ => components_by_order(&timeline, (quantities, names), floors),
        }
    };
    let figure = |name: &str, caption: &str, quantities: &[Quantity], canvas: Canvas| {
        Figure::new(name, Question::Growth, caption, data(quantities), canvas)
            .with_notes([FLOOR].iter().chain(&outlines).copied().chain(timeline.panels.note()))
            .with_notes(sources::integrated_rivals(study.case()))
            .void_if(quantities[0].curves.is_empty(), "no theory has that error here")
    };
    let of_position = |name, caption: &str, quantities: &[Quantity]| {
        figure(
            name,
            caption,
            quantities,
            draw(quantities, summary.reference.error_floor_m, |score| score.error_floor_m),
        )
    };

    let mut figures = Vec::new();
    // A case may compare nothing but an external with cells, which has no curve here.
    if !summary.theories.is_empty() {
        let position = Quantity { key: "position_m", label: "Position error (m)", curves: position };
        figures.push(of_position(
            "position-error",
            "Position error of each theory against time.",
            &[position],
        ));

        let labels = names.map(|name| format!("|{name} error| (m)"));
        let parts = [("radial_m", &*radial), ("transverse_m", transverse), ("normal_m", normal)];
        let parts = [0, 1, 2].map(|part| Quantity {
            key: parts[part].0,
            label: &labels[part],
            curves: parts[part].1,
        });
        let shape = if outlines.is_empty() { " A sharp dip is a change of sign." } else { "" };
        let caption = format!(
            "Size of the position error along the reference’s radius, across it in the orbital plane, and normal to that plane.{shape}"
        );
        figures.push(of_position("error-components", &caption, &parts));

        let velocity = [Quantity { key: "velocity_m_s", label: "Velocity error (m/s)", curves: velocity }];
        let canvas = draw(&velocity, summary.reference.velocity_floor_m_s, |score| score.velocity_floor_m_s);
        figures.push(figure(
            "velocity-error",
            "Velocity error of each theory against time.",
            &velocity,
            canvas,
        ));
    }
    figures.into_iter().chain(closed_form_check(study, sheet)).collect()
}

fn closed_form_check(study: &Study, sheet: Sheet) -> Option<Figure> {
    let (pair, check) = (study.closed_form_pair()?, &study.nominal.check);
    let ([position, ..], timeline) =
        (curves(&pair, &check.outline), Timeline::new(study, Panels::one(study.case()), sheet));
    let distance = [Quantity {
        key: "position_m",
        label: "Distance from integrated Deprit (m)",
        curves: &[(pair.model.name, position)],
    }];
    let canvas = stack(&timeline, &distance, Floors { reference: check.highest_floor_m, rivals: None });
    let caption = "Floría’s closed form against the integrated Deprit Hamiltonian (J2 only), which it solves exactly. The curve should stay in the shaded band, the estimated error of that integration.";
    let figure = Figure::new("closed-form-check", Question::Checks, caption, data(&distance), canvas);
    Some(figure.with_notes(outline_notes([&check.outline].into_iter())).folded())
}
