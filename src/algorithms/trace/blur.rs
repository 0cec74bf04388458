//! Corrects a vessel's apparent radius for the scanner's Gaussian point spread function (PSF). All lengths are in units
//! of the PSF's standard deviation.

use crate::algorithms::tree::polyline::along;

const RADII: [f64; 17] = [0.0, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 1.75, 2.0, 2.25, 2.5, 2.75, 3.0, 3.25, 3.5, 3.75, 4.0];
/// The half width at half maximum (HWHM) of a blurred disc with each of those radii.
const HALF_WIDTHS: [f64; 17] = [
    1.1774, 1.1867, 1.2149, 1.2637, 1.3353, 1.4329, 1.559, 1.7152, 1.9005, 2.1113, 2.342, 2.5864, 2.8391, 3.096,
    3.3547, 3.6136, 3.872,
];

/// The HWHM of a vessel with this true radius.
pub fn half_width(radius: f64) -> f64 {
    if radius < 4.0 { along(&HALF_WIDTHS, &RADII, radius) } else { (radius * radius - 1.0).sqrt() }
}

/// The true radius for a measured HWHM. Below a radius of about 1 the HWHM hardly changes, so the result is unreliable.
pub fn radius(half_width: f64) -> f64 {
    if half_width < HALF_WIDTHS[16] { along(&RADII, &HALF_WIDTHS, half_width) } else { half_width.hypot(1.0) }
}

/// The fraction of the blood's contrast that is left at a vessel's centre.
pub fn peak_fraction(radius: f64) -> f64 {
    1.0 - (-0.5 * radius * radius).exp()
}

/// The true radius from the HWHM and the peak. In a vessel thinner than the PSF, the loss of peak intensity gives the
/// radius. That estimate is clamped to what the width allows, since contrast also fades along a vessel.
pub fn resolve(half_width: f64, peak_fraction: Option<f64>) -> f64 {
    const WIDTH_ERROR: f64 = 0.06;
    let by_dimness = peak_fraction.map_or(1.0, |fraction| (-2.0 * (1.0 - fraction.clamp(0.05, 0.999)).ln()).sqrt());
    let by_width = radius(half_width);
    let allowed = by_dimness.clamp(radius(half_width - WIDTH_ERROR), radius(half_width + WIDTH_ERROR).max(1.0));
    let resolved = (by_width - 1.5).clamp(0.0, 1.0);
    allowed + (by_width - allowed) * resolved
}

#[cfg(test)]
mod tests {
    use super::*;

    fn blurred_disc(radius: f64, at: f64) -> f64 {
        let rings = (0..200).map(|ring| (f64::from(ring) + 0.5) / 200.0 * radius);
        let points =
            rings.flat_map(|ring| (0..64).map(move |step| (ring, f64::from(step) / 64.0 * std::f64::consts::TAU)));
        let weight =
            |(ring, angle): (f64, f64)| ring * (-0.5 * (ring * ring + at * at - 2.0 * ring * at * angle.cos())).exp();
        points.map(weight).sum::<f64>() * radius / 200.0 / 64.0
    }

    #[test]
    fn the_table_agrees_with_a_blurred_disc() {
        for true_radius in [0.4, 1.0, 1.6, 2.3, 3.1, 3.99, 4.0, 6.0] {
            let peak = blurred_disc(true_radius, 0.0);
            assert!((peak - peak_fraction(true_radius)).abs() < 1e-3);
            assert!((blurred_disc(true_radius, half_width(true_radius)) / peak - 0.5).abs() < 0.005, "{true_radius}");
            assert!((resolve(half_width(true_radius), Some(peak)) - true_radius).abs() < 0.01);
        }
    }
}
