//! The central body.

use std::fmt;

use super::presets::{PRESETS, Preset};
use super::{Error, finite, positive, require};
use crate::arithmetic::Real;

/// An oblate body: a point mass, the J2 term, and any of the higher zonal harmonics J3 to J360.
///
/// Its potential energy for a unit mass is −(μ/r) [1 − Σ Jₙ (Rₑ/r)ⁿ Pₙ(z/r)].
///
/// ```
/// use oblate::orbit::Body;
///
/// assert_eq!(Body::preset("jupiter").expect("a preset").degree(), 2);
/// let jupiter = Body::preset_with_zonals("jupiter").expect("a preset").cut_at(8);
/// assert_eq!((jupiter.degree(), jupiter.zonal(4)), (8, -5.86609e-4));
/// let custom = Body::new(398_600.0, 6378.0, 1.08e-3)?.with_zonal(3, -2.5e-6)?;
/// assert_eq!(custom, Body::from_zonals(398_600.0, 6378.0, &[1.08e-3, -2.5e-6])?);
/// assert_eq!(Body::preset_in_full("moon").expect("a preset").degree(), 120);
/// # Ok::<(), oblate::orbit::Error>(())
/// ```
///
/// A body holds all its zonals in itself, which takes 3 kB. To read one from a gravity file, see
/// [`CaseBuilder::build_body`](crate::CaseBuilder::build_body).
#[derive(Clone, Copy, PartialEq)]
pub struct Body {
    mu_km3_s2: f64,
    radius_km: f64,
    degree: usize,
    /// J2, J3, … Those above the `degree` are 0.
    zonals: [f64; Self::MAX_FIELD_DEGREE - 1],
}

impl Body {
    /// The highest degree that a series takes, and that [`with_zonal`](Self::with_zonal) sets.
    pub const MAX_DEGREE: usize = 12;

    /// The highest degree of a body's field. The references, [`Variation`](crate::Variation) and [`Torus`](crate::Torus) take all of it.
    pub const MAX_FIELD_DEGREE: usize = 360;

    /// A body from μ, its equatorial radius and the unnormalised J2 = −C₂₀ (negative if prolate).
    ///
    /// # Errors
    /// If μ or the radius is not positive, or a number is not finite.
    pub fn new(mu_km3_s2: f64, radius_km: f64, j2: f64) -> Result<Self, Error> {
        Self::from_zonals(mu_km3_s2, radius_km, &[j2])
    }

    /// A body from μ, its equatorial radius and its unnormalised `zonals` J2, J3, …, to J360 at most.
    ///
    /// # Errors
    /// If μ or the radius is not positive, a number is not finite, or there are too many zonals.
    pub fn from_zonals(mu_km3_s2: f64, radius_km: f64, zonals: &[f64]) -> Result<Self, Error> {
        positive("mu_km3_s2", mu_km3_s2)?;
        positive("radius_km", radius_km)?;
        let degree = zonals.len() + 1;
        require("the degree", degree as f64, degree <= Self::MAX_FIELD_DEGREE, "at most 360")?;
        for (n, &value) in (2..).zip(zonals) {
            finite(if n == 2 { "j2" } else { "a zonal coefficient" }, value)?;
        }
        Ok(Self::unchecked(mu_km3_s2, radius_km, zonals))
    }

    /// A body whose `first_zonals` are J2, J3, … The zonals after those are 0.
    #[inline]
    fn unchecked(mu_km3_s2: f64, radius_km: f64, first_zonals: &[f64]) -> Self {
        let degree = first_zonals.iter().rposition(|j| *j != 0.0).map_or(2, |place| place + 2);
        let mut body = Self { mu_km3_s2, radius_km, degree, zonals: [0.0; _] };
        body.zonals[..first_zonals.len()].copy_from_slice(first_zonals);
        body
    }

    /// The body with the unnormalised Jₙ = −Cₙ₀ of this `degree` set to `value`. For a higher degree, take [`from_zonals`](Self::from_zonals).
    ///
    /// # Errors
    /// If the degree is not from 2 to 12, or the value is not finite.
    pub fn with_zonal(mut self, degree: usize, value: f64) -> Result<Self, Error> {
        let is_in_range = (2..=Self::MAX_DEGREE).contains(&degree);
        require("the degree", degree as f64, is_in_range, "from 2 to 12")?;
        self.zonals[degree - 2] = finite("a zonal coefficient", value)?;
        Ok(Self::unchecked(self.mu_km3_s2, self.radius_km, &self.zonals[..self.degree.max(degree) - 1]))
    }

    /// The body without its zonals above `degree`.
    #[must_use]
    #[inline]
    pub fn cut_at(&self, degree: usize) -> Self {
        let kept = degree.clamp(1, self.degree) - 1;
        Self::unchecked(self.mu_km3_s2, self.radius_km, &self.zonals[..kept])
    }

    /// The preset of this name, in any letter case, with J2 alone.
    pub fn preset(name: &str) -> Option<Self> {
        Self::preset_in_full(name).map(|body| body.cut_at(2))
    }

    /// The preset of this name, in any letter case, with the zonals of its gravity model to degree 12 at most.
    pub fn preset_with_zonals(name: &str) -> Option<Self> {
        Self::preset_in_full(name).map(|body| body.cut_at(Self::MAX_DEGREE))
    }

