//! Error against the time that it costs.

use super::{Data, Figure, look};
use crate::comparison::{Measurement, Study, Task, Timing};
use crate::report::place::Question;
use crate::report::plot::{Axis, FLOOR, Fill, INK, Panel, Sheet, Style, Swatch, Tiles, floor_entry, legend};
use crate::sequence::min_max;

const DOP853: Style = Style::solid(INK, 0.9);

pub(in crate::report) fn figure(study: &Study, timing: &Timing, sheet: Sheet) -> Figure {
    let style = |name: &str| look::style(study.case(), name);
    let entry = |name: &str| (Swatch::Marker(style(name), true), study.case.label(name).to_owned());
    let mut entries: Vec<_> = study.case.closed_forms().map(|model| entry(model.name())).collect();
    entries.push((Swatch::MarkedLine(DOP853), "Dop853".into()));
    entries.push(floor_entry());
    let (mut canvas, top) = legend(sheet, &entries);
    // Each task has its own scale of time.
    let (columns, height, gaps) = sheet.pick((3, 300.0, (28.0, 0.0)), (1, 150.0, (0.0, 62.0)));
    let tiles = Tiles { columns, height, gaps, ..Tiles::stacked(sheet, top, 3).titled() };

    let point = |row: &Measurement| (1e6 * row.seconds, row.error.value_or_bound());
    let heights = timing.rows.iter().flat_map(|row| [point(row).1, 0.3 * row.error.floor]);
    let y = Axis::decades("Position error (m)", heights, tiles.labels());
    let titles =
        ["End state", "Ephemeris, 1000 samples", &format!("Batch, for one {}", study.case.kind().noun())];
    for (index, task) in Task::ALL.into_iter().enumerate() {
        let rows = || timing.rows.iter().filter(|row| row.task == task);
        tiles.title(&mut canvas, index, titles[index]);
        let (fastest, slowest) = min_max(rows().map(|row| point(row).0));
        // Wide enough for labels on whole decades, which stay clear of the next panel's.
        let margin = (450.0 * fastest / slowest).sqrt().max(2.0);
        let x = Axis::log("Time (µs)", (fastest / margin, slowest * margin));
        let mut panel = Panel::new(
            &mut canvas,
            tiles.frame(index),
            x,
            if index % columns == 0 { y.clone() } else { y.muted() },
        );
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
    let caption = "Position error against run time on one thread, for each theory and for Dop853 at tolerances from 10⁻³ to 10⁻¹⁵. The reference is integrated by the Taylor method. A hollow marker is an upper bound.";
    Figure::new("timing-work-precision", Question::default(), caption, Data::File("timing.csv"), canvas)
}
