//! Colours that survive a grey printer and colour blindness: along each ramp, lightness runs one way only.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rgb(pub u32);

pub const INK: Rgb = Rgb(0x1b1f2e);
pub const SOFT_INK: Rgb = Rgb(0x565d70);
pub const PAPER: Rgb = Rgb(0xffffff);
/// For vessels that have no value in a colouring.
pub const PLAIN: Rgb = Rgb(0xd5d9e0);
pub const LOOP: Rgb = Rgb(0x00626e);
pub const FINDING: Rgb = Rgb(0x0b4fc4);

/// Dark for thin vessels, which must stand out from the paper.
pub const CALIBRE: &[Rgb] =
    &[Rgb(0x26308c), Rgb(0x62339f), Rgb(0xa13a93), Rgb(0xd64f6c), Rgb(0xf37d48), Rgb(0xfcb23c), Rgb(0xfbe07a)];
/// Dark for high curvature or distortion.
pub const WARNING: &[Rgb] = &[Rgb(0xdfe8f0), Rgb(0xf7cf72), Rgb(0xf29338), Rgb(0xd8452f), Rgb(0x96154a), Rgb(0x450d45)];
/// Okabe and Ito's set. Territories also carry letters.
pub const DISTINCT: [Rgb; 7] =
    [Rgb(0x0072b2), Rgb(0xe69f00), Rgb(0x009e73), Rgb(0xd55e00), Rgb(0x56b4e9), Rgb(0xcc79a7), Rgb(0xf0e442)];

impl Rgb {
    /// The colour at a fraction of the way along a ramp.
    pub fn along(ramp: &[Rgb], fraction: f64) -> Self {
        let at = fraction.clamp(0.0, 1.0) * (ramp.len() - 1) as f64;
        let first = (at as usize).min(ramp.len() - 2);
        let (from, to) = (ramp[first].channels(), ramp[first + 1].channels());
        let mixed =
            |channel: usize| (from[channel] + (to[channel] - from[channel]) * (at - first as f64)).round() as u32;
        Self(mixed(0) << 16 | mixed(1) << 8 | mixed(2))
    }

    /// Dark or white text, whichever is more legible on this colour.
    pub fn text_colour(self) -> Self {
        if self.luminance() > 0.24 { INK } else { PAPER }
    }

    fn luminance(self) -> f64 {
        let [red, green, blue] = self.channels().map(|channel| (channel / 255.0).powf(2.2));
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }

    fn channels(self) -> [f64; 3] {
        [16, 8, 0].map(|shift| f64::from(self.0 >> shift & 0xff))
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "#{:06x}", self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ramps_keep_their_order_in_grey() {
        let greys = |ramp| (0..=20).map(move |step| Rgb::along(ramp, f64::from(step) / 20.0).luminance());
        assert!(greys(CALIBRE).is_sorted_by(|a, b| a < b));
        assert!(greys(WARNING).is_sorted_by(|a, b| a > b));
    }
}
