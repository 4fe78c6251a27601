//! The secular rates: through the second order in J2, and the first in J4. The mean a, e and I are constant.

use super::elements::ClassicalElements;
use super::symbols::Symbols;
use crate::arithmetic::Real;
use crate::orbit::Body;

/// The rates of the three mean angles, in radians per second.
#[derive(Clone, Copy, Debug)]
pub(in crate::solver) struct MeanRates<T> {
    pub l_dot: T,
    pub g_dot: T,
    pub h_dot: T,
}

impl<T: Real> MeanRates<T> {
    #[inline(always)]
    pub(super) fn new(body: &Body, mean: &ClassicalElements<T>) -> Self {
        let symbols = Symbols::new(body, mean);
        // n = √(μ/a³)
        let n = (body.mu_km3_s2() / mean.a).sqrt() / mean.a;
        Self {
            l_dot: n * of_anomaly(&symbols),
            g_dot: n * of_periapsis(&symbols),
            h_dot: n * of_node(&symbols),
        }
    }

    /// The mean elements at time t, from those at the `start`.
    #[inline(always)]
    pub(super) fn advance(&self, start: &ClassicalElements<T>, t: T) -> ClassicalElements<T> {
        ClassicalElements {
            l: self.l_dot.mul_add(t, start.l),
            g: self.g_dot.mul_add(t, start.g),
            h: self.h_dot.mul_add(t, start.h),
            ..*start
        }
    }
}

/// The rate of l, over n.
#[inline(always)]
fn of_anomaly<T: Real>(&Symbols { e, eta, c, y, y4, .. }: &Symbols<T>) -> T {
    let eta2 = eta.squared();
    let c2 = c.squared();
    let c4 = c2.squared();
    // (3/2) y η (3c² − 1)
    let by_j2 = 1.5 * y * eta * (3.0 * c2 - 1.0);
    // (3/32) y² η [−15 + 16η + 25η² + (30 − 96η − 90η²) c² + (105 + 144η + 25η²) c⁴]
    let bracket = (-15.0 + 16.0 * eta + 25.0 * eta2)
        + (30.0 - 96.0 * eta - 90.0 * eta2) * c2
        + (105.0 + 144.0 * eta + 25.0 * eta2) * c4;
    let by_j2_squared = 3.0 / 32.0 * y.squared() * eta * bracket;
    // (15/16) y₄ η e² (3 − 30c² + 35c⁴)
    let by_j4 = 15.0 / 16.0 * y4 * eta * e.squared() * (3.0 - 30.0 * c2 + 35.0 * c4);
    1.0 + (by_j2 + by_j2_squared + by_j4)
}

/// The rate of g, over n.
#[inline(always)]
fn of_periapsis<T: Real>(&Symbols { eta, c, y, y4, .. }: &Symbols<T>) -> T {
    let eta2 = eta.squared();
    let c2 = c.squared();
    let c4 = c2.squared();
    // (3/2) y (5c² − 1)
    let by_j2 = 1.5 * y * (5.0 * c2 - 1.0);
    // (3/32) y² [−35 + 24η + 25η² + (90 − 192η − 126η²) c² + (385 + 360η + 45η²) c⁴]
    let bracket = (-35.0 + 24.0 * eta + 25.0 * eta2)
        + (90.0 - 192.0 * eta - 126.0 * eta2) * c2
        + (385.0 + 360.0 * eta + 45.0 * eta2) * c4;
    let by_j2_squared = 3.0 / 32.0 * y.squared() * bracket;
    // (5/16) y₄ [21 − 9η² + (126η² − 270) c² + (385 − 189η²) c⁴]
    let by_j4 =
        5.0 / 16.0 * y4 * (21.0 - 9.0 * eta2 + (126.0 * eta2 - 270.0) * c2 + (385.0 - 189.0 * eta2) * c4);
    by_j2 + by_j2_squared + by_j4
}

/// The rate of h, over n.
#[inline(always)]
fn of_node<T: Real>(&Symbols { eta, c, y, y4, .. }: &Symbols<T>) -> T {
    let eta2 = eta.squared();
    let c2 = c.squared();
    // −3 y c
    let by_j2 = -3.0 * y * c;
    // (3/8) y² c [−5 + 12η + 9η² − (35 + 36η + 5η²) c²]
    let bracket = (-5.0 + 12.0 * eta + 9.0 * eta2) - (35.0 + 36.0 * eta + 5.0 * eta2) * c2;
    let by_j2_squared = 3.0 / 8.0 * y.squared() * c * bracket;
    // (5/4) y₄ c (5 − 3η²)(3 − 7c²)
    let by_j4 = 1.25 * y4 * c * (5.0 - 3.0 * eta2) * (3.0 - 7.0 * c2);
    by_j2 + by_j2_squared + by_j4
}
