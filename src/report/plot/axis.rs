//! Ranges and ticks. No range is empty or infinite, whatever the data.

use super::text_width;
use crate::sequence::min_max;
use crate::text::{plain, superscript, to_digits};

#[derive(Clone, Debug)]
pub(in crate::report) struct Axis {
    pub min: f64,
    pub max: f64,
    /// For a log axis, the value from which its logarithm counts.
    pub log: Option<f64>,
    pub label: String,
    /// Stands in for the label where that is too long.
    pub short: Option<String>,
    /// Values with their text. A minor tick has none.
    pub ticks: Vec<(f64, Option<String>)>,
}

/// A tick's value without the rounding noise of its computation, as 2.5 or 2.5×10⁶.
fn text(value: f64, scientific: bool) -> String {
    let value = to_digits(value, 13);
    let written = format!("{value:e}");
    let text = match written.split_once('e').filter(|_| scientific && value != 0.0) {
        Some(("1", exponent)) => format!("10{}", superscript(exponent.parse().unwrap_or(0))),
        Some((mantissa, exponent)) => format!("{mantissa}×10{}", superscript(exponent.parse().unwrap_or(0))),
        None if value == 0.0 => plain(0.0),
        None => value.to_string(),
    };
    text.replace('-', "−")
}

fn is_extreme(size: f64) -> bool {
    !(1e-3..1e5).contains(&size)
}

/// At most `most` + 1 round values between `min` and `max`.
fn round_ticks(min: f64, max: f64, most: f64) -> Vec<(f64, Option<String>)> {
    let scientific = is_extreme(min.abs().max(max.abs()));
    // Long labels need more room.
    let long = scientific || (max - min) < 1e-3 * max.abs();
    let least = (max - min) / if long { most.min(4.0) } else { most };
    let decade = 10_f64.powf(least.log10().floor());
    let steps = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * decade);
    let step = steps.into_iter().find(|step| *step >= least).unwrap_or(least);
    // Take the shorter form of the labels: 172900 rather than 1.729×10⁵.
    let length = |ticks: &Vec<(f64, Option<String>)>| {
        ticks.iter().flat_map(|(_, text)| text).map(|text| text.chars().count()).max()
    };
    let (usual, written_out) = (multiples(min, max, step, scientific), multiples(min, max, step, false));
    if length(&written_out) < length(&usual) { written_out } else { usual }
}

fn multiples(min: f64, max: f64, step: f64, scientific: bool) -> Vec<(f64, Option<String>)> {
    let first = (min / step - 1e-9).ceil();
    let values = (0..20)
        .map(|index| (first + f64::from(index)) * step)
        .take_while(|value| *value <= max + 1e-9 * step);
    values.map(|value| (value, Some(text(value, scientific)))).collect()
}

/// The range, widened if it is too narrow to draw.
fn drawable(min: f64, max: f64) -> (f64, f64) {
    let size = min.abs().max(max.abs());
    match max - min {
        width if !width.is_finite() || size < 1e-290 => (-1.0, 1.0),
        width if width <= 1e-11 * size => (min - 0.1 * size, max + 0.1 * size),
        _ => (min, max),
    }
}

impl Axis {
    pub fn linear(label: &str, (min, max): (f64, f64), most_ticks: f64) -> Self {
        let (min, max) = drawable(min, max);
        Self {
            min,
            max,
            log: None,
            label: label.into(),
            short: None,
            ticks: round_ticks(min, max, most_ticks),
        }
    }

    /// A linear axis whose ticks are one of `steps` apart if one fits, as suits degrees or hours.
    pub fn stepped(label: &str, range: (f64, f64), most_ticks: f64, steps: &[f64]) -> Self {
        let axis = Self::linear(label, range, most_ticks);
        match steps.iter().find(|&step| (3.5..=most_ticks).contains(&((axis.max - axis.min) / step))) {
            Some(&step) => Self { ticks: multiples(axis.min, axis.max, step, false), ..axis },
            None => axis,
        }
    }

    /// A log axis of whole decades around the positive `values`, with at most `most_labels` labels.
    pub fn decades(label: &str, values: impl IntoIterator<Item = f64>, most_labels: i32) -> Self {
        let (min, max) =
            min_max(values.into_iter().filter(|value| value.is_normal() && *value > 0.0).map(f64::log10));
        let (low, high) = if min <= max {
            ((min - 0.02).floor().max(-300.0), (max + 0.02).ceil().min(300.0))
        } else {
            (-1.0, 1.0)
        };
        Self::powers(label, 10_f64.powf(low), 10_f64.powf(high.max(low + 1.0)), most_labels)
    }

