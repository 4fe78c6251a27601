//! Ranges and ticks. No range is empty or infinite, whatever the data.

use super::font::text_width;
use crate::sequence::min_max;
use crate::text::{plain, superscript, to_digits};

/// A linear or logarithmic scale, with its ticks and its label.
#[derive(Clone, Debug)]
pub(in crate::report) struct Axis {
    pub min: f64,
    pub max: f64,
    /// For a log axis, the value from which its logarithm counts. A linear axis has none.
    pub log_origin: Option<f64>,
    pub label: String,
    /// Stands in for the label where that is too long.
    pub short_label: Option<String>,
    pub ticks: Vec<Tick>,
}

/// A mark on an axis.
#[derive(Clone, Debug)]
pub(in crate::report) struct Tick {
    pub value: f64,
    /// A minor tick has none. It is empty on a major tick whose number another panel shows.
    pub text: Option<String>,
}

impl Tick {
    pub fn major(value: f64, text: String) -> Self {
        Self { value, text: Some(text) }
    }

    fn minor(value: f64) -> Self {
        Self { value, text: None }
    }

    pub fn is_major(&self) -> bool {
        self.text.is_some()
    }

    /// The text, if there is any to write.
    pub fn visible_text(&self) -> Option<&str> {
        self.text.as_deref().filter(|text| !text.is_empty())
    }
}

/// How the numbers on an axis are written.
#[derive(Clone, Copy, PartialEq)]
enum TickNotation {
    /// In the form 2500000.
    Decimal,
    /// In the form 2.5×10⁶.
    Scientific,
}

impl TickNotation {
    fn scientific_if(condition: bool) -> Self {
        if condition { Self::Scientific } else { Self::Decimal }
    }

    /// A tick's value without the rounding noise of its computation.
    fn write(self, value: f64) -> String {
        let value = to_digits(value, 13);
        let power_of_ten = |exponent: &str| format!("10{}", superscript(exponent.parse().unwrap_or(0)));
        let text = match (self, format!("{value:e}").split_once('e')) {
            _ if value == 0.0 => plain(0.0),
            (Self::Scientific, Some(("1", exponent))) => power_of_ten(exponent),
            (Self::Scientific, Some((mantissa, exponent))) => {
                format!("{mantissa}×{}", power_of_ten(exponent))
            }
            _ => value.to_string(),
        };
        text.replace('-', "−")
    }
}

/// Whether a number of this `size` is too small or too large to write out.
fn is_extreme(size: f64) -> bool {
    !(1e-3..1e5).contains(&size)
}

/// At most `most_steps` + 1 round values between `min` and `max`.
fn round_ticks(min: f64, max: f64, most_steps: f64) -> Vec<Tick> {
    let notation = TickNotation::scientific_if(is_extreme(min.abs().max(max.abs())));
    // Long labels need more room.
    let has_long_labels = notation == TickNotation::Scientific || (max - min) < 1e-3 * max.abs();
    let most_steps = if has_long_labels { most_steps.min(4.0) } else { most_steps };

    let least_step = (max - min) / most_steps;
    let decade = 10_f64.powf(least_step.log10().floor());
    let round_steps = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * decade);
    let step = round_steps.into_iter().find(|step| *step >= least_step).unwrap_or(least_step);

    // Take the shorter form of the labels: 172900 rather than 1.729×10⁵.
    let longest_text =
        |ticks: &[Tick]| ticks.iter().flat_map(|tick| &tick.text).map(|text| text.chars().count()).max();
    let usual = ticks_at_multiples(min, max, step, notation);
    let decimal = ticks_at_multiples(min, max, step, TickNotation::Decimal);
    if longest_text(&decimal) < longest_text(&usual) { decimal } else { usual }
}

/// A major tick at each multiple of `step` from `min` to `max`.
fn ticks_at_multiples(min: f64, max: f64, step: f64, notation: TickNotation) -> Vec<Tick> {
    let first_multiple = (min / step - 1e-9).ceil();
    (0..20)
        .map(|index| (first_multiple + f64::from(index)) * step)
        .take_while(|value| *value <= max + 1e-9 * step)
        .map(|value| Tick::major(value, notation.write(value)))
        .collect()
}

/// The range, widened if it is too narrow to draw.
fn drawable_range(min: f64, max: f64) -> (f64, f64) {
    let size = min.abs().max(max.abs());
    let width = max - min;
    if !width.is_finite() || size < 1e-290 {
        (-1.0, 1.0)
    } else if width <= 1e-11 * size {
        (min - 0.1 * size, max + 0.1 * size)
    } else {
        (min, max)
    }
}

impl Axis {
    /// A linear axis over this range, with round ticks.
    pub fn linear(label: &str, (min, max): (f64, f64), most_steps: f64) -> Self {
        let (min, max) = drawable_range(min, max);
        let ticks = round_ticks(min, max, most_steps);
        Self { min, max, log_origin: None, label: label.into(), short_label: None, ticks }
    }

    /// A linear axis whose ticks are one of `steps` apart if one fits, as suits degrees or hours.
    pub fn stepped(label: &str, range: (f64, f64), most_steps: f64, steps: &[f64]) -> Self {
        let mut axis = Self::linear(label, range, most_steps);
        let width = axis.max - axis.min;
        if let Some(&step) = steps.iter().find(|&step| (3.5..=most_steps).contains(&(width / step))) {
            axis.ticks = ticks_at_multiples(axis.min, axis.max, step, TickNotation::Decimal);
        }
        axis
    }

