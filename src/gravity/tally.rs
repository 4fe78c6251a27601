//! Takes a file's rows in any order, and keeps its zonals, the size of its other terms, and how far its rows go.

use std::ops::RangeInclusive;

use super::formats::{GravityFormat, Header, Row};
use super::model::GravityModel;
use crate::orbit::Body;
use crate::text::{plain, rounded};

/// The degrees over which low and high orders are [compared](Tally::balance_of_orders).
const BALANCED_DEGREES: RangeInclusive<usize> = 5..=20;
const LOW_ORDERS: RangeInclusive<usize> = 1..=2;
const HIGH_ORDERS: RangeInclusive<usize> = 5..=20;

/// A |J1| below this moves the centre by under a centimetre at Earth, and is not worth a warning.
const NEGLIGIBLE_J1: f64 = 1e-9;

/// The squares of normalised coefficients are cut off here, so that their sum is finite whatever the file holds.
const LARGEST_POWER: f64 = 1e100;

/// What the rows so far say of one degree.
#[derive(Clone, Copy, Default)]
struct OfDegree {
    /// The unnormalised Jₙ.
    zonal: Option<f64>,
    /// Σ (C̄ₙₘ² + S̄ₙₘ²) over the orders from 1 on.
    tesseral_power: f64,
    highest_order: Option<usize>,
}

/// A mean that is taken one value at a time.
#[derive(Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    fn add(&mut self, value: f64) {
        self.sum += value;
        self.count += 1.0;
    }
}

/// What the rows so far say.
pub(super) struct Tally<'a> {
    header: &'a Header,
    /// An entry for each degree from 0 to the header's.
    degrees: Vec<OfDegree>,
    /// The mean of C̄ₙₘ² + S̄ₙₘ² over the [`LOW_ORDERS`].
    low_orders: Mean,
    /// The mean of C̄ₙₘ² + S̄ₙₘ² over the [`HIGH_ORDERS`].
    high_orders: Mean,
    /// The degree of the latest row, if that is a zonal.
    latest_zonal: Option<usize>,
    varies_with_time: bool,
    has_end: bool,
}

impl<'a> Tally<'a> {
    pub fn new(header: &'a Header) -> Self {
        Self {
            header,
            degrees: vec![OfDegree::default(); header.degree + 1],
            low_orders: Mean::default(),
            high_orders: Mean::default(),
            latest_zonal: None,
            varies_with_time: false,
            has_end: false,
        }
    }

    /// Takes the next `row`. The error says what is wrong with it.
    pub fn add(&mut self, row: Row) -> Result<(), String> {
        self.latest_zonal = None;
        match row {
            Row::TimeVariable => self.varies_with_time = true,
            Row::End => self.has_end = true,
            Row::Coefficients { degree, order, c, s } => {
                if degree > self.header.degree {
                    return Err(format!(
                        "this row has the degree {degree}, but the header ends the model at {}",
                        self.header.degree
                    ));
                }
                if order > degree {
                    return Err(format!(
                        "this row has the order {order}, which is above its degree of {degree}"
                    ));
                }
                let highest_order = &mut self.degrees[degree].highest_order;
                *highest_order = Some(order).max(*highest_order);
                if order == 0 {
                    self.add_zonal(degree, c)?;
                } else if degree <= Body::MAX_FIELD_DEGREE {
                    self.add_tesseral(degree, order, c.hypot(s));
                }
            }
        }
        Ok(())
    }

    /// Takes Cₙ₀ as the file has it.
    fn add_zonal(&mut self, n: usize, c: f64) -> Result<(), String> {
        // Some files write 0 for a C₀₀ that they do not use.
        if n == 0 && c != 0.0 && c != 1.0 {
            return Err(format!("C00 is {}, but must be 1, so that the header's μ is the body's", plain(c)));
        }
        if self.degrees[n].zonal.is_some() {
            return Err(format!(
                "this is a second row of degree {n} and order 0: a model with several epochs is not read"
            ));
        }
        let factor = if self.header.is_normalised { ((2 * n + 1) as f64).sqrt() } else { 1.0 };
        self.degrees[n].zonal = Some(0.0 - factor * c);
        self.latest_zonal = Some(n);
        Ok(())
    }

