//! Error growth along the arc.

use super::Figure;
use super::panels::{Panels, TITLE};
use super::thin::thinned;
use super::timeline::{Curve, Floors, Timeline, peaks};
use crate::catalogue::Listing;
use crate::comparison::own::{Outline, PairedStates};
use crate::comparison::{Score, Study, TheorySummary};
use crate::report::plot::{Anchor, Axis, Canvas, PanelBox};
use crate::report::{field, particulars, sources};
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

/// What the curves are, for a caption.
fn outline_note<'a>(outlines: impl Iterator<Item = &'a Outline> + Clone) -> String {
    let has = |test: fn(&Outline) -> bool| outlines.clone().any(test);
    let envelope = has(|outline| matches!(outline, Outline::Envelope(_)))
        .then_some(" A curve is the envelope: it joins the largest values of single revolutions.");
    let points = has(|outline| matches!(outline, Outline::Points))
        .then_some(" Points alone are rows too sparse to show the error between them.");
    envelope.into_iter().chain(points).collect()
}

/// The label of an axis, with its curves.
type Quantity<'a> = (&'a str, &'a [Curve<'a>]);

fn all<'a>(curves: &'a [Curve]) -> Vec<&'a Curve<'a>> {
    curves.iter().collect()
}

/// One panel for each quantity, one above the other, on the same scale.
fn stack(timeline: &Timeline, quantities: &[Quantity], floors: Floors) -> Canvas {
    let ((mut canvas, top), floor) = (timeline.canvas(quantities[0].1, Some(floors)), floors.reference);
    let panels: Vec<Vec<_>> = quantities.iter().map(|(_, curves)| all(curves)).collect();
    let highest: Vec<_> = panels.iter().flat_map(|curves| peaks(curves)).collect();
    // Room below the floor, and more if a whole curve runs there.
    let lowest = highest.iter().map(|peak| 0.03 * peak.max(1e-3 * floor)).fold(0.2 * floor, f64::min);
    let (height, labels) = if panels.len() == 1 { (320.0, 10) } else { (160.0, 6) };
    for (index, ((label, _), curves)) in quantities.iter().zip(&panels).enumerate() {
        let y =
            Axis::decades(label, highest.iter().copied().chain([floor, lowest]).chain(floors.rivals), labels);
        let frame = PanelBox::wide(top + index as f64 * (height + 16.0), height);
        timeline.panel(&mut canvas, frame, y, curves, Some(floors), index + 1 == panels.len());
    }
    canvas
}

/// The scale of one order, which reaches two decades below its best curve. It may end above the floor.
fn scale(label: &str, peaks: impl Iterator<Item = f64>, labels: i32) -> Axis {
    let (lowest, highest) = min_max(peaks.filter(|peak| *peak > 0.0));
    Axis::decades(label, [0.01 * lowest, highest], labels)
}

/// One quantity, with a panel for each order. `floors` gives the floors under a panel's curves.
fn by_order(timeline: &Timeline, (label, curves): Quantity, floors: impl Fn(&[&Curve]) -> Floors) -> Canvas {
    let (mut canvas, top) = timeline.canvas(curves, Some(floors(&all(curves))));
    let panels = timeline.panels.share(curves);
    for (index, (title, curves)) in panels.iter().enumerate() {
        let frame = timeline.panels.frame(&mut canvas, top, index, title);
        let y = scale(label, peaks(curves), timeline.panels.labels());
        timeline.panel(&mut canvas, frame, y, curves, Some(floors(curves)), index + 2 >= panels.len());
    }
    canvas
}

/// The three components side by side, with a row for each order.
fn components_by_order(
    timeline: &Timeline,
    components: &[Quantity],
    floors: impl Fn(&[&Curve]) -> Floors,
) -> Canvas {
    let (mut canvas, top) = timeline.canvas(components[0].1, Some(floors(&all(components[0].1))));
    let columns: Vec<_> = components.iter().map(|(_, curves)| timeline.panels.share(curves)).collect();
    for (column, ((label, _), panels)) in components.iter().zip(&columns).enumerate() {
        let left = 72.0 + 188.0 * column as f64;
        canvas.text(label, (left + 84.0, top + TITLE - 9.0), Anchor::Middle);
        for (row, (title, curves)) in panels.iter().enumerate() {
            let y = scale(title, columns.iter().flat_map(|panels| peaks(&panels[row].1)), 4);
            let top = top + TITLE + 128.0 * row as f64;
            let frame = PanelBox { left, right: left + 168.0, top, bottom: top + 112.0 };
            let y = if column == 0 { y } else { y.muted() };
            timeline.panel(&mut canvas, frame, y, curves, Some(floors(curves)), row + 1 == panels.len());
        }
    }
    canvas
}

pub(super) fn figures(study: &Study) -> Vec<Figure> {
    let panels = Panels::of(study.case(), study.case.own_lineup());
    let (is_split, integrated) = (panels.is_split(), sources::integrated_note(study.case()));
    let summary = study.summary();
    let outlines = outline_note(summary.theories.iter().map(|theory| &theory.outline));
    let notes = format!("{outlines}{}{integrated}", panels.note());
    let timeline = Timeline::new(study, panels, if is_split { 5.0 } else { 8.0 });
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
            _ if !is_split => stack(&timeline, quantities, floors(&all(quantities[0].1))),
            [one] => by_order(&timeline, *one, floors),
            _ => components_by_order(&timeline, quantities, floors),
        }
    };
    let of_position = |quantities: &[Quantity]| {
        draw(quantities, summary.reference.error_floor_m, |score| score.error_floor_m)
    };

    let field = field::of_own(study.case());
    let mut figures = Vec::new();
    // A case may compare nothing but an external with cells, which has no curve here.
    if !summary.theories.is_empty() {
        let caption = format!("Position error of each theory against {field}. {FLOOR}{notes}");
        let canvas = of_position(&[("Position error (m)", position)]);
        figures.push(Figure::new("position-error", caption, canvas));

        let floor = summary.reference.velocity_floor_m_s;
        let canvas = draw(&[("Velocity error (m/s)", velocity)], floor, |score| score.velocity_floor_m_s);
        let caption = format!("Velocity error against {field}. {FLOOR}{notes}");
        figures.push(Figure::new("velocity-error", caption, canvas));

        let labels = particulars(study).components;
        let canvas = of_position(&[(labels[0], radial), (labels[1], transverse), (labels[2], normal)]);
        let shape = if outlines.is_empty() { " A sharp dip is a change of sign." } else { &outlines };
        let caption = format!(
            "Size of the position error against {field}: along the reference’s radius, across it in the orbital plane, and normal to that plane.{shape}{integrated}"
        );
        figures.push(Figure::new("error-components", caption, canvas));
    }
    figures.into_iter().chain(closed_form_check(study)).collect()
}

fn closed_form_check(study: &Study) -> Option<Figure> {
    let (pair, check) = (study.closed_form_pair()?, &study.own.check);
    let ([position, ..], timeline) =
        (curves(&pair, &check.outline), Timeline::new(study, Panels::one(study.case()), 8.0));
    let quantity: Quantity = ("Distance from integrated Deprit (m)", &[(pair.model.name, position)]);
    let canvas = stack(&timeline, &[quantity], Floors { reference: check.highest_floor_m, rivals: None });
    let caption = "Floría’s closed form against the integrated Deprit Hamiltonian (J2 only), which it solves exactly. The curve should stay in the shaded band, the estimated error of that integration.";
    Some(Figure::new(
        "closed-form-check",
        format!("{caption}{}", outline_note([&check.outline].into_iter())),
        canvas,
    ))
}
