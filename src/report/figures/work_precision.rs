//! Error against the time that it costs.

use super::{Figure, look};
use crate::comparison::{Measurement, Study, Task, Timing};
use crate::report::field;
use crate::report::plot::{
    Anchor, Axis, FLOOR, Fill, INK, Panel, PanelBox, Style, Swatch, floor_entry, legend,
};
use crate::sequence::min_max;

const DOP853: Style = Style::solid(INK, 0.9);

pub(in crate::report) fn figure(study: &Study, timing: &Timing) -> Figure {
    let style = |name: &str| look::style(study.case(), name);
    let entry = |name: &str| (Swatch::Marker(style(name), true), name.to_owned());
    let mut entries: Vec<_> = study.case.closed_forms().map(|model| entry(model.name())).collect();
    entries.push((Swatch::MarkedLine(DOP853), "Dop853".into()));
    entries.push(floor_entry());
    let (mut canvas, top) = legend(&entries);
    let top = top + 18.0;

    let point = |row: &Measurement| (1e6 * row.seconds, row.error.value_or_bound());
    let heights = timing.rows.iter().flat_map(|row| [point(row).1, 0.3 * row.error.floor]);
    let y = Axis::decades("Position error (m)", heights, 10);
    let titles =
        ["End state", "Ephemeris, 1000 samples", &format!("Batch, for one {}", study.case.kind().noun())];
    for (index, task) in Task::ALL.into_iter().enumerate() {
        let rows = || timing.rows.iter().filter(|row| row.task == task);
        let left = 72.0 + 192.0 * index as f64;
        canvas.text(titles[index], (left + 82.0, top - 10.0), Anchor::Middle);
        let (fastest, slowest) = min_max(rows().map(|row| point(row).0));
        // Wide enough for labels on whole decades, which stay clear of the next panel's.
        let margin = (450.0 * fastest / slowest).sqrt().max(2.0);
        let x = Axis::log("Time (µs)", (fastest / margin, slowest * margin));
        let frame = PanelBox { left, right: left + 164.0, top, bottom: top + 300.0 };
        let mut panel = Panel::new(&mut canvas, frame, x, if index == 0 { y.clone() } else { y.muted() });
        panel.grid();
        if let Some(row) = rows().next() {
            panel.rectangle((panel.x.min, y.min), (panel.x.max, row.error.floor), Fill::Solid(FLOOR));
        }
        panel.line(&rows().filter(|row| row.tolerance.is_some()).map(point).collect::<Vec<_>>(), DOP853);
        for row in rows() {
            let (radius, style) =
                if row.tolerance.is_some() { (1.6, DOP853) } else { (3.8, style(&row.method)) };
            panel.marker(point(row), radius, style, row.error.resolved);
        }
        panel.finish();
    }
    let caption = format!(
        "Position error against run time on one thread, for each theory and for Dop853 at tolerances from 1e-3 to 1e-15. Errors are taken against {}, by the Taylor method. A hollow marker is an upper bound.",
        field::of_own(study.case())
    );
    Figure::new("timing-work-precision", caption, canvas)
}