    /// Takes the `size` √(Cₙₘ² + Sₙₘ²) as the file has it.
    fn add_tesseral(&mut self, n: usize, m: usize, mut size: f64) {
        if !self.header.is_normalised {
            // C̄ₙₘ = Cₙₘ √[(n + m)!/(2 (2n + 1) (n − m)!)]
            size /= ((2 * (2 * n + 1)) as f64).sqrt();
            for factor in n - m + 1..=n + m {
                size *= (factor as f64).sqrt();
            }
        }
        let power = (size * size).min(LARGEST_POWER);
        self.degrees[n].tesseral_power += power;

        if BALANCED_DEGREES.contains(&n) && power > 0.0 {
            if LOW_ORDERS.contains(&m) {
                self.low_orders.add(power);
            } else if HIGH_ORDERS.contains(&m) {
                self.high_orders.add(power);
            }
        }
    }

    /// The size of the normalised coefficients of high order over that of those of low order, if the file has both.
    pub fn balance_of_orders(&self) -> Option<f64> {
        let [low, high] = [&self.low_orders, &self.high_orders].map(|mean| mean.sum / mean.count);
        let balance = (high / low).sqrt();
        if balance.is_nan() { None } else { Some(balance) }
    }

    /// Whether the file lacks its end. Its rows may run by degree or by order, and it may have any highest order.
    fn is_cut_short(&self) -> bool {
        if self.header.format == GravityFormat::Cof && !self.has_end {
            return true;
        }
        let [.., second_last, last] = self.degrees[..] else { return false };
        let Some(order_of_last) = last.highest_order else { return true };
        let highest = self.degrees.iter().filter_map(|degree| degree.highest_order).max().unwrap_or(0);
        // A model with only a few tesseral terms has none near its last degree.
        let ends_within_degree = second_last.highest_order == Some(highest);
        let ends_within_order = order_of_last + 1 == highest;
        let lacks_last_row = highest > 1 && highest + 1 == self.header.degree;
        lacks_last_row || (order_of_last < highest && (ends_within_degree || ends_within_order))
    }

    /// The model, once all rows are taken. The error says what it lacks.
    pub fn into_model(mut self) -> Result<GravityModel, String> {
        let is_cut_short = self.is_cut_short();
        let header = self.header;
        // A zonal that has no S after it may have lost its last digits.
        if header.format == GravityFormat::Cof
            && let Some(n) = self.latest_zonal
        {
            self.degrees[n].zonal = None;
        }
        if self.degrees.get(2).is_none_or(|of_two| of_two.zonal.is_none()) {
            return Err("the file has no whole row of degree 2 and order 0: is it cut short?".into());
        }

        let last_found = self.degrees.iter().rposition(|degree| degree.zonal.is_some()).unwrap_or(2);
        let last = if is_cut_short { last_found } else { header.degree }.min(Body::MAX_FIELD_DEGREE);
        let kept = &self.degrees[2..=last];
        Ok(GravityModel {
            name: header.name.clone(),
            format: header.format.name().into(),
            tide_system: header.tide_system.clone(),
            mu_km3_s2: header.mu_km3_s2,
            radius_km: header.radius_km,
            degree: header.degree,
            zonals: kept.iter().map(|degree| degree.zonal.unwrap_or(0.0)).collect(),
            missing_degrees: (2..=last).filter(|&n| self.degrees[n].zonal.is_none()).collect(),
            tesseral_powers: kept.iter().map(|degree| degree.tesseral_power).collect(),
            is_cut_short,
            warnings: self.warnings(),
        })
    }

    /// Warnings of the terms that a body cannot have, apart from the tesseral ones.
    fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.varies_with_time {
            warnings.push(
                "the model varies with time, but its trends and its periodic terms are left out".into(),
            );
        }
        if let Some(j1) = self.degrees[1].zonal
            && j1.abs() > NEGLIGIBLE_J1
        {
            warnings.push(format!(
                "its J1 of {} is left out, so the origin is taken as the centre of mass",
                rounded(j1, 3)
            ));
        }
        warnings
    }
}
