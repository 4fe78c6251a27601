//! From the mean elements to the osculating ones, in Lyddane's way. A star marks an osculating element.

use super::elements::{ClassicalElements, RegularElements};
use super::symbols::Symbols;
use super::{long_period, short_period};
use crate::arithmetic::elementary::exp_i;
use crate::arithmetic::{Complex, Dispatch, Real};
use crate::orbit::Body;

/// The osculating elements that belong to the `mean` ones.
///
/// It is not inlined, so that the start and the states share one compiled copy.
#[inline(never)]
pub(super) fn osculating_elements<T: Dispatch>(
    body: &Body,
    mean: &ClassicalElements<T>,
) -> RegularElements<T> {
    mean.a.dispatch(
        #[inline(always)]
        || with_periodic_terms(body, mean),
    )
}

/// Adds both kinds of periodic term, each taken at the `mean` elements.
#[inline(always)]
fn with_periodic_terms<T: Real>(body: &Body, mean: &ClassicalElements<T>) -> RegularElements<T> {
    let symbols = Symbols::new(body, mean);
    let exp_ig = exp_i(mean.g);
    let exp_ih = exp_i(mean.h);
    let mut sum = short_period::corrections(body, mean, &symbols, exp_ig);
    // The limits allow J2 = 0 only if J3 to J5 are 0 too. The long-period terms are then 0/0, and vanish.
    if body.j2() != 0.0 {
        sum = sum + long_period::corrections(&symbols, exp_ig);
    }

    // e* exp(il*) = (e + δe + i e δl) exp(il)
    let eccentricity = Complex { re: mean.e + sum.delta_e, im: sum.e_delta_l };
    // sin(I*/2) exp(ih*) = [sin(I/2) + cos(I/2) δI/2 + i sin(I/2) δh] exp(ih)
    let tilt =
        Complex { re: mean.sin_half_i + 0.5 * symbols.cos_half_i * sum.delta_i, im: sum.sin_half_i_delta_h };
    RegularElements {
        a: mean.a + sum.delta_a,
        longitude: mean.l + (mean.g + mean.h + sum.delta_longitude),
        // g* + h* is the longitude less l*.
        periapsis: eccentricity.conj() * exp_ig * exp_ih * exp_i(sum.delta_longitude),
        node: tilt * exp_ih,
    }
}