    /// A log axis of whole decades around the positive `values`, with at most `most_labels` labels.
    pub fn decades(label: &str, values: impl IntoIterator<Item = f64>, most_labels: i32) -> Self {
        let positive = values.into_iter().filter(|value| value.is_normal() && *value > 0.0);
        let (least, most) = min_max(positive.map(f64::log10));
        let has_values = least <= most;
        let low_exponent = if has_values { (least - 0.02).floor().max(-300.0) } else { -1.0 };
        let high_exponent = if has_values { (most + 0.02).ceil().min(300.0) } else { 1.0 };

        let min = 10_f64.powf(low_exponent);
        let max = 10_f64.powf(high_exponent.max(low_exponent + 1.0));
        Self::with_powers_of_ten(label, min, max, most_labels)
    }

    /// A log axis over exactly this range, whose ends have one sign.
    pub fn log(label: &str, (min, max): (f64, f64)) -> Self {
        if min < 0.0 && max < 0.0 {
            return Self::log(label, (-max, -min)).negated();
        }
        let is_usable = min > 0.0 && (max / min).is_normal();
        let (min, max) = if is_usable { drawable_range(min, max) } else { (0.1, 10.0) };
        let mut axis = Self::with_powers_of_ten(label, min.max(1e-300), max, 8);

        // A short range has too few powers of ten to read it by.
        if max / min < 6.0 {
            axis.ticks = round_ticks(min, max, 6.0);
        } else if max / min < 400.0 {
            let notation = TickNotation::scientific_if(is_extreme(min) || is_extreme(max));
            for Tick { value, text } in &mut axis.ticks {
                let is_round = format!("{value:.0e}").starts_with(['1', '2', '5']);
                *text = if is_round { Some(notation.write(*value)) } else { None };
            }
        }
        axis
    }

    /// The mirror image of an axis of positive values.
    fn negated(self) -> Self {
        let negate =
            |tick: Tick| Tick { value: -tick.value, text: tick.text.map(|text| format!("−{text}")) };
        let ticks = self.ticks.into_iter().rev().map(negate).collect();
        Self { min: -self.max, max: -self.min, ticks, ..self }
    }

    /// A log axis of the excess over `origin`, such as e − 1, for values in this range.
    pub fn log_excess(label: &str, origin: f64, (min, max): (f64, f64)) -> Self {
        let axis = Self::log(label, (min - origin, max - origin));
        let ticks = axis.ticks.into_iter().map(|tick| Tick { value: tick.value + origin, ..tick }).collect();
        Self { min: axis.min + origin, max: axis.max + origin, log_origin: Some(origin), ticks, ..axis }
    }

    /// A log axis with a tick at each power of ten, and minor ticks between them if the decades are few.
    fn with_powers_of_ten(label: &str, min: f64, max: f64, most_labels: i32) -> Self {
        let low_exponent = min.log10().floor() as i32;
        let high_exponent = max.log10().ceil() as i32;
        let decades = ((max / min).log10().round() as i32).clamp(1, 1000);
        let decades_per_label = decades / most_labels + 1;

        let mut ticks = Vec::new();
        for exponent in low_exponent..=high_exponent {
            let power = 10_f64.powi(exponent);
            if exponent % decades_per_label == 0 {
                ticks.push(Tick::major(power, format!("10{}", superscript(exponent))));
            } else {
                ticks.push(Tick::minor(power));
            }
            if high_exponent - low_exponent <= 7 {
                ticks.extend((2..10).map(|digit| Tick::minor(f64::from(digit) * power)));
            }
        }
        ticks.retain(|tick| (min * (1.0 - 1e-9)..=max * (1.0 + 1e-9)).contains(&tick.value));
        Self { min, max, log_origin: Some(0.0), label: label.into(), short_label: None, ticks }
    }

    /// Where `value` lies, from 0 to 1 within the range. NaN if a log axis cannot show it.
    pub fn fraction(&self, value: f64) -> f64 {
        match self.log_origin {
            Some(origin) if (value - origin) * (self.max - origin).signum() > 0.0 => {
                let log = |value: f64| (value - origin).abs().ln();
                let log_min = log(self.min);
                (log(value) - log_min) / (log(self.max) - log_min)
            }
            Some(_) => f64::NAN,
            None => (value - self.min) / (self.max - self.min),
        }
    }

    /// Moves the ticks to the rising `values` themselves, if they are few, short and far enough apart.
    pub fn marked_at(self, values: &[f64]) -> Self {
        let are_apart = values.windows(2).all(|pair| self.fraction(pair[1]) - self.fraction(pair[0]) > 0.12);
        let has_extreme = values.iter().any(|value| *value != 0.0 && is_extreme(value.abs()));
        let notation = TickNotation::scientific_if(has_extreme);
        let is_short = |value: &f64| notation.write(*value).chars().count() <= 7;
        if !are_apart || !values.iter().all(is_short) {
            return self;
        }
        let ticks = values.iter().map(|&value| Tick::major(value, notation.write(value))).collect();
        Self { ticks, ..self }
    }

    /// A copy with neither label nor numbers, for a panel that shares its scale with another.
    pub fn without_text(&self) -> Self {
        let mut axis = self.without_label();
        for text in axis.ticks.iter_mut().flat_map(|tick| &mut tick.text) {
            text.clear();
        }
        axis
    }

    /// A copy that keeps its numbers, for one of several panels that share a label.
    pub fn without_label(&self) -> Self {
        Self { label: String::new(), short_label: None, ticks: self.ticks.clone(), ..*self }
    }

    pub fn with_short_label(self, short_label: impl Into<String>) -> Self {
        Self { short_label: Some(short_label.into()), ..self }
    }

    /// The label for a side of this `length`.
    pub fn label_within(&self, length: f64) -> &str {
        match &self.short_label {
            Some(short_label) if text_width(&self.label) > length + 10.0 => short_label,
            _ => &self.label,
        }
    }
}