    /// A log axis over exactly this range, whose ends have one sign.
    pub fn log(label: &str, (min, max): (f64, f64)) -> Self {
        if min < 0.0 && max < 0.0 {
            let axis = Self::log(label, (-max, -min));
            let negated =
                |(value, text): (f64, Option<String>)| (-value, text.map(|text| format!("−{text}")));
            let ticks = axis.ticks.into_iter().rev().map(negated);
            return Self { min: -axis.max, max: -axis.min, ticks: ticks.collect(), ..axis };
        }
        let (min, max) = if min > 0.0 && (max / min).is_normal() { drawable(min, max) } else { (0.1, 10.0) };
        let mut axis = Self::powers(label, min.max(1e-300), max, 8);
        if max / min < 6.0 {
            axis.ticks = round_ticks(min, max, 6.0);
        } else if max / min < 400.0 {
            let scientific = is_extreme(min) || is_extreme(max);
            for (value, label) in &mut axis.ticks {
                *label =
                    format!("{value:.0e}").starts_with(['1', '2', '5']).then(|| text(*value, scientific));
            }
        }
        axis
    }

    /// A log axis of the excess over `origin`, such as e − 1, for values in this range.
    pub fn log_excess(label: &str, origin: f64, (min, max): (f64, f64)) -> Self {
        let axis = Self::log(label, (min - origin, max - origin));
        let ticks = axis.ticks.into_iter().map(|(value, text)| (value + origin, text)).collect();
        Self { min: axis.min + origin, max: axis.max + origin, log: Some(origin), ticks, ..axis }
    }

    fn powers(label: &str, min: f64, max: f64, most_labels: i32) -> Self {
        let (low, high) = (min.log10().floor() as i32, max.log10().ceil() as i32);
        let stride = ((max / min).log10().round() as i32).clamp(1, 1000) / most_labels + 1;
        let mut ticks = Vec::new();
        for exponent in low..=high {
            let power = 10_f64.powi(exponent);
            ticks.push((power, (exponent % stride == 0).then(|| format!("10{}", superscript(exponent)))));
            ticks.extend((2..10).filter(|_| high - low <= 7).map(|digit| (f64::from(digit) * power, None)));
        }
        ticks.retain(|(value, _)| (min * (1.0 - 1e-9)..=max * (1.0 + 1e-9)).contains(value));
        Self { min, max, log: Some(0.0), label: label.into(), short: None, ticks }
    }

    /// Where `value` lies, from 0 to 1 within the range. NaN if a log axis cannot show it.
    pub fn fraction(&self, value: f64) -> f64 {
        match self.log {
            Some(origin) if (value - origin) * (self.max - origin).signum() > 0.0 => {
                let [value, min, max] = [value, self.min, self.max].map(|value| (value - origin).abs().ln());
                (value - min) / (max - min)
            }
            Some(_) => f64::NAN,
            None => (value - self.min) / (self.max - self.min),
        }
    }

    /// With its ticks at the rising `values` themselves, if they are few, short and far enough apart.
    pub fn marked_at(self, values: &[f64]) -> Self {
        let apart = values.windows(2).all(|pair| self.fraction(pair[1]) - self.fraction(pair[0]) > 0.12);
        let scientific = values.iter().any(|value| *value != 0.0 && is_extreme(value.abs()));
        let label = |value: f64| Some(text(value, scientific)).filter(|text| text.chars().count() <= 7);
        if !apart || values.iter().any(|value| label(*value).is_none()) {
            return self;
        }
        Self { ticks: values.iter().map(|&value| (value, label(value))).collect(), ..self }
    }

    /// The same scale without any text, for a panel that shares it.
    pub fn muted(&self) -> Self {
        let ticks =
            self.ticks.iter().map(|(value, text)| (*value, text.as_ref().map(|_| String::new()))).collect();
        Self { ticks, ..self.unlabelled() }
    }

    /// The same scale with its numbers, for one of several panels that share a label.
    pub fn unlabelled(&self) -> Self {
        Self { label: String::new(), short: None, ticks: self.ticks.clone(), ..*self }
    }

    pub fn or_short(self, short: impl Into<String>) -> Self {
        Self { short: Some(short.into()), ..self }
    }

    /// The label for a side of this `length`.
    pub fn label_within(&self, length: f64) -> &str {
        self.short.as_ref().filter(|_| text_width(&self.label) > length + 10.0).unwrap_or(&self.label)
    }
}