    /// The preset of this name, in any letter case, with all its zonals: to degree 120 for Earth and the Moon, and to 70 for Venus.
    pub fn preset_in_full(name: &str) -> Option<Self> {
        PRESETS.iter().find(|preset| preset.name.eq_ignore_ascii_case(name)).map(Self::from_preset)
    }

    /// Where the constants of the preset with exactly this name come from.
    pub(crate) fn preset_source(name: &str) -> Option<&'static str> {
        PRESETS.iter().find(|preset| preset.name == name).map(|preset| preset.source)
    }

    /// Every preset with its name, with J2 alone.
    pub fn presets() -> impl Iterator<Item = (&'static str, Self)> {
        PRESETS.iter().map(|preset| (preset.name, Self::from_preset(preset).cut_at(2)))
    }

    /// The name of the preset for which this `constant` is within 0.2 % of `value`.
    pub(crate) fn preset_near(value: f64, constant: fn(&Self) -> f64) -> Option<&'static str> {
        Self::presets().find(|(_, body)| (value / constant(body) - 1.0).abs() < 0.002).map(|(name, _)| name)
    }

    fn from_preset(preset: &Preset) -> Self {
        Self::unchecked(preset.mu_km3_s2, preset.radius_km, preset.zonals)
    }

    /// The gravitational parameter μ.
    pub fn mu_km3_s2(&self) -> f64 {
        self.mu_km3_s2
    }

    /// The equatorial radius Rₑ.
    pub fn radius_km(&self) -> f64 {
        self.radius_km
    }

    /// The zonal coefficient J2. The paper's ε is −J2.
    pub fn j2(&self) -> f64 {
        self.zonals[0]
    }

    /// The unnormalised Jₙ of this `degree`. It is 0 if the body has none.
    #[inline]
    pub fn zonal(&self, degree: usize) -> f64 {
        self.zonals.get(degree.wrapping_sub(2)).copied().unwrap_or(0.0)
    }

    /// The unnormalised J2, J3, …, up to the body's [`degree`](Self::degree).
    #[inline]
    pub fn zonals(&self) -> &[f64] {
        &self.zonals[..self.degree - 1]
    }

    /// The highest degree whose coefficient is not 0. It is 2 if there is no higher zonal.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The body as a point mass, with J2 and every higher zonal 0.
    #[must_use]
    #[inline]
    pub fn spherical(&self) -> Self {
        self.cut_at(0)
    }

    /// Each degree n from 3 to the highest, with its Jₙ.
    #[inline]
    pub(crate) fn higher_zonals(&self) -> impl Iterator<Item = (usize, f64)> {
        self.higher_zonals_to(Self::MAX_FIELD_DEGREE)
    }

    /// The [higher zonals](Self::higher_zonals) up to this `degree`, which is at least 2.
    #[inline]
    pub(crate) fn higher_zonals_to(&self, degree: usize) -> impl Iterator<Item = (usize, f64)> {
        (3..).zip(self.zonals[1..self.degree.min(degree) - 1].iter().copied())
    }

    /// J2's part of the potential energy at the distance `r`, where ξ is the sine of the latitude: ε μ Rₑ² (1 − 3ξ²)/(2r³).
    #[inline(always)]
    pub(crate) fn j2_potential<T: Real>(&self, r: T, xi: T) -> T {
        self.epsilon_radius2_km2() * self.mu_km3_s2 * (1.0 - 3.0 * xi.squared()) / (2.0 * (r * r * r))
    }

    /// The higher zonals' part of the potential energy at the distance `r`, where ξ is the sine of the latitude:
    /// (μ/r) Σ Jₙ (Rₑ/r)ⁿ Pₙ(ξ).
    #[inline(always)]
    pub(crate) fn higher_potential<T: Real>(&self, r: T, xi: T) -> T {
        let ratio = self.radius_km / r;
        // Pₙ₋₁, Pₙ and (Rₑ/r)ⁿ, from n = 2 on
        let mut lower = xi;
        let mut legendre = 1.5 * xi * xi - 0.5;
        let mut power = ratio.squared();
        let mut sum = r.constant(0.0);
        for (degree, j) in self.higher_zonals() {
            // n Pₙ = (2n − 1) ξ Pₙ₋₁ − (n − 1) Pₙ₋₂
            let n = degree as f64;
            let next = ((2.0 * n - 1.0) * xi * legendre - (n - 1.0) * lower) / n;
            lower = legendre;
            legendre = next;
            power = power * ratio;
            sum = sum + j * power * legendre;
        }
        self.mu_km3_s2 / r * sum
    }

    /// All the zonals' part of the potential energy at the distance `r`, where ξ is the sine of the latitude.
    #[inline(always)]
    pub(crate) fn zonal_potential<T: Real>(&self, r: T, xi: T) -> T {
        self.j2_potential(r, xi) + self.higher_potential(r, xi)
    }

    /// ε Rₑ² = −J2 Rₑ², in km². The Main Problem and the intermediary depend on J2 and Rₑ only through it.
    pub(crate) fn epsilon_radius2_km2(&self) -> f64 {
        -self.j2() * self.radius_km * self.radius_km
    }
}

impl fmt::Debug for Body {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Body")
            .field("mu_km3_s2", &self.mu_km3_s2)
            .field("radius_km", &self.radius_km)
            .field("zonals", &self.zonals())
            .finish()
    }
}
